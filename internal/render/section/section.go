// Package section is what the page shows: text, tables, charts and worked
// formulas, and the formats of their numbers. It knows no model and no study.
// Its TypeScript types are generated from it.
package section

import (
	"fmt"

	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
)

// A Section is the answer of most views. Every string is plain text, except the TeX of a formula.
type Section struct {
	Title    string    `json:"title"`
	Choosers []Chooser `json:"choosers,omitempty"`
	Blocks   `json:"blocks"`
	// Pending has the labels of the models still being computed, in a partial answer.
	Pending []string `json:"pending,omitempty"`
	// Fuller holds the keys to set in the question for a fuller answer, which is slower to come.
	Fuller map[string]string `json:"fuller,omitempty"`
}

// New returns an empty section.
func New(title string) *Section { return &Section{Title: title, Blocks: Blocks{}} }

// A Block has the fields that its Kind calls for. A formula is TeX made of fixed
// symbols and numbers, never of users' text. Details are blocks that the reader can unfold.
type Block struct {
	Kind   string         `json:"kind"`
	Text   string         `json:"text,omitempty"`
	Tone   export.Tone    `json:"tone,omitempty"`
	TeX    string         `json:"tex,omitempty"`
	Blocks Blocks         `json:"blocks,omitzero"`
	Table  *export.Table  `json:"table,omitempty"`
	Chart  *chart.Drawing `json:"chart,omitempty"`
	// Setting and Choices are those of a notice.Note. The page shows each choice as a button.
	Setting string          `json:"setting,omitempty"`
	Choices []notice.Choice `json:"choices,omitempty"`
	Figures []KeyFigure     `json:"figures,omitempty"`
	// Verdicts stand beside the title of a pane.
	Verdicts []export.Cell `json:"verdicts,omitempty"`

	general bool
}

// Blocks are the content of a section, or of a fold inside it.
type Blocks []Block

// add is called from hundreds of places, and a copy in each would swell the wasm.
//
//go:noinline
func (b *Blocks) add(block Block) { *b = append(*b, block) }

// Headline adds the conclusion, which comes first.
func (b *Blocks) Headline(format string, args ...any) {
	b.add(Block{Kind: "headline", Text: fmt.Sprintf(format, args...)})
}

// Heading starts a part of the section.
func (b *Blocks) Heading(format string, args ...any) {
	b.add(Block{Kind: "heading", Text: fmt.Sprintf(format, args...)})
}

// Text adds a paragraph.
func (b *Blocks) Text(format string, args ...any) {
	b.add(Block{Kind: "text", Text: fmt.Sprintf(format, args...)})
}

// Note adds a paragraph that stands out, unless it is empty.
func (b *Blocks) Note(tone export.Tone, format string, args ...any) {
	if text := fmt.Sprintf(format, args...); text != "" {
		b.add(Block{Kind: "note", Tone: tone, Text: text})
	}
}

// Table adds a table.
func (b *Blocks) Table(table *export.Table) { b.add(Block{Kind: "table", Table: table}) }

// NewTable adds a table without rows, and returns it to be filled.
func (b *Blocks) NewTable(id, title string, columns ...string) *export.Table {
	table := export.NewTable(id, title, columns...)
	b.Table(table)
	return table
}

// Chart adds a finished chart.
func (b *Blocks) Chart(c *chart.Chart) { b.add(Block{Kind: "chart", Chart: c.Draw()}) }

// Formula adds TeX, which the page draws with Temml. It must hold no users' text.
func (b *Blocks) Formula(tex string) { b.add(Block{Kind: "formula", TeX: tex}) }

// Details adds a fold that opens on demand.
func (b *Blocks) Details(summary string, fill func(*Blocks)) {
	b.add(Block{Kind: "details", Text: summary, Blocks: filled(fill)})
}

// Pane adds blocks under a title, with any verdicts that sum them up.
func (b *Blocks) Pane(title string, verdicts []export.Cell, fill func(*Blocks)) {
	b.add(Block{Kind: "pane", Text: title, Verdicts: verdicts, Blocks: filled(fill)})
}

// SideBySide adds blocks that share a row where there is room.
func (b *Blocks) SideBySide(fill func(*Blocks)) { b.add(Block{Kind: "row", Blocks: filled(fill)}) }

func filled(fill func(*Blocks)) Blocks {
	inside := Blocks{}
	fill(&inside)
	return inside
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
