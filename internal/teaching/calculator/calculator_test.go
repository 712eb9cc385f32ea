package calculator

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/notice"
	"varlab/internal/stats/backtest"
)

func solve(t *testing.T, problem string) *Answer {
	t.Helper()
	a, err := Solve([]byte(problem))
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func want(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g", what, got, want)
	}
}

func wantComponentsToAddUp(t *testing.T, level Level) {
	t.Helper()
	var sum Risk
	for _, p := range level.Positions {
		sum.VaR, sum.ES = sum.VaR+p.Component.VaR, sum.ES+p.Component.ES
	}
	want(t, "the components of VaR", sum.VaR, level.VaR, 1e-9*level.VaR)
	want(t, "the components of ES", sum.ES, level.ES, 1e-9*level.ES)
}

const z99 = 2.3263478740408408

func TestTwoSharesByTheTextbookFormula(t *testing.T) {
	level := solve(t, `{"levels":[0.99],"horizon":10,"correlation":-0.25,"positions":[{"value":300,"volatility":0.02,"mean":0.001},{"value":800,"volatility":0.01}]}`).Levels[0]
	deviation := math.Sqrt(10 * (36 + 64 - 2*0.25*48))
	want(t, "VaR", level.VaR, z99*deviation-3, 1e-9)
	want(t, "benefit", level.Benefit.VaR, z99*(14*math.Sqrt(10)-deviation), 1e-9)
	wantComponentsToAddUp(t, level)
}

func TestYearlyFiguresAreTheDailyOnesScaled(t *testing.T) {
	daily := solve(t, `{"horizon":5,"distribution":"t","nu":4,"positions":[{"value":-1,"volatility":0.02,"mean":0.001}]}`).Levels[1]
	yearly := solve(t, `{"horizon":5,"distribution":"t","nu":4,"per":"year","daysPerYear":225,"positions":[{"value":-1,"volatility":0.3,"mean":0.225}]}`).Levels[1]
	want(t, "VaR", daily.VaR, 0.005+0.02*math.Sqrt(5*0.5)*3.746947388, 1e-9)
	want(t, "yearly ES", yearly.ES, daily.ES, 1e-12)
}

func TestAPerfectHedgeHasNoRisk(t *testing.T) {
	level := solve(t, `{"correlation":1,"positions":[{"value":0.3,"volatility":0.07},{"value":-0.7,"volatility":0.03}]}`).Levels[0]
	if level.Risk != (Risk{}) || *level.Positions[0].Component != (Risk{}) {
		t.Errorf("got %+v", level.LevelRisk)
	}
}

func TestALognormalPriceHalvedIsSimulatedToItsClosedForm(t *testing.T) {
	for _, value := range []string{"", "-"} {
		const common = `{"levels":[0.99],"distribution":"lognormal","per":"year","horizon":252,"correlation":1,"positions":[`
		half := `{"value":` + value + `50,"volatility":0.4,"mean":0.05}`
		exact, simulated := solve(t, common+strings.Replace(half, "50", "100", 1)+`]}`).Levels[0], solve(t, common+half+","+half+`]}`).Levels[0]
		if value == "" {
			want(t, "VaR", exact.VaR, 100*(1-math.Exp(0.05-0.4*z99)), 1e-9)
		}
		want(t, "simulated VaR", simulated.VaR, exact.VaR, 1e-3*exact.VaR)
		want(t, "simulated ES", simulated.ES, exact.ES, 4*simulated.StdError.ES)
		wantComponentsToAddUp(t, simulated)
	}
}

func TestAShortStraddleLosesByItsGammaAlone(t *testing.T) {
	level := solve(t, `{"levels":[0.99],"positions":[{"price":100,"delta":0,"gamma":-2,"volatility":0.02}]}`).Levels[0]
	want(t, "VaR", level.VaR, 4*distuv.ChiSquared{K: 1}.Quantile(0.99), 0.05)
}

func TestABondLosesWhenItsYieldRises(t *testing.T) {
	const bond = `{"levels":[0.99],"positions":[{"value":1000,"duration":5,"volatility":0.002,"mean":0.001`
	rise := 0.001 + 0.002*z99
	want(t, "by duration", solve(t, bond+`}]}`).Levels[0].VaR, 5000*rise, 1e-9)
	want(t, "with convexity", solve(t, bond+`,"convexity":60}]}`).Levels[0].VaR, 5000*rise-30000*rise*rise, 0.01)
}

func TestVaRIsNotSubadditiveAndESIs(t *testing.T) {
	const loan = `{"outcomes":[{"loss":0,"probability":0.96},{"loss":100,"probability":0.04}]}`
	level := solve(t, `{"levels":[0.95],"positions":[`+loan+","+loan+`]}`).Levels[0]
	if level.VaR != 100 || level.Benefit.VaR != -100 || level.Positions[0].Component != nil {
		t.Errorf("got %+v", level.LevelRisk)
	}
	want(t, "ES", level.ES, (0.0016*200+0.0484*100)/0.05, 1e-9)
	want(t, "benefit in ES", level.Benefit.ES, 160-103.2, 1e-9)
	// A tail of exactly 1 − level lies wholly beyond the VaR.
	if exact := solve(t, `{"levels":[0.96],"positions":[`+loan+`]}`).Levels[0]; exact.VaR != 0 {
		t.Errorf("VaR = %v, want 0", exact.VaR)
	}
	many := solve(t, `{"levels":[0.95],"positions":[`+strings.Repeat(strings.Replace(loan, "100", "0.1", 1)+",", 99)+strings.Replace(loan, "100", "0.1", 1)+`]}`)
	if want(t, "VaR of 100 loans", many.Levels[0].VaR, 0.7, 1e-12); len(many.Totals) != 101 {
		t.Errorf("100 loans have %d totals", len(many.Totals))
	}
}

// The Basel Committee's table of 1996 gives the chances that 250 days put a model with 98% and 97% coverage in the green zone.
func TestACountGivesTheZoneAndTheChanceOfAMiss(t *testing.T) {
	level := solve(t, `{"levels":[0.99],"days":250,"violations":10}`).Levels[0]
	if level.Zone != backtest.Red || level.Tests.Kupiec.Verdict != backtest.Reject {
		t.Errorf("got %+v", level.LevelCount)
	}
	want(t, "Kupiec", float64(level.Tests.Kupiec.Statistic), 2*(10*math.Log(4)+240*math.Log(240/247.5)), 1e-9)
	want(t, "green at 2%", level.Misses[1].Green, 0.439, 5e-4)
	want(t, "green at 3%", level.Misses[2].Green, 0.128, 5e-4)
	band := backtest.KupiecBand(250, 0.99, 0.05)
	for count := range 15 {
		if _, _, test := backtest.OfCount(250, count, 0.99, 0.05); (test.Verdict == backtest.Pass) != (count >= band.Low && count <= band.High) {
			t.Errorf("%d violations get %s, and the band is %v", count, test.Verdict, band)
		}
	}
	if short := solve(t, `{"levels":[0.99],"days":20,"violations":0}`).Levels[0]; short.Zone != "" || short.Tests.Kupiec.Verdict != backtest.Untested {
		t.Errorf("20 days give %+v", short.LevelCount)
	}
}

func TestTheResolvedProblemGivesTheSameAnswer(t *testing.T) {
	for _, problem := range []string{`{"days":250,"violations":3}`, `{"positions":[{"outcomes":[{"loss":1,"probability":1}]}]}`,
		`{"correlation":[[1,0.5],[0.5,1]],"positions":[{"value":1,"volatility":0.01},{"value":2,"volatility":0}]}`} {
		first := solve(t, problem)
		text, _ := json.Marshal(first.Problem)
		if again := solve(t, string(text)); !reflect.DeepEqual(again.Levels, first.Levels) {
			t.Errorf("%s differs", text)
		}
	}
}

func TestImpossibleProblemsAreNamed(t *testing.T) {
	const one = `{"value":1,"volatility":0.01}`
	three := `"positions":[` + one + "," + one + "," + one + `]`
	var distinct []string
	for i := range 21 {
		loss, _ := json.Marshal(1 << i)
		distinct = append(distinct, `{"outcomes":[{"loss":0,"probability":0.5},{"loss":`+string(loss)+`,"probability":0.5}]}`)
	}
	for problem, words := range map[string]string{
		``:                            "nothing to calculate",
		three + `,"correlation":30`:   "between −1 and 1",
		three + `,"correlation":-0.6`: "lowest possible is -0.5",
		three + `,"correlation":[[1,0.8,0.8],[0.8,1,0],[0.8,0,1]]`:            "Position 2 and Position 3 must lie between 0.28 and 1",
		three + `,"correlation":[[1,0,0],[0.5,1,0],[0,0,1]]`:                  "both 0 and 0.5",
		three + `,"correlation":[[1]]`:                                        "3 rows",
		three + `,"distribution":"t"`:                                         "degrees of freedom",
		three + `,"nu":5`:                                                     "no bearing",
		`"positions":[{"name":"Gold","value":1}]`:                             "Gold needs a volatility",
		`"positions":[{"value":1,"vol":1}]`:                                   "positions.vol",
		`"positions":[{"outcomes":[{"loss":1,"probability":0.9}]}]`:           "add up to 0.9",
		`"positions":[{"outcomes":[{"loss":1,"probability":1}]},` + one + `]`: "do not mix",
		`"positions":[` + strings.Join(distinct, ",") + `]`:                   "limit is 1,000,000",
		`"days":5,"violations":6`:                                             "6 violations in 5 days",
	} {
		_, err := Solve([]byte("{" + problem + "}"))
		if p, ok := errors.AsType[*notice.Problem](err); !ok || !strings.Contains(p.Message, words) {
			t.Errorf("%.80s: got %v, want %q", problem, err, words)
		}
	}
}

func TestDoubtfulProblemsAreWarnedOf(t *testing.T) {
	for problem, code := range map[string]string{
		`{"positions":[{"value":-1,"volatility":2}]}`:                                 "volatility",
		`{"horizon":250,"positions":[{"value":1,"volatility":0.04}]}`:                 "impossible",
		`{"positions":[{"value":1,"volatility":0.01},{"value":1,"volatility":0.01}]}`: "correlation",
	} {
		if notes := solve(t, problem).Notes; len(notes) != 1 || notes[0].Code != code || notes[0].Severity != notice.Warning {
			t.Errorf("%s: got %v", problem, notes)
		}
	}
}

func TestAStatedZeroIsNotTheDefault(t *testing.T) {
	for _, problem := range []string{`{"per":"year","daysPerYear":0,"positions":[{"value":1,"volatility":0.2}]}`, `{"days":250,"violations":3,"testSize":0}`} {
		if _, err := Solve([]byte(problem)); err == nil {
			t.Errorf("%s was answered", problem)
		}
	}
}

// dice returns positions that each lose 0, 1 and so on with equal chances.
func dice(count, faces int) Problem {
	outcomes := make([]Outcome, faces)
	for i := range outcomes {
		outcomes[i] = Outcome{float64(i), 1 / float64(faces)}
	}
	return Problem{Positions: slices.Repeat([]Position{{Outcomes: outcomes}}, count)}
}

func TestTheSumOfManyOutcomesHasTheirMoments(t *testing.T) {
	a, err := dice(30, 7).Solve()
	if err != nil || len(a.Totals) != 30*6+1 {
		t.Fatalf("%v, with %d totals", err, len(a.Totals))
	}
	variance := 0.0
	for _, o := range a.Totals {
		variance += o.Probability * (o.Loss - 90) * (o.Loss - 90)
	}
	want(t, "the variance", variance, 30*4, 1e-9)
}

func TestTooManyOutcomesAreRefusedBeforeTheyAreAdded(t *testing.T) {
	problem := dice(200, 80)
	if _, err := problem.Solve(); err == nil || !strings.Contains(err.Error(), "With Position 160 there would be at least 1,004,960 ") {
		t.Errorf("got %v", err) // 159 dice have 159 × 79 + 1 totals
	}
	problem.Positions[199].Name, problem.Positions[199].Outcomes = "Last", nil
	if _, err := problem.Solve(); err == nil || !strings.Contains(err.Error(), "Last needs outcomes") {
		t.Errorf("a mistake in the last position was not found first: %v", err)
	}
}

func BenchmarkManyOutcomes(b *testing.B) {
	problem := dice(200, 70)
	for b.Loop() {
		if _, err := problem.Solve(); err != nil {
			b.Fatal(err)
		}
	}
}

func TestSellingOutCostsHalfTheStressedSpreadOfLongAndShortAlike(t *testing.T) {
	const positions = `"correlation":0,"positions":[{"value":900,"volatility":0.02,"spread":0.01,"spreadVolatility":0.004},
		{"value":-500,"duration":3,"volatility":0.001,"spread":0.002},{"price":9,"delta":1,"volatility":0.01}]}`
	for _, more := range []string{``, `"horizon":10,"distribution":"t","nu":5,`, `"distribution":"lognormal",`} {
		level := solve(t, `{"levels":[0.99],`+more+positions).Levels[0]
		cost := 450*(0.01+z99*0.004) + 250*0.002
		want(t, "the cost", level.Liquidity.Cost, cost, 1e-12)
		want(t, "the VaR with it", level.Liquidity.VaR, level.VaR+cost, 1e-12)
	}
	if got := solve(t, `{"positions":[{"value":1,"volatility":0.01}]}`).Levels[0].Liquidity; got != nil {
		t.Errorf("without a spread there is %+v", got)
	}
	if notes := solve(t, `{"positions":[{"value":1,"volatility":0.01,"spread":1.1}]}`).Notes; len(notes) != 1 {
		t.Errorf("a spread of 110%% has the notes %v", notes)
	}
}

func TestImpossibleSpreadsAreRefused(t *testing.T) {
	for position, words := range map[string]string{
		`"value":1,"volatility":0.01,"spread":-0.01`:            "spread of 0 or more",
		`"value":1,"volatility":0.01,"spread":2`:                "below 2",
		`"value":1,"volatility":0.01,"spreadVolatility":-1`:     "volatility of its spread",
		`"price":9,"delta":1,"volatility":0.01,"spread":0.01`:   "is an option",
		`"outcomes":[{"loss":1,"probability":1}],"spread":0.01`: "nothing else",
	} {
		if _, err := Solve([]byte(`{"positions":[{` + position + `}]}`)); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v", position, err)
		}
	}
}
