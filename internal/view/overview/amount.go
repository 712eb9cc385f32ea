package overview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// amount answers "How much could I lose?".
func (f focus) amount(b *section.Blocks) {
	if !f.level.Next.VaR.Defined() {
		b.Note(export.Plain, "%s", f.level.Next.Reason)
		b.ChoosersHere()
		return
	}
	b.Text("%s %s:", f.holdings(), f.when())
	b.KeyFigures(f.figures()...)
	b.Warnings(f.level.Next.Warnings)
	f.limitRemark(b)
	b.Notice(f.headlineNotes()...)
	if reason := f.level.Next.Reason; reason != "" && len(f.level.Next.Warnings) == 0 {
		b.Note(export.Plain, "%s", reason)
	}
	f.intervalRemark(b)
	b.ChoosersHere()
	b.Text("%s", f.whyThisModel())
}

// qualifiesHeadline reports whether a routine note belongs beside the figures, and not among the other notes.
func qualifiesHeadline(note notice.Note) bool {
	return note.Code == portfolio.BackfillCode || note.Code == market.LeadCode
}

func (f focus) headlineNotes() []notice.Note {
	return slices.DeleteFunc(slices.Clone(f.Report.Data.Notes), func(n notice.Note) bool { return !qualifiesHeadline(n) })
}

func (f focus) figures() []section.KeyFigure {
	key := func(name string, value figure.Number, interval *report.Interval) section.KeyFigure {
		details := []string{f.inOtherUnit(float64(value)), f.intervalLine(interval)}
		return section.KeyFigure{
			Label: name + ", " + figure.LevelText(f.level.Level), Value: f.withCurrency(float64(value)),
			Tone:    present.NextTone(f.level),
			Details: slices.DeleteFunc(details, func(line string) bool { return line == "" }),
		}
	}
	next, found := f.level.Next, cmp.Or(f.level.Next.Intervals, new(report.Intervals))
	return []section.KeyFigure{
		key("Value at Risk", next.VaR, found.VaRInterval), key("Expected Shortfall", next.ES, found.ESInterval),
	}
}

func (f focus) withCurrency(amount float64) string {
	if f.Book.Currency == "" || !figure.Defined(amount) {
		return section.Amount(f.unit, amount)
	}
	return section.Amount(f.unit, amount) + " " + f.Book.Currency
}

// inOtherUnit gives an amount as a percentage and a percentage as an amount, where that means something.
func (f focus) inOtherUnit(loss float64) string {
	const example = 10_000
	switch worth := f.Book.Worth(); {
	case !figure.Defined(loss):
		return ""
	case figure.Defined(worth):
		return section.Amount(section.Unit{Format: chart.Percent}, loss/worth) + " of what you hold"
	case f.Book.Money:
		return ""
	case f.Book.Kind == portfolio.Log:
		return "as a log return"
	}
	return figure.Significant(loss*example, 3) + " on every " + notice.Grouped(example)
}

// holdings says what is held, and what had to be assumed about it.
func (f focus) holdings() string {
	said := "You hold " + f.Book.Held
	if f.Book.Held == f.Book.Names[0] {
		said = "You hold “" + f.Book.Held + "”"
	}
	switch worth := f.Book.Worth(); {
	case f.Data.Kind == market.PnL && len(f.Book.Names) == 1:
		said = "The file gives the profit and loss of “" + f.Book.Names[0] + "”"
	case figure.Defined(worth):
		said += ", worth " + f.withCurrency(worth)
	case f.Book.Kind == portfolio.Change && f.Data.Kind == market.Prices:
		said += ", and the figures are changes in price"
	}
	if slices.ContainsFunc(f.Report.Data.Notes, func(note notice.Note) bool { return note.Code == "holdings" }) {
		said += " (assumed, as no holdings were given)"
	}
	return said + "."
}

// when names the period of the forecast, and how a longer one is reached.
func (f focus) when() string {
	said := "For " + present.NextSpan(f.Study)
	if f.Book.Dates != nil {
		said = "For the " + present.Span(f.Study) + " after " + f.Book.DayName(f.Book.Days()-1)
	}
	switch f.Settings.ScalingOf(f.Settings.Models[f.model.Index]) {
	case settings.Auto:
		said += ", with the volatility returning to its long-run level"
	case settings.Simulate:
		said += ", from simulated paths"
	case settings.Actual:
		said += ", from actual returns over as long"
	case settings.SquareRoot, settings.Drift:
		said += ", scaled from one " + f.Noun() + " by the square root of time"
	}
	if f.Book.Ages() {
		said += ", as the positions age"
	} else if f.Book.Matures() {
		said += ", with time standing still for the positions"
	}
	if f.Settings.Regime != "all" {
		said += ", from " + f.Settings.Regime + " markets alone"
	}
	return said
}

// whyThisModel gives the reason for the recommendation, and sets the other models' figures beside it.
func (f focus) whyThisModel() string {
	advice := f.Recommended(f.index)
	switch advised := f.Report.Models[advice.Model]; {
	case !present.Settled(f.Result):
		return "This is a first answer. The recommendation waits for the other models."
	case f.model != advised && advice.VaR.Defined():
		return fmt.Sprintf("You chose this model. The recommended one is %s, with a VaR of %s.",
			advised.Label, section.Amount(f.unit, advice.VaR))
	case f.model != advised:
		return "You chose this model."
	case advice.Others == nil || len(f.Pending) > 0:
		return advice.Reason
	}
	others, who, verb := advice.Others, "model", "gives"
	if others.Models > 1 {
		who, verb = notice.Counted(others.Models, "model"), "give"
	}
	if others.Models < len(f.Report.Models)-1 {
		who += " with a forecast and no warning"
	}
	amounts := slices.Compact([]string{section.Amount(f.unit, others.VaR.Low), section.Amount(f.unit, others.VaR.High)})
	return fmt.Sprintf("%s The other %s %s a VaR of %s.", advice.Reason, who, verb, strings.Join(amounts, " to "))
}

// limit sets each period's VaR, and then the next, against the user's limit. It is nil unless that is on this very VaR.
func (f focus) limit() *report.Monitor {
	limit := f.Settings.Limit
	if limit == nil || limit.Level != f.level.Level || limit.Horizon != f.Settings.Horizon || f.level.Side != settings.Loss {
		return nil
	}
	allowed, _ := report.Allowed(*limit, f.Book, f.Periods) // the Portfolio section gives the reason if there is none
	if allowed == nil {
		return nil
	}
	return report.NewMonitor(f.Book, f.Periods, append(slices.Clone(f.level.VaR.Values), float64(f.level.Next.VaR)), allowed)
}

func (f focus) limitRemark(b *section.Blocks) {
	switch m := f.limit(); {
	case m == nil:
	case m.Breached:
		b.Note(export.Bad, "This VaR is above your limit of %s.", section.Amount(f.unit, m.Limit))
	default:
		b.Text("This VaR is within your limit of %s.", section.Amount(f.unit, m.Limit))
	}
}
