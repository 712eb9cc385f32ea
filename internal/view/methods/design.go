package methods

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// mostNamed is as many series or values as a sentence lists.
const mostNamed = 12

// A paragraph gains a sentence at a time.
type paragraph []string

func (p *paragraph) say(format string, args ...any) { *p = append(*p, fmt.Sprintf(format, args...)) }

// data tells what was analysed.
func (r run) data() []string {
	var p paragraph
	book, origin := r.Book, ""
	rows, names, span := r.extent()
	what := map[string]string{portfolio.Simple: "simple returns", portfolio.Log: "log returns", portfolio.Change: "changes"}[r.Settings.Returns]
	if r.varies("returns") {
		what = "returns"
	}
	switch r.Data.Kind {
	case market.PnL:
		what = "profit and loss"
	case market.Prices:
		origin = " They are computed from prices."
	}
	if book.Positions() != nil && !r.sets(settings.SeriesAxis, "portfolio") {
		what, origin = "moves", ""
	}
	p.say("The data are %s of %s of %s%s.%s", rows, what, notice.Listed(names, mostNamed), span, origin)
	if r.Settings.Regime != "all" && !r.varies("regime") {
		p.say("Only the %ss of %s markets are used, joined end to end. That label uses hindsight.", r.Noun(), r.Settings.Regime)
	}
	switch worth := book.Worth(); {
	case r.sets(settings.SeriesAxis):
		p.say("Each series is held alone.")
	case r.sets("portfolio"):
	case figure.Defined(worth) && !r.sets("from", "to", "regime"):
		p.say("The position is %s, worth %s at the end.", book.Held, strings.TrimSpace(section.Amount(report.UnitOf(book), worth)+" "+book.Currency))
	default:
		p.say("The position is %s.", book.Held)
	}
	if !r.sets(settings.SeriesAxis, "portfolio") && len(book.Parts()) > 1 {
		r.holdings(&p)
	}
	switch {
	case r.sets(settings.SeriesAxis, "portfolio"):
	case book.Ages():
		p.say("Options and bonds age in every scenario and in the realised loss, with %s %ss to a year. Each period starts with the same years to run.", figure.Short(book.RowsInYear()), r.Noun())
	case book.Matures():
		p.say("No time passes for options and bonds, in a scenario or in the realised loss.")
	}
	return p
}

// extent words how many rows the combinations have, and of which series and dates.
func (r run) extent() (rows string, names []string, span string) {
	var counts []int
	var dates []string
	for _, data := range r.read {
		names = list.AppendNew(names, data.Assets...)
		if counts = append(counts, data.Observations); data.First != nil {
			dates = append(dates, *data.First, *data.Last)
		}
	}
	if rows = notice.Counted(slices.Max(counts), r.Noun()); slices.Min(counts) < slices.Max(counts) {
		rows = notice.Grouped(slices.Min(counts)) + " to " + rows
	}
	if dates != nil {
		span = fmt.Sprintf(", from %s to %s", slices.Min(dates), slices.Max(dates))
	}
	return rows, names, span
}

func (r run) holdings(p *paragraph) {
	listed := func(amounts map[string]float64) string {
		names := slices.Sorted(maps.Keys(amounts))
		items := list.Mapped(names, func(name string) string { return fmt.Sprintf("%s %.6g", name, amounts[name]) })
		return notice.ListedOf(items[:min(len(items), mostNamed)], len(items), "; ")
	}
	switch held := r.Settings.Portfolio; {
	case held.Positions != nil:
		p.say("The positions are: %s.", notice.Listed(r.Book.Parts(), mostNamed))
	case held.Shares != nil:
		p.say("The numbers held are: %s.", listed(held.Shares))
	case held.Weights != nil:
		p.say("The weights are: %s.", listed(held.Weights))
	}
}

// design tells how the forecasts were rolled. What a sweep varies is left to its own sentence.
func (r run) design() []string {
	var p paragraph
	s, noun := r.Settings, r.Noun()
	if !r.varies("levels") {
		p.say("VaR and ES are forecast at %s.", notice.And(list.Mapped(s.Levels, figure.LevelText)))
	}
	if s.Side != settings.Loss && !r.varies("side") {
		p.say("The tail of the gains is treated like that of the losses, with the sign turned.")
	}
	if !r.varies("horizon") {
		p.say("The horizon is %s.", notice.Counted(s.Horizon, noun))
	}
	if (s.Horizon > 1 || r.varies("horizon")) && !r.varies("scaling") {
		scaling := s.Scaling
		if scaling == settings.Auto && r.Book.Matures() {
			scaling = settings.Simulate
		}
		p.say("Figures for several %ss are %s.", noun, map[string]string{
			settings.Auto:       "those for one, times the square root of their number",
			settings.SquareRoot: "those for one, times the square root of their number",
			settings.Drift:      "scaled by the square root of time, with the mean in proportion to time",
			settings.Actual:     "read off the window's overlapping returns over as long",
			settings.Simulate:   "read off simulated paths of the fitted model",
		}[scaling])
		if scaling == settings.Auto && s.Headline() >= 0 {
			p.say("A blend has a rule of its own, which is given with its method.")
		}
	}
	if s.Horizon > 1 && !r.varies("overlap") {
		p.say("The periods tested %s.", map[bool]string{true: "overlap", false: "do not overlap"}[s.Overlap])
	}
	if s.Window != nil && slices.ContainsFunc(s.Models, func(m settings.Model) bool { return !m.ReadsFile() }) {
		r.window(&p)
	}
	if tested := present.PeriodLabels(r.Study); len(tested) == 0 && r.axes == nil {
		p.say("The window takes all the data, so no forecast is backtested.")
	} else if r.axes == nil {
		p.say("The backtest covers %s, from %s to %s.", notice.Counted(len(tested), r.TestedNoun()), r.Book.DayName(r.Periods[0]), r.Book.DayName(r.Periods[len(tested)-1]+s.Horizon-1))
	}
	r.sweep(&p)
	p.say("Simulations use the random seed %d.", s.Seed)
	return p
}

func (r run) window(p *paragraph) {
	s, noun := r.Settings, r.Noun()
	switch length := notice.Counted(int(*s.Window), noun); {
	case r.varies(settings.WindowAxis, "expanding"):
		p.say("Each forecast uses only a window of the %ss before it.", noun)
	case s.Expanding:
		p.say("Each forecast uses all the %ss before it, in a window that expands from %s.", noun, length)
	default:
		p.say("Each forecast uses only the %s before it, in a moving window.", length)
	}
	switch {
	case r.varies("refit"):
	case s.Refit == 1:
		p.say("Parameters are estimated anew every %s.", noun)
	default:
		p.say("Parameters are estimated anew every %s, and the volatility is updated in between.", notice.Counted(s.Refit, noun))
	}
	if slices.ContainsFunc(s.Models, func(m settings.Model) bool { return m.Blends() && m.Members() == nil }) {
		p.say("A blend's own members have the windows and refits that are given with it.")
	}
}

func (r run) sweep(p *paragraph) {
	var varied []string
	for _, axis := range r.axes {
		// The models have their own paragraphs, and one value of these has had its sentence.
		if axis.Key == "models" || len(axis.Values) == 1 && slices.Contains([]string{"levels", "side", "horizon", "refit", "regime", settings.WindowAxis}, axis.Key) {
			continue
		}
		values := list.Mapped(axis.Values, func(value any) string { return present.AxisValue(axis.Key, value) })
		label := present.AxisLabel(axis.Key)
		varied = append(varied, fmt.Sprintf("%s (%s)", strings.ToLower(label[:1])+label[1:], notice.Listed(values, mostNamed)))
	}
	if varied != nil {
		p.say("The study is run for each value of: %s.", strings.Join(varied, "; "))
	}
	if r.varies(settings.WindowAxis) {
		p.say("All windows are tested on the %ss that follow the longest one that the data can serve.", r.Noun())
	}
	if r.varies("regime") {
		p.say("The %ss of each kind of market are joined end to end. That label uses hindsight.", r.Noun())
	}
}
