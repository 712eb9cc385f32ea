package sheet

import (
	"slices"
	"strings"
	"unicode"
)

var (
	accented = []rune("àáâãäåăąæçćčďđèéêëěęğìíîïıłľñńňòóôõöőøřśšşșßťţțùúûüůűýźżžёάέήίόύώ")
	unmarked = []rune("aaaaaaaaecccddeeeeeegiiiiillnnnooooooorssssstttuuuuuuyzzzеαεηιουω")
)

// Fold lowers the case of s and strips its accents, so that words compare equal
// however they were typed.
func Fold(s string) string {
	return strings.Map(func(r rune) rune {
		switch r = unicode.ToLower(r); {
		case r >= 0x300 && r < 0x370: // combining accents
			return -1
		case r >= 0x80 && slices.Contains(accented, r):
			return unmarked[slices.Index(accented, r)]
		}
		return r
	}, s)
}

// narrow rewrites full-width characters, and the many dashes, blanks and
// apostrophes of typeset text, as ASCII.
func narrow(s string) string {
	for i, r := range s {
		if r >= 0x80 && narrowRune(r) != r {
			return s[:i] + strings.Map(narrowRune, s[i:])
		}
	}
	return s
}

func narrowRune(r rune) rune {
	switch {
	case r >= '！' && r <= '～':
		return r - '！' + '!'
	case r == '−' || r >= '‐' && r <= '—':
		return '-'
	case r == '’' || r == '‘' || r == '´':
		return '\''
	case r == '\u00a0' || r == '\u202f' || r == '\u2009' || r == '\u2007' || r == '\u3000':
		return ' '
	case r == '\u200e' || r == '\u200f':
		return -1
	}
	return r
}
