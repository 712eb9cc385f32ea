package sheet

import (
	"bytes"
	"strings"

	"varlab/internal/notice"
)

const saveAsCSV = "Open it in a spreadsheet and save it as .xlsx or CSV."

func wrongFormat(what, remedy string) *notice.Problem {
	return notice.Problemf("format", "This is %s, which cannot be read. %s", what, remedy)
}

func isZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

// refuseBinary names the formats that people mistake for a table, by their first bytes.
func refuseBinary(data []byte) *notice.Problem {
	starts := func(signatures ...string) bool {
		for _, s := range signatures {
			if bytes.HasPrefix(data, []byte(s)) {
				return true
			}
		}
		return false
	}
	switch {
	case starts("\xd0\xcf\x11\xe0", "\x09\x04\x06\x00", "\x09\x08"):
		return wrongFormat("an old Excel workbook (.xls) or one with a password", saveAsCSV)
	case starts("%PDF"):
		return wrongFormat("a PDF", "Download the data as CSV or .xlsx, or copy the table and paste it.")
	case starts("\x1f\x8b", "BZh9", "\xfd7zXZ", "7z\xbc\xaf", "Rar!"):
		return wrongFormat("a compressed file", "Unpack it first; save R data with write.csv.")
	case starts("\x89PNG", "\xff\xd8\xff", "GIF8"):
		return wrongFormat("an image", "Download the data as CSV or .xlsx.")
	case starts("PAR1\x15", "ARROW1", "SQLite format", "MATLAB 5", "<stata_dta>", "$FL2", "\x89HDF"):
		return wrongFormat("another program's own data file", "Export the data as CSV.")
	}
	return nil
}

// refuseMarkup names text that is not a table.
func refuseMarkup(text string) *notice.Problem {
	head := strings.ToLower(strings.TrimLeft(text[:min(len(text), 2048)], " \t\r\n"))
	has := func(s string) bool { return strings.Contains(head, s) }
	controls := 0
	for i := range len(head) {
		if head[i] < '\t' || head[i] > '\r' && head[i] < 0x1a {
			controls++
		}
	}
	switch tag := strings.HasPrefix(head, "<"); {
	case tag && (has("<!doctype html") || has("<html") || has("<table") || has("<body") || has("<head") || has("<div") || has("<script")):
		return wrongFormat("a web page (HTML)", "The site may have sent a sign-in or error page: download the data again. If the page shows a table, copy it and paste it.")
	case tag && has("<?xml"):
		return wrongFormat("an XML file", saveAsCSV)
	case strings.HasPrefix(head, `{\rtf`):
		return wrongFormat("a rich text (RTF) document", "Save it as plain text.")
	case strings.HasPrefix(head, "{") && has(`":`), strings.HasPrefix(head, "[") && (has(`":`) || has("],")):
		return wrongFormat("JSON", "Download the data as CSV.")
	case controls*20 > len(head):
		return wrongFormat("a binary file", "Save the data as CSV or .xlsx.")
	}
	return nil
}
