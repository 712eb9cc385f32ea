package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"varlab/internal/input/market"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// clustered simulates GARCH(1,1) returns of about 1% a day.
func clustered(seed uint64, days int) []float64 {
	rng, returns, variance := rand.New(rand.NewPCG(seed, 1)), make([]float64, days), 1e-4
	for day := range returns {
		returns[day] = math.Sqrt(variance) * rng.NormFloat64()
		variance = 5e-6 + 0.1*returns[day]*returns[day] + 0.85*variance
	}
	return returns
}

// dated writes columns under a header, a row every so many calendar days.
func dated(step int, header string, columns ...[]float64) market.File {
	var text strings.Builder
	text.WriteString("Date," + header)
	for row := range columns[0] {
		text.WriteString("\n" + time.Date(1990, 1, 1+step*row, 0, 0, 0, 0, time.UTC).Format(time.DateOnly))
		for _, column := range columns {
			fmt.Fprint(&text, ",", column[row])
		}
	}
	return market.File{Name: "test.csv", Data: []byte(text.String())}
}

func daily(returns []float64) market.File { return dated(1, "Return", returns) }

func open(file market.File, asked string) (*plan.Study, error) {
	parsed, err := settings.Parse([]byte(asked))
	if err != nil {
		return nil, err
	}
	read, err := market.Read([]market.File{file}, parsed.Request())
	if err != nil {
		return nil, err
	}
	return plan.New(must(plan.Decode(must(plan.Encode(read, nil)))), parsed)
}

// run does every step of a study in turn, each as one call, and keeps all records at hand.
func run(t testing.TB, file market.File, settings string, detail plan.Detail) *report.Result {
	t.Helper()
	s, err := open(file, settings)
	if err != nil {
		t.Fatal(err)
	}
	planned, results := s.PlanFor(plan.Need{Detail: detail}), map[string][]byte{}
	var models []int
	for model := range s.Settings.Models {
		models = append(models, model)
		for _, step := range planned.Steps(model) {
			if results[step.Key] == nil {
				results[step.Key] = must(Run(s.Data, step.Task, -1, results))
			}
		}
	}
	planned.Recorded = models
	return must(report.Assemble(planned, models, results))
}
