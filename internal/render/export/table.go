// Package export holds the tables that the page shows, and writes them as CSV,
// LaTeX and Markdown. Whatever text a user's file brought stays inert in each.
package export

import (
	"strings"
	"unicode"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
)

// A Table has an ID that is unique in its section and fit for a file name. The
// first cell of a row is its header.
type Table struct {
	ID      string   `json:"id"`
	Title   string   `json:"title"`
	Columns []Column `json:"columns"`
	Rows    [][]Cell `json:"rows"`
	// Fixed is what the title says of every row. A CSV has no title, so there each is a further column.
	Fixed []Fixed `json:"fixed,omitempty"`
	// Buttons stand in the rows on the page, and in no export.
	Buttons *Buttons `json:"buttons,omitempty"`
}

// Buttons each set one of the section's choosers, by its Key, to the value of their row.
type Buttons struct {
	Key    string   `json:"key"`
	Label  string   `json:"label"`
	Values []string `json:"values"`
}

// A Fixed is something that all the rows of a table have in common, such as their level.
type Fixed struct {
	Title string `json:"title"`
	Text  string `json:"text"`
}

// A Column is the heading of a table's column.
type Column struct {
	Title   string `json:"title"`
	Numeric bool   `json:"numeric,omitempty"`
}

// A Cell is text, with the unrounded figure behind it if there is one.
type Cell struct {
	Text  string         `json:"text"`
	Value *figure.Number `json:"value,omitempty"`
	Tone  Tone           `json:"tone,omitempty"`
	// Model is the index in the settings of the model whose colour the cell shows.
	Model *int `json:"model,omitempty"`
}

// A Tone is a verdict as a colour.
type Tone string

// The tones.
const (
	Plain Tone = ""
	Good  Tone = "good"
	Warn  Tone = "warn"
	Bad   Tone = "bad"
)

// Toned returns c in the given tone.
func (c Cell) Toned(tone Tone) Cell {
	c.Tone = tone
	return c
}

// TonedIf returns c in the given tone if the condition holds, and unchanged otherwise.
func (c Cell) TonedIf(condition bool, tone Tone) Cell {
	if condition {
		c.Tone = tone
	}
	return c
}

// NewTable returns a table without rows.
func NewTable(id, title string, columns ...string) *Table {
	t := &Table{ID: id, Title: title, Rows: [][]Cell{}}
	t.AddColumns(columns...)
	return t
}

// AddColumns widens the table. Rows that it already has are not padded.
func (t *Table) AddColumns(titles ...string) {
	for _, title := range titles {
		t.Columns = append(t.Columns, Column{Title: title})
	}
}

// AddColumnsIf is AddColumns for last columns that only some tables have.
func (t *Table) AddColumnsIf(condition bool, titles ...string) {
	if condition {
		t.AddColumns(titles...)
	}
}

// Add appends a row, padded or cut to the table's width. A column becomes numeric with its first figure.
func (t *Table) Add(cells ...Cell) {
	row := make([]Cell, len(t.Columns))
	copy(row, cells)
	for i, cell := range row {
		t.Columns[i].Numeric = t.Columns[i].Numeric || cell.Value != nil
	}
	t.Rows = append(t.Rows, row)
}

func (t *Table) header() []Cell {
	return list.Mapped(t.Columns, func(c Column) Cell { return Cell{Text: c.Title} })
}

func (t *Table) withHeader() [][]Cell { return append([][]Cell{t.header()}, t.Rows...) }

// joinCells writes the text of each cell through escape.
func joinCells(cells []Cell, separator string, escape func(string) string) string {
	return strings.Join(list.Mapped(cells, func(c Cell) string { return escape(c.Text) }), separator)
}

// OneLine turns control characters, line ends among them, into spaces.
func OneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
