// Package diagnostics is the Diagnostics section: what the returns and the residuals are like.
package diagnostics

import (
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"diagnostics": present.Progressive(present.Simple(0, diagnostics)),
	"regimes":     {Needs: regimesNeeds, Build: regimes, Progressive: true},
}
