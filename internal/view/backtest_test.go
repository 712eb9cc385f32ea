package view_test

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"varlab/internal/base/figure"
	"varlab/internal/render/export"
	"varlab/internal/stats/backtest"
	"varlab/internal/study/report"
)

const twoModels = `"window":100,"models":["ewma/normal","constant/empirical"]`

// cellOf returns the cell in the row with a header, under a column's title.
func cellOf(t *testing.T, table *export.Table, row, column string) export.Cell {
	t.Helper()
	i := slices.IndexFunc(table.Rows, func(cells []export.Cell) bool { return cells[0].Text == row })
	j := slices.IndexFunc(table.Columns, func(c export.Column) bool { return c.Title == column })
	if i < 0 || j < 0 {
		t.Fatalf("no cell for %q and %q in\n%s", row, column, table.Plain())
	}
	return table.Rows[i][j]
}

func wantCell(t *testing.T, table *export.Table, row, column string, want figure.Number) {
	t.Helper()
	if got := cellOf(t, table, row, column); got.Value == nil || *got.Value != want {
		t.Errorf("%s of %s is %q, want %v", column, row, got.Text, want)
	}
}

func TestBacktestShowsTheReportsTestsWithHelp(t *testing.T) {
	file, settings := prices(600, "A"), `{"side":"both",`+twoModels+`}`
	model := answer[report.Report](t, file, settings, `{"view":"report"}`).Models[0]
	section := show(t, file, settings, `{"view":"backtest","model":"0","level":"0.95","side":"gain"}`)
	tests := model.Levels[2].Tests
	maps.Copy(tests, model.GainTests)
	tableOf := map[backtest.Role]string{
		backtest.CoreVaR: "var-tests", backtest.FurtherVaR: "further-tests", backtest.Shortfall: "es-tests", backtest.Spanning: "distribution-tests",
	}
	for _, d := range backtest.Table {
		test := tests[d.Key]
		wantCell(t, section.table(t, tableOf[d.Role]), d.Name, "p-value", test.DecidingP())
		wantCell(t, section.table(t, "statistics"), d.Name, "Statistic", test.Statistic)
		wantCell(t, section.table(t, "statistics"), d.Name, "Textbook p", test.P)
		wantCell(t, section.table(t, "p-values"), model.Label, d.Name, test.DecidingP())
	}
	formulas := slices.DeleteFunc(slices.Clone(section.Blocks), func(b shownBlock) bool { return b.TeX == "" })
	if len(formulas) != len(backtest.Table) {
		t.Errorf("%d tests have %d formulas", len(backtest.Table), len(formulas))
	}
	if want := model.Levels[2].Wording(); !strings.Contains(section.Blocks[0].Text, want.Label) || section.Blocks[1].Text != want.Text {
		t.Errorf("it opens with %q and %q", section.Blocks[0].Text, section.Blocks[1].Text)
	}
	days := 0.0
	for _, count := range section.column(t, "transforms", "Observed") {
		days += count
	}
	if days != 500 {
		t.Errorf("the histogram holds %v days", days)
	}
}

func TestBaselRunsItsOwnLevelsAndHorizon(t *testing.T) {
	file := prices(700, "A")
	want := answer[report.Report](t, file, `{"levels":[0.99,0.975],`+twoModels+`}`, `{"view":"report"}`).Models[0]
	section := show(t, file, `{"levels":[0.9],"horizon":5,"side":"gain",`+twoModels+`}`, `{"view":"basel"}`)
	wantCell(t, section.table(t, "basel-rules"), want.Label, "Violations at 99%", figure.Number(want.Basel.Violations))
	wantCell(t, section.table(t, "basel-rules"), want.Label, "Multiplier, 2019", want.Basel.Rules2019.Multiplier)
	wantCell(t, section.table(t, "capital"), want.Label, "Mean charge", want.Basel.Mean)
	wantCell(t, section.table(t, "basel-es"), want.Label, "Next ES", want.Levels[1].Next.ES)
}

func TestBaselLeavesOutGivenForecastsAtOtherLevels(t *testing.T) {
	file := "Return,VaR\n" + strings.Repeat("0.01,0.02\n-0.03,0.02\n-0.01,0.02\n", 60)
	section := show(t, file, `{"window":50,"models":[{"model":"given","var":{"0.95":"VaR"}},"ewma/normal"]}`, `{"view":"basel"}`)
	rows := section.table(t, "capital").Rows
	if len(rows) != 1 || *rows[0][0].Model != 1 || !strings.Contains(section.prose(), "no column of one-day VaR for losses at 99%") {
		t.Errorf("%v\n%s", rows, section.prose())
	}
}

func TestBaselReadsTheRightColumnsOfTheGivenModelsThatRemain(t *testing.T) {
	file := "Return,A,B,C,D\n" + strings.Repeat("0.01,0.05,0.04,0.02,0.03125\n-0.03,0.05,0.04,0.02,0.03125\n-0.01,0.05,0.04,0.02,0.03125\n", 60)
	section := show(t, file, `{"levels":[0.99],"models":[{"model":"given","var":{"0.99":"A"}},
		{"model":"given","label":"Both","var":{"0.99":"B","0.975":"C"},"es":{"0.975":"D"}}]}`, `{"view":"basel"}`)
	wantCell(t, section.table(t, "basel-es"), "Both", "Violations at 97.5%", 60)
	wantCell(t, section.table(t, "basel-es"), "Both", "Mean ES", 0.03125)
}

func TestOverTimeSplitsByDate(t *testing.T) {
	settings := `{"periods":[{"label":"Ends","from":"2019-01-02","to":"2019-01-08"},{"from":"2020-01-01"},{"to":"2001-01-01"}],` + twoModels + `}`
	section := show(t, prices(700, "A"), settings, `{"view":"overtime"}`)
	periods, years := section.table(t, "periods"), section.table(t, "years")
	wantCell(t, periods, "Ends", "Days", 5)
	wantCell(t, periods, "2020-01-01 to the end", "Days", *cellOf(t, years, "2020", "Days").Value)
	wantCell(t, periods, "The start to 2001-01-01", "Days", 0)
	wantCell(t, years, "2019", "Days", 261)
	wantCell(t, section.table(t, "growing"), "First 500", "Days", 500)
	wantCell(t, section.table(t, "growing"), "All", "Days", 600)
	if !strings.Contains(section.prose(), "holds no forecast") {
		t.Error(section.prose())
	}
}

func TestComparisonShowsTheReportsRanking(t *testing.T) {
	file, settings := prices(600, "A"), `{`+twoModels+`}`
	want := answer[report.Report](t, file, settings, `{"view":"report"}`).Comparisons[0]
	section := show(t, file, settings, `{"view":"compare","level":"0.95"}`)
	if got := section.Blocks[0].Text; !strings.Contains(got, want.Models[want.Recommended.Model].Label) {
		t.Errorf("the headline is %q", got)
	}
	for _, m := range want.Models {
		wantCell(t, section.table(t, "ranking"), m.Label, "Rank", figure.Number(m.Rank))
		wantCell(t, section.table(t, "fissler-ziegel-loss"), m.Label, "Confidence set p", m.FisslerZiegel.SetP)
	}
}

func TestDiagnosticsOfReturnsAndOfResiduals(t *testing.T) {
	file, settings := prices(1500, "A"), `{`+twoModels+`}`
	want := answer[report.Report](t, file, settings, `{"view":"report"}`).Diagnostics
	returns := show(t, file, settings, `{"view":"diagnostics"}`)
	wantCell(t, returns.table(t, "diagnostic-tests"), "ARCH-LM", "Statistic", want.ArchLM.Statistic)
	residuals := show(t, file, settings, `{"view":"diagnostics","specimen":"0"}`)
	if sd := *cellOf(t, residuals.table(t, "moments"), "Residuals of RiskMetrics", "SD").Value; math.Abs(float64(sd)-1) > 0.15 {
		t.Errorf("the residuals have sd %v", sd)
	}
	before, after := returns.column(t, "acf-absolute", "ACF")[0], residuals.column(t, "acf-absolute", "ACF")[0]
	if after >= before {
		t.Errorf("the filter takes the autocorrelation from %v to %v", before, after)
	}
	if slices.Equal(returns.column(t, "tail-shape-losses", "Threshold"), returns.column(t, "tail-shape-gains", "Threshold")) {
		t.Error("both tails are the same")
	}
}

func TestRegimesShareOutAllDays(t *testing.T) {
	file := prices(1500, "A")
	section := show(t, file, `{"regime":"normal",`+twoModels+`}`, `{"view":"regimes"}`)
	alone := answer[report.Report](t, file, `{"regime":"normal",`+twoModels+`}`, `{"view":"report"}`)
	wantCell(t, section.table(t, "regime-moments"), "Normal", "Days", figure.Number(alone.Data.Observations))
	for _, prefix := range []string{"backtest-", "backtest-after-"} {
		extreme := *cellOf(t, section.table(t, prefix+"extreme"), "RiskMetrics", "Days").Value
		wantCell(t, section.table(t, prefix+"normal"), "RiskMetrics", "Days", 1400-extreme)
	}
}

func TestBacktestViewsAnswerInAwkwardCases(t *testing.T) {
	given := "Return,VaR\n" + strings.Repeat("0.01,0.02\n-0.03,0.02\n-0.01,0.02\n", 100)
	for _, c := range []struct{ file, settings, says string }{
		{prices(300, "A"), `{"window":300,"models":["ewma/normal"]}`, "Shorten the window"},
		{prices(6, "A"), `{}`, "It needs at least"},
		{prices(2, "A"), `{"window":2,"models":["constant/normal"]}`, "Shorten the window"},
		{prices(300, "A"), `{"horizon":5,"overlap":true,` + twoModels + `}`, "periods overlap"},
		{prices(300, "A"), `{"horizon":250,` + twoModels + `}`, "Shorten the window"},
		{prices(300, "A", "B"), `{"models":[{"model":"ewma/age","diversified":false},"ewma/age"]}`, "whole forecast distribution"},
		{"Price\n" + strings.Repeat("100\n", 300), `{"input":{"kind":"prices"},` + twoModels + `}`, "not positive on every day"},
		{given, `{"models":[{"model":"given","var":{"0.99":"VaR"}}]}`, "gives no ES"},
		{given, `{"models":[{"model":"given","var":{"0.9":"VaR"}}]}`, "too many"},
	} {
		if prose := show(t, c.file, c.settings, `{"view":"backtest"}`).prose(); !strings.Contains(prose, c.says) {
			t.Errorf("the backtest with %s does not say %q:\n%s", c.settings, c.says, prose)
		}
		for _, name := range []string{"basel", "overtime", "compare", "regimes", "diagnostics"} {
			if len(show(t, c.file, c.settings, `{"view":"`+name+`","specimen":"0"}`).Blocks) == 0 {
				t.Errorf("%s with %s is empty", name, c.settings)
			}
		}
	}
}
