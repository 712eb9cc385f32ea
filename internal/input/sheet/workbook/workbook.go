// Package workbook reads the cells of spreadsheets: xlsx, xls, Excel's XML format,
// OpenDocument, and the tables of a web page. Each format has a file, and all give
// a Book.
package workbook

import (
	"strings"
	"unsafe"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/unpack"
)

// A Book is a workbook whose sheets have been listed, but not yet read.
type Book struct {
	Sheets []Sheet
	// Epoch is the serial number of 1970-01-01: Epoch1900, or less in a workbook that counts from 1904.
	Epoch float64
	// Size is that of the workbook when unpacked, in bytes.
	Size int
	// Encoding is that of an old xls workbook that does not state its own, and otherwise "".
	Encoding string
	// IsWebPage is set when the sheets are the tables of a web page, and SignIn when that page asks for a password.
	IsWebPage, SignIn bool

	problem *notice.Problem // ends the listing of the sheets
}

// The serial numbers of 1970-01-01 in Excel's two date systems.
const (
	Epoch1900 = 25569
	epoch1904 = Epoch1900 - 1462
)

// maxSheets is far more than anyone can choose from.
const maxSheets = 5000

// add lists a sheet, unless there are too many.
func (b *Book) add(s Sheet) {
	if len(b.Sheets) < maxSheets {
		b.Sheets = append(b.Sheets, s)
	} else {
		b.problem = tooManySheets()
	}
}

// element returns the XML of the sheet that begins at s.
func (b *Book) element(s *tagScanner) string {
	xml, closed := s.skip()
	if !closed {
		b.problem = unpack.Damaged()
	}
	return xml
}

// finish returns the book once its sheets are listed. A workbook without any is damaged.
func (b *Book) finish() (*Book, *notice.Problem) {
	if len(b.Sheets) == 0 {
		return nil, unpack.Damaged()
	}
	return b, b.problem
}

func tooManySheets() *notice.Problem {
	return notice.Problemf("limit", "The file is over the limit of %s sheets or tables. Keep only the one you need.", notice.Grouped(maxSheets))
}

// A Sheet is one table of a Book.
type Sheet struct {
	Name   string
	Hidden bool
	Size   int // in bytes, to compare it with the others
	// Read gives put the cells, row after row. Some may be empty.
	Read func(put func(Cell)) *notice.Problem
}

// A Cell is a value as text. Dates are written as 2024-01-31 16:30:00, and percentages as 1.5%.
type Cell struct {
	Row, Col int // from 0
	Text     string
	// Number is set when the value is stored as one, and so has a decimal point in any locale.
	Number bool
	// Formula is set when the value was computed, and Unsaved when the file lacks that value.
	Formula, Unsaved bool
}

func passwordProtected() *notice.Problem {
	return notice.Problemf("format", "This is a workbook with a password, which cannot be read. Open it in a spreadsheet, and save it without one or as CSV.")
}

// oneLine joins the lines of a cell, and leaves one blank between its words.
func oneLine(text string) string {
	for i := range len(text) {
		if c := text[i]; c <= ' ' || c >= 0x80 {
			return strings.Join(strings.Fields(text), " ")
		}
	}
	return text
}

// borrow returns the bytes as a string, without copying them. They must not change afterwards.
func borrow(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

// wholeNumber reads the digits that text begins with, up to a billion.
func wholeNumber(text string) (n int) {
	for i := 0; i < len(text) && text[i]-'0' < 10; i++ {
		n = min(n*10+int(text[i]-'0'), 1e9)
	}
	return n
}
