package section

import "varlab/internal/render/export"

// Pane adds blocks under a title, with any verdicts that sum them up.
func (b *Blocks) Pane(title string, verdicts []export.Cell, fill func(*Blocks)) {
	inside := Blocks{}
	fill(&inside)
	b.add(Block{Kind: "pane", Text: title, Verdicts: verdicts, Blocks: inside})
}

// SideBySide adds blocks that share a row where there is room.
func (b *Blocks) SideBySide(fill func(*Blocks)) {
	inside := Blocks{}
	fill(&inside)
	b.add(Block{Kind: "row", Blocks: inside})
}

// ChoosersHere puts the section's choosers here. Otherwise they follow the headline.
func (b *Blocks) ChoosersHere() { b.add(Block{Kind: "choosers"}) }

// A KeyFigure is a number in large type, with a few short lines under it.
type KeyFigure struct {
	Label   string      `json:"label"`
	Value   string      `json:"value"`
	Details []string    `json:"details,omitempty"`
	Tone    export.Tone `json:"tone,omitempty"`
}

// KeyFigures adds a row of figures.
func (b *Blocks) KeyFigures(figures ...KeyFigure) { b.add(Block{Kind: "figures", Figures: figures}) }
