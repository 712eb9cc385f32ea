package view_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"varlab/internal/model/catalogue"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
)

// marketFile has a share, its implied volatility, an exchange rate and two yields.
func marketFile(days int) string {
	rng, file := rand.New(rand.NewPCG(1, 2)), "S,VOL,EURUSD,2Y,10Y\n"
	price, volatility, rate, yield := 100.0, 20.0, 1.2, 0.0
	for range days + 1 {
		file += fmt.Sprintf("%.3f,%.3f,%.5f,%.3f,%.3f\n", price, volatility, rate, yield, 1+0.8*yield+0.02*rng.NormFloat64())
		price, volatility = price*(1+0.01*rng.NormFloat64()), 20+0.9*(volatility-20)+0.5*rng.NormFloat64()
		rate, yield = rate*(1+0.006*rng.NormFloat64()), 0.95*yield+0.05*rng.NormFloat64()
	}
	return file
}

const (
	mixedBook = `{"type":"asset","series":"S","shares":10,"currency":"EUR"},{"type":"cash","amount":50},
		{"type":"option","series":"S","right":"put","quantity":-30,"strike":95,"years":0.1,"volatility":"VOL"},
		{"type":"bond","face":5000,"coupon":0.02,"years":6.3,"curve":"C"}`
	shortStraddle = `{"type":"option","series":"S","right":"put","quantity":-10,"moneyness":1,"years":0.1,"volatility":0.16},
		{"type":"option","series":"S","right":"call","quantity":-10,"moneyness":1,"years":0.1,"volatility":0.16}`
)

func holding(positions, rest string) string {
	return `{"levels":[0.95],"portfolio":{"currency":"USD","rates":{"EUR":{"series":"EURUSD"}},
		"curves":{"C":{"yields":{"2":"2Y","10":"10Y"},"par":true}},"positions":[` + positions + `]},` + rest + `}`
}

// instant lets no time pass.
func instant(settings string) string {
	return strings.Replace(settings, `"portfolio":{`, `"portfolio":{"ageing":false,`, 1)
}

func nextVaRs(t *testing.T, file, settings string) (figures []float64, got report.Report) {
	t.Helper()
	got = answer[report.Report](t, file, settings, `{"view":"report"}`)
	for _, model := range got.Models {
		figures = append(figures, float64(model.Levels[0].Next.VaR))
	}
	return figures, got
}

func TestEveryModelWorksOnPositions(t *testing.T) {
	var models []string
	for _, entry := range catalogue.Entries() {
		if model := (settings.Model{Name: entry.Name}); !model.ReadsFile() && !model.NeedsRanges() {
			models = append(models, fmt.Sprintf("%q", entry.Name))
		}
	}
	const mostModels = 60
	for ; len(models) > 0; models = models[min(mostModels, len(models)):] {
		some := strings.Join(append([]string{`"constant/normal"`}, models[:min(mostModels, len(models))]...), ",")
		figures, report := nextVaRs(t, marketFile(300), holding(mixedBook, `"window":300,"models":[`+some+`]`))
		for i, figure := range figures {
			if !(figure > figures[0]/2 && figure < 2*figures[0]) {
				t.Errorf("%s has a VaR of %v, and the plainest model %v", report.Models[i].Label, figure, figures[0])
			}
		}
	}
}

func TestAModelThatCanOnlyUseDeltasSaysSo(t *testing.T) {
	figures, report := nextVaRs(t, marketFile(300), instant(holding(shortStraddle,
		`"window":300,"models":["constant/empirical","ccc/normal","ccc/montecarlo","constant/montecarlo","garch/montecarlo",{"model":"ccc/normal","valuation":"delta"}]`)))
	for _, i := range []int{2, 3, 4} {
		if math.Abs(figures[i]/figures[0]-1) > 0.3 {
			t.Errorf("%s gives %v, and full revaluation of history %v", report.Models[i].Label, figures[i], figures[0])
		}
	}
	var warned []int
	for _, note := range report.Data.Notes {
		if note.Code == "deltas" && note.Severity == "warning" {
			warned = append(warned, *note.Model)
		}
	}
	if fmt.Sprint(warned) != "[1]" || figures[1] != figures[5] || figures[1] > figures[0]/5 {
		t.Errorf("the VaRs are %v, and the models %v are warned of", figures, warned)
	}
}

// Ten days' moves are √10 times as large, and a loss from gamma grows with their square.
func TestASimulatedHorizonRevaluesOptionsAtItsEnd(t *testing.T) {
	const models = `"window":300,"models":["constant/montecarlo","constant/empirical","garch/empirical","ccc/normal"]`
	oneDay, _ := nextVaRs(t, marketFile(300), instant(holding(shortStraddle, models)))
	tenDays, report := nextVaRs(t, marketFile(300), instant(holding(shortStraddle, `"horizon":10,`+models)))
	for i, figure := range tenDays {
		if ratio := figure / oneDay[0]; ratio < 6 || ratio > 11 {
			t.Errorf("%s: ten days are %v times one", report.Models[i].Label, ratio)
		}
	}
}

func TestTheValuationsStandSideBySide(t *testing.T) {
	file := marketFile(200)
	want, _ := nextVaRs(t, file, holding(mixedBook, `"window":100,"models":[
		{"model":"ewma/normal","valuation":"delta"},{"model":"ewma/normal","valuation":"delta-gamma"},"ewma/normal"]`))
	section := show(t, file, holding(mixedBook, `"window":100,"models":["ewma/normal"]`), `{"view":"valuation","method":"1"}`)
	for i, row := range section.table(t, "valuations").Rows {
		if float64(*row[1].Value) != want[i] || want[i] == want[(i+1)%3] {
			t.Errorf("%s shows %v, of %v", row[0].Text, *row[1].Value, want)
		}
	}
	if full := section.column(t, "profile", "Full revaluation"); full[0] >= section.column(t, "profile", "Delta")[0] {
		t.Errorf("in a fall, short puts lose only %v", -full[0])
	}
}

func TestExplainingADayShowsTheScenarioBehindItsVaR(t *testing.T) {
	for _, valuation := range []string{"full", "delta", "delta-gamma"} {
		settings := holding(mixedBook, `"window":100,"models":[{"model":"constant/empirical","valuation":"`+valuation+`"}]`)
		_, report := nextVaRs(t, marketFile(120), settings)
		rows := show(t, marketFile(120), settings, `{"view":"explain","day":"7"}`).table(t, "valuation").Rows
		if gain, want := float64(*rows[len(rows)-1][3].Value), report.Models[0].Levels[0].VaR.Values[7]; math.Abs(gain+want) > 1e-9 {
			t.Errorf("%s: the scenario gains %v, and the VaR is %v", valuation, gain, want)
		}
	}
}

func TestABlendOfRiskFactorsIsExplainedByTheScenarioBehindItsVaR(t *testing.T) {
	const expiring = `,{"type":"option","series":"S","right":"call","quantity":5,"moneyness":1,"years":0.006,"volatility":0.2,"exercise":"american","dividendYield":0.1}`
	for _, c := range []struct {
		settings string
		factor   float64 // from the scenario's gain to the VaR
	}{
		{`"window":120`, -1}, {`"window":60`, -1}, {`"window":120,"side":"gain"`, 1}, {`"window":120,"horizon":4`, -1}, {`"window":120,"horizon":4,"scaling":"sqrt"`, -2},
	} {
		settings := holding(mixedBook+expiring, c.settings+`,"models":["blend"]`)
		_, report := nextVaRs(t, marketFile(130), settings)
		whole, want := show(t, marketFile(130), settings, `{"view":"explain","day":"1"}`), report.Models[0].Levels[0]
		results, rows := redo(t, whole), whole.table(t, "valuation").Rows
		total := rows[len(rows)-1]
		gain, time, moves := float64(*total[3].Value), float64(*total[4].Value), float64(*total[5].Value)
		if !agree(results["VaR"], want.VaR.Values[1]) || !agree(results["ES"], want.ES.Values[1]) || math.Abs(c.factor*gain/want.VaR.Values[1]-1) > 0.01 || time == 0 || !agree(time+moves, gain) {
			t.Errorf("%s: the VaR is %v, and explained as %v by a scenario that gains %v, of which %v from time", c.settings, want.VaR.Values[1], results["VaR"], gain, time)
		}
	}
}

func TestAModelOfEachAssetAddsThetaToItsMean(t *testing.T) {
	settings := holding(shortStraddle, `"window":150,"models":["ccc/normal"]`)
	checkExplained(t, marketFile(155), settings, "μ")
	aged, report := nextVaRs(t, marketFile(155), settings)
	still, _ := nextVaRs(t, marketFile(155), instant(settings))
	if theta := float64(*report.Positions[0].Theta+*report.Positions[1].Theta) / 252; !agree(still[0]-aged[0], theta) {
		t.Errorf("the VaR is %v, and %v without the theta of %v", aged[0], still[0], theta)
	}
}

func TestEveryViewAnswersOnPositions(t *testing.T) {
	const oneBond, oneAsset = `{"type":"bond","face":100,"years":2,"series":"2Y"}`, `{"type":"asset","series":"S","value":100}`
	const rest = `"window":100,"stress":{"parallel":0.01,"twist":0.01,"volatility":0.1},"models":["constant/empirical",{"model":"ewma/normal","diversified":false},"blend"]`
	for _, positions := range []string{mixedBook, oneBond, oneAsset, strings.Replace(oneBond, "100", "0", 1)} {
		for _, view := range strings.Fields("overview explain forecast sweep backtest compare basel overtime diagnostics portfolio valuation curve correlations stress") {
			if section := show(t, marketFile(130), holding(positions, rest), `{"view":"`+view+`","by":"factor"}`); len(section.Blocks) == 0 {
				t.Errorf("%s is empty", view)
			}
		}
	}
}
