package study

import (
	"encoding/json"
	"math"
	"slices"

	"varlab/internal/attribution"
	"varlab/internal/backtest"
	"varlab/internal/diagnose"
	"varlab/internal/figure"
	"varlab/internal/notice"
)

// Assemble builds the result for some of the models, given in the order of the
// settings, from the results of the steps that Inputs names.
func (p *Plan) Assemble(models []int, results map[string][]byte) (*Result, error) {
	r := p.newResult(results)
	r.Report = &Report{Version: Version, Settings: p.Settings, Data: p.DataReport(), Dates: p.dates(), Loss: figure.NewColumn(r.loss)}
	r.Report.Data.Notes = append(r.Report.Data.Notes, p.noteSingular()...)
	for i, recipe := range p.models {
		if !slices.Contains(models, i) {
			r.Pending = append(r.Pending, recipe.label)
			continue
		}
		verdict, err := r.assembleModel(i)
		if err != nil {
			return nil, err
		}
		r.Report.Models, r.Report.Data.Notes = append(r.Report.Models, verdict.Report), append(r.Report.Data.Notes, verdict.label(i, recipe.label)...)
	}
	if p.Detail&Diagnostics != 0 {
		r.Report.Diagnostics = new(diagnose.Summarise(p.Book.Series()))
	}
	if p.Detail&Comparison != 0 {
		r.compare()
	}
	if p.Detail&Attribution != 0 {
		return r, r.attribute()
	}
	return r, nil
}

// A judgement is a model's report without its day-by-day series, and its notes without its label.
type judgement struct {
	Report    *ModelReport
	Notes     []notice.Note
	Residuals *Diagnosis `json:",omitempty"`
}

// label gives the model its place and its label, and returns its notes.
func (j judgement) label(index int, label string) (notes []notice.Note) {
	j.Report.Index, j.Report.Label, j.Report.Residuals = index, label, j.Residuals
	for _, note := range j.Notes {
		notes = append(notes, note.On(index, label))
	}
	return notes
}

func (r *Result) assembleModel(model int) (judgement, error) {
	var verdict judgement
	if err := json.Unmarshal(r.results[r.plan.judgeStep(model).Key], &verdict); err != nil {
		return verdict, err
	}
	if r.plan.Detail == VerdictsOnly {
		return verdict, nil
	}
	for i, level := range verdict.Report.Levels {
		f := r.forecasts(model, i)
		level.VaR, level.ES = figure.NewColumn(f.valueAtRisk[:len(r.loss)]), figure.NewColumn(f.es[:len(r.loss)])
	}
	if values := r.logLikelihoods(model); values != nil {
		verdict.Report.LogLikelihoods = new(figure.NewColumn(values[:len(r.loss)]))
		if slices.ContainsFunc(values[:len(r.loss)], math.IsNaN) {
			verdict.Report.LogLikelihoodsReason = "A window that does not vary has no likelihood. Nor has sum-difference GARCH; CCC and DCC have one only on refit days, for a regular matrix and a joint fit."
		}
	}
	return verdict, nil
}

func (r *Result) judge(model int) judgement {
	detail, tomorrow := r.plan.Detail, len(r.loss)
	report := &ModelReport{Model: r.models[model].Name}
	test := backtest.Quick
	if detail&Tests != 0 {
		test = backtest.Full
	}
	for i := range r.Settings.Sides() {
		for j, level := range r.Settings.Levels {
			index := i*len(r.Settings.Levels) + j
			f := r.forecasts(model, index)
			entry := &LevelReport{
				Level: level, Side: r.Settings.Sides()[i], Result: test(r.Series(model, index), r.Options()),
				Next: Next{VaR: figure.Number(f.valueAtRisk[tomorrow]), ES: figure.Number(f.es[tomorrow]), Warnings: r.Warnings(model, index, tomorrow)},
			}
			explainGaps(entry, f)
			report.Levels = append(report.Levels, entry)
		}
	}
	var notes []notice.Note
	report.FallbackDays, notes = r.noteModel(model)
	report.Fallbacks = len(report.FallbackDays)
	if detail&Tests != 0 {
		r.testJointly(model, report)
	}
	if detail&Fits != 0 {
		r.models[model].describe(r, report)
	}
	return judgement{report, notes, r.diagnoseResiduals(model)}
}

func (r *Result) attribute() (err error) {
	settings := r.Settings
	r.Report.Positions, r.Report.Curves = r.Book.Values(r.Book.Days()), attribution.Curves(r.Book, r.WindowStart())
	if len(r.Book.Names) > 1 || r.Report.Positions != nil {
		r.Report.Decomposition = attribution.Decompose(r.Book, r.WindowStart(), settings.Levels, settings.Sides())
	}
	r.Report.Stress, err = attribution.StressTest(r.Book, settings.Levels, settings.Stress)
	return err
}
