package attribution

import (
	"maps"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/notice"
	"varlab/internal/book/instrument"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
)

// A Shock is the outcome of the user's moves, all at once. What is not moved stands still, unless the shocks spread.
type Shock struct {
	Loss float64 `json:"loss"`
	// Assets are the assets or risk factors that were moved.
	Assets []ShockedAsset `json:"assets"`
	// VolatilityLoss is what the shock to the options' volatility would cost by itself.
	VolatilityLoss *float64 `json:"volatilityLoss,omitempty"`
	// Positions are those of a book of positions. Their losses add up to Loss.
	Positions []ShockedPosition `json:"positions,omitempty"`
}

// A ShockedAsset is one move, and what it would cost by itself.
type ShockedAsset struct {
	Asset    string  `json:"asset"`
	Exposure float64 `json:"exposure"`
	Move     float64 `json:"move"`
	Loss     float64 `json:"loss"`
	// Spread says that the move is the expected one, and not the user's.
	Spread bool `json:"spread,omitempty"`
}

// A ShockedPosition is what one position loses under all the moves.
type ShockedPosition struct {
	Name string  `json:"name"`
	Loss float64 `json:"loss"`
}

// Moves beyond these are mistakes of unit, such as 1 for one percentage point.
const (
	largestYieldMove      = 0.2
	largestVolatilityMove = 3
	largestMove           = 1e18
)

func (s Scenarios) movesYields() bool { return s.Parallel != 0 || s.Twist != 0 }

// unused returns a note for each shock to something that the book does not hold.
func (s Scenarios) unused(book *portfolio.Book) (notes []notice.Note) {
	curves := book.Curves()
	if s.movesYields() && curves == nil {
		notes = append(notes, notice.Notef("stress", "No bond is held, so the shock to yields does nothing."))
	} else if s.Twist != 0 && !slices.ContainsFunc(curves, func(c *instrument.Curve) bool { return len(c.Points) > 1 }) {
		notes = append(notes, notice.Notef("stress", "A single yield has no slope, so the twist does nothing."))
	}
	if s.Volatility != 0 && !book.HoldsOptions() {
		notes = append(notes, notice.Notef("stress", "No option is held, so the shock to volatility does nothing."))
	}
	return notes
}

func (s Scenarios) shock(book *portfolio.Book, past Past) (*Shock, error) {
	unheld, err := s.takeUnheld(book, past.Data)
	if err != nil {
		return nil, err
	}
	moves, moved, err := s.moves(book, past.Data)
	if err != nil || unheld == nil && !slices.Contains(moved, true) && (s.Volatility == 0 || !book.HoldsOptions()) {
		return nil, err
	}
	if s.Spread {
		spread(book, past, unheld, moves, moved)
	}
	today, scenario := book.Days(), portfolio.Scenarios{Moves: slices.Collect(slices.Chunk(moves, 1)), VolatilityShift: s.Volatility}
	result := &Shock{Loss: 0 - book.Revalue(today, scenario)[0], Assets: append([]ShockedAsset{}, unheld...)}
	for i, exposure := range book.Exposures(today) {
		if moved[i] || moves[i] != 0 {
			loss := 0 - book.Revalue(today, alone(book, scenario, i))[0]
			result.Assets = append(result.Assets, ShockedAsset{book.Names[i], exposure, moves[i], loss, !moved[i]})
		}
	}
	if s.Volatility != 0 && book.HoldsOptions() {
		still := portfolio.Scenarios{Moves: book.Still(0).Moves, VolatilityShift: s.Volatility}
		result.VolatilityLoss = new(0 - book.Revalue(today, still)[0])
	}
	for i, position := range book.Positions() {
		result.Positions = append(result.Positions, ShockedPosition{position.Name, 0 - book.RevaluePart(i, today, scenario)[0]})
	}
	return result, nil
}

// moves returns the move of each of the book's assets, and whether it was given one.
func (s Scenarios) moves(book *portfolio.Book, data *market.Data) (moves []float64, moved []bool, err error) {
	const tooLarge = "The %s is %g, that is %g percentage points, and the limit is %g points."
	for _, shift := range []struct {
		key, name   string
		size, limit float64
	}{
		{"parallel", "parallel shift", s.Parallel, largestYieldMove},
		{"twist", "twist", s.Twist, largestYieldMove},
		{"volatility", "shock to volatility", s.Volatility, largestVolatilityMove},
	} {
		if !(math.Abs(shift.size) <= shift.limit) {
			return nil, nil, notice.Problemf("stress", tooLarge, shift.name, shift.size, 100*shift.size, 100*shift.limit).At("stress." + shift.key)
		}
	}
	moves, moved = make([]float64, len(book.Names)), make([]bool, len(book.Names))
	for _, name := range slices.Sorted(maps.Keys(s.Shocks)) {
		if problem := moveByName(book, name, s.Shocks[name], moves, moved); problem != nil {
			if isUnheld(book, data, name) {
				problem.Message += " Or let the shock spread to what is held."
				return nil, nil, problem.At("stress.spread", notice.Choice{Label: "Let it spread", Value: true})
			}
			return nil, nil, problem.At("stress.shocks")
		}
	}
	for asset, move := range s.curveMoves(book) {
		moves[asset], moved[asset] = moves[asset]+move, true
	}
	return moves, moved, nil
}

// curveMoves returns the move of each yield. A yield that lies on several curves takes its twist from the curve with
// the most points.
func (s Scenarios) curveMoves(book *portfolio.Book) map[int]float64 {
	moves, curves := map[int]float64{}, book.Curves()
	sort.SliceStable(curves, func(i, j int) bool { return len(curves[i].Points) < len(curves[j].Points) })
	for _, curve := range curves {
		shortest, longest := curve.Years[0], curve.Years[len(curve.Years)-1]
		for i, point := range curve.Points {
			if longest > shortest && s.movesYields() {
				moves[book.FactorIndex(point)] = s.Parallel + s.Twist*((curve.Years[i]-shortest)/(longest-shortest)-0.5)
			} else if s.Parallel != 0 {
				moves[book.FactorIndex(point)] = s.Parallel
			}
		}
	}
	return moves
}

// moveByName takes the name of an asset or risk factor, of a series as the file
// quotes it, or of a currency, which then changes by so much against that of the results.
func moveByName(book *portfolio.Book, name string, move float64, moves []float64, moved []bool) *notice.Problem {
	const mostNames = 10
	found := false
	for i, factor := range book.Factors() {
		asset := book.Names[i]
		if name != factor.Series && name != asset && (name == "" || name != book.CurrencyOf(i) || book.Reads(name)) {
			continue
		}
		inverse := name == factor.Series && factor.Inverse
		switch {
		case moved[i]:
			return notice.Problemf("stress", "Two shocks move %s, one of them that to %q. Remove one.", asset, name)
		case factor.Role == instrument.Yield && !(math.Abs(move) <= largestYieldMove):
			return notice.Problemf("stress", "The shock to the yield %q is %g, that is %g percentage points, and the limit is %g points.", name, move, 100*move, 100*largestYieldMove)
		case move < -1 && book.Kind != portfolio.Change || move == -1 && inverse:
			return tooDeep(name, move)
		case !(math.Abs(move) <= largestMove):
			return notice.Problemf("stress", "The shock to %q is %g; use a size up to %g.", name, move, largestMove)
		}
		if moves[i], moved[i], found = move, true, true; inverse {
			moves[i] = 1/(1+move) - 1
		}
	}
	if !found {
		return notice.Problemf("stress", "There is a shock to %q, which is not held. Remove it, or use one of: %s.", name, notice.Listed(book.Names, mostNames))
	}
	return nil
}

func tooDeep(name string, move float64) *notice.Problem {
	return notice.Problemf("stress", "The shock to %q is %g, a fall of %g%%, which is more than it can fall. A fall of 10%% is -0.1.", name, move, -100*move)
}

func isUnheld(book *portfolio.Book, data *market.Data, name string) bool {
	known := slices.Contains(data.Available, name) || slices.Contains(data.Spare, name)
	return known && !slices.Contains(book.Names, name) && !book.Reads(name)
}

// takeUnheld removes from shocks that spread those to series that are not held, and returns them.
func (s *Scenarios) takeUnheld(book *portfolio.Book, data *market.Data) (unheld []ShockedAsset, err error) {
	s.Shocks = maps.Clone(s.Shocks)
	for _, name := range data.Names {
		move, shocked := s.Shocks[name]
		if !s.Spread || !shocked || !isUnheld(book, data, name) {
			continue
		}
		if move < -1 && book.Kind != portfolio.Change {
			return nil, tooDeep(name, move).At("stress.shocks")
		}
		unheld = append(unheld, ShockedAsset{Asset: name, Move: move})
		delete(s.Shocks, name)
	}
	return unheld, nil
}

// spread sets each move that was not given to its expectation, given the shocks s: Σ₂₁ Σ₁₁⁻¹ s, where Σ₁₁ is the last
// window's covariance of the shocked series and Σ₂₁ that of the others with them. No mean is added.
func spread(book *portfolio.Book, past Past, unheld []ShockedAsset, moves []float64, moved []bool) {
	history := book.History(past.First, book.Days()).Moves
	var shocks []float64
	var shocked [][]float64
	for _, given := range unheld {
		series := book.MovesOf(past.Data, slices.Index(past.Data.Names, given.Asset))
		shocks, shocked = append(shocks, given.Move), append(shocked, series[past.First:])
	}
	for i, move := range moves {
		if moved[i] {
			shocks, shocked = append(shocks, move), append(shocked, history[i])
		}
	}
	if shocks == nil || !slices.Contains(moved, false) {
		return
	}
	// The inverse is taken one principal component at a time. One without variance, as a copied series has, is left out.
	const rounding = 1e-6
	components, solution := principalComponents(shocked), make([]float64, len(shocks))
	for _, c := range components {
		if c.Sigma > rounding*components[0].Sigma {
			floats.AddScaled(solution, floats.Dot(c.Loadings, shocks)/(c.Sigma*c.Sigma), c.Loadings)
		}
	}
	mixed := portfolio.Combined(solution, shocked)
	for i, factor := range book.Factors() {
		if moved[i] {
			continue
		}
		moves[i] = stat.Covariance(history[i], mixed, nil)
		if book.Kind != portfolio.Change && factor.Role != instrument.Yield {
			moves[i] = max(moves[i], -1) // a price stops at zero
		}
	}
}
