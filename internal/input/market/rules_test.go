package market

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
)

// walk returns simulatedRows prices from 100, with a daily volatility.
func walk(seed uint64, volatility float64) []float64 {
	random, prices := rand.New(rand.NewPCG(seed, 1)), []float64{100}
	for t := 1; t < simulatedRows; t++ {
		prices = append(prices, prices[t-1]*math.Exp(volatility*random.NormFloat64()))
	}
	return prices
}

// times returns values with those of the rows from..to-1 multiplied.
func times(values []float64, from, to int, factor float64) []float64 {
	values = slices.Clone(values)
	floats.Scale(factor, values[from:min(to, len(values))])
	return values
}

func returnsOf(prices []float64) (returns []float64) {
	for t := 1; t < len(prices); t++ {
		returns = append(returns, prices[t]/prices[t-1]-1)
	}
	return returns
}

// table writes columns under a header, after the dates. NaN is an empty cell.
func table(header string, columns ...[]float64) string {
	text := "Date," + header
	for t := range columns[0] {
		text += "\n" + tradingDay(t).Format(time.DateOnly)
		for _, column := range columns {
			text += "," + strings.TrimPrefix(fmt.Sprintf("%.12g", column[t]), "NaN")
		}
	}
	return text
}

func mustRead(t *testing.T, text, req string) *Data {
	t.Helper()
	data, problem := read(t, filesOf(text), requestOf(t, req))
	if problem != nil {
		t.Fatal(problem)
	}
	return data
}

func asked(data *Data) string {
	var codes []string
	for _, spot := range data.Doubts {
		codes = append(codes, spot.Code)
	}
	return strings.Join(codes, " ")
}

func noteOf(data *Data, code string) string {
	if i := slices.IndexFunc(data.Notes, func(n notice.Note) bool { return n.Code == code }); i >= 0 {
		return data.Notes[i].Message
	}
	return ""
}

// answering returns the request that gives an answer, which must be a key of the input.
func answering(answer notice.Answer) string {
	value := answer.Value
	for _, key := range slices.Backward(strings.Split(answer.Setting, ".")) {
		value = map[string]any{key: value}
	}
	text, _ := json.Marshal(value)
	return string(text)
}

func wantReturns(t *testing.T, got, want []float64) {
	t.Helper()
	if !floats.EqualApprox(returnsOf(got), returnsOf(want), 1e-9) {
		t.Errorf("%d returns differ from the %d that the market had", len(got)-1, len(want)-1)
	}
}

const all = simulatedRows

func TestOrdinaryDataIsNeverQuestioned(t *testing.T) {
	for seed := range uint64(20) {
		clean := walk(seed, 0.015)
		for name, text := range map[string]string{
			"calm":                     table("Close", walk(seed, 0.002)),
			"wild":                     table("Close", walk(seed, 0.06)),
			"a crash":                  table("Close", times(clean, 200, all, 0.77)),
			"a crash and half of it":   table("Close", times(times(clean, 200, all, 0.78), 201, all, 1.1)),
			"a takeover":               table("Close", times(clean, 200, all, 1.5)),
			"a fall by no round ratio": table("Close", times(clean, 200, all, 0.58)),
			"a price not yet in":       table("Close", times(clean, all-1, all, 0)),
			"a wild share's third":     table("Close", times(walk(seed, 0.05), 200, all, 2.0/3)),
			"returns":                  table("Return", returnsOf(clean)),
			"Costco":                   table("AAPL,COST", clean, walk(seed+50, 0.01)),
		} {
			if data := mustRead(t, text, ""); asked(data) != "" || len(data.Names) != strings.Count(strings.Fields(text)[0], ",") {
				t.Errorf("seed %d, %s: holds %v, and asks %v", seed, name, data.Names, data.Doubts)
			}
		}
	}
}

func TestSplitsAreAskedAboutAndTakenOut(t *testing.T) {
	clean := walk(1, 0.01)
	for _, ratio := range []float64{1.5, 2, 3, 7, 20, 1000, 0.5, 0.1} {
		quoted := times(clean, 0, 200, ratio)
		text := table("Close", quoted)
		data := mustRead(t, text, "")
		if asked(data) != "split" || !strings.Contains(data.Doubts[0].Message, "a on 2021-10-11") || *data.Doubts[0].Chart.Mark != 30 {
			t.Fatalf("%g: %+v", ratio, data.Doubts)
		}
		for i, want := range [][]float64{clean, quoted} {
			answered := mustRead(t, text, answering(data.Doubts[0].Answers[i]))
			if asked(answered) != "" || !floats.EqualApprox(answered.Values[0], want, 1e-9) {
				t.Errorf("%g: after %q it asks %q, and begins with %g", ratio, data.Doubts[0].Answers[i].Label, asked(answered), answered.Values[0][0])
			}
		}
	}
	returns := mustRead(t, table("Return", returnsOf(times(clean, 0, 200, 4))), `{"input":{"jumps":"adjust"}}`)
	if !floats.EqualApprox(returns.Values[0], returnsOf(clean), 1e-9) {
		t.Error("a split stays in a file of returns")
	}
	if data := mustRead(t, table("Close", times(clean, 0, 200, 2)), `{"to":"2021-10-08"}`); asked(data) != "" {
		t.Error("a split outside the dates is asked about")
	}
}

func TestHighsAndLowsTellACrashFromASplit(t *testing.T) {
	closes := times(walk(1, 0.01), 0, 200, 2)
	highs, lows := times(closes, 0, all, 1.01), times(closes, 0, all, 0.99)
	adjusted := mustRead(t, table("High,Low,Close", highs, lows, closes), `{"input":{"jumps":"adjust"}}`)
	if got := adjusted.Highs[0][0] / adjusted.Values[0][0]; math.Abs(got-1.01) > 1e-9 {
		t.Errorf("a high before the split is %g times its close", got)
	}
	highs[200] = closes[199]
	if data := mustRead(t, table("High,Low,Close", highs, lows, closes), `{"input":{"jumps":"adjust"}}`); data.Values[0][0] != 200 {
		t.Error("a crash that was traded through was taken out")
	}
}

func TestSpikesAreAskedAboutAndReplaced(t *testing.T) {
	clean := walk(2, 0.004)
	for _, factor := range []float64{1.06, 0.93, 2, 10} {
		text := table("Close", times(clean, 250, 251, factor))
		want := slices.Clone(clean)
		want[250] = want[249]
		if data := mustRead(t, text, ""); asked(data) != "spike" {
			t.Errorf("%g: asks %q", factor, asked(data))
		} else if mended := mustRead(t, text, answering(data.Doubts[0].Answers[0])); !floats.EqualApprox(mended.Values[0], want, 1e-9) {
			t.Errorf("%g: became %g", factor, mended.Values[0][250])
		}
	}
	if data := mustRead(t, table("Close", times(clean, 250, 253, 1.3)), ""); asked(data) != "spike" {
		t.Errorf("three wrong rows: asks %q", asked(data))
	}
	yields := table("Y", times(times(clean, 0, all, 0.03), 250, 251, 10))
	if data := mustRead(t, yields, `{"assets":["Y"],"factors":["Y"],"input":{"jumps":"adjust"}}`); floats.Max(data.Values[0]) > 4 {
		t.Errorf("a yield keeps its spike of %g", floats.Max(data.Values[0]))
	}
}

func TestJumpsAreGatheredAndAnsweredOneByOne(t *testing.T) {
	a, b := walk(3, 0.01), walk(4, 0.01)
	text := table("A,B", times(times(a, 0, 100, 2), 0, 200, 3), times(b, 150, 151, 1.5))
	data := mustRead(t, text, "")
	if asked(data) != "jumps spike split split" {
		t.Fatalf("asks %q", asked(data))
	}
	if every := mustRead(t, text, answering(data.Doubts[0].Answers[0])); asked(every) != "" || !floats.EqualApprox(every.Values[0], a, 1e-9) {
		t.Errorf("one answer for all leaves %q", asked(every))
	}
	for _, want := range []string{"jumps split split", "split", ""} {
		findings := data.Doubts
		if data = mustRead(t, text, answering(findings[min(1, len(findings)-1)].Answers[1])); asked(data) != want {
			t.Fatalf("then asks %q, want %q", asked(data), want)
		}
	}
	mixed := mustRead(t, text, `{"input":{"jumps":[{"series":"A","date":"2021-10-11","answer":"adjust"},{"answer":"keep"}]}}`)
	wantReturns(t, mixed.Values[0], times(a, 0, 100, 2))
}

func TestAnAnswerFollowsASeriesThatIsCalledByItsHeader(t *testing.T) {
	text := table("Close", times(walk(1, 0.01), 0, 200, 2))
	if data := mustRead(t, text, `{"assets":["Close"],"input":{"jumps":[{"series":"a","answer":"keep"}]}}`); asked(data) != "" {
		t.Errorf("asks %q again", asked(data))
	}
}

func TestBadAnswersAreRefused(t *testing.T) {
	for _, jumps := range []string{`"drop"`, `3`, `[{"series":"A"}]`, `[{"day":"2024-01-01","answer":"keep"}]`, `[{"date":"1.1.2024","answer":"keep"}]`} {
		if err := json.Unmarshal([]byte(jumps), new(request.Jumps)); err == nil || !strings.Contains(err.Error(), "input.jumps") {
			t.Errorf("%s: %v", jumps, err)
		}
	}
	for _, in := range []Input{{Scale: map[string]float64{"A": 0}}, {Confirmed: map[string][]string{"split": {"A"}}}, {Files: map[string]Input{"a": {Jumps: request.Jumps{}}}}} {
		if in.Validate() == nil {
			t.Errorf("%+v is accepted", in)
		}
	}
}

func TestPence(t *testing.T) {
	pounds := times(walk(5, 0.01), 0, all, 0.05)
	pence := times(pounds, 0, all, 100)
	const inPounds, inPence = `{"assets":["Close"],"currencies":{"Close":"GBP"}}`, `{"assets":["a"],"currencies":{"a":"GBX"}}`
	for name, c := range map[string]struct {
		text, req string
		want      []float64
	}{
		"in the header":          {table("Close (GBX)", pence), "", pounds},
		"in a title":             {"Currency in GBp\n" + table("Close", pence), "", pounds},
		"in a column":            {strings.ReplaceAll(table("Unit,Close", make([]float64, all), pence), ",0,", ",GBp,"), "", pounds},
		"held in pence":          {table("Close (GBX)", pence), inPence, pence},
		"left as it is":          {table("Close (GBX)", pence), `{"input":{"scale":{"a":1}}}`, pence},
		"the ticker GBX":         {table("GBX", pence), "", pence},
		"pounds for some days":   {table("Close", times(pence, 280, 283, 0.01)), "", pence},
		"and on the last":        {table("Close", times(times(pence, 280, 283, 0.01), all-1, all, 0.01)), "", pence},
		"pounds for good":        {table("Close (GBX)", times(pence, 200, all, 0.01)), "", pounds},
		"pence for good":         {table("Close", times(pounds, 200, all, 100)), inPounds, pounds},
		"both, held in pounds":   {table("Close", times(pence, 280, 283, 0.01)), inPounds, pounds},
		"London, said to be so":  {table("BP.L", pence), `{"assets":["BP.L"],"currencies":{"BP.L":"GBP"},"input":{"scale":{"BP.L":0.01}}}`, pounds},
		"London, held by weight": {table("BP.L", pence), `{"assets":["BP.L"]}`, pence},
	} {
		if data := mustRead(t, c.text, c.req); asked(data) != "" || !floats.EqualApprox(data.Values[0], c.want, 1e-9) {
			t.Errorf("%s: ends at %g, want %g; asks %q", name, data.Values[0][all-1], c.want[all-1], asked(data))
		}
	}
	if data := mustRead(t, table("BP.L", pence), `{"assets":["BP.L"],"currencies":{"BP.L":"GBP"}}`); asked(data) != "pence" {
		t.Errorf("a London share held in pounds: asks %q", asked(data))
	}
}

func TestPaymentsAreNoReturns(t *testing.T) {
	for seed := range uint64(5) {
		market, value, paidIn := walk(seed, 0.01), []float64{10_000}, []float64{10_000}
		in, out, net, blanks := make([]float64, all), make([]float64, all), make([]float64, all), slices.Repeat([]float64{math.NaN()}, all)
		for t := 1; t < all; t++ {
			if t%20 == 0 {
				in[t] = 1000 + 5*float64(t)
			} else if t%70 == 0 {
				out[t] = 3000
			}
			if net[t] = in[t] - out[t]; net[t] != 0 {
				blanks[t] = net[t]
			}
			value, paidIn = append(value, (value[t-1]+in[t])*market[t]/market[t-1]-out[t]), append(paidIn, paidIn[t-1]+net[t])
		}
		for name, text := range map[string]string{
			"single":            table("Cash flow,Value", net, value),
			"the other sign":    table("Value,Cash flow", value, times(net, 0, all, -1)),
			"among blanks":      table("Value,Xfer", value, blanks),
			"in and out":        table("Value,Deposits,Withdrawals", value, in, out),
			"added up":          table("Invested,Value", paidIn, value),
			"under any header":  table("Konto,Innbetalt", value, paidIn),
			"single and as sum": table("Value,Deposits,Total cost", value, in, paidIn),
			"beside the gain":   table("Value,Net deposits,Gain", value, paidIn, floats.SubTo(make([]float64, all), value, paidIn)),
			"a row early":       table("Value,Cash flow", value, append(net[1:], 0)),
		} {
			t.Run(name, func(t *testing.T) {
				data := mustRead(t, text, "")
				if len(data.Names) != 1 || asked(data) != "" || noteOf(data, "cash-flow") == "" || !floats.EqualApprox(data.Closes[0], value, 1e-9) {
					t.Fatalf("holds %v, asks %q, notes %v", data.Names, asked(data), data.Notes)
				}
				wantReturns(t, data.Values[0], market)
			})
		}
		// The price of a fund's unit has no part in the money that flows into the fund.
		wantReturns(t, mustRead(t, table("NAV,Net flows", market, net), "").Values[0], market)
		changes := mustRead(t, table("Cash flow,Value", net, value), `{"changes":true}`).Values[0]
		if got, want := changes[20]-changes[19], value[20]-value[19]-in[20]; math.Abs(got-want) > 1e-6 {
			t.Errorf("the gain in money on the day of a deposit is %g, want %g", got, want)
		}
	}
}

func TestRollsAreNoReturns(t *testing.T) {
	market := walk(6, 0.01)
	quoted, want, numbers := market, market, make([]float64, all)
	for t := range all {
		if numbers[t] = float64(7001 + t/40); t > 0 && t%40 == 0 {
			quoted, want = times(quoted, t, all, 1+0.08*float64(t/40%2*2-1)), times(want, t, all, market[t-1]/market[t])
		}
	}
	for _, text := range []string{table("PRICE_CONTRACT,PRICE", numbers, quoted), strings.ReplaceAll(table("Symbol,Close", numbers, quoted), ",700", ",CLZ2")} {
		data := mustRead(t, text, "")
		wantReturns(t, data.Values[0], want)
		if !strings.Contains(noteOf(data, "roll"), "7 rows") || !floats.EqualApprox(data.Closes[0], quoted, 1e-9) {
			t.Errorf("notes %v", data.Notes)
		}
	}
	wantReturns(t, mustRead(t, table("Contract,Settle", numbers, market), "").Values[0], market)
}

func TestRowsThatRepeatFridayAreLeftOut(t *testing.T) {
	prices, carried, traded := walk(7, 0.01), "Date,Close", "Date,Close"
	for t, price := range prices {
		for extra := range map[bool]int{true: 3, false: 1}[t%5 == 4] {
			carried += fmt.Sprintf("\n%s,%.12g", tradingDay(t).AddDate(0, 0, extra).Format(time.DateOnly), price)
		}
		traded += fmt.Sprintf("\n%s,%.12g", tradingDay(0).AddDate(0, 0, t).Format(time.DateOnly), price)
	}
	for text, perYear := range map[string]float64{carried: 252, traded: 365} {
		if data := mustRead(t, text, ""); !floats.EqualApprox(data.Values[0], prices, 1e-9) || data.Period.PerYear() != perYear {
			t.Errorf("%d rows, %g a year, want %g", len(data.Dates), data.Period.PerYear(), perYear)
		}
	}
}

func TestAReturnIsLeftOutIfItSpansAGap(t *testing.T) {
	for size, want := range map[float64][]int{-0.2: {100}, -0.01: nil} {
		returns := returnsOf(walk(8, 0.01))
		returns[160] = size
		lines := strings.Split(table("Return", returns), "\n")
		if data := mustRead(t, strings.Join(slices.Delete(lines, 101, 161), "\n"), ""); !slices.Equal(data.AfterGaps, want) {
			t.Errorf("%g: left out %v", size, data.AfterGaps)
		}
	}
}

func TestAPriceThatFallsToZero(t *testing.T) {
	text := table("A,B", walk(9, 0.01), times(walk(10, 0.01), 200, all, 0))
	data := mustRead(t, text, "")
	if asked(data) != "worthless" || data.Doubts[0].Chart.Lowest.Value != 0 {
		t.Fatalf("asks %+v", data.Doubts)
	}
	lost := returnsOf(mustRead(t, text, `{"input":{"jumps":"keep"}}`).Values[1])
	if len(lost) != all-1 || lost[199] > -1+1e-9 || floats.Norm(lost[200:], 1) != 0 {
		t.Errorf("kept: %d returns, and %g on the day", len(lost), lost[199])
	}
	if missing := mustRead(t, text, `{"input":{"jumps":"adjust"}}`); len(missing.Dates) != 200 || noteOf(missing, "worthless") == "" {
		t.Errorf("as missing prices: %d rows", len(missing.Dates))
	}
	if _, problem := read(t, filesOf(text), requestOf(t, `{"log":true,"input":{"jumps":"keep"}}`)); problem == nil || problem.Setting != "returns" {
		t.Errorf("a total loss in logs: %v", problem)
	}
}

func TestEveryAnswerToADoubtAboutASeriesSettlesIt(t *testing.T) {
	low, wild := times(walk(11, 0.01), 0, all, 0.04), returnsOf(walk(12, 0.09))
	gross, backwards := returnsOf(walk(13, 0.02)), "time,DAX"
	floats.AddConst(1, gross)
	for t, price := range low[:30] {
		backwards += fmt.Sprintf("\n%.3f,%.2f", 1999-float64(t)/260, 100*price)
	}
	beyond := returnsOf(low)
	beyond[50] = -1.4
	for text, want := range map[string]string{
		table("CMT_10Y", low): "yield", table("Repo rate", low): "yield", table("Bund 5Y", low): "yield",
		table("Return", wild): "percent", table("Fund", gross): "doubtful-kind", backwards: "doubtful-dates", table("Return", beyond): "below-total-loss",
	} {
		data := mustRead(t, text, "")
		if asked(data) != want {
			t.Errorf("%.20q asks %q, want %q", text, asked(data), want)
			continue
		}
		for _, answer := range data.Doubts[0].Answers {
			if strings.HasPrefix(answer.Setting, "input.") && asked(mustRead(t, text, answering(answer))) != "" {
				t.Errorf("%.20q asks again after %q", text, answer.Label)
			}
		}
	}
}

func TestAFundThatRoseOutOfACrisisIsNoYield(t *testing.T) {
	random, prices := rand.New(rand.NewPCG(1, 1)), []float64{5}
	for t := 1; t < all; t++ {
		prices = append(prices, prices[t-1]+0.05+0.08*random.NormFloat64())
	}
	for _, c := range []struct{ name, header, want string }{{"top yield.csv", "Fund", ""}, {"Ford 5Y.csv", "Close", ""}, {"10-Year Bond Yield.csv", "Price", "yield"}} {
		if data, _ := read(t, []File{{Name: c.name, Data: []byte(table(c.header, prices))}}, Request{}); asked(data) != c.want {
			t.Errorf("%s asks %q", c.name, asked(data))
		}
	}
}

func TestALateListingCostsTheOthersNothing(t *testing.T) {
	const listed = 200
	market, own := walk(14, 0.01), walk(15, 0.01)
	late := make([]float64, all)
	for t := range late {
		if late[t] = market[t] * market[t] / 1e4 * own[t]; t < listed {
			late[t] = math.NaN()
		}
	}
	lateReturns := asReturns(late)
	lateReturns[0] = math.NaN()
	for kind, text := range map[string]string{Prices: table("Old,New", market, late), Returns: table("Old,New", asReturns(market), lateReturns)} {
		data := mustRead(t, text, "")
		old, filled := data.Values[0], data.Values[1]
		if kind == Prices {
			if !floats.EqualApprox(filled[listed:], late[listed:], 1e-9) {
				t.Error("the listed prices changed")
			}
			old, filled = returnsOf(old), returnsOf(filled)
		}
		_, beta := stat.LinearRegression(old[:listed], filled[:listed], nil, false)
		deviation := stat.StdDev(filled[:listed], nil)
		if len(data.Dates) != all || len(data.Backfills) != 1 || math.Abs(beta-2) > 0.3 || math.Abs(deviation/(0.01*math.Sqrt(5))-1) > 0.15 {
			t.Errorf("%s: %d rows, a beta of %g and a deviation of %g", kind, len(data.Dates), beta, deviation)
		}
		if slices.Equal(mustRead(t, text, `{"seed":2}`).Values[1], data.Values[1]) {
			t.Errorf("%s: the seed changes nothing", kind)
		}
	}
	text := table("Old,New", market, late)
	for req, rows := range map[string]int{
		`{"from":"2021-10-11"}`:                                      all - listed,
		`{"assets":["Old","New"],"factors":["New"]}`:                 all - listed,
		`{"assets":["Old","New"],"factors":["New"],"rates":["New"]}`: all,
	} {
		if data := mustRead(t, text, req); len(data.Dates) != rows {
			t.Errorf("%s: %d rows, want %d", req, len(data.Dates), rows)
		}
	}
	if _, problem := read(t, filesOf(text), requestOf(t, `{"to":"2021-10-15"}`)); problem == nil || !strings.Contains(problem.Message, "New begins on 2021-10-11 and has 4 returns") {
		t.Errorf("four returns: %v", problem)
	}
}

func TestAPastIsDrawnOnlyAsFarAsTheHeadlineLooks(t *testing.T) {
	random, columns := rand.New(rand.NewPCG(1, 2)), map[int][]float64{0: nil, 2: nil, 2900: nil}
	for t := range 3000 {
		for _, start := range slices.Sorted(maps.Keys(columns)) {
			columns[start] = append(columns[start], map[bool]float64{true: math.NaN(), false: 0.01 * random.NormFloat64()}[t < start])
		}
	}
	if data := mustRead(t, table("A,B", columns[0], columns[2900]), ""); len(data.Dates) != series.LongestHistory+1 {
		t.Errorf("%d rows", len(data.Dates))
	}
	if data := mustRead(t, table("A,B", columns[0], columns[2]), ""); len(data.Dates) != 2998 || data.Backfills != nil {
		t.Errorf("a start two days later gives %d rows and %v", len(data.Dates), data.Backfills)
	}
}

func TestASeriesThatEndsEarlyIsNamed(t *testing.T) {
	for last, want := range map[int]string{200: "The data ends on 2021-10-08, because B does. Others run to 2022-02-25", all - 3: ""} {
		got := noteOf(mustRead(t, table("A,B", walk(1, 0.01), times(walk(2, 0.01), last, all, math.NaN())), ""), "ends-early")
		if !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAFallByNearlyHalfIsASplitInMonthlyPricesAndNotInACoin(t *testing.T) {
	for months, want := range []string{"", "split"} {
		text := "Date,Close"
		prices := walk(1, 0.03)
		for t, price := range times(prices, 0, 200, 1.9*prices[200]/prices[199]) {
			text += fmt.Sprintf("\n%s,%.4f", time.Date(2000, time.Month(1+t*months), 1+t*(1-months), 0, 0, 0, 0, time.UTC).Format(time.DateOnly), price)
		}
		if got := asked(mustRead(t, text, "")); got != want {
			t.Errorf("rows of %d months: asks %q", months, got)
		}
	}
}

// Whatever is piled on one file, the rules end in finite, aligned values or in a problem.
func TestRulesSurviveAnyMixOfFaults(t *testing.T) {
	factors := []float64{0, 0.01, 0.5, 1.3, 100, -1, math.NaN(), 1e12}
	requests := []string{`{}`, `{"changes":true}`, `{"log":true}`, `{"from":"2021-06-01","to":"2021-06-20"}`, `{"assets":["A","B"],"factors":["B"],"rates":["B"]}`}
	for seed := range uint64(150 * *seeds) {
		random := rand.New(rand.NewPCG(seed, 2))
		columns := [][]float64{walk(seed, 0.01), walk(seed+1000, 0.01), make([]float64, all)}
		columns[2][random.IntN(all)] = 30
		for range random.IntN(6) {
			from, i := random.IntN(all)*random.IntN(2), random.IntN(2)
			columns[i] = times(columns[i], from, from+1+random.IntN(3)*random.IntN(all), factors[random.IntN(len(factors))])
		}
		req := requestOf(t, requests[random.IntN(len(requests))])
		req.Input.Jumps = []request.Jumps{nil, {{Answer: request.Keep}}, {{Answer: request.Adjust}}}[random.IntN(3)]
		data, _ := read(t, filesOf(table("A,B,Deposits", columns...)), req)
		if data == nil {
			continue
		}
		if _, err := json.Marshal([]any{data.Values, data.Closes, data.Doubts}); err != nil || len(data.Values[0]) != len(data.Dates) {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}
