// Package overview is the first screen, and the verdicts in the grid of models.
package overview

import (
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"overview": present.Progressive(present.Simple(0, overview)),
	"grid":     {Needs: gridNeeds, Build: grid, Progressive: true},
}
