package plan

import (
	"errors"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/study/settings"
)

// A Reading is the dataset of a variant, or the reason why the files give it none.
type Reading struct {
	Data *Dataset
	Err  error
}

// open resolves one of a sweep's variants.
func (r Reading) open(v settings.Variant, all []settings.Variant) (*Study, error) {
	if r.Err != nil {
		return nil, r.Err
	}
	opened := &Study{Settings: v.Settings, Data: r.Data}
	if err := opened.openBook(); err != nil {
		return nil, err
	}
	v.Settings.WarmUp = max(v.Settings.WarmUp, settings.LongestWindow(all, opened.Book.Days()))
	return New(r.Data, v.Settings)
}

// A VariantPlan is the plan of one variant of a sweep, or the reason why it has none.
type VariantPlan struct {
	settings.Variant
	Plan   *Plan
	Reason string
}

// Sweep plans the variants, each on its own reading. One that the data cannot serve gets a reason,
// unless none can be served. The limits of a study hold for this one and all the variants together.
func (s *Study) Sweep(variants []settings.Variant, readings []Reading, detail Detail) ([]VariantPlan, error) {
	runs, total := make([]VariantPlan, len(variants)), s.workload()
	var refusal error
	for i, v := range variants {
		runs[i].Variant = v
		own, err := readings[i].open(v, variants)
		if problem, ok := errors.AsType[*notice.Problem](err); ok && problem.Code != overLimit && problem.Spots == nil {
			runs[i].Reason, refusal = problem.Message, err
			continue
		} else if err != nil {
			return nil, err
		}
		if question := own.Question(); question != nil {
			return nil, question
		}
		runs[i].Plan, total = own.PlanFor(Need{Detail: detail&(Fits|Tests) | VerdictsOnly}), total.plus(own.workload())
		if err := total.check(); err != nil {
			return nil, err
		}
	}
	if !slices.ContainsFunc(runs, func(run VariantPlan) bool { return run.Plan != nil }) {
		return nil, refusal
	}
	return runs, nil
}

// Steps returns those of all the run's models, the quickest model first.
func (r VariantPlan) Steps() (steps []Step) {
	if r.Plan != nil {
		for _, model := range r.Plan.RunningOrder() {
			steps = append(steps, r.Plan.Steps(model)...)
		}
	}
	return steps
}
