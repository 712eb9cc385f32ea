package covariance

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/stats/volatility"
)

func TestRollingCorrelation(t *testing.T) {
	pair := simulateDCC(2, 300, 0.05, 0.9, 1)
	clear(pair[0][100:160])
	for day, got := range RollingCorrelation(pair[0], pair[1], 50) {
		if undefined := day < 49 || day >= 149 && day < 160; undefined != math.IsNaN(got) {
			t.Errorf("day %d: %v", day, got)
		} else if !undefined {
			wantClose(t, "correlation", got, stat.Correlation(pair[0][day-49:day+1], pair[1][day-49:day+1], nil), 1e-10)
		}
	}
}

func TestPairCorrelationsEndAtTheForecast(t *testing.T) {
	pair, ewma := simulateDCC(2, 600, 0.05, 0.9, 2), EWMA(0.9, volatility.Mean{Zero: true})
	for model, series := range map[*namedModel][]float64{{"EWMA", ewma}: EWMACorrelation(pair[0], pair[1], 0.9), {"DCC", (PerAsset{DCC, usualMean, nil})}: DCCCorrelation(pair[0], pair[1])} {
		_, matrix, _ := Next(model, pair)
		wantClose(t, model.name, series[599], Correlations(matrix)[0][1], 1e-10)
	}
}

func TestARollingCorrelationForgetsAHugeDay(t *testing.T) {
	pair := simulateDCC(2, 120, 0.05, 0.9, 1)
	want := stat.Correlation(pair[0][70:], pair[1][70:], nil)
	pair[0][10] = 1e9
	wantClose(t, "correlation", RollingCorrelation(pair[0], pair[1], 50)[119], want, 1e-10)
}
