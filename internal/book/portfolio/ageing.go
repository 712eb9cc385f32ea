package portfolio

import (
	"math"
	"slices"
	"sort"

	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
)

// Matures reports whether any position has years to run, as an option or a bond has.
func (b *Book) Matures() bool {
	return slices.ContainsFunc(b.Positions(), func(p Position) bool { return p.Type.Matures })
}

// Ages reports whether time passes for such a position, in a scenario and in a Loss.
func (b *Book) Ages() bool { return b.Matures() && b.ledger.perYear > 0 }

// RowsInYear returns how many make a year for a book that Ages.
func (b *Book) RowsInYear() float64 { return b.ledger.perYear }

// A Track is an asset's move over the first so many days of a scenario.
type Track struct{ Asset, Days int }

// Tracks returns the moves that a scenario of so many days must give: each asset's over all of them,
// and then that of an option's underlying up to its expiry, where that comes on the way.
func (b *Book) Tracks(days int) []Track {
	tracks := make([]Track, len(b.Names))
	for i := range tracks {
		tracks[i] = Track{i, days}
	}
	if b.ledger != nil {
		for _, stop := range b.ledger.stops {
			if stop.Days < days {
				tracks = append(tracks, stop)
			}
		}
	}
	return tracks
}

// findStops ages every position past its expiry, to learn which factors stop moving on which row. It adds a track for
// each, and points the index of the factor at that track.
func (l *ledger) findStops() {
	var stopping []instrument.Factor
	for _, held := range l.after(math.MaxInt32) {
		stopping = append(stopping, slices.DeleteFunc(held.Factors(), func(f instrument.Factor) bool { return f.Until == 0 })...)
	}
	sort.SliceStable(stopping, func(i, j int) bool { return stopping[i].Until < stopping[j].Until })
	for _, factor := range stopping {
		stop := Track{l.index[factor.Whole()], factor.Until}
		if !slices.Contains(l.stops, stop) {
			l.stops = append(l.stops, stop)
		}
		l.index[factor] = len(l.columns) + slices.Index(l.stops, stop)
	}
}

// after returns the positions as they will be so many days on.
func (l *ledger) after(days int) []instrument.Instrument {
	if l.perYear == 0 {
		days = 0
	}
	if l.aged[days] == nil {
		l.aged[days] = list.Mapped(l.aged[0], func(held instrument.Instrument) instrument.Instrument {
			return held.Aged(days, l.perYear)
		})
	}
	return l.aged[days]
}

// Still returns one scenario, in which so many days pass and nothing moves. Its gain is the effect of time alone.
func (b *Book) Still(days int) Scenarios {
	return Scenarios{Moves: slices.Repeat([][]float64{{0}}, len(b.Tracks(days))), Days: days}
}

// Theta returns what the positions of a day gain as it passes, to the first order and in the unit of its Window.
func (b *Book) Theta(day int) float64 {
	if !b.Ages() {
		return 0
	}
	return b.ledger.tangent(day).theta / b.norm(day)
}

// carry returns what the positions from..to-1 of a day gain by ageing so many days, while nothing moves.
func (l *ledger) carry(from, to, day, days int) float64 {
	key := [4]int{from, to, day, days}
	gain, known := l.carries[key]
	if !known {
		m, now, aged := l.marketOn(day, nil), l.after(0), l.after(days)
		for i := from; i < to; i++ {
			gain += aged[i].Value(m) - now[i].Value(m)
		}
		l.carries[key] = gain
	}
	return gain
}
