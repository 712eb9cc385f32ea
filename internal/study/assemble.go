package study

import (
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/book/attribution"
	"varlab/internal/stats/diagnose"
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
		trial, err := r.readTrial(verdict.Report)
		if err != nil {
			return nil, err
		}
		r.trials = append(r.trials, trial)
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

func (r *Result) attribute() (err error) {
	settings := r.Settings
	r.Report.Positions, r.Report.Curves = r.Book.Values(r.Book.Days()), attribution.Curves(r.Book, r.WindowStart())
	if len(r.Book.Names) > 1 || r.Report.Positions != nil {
		r.Report.Decomposition = attribution.Decompose(r.Book, r.WindowStart(), settings.Levels, settings.Sides(), settings.QuantileRule())
	}
	r.Report.Stress, err = attribution.StressTest(r.Book, settings.Levels, settings.QuantileRule(), settings.Stress)
	return err
}
