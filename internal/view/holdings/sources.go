package holdings

import (
	"fmt"
	"math"
	"slices"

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

// riskSources is a decomposition at one level, in one measure.
type riskSources struct {
	*attribution.Decomposition
	attribution.Level
	measure
	book *portfolio.Book
	unit section.Unit
	kind sourceKind
}

// A sourceKind names the parts that the risk is divided among, and the column of their sizes.
type sourceKind struct{ noun, exposure string }

var (
	assets     = sourceKind{"asset", "Exposure"}
	byPosition = sourceKind{"position", "Value"}
	byFactor   = sourceKind{"risk factor", "Exposure"}
)

func newSources(book *portfolio.Book, d *attribution.Decomposition, m measure, kind sourceKind) riskSources {
	return riskSources{d, d.Levels[0], m, book, report.UnitOf(book), kind}
}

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

// title is "99% VaR", or "99% ES of gains".
func (r riskSources) title() string {
	if r.Side == settings.Gain {
		return figure.LevelText(r.Level.Level) + " " + r.name + " of gains"
	}
	return figure.LevelText(r.Level.Level) + " " + r.name
}

func (r riskSources) components(b attribution.Breakdown) []float64 {
	return list.Mapped(b.Assets, func(asset attribution.Contribution) float64 { return r.of(asset.Component) })
}

// fractionOf is not defined unless the whole is positive beyond rounding error.
func fractionOf(part, whole float64) float64 {
	if whole <= 1e-9*math.Abs(part) {
		return math.NaN()
	}
	return part / whole
}

// sentence quotes the parametric figures, which vary less, unless options make the gains far from normal.
func (r riskSources) sentence() string {
	method, parts := "parametric", r.Parametric
	if r.book.HoldsOptions() {
		method, parts = "historical", r.Historical
	}
	components, total := r.components(parts), r.of(parts.Total)
	top, alone, name := floats.MaxIdx(components), r.of(parts.Undiversified), method+" "+r.title()
	switch {
	case total <= 1e-9*math.Abs(alone):
		return fmt.Sprintf("The %s is not above zero, so there is no risk to share out.", name)
	case len(components) == 1:
		return fmt.Sprintf("All of the %s of %s comes from %s.", name, section.Amount(r.unit, total), r.Assets[0])
	}
	said := fmt.Sprintf("%s contributes most: %s of the %s of %s.", r.Assets[top], figure.Percent(components[top]/total, 0), name, section.Amount(r.unit, total))
	if saved := fractionOf(alone-total, alone); saved >= 0.005 {
		return said + fmt.Sprintf(" Diversification saves %s of the %s that the stand-alone figures add up to.", figure.Percent(saved, 0), section.Amount(r.unit, alone))
	}
	return said + " Diversification saves next to nothing."
}

func showSources(b *section.Blocks, r riskSources) {
	b.Chart(r.chart())
	b.Table(r.benefitTable())
	if r.of(r.Historical.Benefit) < -1e-9*math.Abs(r.of(r.Historical.Total)) {
		b.Note(export.Plain, "The historical benefit is negative. That can happen to VaR, which unlike ES is not subadditive.")
	}
	breakdown(b, r, "parametric", "Parametric", r.Parametric)
	breakdown(b, r, "historical", "Historical", r.Historical)
	if r.name == "VaR" {
		b.Text("The historical VaR is read off what today's holdings would have made of one %s, %s, so its components rest on that %[1]s, and at most on its neighbour in rank. Those of ES average the whole tail and are steadier.", r.book.Period.Noun(), r.Day)
	}
	b.Details("How to read these figures", sourcesGuide)
}

// mostBars is the number of assets that a chart of contributions can name.
const mostBars = 12

func (r riskSources) chart() *chart.Chart {
	parametric, historical := r.components(r.Parametric), r.components(r.Historical)
	shown := bySize(parametric)[:min(mostBars, len(parametric))]
	about := chart.About{
		ID: "contributions", Title: "Each " + r.kind.noun + "'s component of the " + r.title(),
		Description: "A parametric and a historical bar for each " + r.kind.noun + ", largest first. A bar below zero is a hedge.",
	}
	if len(shown) < len(parametric) {
		about.Title = fmt.Sprintf("The %d largest of %s components of the %s", mostBars, notice.Grouped(len(parametric)), r.title())
	}
	return chart.Categories(about, present.Capitalised(r.kind.noun), list.Picked(r.Assets, shown), r.unit.Axis("Component")).
		Bars("Parametric", list.Picked(parametric, shown), chart.Accent).Bars("Historical", list.Picked(historical, shown), chart.Muted)
}

func (r riskSources) benefitTable() *export.Table {
	table := export.NewTable("diversification", "Diversification benefit in the "+r.title(), "Method", present.Capitalised(r.kind.noun)+"s apart", "Portfolio", "Benefit", "Share saved")
	add := func(method string, b attribution.Breakdown) {
		alone, benefit := r.of(b.Undiversified), r.of(b.Benefit)
		table.Add(section.TextCell(method), section.AmountCell(r.unit, alone), section.AmountCell(r.unit, r.of(b.Total)), section.AmountCell(r.unit, benefit), section.PercentCell(fractionOf(benefit, alone), 1))
	}
	add("Parametric", r.Parametric)
	add("Historical", r.Historical)
	return table
}

// breakdown lists the assets. Of very many it shows the largest, and folds away the full list.
func breakdown(b *section.Blocks, r riskSources, id, method string, parts attribution.Breakdown) {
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
	table := export.NewTable(id, title, present.Capitalised(r.kind.noun), r.kind.exposure, "Marginal", "Component", "Share", "Incremental", "Stand-alone")
	total := r.of(b.Total)
	sumRow := func(name string, exposure, component, alone float64) {
		exposureSum := section.AmountCell(r.unit, exposure)
		if perShare(r.book) || r.kind == byFactor { // neither shares of different assets nor deltas add up
			exposureSum = export.Cell{}
		}
		table.Add(section.TextCell(name), exposureSum, export.Cell{}, section.AmountCell(r.unit, component), section.PercentCell(fractionOf(component, total), 1), export.Cell{}, section.AmountCell(r.unit, alone))
	}
	for _, i := range shown {
		asset := b.Assets[i]
		table.Add(section.TextCell(r.Assets[i]), exposureCell(r.book, r.Exposures[i]), returnCell(r.book, r.of(asset.Marginal)),
			section.AmountCell(r.unit, r.of(asset.Component)), section.PercentCell(fractionOf(r.of(asset.Component), total), 1),
			section.AmountCell(r.unit, r.of(asset.Incremental)), section.AmountCell(r.unit, r.of(asset.StandAlone)))
	}
	var exposure, component, alone float64
	for i, asset := range b.Assets {
		if !slices.Contains(shown, i) {
			exposure, component, alone = exposure+r.Exposures[i], component+r.of(asset.Component), alone+r.of(asset.StandAlone)
		}
	}
	if others := len(b.Assets) - len(shown); others > 0 {
		sumRow(notice.Counted(others, "other"), exposure, component, alone)
	}
	sumRow("Total", floats.Sum(r.Exposures), total, r.of(b.Undiversified))
	return table
}

func sourcesGuide(b *section.Blocks) {
	b.Text("Marginal: how fast the total grows with the exposure. At 2%%, another 100 of it adds about 2. With normal returns it is")
	b.Formula(`\frac{\partial \mathrm{VaR}}{\partial w_i} = -\mu_i + z \frac{(\Sigma w)_i}{\sqrt{w^T \Sigma w}}`)
	b.Text("Component: exposure times marginal. The components add up to the total, and a negative one is a hedge.")
	b.Text("Incremental: how much the total would fall if the whole position were sold for cash.")
	b.Text("Stand-alone: the risk of the position by itself. Adding these up ignores diversification, and the benefit is that sum less the portfolio's own figure.")
	b.Text("Shares are left out where the total is not above zero.")
}
