package section

import (
	"slices"
	"strings"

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
	b.Notice(slices.DeleteFunc(slices.Clone(notes), func(note notice.Note) bool { return !isWarning(note) })...)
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

// Remarks gathers sentences. One that holds for several subjects is shown once, after all their names.
type Remarks []remark

type remark struct {
	text     string
	subjects []string
}

func (r *Remarks) Add(subject, text string) {
	if i := slices.IndexFunc(*r, func(known remark) bool { return known.text == text }); i >= 0 {
		(*r)[i].subjects = append((*r)[i].subjects, subject)
	} else if text != "" {
		*r = append(*r, remark{text, []string{subject}})
	}
}

func (b *Blocks) Remarks(remarks Remarks) {
	for _, r := range remarks {
		b.Note(export.Plain, "%s: %s", strings.Join(r.subjects, "; "), r.text)
	}
}
