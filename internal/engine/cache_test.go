package engine

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// Results are kept by key, so a key that leaves out something that its result depends on gives a stale answer.
func TestAnAnswerDoesNotDependOnTheQuestionsBeforeIt(t *testing.T) {
	files := csv(pricesOf(garchReturns(1, 2, 330)))
	models := []any{
		"constant/normal", "constant/t", "constant/gpd", "constant/empirical", "ewma/normal", "ewma/age", "garch/t", "garch/gpd",
		"switching", "caviar", "ccc/normal", object{"model": "ewma/normal", "diversified": false}, object{"model": "constant/t", "window": 110},
		object{"model": "ewma/montecarlo", "paths": 100}, object{"model": "garch/normal", "mean": "zero", "label": "Own"},
	}
	changes := object{
		"levels": []float64{0.99, 0.9}, "side": "both", "window": 150, "warmUp": 200, "expanding": true, "refit": 60, "horizon": 3,
		"returns": "log", "seed": 2, "testSize": 0.2, "portfolio": object{"value": 500, "weights": object{"A": 2, "B": 1}},
	}
	views := []string{"forecast", "explain", "backtest", "compare", "basel", "overtime", "diagnostics", "report"}
	random, warm := rand.New(rand.NewPCG(3, 5)), newRunner(files)
	settings := object{"window": 120, "refit": 100}
	check := func(view string) {
		t.Helper()
		question := fmt.Sprintf(`{"view":%q,"model":"0"}`, view)
		got, want := warm.ask(jsonOf(t, settings), question), newRunner(files).ask(jsonOf(t, settings), question)
		if got.Kind != "answer" || !bytes.Equal(got.Body, want.Body) {
			t.Fatalf("%s with %s: the %s is not a fresh engine's", view, jsonOf(t, settings), got.Kind)
		}
	}
	// Cells of one row share their records, whose layout then depends on the company.
	for _, company := range [][]any{{"constant/gpd"}, {"constant/gpd", "constant/t"}, {"constant/t", "constant/gpd"}, {"constant/t"}} {
		settings["models"] = company
		check("overview")
	}
	for i, key := range slices.Sorted(maps.Keys(changes)) {
		settings["models"] = rearranged(settings["models"].([]any), models, random)
		for range 2 {
			check("overview")
			check(views[i%len(views)])
			settings[key] = changes[key]
		}
	}
}

// rearranged adds one of all to the chosen, shuffles them, and keeps at most three.
func rearranged(chosen, all []any, random *rand.Rand) []any {
	list := append(slices.Clone(chosen), all[random.IntN(len(all))])
	random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list[:min(len(list), 3)]
}
