package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/covariance"
	"varlab/internal/forecast"
	"varlab/internal/notice"
	"varlab/internal/shock"
)

// flagNotes word each flag. %s stands for the days on which it was raised.
var flagNotes = []struct {
	flag         forecast.Flags
	code, format string
}{
	{forecast.KeptLast, "fallback", "the fit failed from every start for %s. The last good parameters were used."},
	{forecast.Simplified, "fallback", "no start led to a sound fit for %s. A simpler fit was used."},
	{forecast.Substituted, "fallback", "the fitted parameters gave no sensible volatility for %s. EWMA was used."},
	{forecast.ShockFailed, "fallback", "the shock distribution had no sound fit for %s. A simpler one was used: an exponential or empirical tail for a Pareto tail, or for a t the ν that matches the kurtosis."},
	{forecast.Shrunk, "cornish-fisher", "the skewness and kurtosis lie outside the valid domain of Cornish-Fisher for %s. They were shrunk until VaR rises with the level."},
	{forecast.Repaired, "repaired", "the covariance matrix was not positive semi-definite for %s. It was repaired."},
	{forecast.Singular, "singular", "the covariance matrix is singular for %s, as it is with duplicate or constant series or more assets than days. Some mixes of the assets then look free of risk."},
	{forecast.Flat, "flat", "the returns in the window do not vary for %s, so VaR and ES see no risk there."},
}

// noteModel returns the periods on which a model fell back, and its notes.
func (r *Result) noteModel(model int) (fallbacks []int, notes []notice.Note) {
	fallbacks = []int{}
	if r.models[model].Name == "given" {
		return fallbacks, r.noteGiven(model)
	}
	flags := make([]forecast.Flags, len(r.Periods))
	for side := range r.Settings.Sides() {
		either := func(a, b forecast.Flags) forecast.Flags { return a | b }
		for period, flag := range merge(r, model, either, func(roll *forecast.Roll, p part) []forecast.Flags { return roll.Flags(p.track(side)) }) {
			flags[period] |= flag
		}
	}
	for _, note := range flagNotes {
		if periods := flagged(flags, note.flag); len(periods) > 0 {
			notes = append(notes, notice.Notef(note.code, note.format, r.listPeriods(periods)))
		}
	}
	return flagged(flags, forecast.Fallback), notes
}

func flagged(flags []forecast.Flags, mask forecast.Flags) []int {
	periods := []int{}
	for period, flag := range flags {
		if flag&mask != 0 {
			periods = append(periods, period)
		}
	}
	return periods
}

func (r *Result) noteGiven(model int) []notice.Note {
	var notes []notice.Note
	for level := range r.Settings.Levels {
		notes = append(notes, r.forecasts(model, level).notes...)
	}
	if r.Settings.Horizon > 1 {
		notes = append(notes, notice.Notef("given-horizon", "each value is taken, unscaled, as the forecast for the %d days that begin on its row.", r.Settings.Horizon))
	}
	if r.Settings.Side != Loss {
		notes = append(notes, notice.Notef("given-side", "the columns are tested against gains as they stand, which is right only for forecasts of gains or symmetric ones."))
	}
	return notes
}

// listPeriods dates ascending periods, joining neighbours into spans.
func (s *Study) listPeriods(periods []int) string {
	const mostSpans = 8
	name := func(period int) string { return s.Book.DayName(s.Periods[period]) }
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
	return fmt.Sprintf("%d days (%s)", len(periods), strings.Join(spans, ", "))
}

// explainGaps gives the reason for each undefined figure of a level.
func (r *Result) explainGaps(model int, level *LevelReport, es []float64) {
	gaps := slices.ContainsFunc(es[:len(r.loss)], math.IsNaN)
	const infinite = "The fitted tail has ξ ≥ 1, so its mean is infinite and there is no ES."
	if r.models[model].Name == "given" {
		level.Next.Reason = "The given forecasts end with the data."
		if gaps {
			level.ESReason = "No ES column was given for this level."
		}
		return
	}
	if gaps {
		level.ESReason = infinite
	}
	if !level.Next.ES.Defined() {
		level.Next.Reason = infinite
	}
}

// noteShortTail warns when a sample is asked for a quantile beyond its worst outcome.
func (s *Study) noteShortTail(r recipe, schedule forecast.Schedule) {
	level, sample := slices.Max(s.Settings.Levels), schedule.Window
	switch r.Entry().Shock {
	case "empirical", "age", "bootstrap":
	case "montecarlo":
		sample = int(r.number("paths"))
	default:
		return
	}
	if shock.TailCount(sample, level) < 1 {
		s.notef("short-tail", "%s: a sample of %d holds less than one outcome beyond %.10g%%, so VaR and ES there cannot pass the worst one in it and understate the risk. That level needs at least %.0f.",
			r.label, sample, 100*level, math.Ceil(1/(1-level)-1e-6))
	}
}

func (s *Study) noteComposite(r recipe, schedule forecast.Schedule) {
	if len(r.parts) == 1 && r.parts[0].group.Row.Covariance.Composite(len(s.Book.Names), schedule.Window) {
		s.notef("composite", "%s: with so many assets for the window, a and b are fitted to the composite likelihood of neighbouring pairs, not to the joint likelihood.", r.label)
	}
}

// noteSingular tells when tomorrow's window cannot tell the assets apart. It is
// asked once a Report, as the check costs assets² × days.
func (s *Study) noteSingular() []notice.Note {
	names, from, to := s.Book.Names, s.WindowStart(), s.Book.Days()
	if len(names) == 1 || s.onlyGiven() {
		return nil
	}
	const effect = "The covariance matrix is singular: this portfolio has a forecast, but some mixes of the assets would look free of risk."
	if len(names) >= to-from {
		return []notice.Note{notice.Notef("singular", "There are %d assets and only %d days in the window. %s", len(names), to-from, effect)}
	}
	redundant, _ := remember(&s.Data.redundant, Hash(s.position, from), func() ([]int, error) {
		return covariance.Redundant(s.Book.AssetWindow(from, to)), nil
	})
	if len(redundant) == 0 {
		return nil
	}
	subject := names[redundant[0]] + " is"
	if len(redundant) > 1 {
		subject = fmt.Sprintf("%s and %d more series are each", names[redundant[0]], len(redundant)-1)
	}
	return []notice.Note{notice.Notef("singular", "Over the last window, %s constant, or a copy or combination of other series. %s", subject, effect)}
}
