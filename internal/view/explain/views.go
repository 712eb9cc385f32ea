// Package explain works one day's forecast by hand.
package explain

import (
	"varlab/internal/model/catalogue"
	"varlab/internal/render/section"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"help":    present.Static(help),
	"explain": present.OfOneModel(0, explain),
}

// help answers {"view": "help", "model": name, "period": noun}, which needs no data.
func help(q section.Question) (*section.Section, error) {
	entry, err := catalogue.Lookup(q.Value("model"))
	if err != nil {
		return nil, err
	}
	s := section.New(entry.Label)
	present.ModelHelp(&s.Blocks, entry)
	if noun := q.Value("period"); noun != "" {
		s.InPeriod(noun)
	}
	return s, nil
}
