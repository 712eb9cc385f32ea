package market

import (
	"slices"
	"strings"

	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
)

// highestYield is the median, in percent, above which a series is no yield whatever it is called.
const highestYield = 25

// sift keeps the columns that behave as assets, and records why it leaves out each of the others.
func (p *picker) sift(columns []*column) []*column {
	if len(p.usable) < 2 {
		return columns
	}
	p.sifted = columns
	columns = p.leaveOut(columns, p.judgeAlone)
	columns = p.leaveOut(columns, p.judgeBesideAccount)
	columns = p.keepCloses(columns)
	for _, judge := range []func(*column, []*column) reason{p.judgeByName, p.judgeBesidePrices, p.judgeBesideReturns} {
		columns = p.leaveOut(columns, judge)
	}
	columns = p.keepOneKind(columns)
	if p.areAmongFacts(columns) {
		for _, c := range columns[1:] {
			p.reasons[c] = isAmongFacts
		}
		return columns[:1]
	}
	return columns
}

// areAmongFacts reports whether a table is about its first price, since more of its
// columns are measures than are left. A curve of yields beside some prices is not.
func (p *picker) areAmongFacts(columns []*column) bool {
	if len(columns) < 2 || columns[0] != p.usable[0] || !p.isLevel(columns[0]) {
		return false
	}
	facts := where(p.measures(), func(c *column) bool { return p.reasons[c] != isYield })
	unlike := where(p.sifted, func(c *column) bool { return p.reasons[c] == isOtherKind })
	return len(facts)+len(unlike) > len(columns) && !p.eachAccompanied(columns)
}

// leaveOut drops the columns against which a judge finds a reason.
func (p *picker) leaveOut(columns []*column, judge func(c *column, among []*column) reason) []*column {
	return where(columns, func(c *column) bool {
		why := judge(c, columns)
		if why != (reason{}) {
			p.reasons[c] = why
		}
		return why == reason{}
	})
}

// neighbours returns those of the columns that c is compared with: all on its
// dates, or in a very wide file the nearest, so that the work stays linear.
func (p *picker) neighbours(c *column, among []*column) []*column {
	const mostForAllPairs, reach = 120, 4
	if len(p.usable) > mostForAllPairs {
		i, _ := slices.BinarySearchFunc(among, c, func(a, b *column) int { return a.index - b.index })
		among = among[max(0, i-reach):min(len(among), i+reach+1)]
	}
	return where(among, func(d *column) bool { return d != c && p.datesOf(d) == p.datesOf(c) })
}

func (p *picker) isLevel(c *column) bool { return p.shapeOf(c) == behaviour.Level }

func (p *picker) isMoves(c *column) bool { return p.shapeOf(c) == behaviour.Moves }

// judgeAlone finds what no asset looks like.
func (p *picker) judgeAlone(c *column, _ []*column) reason {
	switch p.shapeOf(c) {
	case behaviour.Constant:
		// Cash and a fixed exchange rate are held, though they stand still.
		if !heading.NamesCash(c.label) && (heading.Currencies(c.label) == 0 || p.behaviourOf(c).Count == 0) {
			return isConstant
		}
	case behaviour.Flag:
		return isCode
	case behaviour.Ramp:
		return isTime
	case behaviour.Payments:
		if heading.NamesRiskFree(c.label) {
			return isRiskFree
		}
		return isPayments
	}
	return reason{}
}

// judgeByName leaves out what a header calls a yield or a volatility, if the values
// allow it and there is something else to hold.
func (p *picker) judgeByName(c *column, among []*column) reason {
	why := p.namedMeasure(c, false)
	if why == (reason{}) && strings.EqualFold(c.label, "3M") && slices.ContainsFunc(among, func(d *column) bool { return p.namedMeasure(d, false) == isYield }) {
		why = p.namedMeasure(c, true)
	}
	isOther := func(d *column) bool {
		return (slices.Contains(among, d) || d.Role.IsReturn() || d.Role.IsPnL()) && p.namedMeasure(d, true) == reason{}
	}
	if why == (reason{}) || !slices.ContainsFunc(p.usable, isOther) {
		return reason{}
	}
	return why
}

func (p *picker) namedMeasure(c *column, amongYields bool) reason {
	b := p.behaviourOf(c)
	switch {
	case b.Shape == behaviour.TooShort:
	case heading.NamesRiskFree(c.label) && b.Size < 1 && b.Shape != behaviour.Moves: // RF is also a bank
		return isRiskFree
	case b.Shape == behaviour.Moves:
	case b.Size < highestYield && (heading.NamesYield(c.label, amongYields) || strings.Contains(p.cell(p.rows()/2, c), "%")):
		return isYield
	case heading.NamesVolatility(c.label):
		return isVolatility
	}
	return reason{}
}

// judgeBesidePrices finds the columns that only accompany a price.
func (p *picker) judgeBesidePrices(c *column, among []*column) reason {
	b, prices := p.behaviourOf(c), where(p.neighbours(c, among), func(d *column) bool { return p.behaviourOf(d).MayBePrice() })
	for _, price := range prices {
		if why := p.tieOf(c, price); why != (reason{}) {
			return why
		}
	}
	switch {
	case len(prices) == 0:
	case b.Shape == behaviour.Jumpy, c.label == "" && c.index > prices[0].index && b.MayBeVolume():
		return isVolume
	case c.namesMeasure() && (b.Shape == behaviour.Drift || b.IsSmooth()):
		return isMeasure
	}
	return reason{}
}

// namesMeasure reports whether a header has the word of a measure, other than those in the names of indices and share classes.
func (c *column) namesMeasure() bool {
	return c.Role == heading.Measure && c.Phrase != "average" && c.Phrase != "shares"
}

// tieOf says how c derives from a price. An index and its fund, or two share
// classes, move together too, so that alone proves nothing.
func (p *picker) tieOf(c, price *column) reason {
	const leastShares = 1e4 // by which a market value exceeds its price
	b, of := p.behaviourOf(c), p.behaviourOf(price)
	named := c.namesMeasure() && !price.namesMeasure()
	switch {
	case b.Negatives > 0 && b.IsChangeOf(of):
		return isChange
	case b.Shape != behaviour.Level:
	case named && c.Subject != "" && (c.Subject == price.label || c.Subject == price.Subject):
		return isMeasure
	case b.MovesAgainst(of):
		return p.judgeInverse(c, price, named)
	case !b.AsMultipleOf(of).IsTied():
	case named:
		return isMeasure
	case b.Size > leastShares*of.Size:
		return isMarketValue
	case c.index > price.index && p.namedMeasure(c, true) != isYield:
		return p.judgeMultiple(c, price)
	}
	return reason{}
}

// judgeInverse tells a yield from an exchange rate quoted the other way, and from a fund that sells short.
func (p *picker) judgeInverse(c, price *column, named bool) reason {
	const leastRatio = 3 // of a price to its yield, in percent
	size := p.behaviourOf(c).Size
	switch {
	case named:
		return isMeasure
	case size > highestYield || leastRatio*size > p.behaviourOf(price).Size || heading.Currencies(c.label) > 0:
	case heading.IsTickerLike(c.label):
		p.doubt = c.header + " moves against " + price.header + ", as a yield would."
	default:
		return isInverse
	}
	return reason{}
}

// judgeMultiple looks at a later column that has a price's moves but for a few leaps.
func (p *picker) judgeMultiple(c, price *column) reason {
	b, of := p.historyOf(c), p.historyOf(price)
	switch m := b.AsMultipleOf(of); {
	case !m.IsTied() || m.Breaks() == 0 || heading.IsTotalReturnOf(c.label, price.label):
	case m.Adjusts() || of.AsMultipleOf(b).Adjusts():
		p.doubt = price.header + " and " + c.header + " may be one holding, with and without its payouts."
	case m.Excess > leastLeaps || m.Splits > 0:
		return isRatio
	}
	return reason{}
}

// leastLeaps is what the leaps of a ratio add up to. The slips of a fund from its index are smaller.
const leastLeaps = 0.05

// judgeBesideReturns finds a risk-free rate, which is small and steady beside the
// returns in the file, and the market's returns beside a share's own.
func (p *picker) judgeBesideReturns(c *column, _ []*column) reason {
	if heading.NamesBenchmark(c.label) && slices.ContainsFunc(p.usable, func(d *column) bool { return d.Role.IsReturn() }) {
		return isBenchmark
	}
	b := p.behaviourOf(c)
	if b.Shape == behaviour.Moves || b.Shape == behaviour.TooShort || heading.NamesCash(c.label) {
		return reason{}
	}
	returns := where(p.neighbours(c, p.usable), func(d *column) bool { return p.isMoves(d) && p.behaviourOf(d).Size <= largestTypicalReturn })
	dwarfs := func(d *column) bool { return p.behaviourOf(d).Size > max(b.Highest, -b.Lowest) }
	derives := func(d *column) bool { return p.behaviourOf(d).IsChangeOf(b) }
	if slices.ContainsFunc(returns, dwarfs) && !slices.ContainsFunc(returns, derives) {
		return isSteady
	}
	return reason{}
}

// keepOneKind keeps either the levels or the moves: the kind that is wanted, or
// else the more numerous, or else that of the first.
func (p *picker) keepOneKind(columns []*column) []*column {
	moves := where(columns, p.isMoves)
	levels := where(columns, func(c *column) bool {
		return p.isLevel(c) || p.request.Changes && p.shapeOf(c) == behaviour.Drift
	})
	kept, wantsMoves := levels, p.kind == Returns || p.kind == PnL
	if len(moves) > 0 && p.kind == "" {
		wantsMoves = len(moves) > len(levels) || len(moves) == len(levels) && moves[0].index < levels[0].index
	}
	if len(moves) > 0 && (wantsMoves || len(levels) == 0) {
		// The returns of cash are positive and steady.
		kept = slices.Concat(moves, where(columns, func(c *column) bool { return heading.NamesCash(c.label) && p.behaviourOf(c).Size < 1 }))
	}
	return p.leaveOut(columns, func(c *column, _ []*column) reason {
		if shape := p.shapeOf(c); len(kept) == 0 || shape == behaviour.TooShort || shape == behaviour.Constant || slices.Contains(kept, c) {
			return reason{}
		}
		return isOtherKind
	})
}
