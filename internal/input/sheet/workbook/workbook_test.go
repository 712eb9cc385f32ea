package workbook

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/unpack"
)

// dump writes the cells of a book as A1=text. A number has # for =, and a formula is marked f, or ! if unsaved.
func dump(book *Book, problem *notice.Problem) string {
	if problem != nil {
		return problem.Message
	}
	var text strings.Builder
	for _, s := range book.Sheets {
		fmt.Fprintf(&text, "[%s%s]", s.Name, map[bool]string{true: ", hidden"}[s.Hidden])
		problem := s.Read(func(c Cell) {
			if c.Row < 0 || c.Col < 0 {
				panic("a cell outside the sheet")
			}
			mark := map[bool]string{false: "=", true: "#"}[c.Number]
			if c.Formula {
				mark = map[bool]string{false: "f", true: "!"}[c.Unsaved] + mark
			}
			if (c.Text != "" || c.Formula) && text.Len() < 1e5 {
				fmt.Fprintf(&text, " %c%d%s%s", 'A'+c.Col, c.Row+1, mark, c.Text)
			}
		})
		if problem != nil {
			return problem.Message
		}
	}
	return text.String()
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func stored(t testing.TB, name string) []byte {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func dumpHTML(page string) string { return dump(OpenHTML(page)) }

func TestFilesOfOtherWriters(t *testing.T) {
	const xlwt = "[Contents] A1=Prices, made up[Data 1] A1=Date B1=Close C1=Volume D1=Return E1=Note" +
		" A2#2024-01-15 B2#100.25 C2#1000 D2#-0.3% E2=Köp 0 A3#2024-01-16 B3#101.123456789 C3#1001 D3#-0.2% E3=收盤 1 A4#2024-01-17 B4#-3 "
	const sheetJS = "[Prices] A1=Date B1=S&P Köp C1=Return A2#2024-01-15 B2#100.25 C2#1.5% A3#2024-01-16 B3#101.123456789 C3#-1.25% "
	for name, want := range map[string]string{
		"xlwt.xls": xlwt, "xlwt-1904.xls": xlwt, "sheetjs-biff8.xls": sheetJS, "sheetjs-biff5.xls": strings.Replace(sheetJS, "ö", "_", 1),
		"sheetjs-biff2.xls": "C1=Return A2#45306 B2#100.25 C2#0.015 ",
	} {
		if data := stored(t, name); IsXLS(data) {
			expect(t, dumpXLS(data), want)
		} else {
			t.Errorf("%s is not recognised", name)
		}
	}
	expect(t, dump(OpenSpreadsheetML(string(stored(t, "sheetjs-2003.xml")))), "B1=S&P Köp C1=Return A2#2024-01-15 B2#100.25 C2#1.5% ")
	expect(t, dumpHTML(string(stored(t, "sheetjs-table.xls"))), "B1=S&P Köp C1=Return A2=2024-01-15 B2=100.25 C2=1.50% ")
	a, _ := unpack.NewBudget(0).OpenZip(stored(t, "sheetjs.ods"))
	expect(t, dump(OpenODS(a)), "[Prices] A1=Date B1=S&P Köp C1=Return A2#45306 B2#100.25 C2#0.015 ")
}

const excelXML = `<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><!-- <Row> -->
<ss:Workbook><ss:Styles><ss:Style ss:ID="p"><ss:NumberFormat ss:Format="Percent"/></ss:Style><ss:Style ss:ID="q" ss:Parent="p"/>
<ss:Style ss:ID="f"><ss:NumberFormat ss:Format="Fixed"/></ss:Style></ss:Styles>
<ss:Worksheet ss:Name="A &amp; B"><ss:Table><ss:Row ss:Index="2"><ss:Cell ss:MergeAcross="1"><ss:Data ss:Type="String">S&P <B>500</B>; up</ss:Data>
<ss:Comment><ss:Data>note</ss:Data></ss:Comment></ss:Cell><ss:Cell ss:StyleID="q"><ss:Data ss:Type="Number">0.015</ss:Data></ss:Cell></ss:Row>
<ss:Row ss:Span="1"/><ss:Row><ss:Cell><ss:Data ss:Type="DateTime">2024-01-15T00:00:00.000</ss:Data></ss:Cell><ss:Cell/>
<ss:Cell><ss:Data ss:Type="DateTime">1899-12-31T16:30:00.000</ss:Data></ss:Cell><ss:Cell ss:Index="5" ss:StyleID="f"><ss:Data ss:Type="Number">2.5</ss:Data></ss:Cell>
<ss:Cell ss:Formula="=RC[-1]"/></ss:Row></ss:Table><WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></ss:Worksheet></ss:Workbook>`

func TestSpreadsheetML(t *testing.T) {
	if !IsSpreadsheetML(excelXML) || IsSpreadsheetML("<html><xml><x:Workbook>") {
		t.Error("the root is not what tells the format")
	}
	expect(t, dump(OpenSpreadsheetML(excelXML)), "[A & B, hidden] A2=S&P 500; up C2#1.5% A5=2024-01-15 C5=16:30:00 E5#2.5 F5!=")
	expect(t, dump(OpenSpreadsheetML(excelXML[:len(excelXML)-200])), "damaged")
}

const openXML = `<office:document-content><style:style style:name="h"><style:table-properties table:display="false"/></style:style>
<office:body><office:spreadsheet><table:table table:name="Old" table:style-name="h"/><table:table table:name="S">
<table:table-row table:number-rows-repeated="2"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>
<table:table-row><table:table-cell table:number-columns-spanned="2" office:value-type="string"><office:annotation><text:p>note</text:p></office:annotation>
<text:p>Adj<text:s/><text:span>Close</text:span></text:p><text:p>USD</text:p></table:table-cell><table:covered-table-cell/>
<table:table-cell office:value-type="time" office:time-value="PT16H30M00S"/>
<table:table-cell table:formula="of:=1/0" office:value-type="float" office:value="0"><text:p>#DIV/0!</text:p></table:table-cell><table:table-cell table:formula="of:=1"/></table:table-row>
<table:table-row table:number-rows-repeated="2"><table:table-cell office:value-type="date" office:date-value="2024-01-15"><text:p>15.01.</text:p></table:table-cell>
<table:table-cell table:number-columns-repeated="2" office:value-type="percentage" office:value="0.015"><text:p>2 %</text:p></table:table-cell></table:table-row>
<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>
</table:table></office:spreadsheet></office:body></office:document-content>`

func TestOpenDocument(t *testing.T) {
	expect(t, dump(OpenFlatODS(openXML)),
		"[Old, hidden][S] A3=Adj Close USD C3=16:30:00 D3f=#DIV/0! E3!= A4=2024-01-15 B4#1.5% C4#1.5% A5=2024-01-15 B5#1.5% C5#1.5%")
	bomb := strings.ReplaceAll(openXML, `"16384"/>`, `"16384" office:value-type="float" office:value="1"/>`)
	expect(t, dump(OpenFlatODS(strings.Replace(bomb, `repeated="2"`, `repeated="999999"`, 1))), "repeats a value")
	expect(t, dump(OpenFlatODS(openXML[:len(openXML)-200])), "damaged")
}

const webPage = `<HTML><script>"<table><td>1"</script><TABLE><TR><TD>Menu<td><table border=1>
<tr><th rowspan=2>Date<th colspan=2>Cl&ocirc;ture<tr><th>A<br>B</th><th>a < b<style>td{}</style>
<tr><td x:num="45306">15.01.2024</td><!-- <td>9</td> --><td x:num="1234.5678">1&nbsp;234,57</td><td x:num="0.01234">1.2%</td></tr>
</table></TABLE>`

func TestWebTables(t *testing.T) {
	expect(t, dumpHTML(webPage), "[Table 1] A1=Date B1=Clôture B2=A B C2=a < b A3=15.01.2024 B3#1234.5678 C3#1.234%[Table 2] A1=Menu")
	if got := dumpHTML("<table><tr><td>101.5<tr><td>10"); got != "[Table 1] A1=101.5" {
		t.Errorf("a page cut short: %s", got)
	}
}

func TestSheetsAreLimited(t *testing.T) {
	expect(t, dump(OpenSpreadsheetML(strings.Repeat("<Worksheet/>", maxSheets+1))), "limit of 5,000 sheets")
	expect(t, dumpHTML(strings.Repeat("<table>", maxSheets+1)), "limit of 5,000 sheets")
	expect(t, dumpHTML(strings.Repeat("<table><td>1</table>", maxSheets+1)), "limit of 5,000 sheets")
}

func FuzzSpreadsheetML(f *testing.F) {
	f.Add(excelXML)
	f.Fuzz(func(_ *testing.T, xml string) { dump(OpenSpreadsheetML(xml)) })
}

func FuzzOpenDocument(f *testing.F) {
	f.Add(openXML)
	f.Fuzz(func(_ *testing.T, xml string) { dump(OpenFlatODS(xml)) })
}

func FuzzWebPage(f *testing.F) {
	f.Add(webPage)
	f.Fuzz(func(_ *testing.T, page string) { dumpHTML(page) })
}
