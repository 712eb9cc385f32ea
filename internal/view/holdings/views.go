// Package holdings is the Portfolio section: where the risk comes from, and what stress would do.
package holdings

import (
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"portfolio":    ofHoldings(portfolioRisk, covarianceStep),
	"correlations": ofHoldings(correlations, covarianceStep, pairStep),
	"valuation":    {Needs: valuationNeeds, Build: valuations},
	"curve":        ofHoldings(curve),
	"stress":       ofHoldings(stress),
}
