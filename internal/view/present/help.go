package present

import (
	"varlab/internal/catalogue"
	"varlab/internal/section"
)

func ModelHelp(b *section.Blocks, entry catalogue.Entry) {
	if entry.Direct != nil {
		Help(b, entry.Direct.Help)
		return
	}
	row, shock := entry.Row, entry.Shock
	b.Text("A return is r = μ + σz: a mean, plus a volatility times a shock. Below, ε = r − μ, c is the level and n the length of the window.")
	b.Heading("Volatility: %s", row.Label)
	Help(b, row.Help)
	b.Heading("Shock: %s", shock.Label)
	Help(b, shock.Help)
}

// Help adds the explanation of a model or a test.
func Help(b *section.Blocks, help section.Help) {
	b.Text("%s", help.Summary)
	b.Formula(help.Formula)
	b.Text("It assumes: %s", help.Assumes)
	b.Text("Where it fails: %s", help.Fails)
}
