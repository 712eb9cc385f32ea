package charset

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A singleByte is a code page with one byte to a letter.
type singleByte struct {
	*charmap.Charmap
	alphabets []string
}

// The letters beyond a to z of each language that a code page serves.
var (
	western = []string{
		"äöüß", "àâæçéèêëîïôœùûüÿ", "áéíñóúüºª", "áàâãçéêíóôõúüºª", "àçéèíìïóòúùü", // de, fr, es, pt, it and ca
		"æøåéóòô", "åäöéšž", "áäéèëïóöü", "áðéíóúýþæöø", // da and no, sv and fi, nl, is and fo
	}
	central = []string{
		"ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž", // pl, cs, sk, hu, ro, hr and sl
	}
	turkish  = []string{"âçğıİîöşûü"}
	baltic   = []string{"ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"}
	cyrillic = []string{"абвгдеёжзийклмнопрстуфхцчшщъыьэюя", "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя", "абвгдђежзијклљмнњопрстћуфхцчџш"}
	greek    = []string{"αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋΐΰ"}
)

// Any language may have these signs between words, and these at either end of one.
const (
	breaks = "@[]_|’´·–—\u00a0"
	signs  = "€£¥¢§°±²½µ×«»‘“”„…•©®™‰№"
)

// mostAccentsInRow is as many accented letters as a Latin word has side by side, as in Finnish "päätös".
const mostAccentsInRow = 3

func (p singleByte) decode(data []byte) []byte { return decodeWith(p.Charmap, data) }

func (p singleByte) fitting(data []byte) int {
	text := string(p.decode(data))
	for word := range strings.FieldsFuncSeq(text, isBreak) {
		word = strings.Trim(word, signs)
		if !slices.ContainsFunc(p.alphabets, func(alphabet string) bool { return isSpelled(word, alphabet) }) {
			return 0
		}
	}
	return countHigh(data)
}

func isBreak(r rune) bool { return strings.ContainsRune(breaks, r) }

// isSpelled reports whether a word could be one of a language. Read in the wrong
// code page, it has letters of several, or capitals in its midst.
func isSpelled(word, alphabet string) bool {
	first, _ := utf8.DecodeRuneInString(alphabet)
	latin := unicode.Is(unicode.Latin, first)
	previous, accents, plain := ' ', 0, 0
	for _, r := range word {
		if r < utf8.RuneSelf && unicode.IsLetter(r) {
			previous, accents, plain = r, 0, plain+1
			continue
		}
		if !strings.ContainsRune(alphabet, r) && !strings.ContainsRune(alphabet, unicode.ToLower(r)) ||
			unicode.IsUpper(r) && unicode.IsLower(previous) {
			return false
		}
		if previous, accents = r, accents+1; latin && accents > mostAccentsInRow {
			return false
		}
	}
	if latin {
		return plain > 0 || accents <= 1
	}
	return plain == 0 || countHigh([]byte(word)) == 0
}
