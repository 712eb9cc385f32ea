package portfolio

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
)

// MostLost returns the most that the holdings of a day can lose (sign −1) or gain (+1) over so
// many days, in the unit of Loss. It is +Inf if there is no bound. A fixed volatility stays as it is.
func (b *Book) MostLost(day, days int, sign float64) float64 {
	switch {
	case b.Kind == Change || b.Kind == Log && !b.Money:
		return math.Inf(1)
	case b.Nonlinear():
		return b.size * b.ledger.mostLost(day, days, sign)
	}
	most := 0.0
	for _, exposure := range b.Exposures(day) {
		most += worstInProportion(exposure, sign)
	}
	return most
}

// worstInProportion returns the largest sign × gain of a value that is proportional to a price. The price can fall to
// zero, and can rise without limit.
func worstInProportion(value, sign float64) float64 {
	if sign*value > 0 {
		return math.Inf(1)
	}
	return math.Abs(value)
}

// mostLost first finds the worst value of the positions in each foreign currency, at today's exchange rate. It then
// treats that value as one more asset, whose price is the exchange rate.
func (l *ledger) mostLost(day, days int, sign float64) float64 {
	search := boundSearch{l, day, sign}
	var home []instrument.Instrument
	foreign := map[int][]instrument.Instrument{} // by the column of the rate
	for _, held := range l.after(days) {
		if f, isForeign := held.(instrument.Foreign); isForeign {
			foreign[l.index[f.Rate]] = append(foreign[l.index[f.Rate]], held)
		} else {
			home = append(home, held)
		}
	}
	most := sign * l.carry(0, len(l.positions), day, days)
	for _, rate := range slices.Sorted(maps.Keys(foreign)) {
		worst := search.worstOf(foreign[rate])
		if most += worst; math.IsInf(most, 1) {
			return most
		}
		home = append(home, instrument.Asset{Price: l.columns[rate].Factor, Money: search.valueOf(foreign[rate]) + sign*worst})
	}
	return most + search.worstOf(home)
}

// A boundSearch looks for the largest outcome, sign × gain, that any moves give aged positions.
type boundSearch struct {
	*ledger
	day  int
	sign float64
}

func (s boundSearch) valueOf(positions []instrument.Instrument) (value float64) {
	m := s.marketOn(s.day, nil)
	for _, held := range positions {
		value += held.Value(m)
	}
	return value
}

// worstOf holds the exchange rate of the positions fixed. Positions on the same price are taken together, since they
// can hedge each other, and different prices move independently. Each bond is taken by itself, and can lose all its
// value.
func (s boundSearch) worstOf(positions []instrument.Instrument) (worst float64) {
	byPrice := map[int][]instrument.Instrument{}
	for i, held := range positions {
		switch factors := local(held).Factors(); {
		case factors == nil:
		case factors[0].Role == instrument.Yield:
			worst += worstInProportion(s.valueOf(positions[i:i+1]), s.sign)
		default:
			byPrice[s.index[factors[0]]] = append(byPrice[s.index[factors[0]]], held)
		}
	}
	for _, track := range slices.Sorted(maps.Keys(byPrice)) {
		if !math.IsInf(worst, 1) {
			worst += s.worstOnPrice(track, byPrice[track])
		}
	}
	return worst
}

// priceMoves run from the loss of all to a 60,000-fold rise, and lie closest together near no move.
var priceMoves = func() []float64 {
	moves := []float64{-1}
	for step := -7.0; step <= 7; step += 0.25 {
		moves = append(moves, math.Expm1(0.02*math.Sinh(step)))
	}
	return moves
}()

// volatilityMoves take an implied volatility from nothing to a thousand times its level.
var volatilityMoves = []float64{-1, -0.75, -0.5, 0, 1, 3, 7, 15, 63, 999}

// A volatilityGroup is the positions on one price that share an implied volatility, and the moves of it to try.
// Those that have none are a group too, with the track of the price and a single move.
type volatilityGroup struct {
	track     int
	positions []instrument.Instrument
	moves     []float64
	outcomes  []float64 // of the last trial, for each move of the price in turn
}

// worstOnPrice tries a grid of prices, every strike and a grid of volatilities, and then ever finer grids about the worst of them.
func (s boundSearch) worstOnPrice(track int, positions []instrument.Instrument) (worst float64) {
	m, moves, gross := s.marketOn(s.day, nil), slices.Clone(priceMoves), 0.0
	for _, held := range positions {
		if derivative, isDerivative := local(held).(instrument.Derivative); isDerivative {
			moves = append(moves, derivative.Moneyness()-1)
		}
		gross += held.Notional(m)
	}
	if len(moves) == len(priceMoves) {
		return worstInProportion(s.valueOf(positions), s.sign)
	}
	// Far above every strike the outcome is a straight line, which has a bound only if it does not rise.
	const far, rounding = 1e9, 1e-9
	groups := s.byVolatility(track, positions)
	if ends := s.try(track, groups, []float64{far, 2 * far}); ends[1]-ends[0] > rounding*far*gross {
		return math.Inf(1)
	}
	slices.Sort(moves)
	moves = slices.Compact(moves)
	const rounds = 14
	for range rounds {
		outcomes := s.try(track, groups, moves)
		at := floats.MaxIdx(outcomes)
		worst, moves = max(worst, outcomes[at]), finerAbout(moves, at)
		for _, g := range groups {
			g.moves = finerAbout(g.moves, floats.MaxIdx(g.outcomes[at*len(g.moves):][:len(g.moves)]))
		}
	}
	return worst
}

// finerAbout returns five moves about one of an ascending list, which reach as far as its further neighbour.
func finerAbout(moves []float64, at int) []float64 {
	centre := moves[at]
	reach := max(centre-moves[max(at-1, 0)], moves[min(at+1, len(moves)-1)]-centre)
	return slices.Compact([]float64{max(centre-reach, -1), max(centre-reach/2, -1), centre, centre + reach/2, centre + reach})
}

func (s boundSearch) byVolatility(price int, positions []instrument.Instrument) (groups []*volatilityGroup) {
	for _, held := range positions {
		factors := local(held).Factors()
		track := s.index[factors[len(factors)-1]]
		i := slices.IndexFunc(groups, func(g *volatilityGroup) bool { return g.track == track })
		if i < 0 {
			i, groups = len(groups), append(groups, &volatilityGroup{track: track, moves: volatilityMoves})
		}
		if groups[i].positions = append(groups[i].positions, held); track == price {
			groups[i].moves = []float64{0}
		}
	}
	return groups
}

// try returns the outcome at each move of the price, with each volatility at its worst there.
func (s boundSearch) try(price int, groups []*volatilityGroup, moves []float64) []float64 {
	sum := make([]float64, len(moves))
	for _, g := range groups {
		count := len(g.moves) * len(moves)
		scenarios := Scenarios{Moves: slices.Repeat([][]float64{make([]float64, count)}, len(s.columns)+len(s.stops))}
		scenarios.Moves[g.track] = slices.Repeat(g.moves, len(moves))
		scenarios.Moves[price] = make([]float64, count)
		for i := range count {
			scenarios.Moves[price][i] = moves[i/len(g.moves)]
		}
		g.outcomes = list.Zeros(g.outcomes, count)
		s.reprice(g.positions, s.day, scenarios, g.outcomes)
		floats.Scale(s.sign, g.outcomes)
		for i := range sum {
			sum[i] += floats.Max(g.outcomes[i*len(g.moves):][:len(g.moves)])
		}
	}
	return sum
}
