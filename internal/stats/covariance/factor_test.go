package covariance

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func named(assets int) (names []string) {
	for i := range assets {
		names = append(names, fmt.Sprint("A", i))
	}
	return names
}

func sampleCovariance(window [][]float64) *mat.SymDense {
	var s mat.SymDense
	stat.CovarianceMatrix(&s, mat.NewDense(len(window), len(window[0]), slices.Concat(window...)).T(), nil)
	return &s
}

// oneFactor returns assets with a common factor, so that all the eigenvalues but the first lie close together.
func oneFactor(assets, days int) [][]float64 {
	rng, window := seeded(3), resize(nil, assets, days)
	for t := range days {
		common := rng.NormFloat64()
		for i := range window {
			window[i][t] = 0.1 + float64(i%3)*common + rng.NormFloat64()
		}
	}
	return window
}

func TestComponentsAreThoseOfTheWholeMatrix(t *testing.T) {
	flat, x := make([]float64, 30), oneFactor(2, 30)
	for name, c := range map[string]struct {
		window [][]float64
		count  int
	}{
		"many assets":       {oneFactor(120, 300), 5},
		"fewer days":        {oneFactor(90, 12), 3},
		"every component":   {oneFactor(4, 50), 4},
		"one asset":         {oneFactor(1, 50), 1},
		"flat and repeated": {[][]float64{flat, x[0], x[0], x[1]}, 3},
		"nothing moves":     {[][]float64{flat, flat}, 1},
	} {
		s, assets := sampleCovariance(c.window), len(c.window)
		var eigen mat.EigenSym
		var vectors mat.Dense
		eigen.Factorize(s, true)
		eigen.VectorsTo(&vectors)
		want := mat.NewSymDense(assets, nil)
		for j := assets - c.count; j < assets; j++ {
			want.SymRankOne(want, eigen.Values(nil)[j], vectors.ColView(j))
		}
		for i := range assets {
			want.SetSym(i, i, s.At(i, i))
		}
		if _, got, _ := Next(Factor{Components: c.count}, c.window); !mat.EqualApprox(got, want, 1e-7) {
			t.Errorf("%s: the covariances differ", name)
		}
	}
}

func TestNamedFactorsAreARegression(t *testing.T) {
	window, weights := oneFactor(5, 200), []float64{0.5, 0.3, -0.2}
	m, assets := Factor{Series: []string{"F", "G"}}, named(3)
	params := m.NewEstimator(assets)(window).Params
	risk := m.Split(assets, params, window[:3], weights)

	s := sampleCovariance(window)
	across := mat.DenseCopyOf(s).Slice(3, 5, 0, 3)
	var betas, common mat.Dense
	if err := betas.Solve(s.SliceSym(3, 5), across); err != nil {
		t.Fatal(err)
	}
	common.Mul(across.T(), &betas)
	specific := 0.0
	for i, asset := range risk.Assets {
		wantClose(t, "first beta", asset.Betas[0], betas.At(0, i), 1e-10)
		wantClose(t, "second beta", asset.Betas[1], betas.At(1, i), 1e-10)
		wantClose(t, "R²", float64(asset.CommonShare), common.At(i, i)/s.At(i, i), 1e-10)
		specific += weights[i] * weights[i] * (s.At(i, i) - common.At(i, i))
	}
	w := mat.NewVecDense(3, weights)
	wantClose(t, "common variance", risk.Common*risk.Common, mat.Inner(w, &common, w), 1e-10)
	wantClose(t, "specific variance", risk.Specific*risk.Specific, specific, 1e-10)
	wantClose(t, "the factors' shares", float64(risk.Factors[0].Share+risk.Factors[1].Share), float64(risk.CommonShare), 1e-10)

	// A stated beta is taken out of the asset, and the other is fitted to the rest.
	m.Stated = Stated{"A1.beta1": 2}
	rest := floats.AddScaledTo(make([]float64, 200), window[1], -2, window[3])
	_, want := stat.LinearRegression(window[4], rest, nil, false)
	params = m.NewEstimator(assets)(window).Params
	if params[3] != 2 {
		t.Errorf("the stated beta is %v", params[3])
	}
	wantClose(t, "the other beta", params[4], want, 1e-10)

	// A copy of a factor adds nothing.
	_, once, _ := Next(Factor{Components: 1}, window[:1])
	twice := Factor{Series: []string{"F", "G"}}
	filter := twice.NewFilter(named(1))
	sigma := filter.Run(twice.NewEstimator(named(1))([][]float64{window[0], window[1], window[1]}).Params, window[:1], []float64{1}, nil).Sigma
	wantClose(t, "variance", sigma*sigma, once.At(0, 0), 1e-10)
}

func TestAFactorPathHasTheShocksAndTheCovariances(t *testing.T) {
	weights, rng, shocks := []float64{0.5, 0.3, -0.2, 0.4}, seeded(1), make([]float64, 40_000)
	filter, forecast, _ := fitted(Factor{Components: 2}, oneFactor(4, 200), weights)
	for i := range shocks {
		shocks[i] = rng.NormFloat64()
	}
	returns := make([]float64, len(shocks))
	drawn := sampleCovariance(filter.Path(shocks, returns, rng)[:4])
	wantClose(t, "return", returns[7], forecast.Mean+forecast.Sigma*shocks[7], 1e-10)
	if _, want := filter.Next(); !mat.EqualApprox(drawn, want, 0.04) || math.IsNaN(drawn.At(0, 0)) {
		t.Errorf("the path has the covariances\n%v, want\n%v", mat.Formatted(drawn), mat.Formatted(want))
	}
}
