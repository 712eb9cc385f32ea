package market

import (
	"cmp"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// noteGuesses tells how a file was read.
func (r *reader) noteGuesses(s *source) {
	f, inUse := &r.found, slices.ContainsFunc(r.held, func(x *series) bool { return x.source == s })
	r.offerForecasts(s)
	for _, note := range s.asWritten().Notes {
		f.addf(topic{note.Severity, note.Code, "%s"}, "%s", s.prefix()+note.Message)
	}
	if len(s.series) == 0 {
		if len(s.input.Columns) > 0 && !inUse {
			f.addf(leftOutNote, "%s, which has none of the chosen columns", s.name)
		}
		return
	}
	s.noteForm(f)
	if len(s.input.Columns) == 0 {
		r.noteColumns(s)
		for _, c := range s.columns {
			if c.typ == sheet.Empty && c.label != "" && (c.Role.IsClose() || c.Role == heading.Unknown && s.picked[0].Role == heading.Unknown) {
				f.addf(leftOutNote, "%s%s, which is empty", c.header, s.in())
			}
		}
	}
	s.noteMargins(f)
	if s.dates == nil {
		s.noteNoDates(f)
	} else {
		s.noteDates(f)
	}
}

func (s *source) noteForm(f *findings) {
	t := s.asWritten()
	if len(t.Sheets) > 1 && s.input.Sheet == "" {
		f.addf(sheetNote, "%q of %d%s", t.Sheet, len(t.Sheets), s.in()).offer(s.setting("sheet"))
	}
	if s.input.Encoding == "" && t.Encoding != "" && !strings.HasPrefix(t.Encoding, "utf") {
		f.addf(encodingNote, "%s%s", cmp.Or(labels[t.Encoding], t.Encoding), s.in()).offer(s.setting("encoding"))
	}
	if s.doubtful != "" {
		f.addf(decimalNote, "%q for it%s, as in %s", string(s.mark), s.in(), s.doubtful).offer(s.setting("decimal"), markChoices(s.doubtful)...)
	}
	if s.grid != nil {
		f.addf(gridNote, "%s", s.stem())
	}
}

func (s *source) noteMargins(f *findings) {
	t := s.asWritten()
	for row := s.headerRow + 1; row < t.First && s.headerRow >= 0 && s.grid == nil; row++ {
		if sheet.HasDigit(t.Cell(row, s.picked[0].index)) && s.picked[0].ticker == "" {
			f.addf(footerNote, "row %d%s", t.Line(row), s.in())
		}
	}
	if t.End < t.Height() {
		f.addf(footerNote, "%s from row %d%s", notice.Counted(t.Height()-t.End, "row"), t.Line(t.End), s.in())
	}
}

func (s *source) noteNoDates(f *findings) {
	if s.input.NewestFirst {
		f.addf(noDatesNote, "%s: the first row was taken as the newest", s.name)
		return
	}
	note := f.addf(noDatesNote, "%s: the first row was taken as the oldest", s.name)
	if choices := s.dateChoices(); choices != nil {
		note.offer(s.setting("dateColumn"), choices...)
	} else {
		note.offer(s.setting("newestFirst"), notice.Choice{Label: "The first row is the newest", Value: true})
	}
}

// dateChoices offers the columns that could be read as dates, if the user says that they are.
func (s *source) dateChoices() (choices []notice.Choice) {
	for _, c := range s.seemingDates() {
		if len(choices) < fewNames && s.table.Notation(c.index, true) != sheet.NotDates {
			choices = append(choices, notice.Choice{Label: "The dates are in " + c.header, Value: c.header})
		}
	}
	return choices
}

func (s *source) noteDates(f *findings) {
	c := s.dates[0]
	if c.dates.Order != "" && s.input.DateOrder == "" && c.dates.Days[0].Valid() {
		f.addf(orderNote, "%s%s (%s is %s)", strings.ToLower(labels[c.dates.Order]), s.in(), s.cell(0, c), c.dates.Days[0])
	}
	if c.dates.East {
		f.addf(midnightNote, "%s%s is %s", s.cell(0, c), s.in(), c.dates.Days[0])
	} else if c.notation == sheet.Epoch {
		f.addf(epochNote, "in UTC%s", s.in())
	}
	for _, g := range c.groups {
		if g.shuffled > 0 {
			f.addf(unsortedNote, "%s and the one above it", s.place(g.shuffled))
			break
		}
	}
}
