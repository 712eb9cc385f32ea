package market

import (
	"cmp"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet"
)

// A File is one of the user's files, or pasted text.
type File struct {
	Name string
	Data []byte
}

// A source is a file on its way to series. Each step fills in its part, so that a
// preview can show how far the reading got.
type source struct {
	name     string
	position int // among the files
	input    Input
	several  bool // one of several files

	table     *sheet.Table
	grid      *sheet.Table // of months, if table was unfolded from one
	headerRow int          // in the table, or -1
	shifted   bool         // the header has no name for the first column
	columns   []*column
	dates     []*column // several where tables stand side by side
	ticker    *column
	long      bool // the ticker column tells several series apart

	mark       byte   // the decimal mark of the file, once known
	likelyMark byte   // and as it seemed at a glance
	doubtful   string // a number whose decimal mark was taken from custom
	verdict    verdict
	picked     []*column
	series     []*series
	passedOver []*series // tickers that the user did not ask for
	// percent says that its returns are in percent; signsCount, that a % sign says so too.
	percent, signsCount bool
	unitIsOpen          bool // they could be either

	problem *notice.Problem
}

// open reads everything that does not depend on the kind of data.
func (s *source) open(data []byte) *notice.Problem {
	options := sheet.Options{Sheet: s.input.Sheet, Encoding: s.input.Encoding, Separator: s.input.Separator}
	if s.input.HeaderRow != nil {
		options.HeaderRow = *s.input.HeaderRow
	}
	var problem *notice.Problem
	if s.table, problem = sheet.Open(data, options); problem != nil {
		return problem
	}
	for _, step := range []func() *notice.Problem{s.nameColumns, s.checkWidths, s.unfoldGrid, s.findDates, s.findTicker, s.refuseTrades} {
		if problem := step(); problem != nil {
			return problem
		}
	}
	return nil
}

// own makes a problem say which file it is about, and points its setting at that file.
func (s *source) own(problem *notice.Problem) *notice.Problem {
	if problem == nil {
		return nil
	}
	problem.Message = s.prefix() + problem.Message
	if key, ok := strings.CutPrefix(problem.Setting, "input."); ok {
		problem.Setting = s.setting(key)
	}
	s.problem = problem
	return problem
}

// setting returns the path of a key of Input, for this file alone when there are several.
func (s *source) setting(key string) string {
	if _, corrected := s.input.Files[s.name]; (s.several || corrected) && !slices.Contains(sharedKeys, key) {
		return "input.files." + s.name + "." + key
	}
	return "input." + key
}

// stem returns the file's name without its folder and extension.
func (s *source) stem() string { return cmp.Or(sheet.Stem(s.name), "Series") }

// prefix returns "prices.csv: ", to begin a message about the file.
func (s *source) prefix() string {
	if s.name == "" {
		return ""
	}
	return s.name + ": "
}

// in returns " in prices.csv", to follow what a note says of the file.
func (s *source) in() string {
	if s.name == "" {
		return ""
	}
	return " in " + s.name
}

// asWritten returns the table as it is in the file.
func (s *source) asWritten() *sheet.Table { return cmp.Or(s.grid, s.table) }

func (s *source) rows() int { return s.table.End - s.table.First }

// cell and line take a row of the data, counted from 0.
func (s *source) cell(row int, c *column) string { return s.table.Cell(s.table.First+row, c.index) }

func (s *source) line(row int) int { return s.table.Line(s.table.First + row) }

// named returns the columns with a header, or failing that a label, that equals
// name; case counts only where it must.
func (s *source) named(name string) []*column {
	name = sheet.Shorten(strings.TrimSpace(name))
	for _, test := range []func(*column) bool{
		func(c *column) bool { return c.header == name },
		func(c *column) bool { return strings.EqualFold(c.header, name) || strings.EqualFold(c.label, name) },
	} {
		if found := where(s.columns, test); len(found) > 0 {
			return found
		}
	}
	return nil
}

// namedBy returns the column that a setting names, or nil for "".
func (s *source) namedBy(key, name string) (*column, *notice.Problem) {
	if name == "" {
		return nil, nil
	}
	if found := s.named(name); len(found) > 0 {
		return found[0], nil
	}
	return nil, notice.Problemf("column", "There is no column %q. Choose one of: %s.", name, notice.Listed(headersOf(s.columns), manyNames)).
		At("input."+key, columnChoices(s.columns)...)
}

func columnChoices(columns []*column) (choices []notice.Choice) {
	for _, c := range columns[:min(len(columns), manyNames)] {
		choices = append(choices, notice.Choice{Label: c.header, Value: c.header})
	}
	return choices
}
