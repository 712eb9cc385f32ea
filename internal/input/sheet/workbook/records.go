package workbook

import (
	"math"
	"unicode/utf16"
)

// fields are bytes that hold little-endian numbers. Beyond their end all read as zero.
type fields []byte

func (f fields) u8(at int) int {
	if at >= len(f) {
		return 0
	}
	return int(f[at])
}

func (f fields) u16(at int) int { return f.u8(at) | f.u8(at+1)<<8 }

func (f fields) u32(at int) int { return f.u16(at) | f.u16(at+2)<<16 }

func (f fields) float(at int) float64 {
	return math.Float64frombits(uint64(f.u32(at)) | uint64(f.u32(at+4))<<32)
}

// rk reads Excel's short number: 30 bits of an integer or of a float, perhaps in hundredths.
func (f fields) rk(at int) float64 {
	const hundredths, integer = 1, 2
	bits := f.u32(at)
	v := math.Float64frombits(uint64(bits&^3) << 32)
	if bits&integer != 0 {
		v = float64(int32(bits) >> 2)
	}
	if bits&hundredths != 0 {
		v /= 100
	}
	return v
}

func (f fields) from(at int) fields { return f[min(at, len(f)):] }

// A recordScanner walks the records of an xls stream: each a type, a length and a body.
type recordScanner struct {
	rest fields
	id   int
	body fields
}

// next moves to the next record, and reports whether there is a whole one.
func (s *recordScanner) next() bool {
	end := 4 + s.rest.u16(2)
	if end > len(s.rest) {
		return false
	}
	s.id, s.body, s.rest = s.rest.u16(0), s.rest[4:end], s.rest[end:]
	return true
}

// more moves on to the CONTINUE record that holds the rest of a long body, if there is one.
func (s *recordScanner) more() bool { return s.rest.u16(0) == recordContinue && s.next() }

// take consumes so many bytes, returns them as a number, and reports whether the body had them.
func (s *recordScanner) take(size int) (n int, ok bool) {
	for i := range size {
		for len(s.body) == 0 {
			if !s.more() {
				return 0, false
			}
		}
		n, s.body = n|int(s.body[0])<<(8*i), s.body[1:]
	}
	return n, true
}

// unicodeString consumes a string of Excel 97, whose length takes so many bytes. Its
// characters have one byte or two, and each CONTINUE record says which afresh.
func (s *recordScanner) unicodeString(lengthBytes int) (string, bool) {
	const wide, phonetic, rich = 1, 4, 8
	length, ok := s.take(lengthBytes)
	flags, _ := s.take(1)
	var runs, extra int
	if flags&rich != 0 {
		runs, _ = s.take(2)
	}
	if flags&phonetic != 0 {
		extra, _ = s.take(4)
	}
	var units []uint16
	for ok && len(units) < length {
		switch size := 1 + flags&wide; {
		case len(s.body) >= size:
			unit, _ := s.take(size)
			units = append(units, uint16(unit))
		case s.more():
			flags, ok = s.take(1)
		default:
			ok = false
		}
	}
	s.take(4*runs + extra)
	return string(utf16.Decode(units)), ok
}
