package view_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"varlab/internal/model/catalogue"
	"varlab/internal/study/report"
	"varlab/internal/view/overview"
	"varlab/internal/view/present"
)

func TestOverviewShowsTheReportsFigures(t *testing.T) {
	file, settings := prices(500, "A"), `{"window":200,"side":"both","models":["ewma/normal","constant/empirical"]}`
	want := answer[report.Report](t, file, settings, `{"view":"report"}`).Models[0].Levels[2]
	section := show(t, file, settings, `{"view":"overview","model":"0","level":"0.95","side":"gain"}`)

	headline := fmt.Sprintf("on 95 of 100 days like the next you gain no more than %.2f%%; on the other 5 you gain %.2f%% on average.", 100*want.Next.VaR, 100*want.Next.ES)
	wantText(t, section.prose(), headline)
	marks := slices.DeleteFunc(section.column(t, "violations", "Violation"), math.IsNaN)
	if len(marks) != want.Violations || len(marks) == 0 || !slices.Equal(section.column(t, "violations", "RiskMetrics VaR"), want.VaR.Values) {
		t.Errorf("the chart marks %d violations of %d, or draws another VaR", len(marks), want.Violations)
	}
	next, verdict := section.table(t, "next").Rows[0], section.table(t, "verdicts").Rows[0]
	if *next[1].Value != want.Next.VaR || *next[2].Value != want.Next.ES || *verdict[4].Value != want.Tests["kupiec"].DecidingP() {
		t.Errorf("the tables have %v and %v", next, verdict)
	}
}

func TestStaleChoicesFallBack(t *testing.T) {
	section := show(t, prices(60, "A"), `{"models":["ewma/normal","constant/normal"]}`, `{"view":"overview","model":"7","level":"0.5","side":"gain"}`)
	if got := section.Choosers; len(got) != 3 || got[0].Value != "recommended" || got[1].Value != "0.99" {
		t.Errorf("the choosers are %v", got)
	}
}

func TestViewsAnswerInAwkwardCases(t *testing.T) {
	given := "Return,VaR\n" + strings.Repeat("0.01,0.02\n-0.03,0.02\n-0.01,0.02\n", 20)
	for _, c := range []struct{ file, settings, says string }{
		{prices(120, "A"), `{"window":120}`, "no period to backtest"},
		{prices(6, "A"), `{}`, "on 99 of 100 days"},
		{prices(130, "A"), `{"window":100,"horizon":5,"overlap":true,"side":"both"}`, "periods overlap"},
		{prices(130, "A", "B"), `{"window":120,"models":["switching","dcc/montecarlo"]}`, "Regime switching"},
		{prices(130, "A", "B"), `{"window":120,"side":"both","models":["caviar"]}`, "CAViaR"},
		{prices(60, "A", "B"), `{"models":[{"model":"ewma/age","diversified":false}]}`, "undiversified"},
		{"Price\n" + strings.Repeat("100\n", 240), `{"input":{"kind":"prices"}}`, "no more than 0.00%"},
		{"Return\n" + strings.Repeat("0.01\n0.02\n", 30), `{"models":["constant/empirical"]}`, "gain at least 1.00%"},
		{given, `{"models":[{"model":"given","var":{"0.99":"VaR"}}]}`, "20 violations"},
	} {
		if prose := show(t, c.file, c.settings, `{"view":"overview"}`).prose(); !strings.Contains(prose, c.says) {
			t.Errorf("the overview with %s does not say %q:\n%s", c.settings, c.says, prose)
		}
		for _, question := range []string{
			`"forecast"`, `"forecast","side":"gain"`, `"orders"`, `"explain"`, `"explain","day":0`, `"sweep"`,
		} {
			if len(show(t, c.file, c.settings, `{"view":`+question+`}`).Blocks) == 0 {
				t.Errorf("%s with %s is empty", question, c.settings)
			}
		}
	}
}

func TestFitReportShowsTheEstimates(t *testing.T) {
	file, settings := prices(320, "A"), `{"window":300,"models":["garch/t"]}`
	fit := answer[report.Report](t, file, settings, `{"view":"report"}`).Models[0].Fit
	section := show(t, file, settings, `{"view":"forecast"}`)
	alpha := section.table(t, "parameters").Rows[2]
	if alpha[0].Text != "α₁ (reaction)" || *alpha[1].Value != fit.Params["alpha1"] || *alpha[3].Value != fit.RobustStdErrors["alpha1"] {
		t.Errorf("the row of alpha1 is %v", alpha)
	}
	if path := section.column(t, "parameter-3", alpha[0].Text); len(path) != 20 {
		t.Errorf("its path has %d days", len(path))
	}
}

func TestGridJudgesEachCellThatSuitsTheData(t *testing.T) {
	file := prices(200, "A")
	cells := answer[overview.Verdicts](t, file, `{"window":40}`, `{"view":"grid"}`).Cells
	want := answer[report.Report](t, file, `{"window":40,"models":["ewma/age"]}`, `{"view":"report"}`).Models[0].Levels[1].Wording().Text
	if len(cells) != 8*len(catalogue.Shocks) || cells["ewma/age"].Finding != want || cells["garch/t"].Text != "not run" || cells["range/t"].Text != "not run" {
		t.Errorf("the cells are %v", cells)
	}
	cells = answer[overview.Verdicts](t, file, `{"window":100,"horizon":2,"scaling":"actual"}`, `{"view":"grid"}`).Cells
	wantText(t, cells["garch/t"].Finding, "cannot take actual returns")
	wantText(t, cells["constant/gpd"].Finding, "a window of 101 days")
	if cells["constant/t"].Text == "not run" {
		t.Errorf("on actual returns, %v", cells["constant/t"])
	}
}

func TestForecastsCSVHasEveryDigit(t *testing.T) {
	file, settings := prices(60, "A"), `{"window":50,"levels":[0.99],"models":[{"model":"ewma/normal","label":"=1+1"}]}`
	level := answer[report.Report](t, file, settings, `{"view":"report"}`).Models[0].Levels[0]
	records, err := csv.NewReader(strings.NewReader(answer[present.Text](t, file, settings, `{"view":"csv"}`).Text)).ReadAll()
	if err != nil || len(records) != 12 || strings.Join(records[0], "|") != "date|loss|'=1+1 VaR 99%|'=1+1 ES 99%" {
		t.Fatalf("got %q, %v", records, err)
	}
	first, _ := strconv.ParseFloat(records[1][2], 64)
	next, _ := strconv.ParseFloat(records[11][3], 64)
	if first != level.VaR.Values[0] || next != float64(level.Next.ES) || records[11][0] != "next" || records[11][1] != "" {
		t.Errorf("got %q", records)
	}
}

func TestSummaryHasFiguresAndNotes(t *testing.T) {
	text := answer[present.Text](t, "Return\n"+strings.Repeat("0.01\n-0.02\n", 30), `{"models":["constant/empirical"]}`, `{"view":"summary"}`).Text
	for _, want := range []string{"60 daily returns, with a window of 30", "Losses at 99%", "Historical simulation 2.00% 2.00%", "cannot pass the worst"} {
		wantText(t, text, want)
	}
}

func TestEveryModelHasHelpWithItsFormulas(t *testing.T) {
	for _, entry := range catalogue.All().Models {
		blocks := show(t, "", `{}`, fmt.Sprintf(`{"view":"help","model":%q}`, entry.Name)).Blocks
		if !slices.ContainsFunc(blocks, func(b shownBlock) bool { return b.TeX != "" }) {
			t.Errorf("%s has no formula", entry.Name)
		}
	}
}

func TestExportTakesBackWhatThePageWasGiven(t *testing.T) {
	for question, want := range map[string]string{
		`"table":{"columns":[{"title":"a"},{"title":"b"}],"rows":[[{"text":"−1.2%","value":-0.01234},{"text":"–","value":null}]]}`: "a,b\n-0.01234,\n",
		`"chart":{"data":[{"name":"@x","values":["=1","b"]},{"name":"y","values":[null,-2]},{"name":"z","values":[3]}]}`:           "'@x,y,z\n'=1,,3\nb,-2,\n",
	} {
		if got := answer[present.Text](t, "", `{}`, `{"view":"export","format":"csv",`+question+`}`).Text; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
