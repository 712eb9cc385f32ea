package sheet

import "strings"

// maxQuoted is how far a closing quote is looked for. A stray quote is then
// plain text, where encoding/csv would let it swallow the rest of the file.
const maxQuoted = 4096

// A splitter cuts text into cells.
type splitter struct {
	rest   string
	line   int
	blanks int       // if not 0, a run of at least this many blanks separates
	stops  [256]bool // the bytes that end a cell
}

// split reads delimited text with any kind of line end.
func split(text, separator string) *grid {
	mark := separatorMarks[separator]
	s := splitter{rest: text, line: 1, blanks: strings.Count(mark, " ")}
	s.stops['\t'] = s.blanks > 0
	s.stops['\n'], s.stops['\r'], s.stops[mark[0]] = true, true, true

	g := newGrid(len(text))
	for s.rest != "" && g.problem == nil {
		line := s.line
		if s.blanks > 0 { // NumPy's mark before a header
			s.rest = strings.TrimPrefix(s.rest, "# ")
		}
		for more := true; more && g.problem == nil; more = s.advance() {
			g.add(trim(s.cell()), false)
		}
		g.endRow(line)
	}
	return g.finish()
}

// cell reads up to the next separator or line end.
func (s *splitter) cell() string {
	s.skipBlanks()
	if cell, ok := s.quoted(); ok {
		return cell
	}
	for text, end := s.rest, 0; ; end++ {
		for end < len(text) && !s.stops[text[end]] {
			end++
		}
		if s.blanks == 0 || !s.joins(text[:end], text[end:]) {
			s.rest = text[end:]
			return text[:end]
		}
	}
}

// joins reports whether the blank after the start of a cell lies inside it: a
// single one between aligned columns, the one before a time, or that of "Adj Close".
func (s *splitter) joins(start, after string) bool {
	next, isBlank := strings.CutPrefix(after, " ")
	if !isBlank || next == "" || s.stops[next[0]] {
		return false
	}
	beforeTime := len(next) > 2 && isDigit(next[0]) && (next[1] == ':' || next[2] == ':') && isDigit(start[len(start)-1])
	return s.blanks == 2 || beforeTime || start == "Adj"
}

func (s *splitter) skipBlanks() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && (s.blanks > 0 || !s.stops['\t'])) {
		s.rest = s.rest[1:]
	}
}

// quoted reads a cell in quotes, also in Excel's form ="007". A quote within it is doubled.
func (s *splitter) quoted() (string, bool) {
	if !strings.HasPrefix(s.rest, `"`) && !strings.HasPrefix(s.rest, `="`) {
		return "", false
	}
	_, text, _ := strings.Cut(s.rest, `"`)
	near, end, plain := text[:min(len(text), maxQuoted)], 0, true
	for ; end < len(near) && (near[end] != '"' || strings.HasPrefix(near[end:], `""`)); end++ {
		if c := near[end]; c == '"' {
			end, plain = end+1, false
		} else if c == '\n' || c == '\r' {
			plain = false
		}
	}
	cell := text[:end]
	after := strings.TrimPrefix(text[end:], `"`)
	if s.blanks == 0 {
		after = strings.TrimLeft(after, " ")
	}
	if end == len(near) || after != "" && !s.stops[after[0]] {
		return "", false
	}
	s.rest = after
	if !plain {
		s.line += strings.Count(cell, "\n")
		cell = strings.Join(strings.Fields(strings.ReplaceAll(cell, `""`, `"`)), " ")
	}
	return cell, true
}

// advance steps over a separator or line end, and reports whether the row goes on.
func (s *splitter) advance() bool {
	if s.blanks > 0 {
		s.skipBlanks()
	}
	if s.rest != "" && s.rest[0] != '\n' && s.rest[0] != '\r' {
		if s.blanks == 0 {
			s.rest = s.rest[1:]
		}
		return true
	}
	if strings.HasPrefix(s.rest, "\r\r\n") { // as Python's csv module ends lines on Windows
		s.rest = s.rest[1:]
	}
	s.rest, s.line = strings.TrimPrefix(strings.TrimPrefix(s.rest, "\r"), "\n"), s.line+1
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

func isDigit[C byte | rune](c C) bool { return c >= '0' && c <= '9' }

// HasDigit reports whether s has a digit, which tells a damaged number or date from a word.
func HasDigit(s string) bool { return strings.ContainsFunc(s, isDigit) }

// StartsWithDigit reports whether the first character of s is a digit.
func StartsWithDigit(s string) bool { return s != "" && isDigit(s[0]) }

// AllDigits reports whether s has no character other than digits.
func AllDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }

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
