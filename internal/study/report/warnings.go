package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/yardstick"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// Warnings returns the reasons to distrust a model's forecast for a period.
func (r *Result) Warnings(index, level, period int) []notice.Note {
	recipe, f, day := r.Models[index], r.forecasts(index, level), r.Periods[period]
	if recipe.ReadsFile() {
		return []notice.Note{} // its columns are checked as a whole, in the notes
	}
	side, asked := r.Settings.SideAndLevel(level)
	c, horizon := r.cellsOf(index), r.RootHorizon()
	if c.Cells != nil {
		horizon = c.Horizon
	}
	checked := yardstick.Forecast{
		VaR: f.valueAtRisk[period], ES: f.es[period], Level: r.Settings.Levels[asked],
		Horizon: horizon.Days, Drifts: !horizon.BySquareRoot(), Compounds: horizon.Simulate || horizon.Reverts || horizon.Actual || r.Book.Revalues(),
		Robust: c.Blends() && c.Own,
	}
	if c.Cells != nil {
		parts := c.InForce(r.Study, day)
		mean := parts[0].Group.Volatility.Mean
		checked.Serial = horizon.Reverts || horizon.Simulate && (mean.AR+mean.MA > 0 || c.FiltersFactors())
		// An average can pass the worst outcome as long as one of its members can.
		if !slices.ContainsFunc(parts, func(p plan.Part) bool { size, _ := r.SampleOf(p, day); return size == 0 }) {
			checked.Sample, checked.SampleNoun = r.SampleOf(parts[0], day)
		}
	}
	warnings := yardstick.Check(checked, r.evidence(recipe.Schedule.Start(day), day, r.Settings.Sides()[side]))
	if math.IsNaN(checked.ES) {
		warnings = append(warnings, notice.Warnf("no-es", "%s", f.noES))
	}
	flags := r.reader(index).flags(r, level)[period]
	if flags&model.Unshrunk != 0 {
		warnings = append(warnings, notice.Warnf("cornish-fisher", "The skewness and kurtosis lie outside the domain in which the plain Cornish-Fisher formula is a quantile."))
	}
	if flags&model.Fallback != 0 {
		warnings = append(warnings, notice.Warnf("fallback", "The model could not be fitted to this window, so a simpler or an earlier fit stands in."))
	}
	return warnings
}

func (r *Result) evidence(from, day int, side string) yardstick.Evidence {
	window := r.Book.Window(from, day, new([]float64))
	e := yardstick.Evidence{
		Outcomes: floats.ScaleTo(make([]float64, len(window)), settings.Sign(side)*r.Book.Scale(day), window),
		MostLost: r.Book.MostLost(day, r.Settings.Horizon, settings.Sign(side)), Unit: r.Unit(), Side: side, Noun: r.Noun(),
	}
	if r.Book.Kind != portfolio.Change {
		e.Exposure = floats.Norm(r.Book.Exposures(day), 1)
	}
	if r.Book.Matures() {
		for i, driver := range r.Book.Drivers() {
			moves := r.Book.Driver(i).Window(from, day, new([]float64))
			ratio, _ := forecast.DriverAhead(driver, moves, r.Settings.Horizon)
			e.Drivers = append(e.Drivers, yardstick.Driver{Moves: moves, Ratio: ratio})
		}
		e.Reprice = func(stretches []float64) []float64 {
			gains := r.Book.Stretched(from, day, r.Settings.Horizon, stretches)
			floats.Scale(settings.Sign(side), gains)
			return gains
		}
	}
	return e
}

// flagNotes word each flag. %s stands for the days on which it was raised.
var flagNotes = []struct {
	flag         model.Flags
	code, format string
}{
	{model.KeptLast, "fallback", "the fit failed from every start for %s. The last good parameters were used."},
	{model.Simplified, "fallback", "no start led to a sound fit for %s. A simpler fit was used."},
	{model.Substituted, "fallback", "the fitted parameters gave no sensible volatility for %s. EWMA was used."},
	{model.ShockFailed, "fallback", "the shock distribution had no sound fit for %s. A simpler one was used: an exponential or empirical tail for a Pareto tail, the Gumbel distribution for maxima, or else the shape that matches the kurtosis."},
	{model.Shrunk, "cornish-fisher", "the skewness and kurtosis lie outside the valid domain of Cornish-Fisher for %s. They were shrunk until VaR rises with the level."},
	{model.Unshrunk, "cornish-fisher", "the skewness and kurtosis lie outside the valid domain of Cornish-Fisher for %s. The plain formula was used, so VaR may not rise with the level."},
	{model.Repaired, "repaired", "the covariance matrix was not positive semi-definite for %s. It was repaired."},
	{model.Singular, "singular", "the covariance matrix is singular for %s, as it is with duplicate or constant series or more assets than returns. Some mixes of the assets then look free of risk."},
	{model.Flat, "flat", "the returns in the window do not vary for %s, so VaR and ES see no risk there."},
}

// A backtest is not that of the model asked for when more than mostDistorted of its forecasts bear one of these flags.
const (
	distorting    = model.Fallback | model.Flat | model.Unshrunk
	mostDistorted = 0.05
)

// noteModel returns a model's notes, given the flags of each period.
func (r *Result) noteModel(index int, flags []model.Flags) (notes []notice.Note) {
	for level := range r.Settings.LevelCount() {
		for _, note := range r.forecasts(index, level).notes {
			if !slices.ContainsFunc(notes, note.Same) {
				notes = append(notes, note)
			}
		}
	}
	for _, note := range flagNotes {
		if periods := flagged(flags, note.flag); len(periods) > 0 {
			write := notice.Notef
			if note.flag&distorting != 0 && float64(len(periods)) > mostDistorted*float64(len(flags)) {
				write = notice.Warnf
			}
			notes = append(notes, write(note.code, note.format, r.listPeriods(periods)))
		}
	}
	return notes
}

func flagged(flags []model.Flags, mask model.Flags) []int {
	periods := []int{}
	for period, flag := range flags {
		if flag&mask != 0 {
			periods = append(periods, period)
		}
	}
	return periods
}

// listPeriods dates ascending periods, joining neighbours into spans.
func (r *Result) listPeriods(periods []int) string {
	const mostSpans = 8
	name := func(period int) string { return r.Book.DayName(r.Periods[period]) }
	var spans []string
	for start := 0; start < len(periods); {
		if len(spans) == mostSpans {
			spans = append(spans, fmt.Sprintf("and %d more up to %s", len(periods)-start, name(periods[len(periods)-1])))
			break
		}
		end := start
		for end+1 < len(periods) && periods[end+1] == periods[end]+1 {
			end++
		}
		span := name(periods[start])
		if end > start {
			span += " to " + name(periods[end])
		}
		spans, start = append(spans, span), end+1
	}
	if len(periods) == 1 {
		return spans[0]
	}
	return fmt.Sprintf("%s (%s)", notice.Counted(len(periods), r.TestedNoun()), strings.Join(spans, ", "))
}
