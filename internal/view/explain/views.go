// Package explain works one day's forecast by hand.
package explain

import (
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"help":    present.Static(Help),
	"explain": present.OfOneModel(0, explain),
}
