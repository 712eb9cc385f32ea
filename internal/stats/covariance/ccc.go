package covariance

import "varlab/internal/stats/volatility"

// CCC is Bollerslev's model: a GARCH for each asset, and constant correlations
// between their standardised residuals.
func CCC(mean volatility.Mean) Model { return perAsset{mean, ccc{}} }

type ccc struct{}

func (ccc) series(assets int) []series { return eachAsset(assets) }

func (ccc) names() []string { return nil }

func (ccc) newCorrelations(volatility.Spec, int) correlationModel { return new(dynamic) }

func (ccc) newSecondStep(margin volatility.Spec, assets int) secondStep {
	margins := newMargins(margin, assets)
	return func(fit *volatility.Fit, window [][]float64) {
		margins.filter(fit.Params, window)
		fit.LogLikelihood += constantGain(margins.z)
	}
}

func (ccc) describe(volatility.Spec, []float64, [][]float64) []volatility.Estimate { return nil }

func (ccc) correlations(assets int) int { return assets * (assets - 1) / 2 }

func (ccc) pairwise(int, int) bool { return false }

func (ccc) cost(assets, _ int) (fit, run float64) {
	k := float64(assets)
	pairs := k * (k + 1) / 2
	return (perGARCHFit+perFilter)*k + 2*perSum*pairs, perFilter*k + perPair*pairs
}
