package report

import (
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/book/attribution"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// Assemble builds the result for some of the models, given in the order of the
// settings, from the results of the steps that Plan.Inputs names.
func Assemble(p *plan.Plan, models []int, results plan.Results) (*Result, error) {
	r := newResult(p, results)
	r.Report = &Report{Version: settings.Version, Settings: p.Settings, Data: DescribeData(p.Study), Dates: list.Picked(p.Book.Dates, p.Periods[:len(r.loss)]), Loss: figure.NewColumn(r.loss)}
	r.Report.Data.Notes = append(r.Report.Data.Notes, p.NoteSingular()...)
	for i, recipe := range p.Models {
		if !slices.Contains(models, i) {
			r.Pending = append(r.Pending, recipe.Label)
			continue
		}
		verdict, err := r.assembleModel(i)
		if err != nil {
			return nil, err
		}
		r.Report.Models, r.Report.Data.Notes = append(r.Report.Models, verdict.Report), append(r.Report.Data.Notes, verdict.label(i, recipe.Label)...)
		trial, err := r.readTrial(verdict.Report)
		if err != nil {
			return nil, err
		}
		r.trials = append(r.trials, trial)
	}
	if p.Detail&plan.Diagnostics != 0 {
		r.Report.Diagnostics = new(diagnose.Summarise(p.Book.Series()))
	}
	if p.Detail&plan.Comparison != 0 {
		r.compare()
	}
	if p.Detail&plan.Attribution != 0 {
		return r, r.attribute()
	}
	return r, nil
}

func (r *Result) attribute() (err error) {
	settings := r.Settings
	r.Report.Positions, r.Report.Curves = r.Book.Values(r.Book.Days()), attribution.Curves(r.Book, r.WindowStart())
	if len(r.Book.Names) > 1 || r.Report.Positions != nil {
		r.Report.Decomposition = attribution.Decompose(r.Book, r.WindowStart(), settings.Levels, settings.Sides(), settings.QuantileRule())
		r.divideRecommended(r.Report.Decomposition, attribution.ByPart)
		if factors := r.Report.Decomposition.Factors; factors != nil {
			r.divideRecommended(factors, attribution.ByFactor)
		}
	}
	past := r.Past()
	r.Report.Drawdown = attribution.DeepestFall(past.Unbroken)
	r.Report.Stress, err = attribution.StressTest(r.Book, past, settings.Levels, settings.QuantileRule(), settings.Stress)
	return err
}
