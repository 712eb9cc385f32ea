package sheet

import (
	"strconv"
	"strings"
)

// A tagScanner walks the tags of a workbook's XML. It allocates nothing, and is
// both smaller and many times faster than encoding/xml.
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
			return unescape(text[i+2 : end])
		}
		i = end
	}
	return ""
}

// number returns an attribute that is a whole number, or 0.
func (s *tagScanner) number(name string) int {
	n, _ := scanDigits(s.attr(name), 0)
	return n
}

// text returns the characters that follow the tag.
func (s *tagScanner) text() string {
	if s.empty() {
		return ""
	}
	if data, ok := strings.CutPrefix(s.rest, "<![CDATA["); ok {
		data, s.rest, _ = strings.Cut(data, "]]>")
		return data
	}
	text, _, _ := strings.Cut(s.rest, "<")
	return unescape(text)
}

// richText joins the runs of text up to an end tag, leaving out phonetic guides.
func (s *tagScanner) richText(end string) string {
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
	return strings.Join(strings.Fields(strings.ReplaceAll(strings.Join(runs, ""), "_x000D_", "")), " ")
}

var entities = map[string]string{"amp": "&", "lt": "<", "gt": ">", "quot": `"`, "apos": "'"}

func unescape(text string) string {
	if strings.IndexByte(text, '&') < 0 {
		return text
	}
	parts := strings.Split(text, "&")
	for i, part := range parts[1:] {
		name, rest, _ := strings.Cut(part, ";")
		char := entities[name]
		if digits, ok := strings.CutPrefix(name, "#"); ok {
			code, _ := strconv.ParseInt(strings.Replace(strings.TrimLeft(digits, "0"), "x", "0x", 1), 0, 32)
			char = string(rune(code))
		}
		parts[i+1] = char + rest
	}
	return strings.Join(parts, "")
}
