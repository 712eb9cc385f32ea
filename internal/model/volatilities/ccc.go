package volatilities

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/list"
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
	Covariance: perAsset(covariance.CCC),
	Check:      checkPerAsset,
	Matrix:     "CCC, fitted afresh to them",
	Explain:    explainPortfolio,
}

func perAsset(correlations covariance.Correlation) func(model.Options, volatility.Mean) covariance.Model {
	return func(o model.Options, mean volatility.Mean) covariance.Model {
		return covariance.PerAsset{Correlations: correlations, Mean: mean, Stated: o.Params()}
	}
}

func checkPerAsset(o model.Options, _ []string, _ int) error {
	return checkStated(o, covariance.PerAsset{Mean: o.Mean()}, nil)
}

func checkStated(o model.Options, m covariance.Model, correlated []string) error {
	if err := covariance.Stated(o.Params()).Check(m.Margin(), correlated); err != nil {
		return fmt.Errorf("cannot have those parameters: %w", err)
	}
	return nil
}

// explainPortfolio goes from the assets' means and covariances H to the portfolio's.
func explainPortfolio(w model.Working) {
	names, weights := w.Book.Names, w.Book.Mix(w.Index)
	means, matrix := w.Assets()
	var withPortfolio mat.VecDense
	withPortfolio.MulVec(matrix, mat.NewVecDense(len(weights), weights))

	w.Text("The model forecasts each asset's mean, and the covariance matrix H. %s", w.Refitted(byLikelihood))
	table := w.NewTable("assets"+w.Suffix, "The forecast for each asset",
		"Asset", "Weight w", "Mean μ", "Covariance with the portfolio, Hw")
	others := withColumns(names)
	for _, name := range others {
		table.AddColumns("H with " + name)
	}
	var mean, variance section.Sum
	for i, name := range names {
		row := append([]float64{weights[i], means[i], withPortfolio.AtVec(i)}, mat.Row(nil, i, matrix)[:len(others)]...)
		table.Add(append([]export.Cell{section.TextCell(name)}, list.Mapped(row, section.PreciseCell)...)...)
		mean.Add("", `@ \times @`, weights[i], means[i])
		variance.Add("", `@ \times @`, weights[i], withPortfolio.AtVec(i))
	}
	symbols := `\sum w_i \mu_i`
	if theta := w.Book.Theta(w.Index); theta != 0 {
		w.Text("The mean also holds θ, what the positions gain as the %s passes.", w.Noun)
		symbols += ` + \theta`
		mean.Add("", "@", theta)
	}
	w.Worked(`\mu`, w.Mean, writtenOut(symbols, mean, len(names))...)
	w.Worked(`\sigma^2`, w.Sigma*w.Sigma, writtenOut(`\sum w_i (Hw)_i`, variance, len(names))...)
	w.Worked(`\sigma`, w.Sigma, section.Put(`\sqrt{@}`, w.Sigma*w.Sigma))
}

// mostWrittenOut is the most assets that an explanation gives a term or a column each.
const mostWrittenOut = 8

// withColumns returns the assets that have a column: all of them, or none.
func withColumns(names []string) []string {
	if len(names) > mostWrittenOut {
		return nil
	}
	return names
}

// writtenOut returns a sum in symbols and, unless it has too many terms, in numbers.
func writtenOut(symbols string, sum section.Sum, terms int) []string {
	if terms > mostWrittenOut {
		return []string{symbols}
	}
	return []string{symbols, sum.Lines()[1]}
}
