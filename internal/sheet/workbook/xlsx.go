package workbook

import (
	"path"
	"strconv"
	"strings"

	"varlab/internal/notice"
	"varlab/internal/sheet/unpack"
)

// An xlsx is what the sheets of an Office Open XML workbook (ECMA-376) share.
type xlsx struct {
	Book
	strings []string
	styles  []style
}

// IsXLSX reports whether an archive is an Excel workbook.
func IsXLSX(a *unpack.Archive) bool { return a.File("xl/workbook.xml").Exists() }

// OpenXLSX lists the sheets of an Excel workbook.
func OpenXLSX(a *unpack.Archive) (*Book, *notice.Problem) {
	w := &xlsx{Book: Book{Epoch: Epoch1900}}
	var book, relations, shared, styles string
	for _, part := range []struct {
		name string
		xml  *string
	}{{"workbook.xml", &book}, {"_rels/workbook.xml.rels", &relations}, {"sharedStrings.xml", &shared}, {"styles.xml", &styles}} {
		data, problem := a.File("xl/" + part.name).Read()
		if problem != nil {
			return nil, problem
		}
		*part.xml, w.Size = borrow(data), w.Size+len(data)
	}
	w.styles = readStyles(styles)
	w.strings = make([]string, 0, strings.Count(shared, "<si"))
	for s := (tagScanner{rest: shared}); s.next(); {
		if s.name == "si" {
			w.strings = append(w.strings, richText(&s, "/si"))
		}
	}
	targets, counted := sheetParts(relations), map[unpack.File]bool{}
	for s := (tagScanner{rest: book}); s.next(); {
		if s.name == "workbookPr" && (s.attr("date1904") == "1" || s.attr("date1904") == "true") {
			w.Epoch = epoch1904
		}
		if part := a.File(targets[s.attr("id")]); s.name == "sheet" && part.Exists() {
			if !counted[part] {
				counted[part], w.Size = true, w.Size+part.Size()
			}
			if problem := w.add(Sheet{
				Name: s.attr("name"), Hidden: strings.HasSuffix(s.attr("state"), "idden"), Size: part.Size(),
				Read: func(put Sink) *notice.Problem { return w.readSheet(part, put) },
			}); problem != nil {
				return nil, problem
			}
		}
	}
	if len(w.Sheets) == 0 {
		return nil, unpack.Damaged()
	}
	return &w.Book, nil
}

// sheetParts maps the id of each worksheet to its name in the archive.
func sheetParts(xml string) map[string]string {
	parts := map[string]string{}
	for s := (tagScanner{rest: xml}); s.next(); {
		if strings.HasSuffix(s.attr("Type"), "/worksheet") {
			target, absolute := strings.CutPrefix(strings.ToLower(s.attr("Target")), "/")
			if !absolute {
				target = path.Join("xl", target)
			}
			parts[s.attr("Id")] = target
		}
	}
	return parts
}

func readStyles(xml string) (styles []style) {
	formats, inCells := numberFormats{}, false
	for s := (tagScanner{rest: xml}); s.next(); {
		switch s.name {
		case "numFmt":
			formats[s.number("numFmtId")] = styleOf(s.attr("formatCode"))
		case "cellXfs", "/cellXfs":
			inCells = s.name == "cellXfs"
		case "xf":
			if inCells {
				styles = append(styles, formats.style(s.number("numFmtId")))
			}
		}
	}
	return styles
}

func (w *xlsx) readSheet(part unpack.File, put Sink) *notice.Problem {
	xml, problem := part.Read()
	if problem != nil {
		return problem
	}
	row, col := -1, -1
	for s := (tagScanner{rest: borrow(xml)}); s.next(); {
		switch s.name {
		case "row":
			row, col = max(row+1, s.number("r")-1), -1
		case "c":
			col++
			if named := columnOf(s.attr("r")); named >= 0 {
				col = named
			}
			if problem := put.offer(w.readCell(&s, max(row, 0), col)); problem != nil {
				return problem
			}
		case "sheetData", "/sheetData":
			if s.name == "/sheetData" || s.empty() {
				return nil
			}
		}
	}
	return unpack.Damaged()
}

// columnOf returns the column of a reference such as AB12, from 0, or -1.
func columnOf(reference string) int {
	col := 0
	for i := 0; i < min(len(reference), 4) && (reference[i]|0x20)-'a' < 26; i++ {
		col = col*26 + int(reference[i]|0x20-'a') + 1
	}
	return col - 1
}

// readCell reads the <c> element at s.
func (w *xlsx) readCell(s *tagScanner, row, col int) Cell {
	c := Cell{Row: row, Col: col}
	if s.empty() {
		return c
	}
	kind, styleID := s.attr("t"), s.number("s")
	for s.next() && s.name != "/c" {
		switch s.name {
		case "v":
			c.Text = strings.TrimSpace(s.text())
		case "is":
			c.Text = richText(s, "/is")
		case "f":
			c.Formula = true
		}
	}
	switch {
	case c.Text == "":
		c.Unsaved = c.Formula && kind != "str"
	case kind == "s":
		if i := wholeNumber(c.Text); i < len(w.strings) {
			c.Text = w.strings[i]
		} else {
			c.Text = "#REF!"
		}
	case kind == "b":
		c.Text = strconv.FormatBool(c.Text == "1")
	case kind == "" || kind == "n":
		if c.Number = true; styleID < len(w.styles) {
			c.Text = w.showText(c.Text, w.styles[styleID])
		}
	}
	return c
}

// richText joins the runs of text up to an end tag, leaving out phonetic guides.
func richText(s *tagScanner, end string) string {
	if s.empty() {
		return ""
	}
	var runs []string
	for phonetic := false; s.next() && s.name != end; {
		switch s.name {
		case "rPh", "/rPh":
			phonetic = s.name == "rPh"
		case "t":
			if !phonetic {
				runs = append(runs, s.text())
			}
		}
	}
	return oneLine(strings.ReplaceAll(strings.Join(runs, ""), "_x000D_", ""))
}
