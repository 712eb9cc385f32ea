package covariance

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/stats/volatility"
)

func TestDCCRecoversItsParameters(t *testing.T) {
	for _, c := range []struct {
		assets, days int
		a, b         float64
	}{{2, 6000, 0.05, 0.9}, {4, 3000, 0.02, 0.97}, {5, 3000, 0.1, 0.6}, {mostJoint + 1, 1000, 0.04, 0.92}} {
		fit := (PerAsset{DCC, usualMean, nil}).NewEstimator(make([]string, c.assets))(simulateDCC(c.assets, c.days, c.a, c.b, 1))
		dcc := fit.Params[len(fit.Params)-2:]
		if fit.Status != volatility.Converged || math.IsNaN(fit.LogLikelihood) != (c.assets > mostJoint) {
			t.Errorf("%+v: status %v, log-likelihood %v", c, fit.Status, fit.LogLikelihood)
		}
		wantClose(t, fmt.Sprint(c, " a"), dcc[0], c.a, c.a/5)
		wantClose(t, fmt.Sprint(c, " b"), dcc[1], c.b, (1-c.b)/5)
	}
}

// plainGain is −½ Σₜ (ln|Rₜ| + zₜ′Rₜ⁻¹zₜ − zₜ′zₜ), by gonum's matrices.
func plainGain(rows [][]float64, a, b float64) (gain float64) {
	z := mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
	var mean mat.SymDense
	mean.SymOuterK(1/float64(len(rows[0])), z)
	plain := newPlainDCC(a, b, &mean)
	for day := range rows[0] {
		r, today := plain.correlations(), mat.VecDenseCopyOf(z.ColView(day))
		var solved mat.VecDense
		_ = solved.SolveVec(r, today)
		gain -= (math.Log(mat.Det(r)) + mat.Dot(today, &solved) - mat.Dot(today, today)) / 2
		plain.step(today)
	}
	return gain
}

func TestDCCDerivatives(t *testing.T) {
	for _, days := range []int{300, 7} { // joint and composite
		var l dccLikelihood
		z := simulateDCC(4, days, 0.05, 0.9, 2)
		l.load(z)
		for _, x := range [][]float64{{0.04, 0.9}, {0.3, 0.1}, {0.001, 0.99}} {
			gradient, hessian := make([]float64, 2), make([]float64, 4)
			if value := l.Evaluate(x, gradient); l.joint {
				wantClose(t, "value", value, plainGain(z, x[0], x[1]), 1e-11)
			}
			l.Hessian(x, hessian)
			for i := range x {
				const h = 1e-7
				up, down, gradientUp, gradientDown := slices.Clone(x), slices.Clone(x), make([]float64, 2), make([]float64, 2)
				up[i] += h
				down[i] -= h
				wantClose(t, "gradient", gradient[i], (l.Evaluate(up, gradientUp)-l.Evaluate(down, gradientDown))/(2*h), 1e-4)
				for j := range x {
					wantClose(t, "Hessian", hessian[2*i+j], (gradientUp[j]-gradientDown[j])/(2*h), 1e-5)
				}
			}
		}
	}
}

func TestFilterAgreesWithPlainMatrices(t *testing.T) {
	const k, n = 3, 400
	window, exposures := simulateDCC(k, n, 0.06, 0.9, 3), []float64{0.7, -0.4, 0.7}
	for _, model := range []Model{(PerAsset{CCC, usualMean, nil}), (PerAsset{DCC, usualMean, nil}), (PerAsset{DCC, volatility.Mean{AR: 1}, nil})} {
		fit := model.NewEstimator(make([]string, k))(window)
		m := newMargins(model.Margin(), nil, make([]string, k))
		dcc := append(slices.Clone(m.filter(fit.Params, window)), 0, 0)
		z := mat.NewDense(k, n, slices.Concat(m.z...))
		var mean mat.SymDense
		mean.SymOuterK(1.0/n, z)
		plain := newPlainDCC(dcc[0], dcc[1], &mean)

		_, forecast, residuals := fitted(model, window, exposures)
		logLikelihood := 0.0
		for day := range n {
			r, today := plain.correlations(), mat.VecDenseCopyOf(z.ColView(day))
			risks := mat.NewVecDense(k, nil)
			for i := range k {
				risks.SetVec(i, exposures[i]*m.sigmas[i][day])
				logLikelihood -= math.Log(m.sigmas[i][day] * math.Sqrt(2*math.Pi))
			}
			wantClose(t, "residual", residuals[day], mat.Dot(risks, today)/math.Sqrt(mat.Inner(risks, r, risks)), 1e-10)
			var inverse mat.Dense
			if err := inverse.Inverse(r); err != nil {
				t.Fatal(err)
			}
			logLikelihood -= (math.Log(mat.Det(r)) + mat.Inner(today, &inverse, today)) / 2
			plain.step(today)
		}
		risks := mat.NewVecDense(k, floats.MulTo(make([]float64, k), exposures, m.nextSigmas))
		wantClose(t, "sigma", forecast.Sigma, math.Sqrt(mat.Inner(risks, plain.correlations(), risks)), 1e-10)
		described := model.Describe(make([]string, k), fit.Params, window).LogLikelihood
		wantClose(t, "the described log-likelihood", float64(described), logLikelihood, 1e-10)
		wantClose(t, "the fit's log-likelihood", fit.LogLikelihood, logLikelihood, 1e-6)
	}
}

func TestWarmFitsKeepUpWithColdOnes(t *testing.T) {
	data, model := simulateDCC(3, 700, 0.03, 0.9, 4), (PerAsset{DCC, usualMean, nil})
	warm := model.NewEstimator(make([]string, 3))
	for day := range 200 {
		window := slide(data, day, day+500)
		if fit := warm(window); day%20 == 19 {
			if cold := model.NewEstimator(make([]string, 3))(window); fit.LogLikelihood < cold.LogLikelihood-0.01 {
				t.Errorf("day %d: warm %v, cold %v", day, fit.LogLikelihood, cold.LogLikelihood)
			}
		}
	}
}

func TestDCCErrorsMatchRepeatedFits(t *testing.T) {
	model, assets := (PerAsset{DCC, usualMean, nil}), []string{"A", "B", "C"}
	var values, plain, robust []float64
	for seed := range uint64(40) {
		window := simulateDCC(3, 1000, 0.06, 0.88, seed)
		summary := model.Describe(assets, model.NewEstimator(make([]string, 3))(window).Params, window)
		a := summary.Estimates[slices.Index(model.Names(assets), "dccA")]
		if a.Name != "dccA" || summary.Parameters != 3*4+2+3 || !summary.BIC.Defined() {
			t.Fatalf("got %+v", summary)
		}
		values, plain, robust = append(values, float64(a.Value)), append(plain, float64(a.StdError)), append(robust, float64(a.RobustStdError))
	}
	wantClose(t, "stated over actual error", stat.Mean(plain, nil)/stat.StdDev(values, nil), 1, 0.25)
	wantClose(t, "robust over actual error", stat.Mean(robust, nil)/stat.StdDev(values, nil), 1, 0.25)
}

func TestDescribeExplainsWhatIsUndefined(t *testing.T) {
	series := simulateDCC(1, 200, 0, 0, 1)[0]
	window, assets := [][]float64{series, series}, []string{"A", "B"}
	for _, model := range everyModel[2:] {
		summary := model.Describe(assets, model.NewEstimator(make([]string, 2))(window).Params, window)
		if summary.LogLikelihood.Defined() || summary.Reasons["logLikelihood"] == "" {
			t.Errorf("%s: %+v", model.name, summary.Criteria)
		}
		for i, name := range model.Names(assets) {
			if e := summary.Estimates[i]; e.Name != name || !e.StdError.Defined() && e.Reason == "" {
				t.Errorf("%s: %+v for %s", model.name, e, name)
			}
		}
	}
}
