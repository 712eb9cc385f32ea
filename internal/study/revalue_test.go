package study

import (
	"slices"
	"testing"

	"varlab/internal/model/forecast"
)

func TestModelsShareOneRepricingOfTheirWindows(t *testing.T) {
	yields := clustered(1, 700)
	for day := range yields {
		yields[day] = 4 + 10*yields[day]
	}
	const settings = `{"window":300,"levels":[0.99],"models":["constant/empirical","ewma/normal"],
		"portfolio":{"positions":[{"type":"bond","face":100,"coupon":0.04,"years":40,"series":"Yield"}]}}`
	file := dated(1, "Yield", yields)
	plan := must(open(file, settings)).Plan(0)
	revalue := plan.Steps(0)[0]
	if revalue.Task.Stage != RevalueStage || plan.Steps(1)[0].Key != revalue.Key || slices.Contains(plan.Inputs([]int{0, 1}), revalue.Key) {
		t.Fatalf("the steps are %+v", plan.Steps(0))
	}

	// Another worker takes the windows as given: doubled, they double the VaR.
	windows := forecast.Unpack(must(plan.Data.Run(revalue.Task, -1, nil)))
	for i := range windows.Values {
		windows.Values[i] *= 2
	}
	other, results := must(open(file, settings)).Plan(0), map[string][]byte{revalue.Key: windows.Append(nil)}
	for _, step := range other.Steps(0)[1:] {
		results[step.Key] = must(other.Data.Run(step.Task, -1, results))
	}
	got, want := must(other.Assemble([]int{0}, results)).Report.Models[0].Levels[0].Next.VaR, run(t, file, settings, 0).Report.Models[0].Levels[0].Next.VaR
	if got != 2*want {
		t.Errorf("the VaR is %v on doubled windows, and %v on the true ones", got, want)
	}
}
