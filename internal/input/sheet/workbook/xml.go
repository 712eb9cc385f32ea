package workbook

import (
	"strings"

	"golang.org/x/net/html"
)

// A tagScanner walks the tags of a workbook's XML, and allocates nothing. It is used in place of
// encoding/xml for speed. In wasm, a sheet of 5,000 days and 100 series (20 MB of XML) takes it
// 0.3 s of CPU time, and takes Decoder.RawToken 2.5 s. A file is read again whenever an input setting changes.
type tagScanner struct {
	rest  string
	name  string // without its namespace; "/row" for an end tag
	attrs string
}

// next moves to the next tag, and reports whether there is one.
func (s *tagScanner) next() bool {
	text, i := s.rest, 0
	for i < len(text) && text[i] != '<' {
		i++
	}
	if i+1 < len(text) && text[i+1] == '!' && strings.HasPrefix(text[i:], "<!--") {
		_, rest, closed := strings.Cut(text[i:], "-->")
		s.name, s.attrs, s.rest = "!--", "", rest
		return closed
	}
	start, closing := i+1, i+1 < len(text) && text[i+1] == '/'
	for i++; i < len(text) && text[i] > ' ' && text[i] != '>'; i++ {
		if text[i] == ':' {
			start = i + 1
		}
	}
	nameEnd := i
	for quoted := false; i < len(text) && (quoted || text[i] != '>'); i++ {
		quoted = quoted != (text[i] == '"')
	}
	if i >= len(text) {
		return false
	}
	s.name, s.attrs, s.rest = text[start:nameEnd], text[nameEnd:i], text[i+1:]
	if closing && !strings.HasPrefix(s.name, "/") {
		s.name = "/" + s.name
	} else if !closing && strings.HasSuffix(s.name, "/") {
		s.name, s.attrs = s.name[:len(s.name)-1], "/"
	}
	return true
}

// empty reports whether the tag closes itself.
func (s *tagScanner) empty() bool { return strings.HasSuffix(s.attrs, "/") }

// attr returns an attribute of the tag, in whatever namespace.
func (s *tagScanner) attr(name string) string {
	text := s.attrs
	for i := 1; i+1 < len(text); i++ {
		if text[i] != '=' {
			continue
		}
		end := i + 2
		for end < len(text) && text[end] != text[i+1] {
			end++
		}
		if at := i - len(name); at > 0 && text[at:i] == name && (text[at-1] <= ' ' || text[at-1] == ':') {
			return html.UnescapeString(text[i+2 : end])
		}
		i = end
	}
	return ""
}

// number returns an attribute that is a whole number, or 0.
func (s *tagScanner) number(name string) int { return wholeNumber(s.attr(name)) }

// following returns the characters between the tag and the next. An ampersand that begins
// no entity stays as it is, since some writers do not escape "S&P".
func (s *tagScanner) following() string {
	if data, ok := strings.CutPrefix(s.rest, "<![CDATA["); ok {
		data, s.rest, _ = strings.Cut(data, "]]>")
		return data
	}
	text, _, _ := strings.Cut(s.rest, "<")
	return html.UnescapeString(text)
}

// skip moves to the end of the element that begins at s, and returns its contents
// with the end tag. It reports whether there is one.
func (s *tagScanner) skip() (contents string, closed bool) {
	contents, name := s.rest, s.name
	if s.empty() {
		return "", true
	}
	for depth := 1; s.next(); {
		if s.name == name && !s.empty() {
			depth++
		} else if len(s.name) == len(name)+1 && s.name[0] == '/' && s.name[1:] == name {
			if depth--; depth == 0 {
				return contents[:len(contents)-len(s.rest)], true
			}
		}
	}
	return "", false
}

// rootOf returns the name of a document's outermost element.
func rootOf(xml string) string {
	for s := (tagScanner{rest: xml}); s.next(); {
		if !strings.HasPrefix(s.name, "?") && !strings.HasPrefix(s.name, "!") {
			return s.name
		}
	}
	return ""
}

// markedText returns the text up to an end tag, without the tags that set its type.
func markedText(s *tagScanner, end string) string {
	if s.empty() {
		return ""
	}
	runs := []string{s.following()}
	for s.next() && s.name != end {
		if s.name == "s" || s.name == "tab" || s.name == "line-break" { // OpenDocument's blanks
			runs = append(runs, " ")
		}
		runs = append(runs, s.following())
	}
	return oneLine(strings.Join(runs, ""))
}
