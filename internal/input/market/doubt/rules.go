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
		code: "unit", evidence: jumpsOf(unitSwitch), remedy: takeOutOfQuotes,
		done: "A change of unit by 100, as between pence and pounds, was taken out: %s.",
	},
	{
		code: "pence", evidence: (*examiner).findSubunit, remedy: rescale,
		done:     "The unit was changed: %s.",
		question: "Which unit are the prices in?", answers: (*examiner).subunitAnswers,
	},
	{
		code: "spike", evidence: jumpsOf(spike), remedy: takeOutOfQuotes,
		done:     "A wrong value was replaced by the one before: %s.",
		question: "Is that a wrong value, or did the market move so?", keep: "It is real", adjust: "It is a wrong value",
	},
	{
		code: "split", evidence: jumpsOf(split), remedy: takeOutOfQuotes,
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

// An openQuestion is a finding that waits for the user's answer.
type openQuestion struct {
	*rule
	series *series.Series
	finding
	chart notice.Sketch
}

// An examiner applies the rules to a set of series, and keeps the questions that they leave open.
type examiner struct {
	*series.Set
	doubts []openQuestion
	jumps  map[cause][]finding // of the series that is being examined
}

// Examine applies the rules to each held series, and corrects it in place.
func Examine(set *series.Set) *examiner {
	r := &examiner{Set: set}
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
			switch {
			case r.settle(rule, x, s):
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
func (r *examiner) settle(rule *rule, x *series.Series, s finding) bool {
	describe := func() string { return s.describe(x) }
	answer := ""
	if rule.keep != "" {
		answer = r.AnswerTo(x, s.day)
	}
	askAgain := notice.Choice{Label: "Ask about the jumps again"}
	switch {
	case s.settled:
		r.Notes.Add(notes.Routine(rule.code, rule.done), describe)
	case answer == request.Adjust:
		r.Notes.Add(notes.Routine(rule.code, rule.done), describe).Offer("input.jumps", askAgain)
	case answer == request.Keep:
		r.Notes.Add(keptNote, describe).Offer("input.jumps", askAgain)
	default:
		r.doubts = append(r.doubts, openQuestion{rule, x, s, r.chartOf(x, s)})
	}
	return s.settled || answer == request.Adjust
}

func (s finding) describe(x *series.Series) string {
	if s.whole {
		return x.Name + " " + s.what
	}
	return x.NameOn(s.day) + " " + s.what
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
func (r *examiner) Questions(days []sheet.Day) (findings []notice.Spot) {
	var jumps []openQuestion
	for i := range rules {
		var whole []openQuestion
		for _, d := range r.doubts {
			switch {
			case d.rule != &rules[i]:
			case d.whole:
				whole = append(whole, d)
			case d.day >= days[0] && d.day <= days[len(days)-1]:
				jumps = append(jumps, d)
			}
		}
		if whole != nil {
			findings = append(findings, r.askOfSeries(whole))
		}
	}
	if len(jumps) > 1 {
		findings = append(findings, r.askOfAllJumps(jumps))
	}
	for _, d := range jumps[:min(len(jumps), mostJumpsShown)] {
		findings = append(findings, r.askOfJump(d))
	}
	return findings
}

// askOfSeries asks one question about all the series that a rule doubts as a whole.
func (r *examiner) askOfSeries(doubts []openQuestion) notice.Spot {
	all := list.Mapped(doubts, func(d openQuestion) *series.Series { return d.series })
	first, others := doubts[0], ""
	if len(all) > 1 {
		others = " The same goes for " + notice.Listed(series.NamesOf(all[1:]), notes.FewNames) + "."
	}
	message := fmt.Sprintf("%s.%s %s", first.describe(first.series), others, first.question)
	return notice.Spot{Code: first.code, Message: message, Chart: &first.chart, Answers: first.answers(r, all)}
}

func (r *examiner) askOfJump(d openQuestion) notice.Spot {
	given, jump := r.Request.Input.Jumps, d.series.JumpOn(d.day)
	answers := []notice.Answer{given.With(d.adjust, request.Adjust, jump), given.With(d.keep, request.Keep, jump)}
	if d.answers != nil {
		answers = append(answers, d.answers(r, []*series.Series{d.series})...)
	}
	return notice.Spot{Code: d.code, Message: d.describe(d.series) + ". " + d.question, Chart: &d.chart, Answers: answers}
}

// askOfAllJumps offers one answer for all. It names each jump, so that a crash in later data is still asked about.
func (r *examiner) askOfAllJumps(doubts []openQuestion) notice.Spot {
	const mostNamed = 2000 // which keeps the settings within their limit
	named := doubts[:min(len(doubts), mostNamed)]
	jumps := list.Mapped(named, func(d openQuestion) request.Jump { return d.series.JumpOn(d.day) })
	message := fmt.Sprintf("There are %s jumps that may not be the market's.", notice.Grouped(len(doubts)))
	if len(doubts) > mostJumpsShown {
		message += fmt.Sprintf(" These are the first %d.", mostJumpsShown)
	}
	given := r.Request.Input.Jumps
	return notice.Spot{Code: "jumps", Message: message, Answers: []notice.Answer{
		given.With("Take them all out", request.Adjust, jumps...), given.With("They are all real", request.Keep, jumps...),
	}}
}
