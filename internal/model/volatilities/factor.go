package volatilities

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// Factors is the option that says what they are.
var Factors = model.Option{
	Key: "factors", Label: "Factors", Kind: model.Series, Min: 1, Max: 50, Default: 1.0,
	Help: "A number of principal components, or the series that the assets are regressed on. They need not be held.",
	Tag: func(value any) string {
		if count, ok := value.(float64); ok {
			return notice.Counted(int(count), "component")
		}
		return "on " + notice.Some(model.SeriesIn(value))
	},
}

var rho = model.Param{Name: "rho", Symbol: "ρ", Meaning: "correlation"}

// Factor is Sharpe's single-index model, with any number of indices or of principal components.
var Factor = &model.Volatility{
	About: model.About{
		Name: "factor", Label: "Factor model",
		Options: []model.Option{Factors},
		Params: []model.Param{
			{Name: "beta", Symbol: "β", Meaning: "loading on a factor"},
			{Name: "specific", Symbol: "ψ", Meaning: "specific volatility", Unit: model.InReturns},
			{Name: "sigma", Symbol: "σ", Meaning: "volatility of a factor", Unit: model.InReturns},
			rho,
		},
		Sources: []string{"Sharpe, W. F. (1963). A simplified model for portfolio analysis. " +
			"Management Science, 9(2), 277–293."},
		Help: section.Help{
			Summary: "A few common factors move all the assets, and the rest of each asset's return is its own.",
			Formula: `r = \mu + B f + e, \quad H = B F B^T + \mathrm{diag}(\psi^2)`,
			Assumes: "What the factors leave of one asset is unrelated to what they leave of another.",
			Fails:   "With a factor missing it takes common risk for specific risk, which seems to diversify away.",
		},
	},
	Covariance: func(o model.Options, mean volatility.Mean) covariance.Model { return factorModel(o, mean) },
	Matrix:     "a factor model with one principal component",
	Check: func(o model.Options, assets []string, window int) error {
		m := factorModel(o, o.Mean())
		switch factors := m.Components + len(m.Series); {
		case m.Components > len(assets):
			return fmt.Errorf("cannot have more components than assets, and the holdings have %d", len(assets))
		case factors >= window:
			return fmt.Errorf("needs a window longer than its %s", notice.Counted(factors, "factor"))
		}
		return cmp.Or(steadyMean(o, "Choose CCC or DCC"), checkStated(o, m, m.Series))
	},
	Explain: explainFactors,
}

func factorModel(o model.Options, mean volatility.Mean) covariance.Factor {
	series := model.SeriesIn(o[Factors.Key])
	return covariance.Factor{Series: series, Components: o.Count(Factors), Mean: mean, Stated: o.Params()}
}

// steadyMean refuses an ARMA mean, for a model that treats all days alike.
func steadyMean(o model.Options, remedy string) error {
	if mean := o.Mean(); mean.AR+mean.MA > 0 || o.Word(model.Mean) == model.AutoMean {
		return errors.New("treats all past returns alike, so it has no ARMA mean. " + remedy + ", or a constant mean")
	}
	return nil
}

func explainFactors(w model.Working) {
	weights, window := w.Book.Mix(w.Index), w.Book.AssetWindow(w.From, w.Index)
	risk := factorModel(w.Options, w.MeanModel).Split(w.Book.Names, w.Values(), window, weights)
	w.Text("Each asset is regressed on the factors, and its specific volatility ψ is that of what they leave. %s",
		w.Refitted("by least squares"))
	Loadings(w.Blocks, "loadings"+w.Suffix, risk, weights, section.PreciseCell)
	w.Text("The holdings have the betas b = Σ wβ. With F the covariance of the factors, those give the common " +
		"variance C. The specific variance S is that of independent parts.")
	common, specific := risk.Common*risk.Common, risk.Specific*risk.Specific
	var ofFactors, ofAssets section.Sum
	for _, factor := range risk.Factors {
		ofFactors.Add("", `@ \times @`, factor.Beta, factor.Covariance)
	}
	for i, asset := range risk.Assets {
		ofAssets.Add("", `(@ \times @)^2`, weights[i], asset.Specific)
	}
	w.Worked("C", common, writtenOut(`\sum b_j (Fb)_j`, ofFactors, len(risk.Factors))...)
	w.Worked("S", specific, writtenOut(`\sum (w_i \psi_i)^2`, ofAssets, len(risk.Assets))...)
	w.Worked(`\sigma^2`, w.Sigma*w.Sigma, "C + S", section.Put("@ + @", common, specific))
	w.Worked(`\sigma`, w.Sigma, section.Put(`\sqrt{@}`, w.Sigma*w.Sigma))
	w.Text("The mean comes from the window's average. Each z is standardised by the window's own deviation, not by σ.")
	w.Worked(`\mu`, w.Mean)
}

// Loadings lists each asset's betas and specific volatility, then those of the holdings, and the factors' volatilities.
func Loadings(b *section.Blocks, id string, risk *covariance.FactorRisk, w []float64, cell func(float64) export.Cell) {
	table := b.NewTable(id, "Betas on the factors", "Asset", "Weight w")
	var betas, volatilities []float64
	for _, factor := range risk.Factors {
		table.AddColumns("β on " + factor.Name)
		betas, volatilities = append(betas, factor.Beta), append(volatilities, factor.Volatility)
	}
	table.AddColumns("Specific volatility ψ", "Common share of the variance")
	add := func(name string, weight export.Cell, values []float64, rest ...export.Cell) {
		table.Add(slices.Concat([]export.Cell{section.TextCell(name), weight}, list.Mapped(values, cell), rest)...)
	}
	for i, asset := range risk.Assets {
		add(asset.Name, cell(w[i]), asset.Betas, cell(asset.Specific), section.PercentCell(asset.CommonShare, 1))
	}
	var blank export.Cell
	add("The holdings", blank, betas, cell(risk.Specific), section.PercentCell(risk.CommonShare, 1))
	add("Volatility of the factor", blank, volatilities, blank, blank)
}
