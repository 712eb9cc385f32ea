package report

import (
	"cmp"
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/book/attribution"
	"varlab/internal/stats/backtest"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// Assemble builds the result for some of the models, given in the order of the
// settings, from the results of the steps that Plan.Inputs names.
func Assemble(p *plan.Plan, models []int, results plan.Results) (*Result, error) {
	r := newResult(p, results)
	r.Report = &Report{Version: settings.Version, Settings: p.Settings, Data: DescribeData(p.Study), Dates: list.Picked(p.Book.Dates, p.Periods[:len(r.loss)]), Loss: figure.NewColumn(r.loss)}
	r.Report.Data.Notes = append(r.Report.Data.Notes, p.NoteSingular()...)
	for i, recipe := range p.Models {
		if slices.Contains(models, i) {
			r.addModel(i)
		} else {
			r.Pending = append(r.Pending, recipe.Label)
		}
	}
	if p.Detail&plan.Everything == plan.Everything {
		r.AddChances()
	}
	if p.Detail&plan.Diagnostics != 0 {
		r.Report.Diagnostics = new(diagnose.Summarise(p.Book.Series()))
	}
	if p.Detail&plan.Comparison != 0 {
		r.compare()
	}
	if p.Detail&plan.Attribution != 0 {
		return r, r.attribute()
	}
	return r, nil
}

// addModel reads a model's judgement, and adds its day-by-day series.
func (r *Result) addModel(index int) {
	verdict := unpack(r.Results[r.plan.JudgeStep(index).Key], index, r.Models[index].Label)
	m, tested := verdict.Report, len(r.loss)
	r.Report.Models, r.Report.Data.Notes = append(r.Report.Models, m), append(r.Report.Data.Notes, verdict.Notes...)
	if verdict.trials = m.Levels; r.plan.Trials() != nil {
		verdict.trials = unpack(r.Results[r.plan.Trials().JudgeStep(index).Key], index, m.Label).Report.Levels
	}
	if r.judgements[index] = verdict; r.plan.Detail&plan.VerdictsOnly != 0 {
		return
	}
	r.restoreTomorrow(index)
	for _, i := range r.plan.DailyLevels() {
		level, f := m.Levels[i], r.forecasts(index, i)
		level.VaR, level.ES = figure.NewColumn(f.valueAtRisk[:tested]), figure.NewColumn(f.es[:tested])
	}
	if r.plan.Detail&plan.Likelihoods == 0 {
		return
	}
	if logLikelihoods := r.column(index, column{Kind: dailyLogLikelihood}); logLikelihoods != nil {
		m.LogLikelihoods = new(figure.NewColumn(logLikelihoods[:tested]))
		if slices.ContainsFunc(logLikelihoods[:tested], math.IsNaN) {
			m.LogLikelihoodsReason = "A window that does not vary has no likelihood. Nor has sum-difference GARCH; " +
				"CCC and DCC have one only on refit days, for a regular matrix and a joint fit."
		}
	}
}

func (r *Result) attribute() (err error) {
	settings := r.Settings
	r.Report.Positions, r.Report.Curves = r.Book.Values(r.Book.Days()), attribution.Curves(r.Book, r.WindowStart())
	if len(r.Book.Names) > 1 || r.Report.Positions != nil {
		r.Report.Decomposition = attribution.Decompose(r.Book, r.WindowStart(), settings.Levels, settings.Sides(), settings.QuantileRule())
		r.divideRecommended(r.Report.Decomposition, attribution.ByPart)
		if factors := r.Report.Decomposition.Factors; factors != nil {
			r.divideRecommended(factors, attribution.ByFactor)
		}
	}
	past := r.Past()
	r.Report.Drawdown = attribution.DeepestFall(past.Unbroken)
	r.Report.Stress, err = attribution.StressTest(r.Book, past, settings.Levels, settings.QuantileRule(), settings.Stress)
	return err
}

// Recommended returns the figures to quote at a level. Its model is an index into Report.Models, and
// is the same at every level of a side. It needs the detail Recommendation or Comparison.
func (r *Result) Recommended(level int) backtest.Recommendation {
	return backtest.Recommend(r.candidates(level), r.choice(level))
}

func (r *Result) choice(level int) backtest.Choice {
	if !r.plan.Recommends() {
		panic("a view has asked for the recommendation, which its need does not name")
	}
	headline := r.Settings.Headline()
	if i := slices.IndexFunc(r.Report.Models, func(m *ModelReport) bool { return m.Index == headline }); i >= 0 {
		return backtest.Choice{Model: i, Why: r.Makeup(headline)}
	}
	side, _ := r.Settings.SideAndLevel(level)
	count, highest := len(r.Settings.Levels), slices.Index(r.Settings.Levels, slices.Max(r.Settings.Levels))
	contenders := make([]backtest.Contender, len(r.Report.Models))
	for i, model := range r.Report.Models {
		levels := model.Levels[side*count:][:count]
		contenders[i] = backtest.Contender{
			Label: model.Label, VaR: levels[highest].Next.VaR,
			Warned: slices.ContainsFunc(levels, func(l *LevelReport) bool { return len(l.Next.Warnings) > 0 }),
		}
		for _, trial := range r.judgements[model.Index].trials[side*count:][:count] {
			contenders[i].Trials = append(contenders[i].Trials, &trial.Result)
		}
	}
	return backtest.Choose(contenders, cmp.Or(r.plan.Trials(), r.plan).TestedNoun())
}

func (r *Result) compare() {
	r.Report.Comparisons = make([]ComparisonReport, r.Settings.LevelCount())
	for _, i := range r.plan.DailyLevels() {
		level := r.Report.Models[0].Levels[i]
		r.Report.Comparisons[i] = ComparisonReport{level.Level, level.Side, backtest.Compare(r.candidates(i), r.choice(i), r.Settings.TestOptions())}
	}
}

func (r *Result) candidates(level int) []backtest.Candidate {
	candidates := make([]backtest.Candidate, len(r.Report.Models))
	for i, model := range r.Report.Models {
		at := model.Levels[level]
		candidates[i] = backtest.Candidate{
			Label: model.Label, Series: r.Series(model.Index, level), Result: &at.Result,
			VaR: at.Next.VaR, ES: at.Next.ES, Warned: len(at.Next.Warnings) > 0,
		}
	}
	return candidates
}
