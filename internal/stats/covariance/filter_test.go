package covariance

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/stats/volatility"
)

func ExampleDCC() {
	fmt.Println((PerAsset{DCC, volatility.Mean{Zero: true}, nil}).Names([]string{"A", "B"}))
	// Output: [A.omega A.alpha1 A.beta1 B.omega B.alpha1 B.beta1 dccA dccB]
}

func checkNext(t *testing.T, name string, filter Filter, forecast Forecast, exposures []float64) {
	t.Helper()
	means, matrix := filter.Next()
	w := mat.NewVecDense(len(exposures), exposures)
	wantClose(t, name+" mean", floats.Dot(exposures, means), forecast.Mean, 1e-10)
	wantClose(t, name+" variance", mat.Inner(w, matrix, w), forecast.Sigma*forecast.Sigma, 1e-10)
	var eigen mat.EigenSym
	if eigen.Factorize(matrix, false); eigen.Values(nil)[0] < -1e-7 {
		t.Errorf("%s has the eigenvalue %v", name, eigen.Values(nil)[0])
	}
}

func TestNextIsTheMatrixBehindTheForecast(t *testing.T) {
	window, exposures := simulateDCC(3, 500, 0.05, 0.9, 1), []float64{2, -1, 0.5}
	for _, zero := range []bool{false, true} {
		for _, model := range modelsWith(volatility.Mean{Zero: zero}) {
			filter, forecast, residuals := fitted(model, window, exposures)
			checkNext(t, model.name, filter, forecast, exposures)
			wantClose(t, model.name+" residual variance", stat.Variance(residuals, nil), 1, 0.15)
			if forecast.Singular || forecast.Substituted {
				t.Errorf("%s: %+v", model.name, forecast)
			}
		}
	}
}

func TestOneAssetIsGARCH(t *testing.T) {
	window := simulateDCC(1, 400, 0, 0, 2)
	margin := (PerAsset{CCC, usualMean, nil}).Margin()
	single, shocks, want := volatility.NewFilter(margin), []float64{-3, 0.5, 2}, make([]float64, 3)
	sigma := single.Run(volatility.NewEstimator(margin).Fit(window[0]).Params, window[0], nil).Sigma
	single.Path(shocks, want)
	for _, model := range everyModel[2:] {
		filter, forecast, _ := fitted(model, window, []float64{1})
		wantClose(t, model.name, forecast.Sigma, sigma, 1e-12)
		got := make([]float64, 3)
		if filter.Path(shocks, got, seeded(1)); !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("%s: path %v, want %v", model.name, got, want)
		}
	}
}

func TestSingularDataGiveAFlaggedAnswer(t *testing.T) {
	data := simulateDCC(2, 200, 0.05, 0.9, 3)
	flat := slices.Repeat([]float64{0.1}, 200)
	for name, window := range map[string][][]float64{
		"copy": {data[0], data[0], data[1]}, "constant": {data[0], flat, data[1]},
		"all constant": {flat, flat}, "wide": simulateDCC(12, 10, 0.05, 0.9, 4),
	} {
		exposures := slices.Repeat([]float64{1 / float64(len(window))}, len(window))
		for _, model := range everyModel {
			filter, forecast, residuals := fitted(model, window, exposures)
			checkNext(t, name+" "+model.name, filter, forecast, exposures)
			path := make([]float64, 4)
			filter.Path([]float64{1, -2, 1, 0}, path, seeded(1))
			if !forecast.Singular || !(forecast.Sigma < 5) || !(floats.Norm(residuals, 2)+floats.Norm(path, 2) < 50) {
				t.Errorf("%s, %s: %+v, residuals %v, path %v", name, model.name, forecast, residuals[:5], path)
			}
		}
	}
}

func TestACopyChangesNothing(t *testing.T) {
	data := simulateDCC(2, 400, 0.05, 0.9, 3)
	for _, model := range everyModel {
		_, want, _ := fitted(model, data, []float64{0.6, 0.4})
		_, got, _ := fitted(model, [][]float64{data[0], data[0], data[1]}, []float64{0.3, 0.3, 0.4})
		wantClose(t, model.name, got.Sigma, want.Sigma, 1e-6)
		_, hedged, residuals := fitted(model, [][]float64{data[0], data[0]}, []float64{1, -1})
		wantClose(t, model.name+" hedged", hedged.Sigma+floats.Norm(residuals, 2), 0, 1e-6)
	}
}

func TestRedundant(t *testing.T) {
	data := simulateDCC(3, 50, 0, 0, 5)
	basket := floats.AddScaledTo(make([]float64, 50), data[0], 0.3, data[1])
	if got := Redundant([][]float64{data[0], data[1], basket, slices.Repeat([]float64{0.1}, 50), data[2]}); !slices.Equal(got, []int{2, 3}) {
		t.Errorf("got %v", got)
	}
}

func TestSumDiffCovariance(t *testing.T) {
	window := simulateDCC(2, 500, 0.05, 0.9, 6)
	variance := func(sign float64) float64 {
		_, forecast, _ := fitted((PerAsset{CCC, usualMean, nil}), [][]float64{floats.AddScaledTo(make([]float64, 500), window[0], sign, window[1])}, []float64{1})
		return forecast.Sigma * forecast.Sigma
	}
	filter, _, _ := fitted((PerAsset{SumDiff, usualMean, nil}), window, []float64{1, 1})
	_, matrix := filter.Next()
	wantClose(t, "covariance", matrix.At(0, 1), (variance(1)-variance(-1))/4, 1e-12)
}

func TestRepair(t *testing.T) {
	// Rebonato and Jäckel's example; no three variables have these correlations.
	r := square{{1, 0, 0}, {0.9, 1, 0}, {0.7, 0.3, 1}}
	if !r.repair() || r.repair() {
		t.Error("one repair should be needed, and be enough")
	}
	wantClose(t, "r₂₁", r[1][0], 0.894, 1e-3)
	wantClose(t, "r₃₂", r[2][1], 0.301, 1e-3)
	if hidden := (square{{1, 0, 0}, {1, 1, 0}, {0.5, -0.5, 1}}); !hidden.repair() {
		t.Error("two copies cannot differ in their correlation with a third")
	}
}

// The second day of a path must be what the filter forecasts once the window
// has the first, up to the one day's change in the window's averages.
func TestPathFollowsTheModel(t *testing.T) {
	window, exposures := simulateDCC(2, 3000, 0.08, 0.88, 7), []float64{1, 0.5}
	for _, model := range everyModel[2:] {
		params := model.NewEstimator(make([]string, 2))(window).Params
		filter, path := model.NewFilter(make([]string, 2)), make([]float64, 2)
		today := filter.Run(params, window, exposures, nil)
		filter.Path([]float64{-4, 1}, path, seeded(1))
		wantClose(t, model.name+" first day", path[0], today.Mean-4*today.Sigma, 1e-10)

		c := filter.(*conditional)
		longer := make([][]float64, 2)
		for i := range longer {
			longer[i] = append(slices.Clone(window[i]), c.means[i]+c.nextSigmas[i]*c.future.z[i][0])
		}
		tomorrow := filter.Run(params, longer, exposures, nil)
		wantClose(t, model.name+" second day", path[1], tomorrow.Mean+tomorrow.Sigma, 2e-3)
	}
}

func TestSampler(t *testing.T) {
	const draws = 100000
	means := []float64{0.01, -0.02, 0.01}
	matrix := mat.NewSymDense(3, []float64{0.01, -0.012, 0.01, -0.012, 0.04, -0.012, 0.01, -0.012, 0.01}) // singular
	for nu, kurtosis := range map[float64]float64{0: 0, 12: 0.75} {
		sampler := NewSampler(means, matrix, nu)
		sample := mat.NewDense(3, draws, slices.Concat(sampler.Draw(seeded(2), draws)...)).T()
		var got mat.SymDense
		if stat.CovarianceMatrix(&got, sample, nil); !mat.EqualApprox(&got, matrix, 5e-4) {
			t.Errorf("ν = %v: covariance %v", nu, mat.Formatted(&got))
		}
		wantClose(t, "mean", stat.Mean(mat.Col(nil, 1, sample), nil), means[1], 0.002)
		wantClose(t, "excess kurtosis", stat.ExKurtosis(mat.Col(nil, 1, sample), nil), kurtosis, 0.15)
	}
}
