package holdings

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/book/attribution"
	"varlab/internal/book/portfolio"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// showDrawdown tells the deepest fall, and draws them all.
func showDrawdown(b *section.Blocks, st *plan.Study) {
	unbroken := *st
	unbroken.Book = st.Past().Unbroken
	d, unit := attribution.DeepestFall(unbroken.Book), section.Unit{Format: chart.Percent}
	if d.Loss != nil {
		unit = report.UnitOf(st.Book)
	}
	deepest := unit.Clean(slices.Max(d.Falls))
	if deepest == 0 {
		b.Headline("The holdings have never closed below an earlier peak.")
		return
	}
	recovery := "have not been back at that peak"
	if d.Recovered != nil {
		recovery = "were back at that peak on " + *d.Recovered
	}
	b.Headline("At their worst the holdings fell by %s, from %s to %s. They %s.", unit.Print(deepest), d.Peak, d.Trough, recovery)
	about := chart.About{ID: "drawdown", Title: "Drawdown: how far the holdings stood below their last peak", Description: "At zero they are at a new peak."}
	below := floats.ScaleTo(make([]float64, len(d.Falls)), -1, d.Falls)
	b.Chart(chart.Days(about, present.EveryDay(&unbroken), unit.Axis("From the peak")).Area("Drawdown", below, chart.Bad, 0.5))
}

// showEpisodes lists the user's own, and then the well-known crises.
func showEpisodes(b *section.Blocks, st *plan.Study, tested *attribution.Stress) {
	own := tested.Episodes
	if tested.Period != nil {
		own = append([]attribution.Episode{*tested.Period}, own...)
	}
	episodes := slices.Concat(own, tested.Crises)
	if len(episodes) == 0 {
		return
	}
	b.Heading("Held through a crisis")
	for _, e := range own {
		if e.Reason != "" {
			b.Note(export.Plain, "%s: %s", e.Label, e.Reason)
		}
	}
	lacksLoss := func(e attribution.Episode) bool { return e.Reason != "" }
	if own, episodes = slices.DeleteFunc(own, lacksLoss), slices.DeleteFunc(episodes, lacksLoss); len(episodes) == 0 {
		return
	}
	told := episodes
	if len(own) > 0 {
		told = episodes[:len(own)]
	}
	unit, worth := report.UnitOf(st.Book), st.Book.Worth()
	b.Headline("%s", episodeSentence(slices.MaxFunc(told, func(a, b attribution.Episode) int { return cmp.Compare(a.Loss, b.Loss) }), unit, worth))
	if len(episodes) > 1 {
		about := chart.About{ID: "episode-losses", Title: "What today's holdings would have lost in each episode", Description: "A bar for each episode. A bar below zero is a gain."}
		b.Chart(chart.Categories(about, "Episode", list.Mapped(episodes, func(e attribution.Episode) string { return e.Label }), unit.Axis("Loss")).
			Bars("Loss", list.Mapped(episodes, func(e attribution.Episode) float64 { return float64(e.Loss) }), chart.Bad))
	}
	listEpisodes(b, st.Book, episodes)
	b.Text("Today's holdings are bought at the first close, and held without a trade to the last. The well-known crises run from a high of the S&P 500 to its low.")
}

func episodeSentence(e attribution.Episode, unit section.Unit, worth float64) string {
	verb, size := "lost", math.Abs(float64(e.Loss))
	if unit.Clean(float64(e.Loss)) < 0 {
		verb = "gained"
	}
	said := fmt.Sprintf("%s: from %s to %s, today's holdings would have %s %s", e.Label, e.From, e.To, verb, unit.Print(size))
	if figure.Defined(worth) {
		said += ", or " + figure.Percent(size/worth, 1) + " of their value"
	}
	return said + "."
}

func listEpisodes(b *section.Blocks, book *portfolio.Book, episodes []attribution.Episode) {
	unit, worth := report.UnitOf(book), book.Worth()
	table := b.NewTable("episodes", "Episodes, held from start to end", "Episode", "From", "To", "Loss")
	table.AddColumnsIf(figure.Defined(worth), "Of the value")
	table.AddColumnsIf(len(book.Parts()) > 1, "Worst holding", "Its loss")
	for _, e := range episodes {
		row := []export.Cell{section.TextCell(e.Label), section.TextCell(e.From), section.TextCell(e.To), section.AmountCell(unit, e.Loss)}
		if figure.Defined(worth) {
			row = append(row, section.PercentCell(float64(e.Loss)/worth, 1))
		}
		table.Add(append(row, section.TextCell(e.Asset), section.AmountCell(unit, e.AssetLoss))...)
	}
}
