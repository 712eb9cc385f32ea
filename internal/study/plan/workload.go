package plan

import "varlab/internal/base/notice"

// Limits on a whole study, with its sweep.
const (
	maxForecasts  = 12_000_000 // days × levels × sides × cells, so that the default models can run on the longest file
	maxParameters = 40_000_000 // kept over all refits
	maxHours      = 12
)

// overLimit is the code of the problem that a limit is passed.
const overLimit = "limit"

// A workload is what the limits count.
type workload struct {
	forecasts, parameters int
	milliseconds          float64
}

func (w workload) plus(other workload) workload {
	return workload{w.forecasts + other.forecasts, w.parameters + other.parameters, w.milliseconds + other.milliseconds}
}

func (s *Study) workload() (w workload) {
	ofCell := len(s.Periods) * len(s.Settings.Levels) * len(s.Settings.Sides())
	for _, g := range s.groups {
		w = w.plus(workload{parameters: g.Schedule.Refits() * g.Parameters, milliseconds: g.Cost(g.Book, s.request(0)).Total()})
		if !g.ResidualsAtRefit { // a blend's own members make no forecasts but the blend's
			w.forecasts += ofCell * len(g.Cells)
		}
	}
	for _, m := range s.Models {
		if m.Blends() {
			w.forecasts += ofCell
		}
	}
	for _, q := range s.quantiles {
		w = w.plus(workload{forecasts: len(s.Periods), milliseconds: q.Cost()})
	}
	return w
}

func (s *Study) checkSize() error { return s.workload().check() }

func (w workload) check() error {
	switch hours := w.milliseconds / 3.6e6; {
	case w.forecasts > maxForecasts:
		return notice.Problemf(overLimit, "This run would make at least %s forecasts, and the limit is %s. Use fewer days, models, levels or combinations.",
			notice.Grouped(w.forecasts), notice.Grouped(maxForecasts)).At("models")
	case w.parameters > maxParameters:
		return notice.Problemf(overLimit, "This run would keep at least %s fitted parameters, and the limit is %s. Refit less often, or hold fewer assets.",
			notice.Grouped(w.parameters), notice.Grouped(maxParameters)).At("refit")
	case hours > maxHours:
		return notice.Problemf(overLimit, "This run would take about %.0f hours, and the limit is %d. Refit less often, or use fewer days, assets, paths or resamples.", hours, maxHours).At("refit")
	}
	return nil
}
