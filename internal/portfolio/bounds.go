package portfolio

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// MostLost returns the most that the holdings of a day can lose (sign −1) or
// gain (+1) over any horizon, in the unit of Loss. It is +Inf if there is no bound.
func (b *Book) MostLost(day int, sign float64) float64 {
	if b.Kind == Change || b.Kind == Log && !b.Money {
		return math.Inf(1)
	}
	if b.ledger != nil {
		return b.size * b.ledger.mostLost(day, sign)
	}
	most := 0.0
	for _, exposure := range b.Exposures(day) {
		if sign*exposure > 0 { // a price has a floor at zero, and no ceiling
			return math.Inf(1)
		}
		most += math.Abs(exposure)
	}
	return most
}

// mostLost adds up the positions' own bounds, and so ignores that one may cover another.
func (l *ledger) mostLost(day int, sign float64) (sum float64) {
	m := l.marketOn(day, nil)
	for _, position := range l.positions {
		least, most := position.Range(m)
		if sign < 0 {
			sum += position.Value(m) - least
		} else {
			sum += most - position.Value(m)
		}
	}
	return sum
}

// Compounding returns the net exposure that a day's returns compound on, in the unit of its Window. It is 0
// where there is no one such figure: for returns that add up, for long against short, and for positions that are repriced.
func (b *Book) Compounding(day int) float64 {
	if b.Nonlinear() || b.Kind != Simple && !b.logMoney() {
		return 0
	}
	mix := b.Mix(day)
	if floats.Min(mix) < 0 && floats.Max(mix) > 0 {
		return 0
	}
	return floats.Sum(mix)
}
