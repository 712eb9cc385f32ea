package report

import (
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// A Combination is the result of one Variant.
type Combination struct {
	// At has the value of each axis.
	At map[string]any `json:"at"`
	// Data and Window are those of the combination's own run.
	Data   *DataReport    `json:"data,omitempty"`
	Window *settings.Rows `json:"window,omitempty"`
	// Models are as in the Report, without the day-by-day lists.
	Models []*ModelReport `json:"models"`
	// Reason says why there are none.
	Reason string `json:"reason,omitempty"`

	Particulars `json:"-"`
	// Pending is set in a partial answer, on a combination that is still to come.
	Pending bool `json:"-"`
}

// Particulars are what a table needs to know of a combination, beyond the Report.
type Particulars struct {
	// Names are the models' labels less the options that are swept, so they match across combinations.
	Names      []string
	TestedNoun string
	Worth      figure.Number // of the position, if it is in money
}

// AsCombination returns a run without a sweep as the one combination of one.
func (r *Result) AsCombination() Combination {
	return Combination{Data: &r.Report.Data, Window: r.Settings.Window, Models: r.Report.Models, Particulars: particulars(r.Study, nil)}
}

// An Outline is a Combination before its steps have run. It holds all that is
// needed to finish it from their results, so the answer needs none of the sweep's datasets.
type Outline struct {
	Combination
	Particulars Particulars
	Labels      []string
	Keys        []string // of each model's judgement
}

// NewOutline returns that of one run of a sweep.
func NewOutline(run plan.VariantPlan) Outline {
	o := Outline{Combination: Combination{At: run.At, Models: []*ModelReport{}, Reason: run.Reason}}
	if p := run.Plan; p != nil {
		o.Data, o.Window, o.Particulars = new(DescribeData(p.Study)), p.Settings.Window, particulars(p.Study, run.At)
		for i, recipe := range p.Models {
			o.Labels, o.Keys = append(o.Labels, recipe.Label), append(o.Keys, p.JudgeStep(i).Key)
		}
	}
	return o
}

func particulars(s *plan.Study, at map[string]any) Particulars {
	return Particulars{s.Settings.SweptLabels(at), s.TestedNoun(), figure.Number(s.Book.Worth())}
}

// Finish returns the combination, which is pending unless the results hold its judgements.
func (o Outline) Finish(results plan.Results) (Combination, error) {
	c := o.Combination
	c.Particulars, c.Pending = o.Particulars, slices.ContainsFunc(o.Keys, func(key string) bool { return results[key] == nil })
	if c.Pending || c.Data == nil {
		return c, nil
	}
	c.Data = new(*o.Data)
	c.Data.Notes = slices.Clone(c.Data.Notes)
	for i, key := range o.Keys {
		verdict := unpack(results[key], i, o.Labels[i])
		c.Models, c.Data.Notes = append(c.Models, verdict.Report), append(c.Data.Notes, verdict.Notes...)
	}
	return c, nil
}
