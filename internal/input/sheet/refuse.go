package sheet

import (
	"bytes"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/unpack"
	"varlab/internal/input/sheet/workbook"
)

// This file has the limits on a file, and names the formats that people mistake for a table, with what to do.

// Limits on one file. Below them, time and memory grow linearly.
const (
	maxBytes   = 200_000_000
	maxRows    = 1_000_000
	maxColumns = workbook.Columns
	// MaxCells bounds rows times columns, so that a sparse file cannot ask for
	// more memory than a full one.
	MaxCells = 50_000_000
	// maxMargin is how many rows of titles and footers may surround the data.
	maxMargin = 1000
	// maxLine keeps the number of a row, which a workbook may make up, within 32 bits.
	maxLine = 1 << 30

	rowLimit, columnLimit, cellLimit = "1,000,000 rows", "16,384 columns (2,000 series)", "50,000,000 cells"
)

func tooLarge(what string) *notice.Problem {
	return notice.Problemf("limit", "The file is over the limit of %s. Keep only the rows and columns you need.", what)
}

const (
	// headBytes is how much of a text is looked at to name its format.
	headBytes = 2048
	// bytesPerControl: a text has fewer control characters than one in this many bytes.
	bytesPerControl = 20
)

const saveAsCSV = "Open it in a spreadsheet and save it as .xlsx or CSV."

func wrongFormat(what, remedy string) *notice.Problem {
	return notice.Problemf("format", "This is %s, which cannot be read. %s", what, remedy)
}

func webPage() *notice.Problem {
	return notice.Problemf("format", "This is a web page (HTML) without a table of prices, returns or P&L. "+
		"The site may have sent a sign-in or error page: download the data again. If the page shows a table, copy it and paste it.")
}

func refuseArchive(a *unpack.Archive) *notice.Problem {
	switch {
	case a.File("xl/workbook.bin").Exists():
		return wrongFormat("a binary Excel workbook (.xlsb)", saveAsCSV)
	case a.File("index/document.iwa").Exists():
		return wrongFormat("an Apple Numbers file", "Export it as Excel or CSV.")
	case a.File("word/document.xml").Exists():
		return wrongFormat("a Word document", "Copy the table and paste it.")
	case a.File("encrypted-package").Exists():
		return wrongFormat("a workbook with a password", "Open it in a spreadsheet, and save it without one or as CSV.")
	}
	return nil
}

func refuseBinary(data []byte) *notice.Problem {
	starts := func(signatures ...string) bool {
		return slices.ContainsFunc(signatures, func(s string) bool { return bytes.HasPrefix(data, []byte(s)) })
	}
	const tarSignatureAt = 257
	switch {
	case starts("%PDF"):
		return wrongFormat("a PDF", "Download the data as CSV or .xlsx, or copy the table and paste it.")
	case starts("RDX2\n", "RDX3\n", "X\n\x00\x00\x00"):
		return wrongFormat("R's own data file", "Save the data with write.csv.")
	case starts("\x1f\x8b", "BZh9", "\xfd7zXZ", "7z\xbc\xaf", "Rar!", "\x28\xb5\x2f\xfd"):
		return wrongFormat("a compressed file", "Unpack it first; save R data with write.csv.")
	case bytes.HasPrefix(data[min(len(data), tarSignatureAt-1):], []byte("\x00ustar")):
		return wrongFormat("a tar archive", "Unpack it first.")
	case starts("\x89PNG", "\xff\xd8\xff", "GIF8"):
		return wrongFormat("an image", "Download the data as CSV or .xlsx.")
	case starts("PAR1\x15", "ARROW1", "SQLite format", "MATLAB 5", "<stata_dta>", "$FL2", "\x89HDF"):
		return wrongFormat("another program's own data file", "Export the data as CSV.")
	}
	return nil
}

// headOf returns the start of a text, in lower case.
func headOf(text string) string {
	text = strings.TrimLeft(text, " \t\r\n")
	return strings.ToLower(text[:min(len(text), headBytes)])
}

// isWebPage knows a page by its tags. Some headers begin with a bracket too, as <TICKER> does.
func isWebPage(head string) bool {
	has := func(tag string) bool { return strings.Contains(head, tag) }
	switch {
	case has("<table") && has("<tr"):
		return true
	case strings.HasPrefix(head, "<?xml"):
		return has("<html") || has("<!doctype html")
	}
	return strings.HasPrefix(head, "<") &&
		slices.ContainsFunc([]string{"<!doctype html", "<html", "<table", "<body", "<head", "<div", "<script", "<style", "<meta", "<!--"}, has)
}

func refuseText(text string) *notice.Problem {
	head := headOf(text)
	starts, has := func(s string) bool { return strings.HasPrefix(head, s) }, func(s string) bool { return strings.Contains(head, s) }
	controls := count([]byte(head), func(c byte) bool { return c < '\t' || c > '\r' && c < 0x1a })
	switch {
	case starts("<") && has("<?xml"):
		return wrongFormat("an XML file", saveAsCSV)
	case starts("mime-version:"):
		return wrongFormat("a web archive (.mht)", saveAsCSV)
	case starts(`{\rtf`):
		return wrongFormat("a rich text (RTF) document", "Save it as plain text.")
	case starts("{") && has(`":`), starts("[") && (has(`":`) || has("],")):
		return wrongFormat("JSON", "Download the data as CSV.")
	case controls*bytesPerControl > len(head):
		return wrongFormat("a binary file", "Save the data as CSV or .xlsx.")
	}
	return nil
}
