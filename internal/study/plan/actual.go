package plan

import (
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/study/settings"
)

// overlap returns the days that each return of a window spans under the scaling "actual", and otherwise 0.
func (s *Study) overlap() int {
	if s.Horizon().Actual {
		return s.Settings.Horizon
	}
	return 0
}

// needsDays reports whether the scaling is "actual" and a model cannot take it. Overlapping returns follow each
// other by construction, so nothing that goes from one day to the next can be fitted to them.
func (s *Study) needsDays(m settings.Model) bool {
	entry, mean := m.Entry(), m.Options.Mean()
	if s.overlap() == 0 || m.ReadsFile() {
		return false
	}
	return !entry.InGrid() || !entry.Volatility.ConstantVolatility || m.MultiAsset() || entry.Shock.Simulates ||
		mean.AR+mean.MA > 0 || m.Options.Word(model.Mean) == model.AutoMean
}

// refuseActual is the error for a model that needsDays.
func (s *Study) refuseActual(r Recipe) error {
	problem := notice.Problemf("model", "%s goes from one %s to the next, so it cannot read its figures off actual %d-%[2]s returns. "+
		"Those suit a constant volatility, as in historical simulation.", r.Label, s.Noun(), s.overlap())
	if kept := slices.DeleteFunc(slices.Clone(s.Settings.Models), s.needsDays); len(kept) > 0 {
		names := list.Mapped(kept, func(m settings.Model) string { return m.Entry().Label })
		return problem.At("models", notice.Choice{Label: "Keep only " + notice.And(names), Value: kept})
	}
	return problem.At("scaling", notice.Choice{Label: "Scale by the square root of time", Value: settings.SquareRoot})
}
