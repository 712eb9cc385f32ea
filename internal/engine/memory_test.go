package engine_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/engine"
	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
)

func TestOnlyALongRunDropsResultsAndKeepsToOneWorker(t *testing.T) {
	planFor := func(rows int) engine.Plan {
		file := market.File{Name: "returns.csv", Data: []byte("Return\n" + strings.Repeat("0.01\n-0.02\n0.013\n-0.004\n", rows/4))}
		return planOf(t, []market.File{file}, object{"refit": 250})
	}
	short, long := planFor(5000), planFor(400_000)
	if slices.ContainsFunc(short.Steps, func(s engine.Step) bool { return s.Transient || s.Large }) {
		t.Error("a run of 5,000 days saves memory at the cost of time")
	}
	early := 0
	for _, s := range long.Steps {
		passing := strings.Contains(s.Spec, `"Stage":"predict"`) || strings.Contains(s.Spec, `"Stage":"risk"`) || strings.Contains(s.Spec, `"Stage":"blend"`)
		if s.Transient != passing || s.Large != (s.Blocks == 0) {
			t.Errorf("transient %v and large %v: %.80s", s.Transient, s.Large, s.Spec)
		}
		if s.Partial {
			early++
		}
	}
	if early != 1 {
		t.Errorf("%d early answers, want 1", early)
	}
	if a, b := short.Memory.Fixed, long.Memory.Fixed; a > 10*megabyte || b < 50*a || b > 100*a {
		t.Errorf("the estimates are %d and %d bytes, for 80 times the days", a, b)
	}
}

// 100,000 rows at 20 levels make as many forecasts as the longest file does at the default two.
func TestTheDefaultModelsAreWithinTheLimitOnTheLongestFile(t *testing.T) {
	file := market.File{Name: "returns.csv", Data: []byte("Return\n" + strings.Repeat("0.01\n-0.02\n0.013\n-0.004\n", 100_000/4))}
	levels := floats.Span(make([]float64, 20), 0.8, 0.99)
	if p := planOf(t, []market.File{file}, object{"levels": levels}); len(p.Steps) == 0 {
		t.Error("there is nothing to run")
	}
}

func TestNoAnswerReadsTheRecordsOfSeveralModels(t *testing.T) {
	files := csv(pricesOf(garchReturns(1, 1, 900)))
	for _, name := range enginetest.StudyViews() {
		p, predictions := planOfView(t, files, object{}, name), 0
		for _, s := range p.Steps {
			if strings.Contains(s.Spec, `"Stage":"predict"`) && slices.Contains(p.Steps[len(p.Steps)-1].Inputs, s.Key) {
				predictions++
			}
		}
		const ofTheBlend = 3 // one for each member
		if want := map[string]int{"forecast": ofTheBlend, "explain": ofTheBlend}[name]; predictions != want {
			t.Errorf("%s reads the records of %d", name, predictions)
		}
	}
}

func TestTheEstimateCountsAFitOfEveryPairInEveryWorker(t *testing.T) {
	const assets = 100
	var text strings.Builder
	for cell := range assets * 800 {
		fmt.Fprintf(&text, "%.4f%c", 0.01*math.Sin(float64(cell*cell)), ",\n"[(cell%assets+1)/assets])
	}
	files := []market.File{{Name: "returns.csv", Data: []byte(text.String())}}
	plain, pairs := planOf(t, files, object{"models": []string{"garch/normal"}}), planOf(t, files, object{"refit": 250, "models": []string{"sumdiff/normal"}})
	if a, b := plain.Memory.PerWorker, pairs.Memory.PerWorker; a > 60*megabyte || b < 400*megabyte {
		t.Errorf("a worker is given %d bytes for one series and %d for 10,000", a, b)
	}
	if slices.ContainsFunc(pairs.Steps, func(s engine.Step) bool { return s.Large }) {
		t.Error("the blocks are kept to one worker")
	}
}

const megabyte = 1_000_000
