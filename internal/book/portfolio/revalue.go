package portfolio

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
	"varlab/internal/input/market"
)

// A Valuation is a way to find what positions gain in a scenario. The zero value is Full.
type Valuation string

// The valuations.
const (
	Full       Valuation = "full"        // repricing
	Delta      Valuation = "delta"       // the first derivatives by the risk factors
	DeltaGamma Valuation = "delta-gamma" // the first and the second, cross terms included
)

// Valuations lists them, the roughest first.
var Valuations = []Valuation{Delta, DeltaGamma, Full}

var taylorOrders = map[Valuation]int{Delta: 1, DeltaGamma: 2}

// Valued returns the book with another valuation of its scenarios. A Loss is always the true one.
func (b *Book) Valued(valuation Valuation) *Book {
	valued := *b
	valued.valuation = valuation
	return &valued
}

// Valuation returns how the book values its scenarios.
func (b *Book) Valuation() Valuation { return cmp.Or(b.valuation, Full) }

// Scenarios are moves of a book's assets.
type Scenarios struct {
	// Moves[track][scenario], for each of the book's Tracks, is what one unit of exposure gains: −0.1 for a fall
	// of 10% in a price, and 0.01 for a rise of one percentage point in a yield.
	Moves [][]float64
	// Days is how many pass meanwhile: 0 for a sudden shock.
	Days int
	// VolatilityShift is added to the volatility of every option, under Full valuation.
	VolatilityShift float64
}

// History returns the days from..to-1 as scenarios, read-only.
func (b *Book) History(from, to int) Scenarios {
	if b.ledger != nil {
		return Scenarios{Moves: list.Mapped(b.columns, func(c column) []float64 { return c.moves[from:to] }), Days: 1}
	}
	moves := b.AssetWindow(from, to)
	for i := 0; b.logMoney() && i < len(moves); i++ {
		moves[i] = list.Mapped(moves[i], math.Expm1)
	}
	return Scenarios{Moves: moves, Days: 1}
}

// Over returns one scenario: the moves of so many days from a day on, compounded.
func (b *Book) Over(day, days int) Scenarios {
	return Scenarios{Days: days, Moves: list.Mapped(b.Tracks(days), func(track Track) []float64 {
		if b.ledger == nil {
			return []float64{b.growth(b.Returns[track.Asset][day : day+days])}
		}
		return []float64{compounded(b.columns[track.Asset].moves[day:day+track.Days], b.isYield(track.Asset))}
	})}
}

// MovesOf returns those of any series of the data on the book's days, as History gives them for its own.
func (b *Book) MovesOf(data *market.Data, series int) []float64 {
	values := data.Values[series]
	return list.Mapped(b.Rows, func(row int) float64 {
		if data.Kind == market.Prices {
			return b.growth([]float64{b.returnOf(values[row-1], values[row])})
		}
		return b.growth(values[row : row+1])
	})
}

// Revalue returns what the holdings of a day gain in each scenario, in the unit of Loss.
func (b *Book) Revalue(day int, s Scenarios) []float64 {
	if b.Nonlinear() {
		return scaled(b.size, b.ledger.revalue(b.valuation, day, s))
	}
	return Combined(b.Exposures(day), s.Moves)
}

// RevaluePart is Revalue for one of the Parts.
func (b *Book) RevaluePart(part, day int, s Scenarios) []float64 {
	if b.ledger == nil {
		return scaled(b.size*b.exposure(part, day), s.Moves[part])
	}
	return scaled(b.size, b.ledger.revalueSome(part, part+1, b.valuation, day, s))
}

// scaled returns a copy of the values, times a factor.
func scaled(factor float64, values []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(values)), factor, values)
}

// Combined returns Σ exposure × move in each scenario, for moves as [asset][scenario].
func Combined(exposures []float64, moves [][]float64) []float64 {
	return addLinear(make([]float64, len(moves[0])), exposures, moves)
}

// addLinear adds Σ exposure × move to each of the gains, and returns them.
func addLinear(gains, exposures []float64, moves [][]float64) []float64 {
	for i, exposure := range exposures {
		floats.AddScaled(gains, exposure, moves[i])
	}
	return gains
}

func (l *ledger) revalue(valuation Valuation, day int, s Scenarios) []float64 {
	return l.revalueSome(0, len(l.positions), valuation, day, s)
}

// revalueSome returns what the positions from..to-1 gain by time and by the moves. In full, the moves act on the
// positions as they have aged.
func (l *ledger) revalueSome(from, to int, valuation Valuation, day int, s Scenarios) []float64 {
	gains := make([]float64, len(s.Moves[0]))
	if order := taylorOrders[valuation]; order > 0 {
		series := l.expand(l.after(0)[from:to], day, order)
		series.add(gains, s.Moves)
		floats.AddConst(series.theta*float64(s.Days), gains)
		return gains
	}
	floats.AddConst(l.carry(from, to, day, s.Days), gains)
	l.reprice(l.after(s.Days)[from:to], day, s, gains)
	return gains
}

// reprice adds what instruments gain by the moves alone.
func (l *ledger) reprice(instruments []instrument.Instrument, day int, s Scenarios, gains []float64) {
	m := l.marketOn(day, s.Moves)
	m.VolatilityShift = s.VolatilityShift
	for _, held := range instruments {
		held.Revalue(m, gains)
	}
}

// A polynomial in the moves x is Σ first[i] xᵢ + Σ second[n] xᵢxⱼ, where pairs[n] holds i and j.
type polynomial struct {
	first, second []float64
	pairs         [][2]int
	theta         float64 // what a day gains beside that
}

// expand adds up the positions' Taylor series to the order 1 or 2.
func (l *ledger) expand(positions []instrument.Instrument, day, order int) polynomial {
	sum, m, places := polynomial{first: make([]float64, len(l.columns))}, l.marketOn(day, nil), map[[2]int]int{}
	for _, p := range positions {
		e, columns := p.Expand(m, order), []int{}
		if l.perYear > 0 {
			sum.theta += e.Theta / l.perYear
		}
		for i, factor := range p.Factors() {
			columns = append(columns, l.index[factor])
			sum.first[columns[i]] += e.First[i]
			for j := 0; j <= i && order == 2; j++ {
				pair, coefficient := [2]int{columns[i], columns[j]}, e.Second[i][j]
				if coefficient == 0 {
					continue
				}
				if _, known := places[pair]; !known {
					places[pair], sum.pairs, sum.second = len(sum.pairs), append(sum.pairs, pair), append(sum.second, 0)
				}
				if i == j {
					coefficient /= 2
				}
				sum.second[places[pair]] += coefficient
			}
		}
	}
	return sum
}

func (p polynomial) add(gains []float64, moves [][]float64) {
	addLinear(gains, p.first, moves)
	for n, pair := range p.pairs {
		coefficient, x, y := p.second[n], moves[pair[0]][:len(gains)], moves[pair[1]][:len(gains)]
		for s := range gains {
			gains[s] += coefficient * x[s] * y[s]
		}
	}
}

// WindowCost is rough nanoseconds in wasm to reprice the positions in one scenario.
func (b *Book) WindowCost() float64 { return b.pricingCost(1) }

// DrawnCost is WindowCost for a scenario of Drawn, where a Taylor series replaces the bonds about four times in five.
func (b *Book) DrawnCost() float64 { return b.pricingCost(0.2) }

// pricingCost takes the share of the scenarios in which the bonds are priced in full.
func (b *Book) pricingCost(bondShare float64) (cost float64) {
	if !b.Nonlinear() || b.Valuation() != Full {
		return 0
	}
	for _, p := range b.ledger.positions {
		if _, isBond := p.Instrument.(instrument.Discounted); isBond {
			cost += bondShare * p.Cost()
		} else {
			cost += p.Cost()
		}
	}
	return cost
}

// Stretch returns the factor on the moves of the days from..day-1 that makes the day's Window about ratio times as
// volatile. For a linear book that is the ratio itself, and for one of pure gamma its square root.
func (b *Book) Stretch(from, day int, ratio float64) float64 {
	if math.Abs(ratio-1) < 1e-9 || ratio == 0 {
		return ratio
	}
	returns := list.Mapped(b.AssetWindow(from, day), func(values []float64) []float64 { return scaled(ratio, values) })
	gains := b.revalueDrawn(day, 1, day-from, returns, make([]float64, day-from))
	// The volatility grows as a power of the moves: 1 for delta, 2 for gamma, less where a loss is capped.
	power := math.Log(stat.StdDev(gains, nil)/stat.StdDev(b.Window(from, day, new([]float64)), nil)) / math.Log(ratio)
	if math.IsNaN(power) {
		return ratio
	}
	return math.Pow(ratio, 1/min(max(power, 0.5), 2))
}
