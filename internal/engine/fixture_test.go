package engine_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/model/catalogue"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
)

type object = map[string]any

// garchReturns simulates correlated GARCH(1,1) returns with heavy tails, as [asset][day].
func garchReturns(seed uint64, assets, days int) [][]float64 {
	rng := rand.New(rand.NewPCG(seed, 1))
	returns, variances := make([][]float64, assets), make([]float64, assets)
	for range days {
		common, spread := rng.NormFloat64(), math.Exp(0.3*rng.NormFloat64()-0.09)
		for i := range returns {
			variance := 5e-6 + variances[i]
			r := math.Sqrt(variance) * spread * (0.6*common + 0.8*rng.NormFloat64())
			returns[i], variances[i] = append(returns[i], r+2e-4), 0.1*r*r+0.85*variance
		}
	}
	return returns
}

func pricesOf(returns [][]float64) [][]float64 {
	prices := make([][]float64, len(returns))
	for i, series := range returns {
		prices[i] = []float64{100}
		for day, r := range series {
			prices[i] = append(prices[i], prices[i][day]*(1+r))
		}
	}
	return prices
}

// csv writes columns under the names A, B, … or those given, one calendar day a row.
func csv(columns [][]float64, names ...string) []market.File {
	var text strings.Builder
	for i := len(names); i < len(columns); i++ {
		names = append(names, string(rune('A'+i)))
	}
	text.WriteString("Date," + strings.Join(names, ","))
	for row := range columns[0] {
		text.WriteString("\n" + time.Date(2001, 1, 1+row, 0, 0, 0, 0, time.UTC).Format(time.DateOnly))
		for _, column := range columns {
			text.WriteString("," + strings.Replace(fmt.Sprint(column[row]), "NaN", "", 1))
		}
	}
	return []market.File{{Name: "test.csv", Data: []byte(text.String())}}
}

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func jsonOf(t failer, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return string(text)
}

func askReport(files []market.File, settings string) ([]byte, error) {
	return enginetest.Ask(files, settings, `{"view":"report"}`)
}

func decodeReport(t failer, body []byte, err error) *report.Report {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
	report := &report.Report{}
	if err := json.Unmarshal(body, report); err != nil {
		t.Fatalf("%v", err)
	}
	return report
}

func analyze(t failer, files []market.File, settings object) *report.Report {
	t.Helper()
	body, err := askReport(files, jsonOf(t, settings))
	return decodeReport(t, body, err)
}

// everyCell lists the grid and the models made of its cells, with few paths: those that do without highs and lows.
func everyCell() []any { return cellsThat(false) }

func cellsThat(needRanges bool) []any {
	var models []any
	for _, entry := range catalogue.Entries() {
		if entry.Cells() != nil && (settings.Model{Name: entry.Name}).NeedsRanges() == needRanges {
			models = append(models, forShortWindows(object{"model": entry.Name, "paths": 400}))
		}
	}
	return models
}

// forShortWindows gives block maxima blocks so short that a window of 120 days has enough of them.
func forShortWindows(model object) object {
	if strings.HasSuffix(model["model"].(string), "/gev") {
		model["block"] = 5
	}
	return model
}

// withNext returns a level's VaR and ES for each period and then tomorrow.
func withNext(level *report.LevelReport) (valueAtRisk, es []float64) {
	return append(level.VaR.Values, float64(level.Next.VaR)), append(level.ES.Values, float64(level.Next.ES))
}

func wantNear(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

func wantNote(t *testing.T, report *report.Report, code, text string) {
	t.Helper()
	for _, note := range report.Data.Notes {
		if note.Code == code && strings.Contains(note.Message, text) {
			return
		}
	}
	t.Errorf("no note %s that says %q among %v", code, text, report.Data.Notes)
}

var asReturns = object{"kind": "returns", "percent": false}

// barsOf simulates prices with their highs and lows, from 50 steps a day under a volatility that wanders.
func barsOf(seed uint64, days int) (highs, lows, closes []float64) {
	const steps = 50
	rng, price, logSigma := rand.New(rand.NewPCG(seed, 2)), 100.0, 0.0
	for range days + 1 {
		logSigma = 0.97*logSigma + 0.12*rng.NormFloat64()
		high, low := price, price
		for range steps {
			price *= math.Exp(0.01 * math.Exp(logSigma) * rng.NormFloat64() / math.Sqrt(steps))
			high, low = max(high, price), min(low, price)
		}
		highs, lows, closes = append(highs, high), append(lows, low), append(closes, price)
	}
	return highs, lows, closes
}

func barFile(highs, lows, closes []float64) []market.File {
	return csv([][]float64{highs, lows, closes}, "High", "Low", "Close")
}

func wantProblem(t *testing.T, files []market.File, settings, text string) {
	t.Helper()
	if _, err := askReport(files, settings); !isProblem(err) || !strings.Contains(err.Error(), text) {
		t.Errorf("%s gave %v, want a problem that says %q", settings, err, text)
	}
}

func warningsOf(level *report.LevelReport) (codes []string) {
	for _, warning := range level.Next.Warnings {
		codes = append(codes, warning.Code)
	}
	return codes
}
