package holdings

import (
	"cmp"
	"math"
	"slices"

	"varlab/internal/attribution"
	"varlab/internal/catalogue"
	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// ofHoldings makes a view of the book, the last window and the given analyses
// alone. It waits for none of the user's models.
func ofHoldings(build func(*study.Result, section.Question) (*section.Section, error), analyses ...func(*study.Study, section.Question) study.Step) present.View {
	return present.View{
		Needs: func(base *study.Study, q section.Question) ([]study.Need, error) {
			need := study.Need{Settings: base.Settings}
			need.Settings.Models, need.Settings.Horizon = []study.Model{{Name: catalogue.Default[0].Name()}}, 1
			plain, err := study.New(base.Data, need.Settings)
			if err == nil && len(plain.Book.Names) > 1 {
				for _, analysis := range analyses {
					need.Analyses = append(need.Analyses, analysis(plain, q))
				}
			}
			return []study.Need{need}, err
		},
		Build: func(results []*study.Result, q section.Question) (any, error) { return build(results[0], q) },
	}
}

// portfolioRisk says which holdings the risk comes from, and how they have fared.
func portfolioRisk(r *study.Result, q section.Question) (*section.Section, error) {
	s := section.New("Where the risk comes from")
	if len(r.Book.Names) == 1 {
		s.Text("There is one asset, so all the risk is its own. Load several series to see how each contributes.")
		history(&s.Blocks, r.Study)
		return s, nil
	}
	index, levels := present.ChooseLevel(s, q, r.Settings), r.Settings.Levels
	level, side := levels[index%len(levels)], r.Settings.Sides()[index/len(levels)]
	measure := measures[s.Choose(q, "measure", "Measure", []section.Option{{Value: "var", Label: "VaR"}, {Value: "es", Label: "ES"}}, 0)]
	matrix := chooseCovariance(s, q, r)
	d := attribution.ByPart(r.Book, r.WindowStart()).DecomposeWith(matrix.Means.Values, matrix.Matrix(), []float64{level}, []string{side})
	sources := riskSources{Decomposition: d, Level: d.Levels[0], measure: measure, book: r.Book, unit: present.UnitOf(r.Book)}

	s.Headline("%s", sources.sentence())
	s.Text("These are one-day figures for the holdings after %s, from the last %s. The parametric ones use normal returns and %s.",
		r.Book.DayName(r.Book.Days()-1), section.Counted(d.Days, "day"), matrix.Phrase)
	covarianceNotes(&s.Blocks, r, matrix)
	showSources(&s.Blocks, sources)
	history(&s.Blocks, r.Study)
	return s, nil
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
