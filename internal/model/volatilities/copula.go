package volatilities

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/shocks"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

const gaussianFamily, studentFamily = "gaussian", "t"

var (
	family = model.Option{
		Key: "family", Label: "Copula", Kind: model.Choice, Words: []string{gaussianFamily, studentFamily},
		Default: studentFamily, Tag: func(any) string { return "Gaussian" },
		Help: "Under the t the assets crash together more often than under the Gaussian, at the same correlation.",
	}
	margins = model.Option{
		Key: "margins", Label: "Margins", Kind: model.BySeries, Default: covariance.StudentMargin,
		Words: []string{covariance.NormalMargin, covariance.StudentMargin, covariance.EmpiricalMargin},
		Help:  "The distribution of each asset by itself. A series that is given none has the t.",
		Tag: func(value any) string {
			bySeries, each := value.(map[string]any)
			if !each {
				return fmt.Sprint(value, " margins")
			}
			own := func(name string) string { return fmt.Sprint(name, " ", bySeries[name]) }
			return cmp.Or(notice.Some(list.Mapped(slices.Sorted(maps.Keys(bySeries)), own)), "t margins")
		},
	}
	filtered = model.Option{
		Key: "filtered", Label: "GARCH filter", Kind: model.Boolean, Default: false,
		Help: "If on, each asset has a GARCH(1,1), and the margins and the copula are those of its residuals.",
		Tag:  func(any) string { return "GARCH filter" },
	}
)

// Copula joins each asset's own distribution by a Gaussian or a t copula.
var Copula = &model.Volatility{
	About: model.About{
		Name: "copula", Label: "Copula",
		Options: []model.Option{family, shocks.Nu, margins, filtered},
		Params: slices.Concat(GARCH.Params, Constant.Params, []model.Param{
			rho,
			{Name: "nu", Symbol: "ν", Meaning: "degrees of freedom"},
			{Name: "scale", Symbol: "s", Meaning: "scale", Unit: model.InReturns},
		}),
		Sources: []string{"Demarta, S., & McNeil, A. J. (2005). The t copula and related copulas. " +
			"International Statistical Review, 73(1), 111–129."},
		Help: section.Help{
			Summary: "Simulates each asset from its own distribution, and ties them together by their ranks.",
			Formula: `r_i = G_i^{-1}(F(x_i)), \quad \mathrm{corr}(x_i, x_j) = \sin(\pi \tau_{ij} / 2)`,
			Assumes: "The x are jointly normal or jointly t, so the assets rise together as often as they fall together.",
			Fails:   "The Gaussian has too few joint crashes. Without the GARCH filter, neither follows the volatility.",
		},
	},
	Covariance: func(o model.Options, mean volatility.Mean) covariance.Model { return copulaModel(o, mean) },
	Draws:      true,
	Admit:      atMost(200, "has a correlation for every pair", "the factor model"),
	Check: func(o model.Options, assets []string, _ int) error {
		bySeries, _ := o[margins.Key].(map[string]any)
		for _, name := range slices.Sorted(maps.Keys(bySeries)) {
			if !slices.Contains(assets, name) {
				return fmt.Errorf("has a margin for %.80q, but the holdings depend on %s", name, notice.Some(assets))
			}
		}
		m := copulaModel(o, o.Mean())
		switch {
		case !m.Student && (o.Has(shocks.Nu) || o.States(shocks.Nu.Key)):
			return errors.New("has no degrees of freedom, since its copula is Gaussian. Remove ν, or choose the t")
		case !m.Filtered:
			return cmp.Or(steadyMean(o, "Choose the GARCH filter"), checkStated(o, m, assets))
		}
		return checkStated(o, m, assets)
	},
	Explain: explainCopula,
}

func copulaModel(o model.Options, mean volatility.Mean) covariance.Copula {
	stated := o.Params()
	if o.Number(shocks.Nu) > 0 {
		stated[shocks.Nu.Key] = o.Number(shocks.Nu)
	}
	bySeries, _ := o[margins.Key].(map[string]any)
	return covariance.Copula{
		Student: o.Word(family) == studentFamily, Filtered: o[filtered.Key] == true, Mean: mean, Stated: stated,
		Margins: func(asset string) string {
			own, _ := bySeries[asset].(string)
			return cmp.Or(own, o.Word(margins), covariance.StudentMargin)
		},
	}
}

func explainCopula(w model.Working) {
	m, names := copulaModel(w.Options, w.MeanModel), w.Book.Names
	w.Text("Each asset has its own distribution G, its margin. A normal margin has the sample's mean and deviation, " +
		"a t margin is fitted by maximum likelihood, and an empirical margin is the window itself.")
	means, matrix := w.Assets()
	if m.Filtered {
		w.Text("Here the margins are those of z, the standardised residuals of each asset's GARCH(1,1). " +
			"A normal or t margin has mean 0 and variance 1, and the asset's return is μ + σz.")
	}
	table := w.NewTable("margins"+w.Suffix, "The margins", "Asset", "Margin", "Centre μ", "Scale", "ν")
	others := withColumns(names)
	for _, name := range others {
		table.AddColumns("ρ with " + name)
	}
	correlations := covariance.Correlations(matrix)
	value := func(params ...string) (cell export.Cell) {
		for _, param := range params {
			if value, found := w.Find(param); found {
				return section.PreciseCell(value)
			}
		}
		return cell
	}
	for i, name := range names {
		centre, scale := value(name+".mu"), value(name+".scale", name+".sigma")
		if m.Filtered {
			centre, scale = section.PreciseCell(means[i]), section.PreciseCell(math.Sqrt(matrix.At(i, i)))
		}
		row := []export.Cell{section.TextCell(name), section.TextCell(m.Margins(name)), centre, scale, value(name + ".nu")}
		table.Add(append(row, list.Mapped(correlations[i][:len(others)], section.PreciseCell)...)...)
	}
	w.Text("Each correlation ρ is sin(πτ/2), where τ is Kendall's correlation of the ranks. %s", w.Refitted("in steps"))
	if m.Student {
		w.Text("A scenario draws x from a multivariate t with those correlations and ν degrees of freedom.")
		w.Worked(`\nu`, w.Input("nu"))
	} else {
		w.Text("A scenario draws normal numbers x with those correlations.")
	}
	w.Text("With F the distribution of one x, each asset takes the quantile of its margin at the probability F(x). " +
		"The holdings then have the mean μ, and about the volatility σ.")
	w.Worked(`\mu`, w.Mean)
	w.Worked(`\sigma`, w.Sigma)
}
