package sheet

import (
	"fmt"
	"path"
	"strconv"
	"strings"

	"varlab/internal/notice"
)

// A style is how a workbook shows a number.
type style uint8

const (
	asNumber style = iota
	asDate
	asTime
	asPercent
)

// A workbook is what the sheets of an xlsx file share.
type workbook struct {
	sheets  []page
	strings []string
	styles  []style
	epoch   float64 // the serial number of 1970-01-01
}

func openWorkbook(a *archive) (*workbook, *notice.Problem) {
	var xml [4]string
	for i, name := range [...]string{"workbook.xml", "_rels/workbook.xml.rels", "sharedstrings.xml", "styles.xml"} {
		data, problem := a.unpack(a.parts["xl/"+name])
		if problem != nil {
			return nil, problem
		}
		xml[i] = borrow(data)
	}
	w := &workbook{epoch: serialOf1970, styles: readStyles(xml[3])}
	targets := sheetParts(xml[1])
	for s := (tagScanner{rest: xml[0]}); s.next(); {
		if s.name == "workbookPr" && (s.attr("date1904") == "1" || s.attr("date1904") == "true") {
			w.epoch -= serialOf1904
		}
		if part := a.parts[targets[s.attr("id")]]; s.name == "sheet" && part != nil {
			hidden := strings.HasSuffix(s.attr("state"), "idden")
			w.sheets = append(w.sheets, page{name: s.attr("name"), part: part, hidden: hidden})
		}
	}
	for s := (tagScanner{rest: xml[2]}); s.next(); {
		if s.name == "si" {
			w.strings = append(w.strings, s.richText("/si"))
		}
	}
	if len(w.sheets) == 0 {
		return nil, damaged()
	}
	return w, nil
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
	custom, inCells := map[int]style{}, false
	for s := (tagScanner{rest: xml}); s.next(); {
		switch s.name {
		case "numFmt":
			custom[s.number("numFmtId")] = styleOf(s.attr("formatCode"))
		case "cellXfs", "/cellXfs":
			inCells = s.name == "cellXfs"
		case "xf":
			if id := s.number("numFmtId"); inCells {
				st, ok := custom[id]
				if !ok {
					st = builtInStyle(id)
				}
				styles = append(styles, st)
			}
		}
	}
	return styles
}

// builtInStyle knows the formats that ECMA-376 numbers, the East Asian dates included.
func builtInStyle(id int) style {
	switch {
	case id == 9 || id == 10:
		return asPercent
	case id >= 18 && id <= 21, id == 32 || id == 33, id >= 45 && id <= 47:
		return asTime
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return asDate
	}
	return asNumber
}

// styleOf reads a format code, passing over literals and [Red].
func styleOf(code string) style {
	var symbols []byte
	for i := 0; i < len(code); i++ {
		switch c := code[i]; c {
		case '\\', '_', '*':
			i++
		case '"':
			i += 1 + max(0, strings.IndexByte(code[i+1:], '"'))
		case '[':
			i += max(0, strings.IndexByte(code[i:], ']'))
		default:
			symbols = append(symbols, c)
		}
	}
	switch rest := strings.ToLower(string(symbols)); {
	case strings.Contains(rest, "%"):
		return asPercent
	case strings.Contains(rest, "#"), strings.Contains(rest, "0") && !strings.Contains(rest, "ss"), rest == "standard":
		return asNumber
	case strings.ContainsAny(rest, "dy"):
		return asDate
	case strings.ContainsAny(rest, "hs"):
		return asTime
	}
	return asNumber
}

func (w *workbook) readSheet(xml string) (*grid, *notice.Problem) {
	b := newBuilder(len(xml) / 4)
	line, closed := 0, false
	for s := (tagScanner{rest: xml}); !closed && b.problem == nil && s.next(); {
		switch s.name {
		case "row":
			b.endRow(line)
			line = max(line+1, s.number("r"))
		case "c":
			col := columnOf(s.attr("r"))
			if text, typed := w.readCell(&s); text != "" {
				for b.column() < min(col, maxColumns) {
					b.add("", false)
				}
				b.add(text, typed)
			} else if col < 0 {
				b.add("", false)
			}
		case "sheetData", "/sheetData":
			closed = s.name == "/sheetData" || s.empty()
		}
	}
	if !closed && b.problem == nil {
		return nil, damaged()
	}
	b.endRow(line)
	return b.finish()
}

// columnOf returns the column of a reference such as AB12, from 0, or -1.
func columnOf(reference string) int {
	col := 0
	for i := 0; i < min(len(reference), 4) && isLetter(reference[i]); i++ {
		col = col*26 + int(reference[i]|0x20-'a') + 1
	}
	return col - 1
}

// readCell reads the <c> element at s. A formula gives the value last computed.
func (w *workbook) readCell(s *tagScanner) (text string, typed bool) {
	if s.empty() {
		return "", false
	}
	kind, styleID := s.attr("t"), s.number("s")
	for s.next() && s.name != "/c" {
		switch s.name {
		case "v":
			text = trim(s.text())
		case "is":
			text = s.richText("/is")
		}
	}
	switch {
	case text == "":
	case kind == "s":
		if i, _ := scanDigits(text, 0); i < len(w.strings) {
			return trim(w.strings[i]), false
		}
		return "#REF!", false
	case kind == "b":
		return strconv.FormatBool(text == "1"), false
	case kind == "" || kind == "n":
		if styleID < len(w.styles) && w.styles[styleID] != asNumber {
			text = w.show(text, w.styles[styleID])
		}
		return text, true
	}
	return text, false
}

// show writes a number as the date, time or percentage that the user sees.
func (w *workbook) show(text string, st style) string {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return text
	}
	if st == asPercent {
		return strconv.FormatFloat(v*100, 'g', 15, 64) + "%"
	}
	at, ok := stampAt((v - w.epoch) * secondsPerDay)
	if !ok {
		return text
	}
	clock := ""
	if at.second > 0 || v < 1 {
		clock = fmt.Sprintf(" %02d:%02d:%02d", at.second/3600, at.second/60%60, at.second%60)
	}
	if v >= 0 && v < 1 {
		return clock[1:]
	}
	return Date(int(at.a), int(at.b), int(at.c)).String() + clock
}
