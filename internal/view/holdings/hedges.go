package holdings

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/book/attribution"
	"varlab/internal/book/portfolio"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
)

const hedgeKey = "hedge"

// A hedge is a trade that the user can try.
type hedge struct {
	// name is that of the holding or the currency, and label that of the holdings after the trade.
	name, label string
	// held and trade are exposures, but a trade in a currency is in that currency.
	held, trade float64
	// saved is the share of the volatility that a best hedge takes away.
	saved    float64
	holdings func() portfolio.Holdings
}

// hedgesOf returns the hedges of the currencies, and the best one in each holding, the most useful first.
// The only holding at risk has none, since that would be to sell it.
func hedgesOf(st *plan.Study) (currencies, best []hedge) {
	book, held := st.Book, st.Settings.Portfolio
	for _, c := range book.CurrencyHedges() {
		hedged := func() portfolio.Holdings { return c.Added(held) }
		currencies = append(currencies, hedge{c.Currency, c.Currency + " hedged", -c.Value, c.Amount, 0, hedged})
	}
	sources, atRisk := attribution.ByPart(book, book.History(st.WindowStart(), book.Days())), book.PartsAtRisk()
	for i, h := range sources.Hedges() {
		if h.Weight != 0 && !slices.Equal(atRisk, []int{i}) {
			best = append(best, hedge{
				name: sources.Names[i], label: "Best hedge in " + sources.Names[i],
				held: sources.Exposures[i], trade: float64(h.Trade), saved: h.Saved,
				holdings: func() portfolio.Holdings { return book.Traded(held, i, h.Weight) },
			})
		}
	}
	sort.SliceStable(best, func(i, j int) bool { return best[i].saved > best[j].saved })
	return currencies, best
}

func labelsOf(hedges []hedge) []string {
	return list.Mapped(hedges, func(h hedge) string { return h.label })
}

// showHedges leads with the best hedge and a chart of them, if nothing else has been said.
func showHedges(h headline, currencies, best []hedge, leads bool) {
	s, book := h.s, h.Book
	switch {
	case leads && len(best) > 0:
		s.Headline("%s", best[0].sentence(book))
		s.Chart(hedgesChart(best[:min(mostBars, len(best))]))
	case leads:
		s.Headline("The %s is now %s. Change a copy of the holdings to see what a trade would do to it.", measures[0].titleAt(h.level), section.Amount(h.Unit(), h.level.Next.VaR))
	}
	if len(currencies) > 0 {
		table := s.NewTable("currency-hedges", "What hedges each currency",
			"Currency", "Exposure, in "+book.Currency, "To sell forward, in the currency")
		table.Buttons = tryButtons(currencies)
		for _, c := range currencies {
			table.Add(section.TextCell(c.name), exposureCell(book, c.held), exposureCell(book, -c.trade))
		}
	}
	if len(best) == 0 {
		return
	}
	table := s.NewTable("hedges", "The best hedge in each holding",
		"Holding", "Held", "Trade", "Held after it", "Volatility saved")
	table.AddColumnsIf(h.Settings.Portfolio.Shares != nil && !perShare(book), "Trade in shares")
	table.Buttons = tryButtons(best)
	prices := portfolio.LastPrices(h.Data.Data)
	for _, b := range best {
		table.Add(section.TextCell(b.name), exposureCell(book, b.held), exposureCell(book, b.trade),
			exposureCell(book, b.held+b.trade), section.PercentCell(b.saved, 1),
			section.NumberCell(b.trade/prices[b.name]))
	}
	s.Text("A best hedge is the trade in one holding that leaves the least variance, by the last %s. A negative trade is a sale, and may end in a short position. "+
		"Trying it gives %s. To hedge with a series that you do not hold, hold 0 of it.", lastWindow(h.Study), h.basis())
}

func tryButtons(hedges []hedge) *export.Buttons {
	return &export.Buttons{Key: hedgeKey, Label: "Try", Values: labelsOf(hedges)}
}

func (h hedge) sentence(book *portfolio.Book) string {
	verb, size := "buy", section.Amount(report.UnitOf(book), math.Abs(h.trade))
	if h.trade < 0 {
		verb = "sell"
	}
	switch {
	case perShare(book):
		size = figure.Significant(math.Abs(h.trade), 4) + " units of"
	case book.Money:
		size += " worth of"
	default:
		size += " of your portfolio's value in"
	}
	return fmt.Sprintf("The best single hedge is to %s %s %s, which takes away %s of the volatility.", verb, size, h.name, figure.Percent(h.saved, 0))
}

func hedgesChart(best []hedge) *chart.Chart {
	about := chart.About{ID: "hedge-savings", Title: "What the best hedge in each holding takes off the volatility", Description: "A bar for each holding, the most useful first."}
	names, saved := list.Mapped(best, func(h hedge) string { return h.name }), list.Mapped(best, func(h hedge) float64 { return h.saved })
	return chart.Categories(about, "Holding", names, chart.Axis{Name: "Saved", Format: chart.Percent}).Bars("Volatility saved", saved, chart.Accent)
}
