package view_test

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTheCalculatorsArithmeticGivesItsFigures(t *testing.T) {
	const two = `"correlation":-0.3,"positions":[{"value":1e7,"volatility":0.02,"mean":0.001},{"value":-5e6,"volatility":0.01}]`
	const loan = `{"outcomes":[{"loss":-2,"probability":0.992},{"loss":100,"probability":0.008}]}`
	for problem, words := range map[string]string{
		two + `,"horizon":10`:                           "Over 10 days, the 99% VaR is",
		two + `,"distribution":"t","nu":5,"per":"year"`: "counted in years",
		two + `,"distribution":"lognormal"`:             "sampling error",
		`"distribution":"lognormal","positions":[{"value":100,"volatility":0.02,"mean":0.001}]`:                                             "cannot fall below zero",
		`"distribution":"lognormal","positions":[{"value":-100,"volatility":0.02}]`:                                                         "cannot fall below zero",
		`"correlation":0.1,"positions":[{"price":50,"delta":3,"gamma":-1,"volatility":0.02},{"value":900,"duration":4,"volatility":0.001}]`: "minus its duration",
		`"positions":[` + loan + `,` + loan + `]`:                                                                                           "not subadditive",
		`"days":250,"violations":8`: "rejects the VaR at 5%, and the Basel zone is yellow",
		`"days":250,"violations":0`: "zone is green",
		`"days":10,"violations":0`:  "at least 100 days",
	} {
		s := show(t, "", "{"+problem+"}", `{"view":"calculate"}`)
		if !strings.Contains(s.prose(), words) {
			t.Errorf("%s does not say %q:\n%s", problem, words, s.prose())
		}
		s.Blocks = slices.DeleteFunc(s.Blocks, func(b shownBlock) bool { return b.TeX != "" && !strings.Contains(b.TeX, "{aligned}") })
		if len(redo(t, s)) == 0 || !slices.ContainsFunc(s.Blocks, func(b shownBlock) bool { return b.Chart != nil }) {
			t.Errorf("%s lacks its arithmetic or its picture", problem)
		}
	}
}

func TestTheCalculatorFilledFromDataGivesTheVarianceCovarianceVaR(t *testing.T) {
	type levels []struct {
		VaR  any
		Next struct{ VaR float64 }
	}
	file, settings := prices(300, "A", "B", "C"), `{"levels":[0.99],"window":200,"models":["constant/normal"],"portfolio":{"shares":{"A":5,"B":-2,"C":1}}}`
	want := answer[struct{ Models []struct{ Levels levels } }](t, file, settings, `{"view":"report"}`).Models[0].Levels[0].Next.VaR
	problem := answer[json.RawMessage](t, file, settings, `{"view":"stated"}`)
	got := answer[struct{ Levels levels }](t, "", string(problem), `{"view":"calculate","format":"json"}`).Levels[0].VaR.(float64)
	if math.Abs(got-want) > 1e-9*want {
		t.Errorf("got %v, want %v", got, want)
	}
}
