// Package diagnostics is the Diagnostics section: what the returns and the residuals are like.
package diagnostics

import "varlab/internal/view/present"

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"diagnostics": {Needs: diagnosticsNeeds, Build: diagnostics, Progressive: true, Topics: []present.Topic{diagnosticTopic}},
	"regimes":     {Needs: regimesNeeds, Build: regimes, Basis: allRegimes, Progressive: true, Topics: []present.Topic{present.Verdicts}},
}
