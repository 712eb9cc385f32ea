package pick

import (
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/source"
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

// The reasons that several steps give or look for.
var (
	isYield      = reason{text: "is a yield or a rate", isMeasure: true}
	isRiskFree   = reason{text: "is a risk-free rate", isMeasure: true}
	isMeasure    = reason{text: "is a measure and no price", isMeasure: true}
	isOfBar      = reason{text: "moves like an open, a high or a low"}
	isBesideBar  = reason{text: "accompanies a close"}
	isUnadjusted = reason{text: "leaves out dividends, splits or deposits"}
	isOtherKind  = reason{text: "is of another kind than the rest", isGuess: true}
	isBenchmark  = reason{text: "is the return of the market", isGuess: true}
)

// A Verdict is what the picker concluded, beside the columns that it picked.
type Verdict struct {
	judged  []*source.Column // the columns that were judged by their behaviour
	reasons map[*source.Column]reason
	// Doubt is a sentence on why the choice may be wrong, or "".
	Doubt     string
	corrected *source.Column // the price that a column of returns was preferred to
}

// HasAlternatives reports whether a column was left out that could be a series too. The chosen one is then named by its
// header, and not by the file.
func (v Verdict) HasAlternatives() bool {
	return slices.ContainsFunc(v.judged, func(c *source.Column) bool { return v.reasons[c].isMeasure || v.reasons[c].isGuess })
}

// measures returns the columns that were left out as measures, by their behaviour or by their header alone.
func (p *picker) measures() []*source.Column {
	return list.Where(p.usable, func(c *source.Column) bool {
		return p.reasons[c].isMeasure || c.Role == heading.Measure && c.Exact && !slices.Contains(p.judged, c)
	})
}

// eachHasMeasure reports whether every column has measures of its own, as in a table of prices and their yields.
func (p *picker) eachHasMeasure(columns []*source.Column) bool {
	measures := p.measures()
	return !slices.ContainsFunc(columns, func(c *source.Column) bool {
		return !slices.ContainsFunc(p.neighbours(c, measures), func(m *source.Column) bool {
			b, of := p.BehaviourOf(m), p.BehaviourOf(c)
			return b.MovesWith(of) || b.MovesAgainst(of)
		})
	})
}

// conclude says whether the picked columns are in doubt.
func (p *picker) conclude(picked []*source.Column) Verdict {
	if p.corrected != nil {
		return Verdict{corrected: p.corrected}
	}
	left := source.Without(p.judged, picked)
	guessed := slices.ContainsFunc(left, func(c *source.Column) bool { return p.reasons[c].isGuess })
	measured := slices.ContainsFunc(left, func(c *source.Column) bool { return p.reasons[c].isMeasure })
	pairs := list.Where(picked, func(c *source.Column) bool { return heading.Currencies(c.Label) > 1 })
	mayBeYield := p.isLevel(picked[0]) && p.BehaviourOf(picked[0]).Size < behaviour.HighestYield
	switch {
	case p.Doubt != "":
	case len(picked) > 1 && slices.ContainsFunc(picked, func(c *source.Column) bool { return p.reasons[c] != reason{} }):
		p.Doubt = "No column moves as an asset does."
	case guessed, measured && (len(picked) > 1 || mayBeYield) && !p.eachHasMeasure(picked):
		p.Doubt = "Not every column of numbers is an asset."
	case len(pairs) > 0 && len(pairs) < len(picked):
		p.Doubt = "The exchange rates may be there only to convert the others."
	}
	return p.Verdict
}

// DoubtCode marks the notes that the page puts as a question, with a plot of each candidate.
const DoubtCode = "doubtful-columns"

// Explain says which columns were used by default, and asks if that is in doubt.
func (v Verdict) Explain(s *source.File, req request.Request, f *notes.List) {
	// A position may name a column that was passed over, such as a yield.
	isNamed := func(c *source.Column) bool { return req.Names(c.Header) }
	picked := slices.Concat(s.Picked, list.Where(source.Without(s.Candidates(), s.Picked), isNamed))
	used := notice.Listed(source.HeadersOf(picked), notes.FewNames)
	left := list.Where(source.Without(v.judged, picked), func(c *source.Column) bool { return v.reasons[c] != reason{} && v.reasons[c] != isBesideBar })
	explained := list.Mapped(left[:min(len(left), notes.FewNames)], func(c *source.Column) string {
		return c.Header + ", which " + v.reasons[c].text
	})
	why := ""
	if len(left) > 0 {
		why = " Left out " + notice.ListedOf(explained, len(left), "; ") + "."
	}
	others := list.Where(source.Without(s.Columns, picked), func(c *source.Column) bool {
		return s.RoleOf(c) == "unused" && c.Type != sheet.Empty && !slices.Contains(req.Extra, c.Header)
	})
	if len(others) > 0 {
		f.Addf(notes.Columns, "%s%s, and not %s", used, s.InFile(), notice.Listed(source.HeadersOf(others), notes.ManyNames)).Offer(s.Setting("columns"))
	}
	asked := list.Where(f.Whole, func(n notice.Note) bool { return n.Code == DoubtCode })
	switch {
	case v.Doubt != "" && len(req.Assets) == 0 && len(asked) < notes.FewNames:
		f.Note(notice.Warnf(DoubtCode, "Which columns%s do you hold? %s Used %s.%s", s.InFile(), v.Doubt, used, why).
			At(s.Setting("columns"), v.answers(s)...))
	case v.corrected != nil:
		f.Addf(notes.TotalReturn, "%s%s, and not %s", used, s.InFile(), v.corrected.Header).
			Offer(s.Setting("columns"), notice.Choice{Label: "Use " + v.corrected.Header, Value: []string{v.corrected.Header}})
	default:
		for i, text := range explained {
			if v.reasons[left[i]] != isOfBar {
				f.Addf(notes.LeftOut, "%s", text)
			}
		}
	}
}

// Alternatives returns the columns that a user may well have meant, those in use first.
func (v Verdict) Alternatives(s *source.File) []*source.Column {
	return slices.Concat(s.Picked, list.Where(source.Without(v.judged, s.Picked), func(c *source.Column) bool {
		pattern := s.PatternOf(c)
		return pattern == behaviour.Level || pattern == behaviour.Moves || pattern == behaviour.Drift || pattern == behaviour.TooShort
	}))
}

// answers offers the columns in use, and each of the first alternatives alone.
func (v Verdict) answers(s *source.File) []notice.Choice {
	choices := []notice.Choice{{Label: "Keep " + notice.Listed(source.HeadersOf(s.Picked), 3), Value: source.HeadersOf(s.Picked)}}
	for _, c := range v.Alternatives(s) {
		if len(choices) <= notes.FewNames && (len(s.Picked) > 1 || c != s.Picked[0]) {
			choices = append(choices, notice.Choice{Label: "Only " + c.Header, Value: []string{c.Header}})
		}
	}
	return choices
}
