package view_test

import (
	"encoding/json"
	"testing"

	"varlab/internal/input/market"
	"varlab/internal/study"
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
	settings := must(study.Parse([]byte(`{"window":100,"models":["constant/normal","constant/empirical","constant/age","ewma/normal","ewma/empirical"]}`)))
	read := must(market.Read([]market.File{{Name: "data.csv", Data: []byte(prices(5100, "A"))}}, settings.Request()))
	data := must(study.Decode(must(study.Encode(read))))
	plan, results, models := must(study.New(data, settings)).Plan(0), map[string][]byte{}, []int{0, 1, 2, 3, 4}
	for _, model := range models {
		for _, step := range plan.Steps(model) {
			results[step.Key] = must(data.Run(step.Task, -1, results))
		}
	}
	result := must(plan.Assemble(models, results))
	overview, _ := view.Find(view.Question{View: "overview"})
	for b.Loop() {
		must(json.Marshal(must(overview.Build([]*study.Result{result}, view.Question{}))))
	}
}
