// Package overview is the first screen, and the verdicts in the section Models.
package overview

import (
	"varlab/internal/study/plan"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"overview":     {Needs: overviewNeeds, Build: overview, Progressive: true, Topics: []present.Topic{present.Verdicts}},
	inFull:         {Needs: overviewNeeds, Build: overview},
	"distribution": present.Progressive(present.Simple(plan.Recommendation, distribution)),
	"summary":      present.WithAskedIntervals(present.Simple(plan.Recommendation, summary)),
	"chosen":       present.Progressive(present.OfOneLevel(plan.Recommendation, chosen)),
	"grid":         {Needs: gridNeeds, Build: grid, Progressive: true},
}
