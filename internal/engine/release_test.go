package engine_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/study/report"
)

var update = flag.Bool("update", false, "rewrite testdata/release; the commit must say why a figure was wrong")

var (
	releasedRows   = []string{"constant", "ewma", "garch", "gjr", "egarch", "aparch", "ccc", "dcc", "sumdiff"}
	releasedShocks = []string{"normal", "t", "skewt", "cornish-fisher", "empirical", "age", "bootstrap", "gpd", "montecarlo"}
)

// releasedCells returns the 81 cells, or every step-th.
func releasedCells(step int) []object {
	var cells []object
	for i := 0; i < len(releasedRows)*len(releasedShocks); i += step {
		cells = append(cells, object{"model": releasedRows[i/len(releasedShocks)] + "/" + releasedShocks[i%len(releasedShocks)], "paths": 400})
	}
	return cells
}

type releaseCase struct {
	settings object
	models   []object
}

func releaseCases() map[string]releaseCase {
	weights, shares := object{"A": 0.7, "B": 0.3}, object{"A": 30, "B": -10}
	arma := object{"ar": 1, "ma": 1}
	return map[string]releaseCase{
		"grid":     {object{"side": "both"}, releasedCells(1)},
		"sqrt":     {object{"horizon": 5, "overlap": true, "portfolio": object{"weights": weights, "value": 1e6}}, releasedCells(10)},
		"simulate": {object{"horizon": 3, "scaling": "simulate", "side": "gain", "portfolio": object{"weights": object{"A": 1}}}, releasedCells(8)},
		"shares":   {object{"portfolio": object{"shares": shares}}, releasedCells(10)},
		"held":     {object{"expanding": true, "portfolio": object{"weights": weights, "rebalance": "never"}}, releasedCells(11)},
		"log":      {object{"returns": "log", "portfolio": object{"weights": weights, "value": 1e4}}, releasedCells(8)},
		"change":   {object{"returns": "change", "portfolio": object{"shares": shares}}, releasedCells(13)},
		"options": {object{"levels": []float64{0.95, 0.99}, "refit": 1}, []object{
			{"model": "switching"},
			{"model": "constant/normal", "diversified": false},
			{"model": "constant/empirical", "quantile": "interpolated", "window": 100},
			{"model": "constant/gpd", "threshold": 0.01},
			{"model": "constant/bootstrap", "resamples": 20},
			{"model": "constant/t", "mean": arma},
			{"model": "ewma/skewt", "lambda": "fit", "nu": 6},
			{"model": "ewma/montecarlo", "nu": "fit", "paths": 400},
			{"model": "garch/t", "nu": 5, "mean": "auto"},
			{"model": "garch/gpd", "p": 2, "exceedances": 30},
		}},
	}
}

// TestReleasedFigures holds Reports and "Explain a day" to what commit 6c74ba3
// gave. It pins figures and formulas, and leaves the prose free.
func TestReleasedFigures(t *testing.T) {
	files := csv(pricesOf(garchReturns(12, 2, 330)))
	for name, c := range releaseCases() {
		t.Run(name, func(t *testing.T) {
			settings := object{"window": 250, "refit": 20, "levels": []float64{0.975}, "models": c.models}
			maps.Copy(settings, c.settings)
			var lines []string
			for i, model := range analyze(t, files, settings).Models {
				settings["models"] = c.models[i : i+1]
				lines = append(append(lines, pinModel(model)...), model.Model+" explain "+pinExplanation(t, files, settings))
			}
			comparePinned(t, "testdata/release/"+name+".txt", lines)
		})
	}
}

func pinModel(model *report.ModelReport) []string {
	fit := fmt.Sprint(model.Model, " fit fallbacks ", model.Fallbacks)
	if model.Fit != nil {
		for _, name := range model.Fit.Names {
			fit += fmt.Sprintf(" %s %.6g ± %.4g", name, model.Fit.Params[name], model.Fit.StdErrors[name])
		}
		fit += fmt.Sprintf(" logLikelihood %.8g", model.Fit.LogLikelihood)
	}
	lines := []string{fit}
	for _, level := range model.Levels {
		var tested struct {
			Tests map[string]struct{ Statistic *float64 }
		}
		text, _ := json.Marshal(level)
		_ = json.Unmarshal(text, &tested)
		line := fmt.Sprintf("%s %s %g next %.7g %.7g sums %.7g %.7g violations %d", model.Model, level.Side, level.Level,
			level.Next.VaR, level.Next.ES, floats.Sum(level.VaR.Values), floats.Sum(level.ES.Values), level.Violations)
		for _, key := range []string{"kupiec", "conditional", "dq", "berkowitz"} {
			if statistic := tested.Tests[key].Statistic; statistic != nil {
				line += fmt.Sprintf(" %s %.5g", key, *statistic)
			}
		}
		lines = append(lines, line)
	}
	return lines
}

var (
	// layout and symbols turn TeX into the characters that a reader sees.
	layout  = regexp.MustCompile(`\\(?:begin|end)\{aligned\}|\\(?:t?frac|sqrt|left|right|mathrm|text|quad|[\\,; ])|[{}&^_\s]`)
	symbols = strings.NewReplacer(`\barr`, "r¯", `\times`, "×", `\sum`, "∑", `\le`, "≤", "-", "−", `\Phi`, "Φ", `\phi`, "ϕ",
		`\alpha`, "α", `\beta`, "β", `\gamma`, "γ", `\delta`, "δ", `\epsilon`, "ε", `\eta`, "η", `\theta`, "θ", `\lambda`, "λ",
		`\mu`, "μ", `\nu`, "ν", `\xi`, "ξ", `\sigma`, "σ", `\varphi`, "φ", `\omega`, "ω", `\`, "")
	number = regexp.MustCompile(`\d+(?:\.\d+)?`)
)

// pinExplanation returns the formulas of "Explain a day" as plain text.
func pinExplanation(t *testing.T, files []market.File, settings object) string {
	t.Helper()
	type block struct {
		TeX    string
		Blocks []json.RawMessage
	}
	body, err := enginetest.Ask(files, jsonOf(t, settings), `{"view":"explain","day":7}`)
	if err != nil {
		t.Fatal(err)
	}
	var formulas []string
	var walk func(json.RawMessage)
	walk = func(text json.RawMessage) {
		var b block
		if err := json.Unmarshal(text, &b); err != nil {
			t.Fatal(err)
		}
		if b.TeX != "" {
			formulas = append(formulas, symbols.Replace(layout.ReplaceAllString(b.TeX, "")))
		}
		for _, inner := range b.Blocks {
			walk(inner)
		}
	}
	walk(body)
	return strings.Join(formulas, " ; ")
}

func comparePinned(t *testing.T, path string, lines []string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	pinned := strings.Split(strings.TrimSpace(string(text)), "\n")
	if len(pinned) != len(lines) {
		t.Fatalf("%d lines, and %d are pinned", len(lines), len(pinned))
	}
	for i, line := range lines {
		sameWords := slices.Equal(number.Split(line, -1), number.Split(pinned[i], -1))
		if !sameWords || !slices.EqualFunc(number.FindAllString(line, -1), number.FindAllString(pinned[i], -1), sameButLastDigit) {
			t.Errorf("got    %s\npinned %s", line, pinned[i])
		}
	}
}

// sameButLastDigit allows for processors that round a product and a sum at once.
func sameButLastDigit(a, b string) bool {
	const fewestDecimals = 3
	_, ofA, _ := strings.Cut(a, ".")
	_, ofB, _ := strings.Cut(b, ".")
	x, _ := strconv.ParseFloat(a, 64)
	y, _ := strconv.ParseFloat(b, 64)
	decimals := max(len(ofA), len(ofB))
	return a == b || decimals >= fewestDecimals && math.Abs(x-y) < 1.5*math.Pow10(-decimals)
}
