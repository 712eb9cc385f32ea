package notice

import (
	"slices"
	"strconv"
	"testing"
)

func TestSketchesKeepEverySpike(t *testing.T) {
	values := make([]float64, 10*SketchPoints)
	values[1234], values[3210] = 3, -1
	s := SketchOf("x", values, strconv.Itoa, SketchPoints)
	if len(s.Heights) != SketchPoints || slices.Index(s.Heights, 100) != 123 || slices.Index(s.Heights, 0) != 321 || s.Highest != (Extreme{3, "1234"}) {
		t.Errorf("%+v", s)
	}
}
