package notice

import (
	"math"

	"gonum.org/v1/gonum/floats"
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
	// Mark is the index of the height that a question is about.
	Mark *int `json:"mark,omitempty"`
}

// An Extreme is the lowest or highest value of a series.
type Extreme struct {
	Value float64 `json:"value"`
	Date  string  `json:"date,omitempty"`
}

// SketchPoints is how many heights a sketch usually has at most.
const SketchPoints = 400

// SketchOf keeps the lowest and the highest value of each stretch, so that no spike is lost. The values are finite.
func SketchOf(name string, values []float64, date func(t int) string, points int) Sketch {
	s := Sketch{Name: name, Heights: []int{}}
	if len(values) == 0 {
		return s
	}
	low, high := floats.MinIdx(values), floats.MaxIdx(values)
	s.Lowest, s.Highest = Extreme{values[low], date(low)}, Extreme{values[high], date(high)}
	kept := values
	if len(values) > points {
		kept = nil
		for i, stretches := 0, points/2; i < stretches; i++ {
			stretch := values[i*len(values)/stretches : (i+1)*len(values)/stretches]
			a, b := floats.MinIdx(stretch), floats.MaxIdx(stretch)
			kept = append(kept, stretch[min(a, b)], stretch[max(a, b)])
		}
	}
	for _, v := range kept {
		height := 0.5
		if span := values[high] - values[low]; span > 0 {
			height = (v - values[low]) / span
		}
		s.Heights = append(s.Heights, int(math.Round(100*height)))
	}
	return s
}
