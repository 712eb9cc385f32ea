package volatilities_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"varlab/internal/base/list"
	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/study/report"
)

// threePrices has 300 returns of A, B and C, which share a factor and have heavy tails.
func threePrices() []market.File {
	rng, a, b, c, text := rand.New(rand.NewPCG(1, 2)), 100.0, 50.0, 80.0, "A,B,C\n100,50,80"
	for range 300 {
		common, size := rng.NormFloat64(), 0.007*math.Exp(0.4*rng.NormFloat64())
		move := func(beta float64) float64 { return 1 + size*(beta*common+rng.NormFloat64()) }
		a, b, c = a*move(0.7), b*move(1.5), c*move(1)
		text += fmt.Sprintf("\n%v,%v,%v", a, b, c)
	}
	return []market.File{{Name: "prices.csv", Data: []byte(text)}}
}

func askOfThree(settings, view string) (string, error) {
	answer, err := enginetest.Ask(threePrices(), `{"window":290,"levels":[0.95],`+settings+`}`, `{"view":"`+view+`","model":"0"}`)
	return string(answer), err
}

func reportOnThree(t *testing.T, settings string) (got report.Report) {
	t.Helper()
	answer, err := askOfThree(settings, "report")
	if err != nil || json.Unmarshal([]byte(answer), &got) != nil {
		t.Fatalf("%s: %v", settings, err)
	}
	return got
}

func nextVaRs(t *testing.T, settings string) []float64 {
	t.Helper()
	return list.Mapped(reportOnThree(t, settings).Models, func(m *report.ModelReport) float64 { return float64(m.Levels[0].Next.VaR) })
}

const (
	call     = `{"type":"option","right":"call","series":"B","strike":40,"years":1,"volatility":0.3,"quantity":30}`
	withCall = `{"ageing":false,"positions":[{"type":"asset","series":"A","shares":10},` + call + `]}`
	lockstep = `{"model":"copula","margins":"empirical","paths":50000,"params":{"A/B.rho":1}}`
)

// At a correlation of 1 one rank gives every return, so the VaRs of long holdings add up. With 290 days, the 95%
// quantile lies in the middle of one day's weight, where 50,000 draws are sure to find it.
func TestACopulaRevaluesAnyBook(t *testing.T) {
	const models = `"warmUp":300,"models":[` + lockstep + `,{"model":"constant/empirical","diversified":false},"constant/empirical"]`
	for _, holdings := range []string{`{"weights":{"A":0.5,"B":0.5}}`, `{"shares":{"A":3,"B":10}}`, withCall} {
		got := nextVaRs(t, models+`,"portfolio":`+holdings)
		if drawn, added, diversified := got[0], got[1], got[2]; math.Abs(drawn/added-1) > 1e-9 || drawn < 1.05*diversified {
			t.Errorf("%s: the VaR is %v, the sum of the assets' %v, and the diversified one %v", holdings, drawn, added, diversified)
		}
	}
}

func TestAGaussianCopulaOfNormalMarginsIsMonteCarlo(t *testing.T) {
	const models = `"warmUp":300,"models":[{"model":"copula","family":"gaussian","margins":"normal","paths":20000},{"model":"constant/montecarlo","paths":20000}]`
	for _, settings := range []string{
		`"side":"gain"`, `"horizon":4,"scaling":"simulate"`, `"horizon":9,"scaling":"drift"`,
		`"returns":"log","portfolio":{"value":100}`, `"horizon":3,"portfolio":` + withCall,
	} {
		if got := nextVaRs(t, models+","+settings); math.Abs(got[0]/got[1]-1) > 0.05 {
			t.Errorf("%s: the VaRs are %v", settings, got)
		}
	}
}

func TestNoAssetLosesMoreThanItIsWorth(t *testing.T) {
	got := reportOnThree(t, `"warmUp":300,"portfolio":{"weights":{"A":1}},"models":[{"model":"copula","params":{"A.scale":0.5,"A.nu":2.1}}]`)
	if next := got.Models[0].Levels[0].Next; next.VaR != 1 || next.ES > 1+1e-12 {
		t.Errorf("VaR is %v and ES %v", next.VaR, next.ES)
	}
	// Returns that have been below −100% are not those of a price.
	text := "Spread"
	for day := range 100 {
		text += fmt.Sprint("\n", 2*math.Sin(float64(day*day)))
	}
	const settings = `{"input":{"kind":"returns","percent":false},"window":100,"levels":[0.95],"models":["copula"]}`
	answer, err := enginetest.Ask([]market.File{{Name: "spread.csv", Data: []byte(text)}}, settings, `{"view":"report"}`)
	if err != nil || json.Unmarshal(answer, &got) != nil || got.Models[0].Levels[0].Next.VaR < 1.8 {
		t.Errorf("%v, %+v", err, got.Models[0].Levels[0].Next)
	}
}

func TestModelsOfAllAssetsHaveTheirViews(t *testing.T) {
	for model, said := range map[string]string{
		`{"model":"copula","paths":200,"margins":{"A":"normal","C":"empirical"}}`: "Kendall",
		`{"model":"copula","paths":200,"filtered":true,"family":"gaussian"}`:      "GARCH(1,1)",
		`{"model":"factor/t","factors":2}`:                                        "Component 2",
		`{"model":"factor/empirical","factors":["C","A"]}`:                        "β on C",
	} {
		settings := `"refit":20,"interval":0.9,"benchmark":{"weights":{"B":1}},"models":[` + model + `]`
		for _, view := range []string{"overview", "explain", "forecast", "orders", "backtest", "portfolio", "benchmark", "correlations", "methods"} {
			if answer, err := askOfThree(settings, view); err != nil || view == "explain" && !strings.Contains(answer, said) {
				t.Errorf("%s of %s: %v", view, model, err)
			}
		}
		got := reportOnThree(t, settings)
		next, isCopula := got.Models[0].Levels[0].Next, strings.Contains(model, "copula")
		if (next.VaRInterval == nil) != isCopula || (next.VaRStdError != nil) != isCopula || !got.Benchmark.Levels[0].VaR.Defined() {
			t.Errorf("%s: %+v, and the benchmark %+v", model, next, got.Benchmark)
		}
	}
}

func TestFactorsThatSpanTheAssetsLeaveNoSpecificRisk(t *testing.T) {
	got := reportOnThree(t, `"models":["constant/normal",{"model":"factor/normal","factors":3},{"model":"factor/normal","factors":["C","A","B"]}]`)
	for _, m := range got.Models[1:] {
		if ratio := m.Levels[0].Next.VaR / got.Models[0].Levels[0].Next.VaR; math.Abs(float64(ratio-1)) > 1e-9 || m.Fit.Factors.Specific > 1e-9 {
			t.Errorf("%s has %v of the VaR, and %+v", m.Label, ratio, m.Fit.Factors)
		}
	}
}

func TestEveryParameterOfAModelOfAllAssetsCanBeStated(t *testing.T) {
	for _, model := range []string{
		`"model":"ccc/normal"`, `"model":"dcc/t"`, `"model":"sumdiff/normal"`, `"model":"factor/normal","factors":2`,
		`"model":"factor/normal","factors":["A","B"]`, `"model":"copula","margins":{"A":"normal"}`, `"model":"copula","filtered":true`,
	} {
		with := func(params any) *report.ModelReport {
			text, _ := json.Marshal(params)
			return reportOnThree(t, fmt.Sprintf(`"warmUp":300,"models":[{%s,"params":%s}]`, model, text)).Models[0]
		}
		free := with(nil)
		if all := with(free.Fit.Params); math.Abs(float64(all.Levels[0].Next.VaR/free.Levels[0].Next.VaR-1)) > 1e-9 {
			t.Errorf("%s: the VaR is %v when fitted, and %v at the same values stated", model, free.Levels[0].Next.VaR, all.Levels[0].Next.VaR)
		}
		for _, name := range free.Fit.Names {
			value := 0.9*free.Fit.Params[name] + 1e-6
			if strings.HasSuffix(name, "nu") {
				value = 3.21
			}
			got := with(map[string]any{name: value})
			if got.Fit.Params[name] != value || got.Fit.Reasons[name] != "given, not estimated" || got.Fallbacks > 0 {
				t.Errorf("%s: %s is %v, %s, with %d fallbacks", model, name, got.Fit.Params[name], got.Fit.Reasons[name], got.Fallbacks)
			}
		}
	}
}

func TestAFactorNeedNotBeHeld(t *testing.T) {
	const rest = `},"models":[{"model":"factor/normal","factors":["C"]}]`
	got, want := nextVaRs(t, `"portfolio":{"weights":{"A":0.5,"B":0.5}`+rest), nextVaRs(t, `"portfolio":{"weights":{"A":0.5,"B":0.5,"C":0}`+rest)
	if math.Abs(got[0]/want[0]-1) > 1e-12 {
		t.Errorf("VaR is %v, and %v with none of the factor held", got, want)
	}
}

func TestATextbookSingleIndexModel(t *testing.T) {
	got := nextVaRs(t, `"portfolio":{"weights":{"A":0.5,"B":0.5,"C":0}},"models":[{"model":"factor/normal","mean":"zero","factors":["C"],
		"params":{"A.beta1":0.8,"B.beta1":1.6,"A.specific":0.006,"B.specific":0.008,"sigma1":0.01}}]`)
	if want := 1.6448536269514722 * 0.013; math.Abs(got[0]/want-1) > 1e-12 { // 0.013² = 0.012² + 0.003² + 0.004²
		t.Errorf("VaR is %v, want %v", got[0], want)
	}
}

func TestImpossibleOptionsAreRefused(t *testing.T) {
	for model, want := range map[string]string{
		`"copula","family":"gaussian","nu":4`:                              "no degrees of freedom",
		`"copula","family":"gaussian","params":{"nu":4}`:                   "no degrees of freedom",
		`"copula","margins":{"D":"t"}`:                                     `margin for "D"`,
		`"copula","margins":{"A":"cauchy"}`:                                "a map from series to those",
		`"copula","mean":{"ar":1}`:                                         "no ARMA mean",
		`"copula","params":{"A.sigma":0.1}`:                                `no parameter "A.sigma"`,
		`"copula","params":{"A.nu":2}`:                                     "A.nu must lie between",
		`"copula","params":{"A.scale":-1}`:                                 "may not be negative",
		`"copula","params":{"A/B.rho":1.1}`:                                "between -1 and 1",
		`"copula","params":{"A/B.rho":0.9,"A/C.rho":0.9,"B/C.rho":-0.9}`:   "not positive semi-definite",
		`"copula","filtered":true,"params":{"A.alpha1":0.5,"A.beta1":0.6}`: "for A, the forecast would explode",
		`"copula/normal"`:                                                  "There is no model",
		`"blend","of":["copula"]`:                                          "is not one",
		`"factor/normal","factors":4`:                                      "more components than assets",
		`"factor/normal","factors":1.5`:                                    "a whole number",
		`"factor/normal","factors":[]`:                                     "different series",
		`"factor/normal","factors":["A","A"]`:                              "different series",
		`"factor/normal","factors":["D"]`:                                  `D`,
		`"factor/normal","factors":2,"window":2`:                           "a window longer",
		`"factor/normal","mean":"auto"`:                                    "no ARMA mean",
		`"factor/normal","params":{"A.beta2":1}`:                           `no parameter "A.beta2"`,
		`"dcc/normal","params":{"dccA":0.2,"dccB":0.9}`:                    "add up to 1",
		`"ccc/normal","params":{"D.omega":0.1}`:                            `no parameter "D.omega"`,
	} {
		if _, err := askOfThree(`"models":[{"model":`+model+`}]`, "report"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", model, err, want)
		}
	}
}
