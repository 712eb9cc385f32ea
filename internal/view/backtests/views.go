// Package backtests is the Backtest section: the tests, the Basel rules and the comparison of models.
package backtests

import (
	"varlab/internal/study/plan"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"backtest": present.Using(present.Progressive(present.Simple(plan.Tests|plan.Recommendation, backtests)), present.Verdicts, present.SpanningTests),
	"basel":    {Needs: baselNeeds, Build: basel, Basis: baselBasis, Topics: []present.Topic{present.Verdicts}},
	"overtime": present.Using(present.Progressive(present.OfOneLevel(plan.Tails|plan.Recommendation, overTime)), present.Verdicts),
	"compare":  present.Using(present.OfOneLevel(plan.Comparison, compare), present.Verdicts, scoreTopic),
}
