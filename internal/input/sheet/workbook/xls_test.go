package workbook

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"golang.org/x/text/encoding/htmlindex"

	"varlab/internal/input/sheet/charset"
)

// record writes ints as 16 bits, and other fields as their types have them.
func record(id int, values ...any) []byte {
	var body []byte
	for _, v := range values {
		switch v := v.(type) {
		case int:
			body = binary.LittleEndian.AppendUint16(body, uint16(v))
		case string:
			body = append(body, v...)
		default:
			body, _ = binary.Append(body, binary.LittleEndian, v)
		}
	}
	head, _ := binary.Append(nil, binary.LittleEndian, []uint16{uint16(id), uint16(len(body))})
	return append(head, body...)
}

// streamOf writes a BIFF8 workbook of one sheet, in which style 1 is a date.
func streamOf(globals []byte, cells ...[]byte) []byte {
	head := slices.Concat(record(recordBOF, 0x0600, opensWorkbook), record(recordFormat, 164, 5, "\x00d/m/y"), record(recordXF, 0, 0), record(recordXF, 0, 164), globals)
	tail := func(start int) []byte {
		return slices.Concat(record(recordSheet, uint32(start), "\x00\x00\x01\x00S"), record(recordEOF))
	}
	return slices.Concat(head, tail(len(head)+len(tail(0))), record(recordBOF, 0x0600, opensSheet), slices.Concat(cells...), record(recordEOF))
}

// everyRecord has strings that go on in CONTINUE records, and its rows out of order.
var everyRecord = streamOf(
	slices.Concat(
		record(recordStrings, uint32(3), uint32(3), 4, "\x00ab"),
		record(recordContinue, "\x01\x36\x65\xe4\x76", 1, "\x0c", 1, uint32(3), "c\x00\x00"),
		record(recordContinue, "\x00\x00xyz"),
		record(recordContinue, 1, "\x00\xe9"),
	),
	record(recordSeveralRK, 1, 0, 1, uint32(45306<<2|2), 0, int32(-125<<2|3), 0, uint32(0x3ff80000), 2),
	record(recordSharedLabel, 0, 0, 0, uint32(0)), record(recordSharedLabel, 0, 1, 0, uint32(1)), record(recordSharedLabel, 0, 2, 0, uint32(2)),
	record(recordBOF, 0x0600, 0x20), record(recordNumber, 0, 0, 0, 9.0), record(recordEOF), // a chart
	record(recordFormula, 2, 0, 1, 45307.6875),
	record(recordFormula, 2, 1, 0, 0, 0, 0, 0xffff), record(0x04bc), record(recordResult, 3, "\x002,5"),
	record(recordFormula, 2, 2, 0, 2, 42, 0, 0xffff),
	record(recordBoolean, 2, 3, 0, "\x01\x00"), record(recordRK, 2, 4, 0, uint32(0x405ec001)),
)

func dumpXLS(data []byte) string { return dump(OpenXLS(data, "")) }

func TestRecords(t *testing.T) {
	expect(t, dumpXLS(everyRecord),
		"[S] A1=ab收盤 B1=c C1=é A2#2024-01-15 B2#-1.25 C2#1.5 A3f#2024-01-16 16:30:00 B3f=2,5 C3f=#N/A D3=true E3#1.23")
}

func TestOldTextFollowsTheCodePage(t *testing.T) {
	charset.Convert = func(data []byte, name string) ([]byte, error) {
		e, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return e.NewDecoder().Bytes(data)
	}
	bof, label := record(recordBOF, 0, opensSheet), slices.Concat(record(recordLabel, 0, 0, 0, 3, "\xe8as"), record(recordEOF))
	expect(t, dump(OpenXLS(slices.Concat(bof, record(recordCodePage, 1250), label), "windows-1251")), "A1=čas")
	expect(t, dump(OpenXLS(slices.Concat(bof, label), "windows-1250")), "A1=čas")

	defer func(detect func([]byte) string) { charset.Detect = detect }(charset.Detect)
	charset.Detect = func(sample []byte) string { return map[string]string{"\xe8as\n": "windows-1252"}[string(sample)] }
	expect(t, dumpXLS(slices.Concat(bof, label)), "A1=èas")
}

func TestTheLastSectorMayBeShort(t *testing.T) {
	data := stored(t, "xlwt.xls")
	expect(t, dumpXLS(data[:len(data)-100]), dumpXLS(data))
}

func TestDamagedXLS(t *testing.T) {
	expect(t, dumpXLS(streamOf(record(recordPassword, 1))), "password")
	expect(t, dumpXLS(streamOf(nil, record(recordSharedLabel, 0, 0, 0, uint32(7)))), "damaged")
	expect(t, dumpXLS(streamOf(nil, record(recordNumber, 0, 0, 0, 1))), "damaged")
	for size := range everyRecord {
		expect(t, dumpXLS(everyRecord[:size]), "damaged")
	}
	for _, name := range []string{"xlwt.xls", "sheetjs-biff8.xls"} {
		data := stored(t, name)
		for size := 0; size < len(data)*3/4; size += 97 {
			expect(t, dumpXLS(data[:size]), "damaged")
		}
	}
	word := bytes.Replace(stored(t, "xlwt.xls"), []byte("W\x00o\x00r\x00k\x00"), []byte("F\x00o\x00r\x00k\x00"), 1)
	expect(t, dumpXLS(word), "damaged")
}

func FuzzRecords(f *testing.F) {
	f.Add(everyRecord)
	f.Add(stored(f, "sheetjs-biff2.xls"))
	f.Fuzz(func(_ *testing.T, data []byte) { dumpXLS(data) })
}

func FuzzCompoundFile(f *testing.F) {
	f.Add(stored(f, "xlwt.xls"))
	f.Add(stored(f, "sheetjs-biff5.xls"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if stream, _ := workbookStream(data); len(stream) > len(data) {
			t.Errorf("%d bytes hold a stream of %d", len(data), len(stream))
		}
		dumpXLS(data)
	})
}
