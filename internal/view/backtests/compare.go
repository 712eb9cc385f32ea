package backtests

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/backtest"
	"varlab/internal/catalogue"
	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// A contender is a model at the level that is compared.
type contender struct {
	*study.ModelReport
	result   backtest.Result
	standing backtest.Standing
	daily    []float64 // quantile loss
}

func compare(r *study.Result, q section.Question) *section.Section {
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
	slices.SortFunc(contenders, func(a, b contender) int { return cmp.Compare(a.standing.Rank, b.standing.Rank) })

	s.Headline("%s", comparison.Summary[0])
	for _, sentence := range comparison.Summary[1:] {
		s.Text("%s", sentence)
	}
	s.Table(rankingTable(contenders, "Ranking at "+present.LevelAndSide(contenders[0].Levels[level]), present.UnitOf(r.Book)))
	s.Text("Models that pass come first, by their mean VaR, since that is the capital they tie up. The others follow by quantile loss.")
	scores(&s.Blocks, "quantile-loss", "Quantile loss: the accuracy of VaR", contenders, func(c contender) backtest.Score { return c.standing.Quantile })
	scores(&s.Blocks, "fissler-ziegel-loss", "Fissler-Ziegel loss: the accuracy of VaR and ES together", contenders,
		func(c contender) backtest.Score { return c.standing.FisslerZiegel })
	s.Text("A lower loss is better. Diebold-Mariano asks: is this model less accurate than the best by more than chance? " +
		"The confidence set asks that of all models at once, and keeps those that cannot be told from the best.")
	present.Guides(&s.Blocks, symbolsText, &quantileLossGuide, &fisslerZiegelGuide, &dieboldMarianoGuide, &confidenceSetGuide)
	if len(contenders) > 1 {
		s.Chart(extraLossChart(r, contenders))
		if overlap := r.Series(contenders[0].Index, level).Overlapping; !overlap {
			s.Details("Diebold-Mariano for each pair", func(b *section.Blocks) { pairs(b, contenders, r.Options()) })
		}
	}
	return s
}

func rankingTable(contenders []contender, title string, u section.Unit) *export.Table {
	t := export.NewTable("ranking", title, "Model", "Rank", "Verdict", "Violation ratio", "Mean VaR", "SD of VaR", "Largest VaR")
	for _, c := range contenders {
		t.Add(present.ModelCell(c.ModelReport), section.CountCell(c.standing.Rank), present.ConclusionCell(c.result), section.FixedCell(c.result.Ratio, 2),
			section.AmountCell(u, c.result.MeanVaR), section.AmountCell(u, c.result.SDVaR), section.AmountCell(u, c.result.MaxVaR))
	}
	return t
}

func scores(b *section.Blocks, id, title string, contenders []contender, of func(contender) backtest.Score) {
	t := export.NewTable(id, title, "Model", "Mean loss", "Diebold-Mariano", "p-value", "Against the best", "Confidence set p", "In the set")
	var remarks section.Remarks
	for _, c := range contenders {
		score := of(c)
		test, against, member := score.DieboldMariano, section.TextCell(export.Missing), section.TextCell(export.Missing)
		switch {
		case score.Best:
			against = section.TextCell("the best").Toned(export.Good)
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
		if score.Best {
			remarks.Add(c.Label, score.Reason)
		}
		t.Add(present.ModelCell(c.ModelReport), section.NumberCell(score.Mean), section.FixedCell(test.Statistic, 2), section.PCell(test.P), against, section.PCell(score.SetP), member)
	}
	b.Table(t)
	b.Remarks(remarks)
}

// mostPaired is the number of models beyond which a table or chart of all of them is unreadable.
const mostPaired = 10

func extraLossChart(r *study.Result, contenders []contender) *chart.Chart {
	best := contenders[slices.IndexFunc(contenders, func(c contender) bool { return c.standing.Quantile.Best })]
	c := chart.Days(chart.About{
		ID: "extra-loss", Title: "Quantile loss beyond that of " + best.Label,
		Description: "Each model's quantile loss less the best model's, added up over time. A line rises where the model does worse.",
	}, present.PeriodLabels(r.Study), present.UnitOf(r.Book).Axis("Extra loss so far"))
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
	columns := []string{"Model"}
	for _, c := range contenders {
		columns = append(columns, c.Label)
	}
	t := export.NewTable("pairs", "Diebold-Mariano statistics for quantile loss", columns...)
	for _, c := range contenders {
		row := []export.Cell{present.ModelCell(c.ModelReport)}
		for _, other := range contenders {
			test := backtest.DieboldMariano(c.daily, other.daily, o)
			cell := section.FixedCell(test.Statistic, 2)
			if test.Verdict == backtest.Reject {
				cell.Tone = map[bool]export.Tone{true: export.Bad, false: export.Good}[test.Statistic > 0]
			}
			row = append(row, cell)
		}
		t.Add(row...)
	}
	b.Table(t)
	b.Text("A negative figure means that the row's model is more accurate than the column's. Marked ones are beyond chance.")
}

var (
	quantileLossGuide = present.Guide{Name: "Quantile loss", Help: catalogue.Help{
		Summary: "It charges a little for VaR held in reserve and a lot for a loss beyond it. The true VaR has the lowest average.",
		Formula: `S_t = \max(L_t - \mathrm{VaR}_t,\, 0) - p\,(L_t - \mathrm{VaR}_t)`,
		Assumes: "That both kinds of error cost in proportion to their size.",
		Fails:   "It ignores ES, and volatile years weigh most.",
	}}
	fisslerZiegelGuide = present.Guide{Name: "Fissler-Ziegel loss", Help: catalogue.Help{
		Summary: "ES cannot be scored alone. This scores it together with VaR, and the true pair has the lowest average.",
		Formula: `S_t = \frac{\max(L_t - \mathrm{VaR}_t,\, 0)}{p\,\mathrm{ES}_t} + \frac{\mathrm{VaR}_t}{\mathrm{ES}_t} + \ln \mathrm{ES}_t - 1`,
		Assumes: "A positive ES on every day. Only differences between models mean anything, not the level or its sign.",
		Fails:   "One large loss after a calm spell can decide the ranking.",
	}}
	dieboldMarianoGuide = present.Guide{Name: "Diebold-Mariano", Help: catalogue.Help{
		Summary: "Do two models differ in their average loss by more than chance?",
		Formula: `d_t = S_t^{A} - S_t^{B}, \qquad \mathrm{DM} = \frac{\sqrt{T}\,\bar d}{\hat\omega} \sim N(0,1)`,
		Assumes: "The differences d are stationary; ω² is their long-run variance, by Newey and West.",
		Fails:   "The best model was picked after the fact, so among many it finds too many differences. The confidence set allows for that.",
	}}
	confidenceSetGuide = present.Guide{Name: "Model confidence set", Help: catalogue.Help{
		Summary: "Which models cannot be told from the best? The worst is dropped again and again, until the rest differ by no more than chance.",
		Formula: `T_R = \max_{i,j} \frac{|\bar d_{ij}|}{\operatorname{se}(\bar d_{ij})}`,
		Assumes: "Stationary differences in loss, resampled in blocks of days.",
		Fails:   "With little data it keeps nearly every model. The set holds the best of these models, which may still be a poor one.",
	}}
)
