package holdings

import (
	"math"

	"varlab/internal/base/list"
	"varlab/internal/book/attribution"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/view/present"
)

// textbookChart is the one beside which the covariance is chosen.
const textbookChart = "textbook"

// textbook folds away the parametric and the historical breakdown of one day's risk, whatever the user's models are.
func textbook(h headline, q section.Question, r riskSources) {
	book, rule := h.Book, h.Settings.QuantileRule()
	sources, levels, sides := r.kind.divider(book, book.History(h.WindowStart(), book.Days())), []float64{h.level.Level}, []string{h.level.Side}
	if r.names, r.exposures = sources.Names, sources.Exposures; len(r.names) == 1 {
		return
	}
	h.s.Details("The textbooks' two methods: parametric and historical", func(b *section.Blocks) {
		if book.Positions() != nil {
			b.Text("%s The positions are repriced in full under each %s's moves, and the parametric figures take the results to be normal.", basis(h.Study), h.Noun())
		} else {
			offered := len(h.s.Choosers)
			matrix := chooseCovariance(h.s, q, h.Result)
			if len(h.s.Choosers) > offered {
				h.s.Choosers[offered].Chart = textbookChart
			}
			sources.Means, sources.Matrix = matrix.Means.Values, matrix.Covariances()
			b.Text("%s The parametric ones use normal returns and %s.", basis(h.Study), matrix.Matrix)
			covarianceNotes(b, h.Result, matrix)
		}
		r.showMethods(b, sources.Decompose(levels, sides, rule).Levels[0])
	})
}

func (r riskSources) showMethods(b *section.Blocks, at attribution.Level) {
	c, shown := r.bars(textbookChart, "A parametric and a historical bar for each "+r.kind.noun+", largest first.", at.Parametric)
	b.Chart(c.Bars("Parametric", list.Picked(r.components(at.Parametric), shown), chart.Accent).
		Bars("Historical", list.Picked(r.components(at.Historical), shown), chart.Muted))
	r.benefits(b, at)
	if r.of(at.Historical.Benefit) < -1e-9*math.Abs(r.of(at.Historical.Total)) {
		b.Note(export.Plain, "The historical benefit is negative. That can happen to VaR, which unlike ES is not subadditive.")
	}
	r.breakdown(b, "parametric", "Parametric", at.Parametric)
	r.breakdown(b, "historical", "Historical", at.Historical)
	if r.name == "VaR" {
		b.Text("The historical VaR is read off what today's holdings would have made of one %s, %s, so its components rest on that %[1]s, and at most on its neighbour in rank. Those of ES average the whole tail and are steadier.", r.book.Period.Noun(), at.Day)
	}
}

func (r riskSources) benefits(b *section.Blocks, at attribution.Level) {
	table := b.NewTable("diversification", "Diversification benefit in the "+r.title(), "Method", present.Capitalised(r.kind.noun)+"s apart", "Portfolio", "Benefit", "Share saved")
	add := func(method string, risk attribution.Breakdown) {
		alone, benefit := r.of(risk.Undiversified), r.of(risk.Benefit)
		table.Add(section.TextCell(method), section.AmountCell(r.unit, alone), section.AmountCell(r.unit, r.of(risk.Total)), section.AmountCell(r.unit, benefit), section.PercentCell(fractionOf(benefit, alone), 1))
	}
	add("Parametric", at.Parametric)
	add("Historical", at.Historical)
}
