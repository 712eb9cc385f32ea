// Package files holds the views that answer with the text of a file.
package files

import "varlab/internal/view/present"

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"export": present.Static(exportFile),
	"csv":    present.Textual(present.WithAskedIntervals(present.Simple(0, forecastsCSV))),
}
