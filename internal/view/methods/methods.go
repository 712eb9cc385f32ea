// Package methods writes the methods section of a report, from the settings behind each exhibit and the definitions.
package methods

import (
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// View answers {"view": "methods", "of": name, "exhibit": id} with how a table or chart of that view is made.
// The question also has the view's own choices. Nothing is fitted, except the sweep that the view has just run.
func View(of present.View) present.View {
	return present.View{
		Sweep: of.Sweep,
		Needs: present.Unfitted,
		Build: func(results []*report.Result, q section.Question) (any, error) {
			r, err := runBehind(of, results[0], q)
			if err != nil {
				return nil, err
			}
			method := ""
			if of.Method != nil {
				method = of.Method(r.Study, q)
			}
			m := &section.Methods{Data: r.data(), Notes: r.notes(method == ""), Models: []section.Method{}, Tests: []section.Method{}, References: []string{}}
			if method != "" {
				m.Design = []string{method}
				return m, nil
			}
			m.Design = r.design()
			r.models(m)
			for _, topic := range of.Topics {
				topic(m, r.Study)
			}
			return m, nil
		},
	}
}

// A run is a study, with the sweep over it if the view shows one.
type run struct {
	// The study has the settings of the first combination, and so of all wherever nothing varies.
	*plan.Study
	axes     []settings.Axis
	variants []settings.Variant
	// read is the data of each combination that could be run.
	read []report.DataReport
}

func runBehind(of present.View, result *report.Result, q section.Question) (r run, err error) {
	if r.Study = result.Asked; of.Basis != nil {
		if r.Study, err = plan.New(r.Data, of.Basis(r.Settings, q)); err != nil {
			return r, err
		}
	}
	r.variants, r.read = []settings.Variant{{Settings: r.Settings}}, []report.DataReport{report.DescribeData(r.Study)}
	if result.Report.Sweep != nil {
		if r.variants, err = r.Settings.Variants(); err != nil {
			return r, err
		}
		r.axes, r.read = r.Settings.Sweep, nil
		for _, combination := range result.Report.Sweep {
			if combination.Data != nil {
				r.read = append(r.read, *combination.Data)
			}
		}
	}
	r.Study = new(*r.Study) // a copy, so that the result keeps its own settings
	r.Settings = r.variants[0].Settings
	return r, nil
}

// notes lists the notes on the data without repeats, and those on the models if the view shows any.
func (r run) notes(hasModels bool) []string {
	notes := []string{}
	for _, data := range r.read {
		for _, note := range data.Notes {
			if hasModels || note.Model == nil {
				notes = list.AppendNew(notes, note.Message)
			}
		}
	}
	return notes
}

func (r run) varies(keys ...string) bool {
	return slices.ContainsFunc(r.axes, func(axis settings.Axis) bool { return len(axis.Values) > 1 && slices.Contains(keys, axis.Key) })
}

// sets reports whether the sweep has an axis with one of the keys, even an axis with a single value.
func (r run) sets(keys ...string) bool {
	return slices.ContainsFunc(r.axes, func(axis settings.Axis) bool { return slices.Contains(keys, axis.Key) })
}
