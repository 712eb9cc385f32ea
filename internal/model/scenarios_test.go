package model_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/model/volatilities"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
	"varlab/internal/study/report"
)

// lockstep is a whole model of scenarios, defined outside the product: the comonotonic copula on empirical
// margins. One random rank gives every asset's return, so the VaRs of long holdings add up.
var lockstep = &model.Volatility{
	About: model.About{Name: "lockstep", Label: "Lockstep copula", Help: volatilities.CCC.Help},
	Covariance: func(_ model.Options, mean volatility.Mean) covariance.Model {
		return lockstepModel{covariance.Constant(mean)}
	},
	Draws:   true,
	Explain: func(w model.Working) { w.Text("All assets take the same rank.") },
}

type lockstepModel struct{ covariance.Model }

func (m lockstepModel) NewFilter(assets int) covariance.Filter {
	return &lockstepFilter{Filter: m.Model.NewFilter(assets)}
}

type lockstepFilter struct {
	covariance.Filter
	sorted    [][]float64
	exposures []float64
}

func (f *lockstepFilter) Run(params []float64, window [][]float64, exposures, residuals []float64) covariance.Forecast {
	f.sorted, f.exposures = list.Mapped(window, func(r []float64) []float64 { return slices.Sorted(slices.Values(r)) }), exposures
	return f.Filter.Run(params, window, exposures, residuals)
}

func (f *lockstepFilter) Draw(rng *rand.Rand, count int) [][]float64 {
	ranks := list.Mapped(make([]int, count), func(int) int { return rng.IntN(len(f.sorted[0])) })
	return list.Mapped(f.sorted, func(sorted []float64) []float64 { return list.Picked(sorted, ranks) })
}

func (f *lockstepFilter) Path(_, returns []float64, rng *rand.Rand) [][]float64 {
	assets := f.Draw(rng, len(returns))
	clear(returns)
	for i, own := range assets {
		floats.AddScaled(returns, f.exposures[i], own)
	}
	return assets
}

func TestMain(m *testing.M) {
	catalogue.Volatilities = append(catalogue.Volatilities, lockstep)
	os.Exit(m.Run())
}

func ask(t *testing.T, settings, view string) []byte {
	t.Helper()
	rng, a, b, text := rand.New(rand.NewPCG(1, 2)), 100.0, 50.0, "A,B"
	for range 300 {
		a, b = a*(1+0.01*rng.NormFloat64()), b*(1+0.02*rng.NormFloat64())
		text += fmt.Sprintf("\n%v,%v", a, b)
	}
	answer, err := enginetest.Ask([]market.File{{Name: "prices.csv", Data: []byte(text)}}, settings, `{"view":"`+view+`","model":"0"}`)
	if err != nil {
		t.Fatalf("%s with %s: %v", view, settings, err)
	}
	return answer
}

func nextVaRs(t *testing.T, settings string) []float64 {
	t.Helper()
	var got report.Report
	if err := json.Unmarshal(ask(t, settings, "report"), &got); err != nil {
		t.Fatal(err)
	}
	return list.Mapped(got.Models, func(m *report.ModelReport) float64 { return float64(m.Levels[0].Next.VaR) })
}

// With 290 days, the 95% quantile lies in the middle of one day's weight, where 50,000 draws are sure to find it.
func TestAModelOfScenariosIsOneDefinition(t *testing.T) {
	const models = `"window":290,"levels":[0.95],"models":[{"model":"lockstep","paths":50000},{"model":"constant/empirical","diversified":false},"constant/empirical"]`
	const call = `{"type":"option","right":"call","series":"B","strike":40,"years":1,"volatility":0.3,"quantity":30}`
	for _, holdings := range []string{`{}`, `{"shares":{"A":3,"B":10}}`, `{"ageing":false,"positions":[{"type":"asset","series":"A","shares":10},` + call + `]}`} {
		got := nextVaRs(t, `{`+models+`,"portfolio":`+holdings+`}`)
		if drawn, added, diversified := got[0], got[1], got[2]; math.Abs(drawn/added-1) > 1e-9 || drawn < 1.1*diversified {
			t.Errorf("%s: the VaR is %v, the sum of the assets' %v, and the diversified one %v", holdings, drawn, added, diversified)
		}
	}
}

func TestAModelOfScenariosHasItsHorizonsAndViews(t *testing.T) {
	const settings = `{"window":290,"levels":[0.95],"interval":0.9,"models":[{"model":"lockstep","paths":2000},"constant/normal"]`
	// The assets are independent, with volatilities of 1% and 2%. In lockstep, the portfolio's is 3/√5 times as high.
	if got := nextVaRs(t, settings+`,"horizon":4,"scaling":"simulate"}`); math.Abs(got[0]/got[1]/(3/math.Sqrt(5))-1) > 0.12 {
		t.Errorf("over four days the VaRs are %v", got)
	}
	var got report.Report
	if err := json.Unmarshal(ask(t, settings+"}", "report"), &got); err != nil {
		t.Fatal(err)
	}
	if next := got.Models[0].Levels[0].Next; next.VaRInterval != nil || next.IntervalReason == "" || next.VaRStdError == nil {
		t.Errorf("want a sampling error, and a reason in place of an interval: %+v", next)
	}
	for view, want := range map[string]string{"explain": "All assets take the same rank.", "backtest": "Lockstep copula", "forecast": "Lockstep copula", "catalogue": `"lockstep"`} {
		if !strings.Contains(string(ask(t, settings+"}", view)), want) {
			t.Errorf("%s does not say %s", view, want)
		}
	}
}
