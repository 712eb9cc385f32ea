package sheet

import "strings"

// maxQuoted is how far a closing quote is looked for. A stray quote is then
// plain text, where encoding/csv would let it swallow the rest of the file.
const maxQuoted = 4096

// A splitter cuts text into cells.
type splitter struct {
	text   string
	at     int
	line   int
	mark   byte // the separator, or '\n' when there is none
	blanks int  // if not 0, a run of at least this many blanks separates
	stops  [256]bool
}

// split reads delimited text with any kind of line end.
func split(text, separator string) *grid {
	s := splitter{text: text, line: 1, mark: separatorMarks[separator], blanks: separatorBlanks[separator]}
	s.stops['\n'], s.stops['\r'], s.stops[s.mark] = true, true, true
	s.stops['\t'] = s.stops['\t'] || s.blanks > 0

	b := newBuilder(len(text))
	for s.at < len(text) && b.problem == nil {
		line := s.line
		if s.blanks > 0 && strings.HasPrefix(text[s.at:], "# ") { // NumPy's mark before a header
			s.at++
		}
		for more := true; more && b.problem == nil; {
			b.add(s.cell(), false)
			more = s.advance()
		}
		b.endRow(line)
	}
	return b.finish()
}

// cell reads up to the next separator or line end.
func (s *splitter) cell() string {
	s.skipBlanks()
	if cell, ok := s.quoted(); ok {
		return trim(cell)
	}
	text, start, i := s.text, s.at, s.at
	for {
		for i < len(text) && !s.stops[text[i]] {
			i++
		}
		if s.blanks == 0 || !s.joins(start, i) {
			break
		}
		i++
	}
	s.at = i
	return trim(text[start:i])
}

// joins reports whether the blank at i lies inside the cell begun at start: a
// single one between aligned columns, the one before a time, or that of "Adj Close".
func (s *splitter) joins(start, i int) bool {
	if i+1 >= len(s.text) || s.text[i] != ' ' || s.stops[s.text[i+1]] {
		return false
	}
	next := s.text[i+1:]
	beforeTime := len(next) > 2 && isDigit(next[0]) && (next[1] == ':' || next[2] == ':') && isDigit(s.text[i-1])
	return s.blanks == 2 || beforeTime || s.text[start:i] == "Adj"
}

func (s *splitter) skipBlanks() {
	for s.at < len(s.text) && (s.text[s.at] == ' ' || s.text[s.at] == '\t' && s.mark != '\t') {
		s.at++
	}
}

// quoted reads a cell in quotes, also in Excel's form ="007".
func (s *splitter) quoted() (string, bool) {
	start := s.at
	if start < len(s.text) && s.text[start] == '=' {
		start++
	}
	if start >= len(s.text) || s.text[start] != '"' {
		return "", false
	}
	rest := s.text[start+1 : min(len(s.text), start+1+maxQuoted)]
	end, plain := closingQuote(rest)
	if end < 0 {
		return "", false
	}
	after := start + end + 2
	for s.blanks == 0 && after < len(s.text) && s.text[after] == ' ' {
		after++
	}
	if after < len(s.text) && !s.stops[s.text[after]] {
		return "", false
	}
	s.at = after
	cell := rest[:end]
	if !plain {
		s.line += strings.Count(cell, "\n")
		cell = strings.Join(strings.Fields(strings.ReplaceAll(cell, `""`, `"`)), " ")
	}
	return cell, true
}

// closingQuote finds the first quote that is not doubled, and reports whether
// the text before it is free of quotes and line ends.
func closingQuote(text string) (end int, plain bool) {
	plain = true
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			if i+1 == len(text) || text[i+1] != '"' {
				return i, plain
			}
			i++
			plain = false
		case '\n', '\r':
			plain = false
		}
	}
	return -1, false
}

// advance steps over a separator or line end, and reports whether the row goes on.
func (s *splitter) advance() bool {
	if s.blanks > 0 {
		s.skipBlanks()
	}
	if s.at >= len(s.text) {
		return false
	}
	c := s.text[s.at]
	if c != '\n' && c != '\r' {
		if s.blanks == 0 {
			s.at++
		}
		return true
	}
	s.at++
	s.line++
	// Python's csv module ends lines in \r\r\n on Windows.
	if c == '\r' && strings.HasPrefix(s.text[s.at:], "\r\n") {
		s.at += 2
	} else if c == '\r' && strings.HasPrefix(s.text[s.at:], "\n") {
		s.at++
	}
	return false
}

// isInvisible tells what is trimmed from a cell: blanks, control characters, and
// marks of direction and byte order.
func isInvisible(r rune) bool {
	return r <= ' ' || r == '\u00a0' || r >= '\u2000' && r <= '\u200f' || r == '\u202f' || r == '\u3000' || r == '\ufeff'
}

func trim(s string) string {
	isGraphicASCII := func(c byte) bool { return c > ' ' && c < 0x7f }
	if s == "" || isGraphicASCII(s[0]) && isGraphicASCII(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, isInvisible)
}

func isDigit(c byte) bool { return c-'0' < 10 }

// HasDigit reports whether s has a digit, which tells a damaged number or date from a word.
func HasDigit(s string) bool { return firstDigit(s) >= 0 }

// StartsWithDigit reports whether the first character of s is a digit.
func StartsWithDigit(s string) bool { return s != "" && isDigit(s[0]) }

// AllDigits reports whether s has no character other than digits.
func AllDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }

func firstDigit(s string) int {
	for i := range len(s) {
		if isDigit(s[i]) {
			return i
		}
	}
	return -1
}

// unwrapped returns the first cell of each row as lines of text, on their own
// line numbers. It undoes a spreadsheet that took each line for one cell.
func (g *grid) unwrapped() string {
	var text strings.Builder
	line := 1
	for row := range g.Height() {
		text.WriteString(strings.Repeat("\n", min(max(g.Line(row)-line, 0), maxMargin)))
		line = g.Line(row)
		text.WriteString(g.Cell(row, 0))
	}
	return text.String()
}
