// Package backtests is the Backtest section: the tests, the Basel rules and the comparison of models.
package backtests

import (
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"backtest": present.Progressive(present.Simple(study.Tests, backtests)),
	"basel":    {Needs: baselNeeds, Build: basel},
	"overtime": present.Progressive(present.Simple(0, overTime)),
	"compare":  present.Simple(study.Comparison, compare),
}
