package market

import (
	"cmp"
	"slices"

	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
)

// A bar is the prices of one instrument within each row.
type bar struct {
	close       *column
	opens       []*column
	highs, lows []*column
}

// isSure reports whether the close is told from a high or low: by lying between them, or by an open on either side of it.
func (b *bar) isSure() bool { return len(b.opens) > 0 || len(b.highs) > 0 && len(b.lows) > 0 }

func (b *bar) others() []*column { return slices.Concat(b.opens, b.highs, b.lows) }

// spread compares two columns once, however often it is asked.
func (p *picker) spread(a, b *column) behaviour.Spread {
	s, known := p.spreads[[2]*column{a, b}]
	if !known {
		if p.spreads == nil {
			p.spreads = map[[2]*column]behaviour.Spread{}
		}
		s = behaviour.Between(p.behaviourOf(a), p.behaviourOf(b))
		p.spreads[[2]*column{a, b}] = s
	}
	return s
}

// findBars groups the columns that are the open, high or low of another.
func (p *picker) findBars() (bars []*bar) {
	prices := where(p.usable, func(c *column) bool { return p.isLevel(c) || p.shapeOf(c) == behaviour.TooShort && !p.hasNegatives(c) })
	follows := map[*column][]*column{}
	for _, c := range prices {
		follows[c] = where(p.neighbours(c, prices), func(d *column) bool { return p.carriesOn(c, d, prices) })
	}
	for _, c := range prices {
		// What nothing else is the close of is a close itself.
		closes := where(follows[c], func(d *column) bool { return len(follows[d]) == 0 })
		if len(closes) == 0 {
			continue
		}
		own := slices.MinFunc(closes, func(a, b *column) int { return cmp.Compare(p.spread(c, a).Gap(), p.spread(c, b).Gap()) })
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

// carriesOn reports whether c is the open, high or low of d. On a few rows it takes
// all four: an open that follows d, and a ceiling and a floor of both.
func (p *picker) carriesOn(c, d *column, prices []*column) bool {
	s := p.spread(c, d)
	switch {
	case !s.IsNear():
		return false
	case s.IsConclusive() && (s.Opens() || s.IsExtreme()):
		return true
	}
	near := p.neighbours(d, prices)
	bounds := func(edge, open *column, side int) bool {
		return p.spread(edge, d).Side() == side && p.spread(edge, open).Side() == side
	}
	return slices.ContainsFunc(near, func(open *column) bool {
		if o := p.spread(open, d); !o.Opens() || o.Side() != 0 {
			return false
		}
		highs := where(near, func(e *column) bool { return bounds(e, open, 1) })
		lows := where(near, func(e *column) bool { return bounds(e, open, -1) })
		return len(highs) > 0 && len(lows) > 0 && (c == open || slices.Contains(highs, c) || slices.Contains(lows, c))
	})
}

// keepCloses reduces each bar to its close. A file of bars is about those
// instruments, so its other columns go too, unless they are prices and more.
func (p *picker) keepCloses(columns []*column) []*column {
	const mostStrangers = 5 // for each part of a bar. Among more prices, a pair looks like a bar by chance.
	bars := slices.DeleteFunc(p.findBars(), func(b *bar) bool { return !slices.Contains(columns, b.close) })
	if len(bars) == 0 {
		p.suspectBar(columns)
		return columns
	}
	bars = p.mergeBars(bars)
	var closes, parts []*column
	for _, b := range bars {
		closes, parts = append(closes, b.close), append(parts, b.others()...)
	}
	closes = inOrder(closes, nil)
	rest := without(columns, slices.Concat(closes, parts))
	strangers := where(rest, func(c *column) bool { return p.isStranger(c, closes) })
	if len(strangers) > mostStrangers*len(parts) {
		return columns
	}
	for _, b := range bars {
		switch {
		case !b.isSure() || len(strangers) > len(parts):
			p.doubt = "Some columns seem to be prices of one day, and " + b.close.header + " their close."
		case slices.ContainsFunc(p.neighbours(b.close, closes), func(c *column) bool { return p.spread(c, b.close).IsNear() }):
			p.doubt = severalCloses
		}
	}
	return p.leaveOut(columns, func(c *column, _ []*column) reason {
		switch {
		case slices.Contains(closes, c), len(strangers) > len(parts) && slices.Contains(rest, c):
			return reason{}
		case slices.Contains(strangers, c):
			return isStranger
		case slices.Contains(parts, c):
			return isOfBar
		}
		return isBesideBar
	})
}

// mergeBars makes one of bars that share a single open, high and low, as a close, a bid and an ask do.
func (p *picker) mergeBars(bars []*bar) []*bar {
	whole := *slices.MaxFunc(bars, func(a, b *bar) int { return len(a.opens) - len(b.opens) })
	for _, b := range bars {
		if b.close == whole.close {
			continue
		}
		if p.datesOf(b.close) != p.datesOf(whole.close) || !p.spread(b.close, whole.close).IsNear() || len(b.highs) > 0 && len(b.lows) > 0 {
			return bars
		}
		whole.highs, whole.lows = slices.Concat(whole.highs, b.highs), slices.Concat(whole.lows, b.lows)
		whole.opens = slices.Concat(whole.opens, b.opens)
	}
	if len(bars) > 1 {
		p.doubt = severalCloses
	}
	return []*bar{&whole}
}

const severalCloses = "Several columns may be the close of one instrument."

// suspectBar doubts a few columns that keep as close as the prices of a day, where too few rows prove it.
func (p *picker) suspectBar(columns []*column) {
	const mostInBar = 4
	prices := where(columns, p.isLevel)
	if len(prices) > mostInBar {
		return
	}
	for _, c := range prices {
		for _, d := range p.neighbours(c, prices) {
			if p.spread(c, d).IsSuspect() {
				p.doubt = d.header + " and " + c.header + " may be two prices of one instrument."
			}
		}
	}
}

// isStranger reports whether a column moves like a price, and like none of these.
func (p *picker) isStranger(c *column, closes []*column) bool {
	b := p.behaviourOf(c)
	if b.Shape != behaviour.Level || c.Role == heading.Measure || b.IsSmooth() {
		return false
	}
	return !slices.ContainsFunc(p.neighbours(c, closes), func(d *column) bool {
		of := p.behaviourOf(d)
		return p.spread(c, d).IsNear() || b.MovesWith(of) || b.MovesAgainst(of) || b.JumpsBeside(of)
	})
}

// checkNamedClose doubts a header that says "Close" or "Price" over what behaves as a high or a low.
func (p *picker) checkNamedClose(closes, plain []*column) {
	if len(closes) > 1 || p.namedBars && len(plain) == 0 && closes[0].Role != heading.Price {
		return
	}
	for _, b := range p.findBars() {
		if b.isSure() && slices.Contains(slices.Concat(b.highs, b.lows), closes[0]) {
			p.doubt, p.sifted = closes[0].header+" behaves like a high or a low, and "+b.close.header+" like the close.", inOrder(closes, []*column{b.close})
		}
	}
}
