package engine_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
	"varlab/internal/engine/enginetest"
	"varlab/internal/input/market"
)

func questionOf(t *testing.T, files []market.File, settings object) *notice.Problem {
	t.Helper()
	_, err := askReport(files, jsonOf(t, settings))
	problem, _ := errors.AsType[*notice.Problem](err)
	if problem == nil || problem.Spots == nil {
		t.Fatalf("no question, but %v", err)
	}
	return problem
}

// give puts an answer into the settings, as the page does.
func give(settings object, answer notice.Answer) {
	keys := strings.Split(answer.Setting, ".")
	for _, key := range keys[:len(keys)-1] {
		if settings[key] == nil {
			settings[key] = object{}
		}
		settings = settings[key].(object)
	}
	settings[keys[len(keys)-1]] = answer.Value
}

func TestDataAndHoldingsAreAskedAboutAtOnce(t *testing.T) {
	clean := pricesOf(garchReturns(3, 2, 400))
	split := [][]float64{slices.Clone(clean[0]), clean[1]}
	floats.Scale(4, split[0][:380])
	files, settings := csv(split), object{"portfolio": object{"weights": object{"A": 60, "B": 40}}}
	question := questionOf(t, files, settings)
	if len(question.Spots) != 2 || question.Code != "split" || question.Setting != "input.jumps" || len(question.Choices) != 2 {
		t.Fatalf("%+v", question)
	}
	for _, view := range []string{"overview", "summary", "csv", "grid"} {
		if _, err := enginetest.Ask(files, jsonOf(t, settings), `{"view":"`+view+`"}`); err == nil {
			t.Errorf("%s shows figures before the answer", view)
		}
	}
	for _, spot := range question.Spots {
		give(settings, spot.Answers[0])
	}
	report := analyze(t, files, settings)
	want := analyze(t, csv(clean), object{"portfolio": object{"weights": object{"A": 0.6, "B": 0.4}}})
	wantNear(t, "the headline", float64(report.Comparisons[1].Recommended.VaR), float64(want.Comparisons[1].Recommended.VaR), 1e-4)
	if _, err := askReport(files, jsonOf(t, report.Settings)); err != nil {
		t.Errorf("the Report's settings have lost the answers: %v", err)
	}
}

func TestEveryAnswerAboutTheHoldingsGivesItsFigure(t *testing.T) {
	columns := pricesOf(garchReturns(4, 4, 300))
	floats.Scale(0.009, columns[2])
	floats.Scale(0.0003, columns[3])
	files, last := csv(columns, "SAP.DE", "BP.L", "USDCHF", "Y"), func(i int) float64 { return columns[i][300] }
	bond := func(yield float64) float64 { return 100 * math.Exp(-yield/100) }
	for _, c := range []struct {
		portfolio func() object
		worth     []float64 // under each answer
	}{
		{func() object {
			return object{"currency": "USD", "rates": object{"CHF": object{"series": "USDCHF"}}, "positions": []object{{"type": "cash", "currency": "CHF", "amount": 1}}}
		}, []float64{1 / last(2), last(2)}},
		{func() object {
			return object{"currency": "GBP", "positions": []object{{"type": "asset", "series": "BP.L", "shares": 1}}}
		}, []float64{last(1) / 100, last(1)}},
		{func() object {
			return object{"currency": "USD", "positions": []object{{"type": "asset", "series": "SAP.DE", "shares": 1}}}
		}, []float64{last(0)}},
		{func() object {
			return object{"positions": []object{{"type": "bond", "series": "Y", "face": 100, "years": 1}}}
		}, []float64{bond(100 * last(3)), bond(last(3))}},
	} {
		for i, answer := range questionOf(t, files, object{"portfolio": c.portfolio()}).Spots[0].Answers {
			settings := object{"portfolio": c.portfolio(), "models": []string{"constant/normal"}}
			give(settings, answer)
			wantNear(t, answer.Label, float64(analyze(t, files, settings).Positions[0].Value), c.worth[i], 1e-3)
		}
	}
}

func TestAmountsAsWeightsKeepTheirLoss(t *testing.T) {
	files, settings := csv(pricesOf(garchReturns(5, 2, 300))), object{"portfolio": object{"weights": object{"A": 6000, "B": -4000}}}
	give(settings, questionOf(t, files, settings).Spots[0].Answers[0])
	want := analyze(t, files, object{"portfolio": object{"weights": object{"A": 6, "B": -4}, "value": 1000}})
	wantNear(t, "the VaR", float64(analyze(t, files, settings).Comparisons[1].Recommended.VaR), float64(want.Comparisons[1].Recommended.VaR), 1e-4)
}

func TestYieldsBecomeABond(t *testing.T) {
	columns := pricesOf(garchReturns(6, 1, 300))
	floats.Scale(0.04, columns[0])
	files, settings := csv(columns, "CMT_5Y"), object{}
	give(settings, questionOf(t, files, settings).Spots[0].Answers[0])
	wantNear(t, "a bond at par", float64(analyze(t, files, settings).Positions[0].Value), 1e6, 0.005)
}

func TestAWorthlessHoldingIsLostWhole(t *testing.T) {
	columns := pricesOf(garchReturns(7, 2, 400))
	clear(columns[1][350:])
	for _, portfolio := range []object{{}, {"rebalance": "never"}, {"shares": object{"A": 1, "B": 1}}} {
		report := analyze(t, csv(columns), object{"input": object{"jumps": "keep"}, "portfolio": portfolio})
		if next := report.Comparisons[1].Recommended; report.Data.Observations != 400 || !(next.VaR > 0 && next.ES >= next.VaR) {
			t.Errorf("%v: %d returns, and %+v", portfolio, report.Data.Observations, next)
		}
	}
}

func TestASmallNewHoldingLeavesTheHeadlineAndIsToldBesideIt(t *testing.T) {
	columns := pricesOf(garchReturns(8, 3, 900))
	for row := range 800 {
		columns[2][row] = math.NaN()
	}
	files, with := csv(columns), object{"portfolio": object{"weights": object{"A": 0.49, "B": 0.49, "C": 0.02}}}
	old, added := analyze(t, files, object{"portfolio": object{"weights": object{"A": 0.5, "B": 0.5}}}), analyze(t, files, with)
	wantNear(t, "the ES", float64(added.Comparisons[1].Recommended.ES), float64(old.Comparisons[1].Recommended.ES), 0.03)
	summary, err := enginetest.Ask(files, jsonOf(t, with), `{"view":"summary"}`)
	headline, _, _ := strings.Cut(strings.Join(strings.Fields(strings.ReplaceAll(string(summary), `\n`, " ")), " "), "If the model is right")
	if want := "C is 2% of what you hold, and starts on 2003-03-12. Its returns on the first 800 of the 900 days are estimated"; err != nil || !strings.Contains(headline, want) {
		t.Errorf("%v: %s", err, headline)
	}
}
