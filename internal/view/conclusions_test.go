package view_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/input/market"
	"varlab/internal/stats/backtest"
	"varlab/internal/study"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
)

// assembled runs every step of a study at some detail, and keeps all records at hand.
func assembled(file, settingsJSON string, detail plan.Detail) *report.Result {
	return focused(file, settingsJSON, detail, nil)
}

// focused gives the answer no records, if there is a focus.
func focused(file, settingsJSON string, detail plan.Detail, focus *int) *report.Result {
	settings := must(settings.Parse([]byte(settingsJSON)))
	read := must(market.Read([]market.File{{Name: "data.csv", Data: []byte(file)}}, settings.Request()))
	data := must(plan.Decode(must(plan.Encode(read, nil))))
	planned, results := must(plan.New(data, settings)).PlanFor(plan.Need{Detail: detail}), map[string][]byte{}
	planned.Focus = focus
	var models []int
	for model := range settings.Models {
		for _, step := range planned.Steps(model) {
			results[step.Key] = must(study.Run(data, step.Task, -1, results))
		}
		models = append(models, model)
	}
	if focus == nil {
		planned.Recorded = models
	}
	inputs := map[string][]byte{}
	for _, key := range planned.Inputs(models) {
		inputs[key] = results[key]
	}
	return must(report.Assemble(planned, models, inputs))
}

func TestEveryDetailConcludesAsTheReportDoes(t *testing.T) {
	file, objections := prices(700, "A", "B"), 0
	for _, more := range []string{`"side":"both"`, `"horizon":2,"scaling":"simulate","levels":[0.9]`} {
		settings := `{"window":100,"refit":200,` + more + `,"models":[{"model":"constant/normal","paths":200},{"model":"constant/empirical","paths":200},
			{"model":"ewma/t","paths":200},{"model":"ewma/montecarlo","paths":200},{"model":"ewma/age","diversified":false,"paths":200}]}`
		full, quick, grid := assembled(file, settings, plan.Everything), assembled(file, settings, plan.Recommendation), assembled(file, settings, plan.VerdictsOnly)
		for level, comparison := range full.Report.Comparisons {
			if got := quick.Recommended(level); !reflect.DeepEqual(got, comparison.Recommended) {
				t.Errorf("the first screen recommends %+v, and the Report %+v", got, comparison.Recommended)
			}
			for i, model := range full.Report.Models {
				want := model.Levels[level]
				for _, other := range []*report.Result{quick, grid} {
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

func TestTheFirstScreensShortCutsChangeNoFigure(t *testing.T) {
	file := prices(500, "A", "B")
	for _, more := range []string{`"side":"both"`, `"horizon":3,"portfolio":{"value":50,"rebalance":"never"}`} {
		settings := `{"window":120,"refit":90,"levels":[0.8,0.97],` + more + `,"models":["constant/empirical","constant/t","garch/gpd","switching","caviar",
			{"model":"ewma/bootstrap","resamples":20},{"model":"ewma/montecarlo","paths":200},{"model":"ewma/age","diversified":false},"ccc/normal","blend"]}`
		full := assembled(file, settings, 0)
		for focus := range full.Report.Models[0].Levels {
			lean := focused(file, settings, plan.Tails|plan.Volatilities, &focus)
			for i, model := range full.Report.Models {
				for level, want := range model.Levels {
					got := lean.Report.Models[i].Levels[level]
					same := bytes.Equal(must(json.Marshal(got.Next)), must(json.Marshal(want.Next)))
					if !same || level == focus && !bytes.Equal(must(json.Marshal(got)), must(json.Marshal(want))) {
						t.Errorf("%s, %s, focus %d: level %d differs; %+v, want %+v", more, model.Label, focus, level, got.Next, want.Next)
					}
				}
				part := func(r *report.Result) []byte {
					result := backtest.Coverage(r.Series(i, focus).Slice(10, 120), r.Settings.TestOptions())
					return must(json.Marshal([]any{result.Wording(), result.Tests}))
				}
				if !bytes.Equal(part(lean), part(full)) || !floats.Same(lean.Sigmas(i), full.Sigmas(i)) {
					t.Errorf("%s, %s, focus %d: the volatilities, or the tests of a part of the days, differ", more, model.Label, focus)
				}
				got, _ := lean.NextOutcome(i, focus)
				want, _ := full.NextOutcome(i, focus)
				if x := float64(model.Levels[focus].Next.VaR); got.CDF(x) != want.CDF(x) {
					t.Errorf("%s, %s: tomorrow's distribution differs", more, model.Label)
				}
			}
		}
	}
}

// A return of ±20% is 20 standard deviations here. Its normal score enters the
// statistic squared, so a lost tail would cut that to a fraction.
func TestBerkowitzSeesACrashAndARally(t *testing.T) {
	for _, jump := range []string{"-0.2\n", "0.2\n", "-0.6\n"} {
		file := "Return\n" + strings.Repeat("0.01\n0.01\n-0.01\n-0.01\n", 150) + jump
		report := answer[report.Report](t, file, `{"input":{"kind":"returns","percent":false},"window":100,"models":["constant/normal"]}`, `{"view":"report"}`)
		variance := (500*0.99 + 400*0.99) / 501
		least := 500 * (variance - 1 - math.Log(variance))
		if got := float64(report.Models[0].Tests["berkowitz"].Statistic); got < 0.98*least || len(jump) == 4 && got > 1.02*least {
			t.Errorf("after %q the statistic is %v, want %v", jump, got, least)
		}
	}
}

// The price falls by three cents again and again, and never by more.
func TestTieInCentsIsNoViolationInAnyView(t *testing.T) {
	file, cents := "Close\n", 900
	for day := range 400 {
		cents += []int{-3, 1, -3, 2}[day%4]
		file += fmt.Sprintf("%d.%02d\n", cents/100, cents%100)
	}
	settings := `{"input":{"kind":"prices"},"returns":"change","window":100,"levels":[0.6],"models":["constant/empirical"]}`
	report := answer[report.Report](t, file, settings, `{"view":"report"}`)
	level, tie := report.Models[0].Levels[0], 0
	for day, loss := range report.Loss.Values {
		if loss > level.VaR.Values[day] {
			tie = day
		}
	}
	if tie == 0 || level.Violations != 0 {
		t.Fatalf("%d violations; the last tie that rounding parts is on day %d", level.Violations, tie)
	}
	if said := show(t, file, settings, fmt.Sprintf(`{"view":"explain","day":%d}`, tie)).Blocks[0].Text; !strings.Contains(said, "loss of 0.0300: no violation") {
		t.Error(said)
	}
}

func TestMonthlyDataHasNoBaselRules(t *testing.T) {
	file, settings := prices(400, "A"), `{"window":100,"input":{"period":"month"},"models":["ewma/normal","constant/empirical"]}`
	if answer[report.Report](t, file, settings, `{"view":"report"}`).Models[0].Basel != nil {
		t.Error("the Report has a charge")
	}
	for _, name := range []string{"backtest", "basel", "overtime", "compare"} {
		for _, block := range show(t, file, settings, `{"view":"`+name+`"}`).Blocks {
			if block.Table == nil {
				continue
			}
			if text := block.Table.Plain(); strings.Contains(text, "zone") || strings.Contains(text, "Days") || name == "basel" {
				t.Errorf("%s has\n%s", name, text)
			}
		}
	}
}

func TestAViewOfOneModelShowsTheRecommendedOneWhateverWasLastOnShow(t *testing.T) {
	file, settings := prices(700, "A"), `{"window":100,"refit":200,"models":["constant/normal","garch/t","garch/normal","caviar"]}`
	best := assembled(file, settings, plan.Recommendation).Recommended(1).Model
	for _, name := range []string{"forecast", "explain"} {
		ask := func(key string, model int) json.RawMessage {
			return answer[json.RawMessage](t, file, settings, fmt.Sprintf(`{"view":%q,%q:"%d"}`, name, key, model))
		}
		want := ask("model", best)
		for last := range 5 {
			if !bytes.Equal(ask("lastOnShow", last), want) {
				t.Errorf("%s after model %d does not show model %d", name, last, best)
			}
		}
		if bytes.Equal(ask("model", (best+1)%4), want) {
			t.Errorf("%s ignores the choice of a model", name)
		}
	}
}
