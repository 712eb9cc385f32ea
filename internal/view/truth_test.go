package view_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"varlab/internal/book/attribution"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

func TestTheDecompositionAndStressFollowTheQuantileRule(t *testing.T) {
	file := prices(420, "A", "B", "C")
	for _, rule := range []string{"lower", "conservative", "interpolated", "extended"} {
		settings := `{"window":200,"levels":[0.99,0.999],"portfolio":{"value":1e4,"weights":{"A":0.8,"B":0.5,"C":-0.3}},
			"models":["ewma/normal",{"model":"constant/empirical","quantile":"` + rule + `"}]}`
		report := answer[report.Report](t, file, settings, `{"view":"report"}`)
		for i, level := range report.Decomposition.Levels {
			var sum attribution.Risk
			for _, asset := range level.Historical.Assets {
				sum.VaR, sum.ES = sum.VaR+asset.Component.VaR, sum.ES+asset.Component.ES
			}
			next := report.Models[1].Levels[i].Next
			for _, got := range []attribution.Risk{level.Historical.Total, sum} {
				if math.Abs(float64(got.VaR/next.VaR-1))+math.Abs(float64(got.ES/next.ES-1)) > 1e-12 {
					t.Errorf("%s at %g: the parts give %v, and the model %v and %v", rule, level.Level, got, next.VaR, next.ES)
				}
			}
		}
		want := report.Models[1].Levels[0].Next.VaR
		parts := cellOf(t, show(t, file, settings, `{"view":"portfolio"}`).table(t, "diversification"), "Historical", "Portfolio")
		recent := cellOf(t, show(t, file, settings, `{"view":"stress"}`).table(t, "stressed"), "99%", "Recent VaR")
		if !holds(parts, want) || !holds(recent, want) {
			t.Errorf("%s: the Portfolio section has %s and %s, and the model %v", rule, parts.Text, recent.Text, want)
		}
	}
}

func TestAnExplainedDayKeepsItsDate(t *testing.T) {
	for _, file := range []string{prices(400, "A"), marketFile(400)} {
		ask := func(settings, day string) shown {
			return show(t, file, `{"portfolio":{"weights":{"`+regexp.MustCompile(`[AS]\b`).FindString(file)+`":1}},"models":["constant/normal"],`+settings+`}`, `{"view":"explain","day":"`+day+`"}`)
		}
		days := func(s shown) section.Chooser {
			return s.Choosers[slices.IndexFunc(s.Choosers, func(c section.Chooser) bool { return c.Key == "day" })]
		}
		chosen := days(ask(`"window":100`, "next")).Options[150]
		wantText(t, ask(`"window":200`, chosen.Value).prose(), "VaR for "+chosen.Label+" was")
		wantText(t, ask(`"window":300`, chosen.Value).prose(), "no forecast for the day that you chose")
		if prose := ask(`"window":247,"horizon":5`, chosen.Value).prose(); strings.Contains(prose, "that you chose") {
			t.Errorf("the day lies within the first period, but: %s", prose)
		}
		if stored := ask(`"window":100`, "150"); days(stored).Value != "150" || !strings.Contains(stored.prose(), chosen.Label+" was") {
			t.Errorf("a stored number is no longer the period of that number: %s", stored.prose())
		}
	}
}

func TestMethodsAreThoseOfTheExhibit(t *testing.T) {
	file := prices(600, "A", "B", "C", "D")
	const settings = `{"window":250,"levels":[0.975],"horizon":10,"side":"both","regime":"normal","models":["ewma/t"],"sweep":[{"series":["A","C"]}]}`
	for question, c := range map[string]struct{ says, omits []string }{
		`"basel","exhibit":"traffic-light"`: {[]string{"forecast at 99%.", "horizon is 1 day"}, []string{"97.5%", "10 days", "gains"}},
		`"basel","exhibit":"basel-es"`:      {[]string{"forecast at 97.5%.", "horizon is 1 day"}, []string{"10 days"}},
		`"portfolio"`:                       {[]string{"one-day figures"}, []string{"10 days", "EWMA", "backtest covers"}},
		`"stress"`:                          {[]string{"one-day figures"}, []string{"10 days", "EWMA", "backtest covers"}},
		`"regimes"`:                         {[]string{"horizon is 10 days"}, []string{"normal markets are used"}},
		`"sweep"`:                           {[]string{"returns of A, C, from", "held alone"}, []string{"4 series", "equal", `B\b`}},
	} {
		m := answer[section.Methods](t, file, settings, `{"view":"methods","of":`+question+`}`)
		prose := strings.Join(slices.Concat(m.Data, m.Notes, m.Design), " ")
		for _, model := range m.Models {
			prose += " " + model.Name
		}
		wantText(t, prose, c.says...)
		for _, words := range c.omits {
			if regexp.MustCompile(`\b` + words).MatchString(prose) {
				t.Errorf("the methods of %s speak of %q: %s", question, words, prose)
			}
		}
	}
}

func TestASweepsCSVSaysWhatItsFiguresAre(t *testing.T) {
	const settings = `{"levels":[0.975],"models":["constant/normal"],"sweep":[{"window":[100,200]}]}`
	table := show(t, prices(300, "A"), settings, `{"view":"sweep","figures":"nextVarShare"}`).table(t, "sweep")
	header, row, _ := strings.Cut(table.CSV(), "\n")
	if strings.Contains(header, "%") || !strings.Contains(header, "Level") || !strings.Contains(row, "97.5%") {
		t.Errorf("got %s", table.CSV())
	}
}

func TestACloseCountGetsBothVerdicts(t *testing.T) {
	// The statistic is 3.91, just above χ²'s 3.84.
	const problem = `{"levels":[0.95],"days":252,"violations":20}`
	wantText(t, show(t, "", problem, `{"view":"calculate"}`).prose(), "rejects the VaR by the textbooks' χ², but does not reject it by the exact p-value")
	wantText(t, answer[present.Text](t, "", problem, `{"view":"calculate","format":"csv"}`).Text, ",pass,", ",reject")
}

func TestRoundingErrorIsShownAsZero(t *testing.T) {
	// By put-call parity this book has no risk.
	const option = `{"type":"option","series":"S","right":%q,"quantity":%d,"strike":100,"years":0.5,"volatility":0.2}`
	parity := fmt.Sprintf(option+","+option, "call", 70_000, "put", -70_000) + `,{"type":"asset","series":"S","shares":-70000}`
	settings := `{"window":100,"models":["constant/empirical"],"stress":{"shocks":{"S":0.07}},"portfolio":{"positions":[` + parity + `]}}`
	noise := regexp.MustCompile(`\de−\d\d`)
	for _, view := range []string{"overview", "portfolio", "stress", "valuation"} {
		for _, text := range texts(answer[any](t, marketFile(150), settings, `{"view":"`+view+`"}`), "") {
			if noise.MatchString(text) {
				t.Errorf("%s says %s", view, text)
			}
		}
	}
}
