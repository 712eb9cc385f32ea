package sheet

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"unsafe"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/charset"
	"varlab/internal/input/sheet/unpack"
	"varlab/internal/input/sheet/workbook"
)

// Options overrule what Open would detect. The zero value detects everything.
type Options struct {
	Sheet     string
	Encoding  string
	Separator string
	// HeaderRow is the line above which there is no data.
	HeaderRow int
}

// maxWrappings is how many archives may lie one within another, a workbook's own zip included.
const maxWrappings = 3

// The extensions that mark the files to read in an archive. Formats are told by their contents.
var (
	textExtensions     = []string{".csv", ".tsv", ".txt"}
	rareExtensions     = []string{".tab", ".dat", ".prn"}
	workbookExtensions = []string{".xlsx", ".xlsm", ".xls", ".ods"}
	otherExtensions    = []string{".fods", ".xml", ".htm", ".html", ".zip"}
)

// Stem returns the name of a file without its folder and the extensions of its format.
func Stem(name string) string {
	name = name[strings.LastIndexAny(name, `/\`)+1:]
	for _, extensions := range [][]string{{".gz"}, slices.Concat(textExtensions, rareExtensions, workbookExtensions, otherExtensions)} {
		if hasExtension(name, extensions) {
			name = strings.TrimSuffix(name, path.Ext(name))
		}
	}
	return name
}

func hasExtension(name string, extensions []string) bool {
	return slices.Contains(extensions, strings.ToLower(path.Ext(name)))
}

// An opener reads one file, through whatever it is wrapped in.
type opener struct {
	Options
	budget    *unpack.Budget
	wrappings int // how deep the data at hand lies, from 1
}

// Open reads a text file or a workbook, which may be packed. Beside a problem it
// returns as much of the table as it has, never nil.
func Open(data []byte, o Options) (*Table, *notice.Problem) {
	if len(data) > maxBytes {
		return refuse(tooLarge("200 MB"))
	}
	return (&opener{Options: o, budget: unpack.NewBudget(len(data))}).open(data, nil)
}

func refuse(problem *notice.Problem) (*Table, *notice.Problem) { return newTable(), problem }

// open, openBook and openText take the results of the step before, and pass on its problem.
func (o *opener) open(data []byte, problem *notice.Problem) (*Table, *notice.Problem) {
	isPacked := unpack.IsGzip(data) || unpack.IsZip(data)
	switch o.wrappings++; {
	case problem != nil:
		return refuse(problem)
	case isPacked && o.wrappings > maxWrappings:
		return refuse(wrongFormat("an archive of archives", "Unpack it first."))
	case unpack.IsGzip(data):
		return o.open(o.budget.Gunzip(data))
	case unpack.IsZip(data):
		return o.openZip(data)
	case workbook.IsXLS(data):
		return o.openBook(workbook.OpenXLS(data, o.Encoding))
	}
	return o.openText(data, nil)
}

func (o *opener) openZip(data []byte) (*Table, *notice.Problem) {
	a, problem := o.budget.OpenZip(data)
	switch {
	case problem != nil:
		return refuse(problem)
	case workbook.IsXLSX(a):
		return o.openBook(workbook.OpenXLSX(a))
	case workbook.IsODS(a):
		return o.openBook(workbook.OpenODS(a))
	}
	if problem := refuseArchive(a); problem != nil {
		return refuse(problem)
	}

	texts, books := members(a, textExtensions), members(a, workbookExtensions)
	if len(texts)+len(books) == 0 {
		texts = members(a, rareExtensions)
	}
	// Beside a workbook, a smaller .txt file is its "read me".
	if len(books) == 1 && !slices.ContainsFunc(texts, func(f unpack.File) bool {
		return !hasExtension(f.Name, []string{".txt"}) || f.Size > books[0].Size || strings.EqualFold(f.Name, o.Sheet)
	}) {
		return o.open(books[0].Read())
	}
	if len(texts) == 0 {
		return refuse(wrongFormat("a zip archive without a CSV file or a single workbook", "Unpack it first."))
	}
	member := *o
	member.Sheet = "" // it chooses a file, and names no sheet within that
	return choosePage(list.Mapped(texts, func(f unpack.File) page {
		return page{f.Name, false, f.Size, func() (*Table, *notice.Problem) { return member.openText(f.Read()) }}
	}), o.Sheet)
}

// members returns the files with one of the extensions, apart from the notes that macOS adds.
func members(a *unpack.Archive, extensions []string) []unpack.File {
	return slices.DeleteFunc(slices.Clone(a.Files), func(f unpack.File) bool {
		return !hasExtension(f.Name, extensions) || strings.HasPrefix(f.Name, "__MACOSX")
	})
}

func (o *opener) openBook(book *workbook.Book, problem *notice.Problem) (*Table, *notice.Problem) {
	if problem != nil || len(book.Sheets) == 0 { // which only a web page may have
		return refuse(cmp.Or(problem, webPage()))
	}
	// Sign-in and error pages have tables too, so a web page must hold a series.
	needsSeries := book.IsWebPage && o.Sheet == ""
	t, problem := choosePage(list.Mapped(book.Sheets, func(s workbook.Sheet) page {
		return page{s.Name, s.Hidden, s.Size, func() (*Table, *notice.Problem) {
			t := &Table{grid: &grid{}, Encoding: book.Encoding, epoch: book.Epoch}
			problem := t.readSheet(book, s, o.Options)
			if problem == nil && needsSeries && !t.holdsSeries(book.SignIn) {
				problem = notice.Problemf("no-data", "The table has no rows of prices, returns or P&L.")
			}
			return t, problem
		}}
	}), o.Sheet)
	if needsSeries && o.HeaderRow == 0 && isNoData(problem) {
		return refuse(webPage())
	}
	return t, problem
}

func (o *opener) openText(data []byte, problem *notice.Problem) (*Table, *notice.Problem) {
	if problem = cmp.Or(problem, refuseBinary(data)); problem != nil {
		return refuse(problem)
	}
	encoding := o.Encoding
	if encoding == "" {
		encoding = charset.Of(data)
	}
	data, err := charset.Decode(data, encoding)
	if err != nil {
		return refuse(wrongFormat("a binary file, or text in a rare encoding", "Save the data as CSV in UTF-8, or as .xlsx.").At("input.encoding"))
	}
	// The cells are copied out of the text, so it can borrow the caller's bytes.
	t, problem := o.openDecoded(unsafe.String(unsafe.SliceData(data), len(data)))
	t.Encoding = encoding
	return t, problem
}

func (o *opener) openDecoded(text string) (*Table, *notice.Problem) {
	switch head := headOf(text); {
	case strings.HasPrefix(head, "<") && workbook.IsSpreadsheetML(text):
		return o.openBook(workbook.OpenSpreadsheetML(text))
	case strings.HasPrefix(head, "<") && workbook.IsFlatODS(text):
		return o.openBook(workbook.OpenFlatODS(text))
	case isWebPage(head):
		return o.openBook(workbook.OpenHTML(text))
	}
	if problem := refuseText(text); problem != nil {
		return refuse(problem)
	}
	t := newTable()
	t.splitText(text, o.Separator)
	return t, t.findData(o.Options)
}
