// Package holdings is the Portfolio section: where the risk comes from, what a trade or stress would do, and how
// the risk stands against a benchmark and a limit.
package holdings

import (
	"fmt"
	"slices"

	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"portfolio":    portfolioView(),
	"trades":       tradesView(),
	"benchmark":    benchmarkView(),
	"correlations": withFactors(ofHoldings(correlations, movesMethod, covarianceStep, pairStep)),
	"valuation":    {Needs: valuationNeeds, Build: valuations, Basis: eachValuation},
	"curve":        ofHoldings(curve, movesMethod),
	"stress":       ofHoldings(stress, stressMethod),
}

type builder func(*report.Result, section.Question) (*section.Section, error)

// ofHoldings makes a view of the book, the last window and the given analyses
// alone. It waits for none of the user's models.
func ofHoldings(build builder, method func(*plan.Study, section.Question) string, analyses ...func(*plan.Study, section.Question) plan.Step) present.View {
	return present.View{
		Method: method,
		Basis:  func(asked settings.Settings, _ section.Question) settings.Settings { return oneRow(asked) },
		Needs: func(base *plan.Study, q section.Question) ([]plan.Need, error) {
			need := base.Unfitted()
			plain, err := plan.New(base.Data, need.Settings) // it has a window even where the user's models need none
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

func oneRow(asked settings.Settings) settings.Settings {
	asked.Horizon = 1
	return asked
}

// ofHeadline makes a view of the forecast on the Overview, and of some companions under the same model.
func ofHeadline(build func(headline, section.Question), title string, companions func(*plan.Study, section.Question) []plan.Companion) present.View {
	return present.WithCompanions(present.OfOneLevel(plan.Recommendation, func(r *report.Result, q section.Question) *section.Section {
		s := section.New(title)
		s.Pending = r.Pending
		model := present.FollowModel(s, q, r)
		index := present.ChooseLevel(s, q, r.Settings)
		build(headline{s, r, model, model.Levels[index], index}, q)
		return s
	}), companions)
}

// A headline is a section about one model's next forecast at one level.
type headline struct {
	s *section.Section
	*report.Result
	model *report.ModelReport
	level *report.LevelReport
	index int // of the level
}

// everyLevel names the model for each level, as the Report's figures take it.
func (h headline) everyLevel() []*report.ModelReport {
	return slices.Repeat([]*report.ModelReport{h.model}, len(h.model.Levels))
}

// basis says whose figures they are.
func (h headline) basis() string {
	return fmt.Sprintf("the forecast of %s for %s", h.model.Label, present.NextSpan(h.Study))
}

// tells makes a topic of one sentence about the method.
func tells(sentence string) present.Topic {
	return func(m *section.Methods, _ *plan.Study) { m.Design = append(m.Design, sentence) }
}

func movesMethod(s *plan.Study, _ section.Question) string {
	return fmt.Sprintf("The estimates are of one-%s moves. Those for today use the last %s, and those over time all the data.", s.Noun(), lastWindow(s))
}
