package portfolio

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
)

// A repricer values one day's positions in full under thousands of drawn scenarios.
//
// Bonds are slow to price and have little convexity, so their second-order Taylor series replaces them. They are priced
// in full only in the scenarios where the estimated error of the series is too large. That is where it exceeds the
// tolerance times both the standard deviation of the gains and the scenario's distance from their mean.
type repricer struct {
	*bondSeries
	ledger    *ledger
	day       int
	tolerance float64

	errors, exact []float64
	inexact       []int       // the scenarios in which the series will not do
	inexactMoves  [][]float64 // their moves
}

// A bondSeries is the Taylor series of one day's bonds, as they will have aged.
type bondSeries struct {
	bonds, others []instrument.Instrument
	series        polynomial
	carry         float64   // of all the positions
	remainder     []float64 // by column, as a Bond gives it
}

// newRepricer sets the tolerance to a quarter of the sampling error that so many scenarios leave in a normal 99% VaR, and to 1% at most.
func (l *ledger) newRepricer(day, days, scenarios int) *repricer {
	const samplingError = 1.6 // as a share of the VaR, times the root of their number
	return &repricer{
		bondSeries: l.bondSeries(day, days), ledger: l, day: day,
		tolerance:    min(samplingError/4/math.Sqrt(float64(scenarios)), 0.01),
		inexactMoves: make([][]float64, len(l.columns)),
	}
}

func (l *ledger) bondSeries(day, days int) *bondSeries {
	if known := l.bonds[[2]int{day, days}]; known != nil {
		return known
	}
	s := &bondSeries{remainder: make([]float64, len(l.columns)), carry: l.carry(l.after(0), l.after(days), day)}
	m := l.marketOn(day, nil)
	for _, held := range l.after(days) {
		bond, isBond := held.(instrument.Bond)
		if !isBond {
			s.others = append(s.others, held)
			continue
		}
		s.bonds = append(s.bonds, held)
		for i, term := range bond.Remainder(m) {
			s.remainder[l.index[bond.Curve.Points[i]]] += term
		}
	}
	if s.series = l.expand(s.bonds, day, 2); days > 1 { // over one day only the blend needs it, so it is not kept
		l.bonds[[2]int{day, days}] = s
	}
	return s
}

// add adds the gain in each scenario to gains, which must be zero on entry.
func (r *repricer) add(moves [][]float64, gains []float64) {
	floats.AddConst(r.carry, gains)
	r.ledger.reprice(r.others, r.day, Scenarios{Moves: moves}, gains)
	if r.bonds == nil {
		return
	}
	r.series.add(gains, moves)
	if r.findInexact(moves, gains); len(r.inexact) == 0 {
		return
	}
	r.exact = list.Zeros(r.exact, len(r.inexact))
	r.series.add(r.exact, r.inexactMoves)
	floats.Scale(-1, r.exact)
	r.ledger.reprice(r.bonds, r.day, Scenarios{Moves: r.inexactMoves}, r.exact)
	for i, scenario := range r.inexact {
		gains[scenario] += r.exact[i]
	}
}

func (r *repricer) findInexact(moves [][]float64, gains []float64) {
	r.errors, r.inexact = list.Zeros(r.errors, len(gains)), r.inexact[:0]
	errors := r.errors
	for column, term := range r.remainder {
		if term == 0 {
			continue
		}
		for s, x := range moves[column][:len(errors)] {
			errors[s] += term * x * x * math.Abs(x)
		}
	}
	mean, deviation := stat.PopMeanStdDev(gains, nil)
	for s, estimate := range errors {
		if estimate > r.tolerance*deviation && estimate > r.tolerance*math.Abs(gains[s]-mean) {
			r.inexact = append(r.inexact, s)
		}
	}
	for column := range r.inexactMoves {
		r.inexactMoves[column] = list.Zeros(r.inexactMoves[column], len(r.inexact))
		for i, s := range r.inexact {
			r.inexactMoves[column][i] = moves[column][s]
		}
	}
}
