package study

import (
	"encoding/json"
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/stats/backtest"
	"varlab/internal/stats/diagnose"
)

// A judgement is a model's report without its day-by-day series, and its notes without its label.
type judgement struct {
	Report    *ModelReport
	Notes     []notice.Note
	Residuals *Diagnosis `json:",omitempty"`
	// Flat says for each level that tomorrow's window does not vary.
	Flat []bool
	// Transforms are those of ModelReport.
	Transforms []diagnose.Histogram `json:",omitempty"`
	Daily      dailyFigures
}

// label gives the model its place and its label, and returns its notes.
func (j judgement) label(index int, label string) (notes []notice.Note) {
	j.Report.Index, j.Report.Label, j.Report.Residuals, j.Report.Transforms = index, label, j.Residuals, j.Transforms
	for _, note := range j.Notes {
		notes = append(notes, note.On(index, label))
	}
	return notes
}

// judge returns a model's judgement, packed.
func (r *Result) judge(index int) ([]byte, error) {
	report := &ModelReport{Model: r.models[index].Name}
	verdict := judgement{Report: report, Residuals: r.diagnoseResiduals(index)}
	for level := range r.levelCount() {
		flags := r.flags(index, level)
		report.Levels = append(report.Levels, r.judgeLevel(index, level))
		verdict.Flat = append(verdict.Flat, flags != nil && flags[len(r.loss)]&model.Flat != 0)
	}
	report.FallbackDays, verdict.Notes = r.noteModel(index)
	report.Fallbacks = len(report.FallbackDays)
	if r.plan.Detail&Tests != 0 {
		r.testJointly(index, report)
		verdict.Transforms = report.Transforms
	}
	if r.plan.Detail&Fits != 0 {
		r.models[index].describe(r, report)
	}
	var columns [][]float64
	if r.plan.Detail&VerdictsOnly == 0 {
		verdict.Daily, columns = r.takeDaily(index)
	}
	return pack(verdict, columns)
}

func (r *Result) judgeLevel(index, level int) *LevelReport {
	side, asked := r.split(level)
	f, tomorrow := r.forecasts(index, level), len(r.loss)
	entry := &LevelReport{
		Level: r.Settings.Levels[asked], Side: r.Settings.Sides()[side],
		Next: Next{VaR: figure.Number(f.valueAtRisk[tomorrow]), ES: figure.Number(f.es[tomorrow]), Warnings: r.Warnings(index, level, tomorrow)},
	}
	explainGaps(entry, f)
	switch {
	case !slices.Contains(r.plan.followed(), level):
		entry.Verdict, entry.ESVerdict, entry.ESReason = backtest.Untested, backtest.Untested, ""
	case !r.plan.testsApart():
		entry.Result = r.test(index, level)
	}
	return entry
}

func (r *Result) test(index, level int) backtest.Result {
	if r.plan.Detail&Tests != 0 {
		return backtest.Full(r.Series(index, level), r.Options())
	}
	return backtest.Quick(r.Series(index, level), r.Options())
}

// assembleModel reads a model's judgement, and adds its day-by-day series.
func (r *Result) assembleModel(index int) (verdict judgement, err error) {
	columns, err := unpack(r.results[r.plan.judgeStep(index).Key], &verdict)
	if err != nil || r.plan.Detail&VerdictsOnly != 0 {
		return verdict, err
	}
	if r.flat[index] = verdict.Flat; !r.recorded(index) {
		r.restoreDaily(index, verdict.Daily, columns)
	}
	tested := len(r.loss)
	for _, i := range r.plan.followed() {
		level, f := verdict.Report.Levels[i], r.forecasts(index, i)
		level.VaR, level.ES = figure.NewColumn(f.valueAtRisk[:tested]), figure.NewColumn(f.es[:tested])
		if r.plan.testsApart() {
			if err := json.Unmarshal(r.results[r.plan.testStep(index, i).Key], &level.Result); err != nil {
				return verdict, err
			}
		}
	}
	if r.plan.Detail&Likelihoods == 0 {
		return verdict, nil
	}
	if logLikelihoods := r.logLikelihoods(index); logLikelihoods != nil {
		verdict.Report.LogLikelihoods = new(figure.NewColumn(logLikelihoods[:tested]))
		if slices.ContainsFunc(logLikelihoods[:tested], math.IsNaN) {
			verdict.Report.LogLikelihoodsReason = "A window that does not vary has no likelihood. Nor has sum-difference GARCH; CCC and DCC have one only on refit days, for a regular matrix and a joint fit."
		}
	}
	return verdict, nil
}
