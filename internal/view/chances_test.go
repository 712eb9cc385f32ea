package view_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
	"varlab/internal/model/catalogue"
)

type chance struct {
	Probability *float64
	Reason      string
}

type withChances struct {
	Models []struct {
		Chances, GainChances []chance
		Levels               []struct{ Next struct{ VaR float64 } }
	}
}

func chancesOf(t *testing.T, file, settings string, losses ...float64) withChances {
	t.Helper()
	asked := strings.ReplaceAll(fmt.Sprint(losses), " ", ",")
	return answer[withChances](t, file, `{"lossAbove":`+asked+`,`+settings+`}`, `{"view":"report"}`)
}

func TestTheChanceAtTheVaRIsWhatTheLevelLeaves(t *testing.T) {
	const option = `"portfolio":{"positions":[{"type":"asset","series":"B","value":50},
		{"type":"option","series":"A","right":"put","quantity":-1,"moneyness":1,"years":0.2,"volatility":0.2}]}`
	cases := []string{
		`"models":["blend"],"horizon":10,"portfolio":{"value":5000}`, `"models":["switching"]`,
		`"models":["constant/empirical"],"horizon":2,"scaling":"actual"`, `"models":["garch/gev"]`,
		`"models":[{"model":"blend","of":["constant/empirical","ewma/empirical"]}]`,
		`"models":[{"model":"garch/t","diversified":false}],"portfolio":{"shares":{"A":3,"B":-1}}`,
		`"models":["ewma/t"],"horizon":5,"scaling":"drift"`, `"models":["garch/t"],"horizon":5,"scaling":"simulate"`,
		`"models":["blend"],` + option, `"models":["blend"],"horizon":5,` + option, `"models":["constant/montecarlo"],` + option,
	}
	for _, entry := range catalogue.Entries() {
		if strings.HasPrefix(entry.Name, "constant/") || slices.Contains([]string{"dcc/normal", "factor/t", "copula"}, entry.Name) {
			cases = append(cases, `"models":["`+entry.Name+`"]`)
		}
	}
	file := prices(800, "A", "B")
	for _, settings := range cases {
		settings += `,"window":"all","side":"both","levels":[0.975]`
		levels := chancesOf(t, file, settings).Models[0].Levels
		got := chancesOf(t, file, settings, levels[0].Next.VaR, levels[1].Next.VaR).Models[0]
		low, high := 0.025-1e-9, 0.025+1e-9
		switch has := func(word string) bool { return strings.Contains(settings, word) }; {
		case has("/age"): // the steps are the weights of single days
			low = 0.005
		case has("/bootstrap"): // the VaR is a mean over resamples
			low, high = 0.02, 0.03
		case has("blend") || has("actual"):
			low = 0.025 - 1.0/500
		}
		for _, c := range []chance{got.Chances[0], got.GainChances[1]} {
			if c.Probability == nil {
				t.Errorf("%s: %s", settings, c.Reason)
			} else if *c.Probability < low || *c.Probability > high {
				t.Errorf("%s: the chance at the VaR is %v", settings, *c.Probability)
			}
		}
	}
}

func TestAChanceKeepsItsDigitsFarInTheTail(t *testing.T) {
	const normal, z99 = `{"model":"constant/normal","mean":"zero"}`, 2.3263478740408408
	file := prices(300, "A")
	settings := `"window":"all","levels":[0.99],"models":[` + normal + `,{"model":"blend","of":[` + normal + `,` + normal + `]}]`
	sigma := chancesOf(t, file, settings).Models[0].Levels[0].Next.VaR / z99
	models := chancesOf(t, file, settings, 6.5*sigma, 20*sigma, -sigma).Models
	for _, c := range []struct {
		got chance
		z   float64
	}{{models[0].Chances[1], 20}, {models[0].Chances[2], -1}, {models[1].Chances[0], 6.5}, {models[1].Chances[2], -1}} {
		if want := math.Erfc(c.z/math.Sqrt2) / 2; math.Abs(*c.got.Probability/want-1) > 1e-5 {
			t.Errorf("at %gσ: got %g, want %g", c.z, *c.got.Probability, want)
		}
	}
}

func TestAChanceThatAModelCannotGiveHasAReason(t *testing.T) {
	file := prices(400, "A", "Given")
	const common = `"window":"all","input":{"columns":["A"]},"models":`
	for model, words := range map[string]string{
		`"constant/empirical"`:                     "in its 400 days",
		`"constant/montecarlo"`:                    "in its 5,000 paths",
		`"constant/normal"`:                        "too thin",
		`"caviar"`:                                 "at most 1%",
		`{"model":"given","var":{"0.99":"Given"}}`: "end with the data",
		`{"model":"blend","of":["constant/empirical","ewma/empirical"]}`: "tail ends",
	} {
		got := chancesOf(t, file, common+"["+model+"]", 0.99, 1).Models[0].Chances
		if got[0].Probability != nil || !strings.Contains(got[0].Reason, words) {
			t.Errorf("%s: got %+v", model, got[0])
		}
		if *got[1].Probability != 0 || got[1].Reason != "These holdings allow no loss above 100.00%." {
			t.Errorf("%s: a loss of everything has %+v", model, got[1])
		}
	}
	levels := chancesOf(t, file, common+`["caviar"]`).Models[0].Levels
	got := chancesOf(t, file, common+`["caviar"]`, (levels[0].Next.VaR+levels[1].Next.VaR)/2, 0).Models[0].Chances
	if !strings.Contains(got[0].Reason, "between 1% and 5%") || !strings.Contains(got[1].Reason, "above 5%") {
		t.Errorf("got %+v", got)
	}
}

func TestARareLossIsToldInYears(t *testing.T) {
	file := prices(900, "A")
	for more, words := range map[string]string{
		`"levels":[0.99]`:                                          "is 1.0%. That is about once in 100 days",
		`"levels":[0.9999]`:                                        "is 0.010%. That is about once in 40 years",
		`"levels":[0.999],"horizon":10`:                            "about once in 40 years, if every period",
		`"levels":[0.999],"input":{"resample":"week"}`:             "about once in 19 years, if every week",
		`"levels":[0.99],"horizon":3,"input":{"resample":"month"}`: "about once in 25 years",
		`"levels":[0.99],"side":"gain"`:                            "The chance of gaining more than",
	} {
		settings := `"window":"all","models":["constant/normal","ewma/normal"],` + more
		loss := chancesOf(t, file, settings).Models[0].Levels[0].Next.VaR
		settings = fmt.Sprintf(`{"lossAbove":[%v],%s}`, loss, settings)
		s := show(t, file, settings, `{"view":"overview","model":"0"}`)
		if !strings.Contains(s.prose(), words) || len(s.table(t, "chances").Rows) != 2 {
			t.Errorf("%s does not say %q:\n%s", more, words, s.prose())
		}
		text := answer[struct{ Text string }](t, file, settings, `{"view":"summary"}`).Text
		if !strings.Contains(text, s.table(t, "chances").Plain()) {
			t.Errorf("%s: the command prints\n%s", more, text)
		}
	}
}

func TestAskingForAChanceRunsNoStepAgain(t *testing.T) {
	runner := enginetest.NewRunner([]market.File{{Name: "data.csv", Data: []byte(prices(320, "A", "B"))}})
	const models = `"window":300,"models":["blend",{"model":"ewma/t","diversified":false}]`
	runner.Ask(`{`+models+`}`, `{"view":"overview"}`)
	before := len(runner.Results)
	reply := runner.Ask(`{"lossAbove":[0.02],`+models+`}`, `{"view":"overview"}`)
	if !strings.Contains(string(reply.Body), "The chance of losing more than 2.00%") || len(runner.Results) != before {
		t.Errorf("%d results became %d, for the %s", before, len(runner.Results), reply.Kind)
	}
}

func TestBadLossesAreRefused(t *testing.T) {
	for _, losses := range []string{`0.05`, `["5%"]`, `[1e30]`, `[null]`, "[" + strings.Repeat("1,", 20) + "1]"} {
		_, err := enginetest.Ask(nil, `{"lossAbove":`+losses+`}`, `{"view":"check"}`)
		if t.Log(err); err == nil || !strings.Contains(err.Error(), "lossAbove") {
			t.Errorf("%s: got %v", losses, err)
		}
	}
}

func TestAChanceFromAFewDaysIsCalledRough(t *testing.T) {
	const settings = `"window":500,"levels":[0.995,0.95],"models":["constant/empirical","constant/normal"]`
	file := prices(600, "A")
	levels := chancesOf(t, file, settings).Models[0].Levels
	got := chancesOf(t, file, settings, levels[0].Next.VaR, levels[1].Next.VaR).Models
	if few := got[0].Chances[0]; *few.Probability > 0.005 || !strings.Contains(few.Reason, "500 days, so it is rough") {
		t.Errorf("two days of 500 give %v: %q", *few.Probability, few.Reason)
	}
	if reasons := got[0].Chances[1].Reason + got[1].Chances[0].Reason; reasons != "" {
		t.Errorf("25 days, or a formula: %q", reasons)
	}
}
