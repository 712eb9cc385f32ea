// Package doubt finds data that may be wrong, such as splits, spikes and prices in pence. Each kind has a rule. If the
// file proves what has happened, the rule corrects the series and says so in a note. Otherwise it asks the user, and no
// figure is shown until they answer.
package doubt

import (
	"fmt"
	"slices"
	"sort"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// An examiner applies the rules to one series.
type examiner struct {
	*Doubts
	*series.Series
}

// Examine applies the rules to each held series, and corrects it in place. Each rule sees the series as the ones before
// have left it.
func Examine(set *series.Set) *Doubts {
	doubts := &Doubts{Set: set}
	for _, x := range set.Held {
		r := examiner{doubts, x}
		if r.doubtsOrder() || r.doubtsKind() || r.doubtsPercent() || r.doubtsPrice() {
			continue // the other rules would judge the series as something that it may not be
		}
		r.dropClosedDays()
		r.takeOutPayments()
		r.takeOutRolls()
		switches, spikes, splits := r.findJumps()
		r.settleUnit(switches)
		r.settleJumps(spike, spikes)
		r.settleJumps(split, splits)
		r.settleBeyondTotalLoss()
		r.settleFinalZeros()
	}
	return doubts
}

// note tells of a correction. The message has one %s, for all the cases.
func (r examiner) note(code, message, what string) *notes.Cases {
	return r.Notes.Addf(notes.Routine(code, message), "%s", what)
}

// Doubts are the questions that the rules leave open.
type Doubts struct {
	*series.Set
	open []*doubt
}

// order has the codes of the questions, in the order in which they are put.
var order = []string{
	"doubtful-dates", "doubtful-kind", "percent", request.DoubtYield, "pence",
	spike.code, split.code, beyondTotalLoss.code, worthless.code,
}

// A doubt is about one jump, or about all the series that a rule doubts as a whole.
type doubt struct {
	code string
	// what describes it in the first of the series.
	what, question string
	day            sheet.Day // of a jump, or NoDay
	all            []*series.Series
	chart          notice.Sketch
	answers        answerer
}

// An answerer returns the answers that settle a doubt for some series.
type answerer func(all []*series.Series) []notice.Answer

// offering returns an answerer whose answers are the same for any series.
func offering(answers ...notice.Answer) answerer {
	return func([]*series.Series) []notice.Answer { return answers }
}

// ask doubts the series as a whole, and returns true. All the series with one code share a question.
func (r examiner) ask(code, what, question string, answers answerer) bool {
	d := source.First(r.open, func(d *doubt) bool { return d.code == code })
	if d == nil {
		d = &doubt{code, r.Name + " " + what, question, sheet.NoDay, nil, r.chartOf(r.Days, r.Values), answers}
		r.open = append(r.open, d)
	}
	d.all = append(d.all, r.Series)
	return true
}

// A cause is what a jump may be, if it is not the market's.
type cause struct {
	code, question string
	// keep and adjust are the labels of the two answers in Input.Jumps.
	keep, adjust string
	// done is the note on a correction, with %s for the jumps.
	done string
}

// settle reports whether the user has said that the jump on a day is to be corrected. It notes their answer, or else
// asks for one, and then offers the other answers too.
func (r examiner) settle(c cause, day sheet.Day, what string, others ...notice.Answer) bool {
	what, answer := r.NameOn(day)+" "+what, r.AnswerTo(r.Series, day)
	askAgain := notice.Choice{Label: "Ask about the jumps again"}
	switch answer {
	case request.Adjust:
		r.note(c.code, c.done, what).Offer("input.jumps", askAgain)
	case request.Keep:
		r.note("kept", "Kept as real, as you answered: %s.", what).Offer("input.jumps", askAgain)
	default:
		answers := func([]*series.Series) []notice.Answer {
			given, jump := r.Request.Input.Jumps, r.JumpOn(day)
			adjust, keep := given.With(c.adjust, request.Adjust, jump), given.With(c.keep, request.Keep, jump)
			return append([]notice.Answer{adjust, keep}, others...)
		}
		all := []*series.Series{r.Series}
		r.open = append(r.open, &doubt{c.code, what, c.question, day, all, r.chartAround(day), answers})
	}
	return answer == request.Adjust
}

func (r examiner) chartOf(days []sheet.Day, values []float64) notice.Sketch {
	return notice.SketchOf(r.Name, values, func(t int) string { return r.JumpOn(days[t]).Date }, notice.SketchPoints)
}

// chartAround draws the weeks around a jump.
func (r examiner) chartAround(day sheet.Day) notice.Sketch {
	const reach = 30 // rows on either side
	days, values := r.Days, r.Values
	if len(r.FinalZeros) > 0 && day == r.FinalZeros[0] {
		days, values = slices.Concat(days, r.FinalZeros), slices.Concat(values, make([]float64, len(r.FinalZeros)))
	}
	at, _ := slices.BinarySearch(days, day)
	from, to := max(0, at-reach), min(len(days), at+reach+1)
	chart := r.chartOf(days[from:to], values[from:to])
	chart.Mark, chart.Percent = new(at-from), r.KindOf(r.Series) == request.Returns
	return chart
}

// mostJumpsShown is how many jumps a question lists. The next ones follow as these are answered.
const mostJumpsShown = 12

// Questions returns what the user must answer. It leaves out jumps outside the given days, since they change no figure.
func (r *Doubts) Questions(days []sheet.Day) (spots []notice.Spot) {
	rank := func(i int) int { return slices.Index(order, r.open[i].code) }
	sort.SliceStable(r.open, func(i, j int) bool { return rank(i) < rank(j) })
	var jumps []*doubt
	for _, d := range r.open {
		if d.day == sheet.NoDay {
			spots = append(spots, d.spot())
		} else if d.day >= days[0] && d.day <= days[len(days)-1] {
			jumps = append(jumps, d)
		}
	}
	if len(jumps) > 1 {
		spots = append(spots, r.askOfAllJumps(jumps))
	}
	return append(spots, list.Mapped(jumps[:min(len(jumps), mostJumpsShown)], (*doubt).spot)...)
}

func (d *doubt) spot() notice.Spot {
	message := d.what + ". "
	if len(d.all) > 1 {
		message += "The same goes for " + notice.Listed(series.NamesOf(d.all[1:]), notes.FewNames) + ". "
	}
	return notice.Spot{Code: d.code, Message: message + d.question, Chart: &d.chart, Answers: d.answers(d.all)}
}

// askOfAllJumps offers one answer for all. It names each jump, so that a crash in later data is still asked about.
func (r *Doubts) askOfAllJumps(doubts []*doubt) notice.Spot {
	const mostNamed = 2000 // which keeps the settings within their limit
	named := doubts[:min(len(doubts), mostNamed)]
	jumps := list.Mapped(named, func(d *doubt) request.Jump { return d.all[0].JumpOn(d.day) })
	message := fmt.Sprintf("There are %s jumps that may not be the market's.", notice.Grouped(len(doubts)))
	if len(doubts) > mostJumpsShown {
		message += fmt.Sprintf(" These are the first %d.", mostJumpsShown)
	}
	given := r.Request.Input.Jumps
	return notice.Spot{Code: "jumps", Message: message, Answers: []notice.Answer{
		given.With("Take them all out", request.Adjust, jumps...), given.With("They are all real", request.Keep, jumps...),
	}}
}
