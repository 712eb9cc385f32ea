package sheet

import (
	"archive/zip"
	"bytes"
	"io"
	"path"
	"slices"
	"strings"

	"varlab/internal/notice"
)

// An archive is a zip file: a workbook, or packed text files.
type archive struct {
	parts map[string]*zip.File // by lower-case name
	left  uint64               // bytes that may still be unpacked
}

// A page is a sheet of a workbook or a text file in an archive.
type page struct {
	name   string
	part   *zip.File
	hidden bool
}

func damaged() *notice.Problem {
	return notice.Problemf("damaged", "The workbook or zip file is damaged or incomplete. Download or save it again.")
}

func (t *Table) readArchive(data []byte, o Options) *notice.Problem {
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged()
	}
	a := &archive{parts: map[string]*zip.File{}, left: maxUnpacked}
	var texts []page
	for _, f := range r.File {
		name := strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(f.Name, `\`, "/"), "/"))
		a.parts[name] = f
		if slices.Contains([]string{".csv", ".tsv", ".txt"}, path.Ext(name)) && !strings.HasPrefix(name, "__macosx") {
			texts = append(texts, page{name: strings.ToValidUTF8(f.Name, "?"), part: f})
		}
	}
	switch {
	case a.parts["xl/workbook.xml"] != nil:
		w, problem := openWorkbook(a)
		if problem != nil {
			return problem
		}
		return t.readPage(a, w.sheets, o.Sheet, func(xml []byte) *notice.Problem {
			g, problem := w.readSheet(borrow(xml))
			if problem != nil {
				return problem
			}
			t.grid = g
			return t.findData(o)
		})
	case a.parts["xl/workbook.bin"] != nil:
		return wrongFormat("a binary Excel workbook (.xlsb)", saveAsCSV)
	case a.parts["content.xml"] != nil:
		return wrongFormat("an OpenDocument file (.ods)", saveAsCSV)
	case a.parts["index/document.iwa"] != nil:
		return wrongFormat("an Apple Numbers file", "Export it as Excel or CSV.")
	case a.parts["word/document.xml"] != nil:
		return wrongFormat("a Word document", "Copy the table and paste it.")
	case len(texts) == 0:
		return wrongFormat("a zip archive without a CSV file", "Unpack it first.")
	}
	return t.readPage(a, texts, o.Sheet, func(text []byte) *notice.Problem { return t.readText(text, o) })
}

// readPage reads the page that is asked for, or else the likeliest that holds data.
func (t *Table) readPage(a *archive, pages []page, wanted string, read func([]byte) *notice.Problem) *notice.Problem {
	var names []string
	var choices []notice.Choice
	for _, p := range pages {
		names, choices = append(names, p.name), append(choices, notice.Choice{Label: p.name, Value: p.name})
	}
	t.Sheets = names
	if wanted == "" {
		pages = likeliestFirst(pages)
	} else if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) }); i >= 0 {
		pages = pages[i : i+1]
	} else {
		return notice.Problemf("sheet", "There is no sheet %q. Set input.sheet to one of: %s.",
			wanted, strings.Join(names[:min(len(names), 20)], ", ")).At("input.sheet", choices...)
	}

	var problem *notice.Problem
	for _, p := range pages {
		*t = Table{grid: &grid{}, Sheet: p.name, Sheets: names}
		var data []byte
		if data, problem = a.unpack(p.part); problem == nil {
			problem = read(data)
		}
		if problem == nil || problem.Code != "empty" && problem.Code != "no-data" {
			break
		}
	}
	return problem
}

// likeliestFirst moves hidden pages, and small ones such as a cover, to the end.
func likeliestFirst(pages []page) []page {
	var largest uint64
	for _, p := range pages {
		if !p.hidden {
			largest = max(largest, p.part.UncompressedSize64)
		}
	}
	rank := func(p page) int {
		switch {
		case p.hidden:
			return 2
		case p.part.UncompressedSize64 < largest/4:
			return 1
		}
		return 0
	}
	return slices.SortedStableFunc(slices.Values(pages), func(p, q page) int { return rank(p) - rank(q) })
}

// unpack returns a part, or nothing if f is nil. Its declared size is checked
// first, and archive/zip refuses a part that outgrows it.
func (a *archive) unpack(f *zip.File) ([]byte, *notice.Problem) {
	if f == nil {
		return nil, nil
	}
	if f.UncompressedSize64 > a.left {
		return nil, tooLarge("400 MB unpacked")
	}
	a.left -= f.UncompressedSize64
	r, err := f.Open()
	const bestRatio = 1032 // of deflate
	if err != nil || f.UncompressedSize64/bestRatio > f.CompressedSize64 {
		return nil, damaged()
	}
	data := make([]byte, f.UncompressedSize64)
	if _, err := io.ReadFull(r, data); err != nil {
		return nil, damaged()
	}
	// Reading on to the end verifies the checksum.
	if _, err := io.Copy(io.Discard, r); err != nil {
		return nil, damaged()
	}
	return data, nil
}
