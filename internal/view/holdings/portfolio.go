package holdings

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/book/attribution"
	"varlab/internal/model/catalogue"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// ofHoldings makes a view of the book, the last window and the given analyses
// alone. It waits for none of the user's models.
func ofHoldings(build func(*report.Result, section.Question) (*section.Section, error), method func(*plan.Study) string, analyses ...func(*plan.Study, section.Question) plan.Step) present.View {
	return present.View{
		Method: method,
		Basis: func(asked settings.Settings, _ section.Question) settings.Settings {
			asked.Horizon = 1
			return asked
		},
		Needs: func(base *plan.Study, q section.Question) ([]plan.Need, error) {
			need := plan.Need{Settings: base.Settings}
			need.Settings.Models, need.Settings.Horizon = []settings.Model{{Name: catalogue.Default[0]}}, 1
			plain, err := plan.New(base.Data, need.Settings)
			if err == nil && len(plain.Book.Names) > 1 {
				for _, step := range analyses {
					need.Analyses = append(need.Analyses, step(plain, q))
				}
			}
			return []plan.Need{need}, err
		},
		Build: func(results []*report.Result, q section.Question) (any, error) { return build(results[0], q) },
	}
}

// portfolioRisk says which holdings the risk comes from, and how they have fared.
func portfolioRisk(r *report.Result, q section.Question) (*section.Section, error) {
	s := section.New("Where the risk comes from")
	switch {
	case r.Book.Positions() != nil:
		positionsRisk(s, q, r.Study, r.Asked.Settings.QuantileRule())
	case len(r.Book.Names) == 1:
		s.Text("There is one asset, so all the risk is its own. Load several series to see how each contributes.")
	default:
		assetsRisk(s, q, r)
	}
	history(&s.Blocks, r.Study)
	return s, nil
}

// chooseRisk offers the level, the side and the measure.
func chooseRisk(s *section.Section, q section.Question, st *plan.Study) (levels []float64, sides []string, chosen measure) {
	index, count := present.ChooseLevel(s, q, st.Settings), len(st.Settings.Levels)
	chosen = measures[s.Choose(q, "measure", "Measure", []section.Option{{Value: "var", Label: "VaR"}, {Value: "es", Label: "ES"}}, 0)]
	return st.Settings.Levels[index%count:][:1], st.Settings.Sides()[index/count:][:1], chosen
}

// lastWindow gives the length of the last window in words: "500 days".
func lastWindow(s *plan.Study) string { return notice.Counted(s.Book.Days()-s.WindowStart(), s.Noun()) }

func basis(st *plan.Study) string {
	return fmt.Sprintf("These are one-%s figures for the holdings after %s, from the last %s.",
		st.Noun(), st.Book.DayName(st.Book.Days()-1), lastWindow(st))
}

func assetsRisk(s *section.Section, q section.Question, r *report.Result) {
	levels, sides, measure := chooseRisk(s, q, r.Study)
	matrix := chooseCovariance(s, q, r)
	d := attribution.ByPart(r.Book, r.WindowStart()).DecomposeWith(matrix.Means.Values, matrix.Covariances(), levels, sides, r.Asked.Settings.QuantileRule())
	sources := newSources(r.Book, d, measure, assets)
	s.Headline("%s", sources.sentence())
	s.Text("%s The parametric ones use normal returns and %s.", basis(r.Study), matrix.Matrix)
	covarianceNotes(&s.Blocks, r, matrix)
	showSources(&s.Blocks, sources)
}

func positionsRisk(s *section.Section, q section.Question, st *plan.Study, rule string) {
	levels, sides, measure := chooseRisk(s, q, st)
	kind, divided := byPosition, attribution.ByPart
	usual := 0
	if len(st.Book.Positions()) == 1 {
		usual = 1
	}
	if s.Choose(q, "by", "Divided by", []section.Option{{Value: "position", Label: "Position"}, {Value: "factor", Label: "Risk factor"}}, usual) == 1 {
		kind, divided = byFactor, attribution.ByFactor
	}
	sources := newSources(st.Book, divided(st.Book, st.WindowStart()).Decompose(levels, sides, rule), measure, kind)
	s.Headline("%s", sources.sentence())
	positions(&s.Blocks, st.Book)
	if len(sources.Assets) == 1 {
		return
	}
	s.Text("%s The positions are repriced in full under each %s's moves, and the parametric figures take the results to be normal.", basis(st), st.Noun())
	if kind == byFactor && st.Book.Nonlinear() {
		s.Text("Each risk factor moves by itself, and cross effects are whatever they do together beyond that. Its exposure is its delta in money: a move of 1%%, or of one percentage point in a yield, gains about a hundredth of it.")
		if st.Book.Ages() {
			s.Text("%s is the part that needs no move, and is the same in every scenario.", attribution.Time)
		}
	}
	showSources(&s.Blocks, sources)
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
