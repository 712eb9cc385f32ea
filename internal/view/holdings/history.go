package holdings

import (
	"fmt"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/book/attribution"
	"varlab/internal/book/portfolio"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// history draws what the holdings were worth, and their weights.
func history(b *section.Blocks, st *plan.Study) {
	const mostAreas = 8
	book, labels, holdings := st.Book, present.EveryDay(st), st.Settings.Portfolio
	if book.HoldsOptions() && !book.Ages() {
		return // without their decay, a sum of the options' gains would mislead
	}
	b.Heading("The holdings over time")
	if book.Positions() != nil {
		b.Chart(valueChart(book, labels, "Cumulative profit and loss", attribution.Profit(book), chart.Money))
		time := "Coupons and interest are left out."
		if book.Ages() {
			time = "Decay, carry and coupons count, and the cost of financing does not."
		}
		b.Text("Each %s's profit is that of the positions as stated, bought at the close before. %s", st.Noun(), time)
		return
	}
	shown := largest(book.Exposures(book.Days()), mostAreas)
	net, weights := attribution.Weights(book, shown)

	switch held := holdings.Shares != nil || holdings.Rebalance == portfolio.Never; {
	case !book.Money:
		b.Chart(valueChart(book, labels, "Value of 100 invested", attribution.Growth(book), chart.Number))
	case held && !perShare(book):
		b.Chart(valueChart(book, labels, "Value of the holdings", net, chart.Money))
	default:
		b.Chart(valueChart(book, labels, "Cumulative profit and loss", attribution.Profit(book), chart.Money))
	}

	if !book.Drifts() || perShare(book) {
		return
	}
	about := chart.About{ID: "weights", Title: "Weights, as shares of the gross exposure", Description: "An area for each asset; short positions lie below zero."}
	c := chart.Days(about, labels, chart.Axis{Name: "Weight", Format: chart.Percent}).Ceiling(1)
	for i, asset := range shown {
		c.Stack(book.Names[asset], weights[i], chart.Model(i))
	}
	if others := len(book.Names) - len(shown); others > 0 {
		c.Stack(notice.Counted(others, "other")+", net", weights[len(shown)], chart.Muted)
	}
	b.Chart(c)
}

func valueChart(book *portfolio.Book, labels []string, name string, series []float64, format chart.Format) *chart.Chart {
	last := series[len(series)-1]
	if format == chart.Money {
		last = report.UnitOf(book).Clean(last)
	}
	about := chart.About{ID: "value", Title: name, Description: fmt.Sprintf("It ends at %s on %s.", figure.Significant(last, 4), book.DayName(book.Days()-1))}
	return chart.Days(about, labels, chart.Axis{Name: "Value", Format: format}).Line(name, series, chart.Accent).Tight()
}
