package diagnostics

import (
	"slices"
	"strconv"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/analysis"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// A sample is a series to diagnose: the returns, those of one series held, or a model's residuals.
type sample struct {
	option  section.Option
	name    export.Cell
	values  []float64 // of a model's residuals, only if they are on show
	model   int
	axis    chart.Axis
	color   chart.Color
	summary diagnose.Summary
	fits    diagnose.Fits
	sorted  []float64 // of the sample on show alone
}

const sampleKey, seriesPrefix = "specimen", "series:"

func diagnosticsNeeds(base *plan.Study, q section.Question) ([]plan.Need, error) {
	steps := []plan.Step{analysis.Descriptions.Step(base, struct{}{}), analysis.DistributionFits.Step(base, chosenSeries(base, q))}
	need := present.AtLevel(base.Settings, plan.ResidualTests|plan.VerdictsOnly, q)
	need.Analyses = steps
	if model, err := strconv.Atoi(q.Value(sampleKey)); err == nil {
		need.Detail, need.Recorded = need.Detail|plan.ResidualFits, []int{model}
	}
	return []plan.Need{need}, nil
}

// chosenSeries returns the index of the series asked for, if there are several.
func chosenSeries(s *plan.Study, q section.Question) int {
	if i := slices.IndexFunc(s.Book.Names, func(name string) bool { return seriesPrefix+name == q.Value(sampleKey) }); i >= 0 && len(s.Book.Names) > 1 {
		return i
	}
	return analysis.WholeBook
}

// returnsOf lists the position's returns and then, if it holds several series, the returns of each.
func returnsOf(r *report.Result) []sample {
	described, axis := analysis.Descriptions.Of(r, struct{}{}), present.ReturnsAxis(r.Book)
	all := []sample{{
		option: section.Option{Value: "returns", Label: "Returns"}, name: section.TextCell("Returns"),
		values: r.Book.Series(), axis: axis, color: chart.Accent, summary: described.Whole,
	}}
	if r.Book.Positions() != nil { // yields and volatilities are among the series
		axis = chart.Axis{Name: "Move", Format: chart.Number}
	}
	for i, summary := range described.Series {
		name := r.Book.Names[i]
		all[0].option.Label, all[0].name = "Returns of the portfolio", section.TextCell("Portfolio")
		all = append(all, sample{
			option: section.Option{Value: seriesPrefix + name, Label: axis.Name + "s of " + name}, name: section.TextCell(name),
			values: r.Book.Returns[i], axis: axis, color: chart.Accent, summary: summary,
		})
	}
	return all
}

// residualsOf lists each model's residuals, and says why some models have none.
func residualsOf(r *report.Result) (all []sample, missing section.Remarks) {
	for _, m := range r.Report.Models {
		if m.Residuals == nil {
			missing.Add(m.Label, "There are no residuals, which take one forecast of mean and volatility for each return tested.")
			continue
		}
		all = append(all, sample{
			option: section.Option{Value: strconv.Itoa(m.Index), Label: "Residuals of " + m.Label}, name: present.ModelCell(m),
			model: m.Index, axis: chart.Axis{Name: "Residual", Format: chart.Number}, color: chart.Model(m.Index),
			summary: m.Residuals.Summary, fits: m.Residuals.Fits,
		})
	}
	return all, missing
}

func diagnostics(results []*report.Result, q section.Question) (any, error) {
	r, s := results[0], section.New("Diagnostics")
	s.Pending = r.Pending
	residuals, missing := residualsOf(r)
	returns := returnsOf(r)
	all := slices.Concat(returns, residuals)
	options := list.Mapped(all, func(x sample) section.Option { return x.option })
	chosen := s.Choose(q, sampleKey, "Series", options, 0)
	x, size := all[chosen], r.Settings.TestSize

	if x.summary.Reason != "" {
		s.Headline("%s: %s", x.option.Label, x.summary.Reason)
	} else {
		if chosen < len(returns) {
			x.fits = analysis.DistributionFits.Of(r, chosenSeries(r.Study, q))
		} else {
			x.values = r.Residuals(x.model)
		}
		x.sorted = slices.Sorted(slices.Values(x.values))
		findings(&s.Blocks, x, size)
	}
	diagnosticTests(&s.Blocks, x.summary, size)
	if len(returns) > 1 {
		t := momentsTable(&s.Blocks, r, "descriptive", "Descriptive statistics, and the p-values of the tests", "Series")
		t.AddColumns(list.Mapped(diagnosticGuides, func(g *present.Guide) string { return g.Name })...)
		for _, x := range slices.Concat(returns[1:], returns[:1]) { // the portfolio comes last
			t.Add(append(momentCells(x.name, x.summary.Moments, x.axis), pCells(x.summary, size)...)...)
		}
	}
	s.Details("Moments", func(b *section.Blocks) {
		t := momentsTable(b, r, "moments", "Moments", "Series")
		t.Add(momentCells(section.TextCell(x.option.Label), x.summary.Moments, x.axis)...)
	})
	if x.summary.Reason == "" {
		s.Details("More on dependence over time", func(b *section.Blocks) { dependence(b, x) })
		s.Details("QQ plots", func(b *section.Blocks) { quantilePlots(b, x) })
		s.Details("Tails, and where to set a threshold", func(b *section.Blocks) { tails(b, x) })
	}
	s.Details("What each model leaves unexplained", func(b *section.Blocks) {
		b.Text("If a model has caught the swings in volatility, the squares of its standardised residuals are not " +
			"autocorrelated. Fat tails may remain: they are the job of its shock.")
		residualTable(b, slices.Concat(returns[:1], residuals), size)
		b.Remarks(missing)
	})
	return s, nil
}

// findings answers the two chief questions, briefly in the headline and then in full beside their charts.
func findings(b *section.Blocks, x sample, size float64) {
	shape, ofShape := shapeFinding(x.summary, size)
	clusters, ofClusters := clusterFinding(x.summary, size)
	b.Headline("%s: %s%s.", x.option.Label, shape, clusters)
	b.SideBySide(func(b *section.Blocks) {
		b.Pane("Is the distribution normal?", nil, func(b *section.Blocks) {
			b.Text("%s", ofShape)
			histogram(b, x)
		})
		b.Pane("Do large moves come together?", nil, func(b *section.Blocks) {
			b.Text("%s", ofClusters)
			autocorrelation(b, x, "squares", "squares", diagnose.Squares(x.values))
		})
	})
}

func shapeFinding(s diagnose.Summary, size float64) (brief, full string) {
	kurtosis := figure.Fixed(s.Kurtosis, 1)
	moments := "The kurtosis is " + kurtosis + " and the skewness " + figure.Fixed(s.Skewness, 2) +
		", where a normal distribution has 3 and 0."
	switch {
	case !rejected(s.JarqueBera, size):
		return "no clear departure from the normal distribution",
			"It may be. " + moments + " Chance can explain the difference."
	case s.Kurtosis > 3:
		return "not normal, with fat tails (kurtosis " + kurtosis + " against 3)",
			"No. " + moments + " With fat tails, a normal model tends to understate the rarest losses."
	}
	return "not normal", "No. " + moments
}

func clusterFinding(s diagnose.Summary, size float64) (brief, full string) {
	const bounds = " Independent values keep about 95% of the bars between the dashed lines."
	switch {
	case rejected(s.ArchLM, size) || rejected(s.LjungBoxSquared, size):
		return ", and volatility comes in clusters",
			"Yes, so a model that follows the volatility should do better than one that holds it constant." + bounds
	case s.ArchLM.Reason != "":
		return "", s.ArchLM.Reason
	}
	return ", and no sign that volatility comes in clusters", "The tests find no sign of it." + bounds
}

func rejected(test diagnose.Test, size float64) bool { return float64(test.P) <= size }

func momentsTable(b *section.Blocks, r *report.Result, id, title, first string) *export.Table {
	return b.NewTable(id, title, first, present.Capitalised(r.Noun())+"s",
		"Mean", "SD", "Lowest", "Highest", "Skewness", "Kurtosis")
}

func momentCells(name export.Cell, m diagnose.Moments, axis chart.Axis) []export.Cell {
	amount := func(x figure.Number) export.Cell { return section.AmountCell(section.Unit{Format: axis.Format}, x) }
	return []export.Cell{name, section.CountCell(m.Count), amount(m.Mean), amount(m.SD), amount(m.Min), amount(m.Max),
		section.FixedCell(m.Skewness, 2), section.FixedCell(m.Kurtosis, 2)}
}

// testsOf is in the order of diagnosticGuides.
func testsOf(s diagnose.Summary) []diagnose.Test {
	return []diagnose.Test{s.JarqueBera, s.LjungBox, s.LjungBoxSquared, s.ArchLM}
}

func diagnosticTests(b *section.Blocks, summary diagnose.Summary, size float64) {
	t := b.NewTable("diagnostic-tests", "Tests", "Test", "It asks", "Statistic", "p-value", "Verdict")
	var remarks section.Remarks
	for i, test := range testsOf(summary) {
		guide, verdict := diagnosticGuides[i], backtest.Pass
		if test.Reason != "" {
			verdict = backtest.Untested
		} else if rejected(test, size) {
			verdict = backtest.Reject
		}
		t.Add(section.TextCell(guide.Name), section.TextCell(guide.Summary), section.FixedCell(test.Statistic, 2), section.PCell(test.P), present.TestVerdictCell(verdict))
		remarks.Add(guide.Name, test.Reason)
	}
	b.Remarks(remarks)
	present.Guides(b, diagnosticSymbols, diagnosticGuides...)
}

func residualTable(b *section.Blocks, all []sample, size float64) {
	t := b.NewTable("residuals", "Returns and each model's standardised residuals",
		"Series", "SD", "Skewness", "Kurtosis")
	t.AddColumns(list.Mapped(diagnosticGuides, func(g *present.Guide) string { return g.Name + " p" })...)
	for _, x := range all {
		s := x.summary
		row := []export.Cell{x.name, section.AmountCell(section.Unit{Format: x.axis.Format}, s.SD), section.FixedCell(s.Skewness, 2), section.FixedCell(s.Kurtosis, 2)}
		t.Add(append(row, pCells(s, size)...)...)
	}
}

func pCells(s diagnose.Summary, size float64) []export.Cell {
	return list.Mapped(testsOf(s), func(test diagnose.Test) export.Cell {
		return section.PCell(test.P).TonedIf(rejected(test, size), export.Bad)
	})
}

const diagnosticSymbols = "In the formulas n is the number of values and ρ their autocorrelation at a lag."

var diagnosticTopic = present.Guided("Returns and residuals are tested for normality and for dependence over time. A normal distribution has a kurtosis of 3.",
	diagnosticSymbols, diagnosticGuides...)

var diagnosticGuides = []*present.Guide{
	{Name: "Jarque-Bera", Help: section.Help{
		Summary: "Are the skewness and kurtosis those of a normal distribution?",
		Formula: `\mathrm{JB} = \frac{n}{6}\left(S^2 + \frac{(K-3)^2}{4}\right) \sim \chi^2_2`,
		Assumes: "Independent values, and some hundreds of them; S is the skewness and K the kurtosis.",
		Fails:   "One outlier is enough to reject, and so is volatility that merely changes over time.",
	}, Sources: []string{"Jarque, C. M., & Bera, A. K. (1987). A test for normality of observations and regression residuals. International Statistical Review, 55(2), 163–172."}},
	{Name: "Ljung-Box", Help: section.Help{
		Summary: "Are the values unrelated to the ten before them?",
		Formula: `Q = n(n+2)\sum_{k=1}^{10}\frac{\hat\rho_k^2}{n-k} \sim \chi^2_{10}`,
		Assumes: "A constant variance.",
		Fails:   "When volatility comes in clusters it rejects too often, even if nothing can be predicted.",
	}, Sources: []string{"Ljung, G. M., & Box, G. E. P. (1978). On a measure of lack of fit in time series models. Biometrika, 65(2), 297–303."}},
	{Name: "Ljung-Box on squares", Help: section.Help{
		Summary: "Is the size of a move unrelated to the sizes of the last ten?",
		Formula: `Q = n(n+2)\sum_{k=1}^{10}\frac{\hat\rho_k(x^2)^2}{n-k} \sim \chi^2_{10}`,
		Assumes: "A finite fourth moment, and a mean near zero.",
		Fails:   "One huge value swamps the squares and hides the clusters.",
	}, Sources: []string{"McLeod, A. I., & Li, W. K. (1983). Diagnostic checking ARMA time series models using squared-residual autocorrelations. Journal of Time Series Analysis, 4(4), 269–273."}},
	{Name: "ARCH-LM", Help: section.Help{
		Summary: "Is the variance unrelated to the last five squared surprises?",
		Formula: `e_t^2 = a_0 + \sum_{k=1}^{5} a_k e_{t-k}^2 + v_t, \qquad \mathrm{LM} = (n-5)R^2 \sim \chi^2_5`,
		Assumes: "A finite fourth moment; e is the deviation from the mean.",
		Fails:   "Autocorrelation in the values themselves also makes it reject.",
	}, Sources: []string{"Engle, R. F. (1982). Autoregressive conditional heteroscedasticity with estimates of the variance of United Kingdom inflation. Econometrica, 50(4), 987–1007."}},
}
