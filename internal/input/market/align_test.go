package market

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

const weekend = "Date,Coin,Share\n2024-01-12,0.01,0.02\n2024-01-13,-0.5,\n2024-01-14,0.1,\n2024-01-15,0.02,-0.01"

func TestAligningLosesNoMove(t *testing.T) {
	const days = "2024-01-12..2024-01-15 "
	runExamples(t, []example{
		{"simple returns compound", weekend, `{"input":{"percent":false}}`, "returns " + days + "Coin[0.01 -0.439] Share[0.02 -0.01]"},
		{"log returns add", weekend, `{"log":true,"input":{"percent":false}}`, "returns " + days + "Coin[0.01 -0.38] Share[0.02 -0.01]"},
		{"so says a header", strings.Replace(weekend, "Coin,Share", "A log return,B log return", 1), `{"input":{"percent":false}}`, "returns " + days + "A log return[0.01 -0.38] B log return[0.02 -0.01]"},
		{"P&L adds", weekend, `{"input":{"kind":"pnl"}}`, "pnl " + days + "Coin[0.01 -0.38] Share[0.02 -0.01]"},
		{"an earlier start is no move", "Date,A,B\n2024-01-10,-0.03,\n2024-01-11,0.03,\n2024-01-12,0.01,0.02\n2024-01-15,0.02,-0.01", "", "returns " + days + "A[0.01 0.02] B[0.02 -0.01]"},
	})
}

func TestDailyReturnsCompoundIntoMonths(t *testing.T) {
	daily := "Date,Return"
	for day := time.Date(2023, 6, 1, 0, 0, 0, 0, time.UTC); day.Year() < 2024; day = day.AddDate(0, 0, 1) {
		daily += "\n" + day.Format(time.DateOnly) + ",-0.01"
	}
	data, problem := read(t, filesOf(daily+"=====Date,Return\n2023-10-31,0.02\n2023-11-30,-0.01\n2023-12-31,0.01"), Request{})
	if problem != nil {
		t.Fatal(problem)
	}
	for month, days := range []float64{31, 30, 31} {
		if got, want := data.Values[0][month], math.Pow(0.99, days)-1; math.Abs(got-want) > 1e-12 {
			t.Errorf("month %d: got %v, want %v", month, got, want)
		}
	}
}

func TestPeriod(t *testing.T) {
	every := func(months, days int, skipped ...time.Weekday) (text string) {
		for i := range 60 {
			if day := time.Date(1960, time.Month(1+i*months), 1+i*days, 0, 0, 0, 0, time.UTC); !slices.Contains(skipped, day.Weekday()) {
				text += fmt.Sprintf("%s,%d.5\n", day.Format(time.DateOnly), 100+i)
			}
		}
		return text
	}
	for _, c := range []struct{ text, req, want string }{
		{every(0, 1, time.Saturday, time.Sunday), "", "day 252"},
		{every(0, 1, time.Friday, time.Saturday), "", "day 252"},
		{every(0, 1), "", "day 365"},
		{every(0, 7), "", "week 52"},
		{every(0, 10), "", "week 36.5"},
		{every(1, 0), "", "month 12"},
		{every(3, 0), "", "quarter 4"},
		{every(12, 0), "", "year 1"},
		{"1\n3\n2", "", "day 252"},
		{"1\n3\n2", `{"input":{"period":"month"}}`, "month 12"},
	} {
		data, problem := read(t, filesOf(c.text), requestOf(t, c.req))
		if problem != nil {
			t.Fatal(problem)
		}
		if got := fmt.Sprint(data.Period.Noun(), " ", data.Period.PerYear()); got != c.want {
			t.Errorf("%.40q: got %s, want %s", c.text, got, c.want)
		}
	}
}

func TestUnadjustedCloses(t *testing.T) {
	const adjusted = "Date,Close,Adj Close\n2024-01-15,20,10\n2024-01-16,,11\n2024-01-17,21,21\n"
	runExamples(t, []example{
		{"a gap is scaled", adjusted, "", threeDays + "a[10 11 21] @[20 22 21]"},
		{"beside a file without", body + "=====" + adjusted, "", plain + " b[10 11 21] @[] @[20 22 21]"},
		{"of each ticker", "Date,A.Close,A.Adjusted,B.Close,B.Adjusted\n2024-01-15,2,1,6,5\n2024-01-17,4,3,8,7", "", threeDays + "A[1 3] B[5 7] @[2 4] @[6 8]"},
		{"joined", "Date,Close\n2024-01-12,9\n=====" + adjusted, `{"input":{"join":true}}`, "prices 2024-01-12..2024-01-17 a[9 10 11 21] @[9 20 22 21]"},
	})
}

func TestNamedSeriesAreRead(t *testing.T) {
	const bars = "Date,Open,High,Low,Close,VIX\n2024-01-15,1,3,1,2,20\n2024-01-17,2,4,2,3,25"
	runExamples(t, []example{
		{"beside bars", bars, `{"assets":["VIX","a"],"factors":["VIX"]}`, threeDays + "a[2 3] VIX[20 25]"},
		{"beside chosen columns", bars, `{"input":{"columns":["Open"]},"assets":["Open","VIX"],"factors":["VIX"]}`, threeDays + "Open[1 2] VIX[20 25]"},
		{"an asset that was passed over", bars, `{"assets":["VIX"]}`, threeDays + "VIX[20 25]"},
		{"a yield through zero", "Date,2Y,10Y\n2024-01-15,0.1%,1\n2024-01-16,0%,2\n2024-01-17,-0.1%,3", `{"assets":["2Y"],"factors":["2Y"]}`, threeDays + "2Y[0.1 0 -0.1]"},
		{"a rate with a gap", "Date,FX\n2024-01-15,1.10\n2024-01-16,0\n2024-01-17,1.11", `{"assets":["FX"],"factors":["FX"]}`, threeDays + "FX[1.1 1.11]"},
		{"a file by its name", "Date,Close\n" + body + "=====DATE,VALUE\n" + body, `{"input":{"columns":["Close"]},"assets":["Close","b"],"factors":["b"]}`, threeDays + "Close[10.5 11.25 10.75] b[10.5 11.25 10.75]"},
		{"beside returns", "Date,Return\n2024-01-15,1\n2024-01-17,-2=====" + body, `{"assets":["a","b"],"factors":["b"]}`, "returns 2024-01-15..2024-01-17 a[0.01 -0.02] b[10.5 10.75]"},
	})
}

func TestCurrencies(t *testing.T) {
	for text, want := range map[string]string{
		underHeader("Date;VOLV-B.ST;AAPL;BP.L;SAP GY Equity;BTC-EUR;Gold"):                                      "SEK USD GBP EUR EUR ",
		underHeader("Date;BRK.B;AAPL"):                                                                          "",
		underHeader("Date;Close (NOK)"):                                                                         "NOK",
		"A;B;C\n$1.5;1.5 €;CHF 2\n$1.6;1.7 €;CHF 3":                                                             "USD EUR CHF",
		"Date,SPI,DAX\n,CHF,EUR\n2024-01-15,1.5,2\n2024-01-16,1.6,3":                                            "CHF EUR",
		"Date,Ticker,Ccy,Close\n2024-01-15,A,JPY,1\n2024-01-15,B,GBp,2\n2024-01-16,A,JPY,3\n2024-01-16,B,GBp,4": "JPY GBP",
	} {
		if data, problem := read(t, filesOf(text), Request{}); problem != nil || strings.Join(data.Currencies, " ") != want {
			t.Errorf("%q: got %v, %v, want %s", text, data, problem, want)
		}
	}
}
