package view_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/model/catalogue"
	"varlab/internal/study/report"
)

func agree(a, b float64) bool { return scalar.EqualWithinAbsOrRel(a, b, 1e-12, 5e-6) }

// redo does the arithmetic of every formula of a section. It returns the printed
// results by name, and fails unless those named have been worked from numbers.
func redo(t *testing.T, section shown, worked ...string) map[string]float64 {
	t.Helper()
	results := map[string]float64{}
	for _, block := range section.Blocks {
		if block.Kind != "formula" {
			continue
		}
		e := readEquation(t, block.TeX)
		results[e.name] = e.result()
		for _, line := range e.lines[:len(e.lines)-1] {
			if math.IsNaN(line) {
				continue
			}
			worked = slices.DeleteFunc(worked, func(name string) bool { return name == e.name })
			if !agree(line, e.result()) {
				t.Errorf("%s is printed as %v, but its numbers give %v", e.name, e.result(), line)
			}
		}
	}
	if len(worked) > 0 {
		t.Errorf("%v cannot be worked from the numbers shown", worked)
	}
	return results
}

// checkExplained holds the explanation of the second forecast against the report.
func checkExplained(t *testing.T, file, settings string, worked ...string) {
	t.Helper()
	level := answer[report.Report](t, file, settings, `{"view":"report"}`).Models[0].Levels[0]
	section := show(t, file, settings, `{"view":"explain","day":1}`)
	results := redo(t, section, append(worked, "VaR", "ES", "σ")...)
	if !agree(results["VaR"], level.VaR.Values[1]) || !agree(results["ES"], level.ES.Values[1]) {
		t.Errorf("VaR and ES are explained as %v and %v, and reported as %v and %v",
			results["VaR"], results["ES"], level.VaR.Values[1], level.ES.Values[1])
	}
}

func TestEveryCellIsExplainedByItsNumbers(t *testing.T) {
	states := map[string]string{"constant": "σ", "range": "σ", "egarch": "lnσ2", "aparch": "σδ"}
	for _, entry := range catalogue.All().Models {
		if entry.Volatility == "" {
			continue
		}
		t.Run(entry.Name, func(t *testing.T) {
			file, worked := prices(253, "A", "B"), []string{cmp.Or(states[entry.Volatility], "σ2")}
			if entry.Volatility == "range" {
				file = withRanges(prices(253, "A"))
			}
			if slices.Contains([]string{"t", "skewt", "ged", "cornish-fisher", "gpd"}, entry.Shock) {
				worked = append(worked, "q")
			}
			if slices.Contains([]string{"normal", "t", "ged", "empirical", "age", "gpd"}, entry.Shock) {
				worked = append(worked, "s")
			}
			checkExplained(t, file, fmt.Sprintf(`{"window":250,"levels":[0.99],"models":[%q]}`, entry.Name), worked...)
		})
	}
}

func TestEveryDesignIsExplainedByItsNumbers(t *testing.T) {
	file := prices(275, "A", "B")
	for settings, worked := range map[string][]string{
		`"side":"gain","models":["gjr/skewt"]`:                                                {"q"},
		`"side":"gain","models":["constant/cornish-fisher"]`:                                  {"q", "μ"},
		`"horizon":10,"portfolio":{"value":1e6},"models":["ewma/t"]`:                          {"σ2"},
		`"horizon":10,"scaling":"simulate","models":[{"model":"garch/t","paths":200}]`:        {"σ2"},
		`"returns":"log","portfolio":{"value":1e6},"models":["constant/montecarlo"]`:          {"μ"},
		`"returns":"change","portfolio":{"shares":{"A":30,"B":-20}},"models":["ccc/normal"]`:  {"μ", "σ2"},
		`"portfolio":{"shares":{"A":30,"B":20}},"refit":5,"models":["garch/normal"]`:          {"σ2"},
		`"expanding":true,"models":[{"model":"ewma/normal","lambda":"fit"}]`:                  {"σ2"},
		`"models":[{"model":"gjr/t","p":2,"q":2,"mean":{"ar":2,"ma":1}}]`:                     {"μ", "σ2"},
		`"models":[{"model":"egarch/t","p":2,"q":1}]`:                                         {"lnσ2"},
		`"models":[{"model":"garch/normal","p":3,"q":0,"mean":"zero"}]`:                       {"σ2"},
		`"models":[{"model":"constant/normal","mean":{"ar":1}}]`:                              {"μ"},
		`"models":[{"model":"constant/empirical","quantile":"interpolated"}]`:                 {"q", "s"},
		`"levels":[0.98],"models":[{"model":"constant/empirical","quantile":"conservative"}]`: {"s"},
		`"levels":[0.999],"models":[{"model":"constant/empirical","quantile":"extended"}]`:    {"q"},
		`"models":[{"model":"constant/empirical","quantile":"extended"}]`:                     {"s"},
		`"levels":[0.999],"models":["constant/empirical"]`:                                    {"s"},
		`"levels":[0.51],"models":["constant/skewt"]`:                                         {"q"},
		`"levels":[0.8],"models":["constant/gpd"]`:                                            nil,
		`"models":[{"model":"constant/gpd","threshold":0.017}]`:                               {"q", "s"},
		`"models":[{"model":"ewma/bootstrap","resamples":20}]`:                                nil,
		`"models":["switching"]`: {"q", "σ2"},
	} {
		t.Run(settings, func(t *testing.T) {
			if !strings.Contains(settings, "levels") {
				settings += `,"levels":[0.99]`
			}
			checkExplained(t, file, `{"window":250,`+settings+`}`, worked...)
		})
	}
}

func TestABlendIsExplainedByItsNumbers(t *testing.T) {
	one, two := withRanges(prices(275, "A")), prices(275, "A", "B")
	for _, c := range []struct{ file, settings string }{
		{one, `"window":250`},
		{one, `"window":40`},
		{brokenPeg() + "0.001\n0.001\n", `"input":{"kind":"returns","percent":false},"window":500`}, // the floor holds
		{one, `"window":250,"horizon":10,"portfolio":{"value":1e6}`},
		{one, `"window":250,"horizon":10,"side":"gain","portfolio":{"value":1e6,"weights":{"Close":-1}},"returns":"log"`},
		{one, `"window":250,"horizon":10,"scaling":"sqrt"`},
		{two, `"window":250,"horizon":5,"portfolio":{"shares":{"A":30,"B":-20}}`},
		{two, `"window":250,"horizon":5,"models":[{"model":"blend","of":["constant/empirical","dcc/t",{"model":"ewma/montecarlo","paths":200}]}]`},
	} {
		t.Run(c.settings, func(t *testing.T) {
			if !strings.Contains(c.settings, "models") {
				c.settings += `,"models":["blend"]`
			}
			settings := `{"levels":[0.99],` + c.settings + `}`
			level := answer[report.Report](t, c.file, settings, `{"view":"report"}`).Models[0].Levels[0]
			whole := show(t, c.file, settings, `{"view":"explain","day":1}`)
			var members, results []float64
			for _, row := range whole.table(t, "members").Rows {
				members = append(members, float64(*row[2].Value))
			}
			for _, block := range whole.Blocks {
				if block.Kind == "formula" && readEquation(t, block.TeX).name == "VaR" {
					results = append(results, readEquation(t, block.TeX).result())
				}
			}
			redo(t, whole, "VaR", "ES")
			if want := level.VaR.Values[1]; !agree(stat.Mean(members, nil), want) || !floats.EqualFunc(results, append([]float64{want}, members...), agree) {
				t.Errorf("the VaR is %v; the members have %v, and the formulas give %v", want, members, results)
			}
		})
	}
}

func TestTheWindowShownGivesTheFiguresShown(t *testing.T) {
	file := prices(260, "A")
	explain := func(model string) (shown, map[string]float64, []float64) {
		section := show(t, file, `{"window":250,"models":["`+model+`"]}`, `{"view":"explain","day":"4"}`)
		return section, redo(t, section), section.column(t, "window", "Return")
	}
	_, results, window := explain("constant/empirical")
	if mean, deviation := stat.MeanStdDev(window, nil); !agree(mean, results["μ"]) || !agree(deviation, results["σ"]) {
		t.Errorf("the window has mean %v and deviation %v; shown: %v", mean, deviation, results)
	}
	if third := -slices.Sorted(slices.Values(window))[2]; !agree(third, results["VaR"]) {
		t.Errorf("the third largest loss is %v; shown: %v", third, results)
	}

	_, results, window = explain("ewma/normal")
	variance := floats.Dot(window, window) / 250
	for _, r := range window {
		variance = 0.94*variance + 0.06*r*r
	}
	if want := 2.3263479 * math.Sqrt(variance); !agree(want, results["VaR"]) {
		t.Errorf("RiskMetrics on the window gives %v; shown: %v", want, results)
	}

	section, results, _ := explain("constant/bootstrap")
	q := 0.0
	for _, row := range section.table(t, "ranks").Rows {
		q += float64(*row[3].Value * *row[4].Value)
	}
	if !agree(q, results["q"]) {
		t.Errorf("the weights shown give %v; shown: %v", q, results)
	}
}

func TestTheBarsBeyondTheVaRHoldTheTail(t *testing.T) {
	file, settings := prices(210, "A"), `{"window":200,"portfolio":{"value":5000},"models":["ewma/normal","constant/empirical"]}`
	for i := range 20 {
		section := show(t, file, settings, fmt.Sprintf(`{"view":"explain","level":"0.95","model":%d,"day":%d}`, i%2, i/2))
		tail := slices.DeleteFunc(section.column(t, "distribution", "Beyond it"), math.IsNaN)
		if sum := floats.Sum(tail); math.Abs(sum-0.05) > 1e-4 {
			t.Errorf("for model %d on day %d they hold %v", i%2, i/2, sum)
		}
	}
}

func TestUndiversifiedFiguresAddUp(t *testing.T) {
	section := show(t, prices(260, "A", "B"), `{"window":250,"models":[{"model":"ewma/t","diversified":false}]}`, `{"view":"explain"}`)
	rows := section.table(t, "stand-alone").Rows
	a, b, sum := float64(*rows[0][1].Value), float64(*rows[1][1].Value), float64(*rows[2][1].Value)
	if last := redo(t, section, "VaR")["VaR"]; !agree(a+b, sum) || !agree(last, b) {
		t.Errorf("%v + %v is shown as %v, and the second is worked out as %v", a, b, sum, last)
	}
}

func TestADayOutOfRangeIsTheNext(t *testing.T) {
	for day, want := range map[string]string{`3`: "3", `"3"`: "3", `10`: "next", `-1`: "next", `99`: "next", `"x"`: "next", `null`: "next"} {
		choosers := show(t, prices(60, "A"), `{"window":50,"models":["ewma/normal"]}`, `{"view":"explain","day":`+day+`}`).Choosers
		if got := choosers[len(choosers)-1]; got.Key != "day" || got.Value != want {
			t.Errorf("day %s chooses %s %s", day, got.Key, got.Value)
		}
	}
}

// troubled returns stale prices, a jump of 30 deviations and a long flat spell.
func troubled() string {
	rng := rand.New(rand.NewPCG(3, 5))
	file := "Return\n"
	for day := range 330 {
		r := 0.01 * rng.NormFloat64()
		if day == 110 {
			r = -0.3
		} else if rng.Float64() < 0.6 || day > 200 && day < 310 {
			r = 0
		}
		file += fmt.Sprintln(r)
	}
	return file
}

func TestTroubledDaysAreMarkedAndExplained(t *testing.T) {
	file, marked := troubled(), 0
	for _, model := range []string{"constant/gpd", "ewma/cornish-fisher", "gjr/normal", "egarch/empirical"} {
		settings := fmt.Sprintf(`{"input":{"kind":"returns"},"window":100,"refit":40,"levels":[0.99],"models":[%q]}`, model)
		report := answer[report.Report](t, file, settings, `{"view":"report"}`).Models[0]
		days := []int{11, 150, 205, 211, 212}
		if report.Fallbacks > 0 {
			first := report.FallbackDays[0]
			if marks := show(t, file, settings, `{"view":"overview"}`).column(t, "violations", "Fit failed"); math.IsNaN(marks[first]) {
				t.Errorf("%s: the fallback on day %d is not marked", model, first)
			}
			days, marked = append(days, first), marked+1
		}
		for _, day := range days {
			results := redo(t, show(t, file, settings, fmt.Sprintf(`{"view":"explain","day":%d}`, day)), "VaR")
			if want := report.Levels[0].VaR.Values[day]; !agree(results["VaR"], want) {
				t.Errorf("%s, day %d: the VaR is explained as %v and reported as %v", model, day, results["VaR"], want)
			}
		}
	}
	if marked == 0 {
		t.Error("no model fell back, so the data is not troubled enough")
	}
}
