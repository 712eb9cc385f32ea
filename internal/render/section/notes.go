package section

import (
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/render/export"
)

// Notice adds a note in the tone of its severity, with the choices that answer it.
func (b *Blocks) Notice(note notice.Note) {
	block := Block{Kind: "note", Text: note.Message, Setting: note.Setting, Choices: note.Choices}
	if isWarning(note) {
		block.Tone = export.Warn
	}
	b.add(block)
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
	if len(routine) == 0 {
		return
	}
	b.Details(notice.Counted(len(routine), "routine note"), func(b *Blocks) {
		for _, note := range routine {
			b.Notice(note)
		}
	})
}

func isWarning(note notice.Note) bool { return note.Severity == notice.Warning }
