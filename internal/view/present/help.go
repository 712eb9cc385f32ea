package present

import (
	"varlab/internal/model/catalogue"
	"varlab/internal/render/section"
)

// ModelHelp adds the explanation of a model, or of its volatility and its shock.
func ModelHelp(b *section.Blocks, entry catalogue.Entry) {
	if entry.Direct != nil {
		Help(b, entry.Direct.Help)
		return
	}
	vol, shock := entry.Volatility, entry.Shock
	if vol.Draws {
		Help(b, vol.Help)
		return
	}
	b.Text("A return is r = μ + σz: a mean, plus a volatility times a shock. Below, ε = r − μ, c is the level and n the length of the window.")
	b.Heading("Volatility: %s", vol.Label)
	Help(b, vol.Help)
	b.Heading("Shock: %s", shock.Label)
	Help(b, shock.Help)
}

// Help adds the explanation of a model or a test.
func Help(b *section.Blocks, help section.Help) {
	b.General(help.Summary)
	b.Formula(help.Formula)
	b.General("It assumes: " + help.Assumes)
	b.General("Where it fails: " + help.Fails)
}
