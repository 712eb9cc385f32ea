// Package doubt finds data that may be wrong, such as splits, spikes and prices in pence. Each kind has a rule in
// the table below, which either corrects the series or asks the user.
package doubt

import (
	"fmt"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// A rule finds one kind of doubtful data. If the file proves what a finding is, the remedy is applied and a note says
// so. Otherwise the user is asked, and no figure is shown until they answer.
type rule struct {
	code     string
	evidence func(*examiner, *series.Series) []finding
	// remedy corrects the series. done is the text of the note, with %s for the descriptions of the findings.
	remedy func(*series.Series, []finding)
	done   string
	// question follows the description of a finding that the file leaves open.
	question string

	// A jump is answered in Input.Jumps. These are the labels of "keep" and "adjust".
	keep, adjust string
	// ifKept puts a real move into a series that does not show it yet.
	ifKept func(*series.Series)
	// answers are any others, for the series that are in doubt.
	answers func(*examiner, []*series.Series) []notice.Answer
}

// A finding is what a rule has found in a series.
type finding struct {
	// day is where it begins, unless it is about the whole series.
	day   sheet.Day
	whole bool
	// what describes it, after the name of the series and the day.
	what    string
	settled bool
	// steps are the moves that are not the market's, and factor a change of unit for the whole series.
	steps  []step
	factor float64

	// The examiner adds the rest, and the chart only to an open question.
	*rule
	series *series.Series
	chart  notice.Sketch
}

// about returns an open question about a whole series.
func about(format string, args ...any) []finding {
	return []finding{{whole: true, what: fmt.Sprintf(format, args...)}}
}

// rules are applied in this order, each to the series as the ones before have left it.
var rules = []rule{
	{
		code: "doubtful-dates", evidence: (*examiner).findUnreadDates,
		question: "Which row is the oldest?", answers: (*examiner).orderAnswers,
	},
	{
		code: "doubtful-kind", evidence: (*examiner).findOtherKind,
		question: "What are the values?", answers: (*examiner).kindAnswers,
	},
	{
		code: "percent", evidence: (*examiner).findOpenUnit,
		question: "Are the returns fractions, or in percent?", answers: (*examiner).unitAnswers,
	},
	{
		code: request.DoubtYield, evidence: (*examiner).findYield, answers: (*examiner).yieldAnswers,
		question: "A yield is no price: a bond loses when its yield rises, and by another amount. What is to be measured?",
	},
	{
		code: "weekend", evidence: (*examiner).findClosedDays, remedy: dropClosedDays,
		done: "Rows that only repeat the day before, on a weekday without trading, were left out: %s.",
	},
	{
		code: "cash-flow", evidence: (*examiner).findPayments, remedy: takeOut,
		done: "Payments in and out are no gains or losses, and were taken out of the returns: %s.",
	},
	{
		code: "roll", evidence: (*examiner).findRolls, remedy: takeOut,
		done: "The step from one futures contract to the next is no return, and was taken as zero: %s.",
	},
	{
		code: unitSwitch, evidence: jumpsOf(unitSwitch), remedy: takeOutOfQuotes,
		done: "A change of unit by 100, as between pence and pounds, was taken out: %s.",
	},
	{
		code: "pence", evidence: (*examiner).findSubunit, remedy: rescale,
		done:     "The unit was changed: %s.",
		question: "Which unit are the prices in?", answers: (*examiner).subunitAnswers,
	},
	{
		code: spike, evidence: jumpsOf(spike), remedy: takeOutOfQuotes,
		done:     "A wrong value was replaced by the one before: %s.",
		question: "Is that a wrong value, or did the market move so?", keep: "It is real", adjust: "It is a wrong value",
	},
	{
		code: split, evidence: jumpsOf(split), remedy: takeOutOfQuotes,
		done:     "A split was taken out of the returns: %s.",
		question: "Was it a split, or a real move?", keep: "It is real", adjust: "It was a split",
	},
	{
		code: "below-total-loss", evidence: (*examiner).findBeyondTotalLoss, remedy: takeAsZero,
		done:     "A wrong return was taken as zero: %s.",
		question: "Only a position with debt can lose over 100%. What is that value?",
		keep:     "It is real", adjust: "It is a wrong value", answers: (*examiner).returnAnswers,
	},
	{
		code: "worthless", evidence: (*examiner).findWorthless, remedy: func(*series.Series, []finding) {}, ifKept: becomeWorthless,
		done:     "Zeros were taken as missing prices, so the data ends before them: %s.",
		question: "Did it become worthless, or are those prices missing?", keep: "It became worthless", adjust: "The prices are missing",
	},
}

var keptNote = notes.Routine("kept", "Kept as real, as you answered: %s.")

// An examiner applies the rules to a set of series, and keeps the questions that they leave open.
type examiner struct {
	*series.Set
	doubts map[*rule][]finding
	jumps  map[string][]finding // of the series that is being examined, by their likely cause
}

// Examine applies the rules to each held series, and corrects it in place.
func Examine(set *series.Set) *examiner {
	r := &examiner{Set: set, doubts: map[*rule][]finding{}}
	for _, x := range set.Held {
		r.examine(x)
	}
	return r
}

func (r *examiner) examine(x *series.Series) {
	r.jumps = nil
	for i := range rules {
		rule := &rules[i]
		var unreal []finding
		for _, s := range rule.evidence(r, x) {
			s.rule, s.series = rule, x
			switch {
			case r.settle(s):
				unreal = append(unreal, s)
			case rule.remedy == nil:
				return // the other rules would judge the series as something that it may not be
			case rule.ifKept != nil:
				rule.ifKept(x)
			}
		}
		if unreal != nil {
			rule.remedy(x, unreal)
		}
	}
}

// settle reports whether a finding is to be corrected. It notes what was decided, or else keeps the finding as an open
// question.
func (r *examiner) settle(s finding) bool {
	answer := ""
	if s.keep != "" {
		answer = r.AnswerTo(s.series, s.day)
	}
	askAgain := notice.Choice{Label: "Ask about the jumps again"}
	switch {
	case s.settled:
		r.Notes.Add(notes.Routine(s.code, s.done), s.describe)
	case answer == request.Adjust:
		r.Notes.Add(notes.Routine(s.code, s.done), s.describe).Offer("input.jumps", askAgain)
	case answer == request.Keep:
		r.Notes.Add(keptNote, s.describe).Offer("input.jumps", askAgain)
	default:
		s.chart = r.chartOf(s.series, s)
		r.doubts[s.rule] = append(r.doubts[s.rule], s)
	}
	return s.settled || answer == request.Adjust
}

func (s finding) describe() string {
	if s.whole {
		return s.series.Name + " " + s.what
	}
	return s.series.NameOn(s.day) + " " + s.what
}

// chartOf draws the weeks around a finding, or the whole series.
func (r *examiner) chartOf(x *series.Series, s finding) notice.Sketch {
	const reach = 30 // rows on either side
	days, values := x.Days, x.Values
	if len(x.FinalZeros) > 0 && s.day == x.FinalZeros[0] {
		days, values = slices.Concat(days, x.FinalZeros), slices.Concat(values, make([]float64, len(x.FinalZeros)))
	}
	at, _ := slices.BinarySearch(days, s.day)
	if from, to := max(0, at-reach), min(len(days), at+reach+1); !s.whole {
		days, values, at = days[from:to], values[from:to], at-from
	}
	chart := notice.SketchOf(x.Name, values, func(t int) string { return x.JumpOn(days[t]).Date }, notice.SketchPoints)
	if chart.Percent = r.KindOf(x) == request.Returns && !s.whole; !s.whole {
		chart.Mark = &at
	}
	return chart
}

// mostJumpsShown is how many jumps a question lists. The next ones follow as these are answered.
const mostJumpsShown = 12

// Questions returns what the user must answer. It leaves out jumps outside the given days, since they change no figure.
func (r *examiner) Questions(days []sheet.Day) (spots []notice.Spot) {
	var jumps []finding
	isInRange := func(s finding) bool { return s.day >= days[0] && s.day <= days[len(days)-1] }
	for i := range rules {
		if doubts := r.doubts[&rules[i]]; doubts != nil && doubts[0].whole {
			spots = append(spots, r.ask(doubts...))
		} else {
			jumps = append(jumps, source.Where(doubts, isInRange)...)
		}
	}
	if len(jumps) > 1 {
		spots = append(spots, r.askOfAllJumps(jumps))
	}
	for _, jump := range jumps[:min(len(jumps), mostJumpsShown)] {
		spots = append(spots, r.ask(jump))
	}
	return spots
}

// ask puts one question, about a jump or about all the series that a rule doubts as a whole.
func (r *examiner) ask(doubts ...finding) notice.Spot {
	first, all := doubts[0], list.Mapped(doubts, func(s finding) *series.Series { return s.series })
	message := first.describe() + ". "
	if len(all) > 1 {
		message += "The same goes for " + notice.Listed(series.NamesOf(all[1:]), notes.FewNames) + ". "
	}
	var answers []notice.Answer
	if !first.whole {
		given, jump := r.Request.Input.Jumps, first.series.JumpOn(first.day)
		adjust, keep := given.With(first.adjust, request.Adjust, jump), given.With(first.keep, request.Keep, jump)
		answers = []notice.Answer{adjust, keep}
	}
	if first.answers != nil {
		answers = append(answers, first.answers(r, all)...)
	}
	return notice.Spot{Code: first.code, Message: message + first.question, Chart: &first.chart, Answers: answers}
}

// askOfAllJumps offers one answer for all. It names each jump, so that a crash in later data is still asked about.
func (r *examiner) askOfAllJumps(doubts []finding) notice.Spot {
	const mostNamed = 2000 // which keeps the settings within their limit
	named := doubts[:min(len(doubts), mostNamed)]
	jumps := list.Mapped(named, func(d finding) request.Jump { return d.series.JumpOn(d.day) })
	message := fmt.Sprintf("There are %s jumps that may not be the market's.", notice.Grouped(len(doubts)))
	if len(doubts) > mostJumpsShown {
		message += fmt.Sprintf(" These are the first %d.", mostJumpsShown)
	}
	given := r.Request.Input.Jumps
	return notice.Spot{Code: "jumps", Message: message, Answers: []notice.Answer{
		given.With("Take them all out", request.Adjust, jumps...), given.With("They are all real", request.Keep, jumps...),
	}}
}
