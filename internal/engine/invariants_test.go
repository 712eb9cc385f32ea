package engine_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"varlab/internal/base/notice"
	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/model/catalogue"
	"varlab/internal/study/settings"
)

// TestMain fixes the seed and the number of cases; -rapid.seed and -rapid.checks still override them.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "30", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// oneOf picks evenly, where rapid alone would favour the first few and seldom reach most cells of the grid.
func oneOf[T any](t *rapid.T, label string, values ...T) T {
	words := rapid.SliceOfN(rapid.Uint64(), 2, 2).Draw(t, label)
	return values[rand.New(rand.NewPCG(words[0], words[1])).IntN(len(values))]
}

var optionValues = map[string][]any{
	"mean": {"zero", "constant", "auto", object{"ar": 1}, object{"ar": 1, "ma": 1}},
	"p":    {1, 2}, "q": {0, 1}, "lambda": {0.9, "fit"}, "nu": {4, "fit"},
	"quantile": {"interpolated", "conservative", "extended"}, "decay": {0.9, 1}, "resamples": {20}, "tail": {0.2},
	"diversified": {false}, "of": {[]string{"ewma/bootstrap", "ccc/ged"}, []string{"constant/montecarlo", "garch/age", "constant/gpd"}},
}

func drawModel(t *rapid.T) object {
	entries := slices.DeleteFunc(catalogue.All().Models, func(e catalogue.Listing) bool {
		return !slices.Contains(e.Options, "paths") || (settings.Model{Name: e.Name}).NeedsRanges()
	})
	entry := oneOf(t, "model", entries...)
	if oneOf(t, "headline", true, false, false, false) {
		entry = entries[slices.IndexFunc(entries, func(e catalogue.Listing) bool { return e.Name == "blend" })]
	}
	model := forShortWindows(object{"model": entry.Name, "paths": 200})
	for _, key := range entry.Options {
		if values := optionValues[key]; values != nil && oneOf(t, "set "+key, true, false, false, false) {
			model[key] = oneOf(t, key, values...)
		}
	}
	if (entry.Volatility == "factor" || entry.Name == "copula") && model["mean"] != "zero" {
		delete(model, "mean") // they have no ARMA mean
	}
	return model
}

// drawCase returns returns of two assets, and valid settings for them or their prices.
func drawCase(t *rapid.T) ([][]float64, object) {
	returns := garchReturns(rapid.Uint64().Draw(t, "data"), 2, rapid.IntRange(160, 185).Draw(t, "days"))
	return returns, object{
		"window": 150, "levels": []float64{0.9, 0.99},
		"expanding": rapid.Bool().Draw(t, "expanding"), "refit": oneOf(t, "refit", 1, 7),
		"horizon": oneOf(t, "horizon", 1, 3), "scaling": oneOf(t, "scaling", "auto", "sqrt", "simulate"), "overlap": rapid.Bool().Draw(t, "overlap"),
		"side": oneOf(t, "side", "loss", "gain", "both"), "seed": rapid.IntRange(-5, 5).Draw(t, "seed"),
		"returns": oneOf(t, "returns", "simple", "log", "change"),
		"portfolio": oneOf(t, "portfolio", object{}, object{"weights": object{"B": -1}, "value": 1e6},
			object{"weights": object{"A": 0.7, "B": 0.3}, "value": 5000, "rebalance": "never"}, object{"shares": object{"A": 10, "B": -4}}),
		"models": rapid.SliceOfN(rapid.Custom(drawModel), 1, 2).Draw(t, "models"),
	}
}

func TestResolvedSettingsGiveTheSameBytes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		returns, settings := drawCase(t)
		files := csv(pricesOf(returns))
		first, err := askReport(files, jsonOf(t, settings))
		report := decodeReport(t, first, err)
		checkCoherent(t, report)
		if again, err := askReport(files, jsonOf(t, report.Settings)); !bytes.Equal(first, again) {
			t.Fatalf("the report differs when its settings are run again (%v)", err)
		}
	})
}

func TestLaterRowsChangeNoEarlierForecast(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		returns, settings := drawCase(t)
		whole := analyze(t, csv(pricesOf(returns)), settings)
		start := analyze(t, csv(pricesOf([][]float64{returns[0][:156], returns[1][:156]})), settings)
		for i, model := range start.Models {
			for j, level := range model.Levels {
				if early := level.VaR.Values; !slices.Equal(early, whole.Models[i].Levels[j].VaR.Values[:len(early)]) {
					t.Fatalf("%s: appending rows changed earlier forecasts", model.Label)
				}
			}
		}
	})
}

func TestForecastsFollowTheScaleOfTheData(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		returns, settings := drawCase(t)
		settings["input"], settings["portfolio"] = object{"kind": "pnl"}, object{}
		small := analyze(t, csv(returns), settings)
		floats.Scale(100, returns[0])
		floats.Scale(100, returns[1])
		for i, model := range analyze(t, csv(returns), settings).Models {
			for j, level := range model.Levels {
				got, _ := withNext(level)
				want, _ := withNext(small.Models[i].Levels[j])
				if floats.Scale(100, want); !floats.EqualApprox(got, want, 1e-6) {
					t.Fatalf("%s: VaR is %v, want %v", model.Label, got, want)
				}
			}
		}
	})
}

// drawOddCase spoils a case with flat, tiny or huge stretches, and an extreme window.
func drawOddCase(t *rapid.T) ([]market.File, string) {
	returns, settings := drawCase(t)
	for _, series := range returns {
		from, length := rapid.IntRange(0, len(series)-1).Draw(t, "from"), oneOf(t, "length", 0, 1, 5, 200)
		odd := oneOf(t, "odd", 0.0, 1e-300, 1e-9, -0.999999, 50.0)
		for day := from; day < min(len(series), from+length); day++ {
			series[day] = odd
		}
	}
	settings["window"] = oneOf(t, "window", 150, 2, 100, len(returns[0])-1, len(returns[0]))
	return csv(pricesOf(returns)), jsonOf(t, settings)
}

func isProblem(err error) bool {
	_, told := errors.AsType[*notice.Problem](err)
	return told
}

func TestOddDataGivesAReportOrAProblem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		if body, err := askReport(drawOddCase(t)); !isProblem(err) {
			checkCoherent(t, decodeReport(t, body, err))
		}
	})
}

func TestEveryViewAnswersOddData(t *testing.T) {
	packed, garbled := regexp.MustCompile(`"\$f64":"[^"]*"`), regexp.MustCompile(`(NaN|[+-]Inf|%!).{0,80}`)
	views := strings.Fields("overview explain forecast orders sweep portfolio correlations stress csv summary backtest basel overtime compare diagnostics regimes")
	rapid.Check(t, func(t *rapid.T) {
		files, settings := drawOddCase(t)
		for _, view := range rapid.Permutation(views).Draw(t, "views")[:4] {
			body, err := enginetest.Ask(files, settings, `{"view":"`+view+`"}`)
			if err != nil && !isProblem(err) {
				t.Fatalf("%s: %v", view, err)
			}
			if found := garbled.Find(packed.ReplaceAll(body, nil)); found != nil {
				t.Fatalf("%s shows %s", view, found)
			}
		}
	})
}

func FuzzSettings(f *testing.F) {
	for _, seed := range []string{
		`{"window":20,"levels":[0.9],"models":["ewma/t",{"model":"constant/gpd","exceedances":10}]}`,
		`{"horizon":3,"scaling":"simulate","side":"both","models":[{"model":"constant/age","paths":100,"mean":{"ar":1}}]}`,
		`{"portfolio":{"shares":{"A":-2}},"returns":"log","from":"2001-01-05","stress":{"shocks":{"A":-0.1}}}`,
		`{"input":{"kind":"pnl","columns":["A"]},"models":[{"model":"given","var":{"0.99":"B"}}],"regime":"normal"}`,
	} {
		f.Add(seed)
	}
	files := csv(pricesOf(garchReturns(4, 2, 60)))
	f.Fuzz(func(t *testing.T, asked string) {
		if _, err := settings.Parse([]byte(asked)); err != nil || !json.Valid([]byte(asked)) {
			if err != nil && !isProblem(err) {
				t.Fatalf("a fault instead of a problem: %v", err)
			}
			return
		}
		body, err := askReport(files, asked)
		if isProblem(err) {
			return
		}
		for _, model := range decodeReport(t, body, err).Models {
			if slices.ContainsFunc(model.Levels[0].VaR.Values, math.IsNaN) {
				t.Fatalf("%s has an undefined VaR", model.Label)
			}
		}
	})
}
