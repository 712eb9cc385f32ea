package present

import (
	"varlab/internal/render/section"
)

// Guides adds one fold with the help of several tests.
func Guides(b *section.Blocks, introduction string, guides ...*Guide) {
	b.Details("Formulas, assumptions and weak spots", func(b *section.Blocks) {
		b.General(introduction)
		for _, guide := range guides {
			b.Details(guide.Name, func(b *section.Blocks) { Help(b, guide.Help) })
		}
	})
}

// A Guide names a test and explains it. The Summary is the one question
// that it asks, put so that yes is a pass.
type Guide struct {
	Name string
	section.Help
	// Sources are the works that a report cites for it.
	Sources []string
}
