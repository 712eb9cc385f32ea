package study

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
)

func codes(notes []notice.Note) (list []string) {
	for _, note := range notes {
		if note.Severity == notice.Warning {
			list = append(list, note.Code)
		}
	}
	return list
}

func scaled(factor float64, returns []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(returns)), factor, returns)
}

const asReturns = `"input":{"kind":"returns","percent":false}`

func TestAbsurdForecastsAreWarnedAbout(t *testing.T) {
	ordinary, brokenPeg, wildTail := clustered(1, 600), append(scaled(0.05, clustered(2, 499)), -0.15), clustered(3, 250)
	for i := range wildTail {
		wildTail[i] = max(wildTail[i], -0.008)
	}
	for i := range 25 { // losses as far apart as those of a Pareto tail with ξ near 1
		wildTail[4*i] = -0.008 - 0.002*(25/(float64(i)+0.5)-1)
	}
	for name, c := range map[string]struct {
		returns        []float64
		settings, want string
	}{
		"a year's loss beyond the position": {scaled(4, ordinary), `"horizon":250,"portfolio":{"value":1e6},"models":["constant/normal"]`, "impossible"},
		"log returns taken as money":        {append(ordinary[:98:98], -1.3, -1.4), `"returns":"log","portfolio":{"value":1e6},"models":["constant/empirical"]`, "impossible"},
		"a tail fitted far beyond the data": {wildTail, `"models":["constant/gpd"]`, "too-high"},
		"the day after a peg broke":         {brokenPeg, `"models":["constant/empirical"]`, "too-low"},
		"the same for a short position":     {scaled(-1, brokenPeg), `"side":"gain","models":["constant/empirical"]`, "too-low"},
		"two thirds of recent volatility":   {append(ordinary[:590:590], slices.Repeat([]float64{0.027, -0.027}, 5)...), `"models":["constant/normal"]`, "too-low"},
		"a window that does not vary":       {make([]float64, 200), `"models":["constant/normal"]`, "flat"},
		"too few days for a quantile":       {ordinary[:80], `"models":["constant/empirical"]`, "short-tail"},
		"too few paths over a horizon":      {ordinary, `"levels":[0.995],"horizon":5,"scaling":"simulate","models":[{"model":"ewma/normal","paths":100}]`, "short-tail"},
		"a level far beyond the window":     {ordinary[:20], `"models":["constant/normal"]`, "beyond-sample"},
		"a horizon beyond the window":       {scaled(0.1, ordinary[:100]), `"horizon":250,"models":["constant/normal"]`, "beyond-sample"},
	} {
		r := run(t, daily(c.returns), fmt.Sprintf(`{%s,"levels":[0.99],"window":%d,%s}`, asReturns, len(c.returns), c.settings), 0)
		if next := r.Report.Models[0].Levels[0].Next; !slices.Contains(codes(next.Warnings), c.want) {
			t.Errorf("%s: VaR %.3g and ES %.3g with the warnings %v, want %s", name, next.VaR, next.ES, next.Warnings, c.want)
		}
	}
}

func TestSoundForecastsAreNotWarnedAbout(t *testing.T) {
	ordinary, bond := clustered(1, 500), scaled(0.1, clustered(4, 500))
	floats.AddConst(3e-4, bond)
	for name, c := range map[string]struct {
		returns  []float64
		settings string
	}{
		"any level and side":      {ordinary, `"levels":[0.55,0.9,0.995],"side":"both"`},
		"money":                   {ordinary, `"portfolio":{"value":1e9},"horizon":10`},
		"a mean that outgrows it": {bond, `"horizon":250,"scaling":"drift","side":"both"`},
		"a simulated short year":  {scaled(2, ordinary), `"horizon":250,"scaling":"simulate","portfolio":{"weights":{"Return":-1}},"models":[{"model":"constant/normal","paths":1000}]`},
	} {
		for _, model := range run(t, daily(c.returns), fmt.Sprintf(`{%s,"window":500,%s}`, asReturns, c.settings), 0).Report.Models {
			for _, level := range model.Levels {
				if warnings := level.Next.Warnings; warnings == nil || len(warnings) > 0 {
					t.Errorf("%s, %s: %v", name, model.Label, warnings)
				}
			}
		}
	}
}

func TestGivenColumnsAreCheckedAgainstTheLosses(t *testing.T) {
	returns := clustered(5, 400)
	constant := func(x float64) []float64 { return slices.Repeat([]float64{x}, len(returns)) }
	for name, c := range map[string]struct {
		valueAtRisk, es float64
		want            []string
	}{
		"sound":        {0.024, 0.028, nil},
		"as quantiles": {-0.024, -0.028, nil},
		"for ten days": {0.08, 0.09, []string{"given-unit", "given-unit"}},
		"a tenth":      {0.0024, 0.028, []string{"given-unit"}},
		"swapped":      {0.028, 0.024, []string{"given-es"}},
	} {
		file := dated(1, "Return,V,E", returns, constant(c.valueAtRisk), constant(c.es))
		r := run(t, file, `{`+asReturns+`,"models":[{"model":"given","var":{"0.99":"V"},"es":{"0.99":"E"}}]}`, 0)
		if got := codes(r.Report.Data.Notes); !slices.Equal(got, c.want) {
			t.Errorf("%s: warnings %v, want %v", name, got, c.want)
		}
	}
}
