package holdings

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/attribution"
	"varlab/internal/book/portfolio"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// A measure picks VaR or ES out of a pair.
type measure struct {
	name string
	of   func(attribution.Risk) float64
}

var measures = []measure{
	{"VaR", func(r attribution.Risk) float64 { return float64(r.VaR) }},
	{"ES", func(r attribution.Risk) float64 { return float64(r.ES) }},
}

// riskSources are what a breakdown divides the risk among, at one level and in one measure.
type riskSources struct {
	measure
	names     []string
	exposures []float64
	level     *report.LevelReport
	book      *portfolio.Book
	unit      section.Unit
	kind      sourceKind
	// caveat follows the titles of incremental and stand-alone figures that are not forecasts of their own.
	caveat string
}

// A sourceKind names the parts that the risk is divided among, and the column of their sizes.
type sourceKind struct {
	noun, exposure string
	divider        attribution.Divider
}

var (
	assets     = sourceKind{"asset", "Exposure", attribution.ByPart}
	byPosition = sourceKind{"position", "Value", attribution.ByPart}
	byFactor   = sourceKind{"risk factor", "Exposure", attribution.ByFactor}
)

// perShare reports whether exposures are numbers of shares, and so not comparable with losses.
func perShare(book *portfolio.Book) bool { return book.Kind == portfolio.Change }

// exposureCell shows a weight, an amount of money or a number of shares.
func exposureCell(book *portfolio.Book, exposure float64) export.Cell {
	if perShare(book) {
		return section.NumberCell(exposure)
	}
	return section.AmountCell(report.UnitOf(book), exposure)
}

// returnCell shows a figure in the unit of one asset's returns.
func returnCell(book *portfolio.Book, value float64) export.Cell {
	return section.AmountCell(section.Unit{Format: present.ReturnsAxis(book).Format}, value)
}

// titleAt gives "99% VaR", or "99% ES of gains".
func (m measure) titleAt(level *report.LevelReport) string {
	if level.Side == settings.Gain {
		return figure.LevelText(level.Level) + " " + m.name + " of gains"
	}
	return figure.LevelText(level.Level) + " " + m.name
}

func (r riskSources) title() string { return r.titleAt(r.level) }

func (r riskSources) components(b attribution.Breakdown) []float64 {
	return list.Mapped(b.Assets, func(c attribution.Contribution) float64 { return r.of(c.Component) })
}

// fractionOf is not defined unless the whole is positive beyond rounding error.
func fractionOf(part, whole float64) float64 {
	if whole <= 1e-9*math.Abs(part) {
		return math.NaN()
	}
	return part / whole
}

func (r riskSources) sentence(parts attribution.Breakdown) string {
	components, total := r.components(parts), r.of(parts.Total)
	top, alone, name := floats.MaxIdx(components), r.of(parts.Undiversified), r.title()
	switch {
	case total <= 1e-9*math.Abs(alone):
		return fmt.Sprintf("The %s is not above zero, so there is no risk to share out.", name)
	case len(components) == 1:
		return fmt.Sprintf("All of the %s of %s comes from %s.", name, section.Amount(r.unit, total), r.names[0])
	}
	said := fmt.Sprintf("%s contributes most: %s of the %s of %s.", r.names[top], figure.Percent(components[top]/total, 0), name, section.Amount(r.unit, total))
	if saved := fractionOf(alone-total, alone); saved >= 0.005 {
		return said + fmt.Sprintf(" Diversification saves about %s.", figure.Percent(saved, 0))
	}
	return said + " Diversification saves next to nothing."
}

// mostBars is the number of assets that a chart of contributions can name.
const mostBars = 12

// bars starts a chart of the sources with the largest components, and returns their indices.
func (r riskSources) bars(id, description string, b attribution.Breakdown) (*chart.Chart, []int) {
	shown := bySize(r.components(b))[:min(mostBars, len(r.names))]
	about := chart.About{ID: id, Title: "Each " + r.kind.noun + "'s component of the " + r.title(), Description: description + " A component below zero is a hedge."}
	if len(shown) < len(r.names) {
		about.Title = fmt.Sprintf("The %d largest of %s components of the %s", mostBars, notice.Grouped(len(r.names)), r.title())
	}
	return chart.Categories(about, present.Capitalised(r.kind.noun), list.Picked(r.names, shown), r.unit.Axis(r.name)), shown
}

// breakdown lists the assets. Of very many it shows the largest, and folds away the full list.
func (r riskSources) breakdown(b *section.Blocks, id, method string, parts attribution.Breakdown) {
	const mostRows = 30
	order, title := bySize(r.components(parts)), method+" "+r.title()+" by "+r.kind.noun
	if len(order) <= mostRows {
		b.Table(r.breakdownTable(id, title, parts, order))
		return
	}
	b.Table(r.breakdownTable(id, title, parts, order[:mostBars]))
	b.Details("All "+notice.Counted(len(order), r.kind.noun), func(b *section.Blocks) {
		b.Table(r.breakdownTable(id+"-all", title+", in full", parts, order))
	})
}

func (r riskSources) breakdownTable(id, title string, b attribution.Breakdown, shown []int) *export.Table {
	table := export.NewTable(id, title, present.Capitalised(r.kind.noun), r.kind.exposure,
		"Marginal", "Component", "Share", "Incremental"+r.caveat, "Stand-alone"+r.caveat)
	total := r.of(b.Total)
	sumRow := func(name string, exposure, component, alone float64) {
		exposureSum := section.AmountCell(r.unit, exposure)
		if perShare(r.book) || r.kind.noun == byFactor.noun { // neither shares of different assets nor deltas add up
			exposureSum = export.Cell{}
		}
		table.Add(section.TextCell(name), exposureSum, export.Cell{}, section.AmountCell(r.unit, component), section.PercentCell(fractionOf(component, total), 1), export.Cell{}, section.AmountCell(r.unit, alone))
	}
	for _, i := range shown {
		asset := b.Assets[i]
		table.Add(section.TextCell(r.names[i]), exposureCell(r.book, r.exposures[i]), returnCell(r.book, r.of(asset.Marginal)),
			section.AmountCell(r.unit, r.of(asset.Component)), section.PercentCell(fractionOf(r.of(asset.Component), total), 1),
			section.AmountCell(r.unit, r.of(asset.Incremental)), section.AmountCell(r.unit, r.of(asset.StandAlone)))
	}
	var exposure, component, alone float64
	for _, i := range bySize(r.components(b))[len(shown):] {
		exposure += r.exposures[i]
		component, alone = component+r.of(b.Assets[i].Component), alone+r.of(b.Assets[i].StandAlone)
	}
	if others := len(b.Assets) - len(shown); others > 0 {
		sumRow(notice.Counted(others, "other"), exposure, component, alone)
	}
	sumRow("Total", floats.Sum(r.exposures), total, r.of(b.Undiversified))
	return table
}

func sourcesGuide(b *section.Blocks) {
	b.Text("Marginal: how fast the total grows with the exposure. At 2%%, another 100 of it adds about 2. With normal returns it is")
	b.Formula(`\frac{\partial \mathrm{VaR}}{\partial w_i} = -\mu_i + z \frac{(\Sigma w)_i}{\sqrt{w^T \Sigma w}}`)
	b.Text("Component: exposure times marginal. The components add up to the total, and a negative one is a hedge.")
	b.Text("Incremental: how much the total would fall if the whole position were sold for cash.")
	b.Text("Stand-alone: the risk of the position by itself. Adding these up ignores diversification, and the benefit is that sum less the portfolio's own figure.")
	b.Text("The components are the model's own where it has a covariance matrix or scenarios. Otherwise they come from its whole window, " +
		"with each holding's moves scaled to its present volatility. The incremental and stand-alone figures are estimated in the same way, without a new fit. To get the model's own, try the trade under “What if”.")
	b.Text("Shares are left out where the total is not above zero.")
}
