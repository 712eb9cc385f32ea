package charset

import (
	"embed"
	"encoding/binary"
	"sync"
	"unicode/utf8"
)

// The tables are those of golang.org/x/text, whose packages would also bring their
// encoders, at several times the size. `go test -update` writes them.
//
//go:embed tables
var tables embed.FS

// A table has a row for each first byte from 0x80. The row begins with the character
// that the byte is alone, and goes on with one for each second byte from firstTrail.
// A file holds it as 16-bit differences, which pack well.
type table [128][1 + 256 - firstTrail]uint16

const firstTrail = 0x40

// A doubleByte is a code page for Chinese, Japanese or Korean.
type doubleByte struct {
	table    func() *table
	isCommon func(lead, trail byte) bool
}

func newDoubleByte(name string, isCommon func(lead, trail byte) bool) doubleByte {
	return doubleByte{sync.OnceValue(func() *table { return loadTable(name) }), isCommon}
}

func loadTable(name string) *table {
	data, _ := tables.ReadFile("tables/" + name + ".bin")
	t, char := new(table), uint16(0)
	for row := range t {
		for i := range t[row] {
			char += binary.LittleEndian.Uint16(data)
			t[row][i], data = char, data[2:]
		}
	}
	return t
}

// Each standard sets its punctuation and its everyday characters apart from the rare ones.

func isCommonInGBK(lead, trail byte) bool {
	return trail >= 0xa1 && (lead >= 0xa1 && lead <= 0xa3 || lead >= 0xb0 && lead <= 0xd7)
}

func isCommonInBig5(lead, _ byte) bool { return lead >= 0xa1 && lead <= 0xc6 }

func isCommonInShiftJIS(lead, _ byte) bool {
	return lead >= 0x81 && lead <= 0x83 || lead >= 0x88 && lead <= 0x98
}

func isCommonInEUCKR(lead, trail byte) bool {
	return trail >= 0xa1 && (lead >= 0xa1 && lead <= 0xa3 || lead >= 0xb0 && lead <= 0xc8)
}

// first returns the first character of data, and its length in bytes.
func (t *table) first(data []byte) (char rune, size int) {
	if data[0] < utf8.RuneSelf {
		return rune(data[0]), 1
	}
	row := &t[data[0]-utf8.RuneSelf]
	if row[0] != utf8.RuneError || len(data) == 1 || data[1] < firstTrail {
		return rune(row[0]), 1
	}
	char = rune(row[1+data[1]-firstTrail])
	if char == utf8.RuneError && data[1] < utf8.RuneSelf {
		return char, 1
	}
	return char, 2
}

func (p doubleByte) decode(data []byte) []byte {
	t, text := p.table(), make([]byte, 0, len(data)+countHigh(data))
	for len(data) > 0 {
		char, size := t.first(data)
		text, data = utf8.AppendRune(text, char), data[size:]
	}
	return text
}

func (p doubleByte) fitting(data []byte) (n int) {
	for t := p.table(); len(data) > 0; {
		char, size := t.first(data)
		if size == 2 && char != utf8.RuneError && p.isCommon(data[0], data[1]) {
			n += countHigh(data[:2])
		}
		data = data[size:]
	}
	return n
}
