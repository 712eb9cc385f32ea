package workbook

import (
	"bytes"
	"cmp"
	"path"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/unpack"
)

// An xlsx is what the sheets of an Office Open XML workbook (ECMA-376) share.
type xlsx struct {
	Book
	strings []string
	styles  []style
}

// IsXLSX reports whether an archive is an Excel workbook. Word's and PowerPoint's documents are packed alike.
func IsXLSX(a *unpack.Archive) bool {
	main := mainPart(a)
	if main == usualMainPart {
		return a.File(main).Exists()
	}
	book, _ := readPart(a.File(main))
	return rootOf(book) == "workbook"
}

const usualMainPart = "xl/workbook.xml"

// mainPart returns the name of the part that _rels/.rels points to.
func mainPart(a *unpack.Archive) string {
	related, _ := relationsOf(a, "")
	return cmp.Or(related["officeDocument"], usualMainPart)
}

// relationsOf returns the names of the parts that a part leads to, or for "" the whole archive.
// Each is under its kind and id, as in "worksheet rId1". The first of a kind is also under the kind alone.
func relationsOf(a *unpack.Archive, part string) (map[string]string, *notice.Problem) {
	folder, name := path.Split(part)
	xml, problem := readPart(a.File(folder + "_rels/" + name + ".rels"))
	related := map[string]string{}
	for s := (tagScanner{rest: xml}); s.next(); {
		target, absolute := strings.CutPrefix(s.attr("Target"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		kind := path.Base(s.attr("Type"))
		related[kind], related[kind+" "+s.attr("Id")] = cmp.Or(related[kind], target), target
	}
	return related, problem
}

// readPart returns the XML of a part, which is in UTF-8 unless a byte-order mark says otherwise.
func readPart(part unpack.File) (string, *notice.Problem) {
	data, problem := part.Read()
	if !bytes.HasPrefix(data, []byte("<")) { // which saves a copy of the usual part
		data, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	}
	return borrow(data), problem
}

// OpenXLSX lists the sheets of an Excel workbook.
func OpenXLSX(a *unpack.Archive) (*Book, *notice.Problem) {
	main := mainPart(a)
	related, problem := relationsOf(a, main)
	book, inBook := readPart(a.File(main))
	shared, inShared := readPart(a.File(cmp.Or(related["sharedStrings"], "xl/sharedStrings.xml")))
	styles, inStyles := readPart(a.File(cmp.Or(related["styles"], "xl/styles.xml")))
	if problem = cmp.Or(problem, inBook, inShared, inStyles); problem != nil {
		return nil, problem
	}
	w := &xlsx{Book: Book{Epoch: Epoch1900, Size: len(book) + len(shared) + len(styles)}, styles: readStyles(styles)}
	w.strings = make([]string, 0, strings.Count(shared, "<si"))
	for s := (tagScanner{rest: shared}); s.next(); {
		if s.name == "si" {
			w.strings = append(w.strings, richText(&s, "/si"))
		}
	}
	counted := map[unpack.File]bool{}
	for s := (tagScanner{rest: book}); s.next() && w.problem == nil; {
		if s.name == "workbookPr" && (s.attr("date1904") == "1" || s.attr("date1904") == "true") {
			w.Epoch = epoch1904
		}
		if part := a.File(related["worksheet "+s.attr("id")]); s.name == "sheet" && part.Exists() {
			if !counted[part] {
				counted[part], w.Size = true, w.Size+part.Size
			}
			read := func(put func(Cell)) *notice.Problem { return w.readSheet(part, put) }
			w.add(Sheet{s.attr("name"), strings.HasSuffix(s.attr("state"), "idden"), part.Size, read})
		}
	}
	return w.finish()
}

func readStyles(xml string) (styles []style) {
	formats, inCells := numberFormats{}, false
	for s := (tagScanner{rest: xml}); s.next(); {
		switch {
		case s.name == "numFmt":
			formats[s.number("numFmtId")] = styleOf(s.attr("formatCode"))
		case s.name == "cellXfs" || s.name == "/cellXfs":
			inCells = s.name == "cellXfs"
		case s.name == "xf" && inCells:
			styles = append(styles, formats.style(s.number("numFmtId")))
		}
	}
	return styles
}

func (w *xlsx) readSheet(part unpack.File, put func(Cell)) *notice.Problem {
	xml, problem := readPart(part)
	if problem != nil {
		return problem
	}
	row, col := -1, 0
	for s := (tagScanner{rest: xml}); s.next(); {
		switch {
		case s.name == "row":
			row, col = max(row+1, s.number("r")-1), 0
		case s.name == "c":
			col = cmp.Or(columnOf(s.attr("r")), col+1)
			put(w.readCell(&s, max(row, 0), col-1))
		case s.name == "/sheetData", s.name == "sheetData" && s.empty():
			return nil
		}
	}
	return unpack.Damaged()
}

// columnOf returns the column of a reference such as AB12, from 1, or 0.
func columnOf(reference string) (col int) {
	for i := 0; i < min(len(reference), 4) && (reference[i]|0x20)-'a' < 26; i++ {
		col = col*26 + int(reference[i]|0x20-'a') + 1
	}
	return col
}

// readCell reads the <c> element at s.
func (w *xlsx) readCell(s *tagScanner, row, col int) Cell {
	c := Cell{Row: row, Col: col}
	kind, styleID := s.attr("t"), s.number("s")
	for open := !s.empty(); open && s.next() && s.name != "/c"; {
		switch {
		case s.name == "v" && !s.empty():
			c.Text = strings.TrimSpace(s.following())
		case s.name == "is":
			c.Text = richText(s, "/is")
		case s.name == "f":
			c.Formula = true
		}
	}
	switch {
	case c.Text == "":
		c.Unsaved = c.Formula && kind != "str"
	case kind == "s" && wholeNumber(c.Text) < len(w.strings):
		c.Text = w.strings[wholeNumber(c.Text)]
	case kind == "s":
		c.Text = "#REF!"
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
	var runs []string
	for open, phonetic := !s.empty(), false; open && s.next() && s.name != end; {
		if s.name == "rPh" || s.name == "/rPh" {
			phonetic = s.name == "rPh"
		} else if s.name == "t" && !phonetic && !s.empty() {
			runs = append(runs, s.following())
		}
	}
	return oneLine(strings.ReplaceAll(strings.Join(runs, ""), "_x000D_", ""))
}
