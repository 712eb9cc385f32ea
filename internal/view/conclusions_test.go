package view_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"varlab/internal/backtest"
	"varlab/internal/market"
	"varlab/internal/study"
)

// assembled runs every step of a study at some detail.
func assembled(file, settingsJSON string, detail study.Detail) *study.Result {
	settings := must(study.Parse([]byte(settingsJSON)))
	read := must(market.Read([]market.File{{Name: "data.csv", Data: []byte(file)}}, settings.Request()))
	data := must(study.Decode(must(study.Encode(read))))
	plan, results := must(study.New(data, settings)).Plan(detail), map[string][]byte{}
	var models []int
	for model := range settings.Models {
		for _, step := range plan.Steps(model) {
			results[step.Key] = must(data.Run(step.Task, -1, results))
		}
		models = append(models, model)
	}
	return must(plan.Assemble(models, results))
}

func TestEveryDetailConcludesAsTheReportDoes(t *testing.T) {
	file, objections := prices(700, "A", "B"), 0
	for _, more := range []string{`"side":"both"`, `"horizon":2,"scaling":"simulate","levels":[0.9]`} {
		settings := `{"window":100,"refit":200,` + more + `,"models":[{"model":"constant/normal","paths":200},{"model":"constant/empirical","paths":200},
			{"model":"ewma/t","paths":200},{"model":"ewma/montecarlo","paths":200},{"model":"ewma/age","diversified":false,"paths":200}]}`
		full, quick, grid := assembled(file, settings, study.Everything), assembled(file, settings, 0), assembled(file, settings, study.VerdictsOnly)
		for level, comparison := range full.Report.Comparisons {
			if got := quick.Recommended(level); !reflect.DeepEqual(got, comparison.Recommended) {
				t.Errorf("the first screen recommends %+v, and the Report %+v", got, comparison.Recommended)
			}
			for i, model := range full.Report.Models {
				want := model.Levels[level]
				for _, other := range []*study.Result{quick, grid} {
					if got := other.Report.Models[i].Levels[level]; got.Wording() != want.Wording() || got.ESTestSize != want.ESTestSize {
						t.Errorf("%s: %+v, and the Report has %+v", model.Label, got.Wording(), want.Wording())
					}
				}
				if want.ESVerdict == backtest.Reject {
					objections++
				}
			}
		}
	}
	if objections == 0 {
		t.Error("no ES was rejected, so the comparison shows little")
	}
}

// A return of ±20% is 20 standard deviations here. Its normal score enters the
// statistic squared, so a lost tail would cut that to a fraction.
func TestBerkowitzSeesACrashAndARally(t *testing.T) {
	for _, jump := range []string{"-0.2\n", "0.2\n", "-0.6\n"} {
		file := "Return\n" + strings.Repeat("0.01\n0.01\n-0.01\n-0.01\n", 150) + jump
		report := answer[study.Report](t, file, `{"input":{"kind":"returns","percent":false},"window":100,"models":["constant/normal"]}`, `{"view":"report"}`)
		variance := (500*0.99 + 400*0.99) / 501
		least := 500 * (variance - 1 - math.Log(variance))
		if got := float64(report.Models[0].Tests["berkowitz"].Statistic); got < 0.98*least || len(jump) == 4 && got > 1.02*least {
			t.Errorf("after %q the statistic is %v, want %v", jump, got, least)
		}
	}
}
