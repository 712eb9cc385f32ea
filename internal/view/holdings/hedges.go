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
	// held and trade are exposures. For a currency, amount is the trade in that currency.
	held, trade, amount float64
	currency            bool
	// saved is the share of the volatility that a best hedge takes away.
	saved    float64
	holdings func() portfolio.Holdings
}

// hedgesOf returns the hedges of the currencies, and then the best one in each holding, the most useful first.
// The only holding at risk has none, since that would be to sell it.
func hedgesOf(st *plan.Study) (hedges []hedge) {
	book, held := st.Book, st.Settings.Portfolio
	for _, c := range book.CurrencyHedges() {
		hedges = append(hedges, hedge{
			name: c.Currency, label: c.Currency + " hedged", held: -c.Value, trade: c.Value, amount: c.Amount, currency: true,
			holdings: func() portfolio.Holdings { return c.Added(held) },
		})
	}
	currencies, atRisk := len(hedges), book.PartsAtRisk()
	sources := attribution.ByPart(book, book.History(st.WindowStart(), book.Days()))
	for i, best := range sources.Hedges() {
		if best.Weight != 0 && !slices.Equal(atRisk, []int{i}) {
			hedges = append(hedges, hedge{
				name: sources.Names[i], label: "Best hedge in " + sources.Names[i],
				held: sources.Exposures[i], trade: float64(best.Trade), saved: best.Saved,
				holdings: func() portfolio.Holdings { return book.Traded(held, i, best.Weight) },
			})
		}
	}
	best := hedges[currencies:]
	sort.SliceStable(best, func(i, j int) bool { return best[i].saved > best[j].saved })
	return hedges
}

func labelsOf(hedges []hedge) []string {
	return list.Mapped(hedges, func(h hedge) string { return h.label })
}

// chooseHedge returns the one on trial, or nil.
func chooseHedge(s *section.Section, q section.Question, hedges []hedge) *hedge {
	options := append([]section.Option{{Label: "None"}}, section.NamedOptions(labelsOf(hedges))...)
	if chosen := s.Choose(q, hedgeKey, "Hedge to try", options, 0); chosen > 0 {
		return &hedges[chosen-1]
	}
	return nil
}

// showHedges leads with the best hedge and a chart of them, if nothing else has been said.
func showHedges(h headline, hedges []hedge, leads bool) {
	s, book := h.s, h.Book
	currencies := slices.DeleteFunc(slices.Clone(hedges), func(one hedge) bool { return !one.currency })
	best := hedges[len(currencies):]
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
			table.Add(section.TextCell(c.name), exposureCell(book, c.held), exposureCell(book, -c.amount))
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
