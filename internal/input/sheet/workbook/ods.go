package workbook

import (
	"bytes"
	"strings"
	"time"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/unpack"
)

// repeatsAllowed is how many cells repeats may make, beyond one for each byte of
// the workbook. A single tag can ask for billions.
const repeatsAllowed = 1_000_000

// Columns is the width of a sheet.
const Columns = 16_384

// An ods is an OpenDocument spreadsheet.
type ods struct {
	Book
	cellsLeft int
}

// IsODS reports whether an archive is an OpenDocument file.
func IsODS(a *unpack.Archive) bool { return a.File("content.xml").Exists() }

// OpenODS lists the sheets of an OpenDocument spreadsheet.
func OpenODS(a *unpack.Archive) (*Book, *notice.Problem) {
	if manifest, _ := a.File("META-INF/manifest.xml").Read(); bytes.Contains(manifest, []byte("encryption-data")) {
		return nil, passwordProtected()
	}
	content, problem := a.File("content.xml").Read()
	if problem != nil {
		return nil, problem
	}
	return OpenFlatODS(borrow(content))
}

// IsFlatODS reports whether a text is an OpenDocument file that is not zipped.
func IsFlatODS(xml string) bool {
	return rootOf(xml) == "document" && strings.Contains(xml, "opendocument")
}

// OpenFlatODS lists the sheets in the XML of an OpenDocument spreadsheet.
func OpenFlatODS(xml string) (*Book, *notice.Problem) {
	w := &ods{Book{Epoch: Epoch1900, Size: len(xml)}, len(xml) + repeatsAllowed}
	hidden, styleName := map[string]bool{}, ""
	for s := (tagScanner{rest: xml}); s.next() && w.problem == nil; {
		switch s.name {
		case "body":
			if s.next(); s.name != "spreadsheet" {
				return nil, notice.Problemf("format", "This is an OpenDocument file but no spreadsheet, and cannot be read. Copy the table and paste it.")
			}
		case "style":
			styleName = s.attr("name")
		case "table-properties":
			hidden[styleName] = s.attr("display") == "false"
		case "null-date":
			if strings.HasPrefix(s.attr("date-value"), "1904") {
				w.Epoch = epoch1904
			}
		case "table":
			name, isHidden := s.attr("name"), hidden[s.attr("style-name")]
			table := w.element(&s)
			w.add(Sheet{name, isHidden, len(table), func(put func(Cell)) *notice.Problem { return w.readSheet(table, put) }})
		}
	}
	return w.finish()
}

// readSheet writes out repeated rows and cells. Empty ones, which fill a sheet to its edge, cost nothing.
func (w *ods) readSheet(xml string, put func(Cell)) *notice.Problem {
	var cells []Cell // of the row
	row, col, rows := 0, 0, 1
	for s := (tagScanner{rest: xml}); s.next(); {
		switch s.name {
		case "shapes":
			s.skip()
		case "table-row":
			cells, col, rows = cells[:0], 0, max(1, s.number("number-rows-repeated"))
			if s.empty() {
				row += rows
			}
		case "table-cell", "covered-table-cell":
			columns := max(1, s.number("number-columns-repeated"))
			if c := w.readCell(&s); c.Text != "" || c.Formula {
				if w.cellsLeft -= columns * rows; w.cellsLeft < 0 {
					return notice.Problemf("limit", "The sheet repeats a value over more than %s cells, which is over the limit. Keep only the rows and columns you need.", notice.Grouped(repeatsAllowed))
				}
				if col+columns > Columns {
					return unpack.Damaged()
				}
				for c.Col = col; c.Col < col+columns; c.Col++ {
					cells = append(cells, c)
				}
			}
			col += columns
		case "/table-row":
			for i := range rows * len(cells) {
				c := cells[i%len(cells)]
				c.Row = row + i/len(cells)
				put(c)
			}
			cells, row = cells[:0], row+rows
		}
	}
	return nil
}

// readCell reads the cell at s. Its attributes hold the value, and its paragraphs what is shown.
func (w *ods) readCell(s *tagScanner) Cell {
	tag := *s
	c, kind := Cell{Formula: tag.attr("formula") != ""}, tag.attr("value-type")
	shown := paragraphs(s)
	switch {
	case c.Formula && (strings.HasPrefix(shown, "Err:") || strings.HasPrefix(shown, "#") && !strings.HasPrefix(shown, "##")):
		c.Text = shown // an error, whose stored value is 0
	case kind == "float" || kind == "currency":
		c.Text, c.Number = tag.attr("value"), true
	case kind == "percentage":
		c.Text, c.Number = w.showText(tag.attr("value"), asPercent), true
	case kind == "date":
		c.Text = showISO(tag.attr("date-value"))
	case kind == "time": // PT16H30M00S
		if since, err := time.ParseDuration(strings.ToLower(strings.TrimPrefix(tag.attr("time-value"), "PT"))); err == nil {
			c.Text = w.show(since.Hours()/24, asTime)
		}
	case kind == "boolean":
		c.Text = tag.attr("boolean-value")
	default:
		c.Text = oneLine(tag.attr("string-value"))
	}
	if c.Text == "" {
		c.Text, c.Number = shown, false
	}
	c.Unsaved = c.Formula && c.Text == "" && kind != "string" && tag.empty()
	return c
}

// paragraphs returns the text of the cell at s, without its comments and drawings.
func paragraphs(s *tagScanner) string {
	var lines []string
	for open := !s.empty(); open && s.next() && !strings.HasPrefix(s.name, "/"); {
		if s.name == "p" {
			lines = append(lines, markedText(s, "/p"))
		} else if s.name != "!--" {
			s.skip()
		}
	}
	return strings.TrimSpace(strings.Join(lines, " "))
}
