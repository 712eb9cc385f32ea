package covariance

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"varlab/internal/stats/volatility"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
)

type namedModel struct {
	name string
	Model
}

var usualMean volatility.Mean

var everyModel = modelsWith(usualMean)

func modelsWith(mean volatility.Mean) []namedModel {
	return []namedModel{{"constant", Constant(mean)}, {"EWMA", EWMA(0.94, mean)}, {"CCC", (PerAsset{CCC, mean, nil})}, {"DCC", (PerAsset{DCC, mean, nil})}, {"SumDiff", (PerAsset{SumDiff, mean, nil})}}
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func wantClose(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(got, want, tolerance, tolerance) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

// plainDCC steps Engle's recursion with gonum's matrices.
type plainDCC struct {
	a, b    float64
	mean, q *mat.SymDense
}

func newPlainDCC(a, b float64, mean *mat.SymDense) *plainDCC {
	p := &plainDCC{a, b, mean, mat.NewSymDense(mean.SymmetricDim(), nil)}
	p.q.CopySym(mean)
	return p
}

func (p *plainDCC) correlations() *mat.SymDense {
	r := mat.NewSymDense(p.q.SymmetricDim(), nil)
	for i := range r.SymmetricDim() {
		for j := range i + 1 {
			r.SetSym(i, j, p.q.At(i, j)/math.Sqrt(p.q.At(i, i)*p.q.At(j, j)))
		}
	}
	return r
}

func (p *plainDCC) step(z *mat.VecDense) {
	var intercept mat.SymDense
	intercept.ScaleSym(1-p.a-p.b, p.mean)
	p.q.ScaleSym(p.b, p.q)
	p.q.AddSym(p.q, &intercept)
	p.q.SymRankOne(p.q, p.a, z)
}

// simulateDCC returns GARCH(1,1) returns, in percent, whose correlations move about 0.4.
func simulateDCC(assets, days int, a, b float64, seed uint64) [][]float64 {
	mean := mat.NewSymDense(assets, nil)
	states := make([]garch, assets)
	for i := range assets {
		for j := range i {
			mean.SetSym(i, j, 0.4)
		}
		mean.SetSym(i, i, 1)
		states[i] = garch{omega: 0.05 * float64(1+i%3), alpha: 0.1, beta: 0.85, variance: float64(1 + i%3)}
	}
	rng, dcc := seeded(seed), newPlainDCC(a, b, mean)
	window := resize(nil, assets, days)
	for t := range days {
		z := slices.Concat(NewSampler(make([]float64, assets), dcc.correlations(), 0).Draw(rng, 1)...)
		for i := range states {
			residual := z[i] * math.Sqrt(states[i].variance)
			window[i][t] = 0.05 + residual
			states[i].step(residual)
		}
		dcc.step(mat.NewVecDense(assets, z))
	}
	return window
}

func slide(window [][]float64, from, to int) [][]float64 {
	part := make([][]float64, len(window))
	for i, returns := range window {
		part[i] = returns[from:to]
	}
	return part
}

func fitted(model Model, window [][]float64, exposures []float64) (Filter, Forecast, []float64) {
	filter, residuals := model.NewFilter(make([]string, len(window))), make([]float64, len(window[0]))
	forecast := filter.Run(model.NewEstimator(make([]string, len(window)))(window).Params, window, exposures, residuals)
	return filter, forecast, residuals
}
