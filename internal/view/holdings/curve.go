package holdings

import (
	"fmt"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/book/attribution"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// curve shows where on a yield curve the exposure lies, and how the curve moves.
func curve(r *report.Result, q section.Question) (*section.Section, error) {
	s, curves := section.New("The yield curve"), attribution.Curves(r.Book, r.WindowStart())
	if curves == nil {
		s.Text("No bond is held. Add one to the holdings to see its exposure along the curve.")
		return s, nil
	}
	options := section.NamedOptions(list.Mapped(curves, func(c attribution.CurveRisk) string { return c.Name }))
	c, asked := curves[s.Choose(q, "curve", "Curve", options, 0)], r.Settings
	asked.Side = settings.Loss // without means, a normal VaR is the same on both sides
	level, unit := asked.Levels[present.ChooseLevel(s, q, asked)], r.Unit()
	quantile, _ := shock.Normal{}.Risk(level)

	s.Headline("%s", curveSentence(c, unit, figure.LevelText(level), quantile))
	table := s.NewTable("curve", "The exposure, mapped to the points of "+c.Name,
		"Maturity", "Series", "Last yield", "DV01")
	for _, point := range c.Points {
		table.Add(section.TextCell(maturity(point)), section.TextCell(point.Series),
			section.PercentCell(point.Yield, 2), section.AmountCell(unit, point.DV01))
	}
	if len(c.Points) == 1 {
		s.Text("A single yield can only move up or down. Price the bonds on a curve of several maturities to see its slope and curvature at work.")
		return s, nil
	}
	table.Add(section.TextCell("Total"), export.Cell{}, export.Cell{}, section.AmountCell(unit, c.DV01()))
	labels := list.Mapped(c.Points, maturity)
	dv01s := list.Mapped(c.Points, func(p attribution.CurvePoint) float64 { return p.DV01 })
	about := chart.About{ID: "key-rates", Title: "DV01 at each point of the curve", Description: "A bar for each maturity: the loss if that yield alone rises by a basis point."}
	s.Chart(chart.Categories(about, "Maturity", labels, unit.Axis("DV01")).Bars("DV01", dv01s, chart.Accent))

	s.Heading("Principal components")
	s.Text("These are the uncorrelated ways in which the yields changed over the last %s, the largest first. On most curves they are a shift in level, a change of slope and a bend. "+
		"The VaR here is for one %s, from the DV01s and normal changes with no mean.", lastWindow(r.Study), r.Noun())
	s.Table(componentsTable(c, unit, quantile))
	if len(c.Points) > 2 { // two points have no shape
		s.Chart(loadingsChart(c))
	}
	return s, nil
}

func maturity(point attribution.CurvePoint) string {
	if point.Years == 1 {
		return "1 year"
	}
	return figure.Short(point.Years) + " years"
}

func curveSentence(c attribution.CurveRisk, unit section.Unit, level string, quantile float64) string {
	dv01, verb := c.DV01(), "costs"
	if dv01 < 0 {
		dv01, verb = -dv01, "gains"
	}
	said := fmt.Sprintf("A rise of one basis point throughout %s %s %s.", c.Name, verb, section.Amount(unit, dv01))
	if len(c.Components) < 2 || c.Sigma == 0 {
		return said
	}
	return said + fmt.Sprintf(" The first principal component explains %s of the curve's %s VaR of %s, and the first %d explain %s.",
		figure.Percent(c.Components[0].VaRShare, 1), level, section.Amount(unit, quantile*c.Sigma), len(c.Components), figure.Percent(c.Components[len(c.Components)-1].VaRShare, 1))
}

var componentNames = []string{"First", "Second", "Third"}

func componentsTable(c attribution.CurveRisk, unit section.Unit, quantile float64) *export.Table {
	const basisPoints = 1e4
	table := export.NewTable("components", "What each component explains",
		"Component", "Standard deviation, bp", "Share of the yields' variance", "Gain from one deviation", "VaR up to here", "Share of the VaR")
	for i, component := range c.Components {
		table.Add(section.TextCell(componentNames[i]), section.FixedCell(basisPoints*component.Sigma, 1), section.PercentCell(component.VarianceShare, 1),
			section.AmountCell(unit, component.Gain), section.AmountCell(unit, float64(component.VaRShare)*quantile*c.Sigma), section.PercentCell(component.VaRShare, 1))
	}
	return table
}

func loadingsChart(c attribution.CurveRisk) *chart.Chart {
	years := list.Mapped(c.Points, func(p attribution.CurvePoint) float64 { return p.Years })
	about := chart.About{ID: "loadings", Title: "How each component moves the curve", Description: "A line for each component: how far each yield moves when the component moves by 1."}
	drawn := chart.XY(about, chart.Axis{Name: "Maturity in years", Format: chart.Number}, years, chart.Axis{Name: "Loading", Format: chart.Number})
	for i, component := range c.Components {
		drawn.Line(componentNames[i], component.Loadings, chart.Model(i), chart.Dotted)
	}
	return drawn
}
