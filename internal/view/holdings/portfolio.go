package holdings

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"varlab/internal/attribution"
	"varlab/internal/catalogue"
	"varlab/internal/covariance"
	"varlab/internal/export"
	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
	"varlab/internal/volatility"
)

// ofHoldings makes a view of the book and the last window alone. It waits for
// none of the user's models.
func ofHoldings(build func(*study.Study, section.Question) (*section.Section, error)) present.View {
	return present.View{
		Needs: func(base *study.Study, _ section.Question) ([]study.Need, error) {
			settings := base.Settings
			settings.Models, settings.Horizon = []study.Model{{Name: catalogue.Default[0].Name()}}, 1
			return []study.Need{{Settings: settings}}, nil
		},
		Build: func(results []*study.Result, q section.Question) (any, error) { return build(results[0].Study, q) },
	}
}

// portfolioRisk says which holdings the risk comes from, and how they have fared.
func portfolioRisk(r *study.Study, q section.Question) (*section.Section, error) {
	s := section.New("Where the risk comes from")
	if len(r.Book.Names) == 1 {
		s.Text("There is one asset, so all the risk is its own. Load several series to see how each contributes.")
		history(&s.Blocks, r)
		return s, nil
	}
	index, levels := present.ChooseLevel(s, q, r.Settings), r.Settings.Levels
	level, side := levels[index%len(levels)], r.Settings.Sides()[index/len(levels)]
	measure := measures[s.Choose(q, "measure", "Measure", []section.Option{{Value: "var", Label: "VaR"}, {Value: "es", Label: "ES"}}, 0)]
	matrix := chooseCovariance(s, q, r)
	d := attribution.DecomposeWith(matrix.means, matrix.covariance, r.Book, r.WindowStart(), []float64{level}, []string{side})
	sources := riskSources{Decomposition: d, Level: d.Levels[0], measure: measure, book: r.Book, unit: present.UnitOf(r.Book)}

	s.Headline("%s", sources.sentence())
	s.Text("These are one-day figures for the holdings after %s, from the last %s. The parametric ones use normal returns and %s.",
		r.Book.DayName(r.Book.Days()-1), section.Counted(d.Days, "day"), matrix.phrase)
	covarianceNotes(&s.Blocks, r, matrix)
	showSources(&s.Blocks, sources)
	history(&s.Blocks, r)
	return s, nil
}

// A covarianceModel is one way to estimate the next day's covariance matrix.
type covarianceModel struct {
	key           string
	spec          covariance.Spec
	label, phrase string
}

var covarianceModels = []covarianceModel{
	{"constant", covariance.Spec{Model: covariance.Constant}, "Sample", "the sample covariance"},
	{"ewma", covariance.Spec{Model: covariance.EWMA(volatility.RiskMetricsDecay), Mean: volatility.Mean{Zero: true}}, "EWMA", "the EWMA covariance (λ = 0.94, zero means)"},
	{"ccc", covariance.Spec{Model: covariance.CCC}, "CCC", "CCC, fitted afresh to those days"},
	{"dcc", covariance.Spec{Model: covariance.DCC}, "DCC", "DCC, fitted afresh to those days"},
	{"sumdiff", covariance.Spec{Model: covariance.SumDiff}, "Sum-difference GARCH", "sum-difference GARCH, fitted afresh to those days"},
}

type covarianceForecast struct {
	covarianceModel
	means      []float64
	covariance *mat.SymDense
	flags      covariance.Forecast
	withheld   []string // the labels of the models that were not offered
}

func lastWindow(r *study.Study) [][]float64 {
	return r.Book.AssetWindow(r.WindowStart(), r.Book.Days())
}

// chooseCovariance offers the models that can be fitted while the user waits.
func chooseCovariance(s *section.Section, q section.Question, r *study.Study) covarianceForecast {
	const longestRefit = 150 // milliseconds; a cold fit takes some twenty times as long
	window := lastWindow(r)
	var offered []covarianceModel
	var options []section.Option
	var withheld []string
	for _, model := range covarianceModels {
		if cost, _ := model.spec.Cost(len(window), len(window[0])); cost <= longestRefit && len(window[0]) >= model.spec.MinWindow() {
			offered, options = append(offered, model), append(options, section.Option{Value: model.key, Label: model.label})
		} else {
			withheld = append(withheld, model.label)
		}
	}
	f := covarianceForecast{covarianceModel: offered[s.Choose(q, "covariance", "Covariance", options, 0)], withheld: withheld}
	f.means, f.covariance, f.flags = f.spec.Forecast(window)
	return f
}

func covarianceNotes(b *section.Blocks, r *study.Study, f covarianceForecast) {
	assets, days := len(r.Book.Names), r.Book.Days()-r.WindowStart()
	if f.withheld != nil {
		b.Text("Not offered here, as the window is too short or the assets too many for a quick fit: %s.", section.SomeNames(f.withheld))
	}
	if f.flags.Substituted {
		b.Note(export.Warn, "Part of the %s fit failed on this window, and a simpler model stands in for that part.", f.label)
	}
	if f.flags.Repaired {
		b.Note(export.Warn, "The pairs' covariances did not form a valid matrix, so its negative eigenvalues were set to zero.")
	}
	if f.spec.Composite(assets, days) {
		b.Note(export.Plain, "With so many assets, DCC's two speeds are fitted to neighbouring pairs rather than to all assets jointly.")
	}
	if assets >= days {
		b.Note(export.Warn, "With %s and only %s the covariance matrix is singular: some mixes of these assets look riskless and are not.", section.Counted(assets, "asset"), section.Counted(days, "day"))
	} else if redundant := covariance.Redundant(lastWindow(r)); redundant != nil {
		b.Note(export.Warn, "The covariance matrix is singular. Constant over the window, or a combination of earlier assets: %s.", section.SomeNames(picked(r.Book.Names, redundant)))
	}
}

// bySize orders the indices of values by their absolute size, largest first.
func bySize(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(values[b]), math.Abs(values[a])) })
	return order
}

// largest returns the indices of the values of largest size, in their own order.
func largest(values []float64, most int) []int {
	return slices.Sorted(slices.Values(bySize(values)[:min(most, len(values))]))
}

func picked[T any](values []T, indices []int) []T {
	chosen := make([]T, len(indices))
	for i, index := range indices {
		chosen[i] = values[index]
	}
	return chosen
}
