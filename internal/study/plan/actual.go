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

// MinWindow returns the shortest window of a model, with the days that its first overlapping return takes up.
func (s *Study) MinWindow(m settings.Model) int {
	if m.ReadsFile() {
		return m.MinWindow()
	}
	return m.MinWindow() + max(s.overlap()-1, 0)
}

// WhyNotActual says why a model cannot take the scaling "actual"; "" if it can, or if the scaling is another.
// Overlapping returns follow each other by construction, and so do their extremes.
func (s *Study) WhyNotActual(m settings.Model) string {
	entry, mean := m.Entry(), m.Options.Mean()
	switch {
	case s.overlap() == 0 || m.ReadsFile():
	case !entry.InGrid() || !entry.Volatility.ConstantVolatility || m.MultiAsset() || entry.Shock.Simulates ||
		mean.AR+mean.MA > 0 || m.Options.Word(model.Mean) == model.AutoMean:
		return "goes from one " + s.Noun() + " to the next"
	case entry.Shock.Law(m.Resolved(false).Options, entry.Volatility).ReturnLevel != nil:
		return "takes the returns of a block to be independent"
	case m.StatedSize() != "":
		return "has a stated " + m.StatedSize() + " for one " + s.Noun()
	}
	return ""
}

func (s *Study) needsDays(m settings.Model) bool { return s.WhyNotActual(m) != "" }

// refuseActual is the error for a model that needsDays.
func (s *Study) refuseActual(r Recipe) error {
	problem := notice.Problemf("model", "%s %s, so it cannot read its figures off actual %d-%s returns. "+
		"Those suit historical simulation and its like.", r.Label, s.WhyNotActual(r.Model), s.overlap(), s.Noun())
	if kept := slices.DeleteFunc(slices.Clone(s.Settings.Models), s.needsDays); len(kept) > 0 {
		names := list.Mapped(kept, func(m settings.Model) string { return m.Entry().Label })
		return problem.At("models", notice.Choice{Label: "Keep only " + notice.And(names), Value: kept})
	}
	return problem.At("scaling", notice.Choice{Label: "Scale by the square root of time", Value: settings.SquareRoot})
}
