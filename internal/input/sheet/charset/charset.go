// Package charset finds the encoding of a text, and decodes it to UTF-8.
package charset

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Names lists the encodings: three forms of Unicode, then the code pages.
var Names = func() []string {
	names := []string{"utf-8", "utf-16le", "utf-16be"}
	for _, page := range codePages {
		names = append(names, page.name)
	}
	return names
}()

// A codePage is an encoding from before Unicode.
type codePage struct {
	name    string
	number  int // as Windows counts them
	decoder interface {
		decode(data []byte) []byte
		// fitting counts the bytes outside ASCII that read as ordinary text.
		fitting(data []byte) int
	}
}

// codePages has the likeliest first.
var codePages = []codePage{
	{"windows-1252", 1252, singleByte{charmap.Windows1252, western}},
	{"windows-1250", 1250, singleByte{charmap.Windows1250, central}},
	{"gbk", 936, newDoubleByte("gbk", isCommonInGBK)},
	{"windows-1251", 1251, singleByte{charmap.Windows1251, cyrillic}},
	{"big5", 950, newDoubleByte("big5", isCommonInBig5)},
	{"shift_jis", 932, newDoubleByte("shift_jis", isCommonInShiftJIS)},
	{"euc-kr", 949, newDoubleByte("euc-kr", isCommonInEUCKR)},
	{"windows-1253", 1253, singleByte{charmap.Windows1253, greek}},
	{"windows-1254", 1254, singleByte{charmap.Windows1254, turkish}},
	{"windows-1257", 1257, singleByte{charmap.Windows1257, baltic}},
	{"macintosh", 10000, singleByte{charmap.Macintosh, western}},
}

// OfCodePage returns the name of a Windows code page, or "".
func OfCodePage(number int) string {
	for _, page := range codePages {
		if page.number == number {
			return page.name
		}
	}
	return ""
}

// Decode returns text in one of Names as UTF-8, without byte-order marks at its
// start. What cannot be read becomes U+FFFD. The result may share data's bytes.
func Decode(data []byte, name string) []byte {
	switch name {
	case "utf-8":
		if !utf8.Valid(data) {
			data = decodeWith(unicode.UTF8, data)
		}
	case "utf-16le":
		data = decodeWith(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), data)
	case "utf-16be":
		data = decodeWith(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), data)
	}
	for _, page := range codePages {
		if page.name == name {
			data = page.decoder.decode(trimMarks(data))
		}
	}
	return trimMarks(data)
}

// decodeWith ignores the error, since these decoders replace what they cannot read.
func decodeWith(e encoding.Encoding, data []byte) []byte {
	data, _ = e.NewDecoder().Bytes(data)
	return data
}

const (
	byteOrderMark = "\ufeff"
	// misreadMark is what a program that took the mark for Windows-1252 saves in its place.
	misreadMark = "ï»¿"
)

// trimMarks removes every leading mark, since each program that saves a file may add one.
func trimMarks(data []byte) []byte {
	for {
		rest := bytes.TrimPrefix(bytes.TrimPrefix(data, []byte(byteOrderMark)), []byte(misreadMark))
		if len(rest) == len(data) {
			return data
		}
		data = rest
	}
}
