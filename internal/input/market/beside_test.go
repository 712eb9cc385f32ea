package market

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
)

// without returns values that are missing on the rows from..to-1.
func without(values []float64, from, to int) []float64 { return times(values, from, to, math.NaN()) }

// asReturns has a row for every price, so the first has a return too.
func asReturns(prices []float64) []float64 { return append([]float64{0.001}, returnsOf(prices)...) }

// only keeps the values of the days that pass a test.
func only(values []float64, keep func(day, next time.Time) bool) []float64 {
	values = slices.Clone(values)
	for t := range values {
		if !keep(tradingDay(t), tradingDay(t+1)) {
			values[t] = math.NaN()
		}
	}
	return values
}

func endsMonth(day, next time.Time) bool { return day.Month() != next.Month() }

func on(weekday time.Weekday) func(day, next time.Time) bool {
	return func(day, _ time.Time) bool { return day.Weekday() == weekday }
}

// heldPart writes all that the data says of the held series.
func heldPart(d *Data) string {
	held := len(d.Names) - d.NotHeld
	parts := []any{d.Kind, d.Period, d.Percent, d.Names[:held], d.Dates, d.AfterGaps, d.Values[:held], d.Available}
	for _, name := range d.Names[:held] {
		i := slices.Index(d.Names, name)
		if j := slices.IndexFunc(d.Backfills, func(b Backfill) bool { return b.Series == name }); j >= 0 {
			parts = append(parts, d.Backfills[j])
		}
		if d.Currencies != nil && d.Currencies[i] != "" {
			parts = append(parts, d.Currencies[i])
		}
	}
	text, _ := json.Marshal(parts)
	return string(text)
}

// choosing returns a request with the first choice of a problem.
func choosing(t *testing.T, req Request, problem *notice.Problem) Request {
	t.Helper()
	setting := strings.Replace(problem.Setting, ".csv", "_csv", 1)
	text := answering(notice.Answer{Setting: setting, Value: problem.Choices[0].Value})
	if err := json.Unmarshal([]byte(strings.Replace(text, "_csv", ".csv", 1)), &req); err != nil {
		t.Fatal(err)
	}
	return req
}

func TestSeriesThatAreNotHeldChangeNothingOfTheOthers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		kind := rapid.SampledFrom([]string{Prices, Returns}).Draw(t, "kind")
		column := func(seed uint64, kind string) []float64 {
			values := walk(seed, 0.01)
			if kind == Returns {
				values = asReturns(values)
			}
			for _, row := range rapid.SliceOfN(rapid.IntRange(0, all-9), 0, 8).Draw(t, "holidays") {
				values[row] = math.NaN()
			}
			return without(values, 0, rapid.SampledFrom([]int{0, 1, 60, 120}).Draw(t, "start"))
		}
		ofIndex := rapid.SampledFrom([]string{Prices, kind}).Draw(t, "kind of the index")
		files := filesOf(table("Close", column(1, Prices)) + "=====" + table("AAA,BBB", column(2, kind), column(3, kind)) +
			"=====" + table("VOD.L,CCC", column(4, ofIndex), column(5, ofIndex)))
		req := Request{Assets: []string{"AAA", "BBB"}, Log: rapid.Bool().Draw(t, "log")}
		req.Input.FillForward = rapid.Bool().Draw(t, "fill")
		req.Input.Resample = rapid.SampledFrom([]string{"", "week", "month"}).Draw(t, "resample")
		alone, problem := read(t, files, req)
		if problem != nil {
			t.Fatal(problem)
		}
		req.Beside, req.Factors, req.Rates = []string{"AAA", "VOD.L", "a"}, []string{"a"}, []string{"a"}
		data, problem := read(t, files, req)
		if problem != nil {
			t.Fatal(problem)
		}
		if heldPart(data) != heldPart(alone) || data.NotHeld != 2 || strings.Join(data.Names, " ") != "AAA BBB a VOD.L" {
			t.Fatalf("%v\n%s\ninstead of\n%s", data.Names, heldPart(data), heldPart(alone))
		}
		for _, values := range data.Values {
			if len(values) != len(data.Dates) || floats.HasNaN(values) {
				t.Fatalf("%d values on %d dates: %v", len(values), len(data.Dates), values)
			}
		}
	})
}

func TestSeriesThatAreNotHeldLoseNoMove(t *testing.T) {
	const (
		held  = "Date,A\n2024-01-15,10\n2024-01-17,11\n2024-01-18,12\n2024-01-19,13====="
		moves = "Date,A,B\n2024-01-15,0.01,0.02\n2024-01-16,,0.01\n2024-01-17,-0.01,-0.03\n2024-01-18,0.02,\n2024-01-19,0.01,0.01"
		index = "Date,Close\n2024-01-12,40\n2024-01-16,50\n2024-01-17,55\n2024-01-19,44\n2024-01-22,45"
		days  = " 2024-01-15..2024-01-19 "
		ofA   = days + "A[0.01 -0.01 0.02 0.01] "
	)
	runExamples(t, []example{
		{"prices are carried", held + index, `{"assets":["a"],"beside":["b"]}`, "prices" + days + "a[10 11 12 13] b[40 55 55 44]"},
		{"also from before from", held + index, `{"assets":["a"],"beside":["b"],"from":"2024-01-15"}`, "prices" + days + "a[10 11 12 13] b[40 55 55 44]"},
		{"returns compound", moves, `{"assets":["A"],"beside":["B"]}`, "returns" + ofA + "B[0.02 -0.0203 0 0.01]"},
		{"P&L adds", moves, `{"assets":["A"],"beside":["B"],"input":{"kind":"pnl"}}`, "pnl" + ofA + "B[0.02 -0.02 0 0.01]"},
		{"prices become returns", moves + "=====2024-01-11,20\n2024-01-12,20\n2024-01-16,25\n2024-01-17,30\n2024-01-19,36", `{"assets":["A"],"beside":["b"]}`, "returns" + ofA + "b[0 0.5 0 0.2]"},
		{"a factor stays a level", moves + "=====" + index, `{"assets":["A"],"beside":["b"],"factors":["b"]}`, "returns" + ofA + "b[40 55 55 44]"},
		{"a yield may begin after a holiday", held + strings.Replace(index, "2024-01-12,40\n", "", 1), `{"assets":["a"],"beside":["b"],"factors":["b"]}`, "prices" + days + "a[10 11 12 13] b[50 55 55 44]"},
	})
	data := mustRead(t, held+index, `{"assets":["a"],"beside":["b"]}`)
	if note := noteOf(data, "not-held"); !strings.HasSuffix(note, "b lacks 2 dates and has 1 other.") {
		t.Errorf("the note is %q", note)
	}
}

func TestSeriesThatAreNotHeldAreFoundAnywhere(t *testing.T) {
	const (
		bars = "Date,Open,High,Low,Close,VIX\n2024-01-15,1,3,1,2,20\n2024-01-17,2,4,2,3,25"
		wide = "Date,A,B\n2024-01-15,1,2\n2024-01-17,3,4"
	)
	runExamples(t, []example{
		{"a spare column", bars, `{"beside":["VIX"]}`, threeDays + "a[2 3] VIX[20 25]"},
		{"a spare factor", bars, `{"beside":["VIX"],"factors":["VIX"]}`, threeDays + "a[2 3] VIX[20 25]"},
		{"left out by the columns", wide, `{"input":{"columns":["B"]},"beside":["A"]}`, threeDays + "B[2 4] A[1 3]"},
		{"held anyway", wide, `{"beside":["A"],"factors":["A"]}`, threeDays + "A[1 3] B[2 4]"},
		{"a held series by its header", bars, `{"beside":["Close"]}`, threeDays + "a[2 3] Close[2 3]"},
		{"without dates", "A,B\n1.5,2.5\n3.5,4.5", `{"assets":["B"],"beside":["A"]}`, "prices B[2.5 4.5] A[1.5 3.5]"},
	})
	data := mustRead(t, "Date,High,Low,Close,Adj Close\n2024-01-15,5,3,4,2\n2024-01-17,7,5,6,6====="+wide, `{"assets":["A"],"beside":["a"]}`)
	want := [][][]float64{{nil, {4, 6}}, {nil, {2.5, 7}}, {nil, {1.5, 5}}}
	if got := [][][]float64{data.Closes, data.Highs, data.Lows}; !reflect.DeepEqual(got, want) {
		t.Errorf("the closes, highs and lows are %v", got)
	}
}

func TestASeriesThatIsNotHeldIsDoubtedAndGivenAPast(t *testing.T) {
	const listed, req = 200, `{"assets":["A"],"beside":["B"]}`
	held, index := walk(14, 0.01), walk(15, 0.005)
	floats.Mul(index, held)
	if got := asked(mustRead(t, table("A,B", held, times(index, 0, 100, 4)), req)); got != "split" {
		t.Errorf("a split raises %q", got)
	}
	data := mustRead(t, table("A,B", held, without(index, 0, listed)), req)
	_, beta := stat.LinearRegression(returnsOf(held[:listed]), returnsOf(data.Values[1][:listed]), nil, false)
	if want := []Backfill{{Series: "B", From: "2021-10-11"}}; math.Abs(beta-1) > 0.15 || !slices.Equal(data.Backfills, want) {
		t.Errorf("a beta of %g, and the backfills %v", beta, data.Backfills)
	}
	wantReturns(t, data.Values[1][listed:], index[listed:])
}

func TestASeriesThatIsNotHeldIsRefusedIfItCannotBeRight(t *testing.T) {
	held, index := walk(1, 0.01), walk(2, 0.01)
	inPercent := times(asReturns(index), 0, all, 100)
	for _, c := range []struct {
		name        string
		held, other []float64
		factor      bool
		says, at    string // at is the setting whose choice must settle it
	}{
		{"ends early", held, without(index, all-8, all), false, "b has no value from", "to"},
		{"a hole", held, without(index, 100, 130), false, "b has no value between 2021-05-21 and 2021-07-05", "from"},
		{"weekly", held, only(index, on(time.Friday)), false, "b is weekly, and the holdings are daily", "input.resample"},
		{"a late yield", held, without(index, 0, 50), true, "b begins on 2021-03-15", "from"},
		{"another unit", asReturns(held), inPercent, false, "b may not be in fractions", "input.files.b.csv.percent"},
		{"too new", held, without(index, 0, all-5), false, "has 4 returns", ""},
		{"no common dates", without(held, 100, all), without(index, 0, 200), false, "b runs from", ""},
		{"another weekday", only(held, on(time.Friday)), only(index, on(time.Wednesday)), false, "b has a value on only 0", ""},
		{"weeks dated by Mondays", only(held, on(time.Monday)), index, false, "dated by the start of each week", ""},
		{"returns beside prices", held, asReturns(index), false, "b looks like returns", ""},
		{"P&L beside returns", asReturns(held), times(inPercent, 0, all, 500), false, "b looks like profit and loss", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			files := filesOf(table("X", c.held) + "=====" + table("X", c.other))
			req := Request{Assets: []string{"a"}, Beside: []string{"b"}}
			if c.factor {
				req.Factors = req.Beside
			}
			_, problem := read(t, files, req)
			if problem == nil || !strings.Contains(problem.Message, c.says) || problem.Setting != c.at {
				t.Fatalf("got %+v", problem)
			}
			if c.at == "" {
				return
			}
			if data, problem := read(t, files, choosing(t, req, problem)); problem != nil || data.NotHeld != 1 {
				t.Errorf("the choice leads to %v", problem)
			}
		})
	}
	req := requestOf(t, `{"beside":["SPX"],"neededBy":{"SPX":"The benchmark"}}`)
	if _, problem := read(t, filesOf(table("X", held)), req); problem == nil || !strings.HasPrefix(problem.Message, `The benchmark needs "SPX"`) {
		t.Errorf("a missing series: %v", problem)
	}
}

func TestMonthsMatchHoweverTheyAreDated(t *testing.T) {
	index := only(walk(2, 0.01), endsMonth)
	for _, day := range []int{0, 1} { // the last of the month before, and the first
		text, to := "Date,Close", ""
		var want []float64
		for row, price := range index {
			if date := tradingDay(row); price > 0 {
				date = time.Date(date.Year(), date.Month()+time.Month(1-day), day, 0, 0, 0, 0, time.UTC)
				text += "\n" + fmt.Sprint(date.Format(time.DateOnly), ",", price)
				want, to = append(want, price), tradingDay(row).Format(time.DateOnly)
			}
		}
		data := mustRead(t, table("Close", walk(1, 0.01))+"====="+text, `{"assets":["a"],"beside":["b"],"to":"`+to+`","input":{"resample":"month"}}`)
		if !floats.EqualApprox(data.Values[1], want, 1e-9) {
			t.Errorf("day %d: got %v, want %v", day, data.Values[1], want)
		}
	}
}

func TestThePreviewDrawsSeriesThatAreNotHeld(t *testing.T) {
	reading := Preview(filesOf(table("A,B", walk(1, 0.01), walk(2, 0.01))), Request{Assets: []string{"B"}, Beside: []string{"A"}})
	if got := list.Mapped(reading.Series, func(s notice.Sketch) string { return s.Name }); !slices.Equal(got, []string{"B", "A"}) {
		t.Errorf("got %v", got)
	}
}
