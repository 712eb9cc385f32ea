package market

import (
	"fmt"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet"
)

// A rule knows one kind of doubtful data. Where the file settles a spot, the remedy is applied and a note says so.
// Where it does not, the user is asked, and no figure is shown until they answer.
type rule struct {
	code     string
	evidence func(*reader, *series) []spot
	// remedy mends the spots that are not the market's, and done tells of it, with %s for their descriptions.
	remedy func(*series, []spot)
	done   string
	// question follows the description of a spot that the file leaves open.
	question string

	// A jump is answered in Input.Jumps. These are the labels of "keep" and "adjust".
	keep, adjust string
	// ifKept puts a real move into a series that does not show it yet.
	ifKept func(*series)
	// answers are any others, for the series that are in doubt.
	answers func(*reader, []*series) []notice.Answer
}

// A spot is what a rule has found in a series.
type spot struct {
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
		code: "doubtful-dates", evidence: (*reader).findUnreadDates,
		question: "Which row is the oldest?", answers: (*reader).orderAnswers,
	},
	{
		code: "doubtful-kind", evidence: (*reader).findOtherKind,
		question: "What are the values?", answers: (*reader).kindAnswers,
	},
	{
		code: "percent", evidence: (*reader).findOpenUnit,
		question: "Are the returns fractions, or in percent?", answers: (*reader).unitAnswers,
	},
	{
		code: DoubtYield, evidence: (*reader).findYield, answers: (*reader).yieldAnswers,
		question: "A yield is no price: a bond loses when its yield rises, and by another amount. What is to be measured?",
	},
	{
		code: "weekend", evidence: (*reader).findClosedDays, remedy: (*series).dropClosedDays,
		done: "Rows that only repeat the day before, on a weekday without trading, were left out: %s.",
	},
	{
		code: "cash-flow", evidence: (*reader).findPayments, remedy: (*series).takeOut,
		done: "Payments in and out are no gains or losses, and were taken out of the returns: %s.",
	},
	{
		code: "roll", evidence: (*reader).findRolls, remedy: (*series).takeOut,
		done: "The step from one futures contract to the next is no return, and was taken as zero: %s.",
	},
	{
		code: "unit", evidence: jumpsOf(unitSwitch), remedy: (*series).takeOutOfQuotes,
		done: "A change of unit by 100, as between pence and pounds, was taken out: %s.",
	},
	{
		code: "pence", evidence: (*reader).findSubunit, remedy: (*series).rescale,
		done:     "The unit was changed: %s.",
		question: "Which unit are the prices in?", answers: (*reader).subunitAnswers,
	},
	{
		code: "spike", evidence: jumpsOf(spike), remedy: (*series).takeOutOfQuotes,
		done:     "A wrong value was replaced by the one before: %s.",
		question: "Is that a wrong value, or did the market move so?", keep: "It is real", adjust: "It is a wrong value",
	},
	{
		code: "split", evidence: jumpsOf(split), remedy: (*series).takeOutOfQuotes,
		done:     "A split was taken out of the returns: %s.",
		question: "Was it a split, or a real move?", keep: "It is real", adjust: "It was a split",
	},
	{
		code: "below-total-loss", evidence: (*reader).findBeyondTotalLoss, remedy: (*series).takeAsZero,
		done:     "A wrong return was taken as zero: %s.",
		question: "Only a position with debt can lose over 100%. What is that value?",
		keep:     "It is real", adjust: "It is a wrong value", answers: (*reader).returnAnswers,
	},
	{
		code: "worthless", evidence: (*reader).findWorthless, remedy: func(*series, []spot) {}, ifKept: (*series).becomeWorthless,
		done:     "Zeros were taken as missing prices, so the data ends before them: %s.",
		question: "Did it become worthless, or are those prices missing?", keep: "It became worthless", adjust: "The prices are missing",
	},
}

var keptNote = routine("kept", "Kept as real, as you answered: %s.")

// A doubt is a spot that waits for the user's answer.
type doubt struct {
	*rule
	series *series
	spot
	chart notice.Sketch
}

// examine applies the rules to a series.
func (r *reader) examine(x *series) {
	x.measure = r.measureOf(x)
	for i := range rules {
		rule := &rules[i]
		var unreal []spot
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

// settle reports whether a spot is to be mended. It notes what was decided, or adds the spot to the doubts.
func (r *reader) settle(rule *rule, x *series, s spot) bool {
	describe := func() string { return s.describe(x) }
	answer := ""
	if rule.keep != "" {
		answer = r.request.Input.Jumps.answerTo(x, s.day)
	}
	askAgain := notice.Choice{Label: "Ask about the jumps again"}
	switch {
	case s.settled:
		r.found.add(routine(rule.code, rule.done), describe)
	case answer == Adjust:
		r.found.add(routine(rule.code, rule.done), describe).offer("input.jumps", askAgain)
	case answer == Keep:
		r.found.add(keptNote, describe).offer("input.jumps", askAgain)
	default:
		r.doubts = append(r.doubts, doubt{rule, x, s, r.chartOf(x, s)})
	}
	return s.settled || answer == Adjust
}

func (s spot) describe(x *series) string {
	if s.whole {
		return x.name + " " + s.what
	}
	return x.at(s.day) + " " + s.what
}

// chartOf draws the weeks around a spot, or the whole series.
func (r *reader) chartOf(x *series, s spot) notice.Sketch {
	const reach = 30 // rows on either side
	days, values := x.days, x.values
	if len(x.zeros) > 0 && s.day == x.zeros[0] {
		days, values = slices.Concat(days, x.zeros), slices.Concat(values, make([]float64, len(x.zeros)))
	}
	at, _ := slices.BinarySearch(days, s.day)
	if from, to := max(0, at-reach), min(len(days), at+reach+1); !s.whole {
		days, values, at = days[from:to], values[from:to], at-from
	}
	chart := notice.SketchOf(x.name, values, func(t int) string { return x.jumpOn(days[t]).Date }, notice.SketchPoints)
	if chart.Percent = r.kindOf(x) == Returns && !s.whole; !s.whole {
		chart.Mark = &at
	}
	return chart
}

// mostJumpsShown is how many jumps a question lists. The next ones follow as these are answered.
const mostJumpsShown = 12

// ask puts the doubts as spots of a question. A jump outside the days that are kept changes no figure.
func (r *reader) ask(days []sheet.Day) (spots []notice.Spot) {
	var jumps []doubt
	for i := range rules {
		var whole []doubt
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
			spots = append(spots, r.askOfSeries(whole))
		}
	}
	if len(jumps) > 1 {
		spots = append(spots, r.askOfAllJumps(jumps))
	}
	for _, d := range jumps[:min(len(jumps), mostJumpsShown)] {
		spots = append(spots, r.askOfJump(d))
	}
	return spots
}

// askOfSeries puts one rule's doubt about some whole series.
func (r *reader) askOfSeries(doubts []doubt) notice.Spot {
	all := make([]*series, len(doubts))
	for i, d := range doubts {
		all[i] = d.series
	}
	first, others := doubts[0], ""
	if len(all) > 1 {
		others = " The same goes for " + notice.Listed(namesOf(all[1:]), fewNames) + "."
	}
	message := fmt.Sprintf("%s.%s %s", first.describe(first.series), others, first.question)
	return notice.Spot{Code: first.code, Message: message, Chart: &first.chart, Answers: first.answers(r, all)}
}

func (r *reader) askOfJump(d doubt) notice.Spot {
	given, jump := r.request.Input.Jumps, d.series.jumpOn(d.day)
	answers := []notice.Answer{given.with(d.adjust, Adjust, jump), given.with(d.keep, Keep, jump)}
	if d.answers != nil {
		answers = append(answers, d.answers(r, []*series{d.series})...)
	}
	return notice.Spot{Code: d.code, Message: d.describe(d.series) + ". " + d.question, Chart: &d.chart, Answers: answers}
}

// askOfAllJumps offers one answer for all. It names each jump, so that a crash in later data is still asked about.
func (r *reader) askOfAllJumps(doubts []doubt) notice.Spot {
	const mostNamed = 2000 // which keeps the settings within their limit
	jumps := make([]Jump, min(len(doubts), mostNamed))
	for i := range jumps {
		jumps[i] = doubts[i].series.jumpOn(doubts[i].day)
	}
	message := fmt.Sprintf("There are %s jumps that may not be the market's.", notice.Grouped(len(doubts)))
	if len(doubts) > mostJumpsShown {
		message += fmt.Sprintf(" These are the first %d.", mostJumpsShown)
	}
	given := r.request.Input.Jumps
	return notice.Spot{Code: "jumps", Message: message, Answers: []notice.Answer{
		given.with("Take them all out", Adjust, jumps...), given.with("They are all real", Keep, jumps...),
	}}
}
