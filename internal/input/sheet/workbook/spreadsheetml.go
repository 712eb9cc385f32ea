package workbook

import (
	"strconv"
	"strings"

	"varlab/internal/base/notice"
)

// A spreadsheetML is a workbook in the XML format of Excel 2003.
type spreadsheetML struct {
	Book
	styles map[string]style
}

// namedFormats are those that this format gives by name and not by code.
var namedFormats = map[string]style{
	"Percent": asPercent, "General Date": asDate, "Long Date": asDate, "Medium Date": asDate, "Short Date": asDate,
	"Long Time": asTime, "Medium Time": asTime, "Short Time": asTime,
	"Fixed": asNumber, "Currency": asNumber, "Euro Currency": asNumber, "Scientific": asNumber, "Yes/No": asNumber, "True/False": asNumber,
}

// IsSpreadsheetML reports whether a text is a workbook in Excel's XML format.
func IsSpreadsheetML(xml string) bool { return rootOf(xml) == "Workbook" }

// OpenSpreadsheetML lists the sheets of a workbook in Excel's XML format.
func OpenSpreadsheetML(xml string) (*Book, *notice.Problem) {
	w := &spreadsheetML{Book: Book{Epoch: Epoch1900, Size: len(xml)}, styles: map[string]style{}}
	styleID := ""
	for s := (tagScanner{rest: xml}); s.next() && w.problem == nil; {
		switch s.name {
		case "Date1904":
			w.Epoch = epoch1904
		case "Style":
			styleID = s.attr("ID")
			w.styles[styleID] = w.styles[s.attr("Parent")]
		case "NumberFormat":
			if st, named := namedFormats[s.attr("Format")]; named {
				w.styles[styleID] = st
			} else {
				w.styles[styleID] = styleOf(s.attr("Format"))
			}
		case "Worksheet":
			name := s.attr("Name")
			table := w.element(&s)
			isHidden := strings.Contains(table, ">SheetHidden<") || strings.Contains(table, ">SheetVeryHidden<")
			w.add(Sheet{name, isHidden, len(table), func(put func(Cell)) *notice.Problem { return w.readSheet(table, put) }})
		}
	}
	return w.finish()
}

func (w *spreadsheetML) readSheet(xml string, put func(Cell)) *notice.Problem {
	row, col := -1, 0
	for s := (tagScanner{rest: xml}); s.next() && s.name != "/Table"; {
		switch s.name {
		case "Row":
			row, col = max(row+1, s.number("Index")-1)+s.number("Span"), 0
		case "Cell":
			col = max(col, s.number("Index")-1)
			merged := s.number("MergeAcross")
			put(w.readCell(&s, max(row, 0), col))
			col += 1 + merged
		}
	}
	return nil
}

// readCell reads the <Cell> element at s.
func (w *spreadsheetML) readCell(s *tagScanner, row, col int) Cell {
	c := Cell{Row: row, Col: col, Formula: s.attr("Formula") != ""}
	st, kind := w.styles[s.attr("StyleID")], ""
	for open := !s.empty(); open && s.next() && s.name != "/Cell"; {
		switch s.name {
		case "Comment":
			s.skip()
		case "Data":
			kind, c.Text = s.attr("Type"), markedText(s, "/Data")
		}
	}
	switch {
	case c.Text == "":
		c.Unsaved = c.Formula && kind != "String"
	case kind == "Number":
		if _, err := strconv.ParseFloat(c.Text, 64); err == nil {
			c.Text, c.Number = w.showText(c.Text, st), true
		}
	case kind == "DateTime":
		c.Text = showISO(c.Text)
	case kind == "Boolean":
		c.Text = strconv.FormatBool(c.Text == "1")
	}
	return c
}
