// Package holdings is the Portfolio section: where the risk comes from, and what stress would do.
package holdings

import (
	"fmt"

	"varlab/internal/study/plan"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"portfolio":    ofHoldings(portfolioRisk, decompositionMethod, covarianceStep),
	"correlations": ofHoldings(correlations, movesMethod, covarianceStep, pairStep),
	"valuation":    {Needs: valuationNeeds, Build: valuations, Basis: eachValuation},
	"curve":        ofHoldings(curve, movesMethod),
	"stress":       ofHoldings(stress, stressMethod),
}

func decompositionMethod(s *plan.Study) string {
	return fmt.Sprintf("%s The parametric ones take the gains to be normal, and the historical ones use the quantile rule “%s”.", basis(s), s.Settings.QuantileRule())
}

func movesMethod(s *plan.Study) string {
	return fmt.Sprintf("The estimates are of one-%s moves. Those for today use the last %s, and those over time all the data.", s.Noun(), lastWindow(s))
}

func stressMethod(s *plan.Study) string {
	return fmt.Sprintf("These are one-%s figures: each past %[1]s's moves, and any stated shock, are applied to the holdings after %s. VaR and ES use the quantile rule “%s”.",
		s.Noun(), s.Book.DayName(s.Book.Days()-1), s.Settings.QuantileRule())
}
