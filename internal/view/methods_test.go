package view_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"varlab/internal/model/catalogue"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
)

func methodsOf(t *testing.T, file, settings, view string) (section.Methods, string) {
	t.Helper()
	m := answer[section.Methods](t, file, settings, `{"view":"methods","of":"`+view+`"}`)
	prose := slices.Concat(m.Data, m.Design)
	for _, method := range slices.Concat(m.Models, m.Tests) {
		prose = append(prose, method.Name+": "+method.Text)
	}
	return m, strings.Join(prose, "\n")
}

func TestMethodsFollowTheSettings(t *testing.T) {
	file := prices(400, "A", "B")
	for _, c := range []struct {
		settings, view string
		says, omits    []string
	}{
		{
			`{"window":250,"refit":20,"returns":"log","levels":[0.975],"testSize":0.1,"models":[{"model":"gjr/t","nu":5}]}`, "backtest",
			[]string{"log returns", "only the 250 days before it", "every 20 days", "at 97.5%", "rejects at 10%", "reject at 2%", "(Glosten et al., 1993)", "ν: 5.", "Kupiec (Kupiec, 1995)", "(Pérignon & Smith, 2008)"},
			[]string{"Pareto", "Diebold", "Paths"},
		},
		{
			`{"window":100,"expanding":true,"horizon":10,"scaling":"simulate","models":["ewma/normal"],"sweep":[{"seed":[1,2]}]}`, "forecast",
			[]string{"expands from 100 days", "simulated paths", "Paths: 5000.", "do not overlap", "λ: 0.94."},
			[]string{"Kupiec", "each value"},
		},
		{
			`{"window":120,"sweep":[{"series":["A","B"]},{"window":[150,200]},{"models":[["egarch/ged"]]}]}`, "sweep",
			[]string{"Each series is held alone", "window (150", "(Nelson, 1991)"},
			[]string{"120", "EWMA", "backtest covers"},
		},
		{
			`{"models":["ewma/normal"],"sweep":[{"levels":[[0.9,0.975]]},{"lambda":[0.8,0.97]}]}`, "sweep",
			[]string{"at 90% and 97.5%", "λ: varied", "λ (0.8"},
			[]string{"0.94", "["},
		},
		{
			`{"models":[{"model":"blend","of":[{"model":"garch/t","params":{"omega":2e-6}}]},"copula","factor/t",
				{"model":"constant/empirical","mean":"removed"}]}`, "forecast",
			[]string{"not estimated: ω (constant) = 2e-06.", "1 principal component", "taken out of each past return"},
			[]string{"Monte Carlo"},
		},
	} {
		m, prose := methodsOf(t, file, c.settings, c.view)
		for _, phrase := range c.says {
			wantText(t, prose, phrase)
		}
		for _, phrase := range c.omits {
			if strings.Contains(prose, phrase) {
				t.Errorf("%s says %q:\n%s", c.settings, phrase, prose)
			}
		}
		for _, source := range m.References {
			wantText(t, prose, section.Citation(source))
		}
	}
}

func TestEveryDefinitionHasItsMethods(t *testing.T) {
	var models []string
	for _, entry := range catalogue.Entries() {
		if entry.Direct == nil && (entry.Volatility == catalogue.Volatilities[0] || entry.Shock == catalogue.Shocks[0] || !entry.InGrid()) || entry.Direct != nil && !(settings.Model{Name: entry.Name}).ReadsFile() {
			models = append(models, entry.Name)
		}
	}
	list, _ := json.Marshal(models)
	m, prose := methodsOf(t, withRanges(prices(300, "A")), fmt.Sprintf(`{"window":290,"models":%s}`, list), "backtest")
	for _, row := range catalogue.Volatilities {
		if row.Draws {
			wantText(t, prose, section.Citation(row.Sources[0]))
		} else {
			wantText(t, prose, "Volatility: "+row.Label)
		}
	}
	for _, d := range backtest.Table {
		wantText(t, prose, d.Name)
	}
	works := map[string]string{}
	for _, source := range m.References {
		if other, taken := works[section.Citation(source)]; taken {
			t.Errorf("two references are cited alike:\n%s\n%s", source, other)
		}
		works[section.Citation(source)] = source
	}
}

func TestMainChartShowsASecondLevelOrTheOtherTail(t *testing.T) {
	file, settings := prices(500, "A"), `{"window":200,"side":%q,"models":["constant/normal","ewma/empirical"]}`
	levels := answer[report.Report](t, file, fmt.Sprintf(settings, "both"), `{"view":"report"}`).Models[1].Levels
	for _, c := range []struct {
		side, with, line, marks string
		sign                    float64
		want                    *report.LevelReport
	}{
		{"loss", "0.95", "VaR at 95%", "Violation at 95%", 1, levels[0]},
		{"loss", "tails", "−VaR of the gain", "Violation by a gain", -1, levels[3]},
		{"both", "tails", "−VaR of the gain", "Violation by a gain", -1, levels[3]},
		{"gain", "tails", "−VaR of the loss", "Violation by a loss", -1, levels[1]},
	} {
		s := show(t, file, fmt.Sprintf(settings, c.side), `{"view":"overview","model":"1","with":"`+c.with+`"}`)
		if !slices.EqualFunc(s.column(t, "violations", c.line), c.want.VaR.Values, func(a, b float64) bool { return a == c.sign*b }) {
			t.Errorf("%s with %s draws another VaR", c.side, c.with)
		}
		if marks := slices.DeleteFunc(s.column(t, "violations", c.marks), math.IsNaN); len(marks) != c.want.Violations || c.sign*marks[0] <= 0 {
			t.Errorf("%s with %s marks %v, for %d violations", c.side, c.with, marks, c.want.Violations)
		}
	}
}

func TestEachSeriesIsDescribedAsInItsOwnRun(t *testing.T) {
	file := prices(300, "A", "B")
	alone := answer[report.Report](t, file, `{"models":["ewma/normal"],"portfolio":{"weights":{"B":1}}}`, `{"view":"report"}`).Diagnostics
	s := show(t, file, `{"models":["ewma/normal"],"portfolio":{"weights":{"A":3,"B":-1},"value":1000}}`, `{"view":"diagnostics","specimen":"series:B"}`)
	wantText(t, s.prose(), "Returns of B:")
	rows := s.table(t, "descriptive").Rows
	if b := rows[1]; len(rows) != 3 || *b[2].Value != alone.Mean || *b[7].Value != alone.Kurtosis || *b[11].Value != alone.ArchLM.P {
		t.Errorf("the table is %v", rows)
	}
	own := show(t, file, `{"models":["ewma/normal"],"portfolio":{"weights":{"B":1}}}`, `{"view":"diagnostics"}`)
	if shape := s.column(t, "tail-shape-losses", "Tail shape ξ"); len(shape) < 2 || !slices.Equal(shape, own.column(t, "tail-shape-losses", "Tail shape ξ")) {
		t.Errorf("the shape of its tail is %v", shape)
	}
	if *s.table(t, "diagnostic-tests").Rows[0][2].Value != alone.JarqueBera.Statistic {
		t.Error("the tests are not those of the series chosen")
	}
}
