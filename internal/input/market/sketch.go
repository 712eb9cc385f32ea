package market

import (
	"math"
	"slices"

	"varlab/internal/base/notice"
)

// sketches draws each aligned series.
func (r *reader) sketches(data *Data) []notice.Sketch {
	const manySketches, fewSketchPoints = 50, 60 // so that a preview stays small
	points := notice.SketchPoints
	if len(data.Names) > manySketches {
		points = fewSketchPoints
	}
	date := func(t int) string {
		if data.Dates == nil {
			return ""
		}
		return data.Dates[t]
	}
	all := make([]notice.Sketch, len(data.Names))
	for i, name := range data.Names {
		all[i] = notice.SketchOf(name, data.Values[i], date, points)
		all[i].Percent = r.kindOf(r.held[i]) == Returns
	}
	return all
}

// sketchCandidates draws, as they are written, the columns that the user is asked to choose among.
func (s *source) sketchCandidates() (all []notice.Sketch) {
	var columns []*column
	switch {
	case s.verdict.doubt != "":
		columns = s.contenders()
	case s.problem != nil && s.problem.Setting == s.setting("columns"):
		columns = s.candidates()
	}
	for _, c := range inOrder(columns[:min(len(columns), manyNames)], nil) {
		values := slices.DeleteFunc(s.glanceAt(c, s.longestGroup(c).rows), math.IsNaN)
		all = append(all, notice.SketchOf(c.header, values, func(int) string { return "" }, notice.SketchPoints))
	}
	return all
}
