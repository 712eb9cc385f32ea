package study

import (
	"slices"
	"testing"

	"varlab/internal/model/forecast"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
)

func TestModelsShareOneRepricingOfTheirWindows(t *testing.T) {
	yields := clustered(1, 700)
	for day := range yields {
		yields[day] = 4 + 10*yields[day]
	}
	const settings = `{"window":300,"levels":[0.99],"models":["constant/empirical","ewma/normal"],
		"portfolio":{"positions":[{"type":"bond","face":100,"coupon":0.04,"years":40,"series":"Yield"}]}}`
	file := dated(1, "Yield", yields)
	planned := must(open(file, settings)).PlanFor(plan.Need{})
	revalue := planned.Steps(0)[0]
	if revalue.Task.Stage != plan.RevalueStage || planned.Steps(1)[0].Key != revalue.Key || slices.Contains(planned.Inputs([]int{0, 1}), revalue.Key) {
		t.Fatalf("the steps are %+v", planned.Steps(0))
	}

	// Another worker takes the windows as given: doubled, they double the VaR.
	windows := forecast.Unpack(must(planned.Data.Run(revalue.Task, -1, nil)))
	for i := range windows.Values {
		windows.Values[i] *= 2
	}
	other, results := must(open(file, settings)).PlanFor(plan.Need{}), map[string][]byte{revalue.Key: windows.Append(nil)}
	for _, step := range other.Steps(0)[1:] {
		results[step.Key] = must(Run(other.Data, step.Task, -1, results))
	}
	got, want := must(report.Assemble(other, []int{0}, results)).Report.Models[0].Levels[0].Next.VaR, run(t, file, settings, 0).Report.Models[0].Levels[0].Next.VaR
	if got != 2*want {
		t.Errorf("the VaR is %v on doubled windows, and %v on the true ones", got, want)
	}
}
