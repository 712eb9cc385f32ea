package sheet

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"
	"time"
)

func gzipOf(data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.Bytes()
}

// repeated joins n rows, which are numbered from 0.
func repeated(n int, row func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(row(i))
	}
	return text.String()
}

func isoDay(i int) string { return (Date(2024, 1, 15) + Day(i)).String() }

// sheetOf makes a workbook with a header, and n rows of a date and further cells.
func sheetOf(properties string, n int, cells func(i int) string) []byte {
	rows := repeated(n, func(i int) string { return fmt.Sprintf("<row><c><v>%d</v></c>%s</row>", 45306+i, cells(i)) })
	return workbookOf(properties, `<sheetData><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>`+rows+"</sheetData>",
		"<si><t>Date</t></si><si><t>Close</t></si><si><t>"+strings.Repeat("x", 30_000)+"</t></si>", "")
}

func priceCell(i int) string { return fmt.Sprintf("<c><v>%d.5</v></c>", 100+i%7) }

func mustOpen(t *testing.T, data []byte) *Table {
	t.Helper()
	table, problem := Open(data, Options{})
	if problem != nil {
		t.Fatal(problem)
	}
	return table
}

func TestWrappings(t *testing.T) {
	text, book := []byte("a;b\n1;2"), sheetOf("", 30, priceCell)
	for want, files := range map[string][][]byte{
		"1:a|b|2:1|2|":  {gzipOf(text), gzipOf(gzipOf(text)), zipOf(map[string]string{"a.dat": string(text)}), append([]byte("\ufeff\ufeff"), text...)},
		"1:Date|Close|": {gzipOf(book), zipOf(map[string]string{"a.XLSX": string(book), "readme.txt": "Version 2\n1"})},
	} {
		for i, data := range files {
			if got := dump(mustOpen(t, data)); !strings.HasPrefix(got, want) {
				t.Errorf("file %d: got %s, want %s", i, got, want)
			}
		}
	}
	if _, problem := Open(gzipOf(gzipOf(gzipOf(gzipOf(text)))), Options{}); problem == nil {
		t.Error("archives may nest without end")
	}
	for name, want := range map[string]string{`C:\in\dax.CSV.gz`: "dax", "a/BRK.B.ods": "BRK.B", "BRK.B": "BRK.B"} {
		if got := Stem(name); got != want {
			t.Errorf("the stem of %s is %s", name, got)
		}
	}
}

func TestBlanks(t *testing.T) {
	for text, want := range map[string]string{
		"mon day year\tOpen Close\n1 4 2021\t20.5\t21\n1 5 2021\t19\t20": "1:mon|day|year|Open|Close|2:1|4|2021|20.5|21|3:1|5|2021|19|20|",
		"mon day year\tClose\n1 4 2021\t21\n1 5 2021\t20":                "1:mon|day|year|Close|2:1|4|2021|21|3:1|5|2021|20|",
		"date a b\n20240115\t1.5\t2\n20240116\t3\t4":                     "1:date|a|b|2:20240115|1.5|2|3:20240116|3|4|",
		"date\ta\tb\n20240115 1.5 2\n20240116 3 4":                       "1:date|a|b|2:20240115|1.5|2|3:20240116|3|4|",
		"date\t\ta\tb\n2024-01-15\t1.5\t2\n2024-01-16\t3\t\t4":           "1:date|a|b|2:2024-01-15|1.5|2|3:2024-01-16|3|4|",
		"a\tb\tc\n1.5\t2.5 3.5\n4.5 \t5.5\t6.5\n\t7.5  8.5\t9.5":         "1:a|b|c|2:1.5|2.5|3.5|3:4.5|5.5|6.5|4:7.5|8.5|9.5|",
		"1.5 2.5\t3.5\n4.5 5.5\t6.5":                                     "1:1.5|2.5|3.5|2:4.5|5.5|6.5|",
		"date a b\n20240115   1.5  2\n20240116   3.5  4":                 "1:date|a|b|2:20240115|1.5|2|3:20240116|3.5|4|",
		"t a b\n1\t\t2.5\n2\t3.5\t4":                                     "1:t|a|b|2:1||2.5|3:2|3.5|4|",
		// Blanks that lie within cells, and tabs around a gap.
		"Date\tLast price\n2024-01-15\t1 234,5\t\n2024-01-16\t1 235,5\t": "1:Date|Last price|2:2024-01-15|1 234,5||3:2024-01-16|1 235,5||",
		"Date\tClose\n15 Jan 2024\t1.5\n16 Jan 2024\t2.5":                "1:Date|Close|2:15 Jan 2024|1.5|3:16 Jan 2024|2.5|",
		"Date\tClose\n2024 01 15\t1.5\n2024 01 16\t2.5":                  "1:Date|Close|2:2024 01 15|1.5|3:2024 01 16|2.5|",
		"t\ta\tb\n1\t\t2.5\n2\t3.5\t":                                    "1:t|a|b|2:1||2.5|3:2|3.5||",
		"t\ta\tb\n1\t\t2.5\n2\t3.5":                                      "1:t|a|b|2:1||2.5|3:2|3.5|",
		"1\t\t2.5\n2\t3.5":                                               "1:1||2.5|2:2|3.5|",
		"Closing price\n1 210\n1 215":                                    "1:Closing price|2:1 210|3:1 215|",
	} {
		if got := dump(mustOpen(t, []byte(text))); got != want {
			t.Errorf("%q\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestDateColumns(t *testing.T) {
	for column, want := range map[string]string{
		"日期|110/01/04|110/01/05":                     "2021-01-04 2021-01-05",
		"日期|99/12/31|100/01/03":                      "2010-12-31 2011-01-03",
		"日期|民國99年1月4日|民國99年1月5日":                     "2010-01-04 2010-01-05",
		"年月|110年01月|110年02月":                         "2021-01-01 2021-02-01",
		"日期|991231|1000103":                          "2010-12-31 2011-01-03",
		"Date|1990.09|1990.1|1990.11|1991.01":        "1990-09-01 1991-01-01",
		"Date|1871.0999999999999|1871.1099999999999": "1871-10-01 1871-11-01",
		"Date|1990,12|1991,01":                       "1990-12-01 1991-01-01",
	} {
		table := mustOpen(t, []byte(strings.ReplaceAll(column+"|", "|", ";1\n")))
		table.First, table.Types[0] = 1, table.columnTypes(1, table.End)[0]
		dates, problem := table.Dates(0, table.Notation(0, true), "")
		if got := fmt.Sprint(dates.Days[0], " ", dates.Days[len(dates.Days)-1]); problem != nil || got != want {
			t.Errorf("%s: got %s, %v", column, got, problem)
		}
	}
	for column, want := range map[string]Notation{
		"1990.11|1990.12|1991.01|1991.02": DottedMonth, "1990.11|1985.02|2004.07|1991.02": NotDates, "1990.042|1990.125|1990.208": NotDates,
	} {
		if got := mustOpen(t, []byte(strings.ReplaceAll(column+"|", "|", ";1\n"))).Notation(0, false); got != want {
			t.Errorf("%s without a header has notation %d", column, got)
		}
	}
}

func TestTaiwansShortYears(t *testing.T) {
	for _, c := range []struct {
		header    string
		era, year int
	}{{"收盤價", taiwanEra, 2007}, {"收盘价", 1900, 1996}, {"收盤價", 1900, 1996}, {"Close", 1900, 1996}} {
		table := mustOpen(t, []byte("Date,"+c.header+"\n"+repeated(40, func(i int) string {
			if at := time.Date(c.year, 3, 2+i, 0, 0, 0, 0, time.UTC); at.Weekday()%6 != 0 {
				return fmt.Sprintf("%d/%s,1.5\n", c.year-c.era, at.Format("01/02"))
			}
			return ""
		})))
		dates, _ := table.Dates(0, Written, "")
		if !strings.HasPrefix(dates.Days[0].String(), fmt.Sprint(c.year)) || (len(table.Notes) == 1) != (c.era == taiwanEra) {
			t.Errorf("%v: got %s, %v", c, dates.Days[0], table.Notes)
		}
	}
}

func TestBareSerialsFollowTheWorkbook(t *testing.T) {
	for properties, want := range map[string]string{"": "2024-01-15", `date1904="1"`: "2028-01-16"} {
		table := mustOpen(t, sheetOf(properties, 30, priceCell))
		if dates, _ := table.Dates(0, table.Notation(0, true), ""); dates.Days[0].String() != want {
			t.Errorf("%q: %s", properties, dates.Days[0])
		}
	}
}

func TestFarAndLongCellsCostLittle(t *testing.T) {
	const rows = 4000
	with := func(every int, cell string) *Table {
		return mustOpen(t, sheetOf("", rows, func(i int) string { return priceCell(i) + map[bool]string{true: cell}[i%every == 1%every] }))
	}
	if table := with(rows, `<c r="XFD2"><v>7</v></c>`); len(table.Types) != 2 || table.Len(2) != 2 || len(table.Notes) != 1 {
		t.Errorf("a stray cell: %d columns, %v", len(table.Types), table.Notes)
	}
	if table := with(1, `<c r="XFD2"><v>7</v></c>`); len(table.Types) != 3+maxGap || table.Cell(rows, 2+maxGap) != "7" {
		t.Errorf("a far column: %d columns", len(table.Types))
	}
	if table := with(1, `<c t="s"><v>2</v></c>`); table.text.Len() > 3*spareText || table.Cell(rows, 1) != "102.5" {
		t.Errorf("a long text in every row takes %d bytes", table.text.Len())
	}
	scattered := repeated(maxColumns/maxGap, func(i int) string {
		return `<c r="` + columnLetters((i+1)*maxGap-1) + `1"><v>7</v></c>`
	})
	sparse := sheetOf("", rows, func(i int) string {
		return map[bool]string{true: scattered, false: `<c r="XFD2"><v>7</v></c>`}[i == 0]
	})
	if _, problem := Open(sparse, Options{}); problem == nil || !strings.Contains(problem.Message, cellLimit) {
		t.Errorf("a sheet of mostly empty cells: %v", problem)
	}
	text := "1;2" + strings.Repeat(";", maxColumns-2) + "x\n" + strings.Repeat("1;2\n", rows)
	if table := mustOpen(t, []byte(text)); len(table.Types) != 2 {
		t.Errorf("a stray cell in text: %d columns", len(table.Types))
	}
}

func TestFormulasWithoutValues(t *testing.T) {
	const unsaved, zero = "<c><f>A1</f><v></v></c>", "<c><f>A1</f><v>0</v></c>"
	for name, c := range map[string]struct {
		cells func(i int) string
		want  string
	}{
		"all":               {func(int) string { return unsaved }, "refused: The formulas in column B (Close)"},
		"all saved as 0":    {func(int) string { return zero }, "refused: The formulas in column B (Close)"},
		"all but the first": {func(i int) string { return map[bool]string{true: priceCell(0), false: unsaved}[i == 0] }, "refused: "},
		"beside prices":     {func(i int) string { return priceCell(i) + unsaved }, "warning: The formulas in column C "},
		"true zeros":        {func(i int) string { return fmt.Sprintf("<c><f>A1</f><v>%d</v></c>", i%2) }, "read"},
		"a total":           {func(i int) string { return priceCell(i) + map[bool]string{true: "</row><row><c/>" + unsaved}[i == 29] }, "read"},
	} {
		got := "read"
		if table, problem := Open(sheetOf("", 30, c.cells), Options{}); problem != nil {
			got = "refused: " + problem.Message
		} else if len(table.Notes) > 0 {
			got = fmt.Sprint(table.Notes[0].Severity, ": ", table.Notes[0].Message)
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestWebPagesNeedASeries(t *testing.T) {
	history := func(n int) string {
		return "<table><tr><th>Date<th>Close" + repeated(n, func(i int) string { return fmt.Sprintf("<tr><td>%s<td>%d.5", isoDay(i), 100+i%7) }) + "</table>"
	}
	holdings := "<table><tr><th>Name<th>Matures<th>Weight" +
		repeated(200, func(i int) string {
			return fmt.Sprintf("<tr><td>Bond %c<td>%s<td>0.%d", 'A'+i%26, isoDay(i*i*37%1000), i)
		}) + "</table>"
	const form = `<form><input type="password"></form>`
	for page, want := range map[string]string{
		"Prices<br>" + history(3):                   "Table 1",
		history(3):                                  "Table 1",
		"<html>" + form + history(30):               "Table 1",
		"<html>" + holdings + history(30):           "Table 2",
		"<html>" + form + history(3):                "",
		"<html>" + holdings:                         "",
		"<html><table><tr><td>Error<td>403</table>": "",
	} {
		table, problem := Open([]byte(page), Options{})
		if table.Sheet != want || want == "" && !strings.Contains(problem.Message, "sign-in") {
			t.Errorf("%.80s: read %q, %v", page, table.Sheet, problem)
		}
	}
}

func TestHistoryIsPreferredToHoldings(t *testing.T) {
	holdings := "Name,Weight\n" + repeated(300, func(i int) string { return fmt.Sprintf("Share %c,0.%d\n", 'A'+i%26, i) })
	returns := "Return\n" + repeated(300, func(i int) string { return fmt.Sprintf("0.0%d\n", i) })
	history := "Date,NAV\n" + repeated(30, func(i int) string { return isoDay(i) + ",1.5\n" })
	for first, want := range map[string]string{holdings: "b.csv", returns: "a.csv"} {
		if table := mustOpen(t, zipOf(map[string]string{"a.csv": first, "b.csv": history})); table.Sheet != want {
			t.Errorf("%.20q: read %s", first, table.Sheet)
		}
	}
}

func TestHistoryIsPreferredToHoldingsUnderDatedFacts(t *testing.T) {
	holdings := "31-Dec-2024\nInception,03-May-2010\nHoldings as of,31-Dec-2024\n\nTicker,Name,Weight\n" +
		repeated(60, func(i int) string { return fmt.Sprintf("A%c,Firm %[1]c,1.%d\n", 'A'+i%26, i) })
	history := "Date,NAV\n" + repeated(25, func(i int) string { return isoDay(i) + ",1.5\n" })
	if table := mustOpen(t, zipOf(map[string]string{"a.csv": holdings, "b.csv": history})); table.Sheet != "b.csv" {
		t.Errorf("read %s", table.Sheet)
	}
}
