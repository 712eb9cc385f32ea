package market

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/source"
)

func TestProblems(t *testing.T) {
	for _, c := range []struct{ text, req, setting, mentions string }{
		{"", "", "", "empty"},
		{"Date,Close\n", "", "", "no rows"},
		{"Date,Close\n2024-01-15,1", "", "", "only one price"},
		{"1/2/2024,1\n1/3/2024,2", "", "input.dateOrder", `"1/2/2024" in row 1`},
		{body + "=====1/2/2024,1\n1/3/2024,2", "", "input.files.b.csv.dateOrder", "b.csv: The dates are ambiguous"},
		{"15/1/2024,1\n16/1/2024,2", `{"input":{"dateOrder":"mdy"}}`, "input.skipUnreadable", "read month first"},
		{"Date\tClose\n2024-01-15\t35,901\n2024-01-16\t35,619", "", "input.decimal", "35,901"},
		{"Datum;Kurs\n15.01.2024;35.901\n16.01.2024;35.619", "", "input.decimal", "35.901"},
		{"Date,Close\n" + body + "2024-02-30,4", "", "input.skipUnreadable", `"2024-02-30" in row 5`},
		{"Date,Close\n2024-01-1x,4\n" + body, "", "input.skipUnreadable", `"2024-01-1x" in row 2`},
		{"Date,Close\n" + body + "2024-01-18,about 4", "", "input.skipUnreadable", `"about 4" in row 5, column Close`},
		{"Close\n1O.5\n11.5\n12.5\n11.5", "", "input.skipUnreadable", `"1O.5" in row 2`},
		{"Date,Open,Close\n2024-01-15,1,1x5\n2024-01-16,2,1x6", "", "input.skipUnreadable", "column Close"},
		{"Date,Close\nweek 3 of 24,1\nweek 4 of 24,2", "", "input.dateColumn", "not a date"},
		{"Date,Close\n2024-01-15,998.5\n2024-01-16,1,002.5", "", "", "Row 3 has 3 cells"},
		{"Date,Close\n2024-01-15,10,5\n2024-01-16,11,25", "", "", "Row 2 has 3 cells"},
		{"Date A B\n2024-01-15 1 2\n2024-01-16 3\n2024-01-17 4 5", "", "input.separator", "Row 3"},
		{"Date,Close\n" + body + "2024-01-18,-3", "", "returns", "2024-01-18"},
		{"Date,Open,High,Low,Close,Volume\n2024-01-15,1,2,1,,9\n2024-01-16,1,2,1,,9", "", "input.columns", "No column"},
		{"Date,Volume\n" + body, "", "input.columns", "No column"},
		{"Date,Close\n" + body, `{"input":{"columns":["Clsoe"]}}`, "input.columns", `"Clsoe"`},
		{"Date,Close\n" + body, `{"input":{"columns":["Date"]}}`, "input.columns", "does not hold a series"},
		{"Date,Close\n" + body, `{"input":{"tickerColumn":"Name"}}`, "input.tickerColumn", "Date, Close"},
		{"Date,Close\n" + body, `{"input":{"headerRow":9}}`, "input.headerRow", "below row 9"},
		{"Date,Close\n" + body, `{"extra":["VaR"]}`, "models", `"VaR"`},
		{gappy, `{"assets":["C"]}`, "portfolio", "A, B"},
		{twice, `{"input":{"duplicates":"refuse"}}`, "input.duplicates", "2024-01-16, in rows 3 and 4"},
		{body + strings.ReplaceAll(body, ",1", ",2"), "", "input.duplicates", "column of tickers"},
		{body + "=====2023-01-16,1\n2023-01-17,2", "", "input.join", "b ends on 2023-01-17"},
		{"Date,Close\n" + body + "2024-01-18;11.5\n2024-01-19,11", "", "input.skipUnreadable", "in row 5 is not a date"},
		{"Date,Name,Action,Shares,Price\n2024-01-15,A,Market buy,5,10\n2024-01-18,B,Market sell,2,90", "", "", "list of trades"},
		{"Date,A,B\n2024-01-15,1.5,\n2024-01-16,2,\n2024-01-17,3,9", "", "input.columns", "B has only one price"},
		{body + "=====1\n3\n2", "", "", "b.csv has no dates"},
		{"Dia;Jan;Fev;Mar;Abr\n1;1;2,5;4;6\n2;1,5;3;4;5", "", "", "grid of days by months"},
		{"1\n3\n2=====1\n3", "", "", "cannot be aligned"},
		{body + "=====2024-01-15,0.01\n2024-01-16,-0.02", "", "input.kind", "b.csv like returns"},
		{"x\n0.01\n-0.02=====x\n1\n-2", "", "input.files.b.csv.percent", "look like percent"},
		{"1\n3\n2", `{"from":"2024-01-01"}`, "from", "no dates"},
		{body, `{"from":"2025-01-01"}`, "from", "runs from 2024-01-15 to 2024-01-17"},
		{body, `{"input":{"kind":"price"}}`, "input.kind", "prices, returns, pnl"},
		{body, `{"input":{"files":{"a.csv":{"separator":";"}}}}`, "input.files.a.csv.separator", "semicolon"},
		{body, `{"input":{"files":{"a.csv":{"kind":"pnl"}}}}`, "input.files.a.csv", "all files"},
		{strings.Repeat("1,", 2001) + "\n" + strings.Repeat("3,", 2001), "", "", "2,000 series"},
	} {
		data, problem := read(t, filesOf(c.text), requestOf(t, c.req))
		if problem == nil {
			t.Errorf("%.60q: read as %.80s", c.text, summary(data))
		} else if problem.Setting != c.setting || !strings.Contains(problem.Message, c.mentions) {
			t.Errorf("%.60q: got %q at %q, want %q at %q", c.text, problem.Message, problem.Setting, c.mentions, c.setting)
		}
	}
}

// weekdays returns 120 prices that wander from Monday 2024-01-01 on, after edit has had its way.
func weekdays(edit func(t int, day time.Time, price float64) (time.Time, float64)) string {
	text := "Date,Close\n"
	for t := range 120 {
		day := time.Date(2024, 1, 1+t/5*7+t%5, 0, 0, 0, 0, time.UTC)
		day, price := edit(t, day, 100+10*math.Sin(float64(t)/9)+math.Sin(float64(t*t)))
		text += fmt.Sprintf("%s,%.2f\n", day.Format(time.DateOnly), price)
	}
	return text
}

func scaled(from, to int, factor func(price float64) float64) string {
	return weekdays(func(t int, day time.Time, price float64) (time.Time, float64) {
		if t >= from && t < to {
			price = factor(price)
		}
		return day, price
	})
}

func moved(days func(t int) int) string {
	return weekdays(func(t int, day time.Time, price float64) (time.Time, float64) {
		return day.AddDate(0, 0, days(t)), price
	})
}

func TestNotes(t *testing.T) {
	clean := moved(func(int) int { return 0 })
	if data, _ := read(t, filesOf(clean), Request{}); len(data.Notes) != 1 {
		t.Errorf("a clean file has the notes %v", data.Notes)
	}
	for _, c := range []struct{ text, code, mentions string }{
		{clean, "kind", "Read a as prices"},
		{scaled(49, 65, func(float64) float64 { return 93 }), "stale", "2024-03-11"},
		{scaled(50, 51, func(float64) float64 { return 0 }), "zero", "2024-03-11"},
		{moved(func(t int) int { return t / 100 * 28 }), "gap", "2024-05-17 to 2024-06-17"},
		{moved(func(t int) int { return t / 119 }), "weekend", "2024-06-15"},
		{moved(func(t int) int { return 7*t - (t/5*7 + t%5) }), "frequency", "weekly"},
		{clean + "2024-01-02,5", "conflict", "last row was kept: a on 2024-01-02"},
		{clean + "2023-12-29,100", "unsorted", "row 122"},
		{twice, "duplicate", "2024-01-17"},
		{gappy, "aligned", "dropped 3 of 5 rows: B lacks 3"},
		{body + "2024-01-18,closed", "unreadable", `"closed" in row 4`},
		{"Date,Close\n2024-01-12,1\n,2\n" + body, "undated", "row 3"},
		{body + "Total,32.5", "footer", "row 4"},
		{"Date,A,B\n2024-01-15,1,\n2024-01-16,2,", "left-out", "B in a.csv, which is empty"},
		{"Date,Open,Close,Exchange\n2024-01-15,1,2,X\n2024-01-16,2,3,X", "columns", "and not Open, Exchange"},
		{"Rate\n1.095\n1.087", "decimal", "1.095"},
		{"Date,Close\n113/01/15,1\n113/01/16,2", "era", "a.csv: The years"},
		{"1\n3\n2", "no-dates", "oldest"},
		{"x\n1\n-2\n0.5", "percent", "typical move of a is 1%"},
		{"2024-01-15 10:00,1\n2024-01-15 11:00,2\n2024-01-16 10:00,3", "intraday", "last price"},
	} {
		data, problem := read(t, filesOf(c.text), Request{})
		if problem != nil {
			t.Errorf("%s: %v", c.code, problem)
		} else if !slices.ContainsFunc(data.Notes, func(n notice.Note) bool { return n.Code == c.code && strings.Contains(n.Message, c.mentions) }) {
			t.Errorf("no note %s with %q in %v", c.code, c.mentions, data.Notes)
		}
	}
}

func TestNotesStayShort(t *testing.T) {
	var text strings.Builder
	text.WriteString("Date,Ticker,Close\n")
	for ticker := range source.MaxSeries {
		fmt.Fprintf(&text, "2024-01-12,T%[1]d,%[2]d\n2024-01-15,T%[1]d,1\n2024-01-16,T%[1]d,2\n2024-01-16,T%[1]d,3\n", ticker, ticker%2)
	}
	data, problem := read(t, filesOf(text.String()), Request{})
	if problem != nil {
		t.Fatal(problem)
	}
	if size := len(fmt.Sprint(data.Notes)); len(data.Names) != source.MaxSeries || size > 1500 {
		t.Errorf("%d series have %d bytes of notes", len(data.Names), size)
	}
}

func TestPreviewShowsAFileThatRaisesAQuestion(t *testing.T) {
	reading := Preview(filesOf("Prices\nDate;Open;Close\n1/2/2024;1;1,5\n1/3/2024;2;2,5=====Date,Close\n"+body), Request{})
	if reading.Problem == nil || len(reading.Problem.Choices) != 2 || reading.Problem.Choices[0].Label != "Day first: 1/2/2024 is 2024-02-01" {
		t.Fatalf("problem %+v", reading.Problem)
	}
	guesses := map[string]any{}
	for _, g := range reading.Files[0].Guesses {
		guesses[g.Key] = g.Value
	}
	if order, asked := guesses["dateOrder"]; !asked || order != nil || guesses["separator"] != "semicolon" || guesses["headerRow"] != 2 {
		t.Errorf("guesses %v", guesses)
	}
	if got := fmt.Sprint(reading.Files[0].Sample[:3]); got != "[{1 unused [Prices  ] 0} {2 header [Date Open Close] 0} {3 data [1/2/2024 1 1,5] 0}]" {
		t.Errorf("sample %s", got)
	}
	if other := reading.Files[1]; fmt.Sprint(other.Columns) != "[{Date date} {Close series}]" || other.Last != "2024-01-17" {
		t.Errorf("the other file: %+v", other)
	}
}

// Whatever a preview shows as its guess must, once given, be accepted and change no value.
func TestGuessesAreSettings(t *testing.T) {
	for _, e := range slices.Concat(textExamples, layoutExamples, dateExamples, kindExamples) {
		files := filesOf(e.text)
		if len(files) > 1 || e.request != "" {
			continue
		}
		reading := Preview(files, Request{})
		for _, g := range slices.Concat(reading.Guesses, reading.Files[0].Guesses) {
			value, _ := json.Marshal(g.Value)
			req := fmt.Sprintf(`{"input":{%q:%s}}`, g.Key, value)
			if data, err := Read(files, requestOf(t, req)); err != nil || summary(data) != e.want {
				t.Errorf("%s with %s: %v, %v", e.name, req, data, err)
			}
		}
	}
}

func TestWhatIsAsked(t *testing.T) {
	s := simulate(1)
	edited := func(name string, edit func(values []float64)) simulation {
		values := slices.Clone(s[name])
		edit(values)
		return simulation{name: values}
	}
	crash := edited("gain", func(v []float64) {
		floats.Scale(2.5, v)
		v[100] = -1.2
	})
	fallingYield := edited("market", func(v []float64) {
		for t := range v {
			v[t] = 6 - 5*float64(t)/simulatedRows + 5*v[t]
		}
	})
	for _, c := range []struct{ text, req, want string }{
		{edited("close", func(v []float64) { clear(v[295:]) }).file("Close=close"), "", "Close ?worthless"},
		{edited("close", func(v []float64) { clear(v[295:]) }).file("Close=close"), `{"to":"2021-12-31"}`, "Close"},
		{edited("close", func(v []float64) { clear(v[100:103]) }).file("Close=close"), "", "Close"},
		{crash.file("Coin=gain:6"), "", "Coin ?below-total-loss"},
		{crash.file("Coin=gain:6"), `{"log":true}`, "Coin"},
		{s.file("r=gain%"), `{"input":{"percent":false}}`, "r"},
		{fallingYield.file("Obl=market"), "", "Obl ?yield"},
		{s.file("DGS10=yield"), `{"changes":true}`, "DGS10"},
		{s.file("DGS10=yield"), `{"assets":["DGS10"],"factors":["DGS10"]}`, "DGS10"},
		{"time,DAX\n1991.496,10.5\n1991.500,11.25\n1991.504,10.75", "", "DAX"},
		{"time,DAX\n1991.496,10.5\n1991.500,11.25\n1991.504,10.75", `{"input":{"dateColumn":""}}`, "DAX"},
		{"Day,DAX\n1,10.5\n2,11.25\n3,10.75", "", "DAX"},
	} {
		if got := outcome(t, c.text, requestOf(t, c.req)); got != c.want {
			t.Errorf("%.30q with %s: got %q, want %q", c.text, c.req, got, c.want)
		}
	}
	if data, _ := read(t, filesOf(crash.file("Coin=gain:6")), Request{Log: true}); data.Percent || data.Values[0][100] != -1.2 {
		t.Errorf("one log return below -1 made the file percent")
	}
}

func TestAYieldThatAPositionNamesIsNotCalledUnused(t *testing.T) {
	files := filesOf("Date,Close,Yield 10Y\n2024-01-15,100,4.1\n2024-01-16,102,4.15\n2024-01-17,101,4.12")
	for _, held := range [][]string{{"Close"}, {"Close", "Yield 10Y"}} {
		data, problem := read(t, files, Request{Assets: held})
		if problem != nil {
			t.Fatal(problem)
		}
		unused := slices.ContainsFunc(data.Notes, func(n notice.Note) bool { return n.Code == "left-out" || n.Code == "columns" })
		if unused != (len(held) == 1) {
			t.Errorf("holding %v gives the notes %v", held, data.Notes)
		}
	}
}
