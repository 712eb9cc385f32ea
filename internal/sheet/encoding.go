package sheet

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

// Encodings lists the values of Options.Encoding. The code pages follow the
// three forms of Unicode, the likeliest first.
var Encodings = []string{
	"utf-8", "utf-16le", "utf-16be",
	"windows-1252", "windows-1250", "windows-1251", "windows-1253", "windows-1254", "windows-1257", "macintosh",
	"gbk", "shift_jis", "euc-kr",
}

var decoders = map[string]encoding.Encoding{
	"utf-8":        unicode.UTF8,
	"utf-16le":     unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	"utf-16be":     unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	"windows-1250": charmap.Windows1250,
	"windows-1251": charmap.Windows1251,
	"windows-1252": charmap.Windows1252,
	"windows-1253": charmap.Windows1253,
	"windows-1254": charmap.Windows1254,
	"windows-1257": charmap.Windows1257,
	"macintosh":    charmap.Macintosh,
	"gbk":          simplifiedchinese.GBK,
	"shift_jis":    japanese.ShiftJIS,
	"euc-kr":       korean.EUCKR,
}

const byteOrderMark = "\ufeff"

// decode returns data as UTF-8. The decoders replace what they cannot read, and never fail.
func decode(data []byte, name string) []byte {
	data, _ = decoders[name].NewDecoder().Bytes(data)
	return data
}

func detectEncoding(data []byte, validUTF8 bool, familiar func(string) bool) string {
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zeros[1] > len(head)/4 && zeros[0] < zeros[1]/4:
		return "utf-16le"
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > len(head)/4 && zeros[1] < zeros[0]/4:
		return "utf-16be"
	case bytes.HasPrefix(data, []byte(byteOrderMark)), validUTF8:
		return "utf-8"
	}

	sample := foreignCells(data)
	likeliest := codePageByShape(sample)
	best, most := likeliest, knownWords(decode(sample, likeliest), familiar)
	for _, name := range Encodings[3:] {
		if n := knownWords(decode(sample, name), familiar); n > most {
			best, most = name, n
		}
	}
	return best
}

// foreignCells returns the first distinct stretches of text that are not ASCII, a line each.
func foreignCells(data []byte) (sample []byte) {
	start, foreign := 0, false
	for i, c := range data[:min(len(data), 1<<20)] {
		foreign = foreign || c >= 0x80
		if c >= '@' && i+1 < len(data) {
			continue
		}
		if cell := data[start : i+1]; foreign && len(cell) < 200 && !bytes.Contains(sample, cell) {
			if sample = append(append(sample, cell...), '\n'); len(sample) > 2048 {
				break
			}
		}
		start, foreign = i+1, false
	}
	return sample
}

// codePageByShape guesses the script: Latin ones have an accent here and there,
// while Chinese and Cyrillic have whole words outside ASCII.
func codePageByShape(sample []byte) string {
	high, paired := 0, 0
	for i, c := range sample {
		if c >= 0x80 {
			high++
			if i > 0 && sample[i-1] >= 0x80 {
				paired++
			}
		}
	}
	damage := func(name string) int { return bytes.Count(decode(sample, name), []byte("\ufffd")) }
	switch {
	case high > 0 && damage("utf-8")*10 < high:
		return "utf-8"
	case paired*2 <= high:
		return "windows-1252"
	case damage("gbk") == 0:
		return "gbk"
	}
	return "windows-1251"
}

// knownWords counts the months, currencies and familiar words that have a letter outside ASCII.
func knownWords(text []byte, familiar func(string) bool) (n int) {
	for line := range strings.Lines(string(text)) {
		word := strings.TrimRightFunc(line, func(r rune) bool { return r < '@' })
		if len(word) == utf8.RuneCountInString(word) || leadingLetters(word) != word {
			continue
		}
		if Month(word) > 0 || IsCurrency(word) || familiar != nil && familiar(word) {
			n++
		}
	}
	return n
}
