package portfolio

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
)

// A bondSeries is the Taylor series of one day's bonds, as they will have aged.
type bondSeries struct {
	polynomial
	remainder []float64 // by column, as in instrument.Discounted
}

func (l *ledger) bondSeries(bonds []instrument.Instrument, day, days int) *bondSeries {
	if known := l.bonds[[2]int{day, days}]; known != nil {
		return known
	}
	s := &bondSeries{l.expand(bonds, day, 2), make([]float64, len(l.columns))}
	m := l.marketOn(day, nil)
	for _, held := range bonds {
		bond := held.(instrument.Discounted)
		for i, term := range bond.Remainder(m) {
			s.remainder[l.index[bond.Curve().Points[i]]] += term
		}
	}
	delete(l.bonds, [2]int{day - 1, 1}) // over one day only the blend needs a series, so only the latest is kept
	l.bonds[[2]int{day, days}] = s
	return s
}

// repriceDrawn adds what a day's positions gain in a batch of so many scenarios in all, to gains that are zero.
//
// Bonds are slow to price and have little convexity, so their second-order Taylor series replaces them. They are priced
// in full only in the scenarios where the estimated error of the series is too large. The tolerance is a quarter of the
// sampling error that so many scenarios leave in a normal 99% VaR, and 1% at most.
func (l *ledger) repriceDrawn(day, scenarios int, batch Scenarios, gains []float64) {
	const samplingError = 1.6 // as a share of the VaR, times the root of their number
	var bonds, others []instrument.Instrument
	for _, held := range l.after(batch.Days) {
		if _, isBond := held.(instrument.Discounted); isBond {
			bonds = append(bonds, held)
		} else {
			others = append(others, held)
		}
	}
	floats.AddConst(l.carry(0, len(l.positions), day, batch.Days), gains)
	l.reprice(others, day, batch, gains)
	if bonds == nil {
		return
	}
	s := l.bondSeries(bonds, day, batch.Days)
	s.add(gains, batch.Moves)
	inexact := s.inexact(batch.Moves, gains, min(samplingError/4/math.Sqrt(float64(scenarios)), 0.01))
	if inexact == nil {
		return
	}
	moves := list.Mapped(batch.Moves, func(track []float64) []float64 { return list.Picked(track, inexact) })
	corrections := make([]float64, len(inexact))
	s.add(corrections, moves)
	floats.Scale(-1, corrections)
	l.reprice(bonds, day, Scenarios{Moves: moves}, corrections)
	for i, scenario := range inexact {
		gains[scenario] += corrections[i]
	}
}

// inexact returns the scenarios in which the error of the series exceeds the tolerance times both the standard
// deviation of the gains and the scenario's distance from their mean.
func (s *bondSeries) inexact(moves [][]float64, gains []float64, tolerance float64) (scenarios []int) {
	errors := make([]float64, len(gains))
	for column, term := range s.remainder {
		if term == 0 {
			continue
		}
		for i, x := range moves[column][:len(errors)] {
			errors[i] += term * x * x * math.Abs(x)
		}
	}
	mean, deviation := stat.PopMeanStdDev(gains, nil)
	for i, estimate := range errors {
		if estimate > tolerance*deviation && estimate > tolerance*math.Abs(gains[i]-mean) {
			scenarios = append(scenarios, i)
		}
	}
	return scenarios
}
