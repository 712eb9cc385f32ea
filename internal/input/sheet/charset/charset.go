// Package charset turns the bytes of a text into UTF-8. The program that runs the engine
// supplies the library that does the work.
package charset

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"
)

// Names lists the encodings that a user may choose, by their names in the WHATWG Encoding Standard.
var Names = strings.Fields(`utf-8 utf-16le utf-16be windows-1252 windows-1250 windows-1251 windows-1253 windows-1254
	windows-1255 windows-1256 windows-1257 windows-1258 windows-874 macintosh gbk gb18030 big5 shift_jis euc-jp
	iso-2022-jp euc-kr koi8-r iso-8859-2 iso-8859-5 iso-8859-6 iso-8859-7 iso-8859-8`)

// The library. The wasm bridge sets these to chardet and TextDecoder. Without it, only UTF-8 is read.
var (
	// Detect names the encoding of a text from a sample of it.
	Detect = func([]byte) string { return "utf-8" }
	// Convert returns a text as UTF-8. It fails only if it does not know the encoding.
	Convert = func([]byte, string) ([]byte, error) { return nil, errors.ErrUnsupported }
)

// sampleBytes is how much of a text Detect is given. The header, where most letters are, fits in it.
// The first call of chardet delays the first chart, and takes 18 ms for 4 kB but 53 ms for 16 kB.
const sampleBytes = 4 << 10

// Of names the encoding of a text.
func Of(data []byte) string { return Detect(data[:min(len(data), sampleBytes)]) }

// Decode returns a text as UTF-8, without byte-order marks at its start. Bytes that
// cannot be read become U+FFFD. The result may share its memory with data.
func Decode(data []byte, name string) (text []byte, err error) {
	if name != "utf-8" {
		data, err = Convert(trimMarks(data), name)
	} else if !utf8.Valid(data) {
		data = bytes.ToValidUTF8(data, []byte("\ufffd"))
	}
	return trimMarks(data), err
}

// trimMarks removes every leading byte-order mark, since each program that saves a file may
// add one. A program that read the mark as Windows-1252 saves it as "ï»¿".
func trimMarks(data []byte) []byte {
	mark, misread := []byte("\ufeff"), []byte("ï»¿")
	for bytes.HasPrefix(data, mark) || bytes.HasPrefix(data, misread) {
		data = bytes.TrimPrefix(bytes.TrimPrefix(data, mark), misread)
	}
	return data
}
