package section

import (
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/render/export"
)

// Notice adds notes, each in the tone of its severity and with the choices that answer it.
func (b *Blocks) Notice(notes ...notice.Note) {
	for _, note := range notes {
		block := Block{Kind: "note", Text: note.Message, Setting: note.Setting, Choices: note.Choices}
		if isWarning(note) {
			block.Tone = export.Warn
		}
		b.add(block)
	}
}

// Notes adds the warnings, and then the routine notes in a fold.
func (b *Blocks) Notes(notes []notice.Note) {
	b.Warnings(notes)
	b.RoutineNotes(notes)
}

// Warnings adds the notes that give cause to doubt the figures. They belong above the figures.
func (b *Blocks) Warnings(notes []notice.Note) {
	for _, note := range notes {
		if isWarning(note) {
			b.Notice(note)
		}
	}
}

// RoutineNotes folds away the notes that tell how an ordinary run was set up.
func (b *Blocks) RoutineNotes(notes []notice.Note) {
	routine := slices.DeleteFunc(slices.Clone(notes), isWarning)
	b.FoldedNotes(notice.Counted(len(routine), "routine note"), routine)
}

// FoldedNotes adds a fold with some notes, or nothing if there are none.
func (b *Blocks) FoldedNotes(summary string, notes []notice.Note) {
	if len(notes) > 0 {
		b.Details(summary, func(b *Blocks) { b.Notice(notes...) })
	}
}

func isWarning(note notice.Note) bool { return note.Severity == notice.Warning }
