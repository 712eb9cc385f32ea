package view_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"varlab/internal/base/figure"
	"varlab/internal/render/export"
	"varlab/internal/study/report"
)

var holdingsViews = []string{"portfolio", "trades", "benchmark", "correlations", "stress"}

func holds(cell export.Cell, want figure.Number) bool {
	return scalar.EqualWithinRel(float64(*cell.Value), float64(want), 1e-9)
}

func TestDecompositionAddsUpToTheModelsForecasts(t *testing.T) {
	file := prices(300, "A", "B", "C")
	settings := `{"window":300,"side":"both","levels":[0.99],"portfolio":{"shares":{"A":100,"B":-30,"C":50}},"models":[
		"constant/empirical","constant/normal","ewma/normal","dcc/normal",{"model":"constant/normal","diversified":false}]}`
	models := answer[report.Report](t, file, settings, `{"view":"report"}`).Models
	for side, name := range []string{"loss", "gain"} {
		for i, covariance := range []string{"constant", "ewma", "dcc"} {
			section := show(t, file, settings, fmt.Sprintf(`{"view":"portfolio","covariance":%q,"side":%q,"measure":"es"}`, covariance, name))
			for id, model := range map[string]int{"historical": 0, "parametric": 1 + i} {
				rows, want := section.table(t, id).Rows, models[model].Levels[side].Next.ES
				if !holds(rows[3][3], want) || !holds(rows[0][3], want-*rows[1][3].Value-*rows[2][3].Value) {
					t.Errorf("%s, %s, %s: the components %v do not make %v", name, covariance, id, rows, want)
				}
			}
			if apart := section.table(t, "diversification").Rows[0][1]; i == 0 && !holds(apart, models[4].Levels[side].Next.ES) {
				t.Errorf("%s: the assets apart risk %s", name, apart.Text)
			}
		}
	}
}

func TestManyAssetsAreSummarised(t *testing.T) {
	var names []string
	for i := range 45 {
		names = append(names, fmt.Sprint("S", i))
	}
	file, settings := prices(60, names...), `{"window":40}`
	section := show(t, file, settings, `{"view":"portfolio"}`)
	rows, sum := section.table(t, "parametric").Rows, figure.Number(0)
	for _, row := range rows[:len(rows)-1] {
		sum += *row[3].Value
	}
	if len(rows) != 14 || rows[12][0].Text != "33 others" || !holds(rows[13][3], sum) || len(section.table(t, "parametric-all").Rows) != 46 {
		t.Errorf("the table ends %v", rows[11:])
	}
	if !strings.Contains(section.prose(), "singular") {
		t.Errorf("no word of the singular matrix in\n%s", section.prose())
	}
}

func TestPairIsTwoDifferentAssets(t *testing.T) {
	file := prices(200, "A", "B", "C")
	section := show(t, file, `{"window":100}`, `{"view":"correlations","first":"B","second":"B"}`)
	rolling := section.column(t, "pair-correlation", "Last 100 days")
	if !strings.Contains(section.prose(), "B and A") || math.Abs(rolling[199]-section.column(t, "correlations", "A")[1]) > 1e-9 {
		t.Errorf("the line ends at %v:\n%s", rolling[199], section.prose())
	}
}

func TestStressShowsTheReportsFigures(t *testing.T) {
	file := prices(400, "A", "B")
	settings := `{"models":["constant/empirical"],"portfolio":{"weights":{"A":0.75,"B":0.25},"value":2000},"stress":{"shocks":{"A":-0.2}}}`
	report, section := answer[report.Report](t, file, settings, `{"view":"report"}`), show(t, file, settings, `{"view":"stress"}`)
	row := section.table(t, "stressed").Rows[1]
	if !holds(row[3], report.Stress.Levels[1].VaR) || !holds(row[5], report.Models[0].Levels[1].Next.VaR) {
		t.Errorf("the row is %v", row)
	}
	if worst := section.table(t, "worst-days").Rows[0][1]; !holds(worst, figure.Number(slices.Max(section.column(t, "replay", "Loss")))) {
		t.Errorf("the worst day loses %s", worst.Text)
	}
	if !strings.Contains(section.prose(), "would lose 300.00") {
		t.Errorf("no loss of 300 in\n%s", section.prose())
	}
}

func TestHoldingsViewsAnswerInAwkwardCases(t *testing.T) {
	copies := "A,B,Cash\n" + strings.Repeat("0.01,0.01,0\n-0.02,-0.02,0\n0.005,0.005,0\n", 40)
	given := "Return,VaR\n" + strings.Repeat("0.01,0.02\n-0.03,0.02\n", 20)
	for _, c := range []struct{ file, settings, says string }{
		{prices(4, "A", "B"), `{}`, "too short to see"},
		{prices(120, "A"), `{"window":120,"horizon":10}`, "one asset"},
		{prices(150, "A", "B"), `{"returns":"change","horizon":5,"overlap":true}`, "one-day figures"},
		{prices(150, "A", "B"), `{"returns":"log","window":120,"models":["dcc/t"],"portfolio":{"weights":{"A":1,"B":-1},"value":1e6,"rebalance":"never"}}`, "contributes most"},
		{copies, `{"window":100,"input":{"kind":"returns"}}`, "earlier assets: B and Cash"},
		{copies, `{"input":{"kind":"pnl"},"portfolio":{"shares":{"A":1,"B":-1}}}`, "no risk to share"},
		{"A,B\n" + strings.Repeat("100,50\n", 240), `{"input":{"kind":"prices"}}`, "No correlation is defined"},
		{given, `{"models":[{"model":"given","var":{"0.99":"VaR"}}]}`, "nothing to correlate"},
	} {
		prose := ""
		for _, name := range holdingsViews {
			prose += show(t, c.file, c.settings, `{"view":"`+name+`","covariance":"dcc"}`).prose()
		}
		if !strings.Contains(prose, c.says) {
			t.Errorf("with %s no view says %q:\n%s", c.settings, c.says, prose)
		}
	}
}
