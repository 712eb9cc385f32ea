package market

import (
	"strings"
	"unicode"

	"varlab/internal/sheet"
)

// A meaning is what a header says.
type meaning struct {
	role   role
	phrase string // the words that gave the role
	// exact is set when every word is known, as in "Average price" but not in
	// "Dow Jones Industrial Average".
	exact bool
	// subject is what remains of the header of a price or return: AAPL in AAPL.Close.
	subject string
}

type token struct {
	text       string // folded
	start, end int    // in the header
	role       role
}

// tokenize cuts a header at punctuation, at changes of case, and between letters
// and digits. Each Chinese, Japanese or Korean character is a token.
func tokenize(header string) (tokens []token) {
	start, before := -1, ' '
	for i, r := range header + " " {
		inWord := unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
		boundary := !inWord || r >= 0x2e80 || before >= 0x2e80 ||
			unicode.IsDigit(r) != unicode.IsDigit(before) || unicode.IsUpper(r) && unicode.IsLower(before)
		if start >= 0 && boundary {
			tokens, start = append(tokens, token{text: sheet.Fold(header[start:i]), start: start, end: i}), -1
		}
		if start < 0 && inWord {
			start = i
		}
		before = r
	}
	return tokens
}

func meaningOf(header string) (m meaning) {
	header = sheet.Shorten(header)
	tokens := tokenize(header)
	markPhrases(tokens, &m)
	m.exact = len(tokens) > 0
	from, to, afterField, isRange := -1, 0, false, unknown
	for _, t := range tokens {
		isNumber := sheet.HasDigit(t.text)
		plain := t.role == filler || isNumber && len(t.text) <= 2 || afterField && sheet.IsCurrency(t.text)
		m.exact = m.exact && (plain || t.role != unknown)
		afterField = afterField || t.role != unknown
		if t.role >= opening && t.role <= quote {
			isRange = t.role
		}
		if !plain && !describes(t.role, m.role) {
			if from < 0 {
				from = t.start
			}
			to = t.end
		}
	}
	if from >= 0 {
		m.subject = header[from:to]
	}
	switch {
	case isForecast(tokens, header):
		m.role, m.exact = risk, true
	case m.role == adjusted && isRange != unknown && m.subject != strings.ToUpper(m.subject):
		m.role = isRange
	case isTimeOfField(tokens) && m.exact:
		m.role = date
	case isRange != unknown && (m.role == volume || m.role == other): // "Low Vol", "High Yield"
		m.exact = false
	case m.role >= date && !m.exact, m.role == filler, m.role >= year && m.role <= day && sheet.HasDigit(header):
		m.role = unknown
	}
	return m
}

// markPhrases gives each token the role of the longest phrase that starts with or
// covers it, and m the role that wins.
func markPhrases(tokens []token, m *meaning) {
	const longest = 5
	for i := 0; i < len(tokens); {
		phrase, found, length := "", "", 1
		for n := 1; n <= longest && i+n <= len(tokens); n++ {
			if phrase += tokens[i+n-1].text; vocabulary()[phrase] != unknown {
				found, length = phrase, n
			}
		}
		r := vocabulary()[found]
		if r != unknown && (m.role == unknown || r < m.role) {
			m.role, m.phrase = r, found
		}
		for ; length > 0; i, length = i+1, length-1 {
			tokens[i].role = r
		}
	}
}

// describes reports whether a word belongs to the name of a field, as "price"
// does in "Closing price", and not to the name of a security.
func describes(word, field role) bool {
	if word == field || word == price || word == day {
		return true
	}
	return field == adjusted && (word == closing || word == last) || field == closing && word == last
}

// isForecast recognises VaR, VaR99 and ES_0.975, but not the "Var%" of a variation.
func isForecast(tokens []token, header string) bool {
	var letters string
	for _, t := range tokens {
		if sheet.HasDigit(t.text) {
			return letters == "var" || letters == "es" || letters == "cvar"
		}
		letters += t.text
	}
	return strings.Contains(header, "VaR")
}

// isTimeOfField recognises "Open time" and "Last trade date".
func isTimeOfField(tokens []token) bool {
	n := len(tokens)
	return n > 1 && (tokens[n-1].role == date || tokens[n-1].role == clock) && tokens[n-1].text != "data"
}

func isFamiliar(word string) bool {
	m := meaningOf(word)
	return m.role != unknown && m.exact
}

func (r role) isClose() bool { return r == adjusted || r == closing || r == last || r == price }

func (r role) isReturn() bool { return r == simpleReturn || r == logReturn }

func (r role) isPnL() bool { return r == profit || r == loss }

func (r role) isCalendar() bool { return r >= date && r <= day }

func (r role) isTicker() bool { return r == symbol || r == title }
