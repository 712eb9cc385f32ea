package engine_test

import (
	"encoding/json"
	"errors"
	"maps"
	"math"
	"reflect"
	"strings"
	"testing"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
)

// ragged has a second series that begins late and misses a day.
func ragged() []market.File {
	prices := pricesOf(garchReturns(9, 2, 480))
	for row := range 40 {
		prices[1][row] = math.NaN()
	}
	prices[1][300] = math.NaN()
	return csv(prices)
}

func wantOwnRun(t *testing.T, files []market.File, c report.Combination, settings object) {
	t.Helper()
	own := analyze(t, files, settings)
	for _, model := range own.Models {
		model.LogLikelihoods, model.LogLikelihoodsReason = nil, ""
		for _, level := range model.Levels {
			level.VaR, level.ES = figure.Column{}, figure.Column{}
		}
	}
	if jsonOf(t, c.Models) != jsonOf(t, own.Models) || c.Data.Observations != own.Data.Observations {
		t.Errorf("the combination %v differs from a run of %s", c.At, jsonOf(t, settings))
	}
}

func TestEachCombinationEqualsItsOwnRun(t *testing.T) {
	files, base := ragged(), object{"levels": []float64{0.95}, "refit": 7, "window": 120, "models": []string{"constant/empirical", "garch/t", "garch/gpd", "caviar"}}
	with := func(changes object) object {
		settings := maps.Clone(base)
		maps.Copy(settings, changes)
		return settings
	}
	sweep := analyze(t, files, with(object{"sweep": []object{{"series": []string{"B", "A"}}, {"window": []int{150, 120}}}})).Sweep
	if want := (object{"series": "A", "window": 150.0}); len(sweep) != 4 || !reflect.DeepEqual(sweep[2].At, want) {
		t.Fatalf("got %d combinations, the third not at %v", len(sweep), want)
	}
	for _, c := range sweep {
		wantOwnRun(t, files, c, with(object{"window": c.At["window"], "warmUp": 150, "portfolio": object{"weights": object{c.At["series"].(string): 1}}}))
	}
	for _, c := range analyze(t, files, with(object{"sweep": []object{{"to": []string{"2001-09-01", "2002-04-20", "2002-03-10"}}, {"horizon": []int{1, 5}}}})).Sweep {
		wantOwnRun(t, files, c, with(c.At))
	}
	base["models"] = []string{"ewma/t", "constant/normal"}
	for _, c := range analyze(t, files, with(object{"sweep": []object{{"nu": []any{4, "fit"}}}})).Sweep {
		wantOwnRun(t, files, c, with(object{"models": []any{object{"model": "ewma/t", "nu": c.At["nu"]}, "constant/normal"}}))
	}
}

func TestASweepPaysForASharedFitOnce(t *testing.T) {
	fits := func(axes ...object) (count int) {
		runner := enginetest.NewRunner(csv(pricesOf(garchReturns(9, 2, 480))))
		runner.Ask(jsonOf(t, object{"window": 150, "refit": 50, "models": []string{"garch/normal", "garch/gpd"}, "sweep": axes}), `{"view":"report"}`)
		for _, s := range runner.Done {
			var inner struct{ Task *plan.Task }
			if _ = json.Unmarshal([]byte(s.Spec), &inner); inner.Task != nil && inner.Task.Stage == plan.FitStage {
				count++
			}
		}
		return count
	}
	if got := fits(object{"horizon": []int{1, 5}}, object{"tail": []float64{0.1, 0.2}}); got != 1 {
		t.Errorf("horizons and tails take %d fits, want 1", got)
	}
	if got := fits(object{"series": []string{"A", "B"}}); got != 3 {
		t.Errorf("two series and their portfolio take %d fits", got)
	}
}

func TestACombinationThatCannotRunSaysWhy(t *testing.T) {
	sweep := analyze(t, ragged(), object{"refit": 100, "models": []string{"garch/normal"}, "sweep": []object{{"window": []int{50, 200}}}}).Sweep
	if !strings.Contains(sweep[0].Reason, "at least 100") || len(sweep[0].Models) != 0 || len(sweep[1].Models) != 1 {
		t.Errorf("got %+v", sweep)
	}
}

func TestBadSweepsAreRefusedByName(t *testing.T) {
	var many []int
	for i := range 250 {
		many = append(many, i+1)
	}
	for words, axes := range map[string][]object{
		"one key":             {{"window": []int{9}, "refit": []int{1}}},
		"neither a setting":   {{"colour": []int{1}}},
		"With window at 1":    {{"window": []int{1}}},
		"With lambda at 2":    {{"lambda": []int{2}}},
		"Gold":                {{"series": []string{"Gold"}}},
		"varies refit twice":  {{"refit": []int{1}}, {"refit": []int{2}}},
		"has 5 twice":         {{"refit": []int{5, 5}}},
		"lacks a value":       {{"refit": []int{}}},
		"750 combinations":    {{"seed": many}, {"refit": []int{1, 2, 3}}},
		"limit is 12,000,000": {{"seed": many}, {"side": []string{"both"}}, {"levels": [][]float64{{.6, .61, .62, .63, .64, .65, .66, .67, .68, .69, .7, .71, .72, .73, .74, .75, .76, .77, .78, .79}}}},
	} {
		_, err := askReport(ragged(), jsonOf(t, object{"sweep": axes}))
		if problem, ok := errors.AsType[*notice.Problem](err); !ok || !strings.Contains(problem.Message, words) {
			t.Errorf("got %v, want %q", err, words)
		}
	}
}

func TestOneCombinationThatCannotRunLeavesTheOthers(t *testing.T) {
	files := ragged()
	for key, values := range map[string][]any{"window": {120, 5000}, "to": {"2002-03-10", "1980-01-01"}, "series": {"A", "Z"}} {
		settings := object{"window": 120, "models": []string{"constant/normal"}}
		swept := maps.Clone(settings)
		swept["sweep"] = []object{{key: values}}
		sweep := analyze(t, files, swept).Sweep
		if sweep[1].Reason == "" || len(sweep[1].Models) > 0 {
			t.Errorf("%s at %v has no reason", key, values[1])
		}
		if key == "series" {
			settings["portfolio"] = object{"weights": object{"A": 1}}
		} else {
			settings[key] = values[0]
		}
		wantOwnRun(t, files, sweep[0], settings)
	}
}
