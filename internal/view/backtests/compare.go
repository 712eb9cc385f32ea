package backtests

import (
	"slices"
	"sort"
	"strings"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// A contender is a model at the level that is compared.
type contender struct {
	*report.ModelReport
	result   backtest.Result
	standing backtest.Standing
	daily    []float64 // quantile loss
}

func compare(r *report.Result, q section.Question) *section.Section {
	s := section.New("Comparison")
	if present.LacksBacktest(s, r) {
		return s
	}
	level := present.ChooseLevel(s, q, r.Settings)
	comparison := r.Report.Comparisons[level]
	contenders := make([]contender, len(r.Report.Models))
	for i, m := range r.Report.Models {
		contenders[i] = contender{m, m.Levels[level].Result, comparison.Models[i], backtest.QuantileLoss(r.Series(m.Index, level))}
	}
	if comparison.Reason == "" {
		sort.Slice(contenders, func(i, j int) bool { return contenders[i].standing.Rank < contenders[j].standing.Rank })
	}

	recommendation(&s.Blocks, r, comparison, level)
	ranking(&s.Blocks, contenders, comparison, level, r.Unit())
	s.Text("%s", strings.Join(comparison.Summary, " "))
	if comparison.Reason != "" {
		return s
	}
	if len(contenders) > 1 {
		s.Chart(extraLossChart(r, contenders))
	}
	s.Details("Are the differences more than chance?", func(b *section.Blocks) {
		b.Text("A lower loss is better. Diebold-Mariano asks: is this model less accurate than the best by more than chance? " +
			"The confidence set asks that of all models at once, and keeps those that cannot be told from the best.")
		scores(b, "quantile-loss", "Quantile loss: the accuracy of VaR", contenders, func(c contender) backtest.Score { return c.standing.Quantile })
		scores(b, "fissler-ziegel-loss", "Fissler-Ziegel loss: the accuracy of VaR and ES together", contenders,
			func(c contender) backtest.Score { return c.standing.FisslerZiegel })
		if contenders[0].standing.Quantile.SetP.Defined() {
			pairs(b, contenders, r.Settings.TestOptions())
		}
	})
	present.Guides(&s.Blocks, backtest.Symbols, scoreGuides...)
	return s
}

func recommendation(b *section.Blocks, r *report.Result, comparison report.ComparisonReport, level int) {
	chosen := r.Report.Models[comparison.Recommended.Model]
	figures := chosen.Levels[level]
	at := present.LevelAndSide(figures)
	switch {
	case len(r.Report.Models) == 1:
		b.Headline("There is only one model. Add another to compare it with.")
		return
	case comparison.Reason != "":
		b.Headline("The models cannot be ranked at %s.", at)
	case figures.Wording().Grade == backtest.Sound && figures.Violations > 0 && len(figures.Next.Warnings) == 0:
		b.Headline("At %s the model to use is %s.", at, chosen.Label)
	default:
		b.Headline("At %s the best on offer is %s, with reservations.", at, chosen.Label)
	}
	b.Text("%s", comparison.Recommended.Reason)
}

func ranking(b *section.Blocks, contenders []contender, comparison report.ComparisonReport, level int, u section.Unit) {
	t := b.NewTable("ranking", "Ranking by quantile loss at "+present.LevelAndSide(contenders[0].Levels[level]),
		"Model", "Rank", "Verdict", "Quantile loss", "Violation ratio", "Mean VaR (capital)", "SD of VaR", "Largest VaR")
	for _, c := range contenders {
		rank := section.CountCell(c.standing.Rank)
		if comparison.Reason != "" {
			rank = section.TextCell(figure.Missing)
		}
		t.Add(present.ModelCell(c.ModelReport), rank, present.ConclusionCell(c.result), section.NumberCell(c.standing.Quantile.Mean),
			section.FixedCell(c.result.Ratio, 2), section.AmountCell(u, c.result.MeanVaR), section.AmountCell(u, c.result.SDVaR), section.AmountCell(u, c.result.MaxVaR))
	}
}

func scores(b *section.Blocks, id, title string, contenders []contender, of func(contender) backtest.Score) {
	t := b.NewTable(id, title,
		"Model", "Mean loss", "Diebold-Mariano", "p-value", "Against the best", "Confidence set p", "In the set")
	var remarks section.Remarks
	for _, c := range contenders {
		score := of(c)
		test, against, member := score.DieboldMariano, section.TextCell(figure.Missing), section.TextCell(figure.Missing)
		switch {
		case score.Best:
			against = section.TextCell("the best").Toned(export.Good)
			remarks.Add(c.Label, score.Reason)
		case test.Verdict == backtest.Reject:
			against = section.TextCell("worse").Toned(export.Bad)
		case test.Verdict == backtest.Pass:
			against = section.TextCell("within chance")
		default:
			remarks.Add(c.Label, test.Reason)
		}
		if score.InSet {
			member = section.TextCell("yes").Toned(export.Good)
		} else if score.SetP.Defined() {
			member = section.TextCell("no").Toned(export.Bad)
		}
		t.Add(present.ModelCell(c.ModelReport), section.NumberCell(score.Mean), section.FixedCell(test.Statistic, 2), section.PCell(test.P), against, section.PCell(score.SetP), member)
	}
	b.Remarks(remarks)
}

// mostPaired is the number of models beyond which a table or chart of all of them is unreadable.
const mostPaired = 10

func extraLossChart(r *report.Result, contenders []contender) *chart.Chart {
	best := contenders[slices.IndexFunc(contenders, func(c contender) bool { return c.standing.Quantile.Best })]
	c := chart.Days(chart.About{
		ID: "extra-loss", Title: "Quantile loss beyond that of " + best.Label,
		Description: "Each model's quantile loss less the best model's, added up over time. A line rises where the model does worse.",
	}, present.PeriodLabels(r.Study), r.Unit().Axis("Extra loss so far"))
	for place, other := range contenders {
		if other.Index == best.Index {
			continue
		}
		extra := floats.SubTo(make([]float64, len(best.daily)), other.daily, best.daily)
		var style chart.Style
		if place >= mostPaired {
			style = chart.Hidden
		}
		c.Line(other.Label, floats.CumSum(extra, extra), chart.Model(other.Index), style)
	}
	return c
}

func pairs(b *section.Blocks, contenders []contender, o backtest.Options) {
	if len(contenders) > mostPaired {
		contenders = contenders[:mostPaired]
		b.Text("These are the first %d models of the ranking.", mostPaired)
	}
	t := b.NewTable("pairs", "Diebold-Mariano statistics for quantile loss", "Model")
	t.AddColumns(list.Mapped(contenders, func(c contender) string { return c.Label })...)
	for _, c := range contenders {
		row := []export.Cell{present.ModelCell(c.ModelReport)}
		for _, other := range contenders {
			test := backtest.DieboldMariano(c.daily, other.daily, o)
			tone := map[bool]export.Tone{true: export.Bad, false: export.Good}[test.Statistic > 0]
			row = append(row, section.FixedCell(test.Statistic, 2).TonedIf(test.Verdict == backtest.Reject, tone))
		}
		t.Add(row...)
	}
	b.Text("A negative figure means that the row's model is more accurate than the column's. Marked ones are beyond chance.")
}

var scoreGuides = []*present.Guide{
	{Name: "Quantile loss", Help: section.Help{
		Summary: "It charges a little for VaR held in reserve and a lot for a loss beyond it. " +
			"The true VaR has the lowest average.",
		Formula: `S_t = \max(L_t - \mathrm{VaR}_t,\, 0) - p\,(L_t - \mathrm{VaR}_t)`,
		Assumes: "That both kinds of error cost in proportion to their size.",
		Fails:   "It ignores ES, and volatile years weigh most.",
	}, Sources: []string{"Koenker, R., & Bassett, G. (1978). Regression quantiles. Econometrica, 46(1), 33–50."}},
	{Name: "Fissler-Ziegel loss", Help: section.Help{
		Summary: "ES cannot be scored alone. This scores it together with VaR, " +
			"and the true pair has the lowest average.",
		Formula: `S_t = \frac{\max(L_t - \mathrm{VaR}_t,\, 0)}{p\,\mathrm{ES}_t} + ` +
			`\frac{\mathrm{VaR}_t}{\mathrm{ES}_t} + \ln \mathrm{ES}_t - 1`,
		Assumes: "A positive ES on every day. Only differences between models mean anything, " +
			"not the level or its sign.",
		Fails: "One large loss after a calm spell can decide the ranking.",
	}, Sources: []string{
		"Fissler, T., & Ziegel, J. F. (2016). Higher order elicitability and Osband's principle. " +
			"Annals of Statistics, 44(4), 1680–1707.",
		"Patton, A. J., Ziegel, J. F., & Chen, R. (2019). " +
			"Dynamic semiparametric models for expected shortfall (and value-at-risk). " +
			"Journal of Econometrics, 211(2), 388–413.",
	}},
	{Name: "Diebold-Mariano", Help: section.Help{
		Summary: "Do two models differ in their average loss by more than chance?",
		Formula: `d_t = S_t^{A} - S_t^{B}, \qquad \mathrm{DM} = \frac{\sqrt{T}\,\bar d}{\hat\omega} \sim N(0,1)`,
		Assumes: "The differences d are stationary; ω² is their long-run variance, by Newey and West.",
		Fails: "The best model was picked after the fact, so among many it finds too many differences. " +
			"The confidence set allows for that.",
	}, Sources: []string{"Diebold, F. X., & Mariano, R. S. (1995). Comparing predictive accuracy. " +
		"Journal of Business & Economic Statistics, 13(3), 253–263."}},
	{Name: "Model confidence set", Help: section.Help{
		Summary: "Which models cannot be told from the best? The worst is dropped again and again, " +
			"until the rest differ by no more than chance.",
		Formula: `T_R = \max_{i,j} \frac{|\bar d_{ij}|}{\operatorname{se}(\bar d_{ij})}`,
		Assumes: "Stationary differences in loss, resampled in blocks of days.",
		Fails: "With little data it keeps nearly every model. The set holds the best of these models, " +
			"which may still be a poor one.",
	}, Sources: []string{"Hansen, P. R., Lunde, A., & Nason, J. M. (2011). The model confidence set. Econometrica, " +
		"79(2), 453–497."}},
}

var scoreTopic = present.Guided("Models are ranked by their mean quantile loss, and compared by these scores and tests.", "", scoreGuides...)
