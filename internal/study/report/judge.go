package report

import (
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/stats/backtest"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/plan"
)

// A judgement is the result of a judge step: a model's report and notes. It lacks
// the model's label and its place among the others, so that it outlasts a change to those.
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

// Judge runs a task of the JudgeStage, and returns the model's judgement, packed.
func Judge(data *plan.Dataset, task plan.Task, inputs plan.Results) ([]byte, error) {
	task.Settings.EveryDay = task.EveryDay
	s, err := plan.New(data, *task.Settings)
	if err != nil {
		return nil, err
	}
	p := s.PlanFor(plan.Need{Detail: task.Detail, Focus: task.Focus, Recorded: []int{task.Model}})
	return newResult(p, inputs).judge(task.Model)
}

func (r *Result) judge(index int) ([]byte, error) {
	report := &ModelReport{Model: r.Models[index].Name}
	verdict := judgement{Report: report, Residuals: r.diagnoseResiduals(index)}
	for level := range r.Settings.LevelCount() {
		flags := r.flags(index, level)
		report.Levels = append(report.Levels, r.judgeLevel(index, level))
		verdict.Flat = append(verdict.Flat, flags != nil && flags[len(r.loss)]&model.Flat != 0)
	}
	report.FallbackDays, verdict.Notes = r.noteModel(index)
	report.Fallbacks = len(report.FallbackDays)
	if r.plan.Detail&plan.Tests != 0 {
		r.testJointly(index, report)
		verdict.Transforms = report.Transforms
	}
	if r.plan.Detail&plan.Fits != 0 {
		r.reader(index).describe(r, report)
	}
	var columns [][]float64
	if r.plan.Detail&plan.VerdictsOnly == 0 {
		verdict.Daily, columns = r.takeDaily(index)
	}
	return figure.Pack(verdict, columns)
}

func (r *Result) judgeLevel(index, level int) *LevelReport {
	side, asked := r.Settings.SideAndLevel(level)
	f, tomorrow := r.forecasts(index, level), len(r.loss)
	entry := &LevelReport{
		Level: r.Settings.Levels[asked], Side: r.Settings.Sides()[side],
		Next: Next{VaR: figure.Number(f.valueAtRisk[tomorrow]), ES: figure.Number(f.es[tomorrow]), Warnings: r.Warnings(index, level, tomorrow)},
	}
	explainGaps(entry, f)
	switch {
	case !slices.Contains(r.plan.DailyLevels(), level):
		entry.Verdict, entry.ESVerdict, entry.ESReason = backtest.Untested, backtest.Untested, ""
	case r.plan.Detail&plan.Tests != 0:
		entry.Result = backtest.Full(r.Series(index, level), r.Settings.TestOptions())
	default:
		entry.Result = backtest.Quick(r.Series(index, level), r.Settings.TestOptions())
	}
	return entry
}

// assembleModel reads a model's judgement, and adds its day-by-day series.
func (r *Result) assembleModel(index int) (verdict judgement, err error) {
	columns, err := figure.Unpack(r.Results[r.plan.JudgeStep(index).Key], &verdict)
	if err != nil || r.plan.Detail&plan.VerdictsOnly != 0 {
		return verdict, err
	}
	if r.flat[index] = verdict.Flat; !r.recorded(index) {
		r.restoreDaily(index, verdict.Daily, columns)
	}
	tested := len(r.loss)
	for _, i := range r.plan.DailyLevels() {
		level, f := verdict.Report.Levels[i], r.forecasts(index, i)
		level.VaR, level.ES = figure.NewColumn(f.valueAtRisk[:tested]), figure.NewColumn(f.es[:tested])
	}
	if r.plan.Detail&plan.Likelihoods == 0 {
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

// A Diagnosis has the moments and tests of a model's residuals, and the t and the tails fitted to them.
type Diagnosis struct {
	Summary diagnose.Summary
	Fits    diagnose.Fits
}

func (r *Result) diagnoseResiduals(model int) *Diagnosis {
	if r.plan.Detail&plan.ResidualTests == 0 {
		return nil
	}
	residuals := r.Residuals(model)
	if len(residuals) == 0 {
		return nil
	}
	d := &Diagnosis{Summary: diagnose.Summarise(residuals)}
	if r.plan.Detail&plan.ResidualFits != 0 && d.Summary.Reason == "" {
		d.Fits = diagnose.FitAll(slices.Sorted(slices.Values(residuals)))
	}
	return d
}
