package volatilities

import (
	"gonum.org/v1/gonum/mat"

	"varlab/internal/model"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// CCC is Bollerslev's constant conditional correlation.
var CCC = &model.Volatility{
	About: model.About{
		Name: "ccc", Label: "CCC",
		Params:  GARCH.Params,
		Sources: []string{"Bollerslev, T. (1990). Modelling the coherence in short-run nominal exchange rates: A multivariate generalized ARCH model. Review of Economics and Statistics, 72(3), 498–505."},
		Help: section.Help{
			Summary: "Constant conditional correlation: a GARCH(1,1) for each asset, and one correlation matrix for the window.",
			Formula: `H_t = D_t R D_t, \quad \sigma_t^2 = w^T H_t w`,
			Assumes: "Volatilities move but correlations do not.",
			Fails:   "Correlations rise in a crisis, just when diversification is needed.",
		},
	},
	Covariance: withoutOptions(covariance.CCC),
	Matrix:     "CCC, fitted afresh to them",
	Explain:    explainPortfolio,
}

func withoutOptions(newModel func(volatility.Mean) covariance.Model) func(model.Options, volatility.Mean) covariance.Model {
	return func(_ model.Options, mean volatility.Mean) covariance.Model { return newModel(mean) }
}

// explainPortfolio goes from the assets' means and covariances H to the portfolio's.
func explainPortfolio(w model.Working) {
	const mostWrittenOut = 8
	names, weights := w.Book.Names, w.Book.Mix(w.Index)
	means, matrix := w.Assets()
	var withPortfolio mat.VecDense
	withPortfolio.MulVec(matrix, mat.NewVecDense(len(weights), weights))

	columns := []string{"Asset", "Weight w", "Mean μ", "Covariance with the portfolio, Hw"}
	writtenOut := len(names) <= mostWrittenOut
	if writtenOut {
		for _, name := range names {
			columns = append(columns, "H with "+name)
		}
	}
	table := export.NewTable("assets"+w.Suffix, "The forecast for each asset", columns...)
	var mean, variance section.Sum
	for i, name := range names {
		row := []export.Cell{section.TextCell(name), section.PreciseCell(weights[i]), section.PreciseCell(means[i]), section.PreciseCell(withPortfolio.AtVec(i))}
		for j := range len(columns) - len(row) {
			row = append(row, section.PreciseCell(matrix.At(i, j)))
		}
		table.Add(row...)
		mean.Add("", `@ \times @`, weights[i], means[i])
		variance.Add("", `@ \times @`, weights[i], withPortfolio.AtVec(i))
	}
	w.Text("The model forecasts each asset's mean, and the covariance matrix H. %s", w.Refitted(byLikelihood))
	w.Table(table)
	meanLines, varianceLines := []string{`\sum w_i \mu_i`}, []string{`\sum w_i (Hw)_i`}
	if theta := w.Book.Theta(w.Index); theta != 0 {
		w.Text("The mean also holds θ, what the positions gain as the %s passes.", w.Noun)
		meanLines[0] += ` + \theta`
		mean.Add("", "@", theta)
	}
	if writtenOut {
		meanLines, varianceLines = append(meanLines, mean.Lines()[1]), append(varianceLines, variance.Lines()[1])
	}
	w.Worked(`\mu`, w.Mean, meanLines...)
	w.Worked(`\sigma^2`, w.Sigma*w.Sigma, varianceLines...)
	w.Worked(`\sigma`, w.Sigma, section.Put(`\sqrt{@}`, w.Sigma*w.Sigma))
}
