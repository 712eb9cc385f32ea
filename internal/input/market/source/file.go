// Package source finds the structure of one file's table: its header, its dates, its tickers and its decimal mark.
// It reads a column as numbers when asked to. Which columns are assets is left to package pick.
package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/sheet"
	"varlab/internal/input/statement"
)

// A File is what is known of one of the user's files. Each step fills in its part, so that a preview can show how far
// the reading got.
type File struct {
	Name        string
	Position    int // among the files
	Input       request.Input
	IsOneOfMany bool // one of several files

	Table           *sheet.Table
	MonthGrid       *sheet.Table // the table as written, if it had a column for each month
	HeaderRow       int          // in the table, or -1
	HeaderIsShifted bool         // the header has no name for the first column
	Columns         []*Column
	Dates           []*Column // several where tables stand side by side
	Ticker          *Column
	IsLong          bool // the ticker column tells several series apart

	DecimalMark    byte   // the decimal mark of the file, once known
	likelyMark     byte   // the one that the first rows suggest
	doubtfulNumber string // an example, if nothing in the file proves its decimal mark

	Picked  []*Column // the columns in use, once they are chosen
	Problem *notice.Problem
}

// Open reads everything that does not depend on the kind of data. It returns the file even if there is a problem.
func Open(files []request.File, position int, input request.Input) *File {
	f := files[position]
	s := &File{Name: f.Name, Position: position, Input: input.ForFile(f.Name), IsOneOfMany: len(files) > 1, HeaderRow: -1}
	s.Table, s.Problem = sheet.Open(f.Data, s.Input.SheetOptions())
	if held := statement.Read(f, s.Table, input); held != nil && (s.IsOneOfMany || len(input.Columns) == 0) {
		s.Problem = held.NeedsPrices()
	} else if s.Problem == nil {
		s.Problem = InTurn(s.nameColumns, s.checkWidths, s.unfoldMonths, s.findDates, s.findTicker, s.refuseTrades)
	}
	s.Problem = s.Locate(s.Problem)
	return s
}

// InTurn takes some steps, up to the first that meets a problem.
func InTurn(steps ...func() *notice.Problem) *notice.Problem {
	for _, step := range steps {
		if problem := step(); problem != nil {
			return problem
		}
	}
	return nil
}

// IsList reports whether the file is a list of holdings, and so has no series.
func (s *File) IsList() bool { return s.Problem != nil && s.Problem.Code == statement.NoPrices }

// Locate makes a problem say which file it is about, and points its setting at that file.
func (s *File) Locate(problem *notice.Problem) *notice.Problem {
	if problem == nil {
		return nil
	}
	problem.Message = s.Prefix() + problem.Message
	if key, ok := strings.CutPrefix(problem.Setting, "input."); ok {
		problem.Setting = s.Setting(key)
	}
	s.Problem = problem
	return problem
}

// Setting returns the path of a key of Input, for this file alone when there are several.
func (s *File) Setting(key string) string {
	if _, corrected := s.Input.Files[s.Name]; (s.IsOneOfMany || corrected) && !slices.Contains(request.SharedKeys, key) {
		return "input.files." + s.Name + "." + key
	}
	return "input." + key
}

// Stem returns the file's name without its folder and extension.
func (s *File) Stem() string { return cmp.Or(sheet.Stem(s.Name), "Series") }

// Prefix returns "prices.csv: ", to begin a message about the file.
func (s *File) Prefix() string {
	if s.Name == "" {
		return ""
	}
	return s.Name + ": "
}

// InFile returns " in prices.csv", to follow what a note says of the file.
func (s *File) InFile() string {
	if s.Name == "" {
		return ""
	}
	return " in " + s.Name
}

// AsWritten returns the table as it is in the file.
func (s *File) AsWritten() *sheet.Table { return cmp.Or(s.MonthGrid, s.Table) }

func (s *File) Rows() int { return s.Table.End - s.Table.First }

// Cell and Line take a row of the data, counted from 0.
func (s *File) Cell(row int, c *Column) string { return s.Table.Cell(s.Table.First+row, c.Index) }

func (s *File) Line(row int) int { return s.Table.Line(s.Table.First + row) }

// ColumnsNamed returns the columns whose header is exactly name. If there are none, it returns those whose header or
// label is name in any letter case.
func (s *File) ColumnsNamed(name string) []*Column {
	name = sheet.Shorten(strings.TrimSpace(name))
	if exact := list.Where(s.Columns, func(c *Column) bool { return c.Header == name }); exact != nil {
		return exact
	}
	return list.Where(s.Columns, func(c *Column) bool {
		return strings.EqualFold(c.Header, name) || strings.EqualFold(c.Label, name)
	})
}

// namedBy returns the column that a setting names, or nil for "".
func (s *File) namedBy(key, name string) (*Column, *notice.Problem) {
	if name == "" {
		return nil, nil
	}
	if found := s.ColumnsNamed(name); len(found) > 0 {
		return found[0], nil
	}
	return nil, notice.Problemf("column", "There is no column %q. Choose one of: %s.", name, notice.Listed(HeadersOf(s.Columns), notes.ManyNames)).
		At("input."+key, ColumnChoices(s.Columns...)...)
}

// ColumnChoices offers the first columns by their headers.
func ColumnChoices(columns ...*Column) []notice.Choice {
	return sheet.NameChoices(HeadersOf(columns[:min(len(columns), notes.ManyNames)]))
}

// RowName names a row of the data.
func (s *File) RowName(row int) string {
	if s.IsOneOfMany {
		return fmt.Sprintf("row %d of %s", s.Line(row), s.Name)
	}
	return fmt.Sprintf("row %d", s.Line(row))
}

func (s *File) RoleOf(c *Column) string {
	switch {
	case slices.Contains(s.Dates, c) || c.IsDatePart:
		return "date"
	case c == s.Ticker:
		return "ticker"
	case slices.Contains(s.Picked, c):
		return "series"
	}
	return "unused"
}

func AskColumns(cause string, columns []*Column) *notice.Problem {
	choices := ColumnChoices(columns...)
	for i := range choices {
		choices[i].Value = []string{choices[i].Label}
	}
	return notice.Problemf("column", "%s Choose the one to use: %s.", cause, notice.Listed(HeadersOf(columns), notes.ManyNames)).At("input.columns", choices...)
}
