// Package heading reads what a column's header says, in the main European languages,
// Chinese, Japanese and Korean. It is evidence, which the values may overrule.
package heading

import (
	"strings"
	"unicode"

	"varlab/internal/input/sheet"
)

// A Heading is what a header says.
type Heading struct {
	Role   Role
	Phrase string // the words that gave the role
	// Exact is set when every word is known, as in "Average price" but not in
	// "Dow Jones Industrial Average".
	Exact bool
	// Subject is what remains of the header of a price or return: AAPL in AAPL.Close.
	Subject string
}

type token struct {
	text       string // folded
	start, end int    // in the header
	Role       Role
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

// Parse reads a header.
func Parse(header string) (m Heading) {
	header = sheet.Shorten(header)
	tokens := tokenize(header)
	markPhrases(tokens, &m)
	m.Exact = len(tokens) > 0
	from, to, afterField, isRange := -1, 0, false, Unknown
	for _, t := range tokens {
		isNumber := sheet.HasDigit(t.text)
		plain := t.Role == filler || isNumber && len(t.text) <= 2 || afterField && sheet.IsCurrency(t.text)
		m.Exact = m.Exact && (plain || t.Role != Unknown)
		afterField = afterField || t.Role != Unknown
		if t.Role.IsOfBar() {
			isRange = t.Role
		}
		if !plain && !describes(t.Role, m.Role) {
			if from < 0 {
				from = t.start
			}
			to = t.end
		}
	}
	if from >= 0 {
		m.Subject = header[from:to]
	}
	switch {
	case isDeflated(header, tokens):
		m.Role, m.Exact = Measure, true
	case isForecast(tokens, header):
		m.Role, m.Exact = Forecast, true
	case m.Role == Adjusted && isRange != Unknown && m.Subject != strings.ToUpper(m.Subject):
		m.Role = isRange
	case isTimeOfField(tokens) && m.Exact:
		m.Role = Date
	case isRange != Unknown && (m.Role == Volume || m.Role == Measure): // "Low Vol", "High Yield"
		m.Exact = false
	case m.Role >= Date && !m.Exact, m.Role == filler, m.Role >= Year && m.Role <= Day && sheet.HasDigit(header):
		m.Role = Unknown
	}
	return m
}

// markPhrases gives each token the role of the longest phrase that starts with or
// covers it, and m the role that wins.
func markPhrases(tokens []token, m *Heading) {
	const longest = 5
	for i := 0; i < len(tokens); {
		phrase, found, length := "", "", 1
		for n := 1; n <= longest && i+n <= len(tokens); n++ {
			if phrase += tokens[i+n-1].text; vocabulary()[phrase] != Unknown {
				found, length = phrase, n
			}
		}
		r := vocabulary()[found]
		if r != Unknown && (m.Role == Unknown || r < m.Role) {
			m.Role, m.Phrase = r, found
		}
		for ; length > 0; i, length = i+1, length-1 {
			tokens[i].Role = r
		}
	}
}

// describes reports whether a word belongs to the name of a field, as "price"
// does in "Closing price", and not to the name of a security.
func describes(word, field Role) bool {
	if word == field || word == Price || word == Day {
		return true
	}
	return field == Adjusted && (word == Close || word == Last) || field == Close && word == Last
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

// isDeflated recognises "Real price", but not "Real estate".
func isDeflated(header string, tokens []token) bool {
	if len(tokens) < 2 || tokens[0].text != "real" {
		return false
	}
	rest := Parse(header[tokens[1].start:])
	return rest.Exact && rest.Role.IsField()
}

// isTimeOfField recognises "Open time" and "Last trade date".
func isTimeOfField(tokens []token) bool {
	n := len(tokens)
	return n > 1 && (tokens[n-1].Role == Date || tokens[n-1].Role == Clock) && tokens[n-1].text != "data"
}

// IsClose reports whether r may be the price at the end of a day.
func (r Role) IsClose() bool { return r == Adjusted || r == Close || r == Last || r == Price }

// IsOfBar reports whether r is another price of the day.
func (r Role) IsOfBar() bool { return r >= Open && r <= Quote }

// IsReturn reports whether r is a return of either kind.
func (r Role) IsReturn() bool { return r == Return || r == LogReturn }

// IsPnL reports whether r is an amount gained or lost.
func (r Role) IsPnL() bool { return r == Profit || r == Loss }

// IsCalendar reports whether r is a date or a part of one.
func (r Role) IsCalendar() bool { return r >= Date && r <= Day }

// IsTicker reports whether r names a security.
func (r Role) IsTicker() bool { return r == Symbol || r == Title }

// IsField reports whether r says what was measured of a security.
func (r Role) IsField() bool { return r != Unknown && r < Date }

// MayBeDate reports whether the header speaks of time. "Data" does in several languages, and is anything at all in English.
func (h Heading) MayBeDate() bool { return h.Role.IsCalendar() && h.Phrase != "data" }
