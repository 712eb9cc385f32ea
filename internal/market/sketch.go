package market

import (
	"math"
	"slices"
)

// A Sketch is a small chart of a series.
type Sketch struct {
	Name string `json:"name"`
	// Heights are evenly spaced in time, from 0 at the lowest value to 100 at the highest.
	Heights []int   `json:"heights"`
	Lowest  Extreme `json:"lowest"`
	Highest Extreme `json:"highest"`
	// Percent says that the values are returns, to be shown in percent.
	Percent bool `json:"percent,omitempty"`
}

// An Extreme is the lowest or highest value of a series.
type Extreme struct {
	Value float64 `json:"value"`
	Date  string  `json:"date,omitempty"`
}

// The points of a sketch, and of each where there are many, so that a preview stays small.
const (
	sketchPoints    = 400
	fewSketchPoints = 60
	manySketches    = 50
)

// sketch keeps the lowest and the highest value of each stretch, so that no spike is lost. The values are finite.
func sketch(name string, values []float64, date func(t int) string, points int) Sketch {
	s := Sketch{Name: name, Heights: []int{}}
	if len(values) == 0 {
		return s
	}
	low, high := extremesOf(values)
	s.Lowest, s.Highest = Extreme{values[low], date(low)}, Extreme{values[high], date(high)}
	add := func(v float64) {
		height := 0.5
		if span := values[high] - values[low]; span > 0 {
			height = (v - values[low]) / span
		}
		s.Heights = append(s.Heights, int(math.Round(100*height)))
	}
	if len(values) <= points {
		for _, v := range values {
			add(v)
		}
		return s
	}
	for i, stretches := 0, points/2; i < stretches; i++ {
		stretch := values[i*len(values)/stretches : (i+1)*len(values)/stretches]
		a, b := extremesOf(stretch)
		add(stretch[min(a, b)])
		add(stretch[max(a, b)])
	}
	return s
}

func extremesOf(values []float64) (low, high int) {
	for t, v := range values {
		if v < values[low] {
			low = t
		} else if v > values[high] {
			high = t
		}
	}
	return low, high
}

// sketches draws each aligned series.
func (r *reader) sketches(data *Data) []Sketch {
	points := sketchPoints
	if len(data.Names) > manySketches {
		points = fewSketchPoints
	}
	date := func(t int) string {
		if data.Dates == nil {
			return ""
		}
		return data.Dates[t]
	}
	all := make([]Sketch, len(data.Names))
	for i, name := range data.Names {
		all[i] = sketch(name, data.Values[i], date, points)
		all[i].Percent = r.kindOf(r.held[i]) == Returns
	}
	return all
}

// sketchCandidates draws, as they are written, the columns that the user is asked to choose among.
func (s *source) sketchCandidates() (all []Sketch) {
	var columns []*column
	switch {
	case s.verdict.doubt != "":
		columns = s.contenders()
	case s.problem != nil && s.problem.Setting == s.setting("columns"):
		columns = s.candidates()
	}
	for _, c := range inOrder(columns[:min(len(columns), manyNames)], nil) {
		values := slices.DeleteFunc(s.glanceAt(c, s.longestGroup(c).rows), math.IsNaN)
		all = append(all, sketch(c.header, values, func(int) string { return "" }, sketchPoints))
	}
	return all
}
