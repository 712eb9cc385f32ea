package portfolio

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/instrument"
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

// Valued returns the book with another valuation of its scenarios. A Loss is always the true one.
func (b *Book) Valued(valuation Valuation) *Book {
	valued := *b
	if valued.valuation = valuation; valuation == Full {
		valued.valuation = ""
	}
	return &valued
}

// Valuation returns how the book values its scenarios.
func (b *Book) Valuation() Valuation {
	if b.valuation == "" {
		return Full
	}
	return b.valuation
}

// Scenarios are moves of a book's assets, all at once.
type Scenarios struct {
	// Moves[asset][scenario] is what one unit of exposure gains: −0.1 for a fall
	// of 10% in a price, and 0.01 for a rise of one percentage point in a yield.
	Moves [][]float64
	// VolatilityShift is added to the volatility of every option, under Full valuation.
	VolatilityShift float64
}

// History returns the days from..to-1 as scenarios, read-only.
func (b *Book) History(from, to int) Scenarios {
	if b.ledger != nil {
		return Scenarios{Moves: b.ledger.history(from, to)}
	}
	moves := b.AssetWindow(from, to)
	for i := 0; b.logMoney() && i < len(moves); i++ {
		moves[i] = mapped(moves[i], math.Expm1)
	}
	return Scenarios{Moves: moves}
}

// Revalue returns what the holdings of a day gain in each scenario, in the unit of Loss.
func (b *Book) Revalue(day int, s Scenarios) []float64 {
	gains := make([]float64, len(s.Moves[0]))
	b.addGains(day, s, b.Exposures(day), b.size, gains)
	return gains
}

// RevaluePart is Revalue for one of the Parts.
func (b *Book) RevaluePart(part, day int, s Scenarios) []float64 {
	gains := make([]float64, len(s.Moves[0]))
	if b.ledger == nil {
		return floats.ScaleTo(gains, b.size*b.exposure(part, day), s.Moves[part])
	}
	b.ledger.revalueSome(b.ledger.positions[part:part+1], b.valuation, day, s, gains)
	floats.Scale(b.size, gains)
	return gains
}

// Drawn sets gains, in the unit of a day's Window, to what its holdings gain under
// returns that draw gives as [asset][path].
func (b *Book) Drawn(day int, draw func(paths int) [][]float64, gains []float64) {
	revalue := b.gainsOf(day)
	for batch := range slices.Chunk(gains, batchSize) {
		revalue(draw(len(batch)), batch)
	}
}

// batchSize is long enough for tight loops, and short enough for the cache.
const batchSize = 256

// gainsOf returns a function that sets gains to what the holdings of a day gain
// under drawn returns, [asset][path], in the unit of the day's Window. The function overwrites the returns.
func (b *Book) gainsOf(day int) func(returns [][]float64, gains []float64) {
	mix, scale, factors := b.Mix(day), 1/b.norm(day), b.Factors()
	return func(returns [][]float64, gains []float64) {
		for i, values := range returns {
			switch {
			case factors != nil && factors[i].Role == instrument.Yield:
			case b.logMoney():
				toSimple(values)
			case b.Revalues():
				stopAtZero(values)
			}
		}
		clear(gains)
		b.addGains(day, Scenarios{Moves: returns}, mix, scale, gains)
	}
}

// addGains takes gains of zero, and exposures that are the book's own times scale.
func (b *Book) addGains(day int, s Scenarios, exposures []float64, scale float64, gains []float64) {
	if b.Nonlinear() {
		b.ledger.revalue(b.valuation, day, s, gains)
		floats.Scale(scale, gains)
		return
	}
	addLinear(gains, exposures, s.Moves)
}

func addLinear(gains, exposures []float64, moves [][]float64) {
	for i, exposure := range exposures {
		floats.AddScaled(gains, exposure, moves[i])
	}
}

func stopAtZero(returns []float64) {
	for i, r := range returns {
		if r < -1 {
			returns[i] = -1
		}
	}
}

// toSimple turns each r into exp(r) − 1. Within seriesReach of zero the series
// is right to 13 digits, at a fraction of the cost in wasm.
func toSimple(returns []float64) {
	const seriesReach = 0.1
	for i, r := range returns {
		if r*r > seriesReach*seriesReach {
			returns[i] = math.Expm1(r)
		} else {
			returns[i] = r * (1 + r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120+r*(1.0/720+r*(1.0/5040+r*(1.0/40320))))))))
		}
	}
}

func (l *ledger) revalue(valuation Valuation, day int, s Scenarios, gains []float64) {
	if valuation == Delta {
		addLinear(gains, l.deltas(day), s.Moves)
		return
	}
	l.revalueSome(l.positions, valuation, day, s, gains)
}

func (l *ledger) revalueSome(positions []Position, valuation Valuation, day int, s Scenarios, gains []float64) {
	switch valuation {
	case Delta:
		l.expand(positions, day, 1).add(gains, s.Moves)
	case DeltaGamma:
		l.expand(positions, day, 2).add(gains, s.Moves)
	default:
		m := l.marketOn(day, s.Moves)
		m.VolatilityShift = s.VolatilityShift
		for _, p := range positions {
			p.Revalue(m, gains)
		}
	}
}

// A polynomial in the moves x is Σ first[i] xᵢ + Σ second[n] xᵢxⱼ, where pairs[n] holds i and j.
type polynomial struct {
	first, second []float64
	pairs         [][2]int
}

// expand adds up the positions' Taylor series to the order 1 or 2.
func (l *ledger) expand(positions []Position, day, order int) polynomial {
	sum, m, places := polynomial{first: make([]float64, len(l.columns))}, l.marketOn(day, nil), map[[2]int]int{}
	for _, p := range positions {
		e, columns := p.Expand(m, order), []int{}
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
func (b *Book) WindowCost() (cost float64) {
	for i := 0; b.Nonlinear() && b.valuation == "" && i < len(b.ledger.positions); i++ {
		cost += b.ledger.positions[i].Cost()
	}
	return cost
}

// Stretch returns the factor on the moves of the days from..day-1 that makes the
// day's Window about ratio times as volatile. A book of gamma needs less than one of delta.
func (b *Book) Stretch(from, day int, ratio float64) float64 {
	if math.Abs(ratio-1) < 1e-9 || ratio == 0 {
		return ratio
	}
	returns, gains := b.AssetWindow(from, day), make([]float64, day-from)
	for i, values := range returns {
		returns[i] = floats.ScaleTo(make([]float64, len(values)), ratio, values)
	}
	b.gainsOf(day)(returns, gains)
	// The volatility grows as a power of the moves: 1 for delta, 2 for gamma, less where a loss is capped.
	power := math.Log(stat.StdDev(gains, nil)/stat.StdDev(b.Window(from, day, new([]float64)), nil)) / math.Log(ratio)
	if math.IsNaN(power) {
		return ratio
	}
	return math.Pow(ratio, 1/min(max(power, 0.5), 2))
}
