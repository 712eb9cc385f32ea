package view_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"varlab/internal/stats/backtest"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
	"varlab/internal/view/sweeps"
)

func TestEveryPresetFillsItsTable(t *testing.T) {
	file := prices(900, "A", "B")
	settings := map[string]any{"window": 100, "refit": 200, "portfolio": map[string]any{"value": 1000}, "models": []string{"constant/normal", "ewma/empirical", "ccc/normal"}}
	text := func(value any) string { return string(must(json.Marshal(value))) }
	want := map[string][2]int{ // rows and columns
		"Series by models": {2 * 6, 2 + 2}, "Series at two levels": {2 * 2, 2 + 2*3}, "Regimes and tails": {2 * 2, 2 + 2*3}, "Growing samples": {5 * 3, 2 + 3 + 1},
		"Levels by ν": {4 * 4, 2 + 6}, "Levels by window": {4 * 4, 2 + 2}, "Levels by λ": {4 * 4, 2 + 5}, "Models by level": {7, 1 + 3*4},
	}
	presets := answer[sweeps.Offer](t, file, text(settings), `{"view":"presets"}`).Presets
	if len(presets) != len(want) {
		t.Fatalf("there are %d presets", len(presets))
	}
	for _, preset := range presets {
		settings["sweep"], preset.Choices["view"], preset.Choices["draw"] = preset.Sweep, "sweep", "table"
		table := show(t, file, text(settings), text(preset.Choices)).table(t, "sweep")
		if got := [2]int{len(table.Rows), len(table.Columns)}; got != want[preset.Label] {
			t.Errorf("%s has %v rows and columns, want %v:\n%s", preset.Label, got, want[preset.Label], table.Plain())
		}
		for _, drawing := range []string{"lines", "heatmap"} {
			preset.Choices["draw"] = drawing
			if !slices.ContainsFunc(show(t, file, text(settings), text(preset.Choices)).Blocks, func(b shownBlock) bool { return b.Chart != nil }) {
				t.Errorf("%s has no %s", preset.Label, drawing)
			}
		}
	}
}

func TestTheLongTableHasTheFiguresOfTheReport(t *testing.T) {
	file := prices(400, "A", "B")
	const settings = `{"side":"both","portfolio":{"value":200},"models":["ewma/t"],"sweep":[{"series":["B","A"]},{"nu":[4,8]},{"window":[10,100]}]}`
	records := must(csv.NewReader(strings.NewReader(answer[present.Text](t, file, settings, `{"view":"sweep-csv"}`).Text)).ReadAll())
	header, row := records[0], 1
	for _, c := range answer[report.Report](t, file, settings, `{"view":"report"}`).Sweep {
		for _, level := range c.Models[0].Levels {
			joint := map[string]backtest.JointTests{"loss": c.Models[0].Tests, "gain": c.Models[0].GainTests}[level.Side]
			for column, want := range map[string]any{
				"series": c.At["series"], "nu": c.At["nu"], "window": c.At["window"], "model": "EWMA with Student t", "level": level.Level, "side": level.Side,
				"violations": level.Violations, "meanEs": level.MeanES, "nextVarMoney": level.Next.VaR, "nextVarShare": level.Next.VaR / 200,
				"kupiecStatistic": level.Tests["kupiec"].Statistic, "multilevelStatistic": joint["multilevel"].Statistic, "verdict": level.Verdict,
			} {
				if got := records[row][slices.Index(header, column)]; got != fmt.Sprint(want) {
					t.Errorf("row %d: %s is %s, want %v", row, column, got, want)
				}
			}
			if warned := records[row][len(header)-1] != ""; warned != (len(level.Next.Warnings) > 0) {
				t.Errorf("row %d does not tell the warnings %v", row, level.Next.Warnings)
			}
			row++
		}
	}
	if row != len(records) || row != 1+8*4 {
		t.Errorf("there are %d rows", len(records))
	}
}

func TestASweepSaysWhatWasNotRunAndWhatIsNotToBeTrusted(t *testing.T) {
	const settings = `{"levels":[0.99],"models":["constant/empirical","constant/t"],"sweep":[{"window":[10,50]}]}`
	file := prices(200, "A")
	for _, said := range []string{
		show(t, file, settings, `{"view":"sweep","figures":"nextVarShare"}`).prose(), answer[present.Text](t, file, settings, `{"view":"sweep-summary"}`).Text,
	} {
		wantText(t, said, "Window 10: Not run.", "Window 50, Historical simulation at 99%: A sample of 50 days")
	}
}
