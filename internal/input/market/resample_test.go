package market

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
)

const byWeek, byMonth = `{"input":{"resample":"week"}}`, `{"input":{"resample":"month"}}`

// newYear dates values from Thursday to Sunday, on the Monday that begins 2024, and on two more days of January.
func newYear(header string, values ...string) string {
	for i, day := range []string{"2023-12-28", "2023-12-29", "2023-12-31", "2024-01-01", "2024-01-05", "2024-01-09"} {
		header += "\n" + day + "," + values[i]
	}
	return "Date," + header
}

func TestResampling(t *testing.T) {
	const days = " 2023-12-31..2024-01-09 "
	prices, moves := newYear("Close", "1", "2", "3", "4", "5", "6"), newYear("Return", "0.01", "-0.01", "0.02", "0.03", "-0.02", "0.01")
	runExamples(t, []example{
		{"the last price of each week", prices, byWeek, "prices" + days + "a[3 5 6]"},
		{"and of each month", prices, byMonth, "prices" + days + "a[3 6]"},
		{"before 1970", "1969-12-26,1\n1969-12-28,2\n1969-12-29,3\n1970-01-02,4", byWeek, "prices 1969-12-28..1970-01-02 a[2 4]"},
		{"returns compound", moves, byWeek, "returns" + days + "a[0.019898 0.0094 0.01]"},
		{"log returns add", moves, `{"log":true,"input":{"resample":"week"}}`, "returns" + days + "a[0.02 0.01 0.01]"},
		{"P&L adds", moves, `{"input":{"resample":"month","kind":"pnl"}}`, "pnl" + days + "a[0.02 0.02]"},
		{"returns left in percent", newYear("Return", "1", "-1", "2", "3", "-2", "1"), `{"input":{"resample":"week","percent":false}}`, "returns" + days + "a[1.9898 0.94 1]"},
		{"a yield keeps its level", moves + "=====" + prices, `{"assets":["a","b"],"factors":["b"],"input":{"resample":"week"}}`, "returns" + days + "a[0.019898 0.0094 0.01] b[3 5 6]"},
		{"closes follow", newYear("Close,Adj Close", "2,1", "4,2", "6,3", "4,4", "5,5", "6,6"), byWeek, "prices" + days + "a[3 5 6] @[6 5 6]"},
		{"weekly already", "2024-01-05,1\n2024-01-12,2\n2024-01-19,3", byWeek, "prices 2024-01-05..2024-01-19 a[1 2 3]"},
		{"weeks to months", "2024-01-19,1\n2024-01-26,2\n2024-02-02,3", byMonth, "prices 2024-01-26..2024-02-02 a[2 3]"},
	})
	data := mustRead(t, newYear("High,Low,Close", "9,1,2", "4,2,3", "5,3,4", "6,2,5", "8,4,6", ",,7"), byWeek)
	if got := fmt.Sprint(data.Period.Noun(), data.Period.PerYear(), data.Highs, data.Lows); got != "week52 [[9 8 NaN]] [[1 2 NaN]]" {
		t.Errorf("got %s", got)
	}
}

func TestWhatCannotBeResampled(t *testing.T) {
	for _, c := range []struct{ text, req, want string }{
		{"1\n2\n3", byWeek, "it has no dates"},
		{"2024-01-31,1\n2024-02-29,2\n2024-03-29,3", byWeek, "it is monthly"},
		{body, byMonth, "it lies within one month"},
		{table("Return,VaR99", asReturns(walk(1, 0.01)), walk(2, 0.01)), `{"extra":["VaR99"],"input":{"resample":"week"}}`, "the forecasts in VaR99 are for a day"},
	} {
		_, problem := read(t, filesOf(c.text), requestOf(t, c.req))
		if problem == nil || !strings.Contains(problem.Message, c.want) || problem.Setting != "input.resample" {
			t.Errorf("got %v, want %s", problem, c.want)
		}
	}
}

func TestResamplingHidesNoFaultOfTheDailyRows(t *testing.T) {
	prices := walk(1, 0.01)
	if got := asked(mustRead(t, table("A", times(prices, 101, 102, 3)), byWeek)); got != "spike" {
		t.Errorf("a spike on a Tuesday raises %q", got)
	}
	if _, problem := read(t, filesOf(table("A", times(prices, 101, 102, -1))), requestOf(t, byWeek)); problem == nil || problem.Code != "negative-price" {
		t.Errorf("a negative price on a Tuesday gives %v", problem)
	}
	stale := slices.Concat(prices[:all-10], slices.Repeat(prices[all-10:all-9], 10))
	if note := noteOf(mustRead(t, table("A", stale), byMonth), "stale"); !strings.Contains(note, "9 rows") {
		t.Errorf("stale rows give the note %q", note)
	}
	for _, c := range []struct {
		from, to  int
		req, want string
	}{
		{22, 52, byWeek, "[2021-03-19]"},
		{22, 52, byMonth, "[2021-03-31]"},
		{42, 60, byMonth, "[]"}, // all within March
	} {
		data := mustRead(t, table("A", without(prices, c.from, c.to)), c.req)
		var dates []string
		for _, row := range data.AfterGaps {
			dates = append(dates, data.Dates[row])
		}
		if fmt.Sprint(dates) != c.want {
			t.Errorf("%+v: the rows after gaps are %v", c, dates)
		}
	}
}

func TestAPastIsDrawnByTheDayAndThenResampled(t *testing.T) {
	text := table("Old,New", walk(1, 0.01), without(walk(2, 0.01), 0, 202))
	daily, weekly := mustRead(t, text, ""), mustRead(t, text, byWeek)
	want := slices.DeleteFunc(only(daily.Values[1], on(time.Friday)), math.IsNaN)
	if !floats.Equal(weekly.Values[1][:len(want)], want) || !slices.Equal(weekly.Backfills, daily.Backfills) {
		t.Errorf("got %v from %v, want %v", weekly.Values[1], weekly.Backfills, want)
	}
}
