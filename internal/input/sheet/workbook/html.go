package workbook

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"varlab/internal/base/notice"
)

// maxSpan is the most columns that a cell may span, as in the HTML standard.
const maxSpan = 1000

// A webCell is a compact Cell. Memory matters, since a page is kept whole until a table is chosen.
type webCell struct {
	row, col, end int32
	number        bool
}

// A webTable is a <table> element as far as it has been read.
type webTable struct {
	cells    []webCell
	texts    []byte // of the cells, end to end
	row, col int
	inRow    bool
	// spannedTo holds, for each column, the first row that no cell above reaches into.
	spannedTo map[int]int

	// The open cell, if there is one.
	inCell bool
	span   int
	text   []byte
	exact  string // the unrounded number, which Excel saves beside the text
}

// OpenHTML lists the tables of a web page, in the order in which they end.
func OpenHTML(page string) (*Book, *notice.Problem) {
	book := &Book{Epoch: Epoch1900, Size: len(page), IsWebPage: true}
	var open []*webTable // the innermost last
	t := &webTable{}
	closeTable := func() {
		t.endCell()
		if len(t.cells) > 0 {
			book.add(Sheet{Name: "Table " + strconv.Itoa(len(book.Sheets)+1), Size: len(t.texts), Read: t.read})
		}
		t, open = open[len(open)-1], open[:len(open)-1]
	}
	z := html.NewTokenizer(strings.NewReader(page))
	for kind := z.Next(); kind != html.ErrorToken && book.problem == nil; kind = z.Next() {
		if kind == html.TextToken && t.inCell {
			t.text = append(t.text, z.Text()...)
		}
		name, _ := z.TagName()
		switch starts := kind != html.EndTagToken; {
		case string(name) == "table" && starts:
			t, open = &webTable{spannedTo: map[int]int{}}, append(open, t)
			if len(open) > maxSheets {
				book.problem = tooManySheets()
			}
		case string(name) == "input":
			book.SignIn = book.SignIn || strings.EqualFold(attributes(z)["type"], "password")
		case kind == html.StartTagToken && (string(name) == "script" || string(name) == "style"):
			z.Next()
		case len(open) == 0:
		case string(name) == "table":
			closeTable()
		default:
			t.tag(z, name, starts)
		}
	}
	// A table that never ends may be a download cut short, so its last cell is not trusted.
	for len(open) > 0 && book.problem == nil {
		t.inCell = false
		closeTable()
	}
	return book, book.problem
}

// attributes returns those of a tag that are of use here. Most tags have none, and then cost no memory.
func attributes(z *html.Tokenizer) (values map[string]string) {
	for key, value, _ := z.TagAttr(); len(key) > 0; key, value, _ = z.TagAttr() {
		switch string(key) {
		case "type", "colspan", "rowspan", "x:num":
			if values == nil {
				values = map[string]string{}
			}
			values[string(key)] = string(value)
		}
	}
	return values
}

// tag follows a tag inside the table. The end tags of cells and rows may be left out.
func (t *webTable) tag(z *html.Tokenizer, name []byte, starts bool) {
	switch string(name) {
	case "tr":
		if t.endCell(); t.inRow {
			t.row, t.col = t.row+1, 0
		}
		t.inRow = starts
	case "td", "th":
		if t.endCell(); starts {
			t.startCell(attributes(z))
		}
	case "br", "p", "div", "sup":
		t.text = append(t.text, ' ')
	}
}

func (t *webTable) startCell(attributes map[string]string) {
	for t.spannedTo[t.col] > t.row {
		t.col++
	}
	t.inRow, t.inCell, t.text, t.exact = true, true, t.text[:0], attributes["x:num"]
	t.span = min(max(wholeNumber(attributes["colspan"]), 1), maxSpan)
	if rows := wholeNumber(attributes["rowspan"]); rows > 1 {
		for col := t.col; col < min(t.col+t.span, maxSpan); col++ {
			t.spannedTo[col] = t.row + rows
		}
	}
}

func (t *webTable) endCell() {
	if !t.inCell {
		return
	}
	c := Cell{Text: oneLine(string(t.text))}
	if t.exact != "" && !showsDate(c.Text) {
		st := asNumber
		if strings.Contains(c.Text, "%") {
			st = asPercent
		}
		c.Text, c.Number = new(Book).showText(t.exact, st), true
	}
	if c.Text != "" {
		t.texts = append(t.texts, c.Text...)
		t.cells = append(t.cells, webCell{int32(t.row), int32(min(t.col, math.MaxInt32)), int32(len(t.texts)), c.Number})
	}
	t.inCell, t.col = false, t.col+t.span
}

// showsDate reports whether the text of a number is a date or a time, and not an amount.
func showsDate(text string) bool {
	inner := strings.Trim(text, "-")
	return strings.ContainsAny(inner, "/:年") || strings.Contains(inner, "-") && !strings.Contains(inner, "E-") && inner[0]-'0' < 10 ||
		strings.Count(inner, ".") == 2 && !strings.Contains(inner, ",") && strings.LastIndexByte(inner, '.')-strings.IndexByte(inner, '.') <= 3
}

func (t *webTable) read(put func(Cell)) *notice.Problem {
	texts, start := borrow(t.texts), int32(0)
	for _, c := range t.cells {
		put(Cell{Row: int(c.row), Col: int(c.col), Text: texts[start:c.end], Number: c.number})
		start = c.end
	}
	return nil
}
