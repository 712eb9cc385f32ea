package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/model"
)

// flagNotes word each flag. %s stands for the days on which it was raised.
var flagNotes = []struct {
	flag         model.Flags
	code, format string
}{
	{model.KeptLast, "fallback", "the fit failed from every start for %s. The last good parameters were used."},
	{model.Simplified, "fallback", "no start led to a sound fit for %s. A simpler fit was used."},
	{model.Substituted, "fallback", "the fitted parameters gave no sensible volatility for %s. EWMA was used."},
	{model.ShockFailed, "fallback", "the shock distribution had no sound fit for %s. A simpler one was used: an exponential or empirical tail for a Pareto tail, or else the shape that matches the kurtosis."},
	{model.Shrunk, "cornish-fisher", "the skewness and kurtosis lie outside the valid domain of Cornish-Fisher for %s. They were shrunk until VaR rises with the level."},
	{model.Repaired, "repaired", "the covariance matrix was not positive semi-definite for %s. It was repaired."},
	{model.Singular, "singular", "the covariance matrix is singular for %s, as it is with duplicate or constant series or more assets than returns. Some mixes of the assets then look free of risk."},
	{model.Flat, "flat", "the returns in the window do not vary for %s, so VaR and ES see no risk there."},
}

// A backtest is not that of the model asked for when more than mostDistorted of its forecasts bear one of these flags.
const (
	distorting    = model.Fallback | model.Flat
	mostDistorted = 0.05
)

// noteModel returns the periods on which a model fell back, and its notes.
func (r *Result) noteModel(index int) (fallbacks []int, notes []notice.Note) {
	flags := make([]model.Flags, len(r.Periods))
	for level := range r.Settings.LevelCount() {
		for period, flag := range r.flags(index, level) {
			flags[period] |= flag
		}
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
	return flagged(flags, model.Fallback), notes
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

// explainGaps gives the reason for each undefined figure of a level.
func explainGaps(level *LevelReport, f forecasts) {
	if slices.ContainsFunc(f.es[:len(f.es)-1], math.IsNaN) {
		level.ESReason = f.noES
	}
	if !level.Next.VaR.Defined() {
		level.Next.Reason = f.noVaR
	} else if !level.Next.ES.Defined() {
		level.Next.Reason = f.noES
	}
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
