package view_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"varlab/internal/base/notice"
	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/study/report"
)

func TestCAViaRIsExplainedByItsNumbers(t *testing.T) {
	file := prices(275, "A", "B")
	for settings, worked := range map[string]string{
		`"models":["caviar"]`: "VaR",
		`"side":"gain","refit":5,"models":[{"model":"caviar","form":"symmetric"}]`:                             "VaR",
		`"horizon":10,"portfolio":{"shares":{"A":30,"B":-20}},"models":[{"model":"caviar","form":"indirect"}]`: "VaR2",
	} {
		settings = `{"window":250,"levels":[0.95],` + settings + `}`
		level := answer[report.Report](t, file, settings, `{"view":"report"}`).Models[0].Levels[0]
		results := redo(t, show(t, file, settings, `{"view":"explain","day":1}`), worked, "VaR", "ES")
		if !agree(results["VaR"], level.VaR.Values[1]) || !agree(results["ES"], level.ES.Values[1]) || !(level.Fit.Objective > 0) {
			t.Errorf("%s is explained as %v, and reported as %v and %v", settings, results, level.VaR.Values[1], level.ES.Values[1])
		}
	}
}

func TestCAViaRSaysWhatItCannotDo(t *testing.T) {
	files := []market.File{{Name: "data.csv", Data: []byte(prices(250, "A"))}}
	if _, err := enginetest.Ask(files, `{"horizon":5,"scaling":"simulate","models":["caviar"]}`, `{"view":"report"}`); err == nil || !strings.Contains(err.Error(), "no paths") {
		t.Errorf("a simulated horizon gives %v", err)
	}
	gains, settings := "Return\n"+strings.Repeat("0.01\n0.02\n", 55), `{"window":100,"levels":[0.95],"models":["caviar"]}`
	if model := answer[report.Report](t, gains, settings, `{"view":"report"}`).Models[0]; model.Fallbacks != 11 || model.Levels[0].Next.VaR != -0.01 {
		t.Errorf("gains alone give a VaR of %v, with %d fallbacks", model.Levels[0].Next.VaR, model.Fallbacks)
	}
	if prose := show(t, gains, settings, `{"view":"explain"}`).prose(); !strings.Contains(prose, "historical simulation stands in") {
		t.Errorf("the fallback is explained as:\n%s", prose)
	}
}

func TestCAViaRTellsWhereItsLevelsCross(t *testing.T) {
	report := answer[report.Report](t, prices(330, "A"), `{"window":250,"levels":[0.951,0.95],"models":["caviar"]}`, `{"view":"report"}`)
	high, low := report.Models[0].Levels[0], report.Models[0].Levels[1]
	lower, crossed := append(slices.Clone(low.VaR.Values), float64(low.Next.VaR)), 0
	for day, v := range append(high.VaR.Values, float64(high.Next.VaR)) {
		if v < lower[day] {
			crossed++
		}
	}
	want := fmt.Sprintf("below the 95%% VaR in %d forecast", crossed)
	if !slices.ContainsFunc(report.Data.Notes, func(note notice.Note) bool { return strings.Contains(note.Message, want) }) {
		t.Errorf("no note says %q among %v", want, report.Data.Notes)
	}
}
