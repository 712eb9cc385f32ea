package portfolio

import "math"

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
