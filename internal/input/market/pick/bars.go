package pick

import (
	"cmp"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// A bar is the columns with the open, high, low and close of one instrument.
type bar struct {
	close       *source.Column
	opens       []*source.Column
	highs, lows []*source.Column
}

// isSure reports whether the close is certain: the bar has an open, or both a high and a low around the close.
func (b *bar) isSure() bool { return len(b.opens) > 0 || len(b.highs) > 0 && len(b.lows) > 0 }

// spreads holds the pairs of columns that have been compared.
type spreads map[[2]*source.Column]behaviour.Spread

// spread compares two columns once, however often it is asked.
func (p *picker) spread(a, b *source.Column) behaviour.Spread {
	s, known := p.spreads[[2]*source.Column{a, b}]
	if !known {
		s = behaviour.Between(p.BehaviourOf(a), p.BehaviourOf(b))
		p.spreads[[2]*source.Column{a, b}] = s
	}
	return s
}

// findBars groups the columns that are the open, high or low of another.
func (p *picker) findBars() (bars []*bar) {
	prices := list.Where(p.usable, func(c *source.Column) bool {
		return p.isLevel(c) || p.PatternOf(c) == behaviour.TooShort && !p.HasNegatives(c)
	})
	follows := map[*source.Column][]*source.Column{}
	for _, c := range prices {
		follows[c] = list.Where(p.neighbours(c, prices), func(d *source.Column) bool { return p.isInBarOf(c, d, prices) })
	}
	for _, c := range prices {
		// A close is a column that is not the open, high or low of any other.
		closes := list.Where(follows[c], func(d *source.Column) bool { return len(follows[d]) == 0 })
		if len(closes) == 0 {
			continue
		}
		own := slices.MinFunc(closes, func(a, b *source.Column) int { return cmp.Compare(p.spread(c, a).Gap(), p.spread(c, b).Gap()) })
		i := slices.IndexFunc(bars, func(b *bar) bool { return b.close == own })
		if i < 0 {
			i, bars = len(bars), append(bars, &bar{close: own})
		}
		switch b := bars[i]; p.spread(c, own).Side() {
		case 1:
			b.highs = append(b.highs, c)
		case -1:
			b.lows = append(b.lows, c)
		default:
			b.opens = append(b.opens, c)
		}
	}
	return bars
}

// isInBarOf reports whether c is the open, high or low of the close d. With few rows, one pair of columns is weak
// evidence, so a whole bar must be found: an open that follows d, and a high and a low around both.
func (p *picker) isInBarOf(c, d *source.Column, prices []*source.Column) bool {
	s := p.spread(c, d)
	switch {
	case !s.IsNear():
		return false
	case s.IsConclusive() && (s.Opens() || s.IsExtreme()):
		return true
	}
	near := p.neighbours(d, prices)
	bounds := func(edge, open *source.Column, side int) bool {
		return p.spread(edge, d).Side() == side && p.spread(edge, open).Side() == side
	}
	return slices.ContainsFunc(near, func(open *source.Column) bool {
		if o := p.spread(open, d); !o.Opens() || o.Side() != 0 {
			return false
		}
		highs := list.Where(near, func(e *source.Column) bool { return bounds(e, open, 1) })
		lows := list.Where(near, func(e *source.Column) bool { return bounds(e, open, -1) })
		return len(highs) > 0 && len(lows) > 0 && (c == open || slices.Contains(highs, c) || slices.Contains(lows, c))
	})
}

// keepCloses keeps only the close of each bar. It also leaves out the file's other columns, unless the other prices
// among them outnumber the opens, highs and lows.
func (p *picker) keepCloses(columns []*source.Column) []*source.Column {
	const mostOtherPrices = 5 // for each part of a bar. Among more prices, a pair looks like a bar by chance.
	bars := slices.DeleteFunc(p.findBars(), func(b *bar) bool { return !slices.Contains(columns, b.close) })
	if len(bars) == 0 {
		p.suspectBar(columns)
		return columns
	}
	bars = p.mergeBars(bars)
	var closes, parts []*source.Column
	for _, b := range bars {
		closes, parts = append(closes, b.close), slices.Concat(parts, b.opens, b.highs, b.lows)
	}
	closes = source.InOrder(closes)
	rest := source.Without(columns, slices.Concat(closes, parts))
	otherPrices := list.Where(rest, func(c *source.Column) bool { return p.isOtherPrice(c, closes) })
	if len(otherPrices) > mostOtherPrices*len(parts) {
		return columns
	}
	for _, b := range bars {
		switch {
		case !b.isSure() || len(otherPrices) > len(parts):
			p.Doubt = "Some columns seem to be prices of one day, and " + b.close.Header + " their close."
		case slices.ContainsFunc(p.neighbours(b.close, closes), func(c *source.Column) bool { return p.spread(c, b.close).IsNear() }):
			p.Doubt = severalCloses
		}
	}
	return p.leaveOut(columns, func(c *source.Column, _ []*source.Column) reason {
		switch {
		case slices.Contains(closes, c), len(otherPrices) > len(parts) && slices.Contains(rest, c):
			return reason{}
		case slices.Contains(otherPrices, c):
			return reason{text: "may be another price", isGuess: true}
		case slices.Contains(parts, c):
			return isOfBar
		}
		return isBesideBar
	})
}

// mergeBars joins bars that belong to one instrument, as when a close, a bid and an ask share one open, high and low.
func (p *picker) mergeBars(bars []*bar) []*bar {
	whole := *slices.MaxFunc(bars, func(a, b *bar) int { return len(a.opens) - len(b.opens) })
	for _, b := range bars {
		if b.close == whole.close {
			continue
		}
		if p.DatesOf(b.close) != p.DatesOf(whole.close) || !p.spread(b.close, whole.close).IsNear() || len(b.highs) > 0 && len(b.lows) > 0 {
			return bars
		}
		whole.highs, whole.lows = slices.Concat(whole.highs, b.highs), slices.Concat(whole.lows, b.lows)
		whole.opens = slices.Concat(whole.opens, b.opens)
	}
	if len(bars) > 1 {
		p.Doubt = severalCloses
	}
	return []*bar{&whole}
}

const severalCloses = "Several columns may be the close of one instrument."

// suspectBar asks the user if two columns may be prices of one instrument, but there are too few rows to be sure.
func (p *picker) suspectBar(columns []*source.Column) {
	const mostInBar = 4
	prices := list.Where(columns, p.isLevel)
	if len(prices) > mostInBar {
		return
	}
	for _, c := range prices {
		for _, d := range p.neighbours(c, prices) {
			if p.spread(c, d).IsSuspect() {
				p.Doubt = d.Header + " and " + c.Header + " may be two prices of one instrument."
			}
		}
	}
}

// isOtherPrice reports whether a column moves like a price, and like none of these.
func (p *picker) isOtherPrice(c *source.Column, closes []*source.Column) bool {
	b := p.BehaviourOf(c)
	if b.Pattern != behaviour.Level || c.Role == heading.Measure || b.IsSmooth() {
		return false
	}
	return !slices.ContainsFunc(p.neighbours(c, closes), func(d *source.Column) bool {
		of := p.BehaviourOf(d)
		return p.spread(c, d).IsNear() || b.MovesWith(of) || b.MovesAgainst(of) || b.JumpsBeside(of)
	})
}

// checkNamedClose doubts a header that says "Close" or "Price" over what behaves as a high or a low.
func (p *picker) checkNamedClose(closes, plain []*source.Column) {
	if len(closes) > 1 || p.namedBars && len(plain) == 0 && closes[0].Role != heading.Price {
		return
	}
	for _, b := range p.findBars() {
		if b.isSure() && slices.Contains(slices.Concat(b.highs, b.lows), closes[0]) {
			p.Doubt, p.judged = closes[0].Header+" behaves like a high or a low, and "+b.close.Header+" like the close.", source.InOrder(closes, []*source.Column{b.close})
		}
	}
}

// HighAndLow returns the columns of the high and the low of a close, or nil if the file has none. Any other column gets
// none. The high of a day comes after its open, so with opens it would leak the future into a forecast.
func HighAndLow(s *source.File, c *source.Column) (high, low *source.Column) {
	named := func(role heading.Role) *source.Column {
		return source.First(s.Columns, func(d *source.Column) bool { return d.Role == role && isBeside(s, c, d) })
	}
	if high, low := named(heading.High), named(heading.Low); c.Role.IsClose() && high != nil && low != nil {
		return high, low
	}
	// In a file of a few columns, those that behave as the high and the low of the close will do.
	const fewest, most = 3, 8
	candidates := s.Candidates()
	if len(candidates) < fewest || len(candidates) > most || len(s.Picked) > 1 || c.Role.IsOfBar() {
		return nil, nil
	}
	for _, b := range (&picker{File: s, usable: candidates, spreads: spreads{}}).findBars() {
		if (b.close == c || b.close == c.Unadjusted) && len(b.highs) == 1 && len(b.lows) == 1 {
			return b.highs[0], b.lows[0]
		}
	}
	return nil, nil
}

// isBeside reports whether d holds numbers of the same security as c, on the same dates.
func isBeside(s *source.File, c, d *source.Column) bool {
	return d.Type == sheet.Numbers && d.Security() == c.Security() && s.DatesOf(d) == s.DatesOf(c)
}
