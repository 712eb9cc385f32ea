package sheet

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"varlab/internal/input/sheet/unpack"
)

func zipOf(parts map[string]string) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, _ := w.CreateHeader(&zip.FileHeader{Name: name})
		_, _ = part.Write([]byte(parts[name]))
	}
	_ = w.Close()
	return data.Bytes()
}

const (
	sharedXML = `<sst><si><t>Date</t></si><si><r><t>P&amp;</t></r><r><t xml:space="preserve">L &#x20AC;</t></r><rPh><t>x</t></rPh></si><si/></sst>`
	stylesXML = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd\.mm\.yyyy\ hh:mm"/><numFmt numFmtId="165" formatCode="0.00&quot; days&quot;;[Red]-0.00"/></numFmts>
		<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="10"/></cellXfs></styleSheet>`
	pricesXML = `<x:worksheet><x:sheetData>
		<x:row r="2"><x:c r="B2" t="s"><x:v>0</x:v></x:c><x:c r="C2" t="s"><x:v>1</x:v></x:c><x:c r="D2" t="inlineStr"><x:is><x:t>Return</x:t></x:is></x:c></x:row>
		<x:row r="3"><x:c r="B3" s="1"><x:v>45306</x:v></x:c><x:c r="C3" s="3"><x:v>1.125</x:v></x:c><x:c r="D3" t="e"><x:v>#N/A</x:v></x:c></x:row>
		<x:row r="4"/>
		<x:row><x:c/><x:c s="2"><x:v>45307.6875</x:v></x:c><x:c t="str"><x:f>A1</x:f><x:v>2,5</x:v></x:c><x:c s="4"><x:v>-1.1000000000000001E-2</x:v></x:c></x:row>
		</x:sheetData></x:worksheet>`
	coverXML = `<worksheet><sheetData><row><c t="inlineStr"><is><t>Version</t></is></c><c><v>2</v></c></row></sheetData></worksheet>`
)

func workbookOf(properties, prices, shared, styles string) []byte {
	return zipOf(map[string]string{
		"xl/workbook.xml": `<workbook><workbookPr ` + properties + `/><sheets><sheet name="Old" state="hidden" r:id="b"/>
			<sheet name="Cover" sheetId="7" r:id="a"/><sheet name="Prices" r:id="b"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="worksheets/sheet1.xml"/>
			<Relationship Target="/xl/worksheets/sheet2.xml" Id="b" Type="x/worksheet"/></Relationships>`,
		"xl/worksheets/sheet1.xml": coverXML, "xl/worksheets/sheet2.xml": prices, "xl/sharedStrings.xml": shared, "xl/styles.xml": styles,
	})
}

func dump(t *Table) (text string) {
	for row := range t.Height() {
		text += fmt.Sprint(t.Line(row), ":")
		for col := range t.Len(row) {
			text += t.Cell(row, col) + "|"
		}
	}
	return text
}

func TestWorkbook(t *testing.T) {
	data := workbookOf("", pricesXML, sharedXML, stylesXML)
	table, problem := Open(data, Options{})
	want := "2:|Date|P&L €|Return|3:|2024-01-15|1.125|#N/A|5:|2024-01-16 16:30:00|2,5|-1.1%|"
	if problem != nil || dump(table) != want || table.Sheet != "Prices" || table.First != 1 {
		t.Fatalf("sheet %s: %s, %v", table.Sheet, dump(table), problem)
	}
	if n, _ := table.Number(1, 2, ','); n.Value != 1.125 {
		t.Errorf("a stored number beside decimal commas became %v", n.Value)
	}
	if table, _ = Open(data, Options{Sheet: "cover"}); dump(table) != "1:Version|2|" {
		t.Errorf("the chosen sheet: %s", dump(table))
	}
	if _, problem = Open(data, Options{Sheet: "Other"}); problem == nil || len(problem.Choices) != 3 {
		t.Errorf("an unknown sheet: %v", problem)
	}
	if table, _ = Open(workbookOf(`date1904="1"`, pricesXML, sharedXML, stylesXML), Options{}); table.Cell(1, 1) != "2028-01-16" {
		t.Errorf("the 1904 system: %s", table.Cell(1, 1))
	}
}

func TestWorkbookUnderOtherNamesInUTF16(t *testing.T) {
	parts := map[string]string{
		"_rels/.rels":   `<Relationships><Relationship Id="r" Type="x/officeDocument" Target="/book/main.xml"/></Relationships>`,
		"book/main.xml": `<?xml version="1.0" encoding="UTF-16"?><workbook><sheets><sheet name="Prices" r:id="a"/></sheets></workbook>`,
		"book/_rels/main.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="../prices.xml"/>
			<Relationship Id="b" Type="x/sharedStrings" Target="words.xml"/><Relationship Id="c" Type="x/styles" Target="looks.xml"/></Relationships>`,
		"prices.xml": pricesXML, "book/words.xml": sharedXML, "book/looks.xml": stylesXML,
	}
	usual := dump(mustOpen(t, workbookOf("", pricesXML, sharedXML, stylesXML)))
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		wide := map[string]string{}
		for name, xml := range parts {
			wide[name], _ = unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(xml)
		}
		if got := dump(mustOpen(t, zipOf(wide))); got != usual {
			t.Errorf("got %s, want %s", got, usual)
		}
	}
}

func TestZippedText(t *testing.T) {
	table, problem := Open(zipOf(map[string]string{"README.txt": "Read me first", "f.CSV": "a;b\n1;2"}), Options{})
	if problem != nil || dump(table) != "1:a|b|2:1|2|" {
		t.Errorf("%s, %v", dump(table), problem)
	}
}

func TestLinesAreCountedAsInAnEditor(t *testing.T) {
	table, _ := Open([]byte("sep=;\r\n\"a\nb\";\"say \"\"c\"\"\"\r\n\r\n1;2\r\r\n3;4"), Options{})
	if got := dump(table); got != `2:a b|say "c"|5:1|2|6:3|4|` {
		t.Error(got)
	}
}

func TestRefusals(t *testing.T) {
	whole := workbookOf("", pricesXML, sharedXML, stylesXML)
	var bomb bytes.Buffer
	w := zip.NewWriter(&bomb)
	_, _ = w.CreateRaw(&zip.FileHeader{Name: "a.csv", UncompressedSize64: unpack.MaxBytes + 1})
	_ = w.Close()
	for i, c := range []struct {
		data     []byte
		mentions string
	}{
		{[]byte("\xef\xbb\xbf \n,,\n"), "empty"},
		{[]byte("\xd0\xcf\x11\xe0\xa1\xb1"), "damaged"},
		{[]byte("%PDF-1.7"), "PDF"},
		{[]byte("\n<!DOCTYPE html><p>1</p>"), "web page"},
		{[]byte(`<?xml version="1.0"?><rates>`), "XML"},
		{[]byte(`{"error": 429}`), "JSON"},
		{[]byte("\x01\x02\x03\x04 1,2"), "binary"},
		{[]byte("Too many requests"), "Too many requests"},
		{zipOf(map[string]string{"content.xml": "<office:body><office:text>"}), "no spreadsheet"},
		{whole[:len(whole)/2], "damaged"},
		{bytes.Replace(whole, []byte("1.125"), []byte("9.125"), 1), "damaged"},
		{workbookOf("", pricesXML[:len(pricesXML)-40], sharedXML, stylesXML), "damaged"},
		{bomb.Bytes(), "400 MB unpacked"},
		{make([]byte, maxBytes+1), "200 MB"},
		{bytes.Repeat([]byte("1\n"), maxRows+1), "1,000,000 rows"},
		{bytes.Repeat([]byte("1;"), maxColumns+1), "16,384 columns"},
		{[]byte(strings.Repeat("1;", maxColumns) + strings.Repeat("\n"+strings.Repeat("1;", maxColumns), mostIsolated) + strings.Repeat("\n1;2", 4000)), "50,000,000 cells"},
	} {
		if _, problem := Open(c.data, Options{}); problem == nil || !strings.Contains(problem.Message, c.mentions) {
			t.Errorf("case %d: want %q, got %v", i, c.mentions, problem)
		}
	}
}

// exercise reads every cell of a table in every way.
func exercise(t *testing.T, data []byte) {
	table, problem := Open(data, Options{})
	if problem != nil {
		return
	}
	if table.First >= table.End || table.End > table.Height() {
		t.Fatalf("rows %d to %d of %d", table.First, table.End, table.Height())
	}
	for col := range table.Types {
		table.Evidence(col)
		if dates, _ := table.Dates(col, table.Notation(col, true), ""); len(dates.Days) != table.End-table.First {
			t.Fatalf("%d dates", len(dates.Days))
		}
	}
}

func FuzzText(f *testing.F) {
	f.Add([]byte("sep=;\r\nTitle\n\"Date\";Close\n15.01.24;\"1.234,5\"\n16.01.24;2\nTotal;3"))
	f.Add([]byte("\xff\xfea\x00\t\x001\x00\n\x00"))
	f.Add([]byte("\xc8\xd5\xc6\xda  x\n20240115  1\n"))
	f.Add(zipOf(map[string]string{"a.csv": "1\n2"}))
	f.Add([]byte("mon day year\tA B\n1 4 2021\t1\t2\n1 5 2021 3\t4"))
	f.Add([]byte("日期;A\n99/12/31;1990.12\n100/01/03;1991.01"))
	f.Add([]byte("<table><tr><td>2024-01-15<td colspan=99>1<td>x<tr><td>2024-01-16<td>2</table>"))
	f.Fuzz(exercise)
}

// FuzzWorkbook varies the XML and zips it, since a changed archive would only fail its checksum.
func FuzzWorkbook(f *testing.F) {
	f.Add(`date1904="1"`, pricesXML, sharedXML, stylesXML)
	f.Add("", `<sheetData><row><c r="C1"><f/></c><c r="XFD1"><v>1</v></c></row><row><c r="B2"><f/><v>0</v></c><c r="A2"><v>2</v></c></row></sheetData>`, "", "")
	f.Fuzz(func(t *testing.T, properties, prices, shared, styles string) {
		exercise(t, workbookOf(properties, prices, shared, styles))
	})
}
