package report

import (
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/stats/backtest"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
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
	trials     []*LevelReport // the backtests that the recommendation goes by, once assembled
}

// unpack reads the result of a judge step, gives the model its place and its label, and puts its notes on it.
func unpack(packed []byte, index int, label string) (j judgement) {
	columns, err := figure.Unpack(packed, &j)
	if err != nil {
		panic(err) // Judge has packed it
	}
	j.Daily.values, j.Report.Index, j.Report.Label = columns, index, label
	j.Report.Residuals, j.Report.Transforms = j.Residuals, j.Transforms
	j.Notes = list.Mapped(j.Notes, func(note notice.Note) notice.Note { return note.On(index, label) })
	return j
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
	raised := make([]model.Flags, len(r.Periods)) // at any level
	for level := range r.Settings.LevelCount() {
		flags := r.reader(index).flags(r, level)
		for period, flag := range flags {
			raised[period] |= flag
		}
		report.Levels = append(report.Levels, r.judgeLevel(index, level))
		verdict.Flat = append(verdict.Flat, flags != nil && flags[len(r.loss)]&model.Flat != 0)
	}
	report.FallbackDays, verdict.Notes = flagged(raised, model.Fallback), r.noteModel(index, raised)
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
	if !entry.Next.VaR.Defined() {
		entry.Next.Reason = f.noVaR
	} else if !entry.Next.ES.Defined() {
		entry.Next.Reason = f.noES
	}
	if slices.ContainsFunc(f.es[:tomorrow], math.IsNaN) {
		entry.ESReason = f.noES
	}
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

// testJointly adds what spans a model's levels: the transforms and the joint tests of each side, and the Basel rules.
func (r *Result) testJointly(model int, report *ModelReport) {
	levels := r.Settings.Levels
	for i, side := range r.Settings.Sides() {
		series := make([]backtest.Series, len(levels))
		for j := range levels {
			series[j] = r.Series(model, i*len(levels)+j)
		}
		report.Transforms = append(report.Transforms, diagnose.BinShares(series[0].Transforms()))
		tests := backtest.Joint(series, r.Settings.TestOptions())
		if i > 0 {
			report.GainTests = tests
			continue
		}
		report.Tests = tests
		if side == settings.Loss && r.TestedNoun() == "day" && slices.Contains(levels, backtest.BaselLevel) {
			report.Basel = new(backtest.Basel(series...))
		}
	}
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
