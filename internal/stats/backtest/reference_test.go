package backtest

import (
	"encoding/json"
	"os"
	"testing"

	"varlab/internal/base/figure"
)

func TestStatisticsMatchR(t *testing.T) {
	var reference struct {
		Loss, Sigma []float64
		McNeilFreyP float64
		Statistics  map[string]float64
	}
	text, err := os.ReadFile("testdata/reference.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &reference); err != nil {
		t.Fatal(err)
	}
	s := normalForecast(reference.Loss, 0.9, scaled(reference.Sigma, 1))
	higher := normalForecast(reference.Loss, 0.975, scaled(reference.Sigma, 1))
	flat := normalForecast(reference.Loss, 0.9, func(int) float64 { return 1 })
	tests, standing := everyTest([]Series{s, higher}, usual), compare(s).Models[0]
	got := map[string]figure.Number{
		"quantileLoss":      standing.Quantile.Mean,
		"fisslerZiegelLoss": standing.FisslerZiegel.Mean,
		"dieboldMariano":    DieboldMariano(QuantileLoss(flat), QuantileLoss(s), usual).Statistic,
	}
	for name, test := range tests {
		got[name] = test.Statistic
	}
	for name, want := range reference.Statistics {
		wantClose(t, name, got[name], want, 1e-6)
	}
	wantClose(t, "McNeil-Frey p", tests["mcNeilFrey"].P, reference.McNeilFreyP, 1e-8)
}

func TestLightsMatchTheBaselTable(t *testing.T) {
	for days, want := range map[int]Lights{250: {5, 10}, 500: {9, 15}, 1000: {15, 24}, 1: {1, 1}} {
		if got := LightsFor(days, 0.99); got != want {
			t.Errorf("%d days: %v, want %v", days, got, want)
		}
	}
	for count, want := range map[int]Zone{0: Green, 4: Green, 5: Yellow, 9: Yellow, 10: Red} {
		if got := Quick(violatedOn(250, 0.99, spread(count, 250)...), usual).Zone; got != want {
			t.Errorf("%d violations: %s, want %s", count, got, want)
		}
	}
	for count, want := range []float64{3, 3, 3, 3, 3, 3.4, 3.5, 3.65, 3.75, 3.85, 4, 4} {
		of1996, _ := Multipliers(count)
		wantClose(t, "multiplier", of1996, want, 0)
	}
}
