package explain

import (
	"cmp"
	"fmt"
	"math"
	"sort"
	"strconv"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// An explanation is of one model's forecast for one period.
type explanation struct {
	*report.Result
	model                  *report.ModelReport
	level                  *report.LevelReport
	period                 int
	valueAtRisk, shortfall float64
	realised               float64 // NaN for the next period
	violated               bool
}

// explain takes a forecast apart, so that a student can redo it by hand.
func explain(r *report.Result, q section.Question) *section.Section {
	s := section.New("Explain this " + r.Noun())
	chosen := present.ChooseModel(s, q, r)
	index := present.ChooseLevel(s, q, r.Settings)
	level := chosen.Levels[index]
	period, exact := chooseDay(s, q, r.Study)
	e := explanation{r, chosen, level, period, float64(level.Next.VaR), float64(level.Next.ES), math.NaN(), false}
	if period < level.Days {
		series := r.Series(chosen.Index, index)
		e.valueAtRisk, e.shortfall = level.VaR.Values[period], level.ES.Values[period]
		e.realised, e.violated = series.Loss[period], series.Violated()[period]
	}
	s.Headline("%s", e.outcome())
	if !exact {
		s.Note(export.Plain, "Under these settings there is no forecast for the %s that you chose, so this is the nearest one.", r.Noun())
	}
	s.Notice(r.Warnings(chosen.Index, index, period)...)

	switch days := r.Days(chosen.Index, index, period); {
	case len(days) == 0:
		s.Text("The forecasts of %s come from the file, so there is no calculation to show.", chosen.Label)
	case days[0].Member != "":
		if f := r.Filtered(chosen.Index, period); f != nil {
			filtered(&s.Blocks, e, f, days)
			break
		}
		distribution(&s.Blocks, e, spreadOf(e, days[0]), r.Outcome(chosen.Index, index, period))
		blend(&s.Blocks, e, days)
	case len(days) == 1:
		s.Note(export.Plain, "%s", days[0].Why)
		fitWarnings(&s.Blocks, days[0])
		distribution(&s.Blocks, e, spreadOf(e, days[0]), days[0].Outcome)
		e.working(&s.Blocks, days[0], "").calculation()
	default:
		undiversified(&s.Blocks, e, days)
	}
	return s
}

// dayKey names a day in a way that no setting changes: by its date, or else by its number after a #.
func dayKey(st *plan.Study, day int) string {
	if st.Book.Dates == nil {
		return "#" + present.DayLabel(st, day)
	}
	return present.DayLabel(st, day)
}

// findPeriod returns the index of the period that holds the day with a dayKey, or else of the nearest one.
// A plain number is such an index already, and anything else means the next period.
func findPeriod(st *plan.Study, key string) (period int, exact bool) {
	next := len(st.Periods) - 1
	if index, err := strconv.Atoi(key); err == nil && index >= 0 && index < next {
		return index, true
	}
	dated := st.Book.Dates != nil
	if next == 0 || dated && strings.Count(key, "-") != 2 || !dated && !strings.HasPrefix(key, "#") {
		return next, true
	}
	after := func(day int) bool { // row numbers are compared as text, so by their length first
		own := dayKey(st, day)
		return len(own) > len(key) || len(own) == len(key) && own > key
	}
	day := sort.Search(st.Book.Days(), after) - 1
	period = max(0, sort.Search(next, func(i int) bool { return st.Periods[i] > day })-1)
	return period, day >= st.Periods[period] && day < st.Periods[period]+st.Settings.Horizon && dayKey(st, day) == key
}

// chooseDay offers the periods, and returns the one asked for as findPeriod does.
func chooseDay(s *section.Section, q section.Question, st *plan.Study) (chosen int, exact bool) {
	next, asked := len(st.Periods)-1, q.Value("day")
	chosen, exact = findPeriod(st, asked)
	// A very long series offers its days in full only around the chosen one.
	const mostOptions, nearby = 20_000, 500
	stride := 1 + next/mostOptions
	var options []section.Option
	for period := range next {
		if period == chosen {
			options = append(options, section.Option{Value: asked, Label: st.Book.DayName(st.Periods[period])})
		} else if period%stride == 0 || max(period-chosen, chosen-period) <= nearby {
			options = append(options, section.Option{Value: dayKey(st, st.Periods[period]), Label: st.Book.DayName(st.Periods[period])})
		}
	}
	options = append(options, section.Option{Value: "next", Label: present.NextSpan(st)})
	s.Choose(q, "day", present.Capitalised(st.Noun()), options, len(options)-1)
	return chosen, exact
}

// scaling is how the model is taken to the horizon; "" for one row.
func (e explanation) scaling() string { return e.Settings.ScalingOf(e.Settings.Models[e.model.Index]) }

func (e explanation) when() string {
	horizon, day := e.Settings.Horizon, e.Book.DayName(e.Periods[e.period])
	switch {
	case e.period == e.level.Days:
		return present.NextSpan(e.Study)
	case horizon > 1:
		return fmt.Sprintf("the %d %ss from %s", horizon, e.Noun(), day)
	}
	return day
}

// outcome says what was forecast, and what happened.
func (e explanation) outcome() string {
	u, level := e.Unit(), figure.LevelText(e.level.Level)
	if !figure.Defined(e.valueAtRisk) {
		return fmt.Sprintf("There is no forecast for %s. %s", e.when(), e.level.Next.Reason)
	}
	if !figure.Defined(e.realised) {
		return fmt.Sprintf("The %s VaR for %s is %s.", level, e.when(), section.Amount(u, e.valueAtRisk))
	}
	side, verdict := e.level.Side, "no violation"
	if e.violated {
		verdict = "a violation"
	}
	if u.Clean(e.realised) < 0 {
		side = present.OtherSide(side)
	}
	return fmt.Sprintf("The %s VaR for %s was %s. There followed a %s of %s: %s.",
		level, e.when(), u.Print(e.valueAtRisk), side, u.Print(math.Abs(e.realised)), verdict)
}

var flagWarnings = []struct {
	flag model.Flags
	text string
}{
	{model.KeptLast, "The fit to this window failed, so the parameters below are the last good ones."},
	{model.Simplified, "The fit to this window failed, so the parameters below are those of a simpler model."},
	{model.Substituted, "The fitted parameters gave no sensible volatility on this window, so EWMA stands in."},
	{model.ShockFailed, "The shock's distribution could not be fitted to this window, so a simpler one stands in."},
	{model.Repaired, "The covariance matrix was not positive semi-definite. The one below is the repaired matrix."},
}

// fitWarnings says what went wrong with the day's fit.
func fitWarnings(b *section.Blocks, day *model.Day) {
	for _, warning := range flagWarnings {
		if day.Flags&warning.flag != 0 {
			b.Note(export.Warn, "%s", warning.text)
		}
	}
}

// A spread is the rough centre and standard deviation of an outcome, which set the range of its chart.
type spread struct{ centre, deviation float64 }

func spreadOf(e explanation, day *model.Day) spread {
	size := day.Book.Scale(day.Index)
	if e.scaling() != settings.Actual {
		size *= math.Sqrt(float64(e.Settings.Horizon))
	}
	return spread{size * day.Sign * day.Mean, size * day.Sigma}
}

// distribution draws the forecast as bars, one of which ends at the VaR. The spread sets their width.
func distribution(b *section.Blocks, e explanation, usual spread, outcome diagnose.Distribution) {
	const barsPerDeviation, reach, farthest = 5, 4.5, 12
	if !(usual.deviation > 0) {
		return
	}
	width, distance := usual.deviation/barsPerDeviation, (e.valueAtRisk-usual.centre)/usual.deviation
	below, above := min(distance+reach, 3*farthest), min(max(reach-distance, 2), farthest)
	var centres, body, tail []float64
	for bar := -math.Ceil(below * barsPerDeviation); bar < above*barsPerDeviation; bar++ {
		from := e.valueAtRisk + (bar+1e-9)*width // an outcome equal to the VaR must not pass it by rounding
		inBody, inTail := outcome.CDF(from+width)-outcome.CDF(from), math.NaN()
		if bar >= 0 {
			inBody, inTail = inTail, inBody
		}
		centres, body, tail = append(centres, from+width/2), append(body, inBody), append(tail, inTail)
	}
	about := chart.About{
		ID: "distribution", Title: fmt.Sprintf("The forecast distribution of the %s", e.level.Side),
		Description: fmt.Sprintf("The bars beyond the VaR hold %s of the probability, and the ES is their average.", figure.LevelText(1-e.level.Level)),
	}
	color := chart.Model(e.model.Index)
	b.Chart(chart.XY(about, e.Unit().Axis(present.Capitalised(e.level.Side)), centres, chart.Axis{Name: "Probability", Format: chart.Percent}).
		Histogram("Within the VaR", body, chart.Muted).Histogram("Beyond it", tail, color).
		Upright("VaR", e.valueAtRisk, color).Upright("ES", e.shortfall, color, chart.Dashed).
		Upright("What happened", e.realised, chart.Ink))
}

// working starts the steps of one day. The suffix keeps the ids of its tables and charts unique.
func (e explanation) working(b *section.Blocks, day *model.Day, suffix string) working {
	return working{model.Working{Blocks: b, Day: day, Level: e.level.Level, Side: e.level.Side, Noun: e.Noun(), Seed: e.Settings.Seed, Suffix: suffix}, e}
}

// calculation goes from a window to its VaR and ES.
func (w working) calculation() {
	w.Heading("1. The window")
	w.window()
	if method, ok := w.of.Settings.Models[w.of.model.Index].Entry().Method().(model.Quantile); ok {
		w.Heading("2. VaR and ES")
		method.Explain(w.Working)
		w.scaleQuantile()
		return
	}
	w.Heading("2. The mean and the volatility")
	w.meanAndVolatility()
	w.ahead()
	if w.simulatesOutcome() {
		w.Heading("3. The simulation")
		w.simulation()
		return
	}
	w.Heading("3. The shock")
	w.shock()
	w.Heading("4. VaR and ES")
	w.risk()
}

// folds adds a fold for each member of a blend, or else for each asset, with the steps that write gives it.
func (e explanation) folds(b *section.Blocks, days []*model.Day, write func(working)) {
	for i, day := range days[:min(len(days), mostExplained)] {
		b.Details("The calculation for "+cmp.Or(day.Member, day.Book.Parts()[0]), func(b *section.Blocks) {
			if day.Member == "" {
				b.Note(export.Plain, "%s", day.Why)
			}
			fitWarnings(b, day)
			write(e.working(b, day, "-"+strconv.Itoa(i+1)))
		})
	}
}

func undiversified(b *section.Blocks, e explanation, days []*model.Day) {
	b.Text("Without diversification, each holding is forecast on its own and the figures are added up.")
	table := b.NewTable("stand-alone", "Stand-alone figures", "Asset", "VaR", "ES")
	for _, day := range days {
		valueAtRisk, shortfall := day.Outcome.Risk(e.level.Level)
		table.Add(section.TextCell(day.Book.Parts()[0]), section.PreciseCell(valueAtRisk), section.PreciseCell(shortfall))
	}
	table.Add(section.TextCell("Sum"), section.PreciseCell(e.valueAtRisk), section.PreciseCell(e.shortfall))
	e.folds(b, days, working.calculation)
	if len(days) > mostExplained {
		b.Text("The calculation is shown for the first %d assets.", mostExplained)
	}
}
