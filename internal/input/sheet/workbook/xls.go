package workbook

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/richardlehane/mscfb"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/charset"
	"varlab/internal/input/sheet/unpack"
)

// The records of the workbook as a whole. A digit names the version of BIFF that has this type.
const (
	recordBOF2, recordBOF3, recordBOF4, recordBOF = 0x0009, 0x0209, 0x0409, 0x0809
	recordXF3, recordXF4, recordXF                = 0x0243, 0x0443, 0x00e0
	recordFormat2, recordFormat                   = 0x001e, 0x041e

	recordEOF      = 0x000a
	recordContinue = 0x003c
	recordPassword = 0x002f
	recordCodePage = 0x0042
	record1904     = 0x0022
	recordSheet    = 0x0085
	recordStrings  = 0x00fc
)

const compoundSignature = "\xd0\xcf\x11\xe0"

// What a BOF record may open.
const opensWorkbook, opensSheet = 0x05, 0x10

// An xls is a workbook in Excel's binary format ([MS-XLS]): BIFF8 from Excel 97, BIFF5
// before it, or the single sheet of BIFF2 to 4 that simple exporters still write.
type xls struct {
	Book
	version  int    // of BIFF
	codePage string // the encoding of text before BIFF8, if the workbook states it
	strings  []string
	formats  numberFormats
	formatOf []int // the number format of each cell style
}

// IsXLS reports whether data begins as an xls workbook does, or another Office file of its time.
func IsXLS(data []byte) bool {
	f := fields(data)
	return bytes.HasPrefix(data, []byte(compoundSignature)) || isBOF(f.u16(0)) && (f.u16(6) == opensWorkbook || f.u16(6) == opensSheet)
}

func isBOF(id int) bool {
	return id == recordBOF || id == recordBOF2 || id == recordBOF3 || id == recordBOF4
}

// codePages names the encodings by the numbers that Windows gives them.
var codePages = map[int]string{
	1250: "windows-1250", 1251: "windows-1251", 1252: "windows-1252", 1253: "windows-1253", 1254: "windows-1254", 1257: "windows-1257",
	932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5", 10000: "macintosh",
}

// OpenXLS lists the sheets of an xls workbook. The encoding, which may be "", is for one that does not state its own.
func OpenXLS(data []byte, encoding string) (*Book, *notice.Problem) {
	stream, problem := workbookStream(data)
	if problem != nil {
		return nil, problem
	}
	s := recordScanner{rest: stream}
	if !s.next() || !isBOF(s.id) {
		return nil, unpack.Damaged()
	}
	w := &xls{Book: Book{Epoch: Epoch1900, Size: len(stream)}, version: 5, formats: numberFormats{}}
	if s.id != recordBOF {
		w.version = 2 + s.id>>9
	} else if s.body.u16(0) == 0x0600 {
		w.version = 8
	}
	if w.version < 8 {
		w.findEncoding(s, encoding)
	}
	alone := s.body.u16(2) != opensWorkbook
	var starts []int
	for s.next() && s.id != recordEOF && w.problem == nil {
		const worksheet = 0 // and not a chart or macros
		if s.id == recordSheet && s.body.u8(5) == worksheet {
			starts = append(starts, s.body.u32(0))
			hidden := s.body.u8(4)&3 != 0
			name, _ := w.text(&s, 6, 1)
			w.add(Sheet{Name: name, Hidden: hidden})
		} else {
			w.readGlobal(&s)
		}
	}
	if w.problem != nil {
		return nil, w.problem
	}
	if alone {
		starts, w.Sheets = []int{0}, []Sheet{{Name: "Sheet1"}}
	}

	// A sheet runs to the start of the next, so no two share their records.
	bounds := append(slices.Sorted(slices.Values(starts)), len(stream))
	if len(slices.Compact(slices.Clone(bounds))) < len(bounds) || !slices.IsSorted(bounds) {
		return nil, unpack.Damaged()
	}
	for i, start := range starts {
		at, _ := slices.BinarySearch(bounds, start)
		records := stream[start:bounds[at+1]]
		w.Sheets[i].Size = len(records)
		w.Sheets[i].Read = func(put func(Cell)) *notice.Problem { return w.readSheet(records, put) }
	}
	return w.finish()
}

// workbookStream returns the records of a workbook. From BIFF5 on they lie in a compound file ([MS-CFB]), which is a small file system.
func workbookStream(data []byte) ([]byte, *notice.Problem) {
	if !bytes.HasPrefix(data, []byte(compoundSignature)) {
		return data, nil
	}
	// Some programs do not fill the last sector, which mscfb needs for the directory. The streams are read without the padding.
	const sector = 512
	file := bytes.NewReader(append(slices.Clip(data), make([]byte, -len(data)&(sector-1))...))
	container, err := mscfb.New(file)
	if file.Reset(data); err != nil {
		return nil, unpack.Damaged()
	}
	streams := map[string]*mscfb.File{}
	for _, f := range container.File {
		// Folders hold embedded documents, whose streams have the same names. A damaged file may state any size.
		if len(f.Path) == 0 && f.Size <= int64(len(data)) {
			streams[strings.ToLower(f.Name)] = f
		}
	}
	switch f := cmp.Or(streams["workbook"], streams["book"]); {
	case f != nil:
		stream := make([]byte, f.Size)
		if _, err := io.ReadFull(f, stream); err == nil {
			return stream, nil
		}
	case streams["encryptedpackage"] != nil:
		return nil, passwordProtected()
	case streams["worddocument"] != nil, streams["powerpoint document"] != nil:
		return nil, notice.Problemf("format", "This is a Word or PowerPoint document, which cannot be read. Copy the table and paste it.")
	}
	return nil, unpack.Damaged()
}

// findEncoding takes the code page that the workbook states, or else the given encoding, or else detects it from the labels.
func (w *xls) findEncoding(s recordScanner, given string) {
	var labels []byte
	for s.next() && w.codePage == "" {
		switch text := s.body.from(8); {
		case s.id == recordCodePage:
			w.codePage = codePages[s.body.u16(0)]
		case (s.id == recordLabel || s.id == recordLabel2) && !isASCII(text):
			labels = append(append(labels, text...), '\n')
		}
	}
	if w.codePage == "" {
		w.Encoding = cmp.Or(given, charset.Of(labels))
	}
}

func isASCII(text []byte) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return c >= 0x80 })
}

// readGlobal takes from a record what the sheets share.
func (w *xls) readGlobal(s *recordScanner) {
	switch s.id {
	case recordPassword:
		w.problem = passwordProtected()
	case record1904:
		if s.body.u16(0) != 0 {
			w.Epoch = epoch1904
		}
	case recordXF:
		w.formatOf = append(w.formatOf, s.body.u16(2))
	case recordXF3, recordXF4:
		w.formatOf = append(w.formatOf, s.body.u8(1))
	case recordFormat, recordFormat2:
		id, at := len(w.formats), 0 // before BIFF5, formats are numbered as they come
		if s.id == recordFormat {
			if at = 2; w.version >= 5 {
				id = s.body.u16(0)
			}
		}
		code, _ := w.text(s, at, map[bool]int{false: 1, true: 2}[w.version == 8])
		w.formats[id] = styleOf(code)
	case recordStrings:
		count := s.body.u32(4)
		for s.take(8); len(w.strings) < count; {
			text, ok := s.unicodeString(2)
			if !ok {
				break // some writers count too many; a cell that needs one of them is damage
			}
			w.strings = append(w.strings, oneLine(text))
		}
	}
}

// text reads the string at an offset of a record, and reports whether it is whole.
func (w *xls) text(s *recordScanner, at, lengthBytes int) (string, bool) {
	s.take(at)
	if w.version == 8 {
		text, ok := s.unicodeString(lengthBytes)
		return oneLine(text), ok
	}
	length, ok := s.take(lengthBytes)
	data := s.body[:min(length, len(s.body))]
	if isASCII(data) { // which saves a call to the library for nearly every cell
		return oneLine(string(data)), ok
	}
	text, err := charset.Decode(data, cmp.Or(w.codePage, w.Encoding))
	return oneLine(string(text)), ok && err == nil
}
