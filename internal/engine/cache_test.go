package engine_test

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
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
	random, warm := rand.New(rand.NewPCG(3, 5)), enginetest.NewRunner(files)
	settings := object{"window": 120, "refit": 100}
	check := func(view string) {
		t.Helper()
		question := fmt.Sprintf(`{"view":%q,"model":"0"}`, view)
		got, want := warm.Ask(jsonOf(t, settings), question), enginetest.NewRunner(files).Ask(jsonOf(t, settings), question)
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

// Each question runs on a fresh engine, so a key that leaves out something meets other bytes sooner or later.
func TestOneKeyAlwaysHasTheSameBytes(t *testing.T) {
	prices := pricesOf(garchReturns(1, 2, 170))
	changed := [][]float64{slices.Clone(prices[0]), prices[1]}
	changed[0][60] *= 1.01
	renamed := csv(prices)
	renamed[0].Name = "other.csv"
	allFiles := [][]market.File{csv(prices), csv(changed), csv(prices, "B", "A"), renamed}
	models := []any{
		"constant/normal", "constant/t", "constant/gpd", "constant/empirical", "ewma/normal", "ewma/age", "ewma/empirical", "garch/normal", "blend",
		object{"model": "blend", "of": []string{"constant/t", "ewma/normal"}}, object{"model": "ewma/normal", "diversified": false},
		object{"model": "constant/t", "window": 110}, object{"model": "ewma/montecarlo", "paths": 100}, object{"model": "ewma/normal", "label": "Own"},
	}
	choices := map[string][]any{
		"levels": {[]float64{0.95}, []float64{0.99, 0.9}}, "side": {"loss", "gain", "both"}, "window": {120, 140}, "warmUp": {0, 150},
		"expanding": {false, true}, "refit": {25, 60}, "horizon": {1, 3}, "scaling": {"auto", "sqrt", "drift"}, "overlap": {false, true},
		"returns": {"simple", "log"}, "seed": {1, 2}, "testSize": {0.05, 0.2}, "to": {"", "2001-06-10"},
		"portfolio": {object{}, object{"value": 500}, object{"weights": object{"A": 2, "B": 1}}, object{"shares": object{"A": 3, "B": -1}}},
		"sweep":     {nil, []object{{"to": []string{"2001-06-10", "2001-06-30"}}}, []object{{"series": []string{"A", "B"}}}},
	}
	views := []string{"overview", "forecast", "explain", "overtime", "compare", "diagnostics", "portfolio", "csv", "sweep"}
	random, names := rand.New(rand.NewPCG(7, 11)), slices.Sorted(maps.Keys(choices))
	files, asked := allFiles[0], object{"window": 120, "refit": 60, "models": models[:1]}
	seen, repeats := map[string][]byte{}, 0
	for range 300 {
		// One thing changes at a time, so most keys come again.
		switch i := random.IntN(len(names) + 6); {
		case i < len(names):
			asked[names[i]] = choices[names[i]][random.IntN(len(choices[names[i]]))]
		case i == len(names):
			files = allFiles[random.IntN(len(allFiles))]
		default:
			asked["models"] = rearranged(asked["models"].([]any), models, random)
		}
		runner, question := enginetest.NewRunner(files), fmt.Sprintf(`{"view":%q,"model":"0"}`, views[random.IntN(len(views))])
		if reply := runner.Ask(jsonOf(t, asked), question); reply.Kind != "answer" {
			t.Fatalf("%s with %s: %s", question, jsonOf(t, asked), reply.Body)
		}
		for _, step := range runner.Done {
			result := bytes.Join(runner.Results[step.Key], nil)
			if earlier, known := seen[step.Key]; known && step.Key != "" {
				if repeats++; !bytes.Equal(earlier, result) {
					t.Fatalf("under %s, the key of %s has other bytes than before", jsonOf(t, asked), step.Spec)
				}
			}
			seen[step.Key] = result
		}
	}
	if repeats < 1000 {
		t.Errorf("only %d keys came again, which proves little", repeats)
	}
}
