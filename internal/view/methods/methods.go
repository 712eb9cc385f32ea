// Package methods writes the methods section of a report, from the settings and the definitions.
package methods

import (
	"slices"

	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// View answers {"view": "methods", "of": name} with how the figures of that view are made. It fits nothing.
func View(find func(name string) (present.View, bool)) present.View {
	return present.View{
		Needs: func(base *study.Study, _ section.Question) ([]study.Need, error) {
			return []study.Need{base.Unfitted()}, nil
		},
		Build: func(results []*study.Result, q section.Question) (any, error) {
			of, _ := find(q.Value("of"))
			asked := results[0].Asked
			r := run{Study: asked, Settings: asked.Settings, variants: []study.Variant{{Settings: asked.Settings}}}
			if of.Sweep != 0 && len(r.Settings.Sweep) > 0 {
				variants, err := r.Settings.Variants()
				if err != nil {
					return nil, err
				}
				r.axes, r.variants, r.Settings = r.Settings.Sweep, variants, variants[0].Settings
			}
			m := &section.Methods{Notes: []string{}, Tests: []section.Method{}, References: []string{}}
			m.Data, m.Design = r.data(), r.design()
			for _, note := range r.DataReport().Notes {
				m.Notes = append(m.Notes, note.Message)
			}
			r.models(m)
			described := *asked
			described.Settings = r.Settings
			for _, topic := range of.Topics {
				topic(m, &described)
			}
			return m, nil
		},
	}
}

// A run is a study, with the sweep over it if the view shows one.
type run struct {
	*study.Study
	// Settings are those of the first combination, and so of all wherever nothing varies.
	Settings study.Settings
	axes     []study.Axis
	variants []study.Variant
}

func (r run) varies(keys ...string) bool {
	return slices.ContainsFunc(r.axes, func(axis study.Axis) bool { return len(axis.Values) > 1 && slices.Contains(keys, axis.Key) })
}

// sets reports whether the sweep puts other values in place of the study's own, be it only one.
func (r run) sets(keys ...string) bool {
	return slices.ContainsFunc(r.axes, func(axis study.Axis) bool { return slices.Contains(keys, axis.Key) })
}
