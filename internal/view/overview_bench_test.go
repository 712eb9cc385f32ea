package view_test

import (
	"encoding/json"
	"testing"

	"varlab/internal/input/market"
	"varlab/internal/render/section"
	"varlab/internal/study"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// BenchmarkOverview times what follows a slider once the forecasts are made:
// 5,000 days of five models, from a result to JSON.
func BenchmarkOverview(b *testing.B) {
	settings := must(settings.Parse([]byte(`{"window":100,"models":["constant/normal","constant/empirical","constant/age","ewma/normal","ewma/empirical"]}`)))
	read := must(market.Read([]market.File{{Name: "data.csv", Data: []byte(prices(5100, "A"))}}, settings.Request()))
	data := must(plan.Decode(must(plan.Encode(read, nil))))
	planned, results, models := must(plan.New(data, settings)).PlanFor(plan.Need{}), map[string][]byte{}, []int{0, 1, 2, 3, 4}
	for _, model := range models {
		for _, step := range planned.Steps(model) {
			results[step.Key] = must(study.Run(data, step.Task, -1, results))
		}
	}
	result := must(report.Assemble(planned, models, results))
	overview, _ := view.Find(section.Question{View: "overview"})
	for b.Loop() {
		must(json.Marshal(must(overview.Build([]*report.Result{result}, section.Question{}))))
	}
}
