package market

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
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
	// The charts of many series have few points.
	manySeries, fewPoints = 50, 60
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
	// IsList marks a list of holdings, which has none of the rest.
	IsList bool `json:"isList,omitempty"`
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
func Preview(files []File, req Request) Reading {
	r, data, problem := readAll(files, req)
	lists := list.Where(r.Sources, (*series.Source).IsList)
	if len(lists) > 0 && len(lists) < len(files) {
		files, req.Input.Files = slices.Clone(files), maps.Clone(req.Input.Files)
		for _, s := range slices.Backward(lists) {
			files = slices.Delete(files, s.Position, s.Position+1)
			delete(req.Input.Files, s.Name)
		}
		r, data, problem = readAll(files, req)
	} else {
		lists = nil
	}
	reading := Reading{Files: []FileReading{}, Guesses: sharedGuesses(r), Kind: r.Kind, Names: []string{}, Notes: []notice.Note{}, Problem: problem}
	for i, s := range r.Sources {
		if i < previewFiles || s.Problem != nil && s.Problem == problem {
			reading.Files = append(reading.Files, preview(s, r.Kind))
		}
	}
	reading.MoreFiles = len(r.Sources) - len(reading.Files)
	for _, s := range lists {
		reading.Files = append(reading.Files, preview(s, r.Kind))
	}
	if problem != nil {
		return reading
	}
	reading.Names, reading.Rows, reading.Notes = data.Names, len(data.Values[0]), data.Notes
	dates := slices.Concat(data.Dates, make([]string, reading.Rows-len(data.Dates))) // blank where there are none
	reading.First, reading.Last = dates[0], dates[reading.Rows-1]
	points := notice.SketchPoints
	if len(data.Names) > manySeries {
		points = fewPoints
	}
	for i, x := range r.Held {
		chart := notice.SketchOf(x.Name, data.Values[i], func(t int) string { return dates[t] }, points)
		chart.Percent = r.KindOf(x) == Returns
		reading.Series = append(reading.Series, chart)
	}
	return reading
}

func preview(s *series.Source, kind string) FileReading {
	if s.IsList() {
		return FileReading{Name: s.Name, IsList: true, Guesses: fileGuesses(s, kind)}
	}
	if s.Problem == nil && s.Picked == nil && kind == "" {
		s.Problem = s.Locate(s.List(kind, Request{}, map[string]bool{})) // another file failed first
	}
	f := FileReading{
		Name: s.Name, Guesses: fileGuesses(s, kind), Problem: s.Problem, Candidates: candidateCharts(s),
		Offered: source.HeadersOf(s.Candidates()), Chosen: source.HeadersOf(s.Picked),
		Width: len(s.Table.Types), Rows: s.Rows(),
	}
	f.Columns, f.Sample = excerpt(s)
	if len(s.Dates) > 0 && s.Dates[0].Dates != nil {
		if days := list.Where(s.Dates[0].Dates.Days, sheet.Day.Valid); days != nil {
			f.First, f.Last = slices.Min(days).String(), slices.Max(days).String()
		}
	}
	return f
}

// guesses are the controls of the Data section. Each is shown only where it can make a difference.
type guesses []Guess

// choose adds a guess among words. Without a value it is an open question.
func (g *guesses) choose(shown bool, key, label, value string, choices []notice.Choice) {
	if shown && value == "" {
		*g = append(*g, Guess{key, label, nil, choices})
	} else if shown {
		*g = append(*g, Guess{key, label, value, choices})
	}
}

// toggle adds a guess between false and true.
func (g *guesses) toggle(shown bool, key, label string, value bool, no, yes string) {
	if shown {
		*g = append(*g, Guess{key, label, value, []notice.Choice{{Label: no, Value: false}, {Label: yes, Value: true}}})
	}
}

func sharedGuesses(r *series.Set) (g guesses) {
	in, dated, undated := r.Request.Input, len(r.Held) > 0 && r.IsDated(), len(r.Held) > 0 && !r.IsDated()
	g.choose(true, "kind", "The values are", r.Kind, request.Choices(request.Kinds))
	g.choose(undated || in.Period != "",
		"period", "Each row is", cmp.Or(in.Period, Day), request.Choices(request.PeriodNames))
	g.choose(dated && r.Held[0].Group.DaysARow() < series.LongGap || in.Resample != "",
		"resample", "Take the data", in.Resample, []notice.Choice{
			{Label: "Row by row"},
			{Label: "By the week", Value: request.Week}, {Label: "By the month", Value: request.Month},
		})
	g.toggle(len(r.All) > 1 || in.FillForward,
		"fillForward", "Missing dates", in.FillForward, "Drop the date", "Carry the last price forward")
	g.toggle(len(r.Sources) > 1 || in.Join,
		"join", "The files are", in.Join, "Different series", "Parts of the same series")
	return g
}

// fileGuesses are first those about how the file is written, and then those about what its columns and rows are.
func fileGuesses(s *series.Source, kind string) guesses {
	g, t, in := guesses{}, s.AsWritten(), s.Input
	g.choose(len(t.Sheets) > 1 || in.Sheet != "" && t.Sheets != nil,
		"sheet", "Sheet", t.Sheet, sheet.NameChoices(t.Sheets))
	g.choose(t.Encoding != "", "encoding", "Encoding", t.Encoding, request.Choices(charset.Names))
	g.choose(t.Separator != "", "separator", "Separator", t.Separator, request.Choices(sheet.Separators))
	if s.IsList() { // package statement follows only these
		asShown := []notice.Choice{{Label: "As the list shows"}}
		g.choose(true, "decimal", "Decimal mark", in.Decimal, slices.Concat(asShown, request.Choices(request.Decimals)))
		g.choose(true, "list", "The numbers are", in.List, slices.Concat(asShown, request.Choices(request.Lists)))
		return g
	}
	if t.Height() > 0 && s.MonthGrid == nil {
		g = append(g, headerGuess(s))
		mark := cmp.Or(in.Decimal, map[byte]string{'.': "point", ',': "comma"}[s.DecimalMark])
		g.choose(mark != "" || s.Problem != nil, "decimal", "Decimal mark", mark, request.Choices(request.Decimals))
	}
	if s.Columns == nil {
		return g
	}
	dates, order := s.DatesOf(s.Columns[0]), in.DateOrder
	if dates != nil && dates.Dates != nil {
		order = cmp.Or(dates.Dates.Order, order)
	}
	g = append(g, columnGuess(s, "dateColumn", "Dates", dates))
	g.toggle(dates == nil, "newestFirst", "The first row is", in.NewestFirst, "The oldest", "The newest")
	g.choose(dates != nil && (dates.Dates == nil || order != ""),
		"dateOrder", "Date order", order, request.Choices(sheet.Orders))
	g = append(g, columnGuess(s, "tickerColumn", "Tickers", s.Ticker))
	g.toggle(kind == Returns, "percent", "Returns are in", s.Percent, "Fractions (0.01)", "Percent (1.0)")
	if len(s.Picked) > 0 {
		g.toggle(kind == Returns || kind == PnL,
			"losses", "Positive values are", s.HasLosses(s.Picked[0], kind), "Gains", "Losses")
	}
	g.choose(dates != nil,
		"duplicates", "Repeated dates", cmp.Or(in.Duplicates, "last"), request.Choices(request.DuplicateRules))
	g.toggle(true, "skipUnreadable", "Unreadable cells", in.SkipUnreadable, "Stop", "Leave them out")
	return g
}

func headerGuess(s *series.Source) Guess {
	t, g := s.Table, Guess{"headerRow", "Header", 0, []notice.Choice{{Label: "None", Value: 0}}}
	top := min(t.First, t.Height()-1)
	for row := range min(t.Height(), top+previewHead) {
		if row == s.HeaderRow {
			g.Value = t.Line(row)
		}
		if row == s.HeaderRow || row < source.MaxHeaderRows || row >= top-source.MaxHeaderRows {
			g.Choices = append(g.Choices, notice.Choice{Label: fmt.Sprintf("Row %d", t.Line(row)), Value: t.Line(row)})
		}
	}
	return g
}

func columnGuess(s *series.Source, key, label string, c *source.Column) Guess {
	none := []notice.Choice{{Label: "None", Value: ""}}
	g := Guess{key, label, "", append(none, source.ColumnChoices(s.Columns...)...)}
	if c != nil {
		if g.Value = c.Header; c.Index >= notes.ManyNames {
			g.Choices = append(g.Choices, source.ColumnChoices(c)...)
		}
	}
	return g
}

// excerpt returns the first and the last rows of the table. Of a wide one it prefers the columns in use.
func excerpt(s *series.Source) ([]PreviewColumn, []PreviewRow) {
	t, shown := s.Table, slices.Clone(s.Columns)
	for i := len(shown); i < min(len(t.Types), previewColumns); i++ {
		shown = append(shown, &source.Column{Index: i, Header: fmt.Sprintf("Column %d", i+1)})
	}
	if len(shown) > previewColumns {
		used := list.Where(shown, func(c *source.Column) bool { return s.RoleOf(c) != "unused" })
		shown = source.InOrder(slices.Concat(used, source.Without(shown, used))[:previewColumns])
	}
	columns := list.Mapped(shown, func(c *source.Column) PreviewColumn { return PreviewColumn{c.Header, s.RoleOf(c)} })
	rows := []PreviewRow{}
	next := 0
	for row := range t.Height() {
		atTop := row < previewAbove || row == s.HeaderRow || row >= t.First-1 && row < t.First+previewHead
		if !atTop && (row < t.End-previewTail || row >= t.End+previewTail) {
			continue
		}
		p := PreviewRow{Line: t.Line(row), Role: "unused", Skipped: row - next}
		next = row + 1
		for _, c := range shown {
			p.Cells = append(p.Cells, sheet.Shorten(t.Cell(row, c.Index)))
		}
		if row == s.HeaderRow {
			p.Role = "header"
			if s.HeaderIsShifted && len(shown) > 0 {
				p.Cells = append([]string{""}, p.Cells[:len(shown)-1]...)
			}
		} else if row >= t.First && row < t.End {
			p.Role = "data"
		}
		rows = append(rows, p)
	}
	return columns, rows
}

// candidateCharts draws, as they are written, the columns that the user is asked to choose among.
func candidateCharts(s *series.Source) (all []notice.Sketch) {
	var columns []*source.Column
	switch {
	case s.Verdict.Doubt != "":
		columns = s.Verdict.Alternatives(s.File)
	case s.Problem != nil && s.Problem.Setting == s.Setting("columns"):
		columns = s.Candidates()
	}
	for _, c := range source.InOrder(columns[:min(len(columns), notes.ManyNames)]) {
		values := slices.DeleteFunc(s.ValuesAt(c, s.LongestGroup(c).Rows), math.IsNaN)
		all = append(all, notice.SketchOf(c.Header, values, func(int) string { return "" }, notice.SketchPoints))
	}
	return all
}
