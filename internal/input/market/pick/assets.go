package pick

import (
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/source"
)

// keepAssets keeps the columns that behave as assets, and records why it leaves out each of the others.
func (p *picker) keepAssets(columns []*source.Column) []*source.Column {
	if len(p.usable) < 2 {
		return columns
	}
	p.judged = columns
	columns = p.leaveOut(columns, p.judgeAlone)
	columns = p.leaveOut(columns, p.judgeBesideAccount)
	columns = p.keepCloses(columns)
	for _, judge := range []func(*source.Column, []*source.Column) reason{p.judgeByName, p.judgeBesidePrices, p.judgeBesideReturns} {
		columns = p.leaveOut(columns, judge)
	}
	columns = p.keepOneKind(columns)
	if len(columns) < 2 || columns[0] != p.usable[0] || !p.isLevel(columns[0]) {
		return columns
	}
	// The table describes a single security, which is the first column, if more columns were left out as measures
	// (earnings, ratios and the like) than remain. Yields are not counted.
	facts := list.Where(p.measures(), func(c *source.Column) bool { return p.reasons[c] != isYield })
	unlike := list.Where(p.judged, func(c *source.Column) bool { return p.reasons[c] == isOtherKind })
	if len(facts)+len(unlike) <= len(columns) || p.eachHasMeasure(columns) {
		return columns
	}
	for _, c := range columns[1:] {
		p.reasons[c] = reason{text: "stands among measures", isGuess: true}
	}
	return columns[:1]
}

// leaveOut drops the columns against which a judge finds a reason.
func (p *picker) leaveOut(columns []*source.Column, judge func(c *source.Column, among []*source.Column) reason) []*source.Column {
	return list.Where(columns, func(c *source.Column) bool {
		why := judge(c, columns)
		if why != (reason{}) {
			p.reasons[c] = why
		}
		return why == reason{}
	})
}

// neighbours returns the columns that c is compared with, which are all that share its dates. In a very wide file it
// returns only the nearest, so that the work grows linearly with the width.
func (p *picker) neighbours(c *source.Column, among []*source.Column) []*source.Column {
	const mostForAllPairs, reach = 120, 4
	if len(p.usable) > mostForAllPairs {
		i, _ := slices.BinarySearchFunc(among, c, func(a, b *source.Column) int { return a.Index - b.Index })
		among = among[max(0, i-reach):min(len(among), i+reach+1)]
	}
	return list.Where(among, func(d *source.Column) bool { return d != c && p.DatesOf(d) == p.DatesOf(c) })
}

func (p *picker) isLevel(c *source.Column) bool { return p.PatternOf(c) == behaviour.Level }

func (p *picker) isMoves(c *source.Column) bool { return p.PatternOf(c) == behaviour.Moves }

// judgeAlone leaves out a column whose own values show that it is no asset, such as a constant or a code.
func (p *picker) judgeAlone(c *source.Column, _ []*source.Column) reason {
	switch p.PatternOf(c) {
	case behaviour.Constant:
		// Cash and a fixed exchange rate are held, though they stand still.
		if !heading.NamesCash(c.Label) && (heading.Currencies(c.Label) == 0 || p.BehaviourOf(c).Count == 0) {
			return reason{text: "never changes"}
		}
	case behaviour.Flag:
		return reason{text: "looks like a code"}
	case behaviour.Ramp:
		return reason{text: "counts the rows or the time"}
	case behaviour.Payments:
		if heading.NamesRiskFree(c.Label) {
			return isRiskFree
		}
		return reason{text: "is zero on most rows, as payments are"}
	}
	return reason{}
}

// judgeByName leaves out what a header calls a yield or a volatility, if the values
// allow it and there is something else to hold.
func (p *picker) judgeByName(c *source.Column, among []*source.Column) reason {
	why := p.namedMeasure(c, false)
	if why == (reason{}) && strings.EqualFold(c.Label, "3M") && slices.ContainsFunc(among, func(d *source.Column) bool { return p.namedMeasure(d, false) == isYield }) {
		why = p.namedMeasure(c, true)
	}
	isOther := func(d *source.Column) bool {
		return (slices.Contains(among, d) || d.Role.IsReturn() || d.Role.IsPnL()) && p.namedMeasure(d, true) == reason{}
	}
	if why == (reason{}) || !slices.ContainsFunc(p.usable, isOther) {
		return reason{}
	}
	return why
}

func (p *picker) namedMeasure(c *source.Column, amongYields bool) reason {
	b := p.BehaviourOf(c)
	switch {
	case b.Pattern == behaviour.TooShort:
	case heading.NamesRiskFree(c.Label) && b.Size < 1 && b.Pattern != behaviour.Moves: // RF is also a bank
		return isRiskFree
	case b.Pattern == behaviour.Moves:
	case b.Size < behaviour.HighestYield && (heading.NamesYield(c.Label, amongYields) || strings.Contains(p.Cell(p.Rows()/2, c), "%")):
		return isYield
	case heading.NamesVolatility(c.Label):
		return reason{text: "is a volatility", isMeasure: true}
	}
	return reason{}
}

// judgeBesidePrices finds the columns that only accompany a price.
func (p *picker) judgeBesidePrices(c *source.Column, among []*source.Column) reason {
	b, prices := p.BehaviourOf(c), list.Where(p.neighbours(c, among), func(d *source.Column) bool { return p.BehaviourOf(d).MayBePrice() })
	for _, price := range prices {
		if why := p.derivedFrom(c, price); why != (reason{}) {
			return why
		}
	}
	switch {
	case len(prices) == 0:
	case b.Pattern == behaviour.Jumpy, c.Label == "" && c.Index > prices[0].Index && b.MayBeVolume():
		return reason{text: "jumps like a volume"}
	case namesMeasure(c) && (b.Pattern == behaviour.Drift || b.IsSmooth()):
		return isMeasure
	}
	return reason{}
}

// namesMeasure reports whether a header has the word of a measure, other than those in the names of indices and share classes.
func namesMeasure(c *source.Column) bool {
	return c.Role == heading.Measure && c.Phrase != "average" && c.Phrase != "shares"
}

// derivedFrom says how c derives from a price. An index and its fund, or two share
// classes, move together too, so that alone proves nothing.
func (p *picker) derivedFrom(c, price *source.Column) reason {
	const leastShares = 1e4 // a market value is at least this many times the price
	b, of := p.BehaviourOf(c), p.BehaviourOf(price)
	named := namesMeasure(c) && !namesMeasure(price)
	switch {
	case b.Negatives > 0 && b.IsChangeOf(of):
		return reason{text: "is the change in a price"}
	case b.Pattern != behaviour.Level:
	case named && c.Subject != "" && (c.Subject == price.Label || c.Subject == price.Subject):
		return isMeasure
	case b.MovesAgainst(of):
		return p.judgeInverse(c, price, named)
	case !b.AsMultipleOf(of).IsTied():
	case named:
		return isMeasure
	case b.Size > leastShares*of.Size:
		return reason{text: "is a market value", isMeasure: true}
	case c.Index > price.Index && p.namedMeasure(c, true) != isYield:
		return p.judgeMultiple(c, price)
	}
	return reason{}
}

// judgeInverse tells a yield from an exchange rate quoted the other way, and from a fund that sells short.
func (p *picker) judgeInverse(c, price *source.Column, named bool) reason {
	const leastRatio = 3 // of a price to its yield, in percent
	size := p.BehaviourOf(c).Size
	switch {
	case named:
		return isMeasure
	case size > behaviour.HighestYield || leastRatio*size > p.BehaviourOf(price).Size || heading.Currencies(c.Label) > 0:
	case heading.IsTickerLike(c.Label):
		p.Doubt = c.Header + " moves against " + price.Header + ", as a yield would."
	default:
		return reason{text: "moves against a price, as its yield does", isMeasure: true, isGuess: true}
	}
	return reason{}
}

// judgeMultiple judges a column that has the same returns as a price, except on a few rows. It is either the adjusted
// price, or a ratio such as price to earnings.
func (p *picker) judgeMultiple(c, price *source.Column) reason {
	// The least sum of the returns by which a ratio differs from its price. A fund differs less from its index.
	const leastLeaps = 0.05
	b, of := p.HistoryOf(c), p.HistoryOf(price)
	switch m := b.AsMultipleOf(of); {
	case !m.IsTied() || m.Breaks() == 0 || heading.IsTotalReturnOf(c.Label, price.Label):
	case m.Adjusts() || of.AsMultipleOf(b).Adjusts():
		p.Doubt = price.Header + " and " + c.Header + " may be one holding, with and without its payouts."
	case m.Excess > leastLeaps || m.Splits > 0:
		return reason{text: "follows a price but for leaps, as a ratio does", isMeasure: true, isGuess: true}
	}
	return reason{}
}

// judgeBesideReturns finds a risk-free rate, which is small and steady beside the
// returns in the file, and the market's returns beside a share's own.
func (p *picker) judgeBesideReturns(c *source.Column, _ []*source.Column) reason {
	if heading.NamesBenchmark(c.Label) && slices.ContainsFunc(p.usable, func(d *source.Column) bool { return d.Role.IsReturn() }) {
		return isBenchmark
	}
	b := p.BehaviourOf(c)
	if b.Pattern == behaviour.Moves || b.Pattern == behaviour.TooShort || heading.NamesCash(c.Label) {
		return reason{}
	}
	returns := list.Where(p.neighbours(c, p.usable), func(d *source.Column) bool {
		return p.isMoves(d) && p.BehaviourOf(d).Size <= behaviour.LargestTypicalReturn
	})
	dwarfs := func(d *source.Column) bool { return p.BehaviourOf(d).Size > max(b.Highest, -b.Lowest) }
	derives := func(d *source.Column) bool { return p.BehaviourOf(d).IsChangeOf(b) }
	if slices.ContainsFunc(returns, dwarfs) && !slices.ContainsFunc(returns, derives) {
		return reason{text: "is small and steady, as a risk-free rate is", isMeasure: true, isGuess: true}
	}
	return reason{}
}

// keepOneKind keeps either the levels or the moves: the kind that is wanted, or
// else the more numerous, or else that of the first.
func (p *picker) keepOneKind(columns []*source.Column) []*source.Column {
	moves := list.Where(columns, p.isMoves)
	levels := list.Where(columns, func(c *source.Column) bool {
		return p.isLevel(c) || p.request.Changes && p.PatternOf(c) == behaviour.Drift
	})
	kept, wantsMoves := levels, p.kind == request.Returns || p.kind == request.PnL
	if len(moves) > 0 && p.kind == "" {
		wantsMoves = len(moves) > len(levels) || len(moves) == len(levels) && moves[0].Index < levels[0].Index
	}
	if len(moves) > 0 && (wantsMoves || len(levels) == 0) {
		// The returns of cash are positive and steady.
		kept = slices.Concat(moves, list.Where(columns, func(c *source.Column) bool { return heading.NamesCash(c.Label) && p.BehaviourOf(c).Size < 1 }))
	}
	return p.leaveOut(columns, func(c *source.Column, _ []*source.Column) reason {
		if pattern := p.PatternOf(c); len(kept) == 0 || pattern == behaviour.TooShort || pattern == behaviour.Constant || slices.Contains(kept, c) {
			return reason{}
		}
		return isOtherKind
	})
}

// judgeBesideAccount leaves out what only describes an account that stands beside it: its deposits, their sum, and its gain so far.
func (p *picker) judgeBesideAccount(c *source.Column, among []*source.Column) reason {
	if len(among) > source.MostAccounts {
		return reason{}
	}
	b, rows := p.BehaviourOf(c), p.LongestGroup(c).Rows
	for _, account := range list.Where(p.neighbours(c, among), func(d *source.Column) bool { return p.isLevel(d) && !p.MayBePayments(d) }) {
		if b.IsGainOf(p.BehaviourOf(account)) {
			return reason{text: "is the gain so far of an account"}
		}
		if !p.MayBePayments(c) {
			continue
		}
		if _, used := p.PaymentsInto(p.ValuesAt(account, rows), rows, []*source.Column{c}); used != nil || heading.NamesPayments(c.Label) && b.IsStepwise() {
			return reason{text: "is the money paid into an account"}
		}
	}
	return reason{}
}
