package view_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/book/attribution"
	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/study/report"
)

func reportOn(t *testing.T, file, settings string) report.Report {
	t.Helper()
	return answer[report.Report](t, file, settings, `{"view":"report"}`)
}

func wantFigure(t *testing.T, what string, got, want figure.Number) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(float64(got), float64(want), 1e-12, 1e-9) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func componentSum(b *attribution.Breakdown) (sum attribution.Risk) {
	for _, asset := range b.Assets {
		sum.VaR, sum.ES = sum.VaR+asset.Component.VaR, sum.ES+asset.Component.ES
	}
	return sum
}

const someShares = `"portfolio":{"shares":{"A":100,"B":-30,"C":50}}`

func TestTheHeadlineIsWhatIsDivided(t *testing.T) {
	three, markets := prices(330, "A", "B", "C"), marketFile(330)
	cases := [][2]string{
		{three, `{"window":300,"side":"both","horizon":10,` + someShares + `}`},
		{three, `{"window":300,"returns":"log","models":["constant/empirical","garch/t"],` + someShares + `}`},
		{three, `{"window":300,"returns":"change","models":["caviar"]}`},
		{markets, holding(mixedBook, `"window":300,"models":["blend"]`)},
		{markets, holding(mixedBook+`,{"type":"option","series":"S","right":"call","quantity":5,"moneyness":1,"years":0.01,"volatility":0.2}`, `"window":300,"horizon":5,"models":["blend"]`)},
		{markets, holding(shortStraddle, `"window":300,"models":["constant/montecarlo"]`)},
	}
	for _, c := range cases {
		r := reportOn(t, c[0], c[1])
		for d := r.Decomposition; d != nil; d = d.Factors {
			for i, level := range d.Levels {
				sum := componentSum(level.Recommended)
				wantFigure(t, "the sum of the VaR's components with "+c[1], sum.VaR, r.Comparisons[i].Recommended.VaR)
				wantFigure(t, "that of the ES's", sum.ES, r.Comparisons[i].Recommended.ES)
			}
		}
		rows := show(t, c[0], c[1], `{"view":"portfolio","level":"0.95"}`).table(t, "parts").Rows
		wantFigure(t, "the total on the page", *rows[len(rows)-1][3].Value, r.Comparisons[0].Recommended.VaR)
	}
}

func TestAModelWithAMatrixIsDividedByIt(t *testing.T) {
	file := prices(300, "A", "B", "C")
	for _, covariance := range []string{"constant", "ewma", "dcc"} {
		for _, side := range []string{"loss", "gain"} {
			s := show(t, file, fmt.Sprintf(`{"window":300,"side":%q,"models":["%s/normal"],%s}`, side, covariance, someShares), `{"view":"portfolio","covariance":"`+covariance+`"}`)
			for i, row := range s.table(t, "parametric").Rows[:3] {
				for column := 1; column < len(row); column++ {
					wantFigure(t, fmt.Sprint(covariance, side, i, column), *s.table(t, "parts").Rows[i][column].Value, *row[column].Value)
				}
			}
		}
	}
	r := reportOn(t, file, `{"window":300,"models":[{"model":"constant/normal","diversified":false}],`+someShares+`}`)
	for i, asset := range r.Decomposition.Levels[0].Recommended.Assets {
		wantFigure(t, "an undiversified component", asset.Component.VaR, r.Decomposition.Levels[0].Parametric.Assets[i].StandAlone.VaR)
	}
}

// Whatever is forecast beside the holdings must be what they would get as the holdings themselves.
func TestCompanionsHaveTheFiguresOfTheirOwnRuns(t *testing.T) {
	file := prices(1700, "A", "B", "C", "D")
	for _, rest := range []string{`"window":300,"models":["blend"],"horizon":5`, `"window":300,"refit":7,"side":"both","models":["constant/normal","garch/t"]`} {
		r := reportOn(t, file, `{`+rest+`,"portfolio":{"shares":{"A":100,"B":-30,"C":50},"groups":{"A":"Core","B":"Core"}},
			"alternatives":[{"portfolio":{"shares":{"A":100,"B":-30,"C":50}}},{"label":"Switch","portfolio":{"shares":{"A":100,"D":20}}}]}`)
		core, other := reportOn(t, file, `{`+rest+`,"portfolio":{"shares":{"A":100,"B":-30}}}`), reportOn(t, file, `{`+rest+`,"portfolio":{"shares":{"A":100,"D":20}}}`)
		if len(r.Groups) != 2 || r.Groups[1].Name != "No group" || !slices.Equal(r.Data.Assets, []string{"A", "B", "C"}) {
			t.Fatalf("the groups are %+v, of %v", r.Groups, r.Data.Assets)
		}
		for i, comparison := range r.Comparisons {
			best := comparison.Recommended
			if r.Alternatives[0].Levels[i].VaR != best.VaR {
				t.Errorf("an unchanged copy has %v beside %v", r.Alternatives[0].Levels[i].VaR, best.VaR)
			}
			wantFigure(t, "the alternative", r.Alternatives[1].Levels[i].ES, other.Models[best.Model].Levels[i].Next.ES)
			wantFigure(t, "the group alone", r.Groups[0].Levels[i].StandAlone.VaR, core.Models[best.Model].Levels[i].Next.VaR)
			wantFigure(t, "the groups together", r.Groups[0].Levels[i].Component.VaR+r.Groups[1].Levels[i].Component.VaR, best.VaR)
		}
	}
}

func TestGroupsOfEveryFormOfHoldings(t *testing.T) {
	const grouped = `"groups":{"A":"One","B":"Two","C":"Two"}`
	for _, holdings := range []string{
		`{` + grouped + `}`, `{"rebalance":"never",` + grouped + `}`, `{"rebalance":"never","value":500,` + grouped + `}`,
		`{"positions":[{"type":"asset","series":"A","shares":3,"group":"One"},{"type":"asset","series":"A","value":90,"group":"Two"},{"type":"cash","amount":5,"group":"Bank"}]}`,
	} {
		r := reportOn(t, prices(200, "A", "B", "C"), `{"models":["constant/normal"],"portfolio":`+holdings+`}`)
		wantFigure(t, "the group of one in "+holdings, r.Groups[0].Levels[0].StandAlone.VaR, r.Decomposition.Levels[0].Parametric.Assets[0].StandAlone.VaR)
		wantFigure(t, "its value", r.Groups[0].Value, figure.Number(r.Decomposition.Exposures[0]))
		if last := r.Groups[len(r.Groups)-1]; last.Name == "Bank" && last.Levels[0].StandAlone.VaR != 0 {
			t.Errorf("cash has %+v", last)
		}
	}
}

func TestBenchmarkIsScaledToTheHoldings(t *testing.T) {
	file, normal := prices(400, "A", "B", "C"), `"levels":[0.99],"models":[{"model":"constant/normal","mean":"zero"}]`
	sigma := reportOn(t, file, `{`+normal+`,"portfolio":{"weights":{"B":1}}}`).Models[0].Fit.Params["sigma"]
	for _, benchmark := range []string{`{"weights":{"B":1}}`, `{"shares":{"B":7}}`, `{"positions":[{"type":"asset","series":"B","value":3}]}`} {
		for _, holdings := range []string{`{"weights":{"B":1.5}}`, `{"weights":{"B":1.5},"value":900}`, `{"positions":[{"type":"asset","series":"B","value":300},{"type":"cash","amount":-100}]}`} {
			r := reportOn(t, file, `{`+normal+`,"portfolio":`+holdings+`,"benchmark":`+benchmark+`,"limit":{"ratio":1.4,"horizon":10}}`)
			b, own := r.Benchmark, r.Models[0].Levels[0].Next.VaR
			wantFigure(t, "the beta of "+holdings+" on "+benchmark, b.Beta, 1.5)
			wantFigure(t, "the ratio", b.Levels[0].Ratio, 1.5)
			wantFigure(t, "the active VaR", b.Levels[0].ActiveVaR, own/3)
			wantFigure(t, "the tracking error", b.TrackingError, 0.5*sigma*figure.Number(math.Sqrt(252)))
			if m := r.Limit.Ratio; m.Days != 201 || m.Breaches != 201 || !m.Breached {
				t.Errorf("the limit has %+v", m)
			}
		}
	}
	same := reportOn(t, file, `{"portfolio":{"shares":{"B":2}},"benchmark":{"weights":{"B":1}}}`).Benchmark
	if wantFigure(t, "the ratio to itself", same.Levels[0].Ratio, 1); same.Levels[0].ActiveVaR != 0 {
		t.Errorf("the active VaR against itself is %v", same.Levels[0].ActiveVaR)
	}
	short := reportOn(t, file, `{`+normal+`,"portfolio":{"shares":{"A":-2}},"benchmark":{"weights":{"B":1}}}`).Benchmark
	if short.Beta.Defined() || short.Levels[0].Ratio.Defined() || !strings.Contains(short.Reason, "no value") {
		t.Errorf("holdings without a value have %+v", short)
	}
}

func TestActiveRiskOfPositionsIsThatOfTheDifference(t *testing.T) {
	const shares, put = `{"type":"asset","series":"S","value":1000,"currency":"EUR"}`, `{"type":"option","series":"S","right":"put","quantity":5,"moneyness":1,"years":0.2,"volatility":0.2}`
	file, rest := marketFile(200), `"models":["constant/empirical"]`
	r := reportOn(t, file, holding(shares+","+put, rest+`,"benchmark":{"currency":"USD","rates":{"EUR":{"series":"EURUSD"}},"positions":[`+shares+`]}`))
	sold := strings.Replace(shares, "1000", fmt.Sprint(-r.Positions[1].Value), 1)
	wantFigure(t, "the active VaR", r.Benchmark.Levels[0].ActiveVaR, reportOn(t, file, holding(put+","+sold, rest)).Models[0].Levels[0].Next.VaR)
}

func TestALimitIsCheckedOnEveryDayAtItsOwnLevelAndHorizon(t *testing.T) {
	file, model := prices(400, "A"), `"models":["ewma/normal"],"window":100,"portfolio":{"value":1000}`
	daily := reportOn(t, file, `{`+model+`,"levels":[0.975]}`).Models[0].Levels[0]
	forecasts := append(slices.Clone(daily.VaR.Values), float64(daily.Next.VaR))
	// It is just above the lowest VaR of the last days, whose periods the data ends within.
	limit := 1.0001 * math.Sqrt(20) * slices.Min(forecasts[len(forecasts)-15:])
	want := len(slices.DeleteFunc(forecasts, func(v float64) bool { return math.Sqrt(20)*v <= limit }))
	for _, size := range []string{fmt.Sprint(`"amount":`, limit), fmt.Sprint(`"amount":1e9,"share":`, limit/1000)} {
		settings := `{` + model + `,"limit":{` + size + `,"level":0.975,"horizon":20}}`
		if m := reportOn(t, file, settings).Limit.VaR; m.Days != 301 || m.Breaches != want || want == 0 {
			t.Errorf("%s: %+v, want %d breaches", size, m, want)
		}
		if drawn := show(t, file, settings, `{"view":"benchmark"}`).column(t, "var-over-time", "Limit"); len(drawn) != 300 || math.Abs(drawn[0]/limit-1) > 1e-9 {
			t.Errorf("%s: the line is at %v", size, drawn[0])
		}
	}
}

func TestTryingAHedgeForecastsTheTradedHoldings(t *testing.T) {
	file := prices(300, "A", "B", "C")
	for _, holdings := range []string{
		`{"shares":{"A":100,"B":30,"C":0}}`, `{"weights":{"A":0.5,"B":0.5,"C":0},"value":2000,"rebalance":"never"}`, `{}`,
		`{"positions":[{"type":"asset","series":"A","value":100},{"type":"asset","series":"B","shares":2},{"type":"asset","series":"C","value":-50}]}`,
	} {
		settings := `{"levels":[0.99],"models":["constant/normal"],"portfolio":` + holdings + `}`
		for i, asset := range reportOn(t, file, settings).Decomposition.Levels[0].Parametric.Assets {
			rows := show(t, file, settings, `{"view":"trades","hedge":"Best hedge in `+"ABC"[i:i+1]+`"}`).table(t, "alternatives").Rows
			wantFigure(t, fmt.Sprint("hedge ", i, " of ", holdings), *rows[1][1].Value, asset.BestHedge.VaR)
		}
	}
}

func TestATradeIsNotCreditedWithAChangeOfMethod(t *testing.T) {
	file := prices(330, "A", "B")
	const shares = `{"shares":{"A":100,"B":30}}`
	withPuts := func(quantity string) string {
		return `{"positions":[{"type":"asset","series":"A","shares":100},{"type":"asset","series":"B","shares":30},` +
			`{"type":"option","series":"A","right":"put","moneyness":1,"years":0.5,"volatility":0.2,"quantity":` + quantity + `}]}`
	}
	for _, pair := range [][2]string{{shares, withPuts("0.001")}, {withPuts("0.001"), shares}} {
		settings := `{"models":["blend"],"levels":[0.99],"horizon":10,"portfolio":` + pair[0] + `,"alternatives":[{"portfolio":` + pair[1] + `}]}`
		r, view := reportOn(t, file, settings), show(t, file, settings, `{"view":"trades"}`)
		if ratio := r.Alternatives[0].Levels[0].VaR / r.Models[0].Levels[0].Next.VaR; math.Abs(float64(ratio)-1) < 0.01 {
			t.Fatalf("the methods agree to %v, so this data shows nothing", ratio)
		}
		rows := view.table(t, "alternatives").Rows
		if len(rows) != 3 || math.Abs(float64(*rows[2][3].Value)) > 0.001 {
			t.Errorf("from %s, the table is %v", pair[0], rows)
		}
	}
}

func TestSharesAreRepricedBesideBondsAndOptionsInOtherCurrencies(t *testing.T) {
	const shares = `{"currency":"USD","rates":{"EUR":{"series":"EURUSD"}},"positions":[{"type":"asset","series":"S","shares":10,"currency":"EUR"}]}`
	settings := holding(mixedBook, `"models":["blend"],"horizon":5,"alternatives":[{"label":"Shares","portfolio":`+shares+`}]`)
	rows := show(t, marketFile(330), settings, `{"view":"trades"}`).table(t, "alternatives").Rows
	if len(rows) != 3 || rows[2][0].Text != "Shares, repriced" {
		t.Fatalf("the table is %v", rows)
	}
	wantFigure(t, "the change", *rows[2][3].Value, *rows[2][1].Value / *rows[0][1].Value - 1)
}

func TestACurrencyHedgeLeavesNoExposureToIt(t *testing.T) {
	file, settings := marketFile(200), holding(mixedBook, `"models":["constant/empirical"]`)
	var kept json.RawMessage
	for _, block := range answer[struct {
		Blocks []struct {
			Choices []struct {
				Value []struct{ Portfolio json.RawMessage }
			}
		}
	}](t, file, settings, `{"view":"trades","hedge":"EUR hedged"}`).Blocks {
		if block.Choices != nil {
			kept = block.Choices[0].Value[0].Portfolio
		}
	}
	factors := reportOn(t, file, `{"models":["constant/empirical"],"portfolio":`+string(kept)+`}`).Decomposition.Factors
	if left := factors.Exposures[slices.Index(factors.Assets, "EUR exchange rate")]; math.Abs(left) > 1e-9 {
		t.Errorf("an exposure of %v is left", left)
	}
}

func TestAShockSpreadsFromASeriesThatIsNotHeld(t *testing.T) {
	file := prices(300, "A", "B", "C")
	settings := `{"models":["constant/normal"],"portfolio":{"weights":{"B":0.5,"C":0.5},"value":1000},"benchmark":{"weights":{"A":1}},"stress":{"shocks":{"A":-0.2},"spread":true}}`
	r := reportOn(t, file, settings)
	wantFigure(t, "the loss", figure.Number(r.Stress.Shock.Loss), 200*r.Benchmark.Beta)
	if rows := show(t, file, settings, `{"view":"stress"}`).table(t, "shocks").Rows; rows[0][0].Text != "A" || rows[1][0].Text != "B (expected)" {
		t.Errorf("the table is %v", rows)
	}
}

func TestMistakesBesideTheHoldingsAreNamed(t *testing.T) {
	for settings, want := range map[string][2]string{
		`"alternatives":[{"portfolio":{"shares":{"A":0}}}]`:                      {"Alternative 1: The position holds nothing", "alternatives.0.portfolio.shares"},
		`"alternatives":[{"label":"X","portfolio":{"weights":{"A":60,"B":40}}}]`: {"X: The weights make", "alternatives.0.portfolio.weights"},
		`"benchmark":{"weights":{"Z":1}}`:                                        {`The benchmark needs "Z"`, "portfolio"},
		`"limit":{"level":0.99}`:                                                 {"no size", "limit"},
		`"limit":{"share":20}`:                                                   {"0.2 for 20%", "limit.share"},
		`"portfolio":{"weights":{"A":1},"groups":{"a":"G"}}`:                     {`"a" has a group`, "portfolio.groups"},
		`"portfolio":{"weights":{"A":1}},"stress":{"shocks":{"B":-0.1}}`:         {"spread", "stress.spread"},
		`"stress":{"episodes":[{"from":"2019-02-01","to":"2019-01-01"}]}`:        {"Swap", "stress.episodes.from"},
	} {
		_, err := enginetest.Ask([]market.File{{Name: "data.csv", Data: []byte(prices(100, "A", "B"))}}, `{"models":["constant/normal"],`+settings+`}`, `{"view":"report"}`)
		if problem, ok := errors.AsType[*notice.Problem](err); !ok || !strings.Contains(problem.Message, want[0]) || problem.Setting != want[1] {
			t.Errorf("%s gives %#v", settings, err)
		}
	}
}

func TestAModelThatCannotForecastOtherHoldingsSaysWhy(t *testing.T) {
	given := "Return,VaR\n" + strings.Repeat("0.01,0.02\n-0.03,0.02\n", 20)
	settings := `{"models":[{"model":"given","var":{"0.99":"VaR"}}],"alternatives":[{"portfolio":{"value":5}}],"benchmark":{},"limit":{"share":0.1}}`
	r := reportOn(t, given, settings)
	if a := r.Alternatives[0].Levels[0]; a.VaR.Defined() || a.Reason == "" || r.Benchmark.Levels[0].Reason == "" || r.Limit.Reason == "" {
		t.Errorf("got %+v, %+v and %+v", a, r.Benchmark, r.Limit)
	}
	for _, view := range []string{"trades", "benchmark"} {
		if prose := show(t, given, settings, `{"view":"`+view+`"}`).prose(); !strings.Contains(prose, "from the file") {
			t.Errorf("%s says %s", view, prose)
		}
	}
}

func TestConstantWeightsAreNotDrawn(t *testing.T) {
	for holdings, want := range map[string]bool{`{}`: false, `{"rebalance":"never"}`: true} {
		blocks := show(t, prices(100, "A", "B"), `{"portfolio":`+holdings+`}`, `{"view":"portfolio"}`).Blocks
		if slices.ContainsFunc(blocks, func(b shownBlock) bool { return b.Chart != nil && b.Chart.ID == "weights" }) != want {
			t.Errorf("with %s the weights are drawn: %v", holdings, !want)
		}
	}
}

// Seeded mixes of holdings, other holdings and settings. Each view must answer, or refuse with a problem of the user's.
func TestOwnersViewsNeverFault(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	one := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	holdings := func() string {
		return one(`{}`, `{"value":100}`, `{"weights":{"S":1}}`, `{"weights":{"S":0.5,"VOL":-0.5},"value":9,"rebalance":"never","groups":{"S":"G"}}`,
			`{"shares":{"S":1,"EURUSD":0},"groups":{"S":"G","EURUSD":"H"}}`, `{"shares":{"S":-1}}`, `{"weights":{"S":1,"Flat":1},"groups":{"Flat":"G"}}`, `{"weights":{"Flat":1}}`,
			`{"currency":"USD","rates":{"EUR":{"series":"EURUSD"}},"positions":[{"type":"asset","series":"S","shares":2,"currency":"EUR","group":"G"},{"type":"cash","amount":5}]}`,
			`{"positions":[`+shortStraddle+`,{"type":"bond","face":100,"years":2,"series":"10Y","group":"G"}]}`)
	}
	answered := 0
	for range 120 {
		file := strings.ReplaceAll(marketFile([]int{6, 40, 130}[rng.IntN(3)]), "\n", ",7\n")
		files := []market.File{{Name: "data.csv", Data: []byte(strings.Replace(file, ",7\n", ",Flat\n", 1))}}
		settings := fmt.Sprintf(`{"input":{"columns":["S","VOL","EURUSD","Flat"],"kind":%s},"portfolio":%s,"alternatives":[{"portfolio":%s}],"benchmark":%s,"limit":%s,"models":%s,%s}`,
			one(`"prices"`, `"prices"`, `"prices"`, `"pnl"`), holdings(), holdings(), holdings(), one(`null`, `{"share":0.01,"ratio":1,"horizon":3}`, `{"amount":1,"level":0.9}`),
			one(`["blend"]`, `["constant/normal","ewma/empirical"]`, `[{"model":"constant/t","diversified":false}]`, `[{"model":"ewma/montecarlo","paths":100}]`),
			one(`"seed":1`, `"returns":"log"`, `"returns":"change"`, `"side":"gain"`, `"horizon":4`, `"window":"all"`, `"expanding":true`, `"regime":"normal"`,
				`"stress":{"shocks":{"VOL":0.2},"spread":true,"episodes":[{}]}`))
		runner := enginetest.NewRunner(files)
		for _, view := range []string{"report", "overview", "portfolio", "trades", "benchmark", "stress"} {
			reply := runner.Ask(settings, `{"view":"`+view+`","hedge":"Best hedge in S","measure":"es"}`)
			if body := string(reply.Body); reply.Kind == "fault" || strings.Contains(body, "NaN") || strings.Contains(body, "%!") || strings.Contains(body, "Inf ") {
				t.Errorf("%s with %s gives %.300s", view, settings, body[max(0, strings.Index(body, "NaN")-100):])
			} else if reply.Kind == "answer" {
				answered++
			}
		}
	}
	if answered < 300 {
		t.Errorf("only %d questions were answered", answered)
	}
}
