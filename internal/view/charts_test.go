package view_test

import (
	"slices"
	"strings"
	"testing"
)

func (s shown) has(id string) bool {
	return slices.ContainsFunc(s.Blocks, func(b shownBlock) bool {
		return b.Chart != nil && b.Chart.ID == id || b.Table != nil && b.Table.ID == id
	})
}

func TestAChartThatWouldSayNothingIsLeftOut(t *testing.T) {
	file := prices(700, "A")
	const one, usual = `"models":["constant/t"]`, `"window":250,"refit":50`
	for _, c := range []struct{ view, id, telling, silent, instead string }{
		{"forecast", "parameter-1", usual, `"refit":500`, "ν (degrees of freedom) stayed at 4.5"},
		{"forecast", "volatility", usual, `"window":699`, ""},
		{"overview", "violations", usual, `"window":699`, ""},
		{"backtest", "transforms", usual, `"window":690`, ""},
		{"overtime", "running-rate", usual, usual + `,"levels":[0.9999]`, "was never violated"},
		{"overtime", "strips", usual, usual + `,"levels":[0.9999]`, "was never violated"},
		{"basel", "rolling-light", usual, `"window":449,"refit":50`, "ever changed"},
	} {
		question := `{"view":"` + c.view + `"}`
		if !show(t, file, "{"+one+","+c.telling+"}", question).has(c.id) {
			t.Errorf("%s is missing with %s", c.id, c.telling)
		}
		if s := show(t, file, "{"+one+","+c.silent+"}", question); s.has(c.id) || !strings.Contains(s.prose(), c.instead) {
			t.Errorf("with %s, %s should give way to %q:\n%s", c.silent, c.id, c.instead, s.prose())
		}
	}
}

func TestModelsAreSetSideBySideOnlyIfThereAreSeveral(t *testing.T) {
	for models, want := range map[string]bool{`"constant/t"`: false, `"constant/t","ewma/normal"`: true} {
		s := show(t, prices(300, "A"), `{"window":"all","models":[`+models+`]}`, `{"view":"overview"}`)
		if s.has("next-by-model") != want {
			t.Errorf("with %s, the chart is drawn: %v", models, !want)
		}
	}
}

func TestTheTableOfVerdictsStandsOnce(t *testing.T) {
	const settings = `{"window":250,"models":["constant/normal","ewma/normal"]}`
	for _, view := range []string{"overview", "backtest", "compare", "basel", "overtime", "regimes"} {
		if got := show(t, prices(400, "A"), settings, `{"view":"`+view+`"}`).has("verdicts"); got != (view == "overview") {
			t.Errorf("%s has the table: %v", view, got)
		}
	}
}

func TestRegimesAreDrawnOnlyIfThereAreTwo(t *testing.T) {
	const settings, question = `"window":120,"models":["constant/normal"]`, `{"view":"regimes"}`
	if calm := show(t, marketFile(330), holding(mixedBook, settings), question); calm.has("regimes") {
		t.Errorf("drawn, though:\n%s", calm.prose())
	}
	if !show(t, prices(700, "A"), "{"+settings+"}", question).has("regimes") {
		t.Error("extreme markets are not drawn")
	}
}

func TestASweepOfOneValueDrawsNoLines(t *testing.T) {
	for windows, want := range map[string]bool{"100": false, "100,150": true} {
		settings := `{"levels":[0.99],"models":["constant/normal"],"sweep":[{"window":[` + windows + `]}]}`
		s := show(t, prices(300, "A"), settings, `{"view":"sweep","draw":"lines","figures":"violations"}`)
		if s.has("sweep-violations") != want {
			t.Errorf("with windows of %s, the chart is drawn: %v\n%s", windows, !want, s.prose())
		}
	}
}
