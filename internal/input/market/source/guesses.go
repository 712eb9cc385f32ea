package source

import (
	"cmp"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/sheet"
)

// NoteForm says what was guessed about the sheet, the encoding, the decimal mark and the layout.
func (s *File) NoteForm(f *notes.List) {
	t := s.AsWritten()
	if len(t.Sheets) > 1 && s.Input.Sheet == "" {
		f.Addf(notes.Sheet, "%q of %d%s", t.Sheet, len(t.Sheets), s.InFile()).Offer(s.Setting("sheet"))
	}
	if s.Input.Encoding == "" && t.Encoding != "" && !strings.HasPrefix(t.Encoding, "utf") {
		f.Addf(notes.Encoding, "%s%s", cmp.Or(request.Labels[t.Encoding], t.Encoding), s.InFile()).Offer(s.Setting("encoding"))
	}
	if s.doubtfulNumber != "" {
		f.Addf(notes.Decimal, "%q for it%s, as in %s", string(s.DecimalMark), s.InFile(), s.doubtfulNumber).Offer(s.Setting("decimal"), sheet.MarkChoices(s.doubtfulNumber)...)
	}
	if s.MonthGrid != nil {
		f.Addf(notes.MonthGrid, "%s", s.Stem())
	}
}

// NoteRows says which rows were left out, and how the others were dated.
func (s *File) NoteRows(f *notes.List) {
	t := s.AsWritten()
	for row := s.HeaderRow + 1; row < t.First && s.HeaderRow >= 0 && s.MonthGrid == nil; row++ {
		if sheet.HasDigit(t.Cell(row, s.Picked[0].Index)) && s.Picked[0].Ticker == "" {
			f.Addf(notes.Footer, "row %d%s", t.Line(row), s.InFile())
		}
	}
	if t.End < t.Height() {
		f.Addf(notes.Footer, "%s from row %d%s", notice.Counted(t.Height()-t.End, "row"), t.Line(t.End), s.InFile())
	}
	switch {
	case s.Dates != nil:
		s.noteDates(f)
	case s.Input.NewestFirst:
		f.Addf(notes.NoDates, "%s: the first row was taken as the newest", s.Name)
	default:
		setting, choices := "dateColumn", s.DateChoices()
		if choices == nil {
			setting, choices = "newestFirst", []notice.Choice{{Label: "The first row is the newest", Value: true}}
		}
		f.Addf(notes.NoDates, "%s: the first row was taken as the oldest", s.Name).Offer(s.Setting(setting), choices...)
	}
}

// DateChoices offers the columns that could be read as dates, if the user says that they are.
func (s *File) DateChoices() (choices []notice.Choice) {
	for _, c := range s.PossibleDates() {
		if len(choices) < notes.FewNames && s.Table.Notation(c.Index, true) != sheet.NotDates {
			choices = append(choices, notice.Choice{Label: "The dates are in " + c.Header, Value: c.Header})
		}
	}
	return choices
}

func (s *File) noteDates(f *notes.List) {
	c := s.Dates[0]
	if c.Dates.Order != "" && s.Input.DateOrder == "" && c.Dates.Days[0].Valid() {
		f.Addf(notes.DateOrder, "%s%s (%s is %s)", strings.ToLower(request.Labels[c.Dates.Order]), s.InFile(), s.Cell(0, c), c.Dates.Days[0])
	}
	if c.Dates.East {
		f.Addf(notes.Midnight, "%s%s is %s", s.Cell(0, c), s.InFile(), c.Dates.Days[0])
	} else if c.notation == sheet.Epoch {
		f.Addf(notes.Epoch, "in UTC%s", s.InFile())
	}
	if g := First(c.groups, func(g *Group) bool { return g.unsortedRow > 0 }); g != nil {
		f.Addf(notes.Unsorted, "%s and the one above it", s.RowName(g.unsortedRow))
	}
}
