package study

import (
	"errors"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model"
)

// A Combination is the result of one Variant.
type Combination struct {
	// At has the value of each axis.
	At map[string]any `json:"at"`
	// Data and Window are those of the combination's own run.
	Data   *DataReport `json:"data,omitempty"`
	Window *Rows       `json:"window,omitempty"`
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
	return Combination{Data: &r.Report.Data, Window: r.Settings.Window, Models: r.Report.Models, Particulars: r.particulars(nil)}
}

// An Outline is a Combination before its steps have run. It holds all that is
// needed to finish it from their results, so the answer needs none of the sweep's datasets.
type Outline struct {
	Combination
	Particulars Particulars
	Labels      []string
	Keys        []string // of each model's judgement
}

// A Sweep is the work of all combinations.
type Sweep struct {
	Outlines []Outline
	// Steps are each combination's, each after those it needs. Combinations that share a fit list the same steps.
	Steps [][]Step
}

// A Reading is the dataset of a variant, or the reason why the files give it none.
type Reading struct {
	Data *Dataset
	Err  error
}

// open resolves one of a sweep's variants.
func (r Reading) open(v Variant, all []Variant) (*Study, error) {
	if r.Err != nil {
		return nil, r.Err
	}
	opened := &Study{Settings: v.Settings, Data: r.Data}
	if err := opened.openBook(); err != nil {
		return nil, err
	}
	v.Settings.WarmUp = max(v.Settings.WarmUp, warmUp(all, opened.Book.Days()))
	return New(r.Data, v.Settings)
}

// Sweep lays out the variants, each on its own reading. One that the data cannot
// serve gets a reason, unless none can. The limits of a study hold for this one and all of those together.
func (s *Study) Sweep(variants []Variant, readings []Reading, detail Detail) (*Sweep, error) {
	plans, sweep, total := make([]*Plan, len(variants)), &Sweep{}, s.workload()
	var refusal error
	for i, v := range variants {
		outline := Outline{Combination: Combination{At: v.At, Models: []*ModelReport{}}}
		own, err := readings[i].open(v, variants)
		if problem, ok := errors.AsType[*notice.Problem](err); ok && problem.Code != overLimit && problem.Spots == nil {
			outline.Reason, refusal = problem.Message, err
		} else if err != nil {
			return nil, err
		} else if question := own.Question(); question != nil {
			return nil, question
		} else {
			plans[i] = own.Plan(detail&(Fits|Tests) | VerdictsOnly)
			outline.fill(plans[i])
			if total = total.plus(own.workload()); total.check() != nil {
				return nil, total.check()
			}
		}
		sweep.Outlines = append(sweep.Outlines, outline)
	}
	if !slices.ContainsFunc(plans, func(p *Plan) bool { return p != nil }) {
		return nil, refusal
	}
	longest := longestRuns(plans)
	for _, p := range plans {
		sweep.Steps = append(sweep.Steps, p.stepsWithin(longest[p]))
	}
	return sweep, nil
}

func (o *Outline) fill(p *Plan) {
	o.Data, o.Window, o.Particulars = new(p.DataReport()), p.Settings.Window, p.particulars(o.At)
	for i, r := range p.models {
		o.Labels, o.Keys = append(o.Labels, r.label), append(o.Keys, p.judgeStep(i).Key)
	}
}

func (s *Study) particulars(at map[string]any) Particulars {
	var plain []Model
	for _, m := range s.Settings.Models {
		swept := slices.DeleteFunc(slices.Clone(m.Entry().Options), func(option model.Option) bool {
			return at[option.Key] == nil || Axis{Key: option.Key}.isSetting()
		})
		plain = append(plain, m.without(swept...))
	}
	settings := s.Settings
	settings.Models = plain
	return Particulars{settings.labels(), s.TestedNoun(), figure.Number(s.Book.Worth())}
}

// Finish returns the combination, which is pending unless the results hold its judgements.
func (o Outline) Finish(results map[string][]byte) (Combination, error) {
	c := o.Combination
	c.Particulars, c.Pending = o.Particulars, slices.ContainsFunc(o.Keys, func(key string) bool { return results[key] == nil })
	if c.Pending || c.Data == nil {
		return c, nil
	}
	c.Data = new(*o.Data)
	c.Data.Notes = slices.Clone(c.Data.Notes)
	for i, key := range o.Keys {
		var verdict judgement
		if _, err := unpack(results[key], &verdict); err != nil {
			return c, err
		}
		c.Models, c.Data.Notes = append(c.Models, verdict.Report), append(c.Data.Notes, verdict.label(i, o.Labels[i])...)
	}
	return c, nil
}
