package market

import (
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// A reason says why a column of numbers is not held.
type reason struct {
	text string // as in "RF, which is a risk-free rate"
	// isMeasure marks a quantity in its own right, unlike a code or a part of a bar.
	isMeasure bool
	// isGuess marks a reason that the values suggest and do not prove.
	isGuess bool
}

var (
	isConstant   = reason{text: "never changes"}
	isCode       = reason{text: "looks like a code"}
	isTime       = reason{text: "counts the rows or the time"}
	isPayments   = reason{text: "is zero on most rows, as payments are"}
	isPaidIn     = reason{text: "is the money paid into an account"}
	isGainSoFar  = reason{text: "is the gain so far of an account"}
	isVolume     = reason{text: "jumps like a volume"}
	isChange     = reason{text: "is the change in a price"}
	isOfBar      = reason{text: "moves like an open, a high or a low"}
	isBesideBar  = reason{text: "accompanies a close"}
	isUnadjusted = reason{text: "leaves out dividends, splits or deposits"}

	isYield       = reason{text: "is a yield or a rate", isMeasure: true}
	isRiskFree    = reason{text: "is a risk-free rate", isMeasure: true}
	isVolatility  = reason{text: "is a volatility", isMeasure: true}
	isMarketValue = reason{text: "is a market value", isMeasure: true}
	isMeasure     = reason{text: "is a measure and no price", isMeasure: true}

	isInverse    = reason{text: "moves against a price, as its yield does", isMeasure: true, isGuess: true}
	isRatio      = reason{text: "follows a price but for leaps, as a ratio does", isMeasure: true, isGuess: true}
	isSteady     = reason{text: "is small and steady, as a risk-free rate is", isMeasure: true, isGuess: true}
	isOtherKind  = reason{text: "is of another kind than the rest", isGuess: true}
	isBenchmark  = reason{text: "is the return of the market", isGuess: true}
	isStranger   = reason{text: "may be another price", isGuess: true}
	isAmongFacts = reason{text: "stands among measures", isGuess: true}
)

// A verdict is what the picker concluded, beside the columns that it picked.
type verdict struct {
	sifted  []*column // the columns that were judged by their behaviour
	reasons map[*column]reason
	// doubt is a sentence on why the choice may be wrong, or "".
	doubt     string
	corrected *column // the price that a column of returns was preferred to
}

// hasRivals reports whether a column was left out that has a name of its own, so that the file's name will not do.
func (v verdict) hasRivals() bool {
	return slices.ContainsFunc(v.sifted, func(c *column) bool { return v.reasons[c].isMeasure || v.reasons[c].isGuess })
}

// measures returns the columns that were left out as measures, by their behaviour or by their header alone.
func (p *picker) measures() []*column {
	return where(p.usable, func(c *column) bool {
		return p.reasons[c].isMeasure || c.Role == heading.Measure && c.Exact && !slices.Contains(p.sifted, c)
	})
}

// eachAccompanied reports whether every column has measures of its own, as in a table of prices and their yields.
func (p *picker) eachAccompanied(columns []*column) bool {
	measures := p.measures()
	return !slices.ContainsFunc(columns, func(c *column) bool {
		return !slices.ContainsFunc(p.neighbours(c, measures), func(m *column) bool {
			b, of := p.behaviourOf(m), p.behaviourOf(c)
			return b.MovesWith(of) || b.MovesAgainst(of)
		})
	})
}

// conclude says whether the picked columns are in doubt.
func (p *picker) conclude(picked []*column) verdict {
	if p.corrected != nil {
		return verdict{corrected: p.corrected}
	}
	left := where(without(p.sifted, picked), func(c *column) bool { return p.reasons[c] != reason{} })
	guessed := slices.ContainsFunc(left, func(c *column) bool { return p.reasons[c].isGuess })
	measured := slices.ContainsFunc(left, func(c *column) bool { return p.reasons[c].isMeasure })
	pairs := where(picked, func(c *column) bool { return heading.Currencies(c.label) > 1 })
	switch {
	case p.doubt != "":
	case len(picked) > 1 && slices.ContainsFunc(picked, func(c *column) bool { return p.reasons[c] != reason{} }):
		p.doubt = "No column moves as an asset does."
	case guessed, measured && (len(picked) > 1 || p.mayBeYield(picked[0])) && !p.eachAccompanied(picked):
		p.doubt = "Not every column of numbers is an asset."
	case len(pairs) > 0 && len(pairs) < len(picked):
		p.doubt = "The exchange rates may be there only to convert the others."
	}
	return p.verdict
}

func (p *picker) mayBeYield(c *column) bool {
	return p.isLevel(c) && p.behaviourOf(c).Size < highestYield
}

// doubtCode marks the notes that the page puts as a question, with a plot of each candidate.
const doubtCode = "doubtful-columns"

// noteColumns says which columns were used by default, and asks if that is in doubt.
func (r *reader) noteColumns(s *source) {
	// A position may name a column that was passed over, such as a yield.
	picked := slices.Concat(s.picked, where(without(s.candidates(), s.picked), func(c *column) bool { return slices.Contains(r.request.Assets, c.header) }))
	v, used := s.verdict, notice.Listed(headersOf(picked), fewNames)
	left := where(without(v.sifted, picked), func(c *column) bool { return v.reasons[c] != reason{} && v.reasons[c] != isBesideBar })
	explained := make([]string, min(len(left), fewNames))
	for i := range explained {
		explained[i] = left[i].header + ", which " + v.reasons[left[i]].text
	}
	why := ""
	if len(left) > 0 {
		why = " Left out " + notice.ListedOf(explained, len(left), "; ") + "."
	}
	others := where(without(s.columns, picked), func(c *column) bool {
		return s.roleOf(c) == "unused" && c.typ != sheet.Empty && !slices.Contains(r.request.Extra, c.header)
	})
	if len(others) > 0 {
		r.found.addf(columnsNote, "%s%s, and not %s", used, s.in(), notice.Listed(headersOf(others), manyNames)).offer(s.setting("columns"))
	}
	switch {
	case v.doubt != "" && len(r.request.Assets) == 0 && r.questions < fewNames:
		r.questions++
		r.notes = append(r.notes, notice.Warnf(doubtCode, "Which columns%s do you hold? %s Used %s.%s", s.in(), v.doubt, used, why).
			At(s.setting("columns"), s.answers()...))
	case v.corrected != nil:
		r.found.addf(totalReturnNote, "%s%s, and not %s", used, s.in(), v.corrected.header).
			offer(s.setting("columns"), notice.Choice{Label: "Use " + v.corrected.header, Value: []string{v.corrected.header}})
	default:
		for i, text := range explained {
			if v.reasons[left[i]] != isOfBar {
				r.found.addf(leftOutNote, "%s", text)
			}
		}
	}
}

// contenders returns the columns that a user may well have meant, those in use first.
func (s *source) contenders() []*column {
	return slices.Concat(s.picked, where(without(s.verdict.sifted, s.picked), func(c *column) bool {
		shape := s.shapeOf(c)
		return shape == behaviour.Level || shape == behaviour.Moves || shape == behaviour.Drift || shape == behaviour.TooShort
	}))
}

// answers offers the columns in use, and each of the first contenders alone.
func (s *source) answers() []notice.Choice {
	choices := []notice.Choice{{Label: "Keep " + notice.Listed(headersOf(s.picked), 3), Value: headersOf(s.picked)}}
	for _, c := range s.contenders() {
		if len(choices) <= fewNames && (len(s.picked) > 1 || c != s.picked[0]) {
			choices = append(choices, notice.Choice{Label: "Only " + c.header, Value: []string{c.header}})
		}
	}
	return choices
}
