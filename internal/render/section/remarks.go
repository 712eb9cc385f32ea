package section

import (
	"slices"
	"strings"

	"varlab/internal/render/export"
)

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
