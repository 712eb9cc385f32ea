package sheet

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"varlab/internal/base/notice"
)

// A Number is the value of a cell as written: 1.5% has Value 1.5.
type Number struct {
	Value    float64
	Percent  bool
	Currency bool
}

// Number reads a cell whose decimal mark is '.' or ','.
func (g *grid) Number(row, col int, mark byte) (Number, bool) {
	text, typed := g.cell(row, col)
	if typed {
		mark = '.'
	}
	return parseNumber(text, mark)
}

func parseNumber(s string, mark byte) (n Number, ok bool) {
	if n.Value, ok = parsePlain(s, mark); ok || s == "" {
		return n, ok
	}
	s = narrow(s)
	start, end := strings.IndexFunc(s, isDigit), len(s)
	if start < 0 || isISIN(s) {
		return n, false
	}
	for !isDigit(s[end-1]) {
		end--
	}
	if start > 0 && s[start-1] == mark && (start == 1 || !isLetter(s[start-2])) {
		start--
	}
	if end < len(s) && s[end] == mark {
		end++
		s = s[:end] + strings.TrimLeft(s[end:], "-") // "120,-" is a round amount, not a negative one
	}
	factor, ok := n.readAffixes(s[:start], s[end:])
	if !ok {
		return n, false
	}
	n.Value, ok = parseGrouped(s[start:end], mark)
	n.Value *= factor
	return n, ok && !math.IsInf(n.Value, 0)
}

// isISIN tells FR0003500008 from an amount in francs.
func isISIN(s string) bool {
	return len(s) == 12 && isLetter(s[0]) && isLetter(s[1]) && AllDigits(s[2:])
}

// parsePlain is the fast path for digits with an optional minus and decimal
// mark. Up to 15 digits, one division rounds exactly as strconv does.
func parsePlain(s string, mark byte) (float64, bool) {
	var mantissa uint64
	digits, point, sign := 0, -1, 1.0
	for i := range len(s) {
		switch c := s[i]; {
		case isDigit(c):
			mantissa = mantissa*10 + uint64(c-'0')
			digits++
		case c == mark && point < 0:
			point = digits
		case c == '-' && i == 0:
			sign = -1
		default:
			return 0, false
		}
	}
	switch {
	case digits == 0:
		return 0, false
	case digits > 15:
		v, err := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
		return v, err == nil
	case point < 0:
		point = digits
	}
	return sign * float64(int64(mantissa)) / math.Pow10(digits-point), true
}

// parseGrouped reads an unsigned number with thousands marks or an exponent.
// Groups have three digits, or two before the last as in India.
func parseGrouped(s string, mark byte) (float64, bool) {
	var buffer [40]byte
	plain := buffer[:0]
	var grouping byte
	run, i := 0, 0
	for ; i < len(s) && s[i] != mark && s[i]|0x20 != 'e'; i++ {
		switch c := s[i]; {
		case isDigit(c):
			plain = append(plain, c)
			run++
		case grouping == 0 && strings.IndexByte(".,' ", c) >= 0 && run >= 1 && run <= 3 && s[0] != '0',
			grouping == c && (run == 3 || run == 2 && c == ','):
			grouping, run = c, 0
		default:
			return 0, false
		}
	}
	if grouping != 0 && run != 3 {
		return 0, false
	}
	for ; i < len(s); i++ {
		switch c := s[i]; {
		case c == mark:
			plain = append(plain, '.')
		case isDigit(c), grouping == 0 && (c|0x20 == 'e' || c == '+' || c == '-'):
			plain = append(plain, c)
		default:
			return 0, false
		}
	}
	if v, ok := parsePlain(string(plain), '.'); ok {
		return v, true
	}
	v, err := strconv.ParseFloat(string(plain), 64)
	return v, err == nil
}

// readAffixes reads what stands before and after the digits, and returns the
// factor that it implies.
func (n *Number) readAffixes(before, after string) (factor float64, ok bool) {
	factor = 1
	if len(after) == 1 && magnitudes[after] > 0 {
		factor, after = magnitudes[after], ""
	}
	signs := 0
	if strings.Contains(before, "(") && strings.Contains(after, ")") {
		before, after = strings.Replace(before, "(", "", 1), strings.Replace(after, ")", "", 1)
		factor, signs = -factor, 1
	}
	for _, rest := range [2]string{before, after} {
		for rest != "" {
			r, size := utf8.DecodeRuneInString(rest)
			switch {
			case r == '-':
				factor = -factor
				signs++
			case r == '+':
				signs++
			case r == '%':
				n.Percent = true
			case r == ' ' || r == '*' || r == '\'':
			case r == '$' || r == '€' || unicode.Is(unicode.Sc, r):
				n.Currency = true
			default:
				word := leadingLetters(rest)
				if word == "" || !IsCurrency(word) && (len(word) > 2 || !strings.HasPrefix(rest[len(word):], "$")) {
					return 0, false
				}
				n.Currency = true
				size = len(rest) - len(strings.TrimPrefix(rest[len(word):], "."))
			}
			rest = rest[size:]
		}
	}
	return factor, signs <= 1
}

var magnitudes = map[string]float64{"K": 1e3, "k": 1e3, "M": 1e6, "B": 1e9}

const currencies = " usd eur gbp gbx jpy chf cad aud nzd sek nok dkk isk pln czk huf ron bgn rub uah try cny cnh rmb hkd" +
	" twd krw inr sgd myr thb idr php vnd pkr brl mxn ars clp cop pen zar ngn egp ils aed sar usdt" +
	" kr zl kc ft lei tl rs rp rm fr sfr euro руб грн 円 元 원 "

// IsCurrency reports whether word is the code or short name of a currency.
func IsCurrency(word string) bool {
	return len(word) <= 6 && strings.Contains(currencies, " "+Fold(word)+" ")
}

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

func leadingLetters(s string) string {
	return s[:len(s)-len(strings.TrimLeftFunc(s, unicode.IsLetter))]
}

const missingWords = " na nan nat null nil none nd nv nc ns nr nm ka sd bd missing inf infinity "

// IsMissing reports whether a cell is empty or spells a missing value: NA, n/a,
// null, a dash, a dot, or a spreadsheet's error such as #N/A.
func IsMissing(cell string) bool {
	switch {
	case cell == "", strings.HasPrefix(cell, "$$ER"), strings.HasPrefix(cell, "Err:"),
		cell[0] == '#' && (len(cell) == 1 || cell[1] != ' ' && !isDigit(cell[1]) && cell[len(cell)-1] != ':'):
		return true
	case len(cell) > 12:
		return false
	}
	word := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
	return word == "" || strings.Contains(missingWords, " "+word+" ")
}

// Evidence is what cells say about their decimal mark.
type Evidence struct {
	Point, Comma int // cells that can be read with only that mark
	// Doubtful is a cell such as 1.234, which has a different value under each mark.
	Doubtful string
	// small and large record whole numbers below and from 100 beside doubtful cells.
	small, large bool
}

// Mark returns the decimal mark that the cells prove, or 0.
func (e Evidence) Mark() byte {
	switch {
	case e.Point > e.Comma:
		return '.'
	case e.Comma > e.Point:
		return ','
	}
	return 0
}

// Grouped reports whether the doubtful cells have thousands marks, because the
// column also holds values such as 998 beside 1.002.
func (e Evidence) Grouped() bool {
	return e.large && !e.small && strings.IndexAny(strings.TrimLeft(e.Doubtful, "-"), ".,") == 1
}

// Evidence reads a column until its decimal mark is beyond doubt.
func (t *Table) Evidence(col int) (e Evidence) {
	const enough = 20
	for row := t.First; row < t.End && e.Point < enough && e.Comma < enough; row++ {
		text, typed := t.cell(row, col)
		if typed || text == "" {
			continue
		}
		if !strings.ContainsAny(text, ".,") {
			if v, ok := parsePlain(text, '.'); ok && v != 0 {
				e.small, e.large = e.small || v < 100, e.large || v >= 100
			}
			continue
		}
		point, isPoint := parseNumber(text, '.')
		comma, isComma := parseNumber(text, ',')
		switch {
		case isPoint && !isComma:
			e.Point++
		case isComma && !isPoint:
			e.Comma++
		case isPoint && point != comma && e.Doubtful == "":
			e.Doubtful = text
		}
	}
	return e
}

// MarkChoices offers the two readings of a doubtful cell.
func MarkChoices(cell string) []notice.Choice {
	written, asDecimal, asThousands := ".", "point", "comma"
	if strings.Contains(cell, ",") {
		written, asDecimal, asThousands = ",", asThousands, asDecimal
	}
	return []notice.Choice{
		{Label: fmt.Sprintf("%s has three decimals", cell), Value: asDecimal},
		{Label: fmt.Sprintf("%s is %s", cell, strings.Replace(cell, written, "", 1)), Value: asThousands},
	}
}
