package forecasts

import (
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/volatility"
	"varlab/internal/study/analysis"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// orderedModel is known before anything has run. The default is the last model that is no blend.
func orderedModel(q section.Question, s *plan.Study) int {
	last := len(s.Settings.Models) - 1
	for last > 0 && s.Settings.Models[last].Blends() {
		last--
	}
	return present.ModelAsked(q, "model", s.Settings, last)
}

func ordersNeeds(base *plan.Study, q section.Question) ([]plan.Need, error) {
	need := plan.Need{Settings: base.Settings, Detail: plan.VerdictsOnly}
	if search, ok := analysis.SearchOf(base, orderedModel(q, base)); ok {
		need.Analyses = []plan.Step{analysis.Orders.Step(base, search)}
	}
	return []plan.Need{need}, nil
}

func ordersMethod(s *plan.Study, _ section.Question) string {
	return "Each candidate is fitted by maximum likelihood to the model's last window, which ends with " + s.Book.DayName(s.Book.Days()-1) + ", and they are compared by AIC and BIC."
}

// orders compares the candidates for a model's volatility and mean on the last window.
func orders(results []*report.Result, q section.Question) (any, error) {
	r, s := results[0], section.New("Choosing the orders")
	model := r.Report.Models[s.Choose(q, "model", "Model", present.ModelOptions(r), orderedModel(q, r.Study))]
	search, ok := analysis.SearchOf(r.Study, model.Index)
	if !ok {
		s.Note(export.Plain, "%s has no orders to choose. Pick another model.", model.Label)
		return s, nil
	}
	s.Text("Each candidate is fitted to the last window, %s to %s, with the rest of %s unchanged. "+
		"Lower AIC and BIC are better, and BIC charges more for a parameter.", r.Book.DayName(search.From), r.Book.DayName(search.To-1), model.Label)
	if search.Volatility.MultiAsset() {
		s.Note(export.Plain, "Here the portfolio is fitted as one series. The model itself always fits a GARCH(1,1) to each of its series.")
	}
	choice := analysis.Orders.Of(r, search)
	selection(&s.Blocks, "Volatility", choice.Volatility, r.Settings.TestSize)
	selection(&s.Blocks, "Mean", choice.Mean, r.Settings.TestSize)
	s.Details("How the criteria are computed", func(b *section.Blocks) {
		b.Text("ℓ is the log-likelihood, k the number of parameters and n the length of the window.")
		b.Formula(`\mathrm{AIC} = 2k - 2\ell, \quad \mathrm{BIC} = k \ln n - 2\ell`)
		b.Text("If the smaller of two nested models is right, their deviance is about χ² with one degree of freedom for each extra parameter.")
		b.Formula(`D = 2 (\ell_{\text{larger}} - \ell_{\text{smaller}})`)
		b.Text("Where the smaller model lies on a bound of the larger, as with α = 0, the p-value is too high.")
	})
	return s, nil
}

func selection(b *section.Blocks, part string, s volatility.Selection, size float64) {
	name := strings.ToLower(part)
	b.Heading("%s", part)
	if byBIC := s.Candidates[s.BestBIC]; byBIC.BIC.Defined() {
		b.Text("BIC prefers %s, and AIC %s.", byBIC.Label, s.Candidates[s.BestAIC].Label)
	}
	table := b.NewTable(name+"-orders", "Candidates for the "+name, "Model", "Parameters", "Log-likelihood", "AIC", "BIC")
	for i, c := range s.Candidates {
		if c.Reason != "" {
			table.Add(section.TextCell(c.Label), section.CountCell(c.Parameters), section.TextCell(c.Reason))
			continue
		}
		aic := section.FixedCell(c.AIC, 2).TonedIf(i == s.BestAIC, export.Good)
		bic := section.FixedCell(c.BIC, 2).TonedIf(i == s.BestBIC, export.Good)
		table.Add(section.TextCell(c.Label), section.CountCell(c.Parameters), section.FixedCell(c.LogLikelihood, 2), aic, bic)
	}
	if len(s.Tests) == 0 {
		return
	}
	tests := b.NewTable(name+"-deviance", "Likelihood-ratio tests between nested models of the "+name,
		"Smaller", "Larger", "Deviance", "Degrees of freedom", "p", "Choice at "+figure.LevelText(size))
	for _, test := range s.Tests {
		smaller, larger := s.Candidates[test.Smaller].Label, s.Candidates[test.Larger].Label
		choice := smaller
		if float64(test.P) <= size {
			choice = larger
		}
		tests.Add(section.TextCell(smaller), section.TextCell(larger), section.FixedCell(test.Statistic, 2), section.CountCell(test.Degrees), section.PCell(test.P), section.TextCell(choice))
	}
}
