package holdings

import (
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/shocks"
	"varlab/internal/model/volatilities"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/stats/covariance"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// withFactors makes a view fit a factor model to the last window alone, with the factors of the user's first one.
func withFactors(view present.View) present.View {
	unfitted := view.Needs
	view.Needs = func(base *plan.Study, q section.Question) ([]plan.Need, error) {
		needs, err := unfitted(base, q)
		fitted := settings.Model{Name: model.Cell{Volatility: volatilities.Factor, Shock: shocks.Normal}.Name()}
		for _, m := range slices.Backward(base.Settings.Models) {
			if m.Options.Has(volatilities.Factors) {
				fitted.Options = m.Options.Only(volatilities.Factors)
			}
		}
		need := &needs[0]
		need.Settings.Models, need.Settings.WarmUp, need.Detail = []settings.Model{fitted}, base.Book.Days(), plan.Fits
		return needs, err
	}
	return view
}

// factors splits the risk into common and specific.
func factors(b *section.Blocks, r *report.Result) {
	risk := r.Report.Models[0].Fit.Factors
	if !risk.CommonShare.Defined() {
		return
	}
	b.Heading("Common and specific risk")
	causes := "the first " + notice.Counted(len(risk.Factors), "principal component")
	if risk.Explained == nil {
		causes = notice.Some(r.Settings.Models[0].Series())
	} else if len(risk.Factors) == 1 {
		causes = "the first principal component"
	}
	b.Text("Of the holdings' variance, %s is common risk, from %s. The rest is specific to single assets. "+
		"To choose other factors, tick a factor model under Models and open its options.",
		figure.Percent(risk.CommonShare, 1), causes)
	if risk.Explained != nil {
		b.Chart(screeChart(risk))
	}
	table := b.NewTable("factor-risk", "Where the holdings' variance comes from", "Source", "Share of the variance")
	for _, factor := range risk.Factors {
		table.Add(section.TextCell(factor.Name), section.PercentCell(factor.Share, 1))
	}
	table.Add(section.TextCell("Specific risk"), section.PercentCell(1-risk.CommonShare, 1))
	volatilities.Loadings(b, "loadings", risk, r.Book.Mix(r.Book.Days()), section.NumberCell)
}

func screeChart(risk *covariance.FactorRisk) *chart.Chart {
	about := chart.About{
		ID: "components", Title: "How much of the assets' variance each principal component explains",
		Description: "A bar for each component, largest first. Those that matter come before the bars level off.",
	}
	var labels []string
	var shares []float64
	for i, share := range risk.Explained {
		labels, shares = append(labels, strconv.Itoa(i+1)), append(shares, float64(share))
	}
	totals := floats.CumSum(make([]float64, len(shares)), shares)
	return chart.Categories(about, "Component", labels, chart.Axis{Name: "Share", Format: chart.Percent}).
		Bars("Share of the variance", shares, chart.Accent).Listed("With the earlier ones", totals, chart.Percent)
}
