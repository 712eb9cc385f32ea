package market

import (
	"cmp"
	"fmt"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet"
	"varlab/internal/input/sheet/charset"
)

// How much of the files a preview shows.
const (
	previewFiles   = 50
	previewColumns = 40
	previewAbove   = 6
	previewHead    = 6
	previewTail    = 3
)

// A Reading tells how the files were read, as far as they could be.
type Reading struct {
	Files []FileReading `json:"files"`
	// MoreFiles counts those left out of Files.
	MoreFiles int `json:"moreFiles"`
	// Guesses are the settings that apply to all files.
	Guesses []Guess `json:"guesses"`
	Kind    string  `json:"kind,omitempty"`
	// Names, Rows, First, Last and Series describe the aligned series.
	Names   []string        `json:"names"`
	Rows    int             `json:"rows"`
	First   string          `json:"first,omitempty"`
	Last    string          `json:"last,omitempty"`
	Series  []notice.Sketch `json:"series,omitempty"`
	Notes   []notice.Note   `json:"notes"`
	Problem *notice.Problem `json:"problem,omitempty"`
}

// A FileReading tells how one file was read.
type FileReading struct {
	Name    string  `json:"name"`
	Guesses []Guess `json:"guesses"`
	// Offered are the headers that input.columns may name, and Chosen those in use.
	Offered []string `json:"offered"`
	Chosen  []string `json:"chosen"`
	// Candidates are the columns to choose among, where the choice is in doubt.
	Candidates []notice.Sketch `json:"candidates,omitempty"`
	// Columns and Sample are an excerpt of the table, which has Width columns and Rows rows of data.
	Columns []PreviewColumn `json:"columns"`
	Sample  []PreviewRow    `json:"sample"`
	Width   int             `json:"width"`
	Rows    int             `json:"rows"`
	First   string          `json:"first,omitempty"`
	Last    string          `json:"last,omitempty"`
	Problem *notice.Problem `json:"problem,omitempty"`
}

// A Guess is a key of Input with the value in force, given or detected.
type Guess struct {
	Key     string          `json:"key"`
	Label   string          `json:"label"`
	Value   any             `json:"value"` // null while it is an open question
	Choices []notice.Choice `json:"choices"`
}

// A PreviewColumn has the Role "date", "ticker", "series" or "unused".
type PreviewColumn struct {
	Header string `json:"header"`
	Role   string `json:"role"`
}

// A PreviewRow has the Role "header", "data" or "unused".
type PreviewRow struct {
	Line  int      `json:"line"`
	Role  string   `json:"role"`
	Cells []string `json:"cells"`
	// Skipped counts the rows above it that the excerpt leaves out.
	Skipped int `json:"skipped"`
}

// Preview reads the files as Read does, and reports each step that succeeded.
func Preview(files []File, request Request) Reading {
	r := &reader{request: request}
	data, problem := r.read(files)
	reading := Reading{Files: []FileReading{}, Guesses: r.guesses(), Kind: r.kind, Names: []string{}, Notes: []notice.Note{}, Problem: problem}
	for i, s := range r.sources {
		if i < previewFiles || s.problem != nil && s.problem == problem {
			reading.Files = append(reading.Files, s.preview(r.kind))
		}
	}
	reading.MoreFiles = len(r.sources) - len(reading.Files)
	if data != nil {
		reading.Names, reading.Rows, reading.Notes = data.Names, len(data.Values[0]), data.Notes
		reading.Series = r.sketches(data)
		if data.Dates != nil {
			reading.First, reading.Last = data.Dates[0], data.Dates[len(data.Dates)-1]
		}
	}
	return reading
}

func either(no, yes string) []notice.Choice {
	return []notice.Choice{{Label: no, Value: false}, {Label: yes, Value: true}}
}

// known returns nil for a value that was not reached.
func known(value string) any {
	if value == "" {
		return nil
	}
	return value
}

func (r *reader) guesses() []Guess {
	input := r.request.Input
	guesses := []Guess{{"kind", "The values are", known(r.kind), choicesOf(kinds)}}
	if len(r.held) > 0 && !r.isDated() || input.Period != "" {
		guesses = append(guesses, Guess{"period", "Each row is", cmp.Or(input.Period, Day), choicesOf(periodNames)})
	}
	if len(r.all) > 1 || input.FillForward {
		guesses = append(guesses, Guess{"fillForward", "Missing dates", input.FillForward, either("Drop the date", "Carry the last price forward")})
	}
	if len(r.sources) > 1 || input.Join {
		guesses = append(guesses, Guess{"join", "The files are", input.Join, either("Different series", "Parts of the same series")})
	}
	return guesses
}

func (s *source) preview(kind string) FileReading {
	if s.problem == nil && s.picked == nil && kind == "" {
		s.problem = s.own(s.pick(kind, Request{}, map[string]bool{})) // another file failed first
	}
	f := FileReading{
		Name: s.name, Guesses: append([]Guess{}, slices.Concat(s.formGuesses(), s.meaningGuesses(kind))...), Problem: s.problem,
		Offered: headersOf(s.candidates()), Chosen: headersOf(s.picked), Width: len(s.table.Types), Rows: s.rows(),
	}
	f.Columns, f.Sample = s.excerpt()
	f.Candidates = s.sketchCandidates()
	if len(s.dates) > 0 && s.dates[0].dates != nil {
		if days := slices.DeleteFunc(slices.Clone(s.dates[0].dates.Days), func(d sheet.Day) bool { return !d.Valid() }); len(days) > 0 {
			f.First, f.Last = slices.Min(days).String(), slices.Max(days).String()
		}
	}
	return f
}

// formGuesses are those about how the file is written.
func (s *source) formGuesses() (guesses []Guess) {
	t := s.asWritten()
	if len(t.Sheets) > 1 || s.input.Sheet != "" && t.Sheets != nil {
		sheets := make([]notice.Choice, len(t.Sheets))
		for i, name := range t.Sheets {
			sheets[i] = notice.Choice{Label: name, Value: name}
		}
		guesses = append(guesses, Guess{"sheet", "Sheet", known(t.Sheet), sheets})
	}
	if t.Encoding != "" {
		guesses = append(guesses, Guess{"encoding", "Encoding", t.Encoding, choicesOf(charset.Names)})
	}
	if t.Separator != "" {
		guesses = append(guesses, Guess{"separator", "Separator", t.Separator, choicesOf(sheet.Separators)})
	}
	if t.Height() == 0 || s.grid != nil {
		return guesses
	}
	header := Guess{"headerRow", "Header", 0, []notice.Choice{{Label: "None", Value: 0}}}
	top := min(t.First, t.Height()-1)
	for row := range min(t.Height(), top+previewHead) {
		if row == s.headerRow {
			header.Value = t.Line(row)
		}
		if row == s.headerRow || row < maxHeaderRows || row >= top-maxHeaderRows {
			header.Choices = append(header.Choices, notice.Choice{Label: fmt.Sprintf("Row %d", t.Line(row)), Value: t.Line(row)})
		}
	}
	guesses = append(guesses, header)
	if mark := cmp.Or(s.input.Decimal, map[byte]string{'.': "point", ',': "comma"}[s.mark]); mark != "" || s.problem != nil {
		guesses = append(guesses, Guess{"decimal", "Decimal mark", known(mark), choicesOf(decimals)})
	}
	return guesses
}

// meaningGuesses are those about what the columns and rows are.
func (s *source) meaningGuesses(kind string) (guesses []Guess) {
	if s.columns == nil {
		return nil
	}
	columnGuess := func(key, label string, c *column) Guess {
		g := Guess{key, label, "", append([]notice.Choice{{Label: "None", Value: ""}}, columnChoices(s.columns)...)}
		if c != nil {
			if g.Value = c.header; c.index >= manyNames {
				g.Choices = append(g.Choices, columnChoices([]*column{c})...)
			}
		}
		return g
	}
	dates := s.datesOf(s.columns[0])
	guesses = append(guesses, columnGuess("dateColumn", "Dates", dates))
	switch {
	case dates == nil:
		guesses = append(guesses, Guess{"newestFirst", "The first row is", s.input.NewestFirst, either("The oldest", "The newest")})
	case dates.dates == nil || dates.dates.Order == "" && s.input.DateOrder != "":
		guesses = append(guesses, Guess{"dateOrder", "Date order", known(s.input.DateOrder), choicesOf(sheet.Orders)})
	case dates.dates.Order != "":
		guesses = append(guesses, Guess{"dateOrder", "Date order", dates.dates.Order, choicesOf(sheet.Orders)})
	}
	guesses = append(guesses, columnGuess("tickerColumn", "Tickers", s.ticker))
	if kind == Returns {
		guesses = append(guesses, Guess{"percent", "Returns are in", s.percent, either("Fractions (0.01)", "Percent (1.0)")})
	}
	if kind != Prices && kind != "" && len(s.picked) > 0 {
		guesses = append(guesses, Guess{"losses", "Positive values are", s.hasLosses(s.picked[0], kind), either("Gains", "Losses")})
	}
	if dates != nil {
		guesses = append(guesses, Guess{"duplicates", "Repeated dates", cmp.Or(s.input.Duplicates, "last"), choicesOf(duplicateRules)})
	}
	return append(guesses, Guess{"skipUnreadable", "Unreadable cells", s.input.SkipUnreadable, either("Stop", "Leave them out")})
}

func (s *source) roleOf(c *column) string {
	switch {
	case slices.Contains(s.dates, c) || c.isDatePart:
		return "date"
	case c == s.ticker:
		return "ticker"
	case slices.Contains(s.picked, c):
		return "series"
	}
	return "unused"
}

// excerpt returns the corners of the table. Of a wide one it shows the columns in use first.
func (s *source) excerpt() ([]PreviewColumn, []PreviewRow) {
	t, shown := s.table, slices.Clone(s.columns)
	for i := len(shown); i < min(len(t.Types), previewColumns); i++ {
		shown = append(shown, &column{index: i, header: fmt.Sprintf("Column %d", i+1)})
	}
	if len(shown) > previewColumns {
		used := where(shown, func(c *column) bool { return s.roleOf(c) != "unused" })
		unused := where(shown, func(c *column) bool { return s.roleOf(c) == "unused" })
		shown = inOrder(slices.Concat(used, unused)[:previewColumns], nil)
	}
	columns, rows := []PreviewColumn{}, []PreviewRow{}
	for _, c := range shown {
		columns = append(columns, PreviewColumn{c.header, s.roleOf(c)})
	}
	next := 0
	for row := range t.Height() {
		atTop := row < previewAbove || row == s.headerRow || row >= t.First-1 && row < t.First+previewHead
		if !atTop && (row < t.End-previewTail || row >= t.End+previewTail) {
			continue
		}
		p := PreviewRow{Line: t.Line(row), Role: "unused", Skipped: row - next}
		next = row + 1
		for _, c := range shown {
			p.Cells = append(p.Cells, sheet.Shorten(t.Cell(row, c.index)))
		}
		if row == s.headerRow {
			p.Role = "header"
			if s.shifted && len(shown) > 0 {
				p.Cells = append([]string{""}, p.Cells[:len(shown)-1]...)
			}
		} else if row >= t.First && row < t.End {
			p.Role = "data"
		}
		rows = append(rows, p)
	}
	return columns, rows
}
