package engine_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"varlab/internal/stats/shock"
	"varlab/internal/study/report"
)

// A world makes returns whose true VaR and ES are known: GARCH(1,1), or independent without persistence.
type world struct {
	shock       shock.Distribution
	alpha, beta float64
}

var (
	normalWorld = world{shock: shock.Normal{}}
	fatWorld    = world{shock: shock.Student{Nu: 5}}
	garchWorld  = world{shock.Student{Nu: 6}, 0.08, 0.9}
)

// draw returns a window, and the volatility of the day after.
func (w world) draw(rng *rand.Rand, days int) ([]float64, float64) {
	const burnIn, typical = 200, 1e-4
	returns, variance := make([]float64, burnIn+days), typical
	for day := range returns {
		returns[day] = math.Sqrt(variance) * w.shock.Draw(rng)
		variance = typical*(1-w.alpha-w.beta) + w.alpha*returns[day]*returns[day] + w.beta*variance
	}
	return returns[burnIn:], math.Sqrt(variance)
}

type coverageCase struct {
	model string
	world
	days  int
	level float64
}

// blendOnPut stands for the blend on a written put that is about to expire, and so loses just what its underlying does.
const blendOnPut = "blend on a put"

// covered returns the shares of 90% intervals that hold the true VaR and the true ES, and the
// typical ratio of the VaR's high to its low.
func (c coverageCase) covered(t testing.TB, runs int) (shares [2]float64, width float64) {
	rng := rand.New(rand.NewPCG(9, uint64(c.days)))
	quantile, tailMean := c.shock.Risk(c.level)
	var tooLow, widths [2]float64
	for run := range runs {
		returns, sigma := c.draw(rng, c.days)
		settings := object{"input": asReturns, "window": c.days, "levels": []float64{c.level}, "interval": 0.9, "seed": run, "models": []string{c.model}}
		columns := [][]float64{returns}
		if c.model == blendOnPut {
			columns = pricesOf(columns)
			put := object{"type": "option", "series": "A", "right": "put", "quantity": -1 / columns[0][c.days], "moneyness": 1, "years": 1e-4, "volatility": 1e-4}
			settings["input"], settings["models"], settings["portfolio"] = object{"kind": "prices"}, blendAlone, object{"positions": []any{put}}
		}
		next := analyze(t, csv(columns), settings).Models[0].Levels[0].Next
		for i, found := range []*report.Interval{next.VaRInterval, next.ESInterval} {
			switch truth := sigma * []float64{quantile, tailMean}[i]; {
			case found != nil && truth > float64(found.High):
				tooLow[i] += 1 / float64(runs)
			case found != nil && truth >= float64(found.Low):
				shares[i] += 1 / float64(runs)
			}
			if found != nil && found.High > 0 {
				widths[i] += math.Log(float64(found.High/found.Low)) / float64(runs)
			}
		}
	}
	t.Logf("%s, %d days, %v: VaR and ES covered %.3f, too low %.3f, high/low %.2f and %.2f", c.model, c.days, c.level, shares, tooLow, math.Exp(widths[0]), math.Exp(widths[1]))
	return shares, math.Exp(widths[0])
}

// An interval must cover, and be hardly wider than theory asks: widest is high/low of the VaR,
// from the non-central t, the 9th and 22nd largest of 150, and χ² with EWMA's 32 degrees of freedom.
func TestIntervalsCoverTheTruth(t *testing.T) {
	const runs = 60
	for c, widest := range map[coverageCase]float64{
		{"constant/normal", normalWorld, 50, 0.99}: 1.47,
		{"constant/empirical", fatWorld, 150, 0.9}: 1.59,
		{"ewma/normal", normalWorld, 100, 0.99}:    1.52,
	} {
		shares, width := c.covered(t, runs)
		if min(shares[0], shares[1]) < 0.9-2*math.Sqrt(0.9*0.1/runs) || width > 1.07*widest {
			t.Errorf("%s: the 90%% intervals cover %.3f, with high/low %.2f", c.model, shares, width)
		}
	}
}

// BenchmarkCoverage logs the table of docs/methods.md, from as many windows as -benchtime Nx.
func BenchmarkCoverage(b *testing.B) {
	for _, c := range []coverageCase{
		{"constant/normal", normalWorld, 250, 0.99},
		{"ewma/normal", normalWorld, 250, 0.99},
		{"constant/empirical", fatWorld, 250, 0.99},
		{"constant/empirical", fatWorld, 1000, 0.99},
		{"constant/age", fatWorld, 500, 0.95},
		{"constant/gpd", fatWorld, 500, 0.99},
		{"garch/t", garchWorld, 500, 0.99},
		{"garch/gpd", garchWorld, 500, 0.99},
		{"garch/empirical", garchWorld, 500, 0.99},
		{"caviar", garchWorld, 500, 0.95},
		{"blend", garchWorld, 1000, 0.99},
		{blendOnPut, garchWorld, 1000, 0.99},
	} {
		b.Run(c.model, func(b *testing.B) { c.covered(b, b.N) })
	}
}

func TestEveryDesignHasAnIntervalAboutItsFigure(t *testing.T) {
	files := csv(pricesOf(garchReturns(4, 2, 200)))
	for _, settings := range []object{
		{"side": "both", "models": []any{"constant/normal", "constant/bootstrap", "constant/montecarlo", "ewma/cornish-fisher", "gjr/ged", "switching", "caviar"}},
		{"portfolio": object{"shares": object{"A": 30, "B": -20}}, "expanding": true, "window": 150, "refit": 20, "models": []any{
			"dcc/normal", object{"model": "ewma/t", "lambda": "fit"}, object{"model": "constant/normal", "mean": object{"ar": 1}},
			object{"model": "constant/normal", "diversified": false},
		}},
		{"horizon": 3, "scaling": "simulate", "models": []any{object{"model": "garch/normal", "paths": 300}, object{"model": "constant/empirical", "paths": 300}}},
		{"horizon": 10, "scaling": "drift", "returns": "log", "portfolio": object{"value": 1e6}, "models": []any{"constant/normal", "constant/montecarlo"}},
	} {
		settings["levels"], settings["interval"] = []float64{0.9}, 0.8
		if settings["window"] == nil {
			settings["window"] = 200
		}
		for _, model := range analyze(t, files, settings).Models {
			for _, level := range model.Levels {
				next := level.Next
				for value, found := range map[float64]*report.Interval{float64(next.VaR): next.VaRInterval, float64(next.ES): next.ESInterval} {
					if low, high := float64(found.Low)/value, float64(found.High)/value; !(low > 0.3 && low < 0.98 && high > 1.02 && high < 3) {
						t.Errorf("%s, %s: %v has the interval %v", model.Label, level.Side, value, *found)
					}
				}
			}
		}
	}
}

func TestIntervalsFollowTheSizeAndChangeNothingElse(t *testing.T) {
	files := csv(pricesOf(garchReturns(5, 1, 260)))
	settings := object{"window": 250, "levels": []float64{0.95}, "models": []string{"constant/normal", "constant/empirical", "ewma/normal"}}
	plain := analyze(t, files, settings)
	settings["interval"] = 0.9
	unit := analyze(t, files, settings)
	settings["portfolio"], settings["horizon"] = object{"value": 1000}, 4
	for i, model := range analyze(t, files, settings).Models {
		got, want := model.Levels[0].Next, unit.Models[i].Levels[0].Next
		wantNear(t, model.Label, float64(got.VaRInterval.Low), 2000*float64(want.VaRInterval.Low), 1e-9)
		wantNear(t, model.Label, float64(got.ESInterval.High), 2000*float64(want.ESInterval.High), 1e-9)
		if want.Intervals = nil; !reflect.DeepEqual(want, plain.Models[i].Levels[0].Next) {
			t.Errorf("%s: asking for an interval changed the forecast", model.Label)
		}
	}
}

func TestAnIntervalThatCannotBeHadSaysWhy(t *testing.T) {
	returns := garchReturns(6, 1, 120)[0]
	given := make([]float64, len(returns))
	for day := range given {
		given[day] = 0.02
	}
	for reason, c := range map[string]struct {
		returns []float64
		model   any
	}{
		"That takes 230 or more": {returns, "constant/empirical"},
		"in effect 76 days":      {returns, "constant/age"},
		"come from the file":     {returns, object{"model": "given", "var": object{"0.99": "V"}}},
		"do not vary":            {make([]float64, 120), "garch/t"},
	} {
		settings := object{"input": object{"kind": "returns", "percent": false, "columns": []string{"R"}}, "window": 100, "levels": []float64{0.99}, "interval": 0.9, "models": []any{c.model}}
		next := analyze(t, csv([][]float64{c.returns, given}, "R", "V"), settings).Models[0].Levels[0].Next
		if !strings.Contains(next.IntervalReason, reason) || next.VaRInterval != nil && !math.IsNaN(float64(next.VaRInterval.High)) {
			t.Errorf("%v has the interval %v, because %q", c.model, next.VaRInterval, next.IntervalReason)
		}
	}
}
