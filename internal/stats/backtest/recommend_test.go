package backtest

import (
	"reflect"
	"strings"
	"testing"

	"varlab/internal/base/figure"
)

// ranked returns models that pass and rank in the order given, with next VaRs of 1, 2, 3, ….
func ranked(models, days int) []Candidate {
	candidates := make([]Candidate, models)
	for i := range candidates {
		s := violatedOn(days, 0.99)
		for t := range s.VaR {
			s.VaR[t] = float64(i + 1)
		}
		next := figure.Number(i + 1)
		candidates[i] = Candidate{Label: string(rune('A' + i)), Series: s, Result: &Result{Violations: 1, Expected: float64(days) / 100, QuantileLoss: next, Verdict: Pass, ESVerdict: Pass}, VaR: next, ES: 10 * next}
	}
	return candidates
}

func TestRecommendation(t *testing.T) {
	// One word a model, from the best-ranked on, with a letter for each flaw.
	flaws := map[rune]func(*Candidate){
		'-': func(*Candidate) {},
		'r': func(c *Candidate) { c.Result.Verdict, c.Result.Fault = Reject, TooMany },
		'w': func(c *Candidate) { c.Warned = true },
		'e': func(c *Candidate) { c.Result.ESVerdict, c.Result.ESFault = Reject, TooLow },
		'd': func(c *Candidate) { c.Result.Doubts = []string{"dq"} },
		'i': func(c *Candidate) { c.ES = figure.Undefined() },
		'g': func(c *Candidate) { c.VaR, c.ES = figure.Undefined(), figure.Undefined() },
		'o': func(c *Candidate) {
			c.Series.Overlapping, c.Result.Verdict, c.Result.ESVerdict = true, Untested, Untested
		},
	}
	for _, c := range []struct {
		models             string
		days, want, others int
		says               string
	}{
		{"- - -", 250, 0, 2, "A is the most accurate of the 3 models"},
		{"-", 250, 0, 0, "A is the only model."},
		{"rw", 250, 0, 0, "Its figures carry a warning. It fails its backtest at this level."},
		{"r w -", 250, 2, 1, "A is set aside for failing a backtest."},
		{"r w -", 250, 2, 1, "B is set aside for a warning."},
		{"r r", 250, 0, 1, "Every model with figures fit to quote has its VaR or its ES rejected"},
		{"w r", 250, 1, 0, "It fails its backtest at this level."},
		{"rw w w", 250, 1, 0, "No model is free of warnings"},
		{"e d -", 250, 1, 2, "A is set aside for failing a backtest."},
		{"e r", 250, 0, 1, "Its ES is rejected."},
		{"d e", 250, 0, 1, "doubted by the Dynamic quantile test."},
		{"i -", 250, 1, 0, "A is set aside for a warning."},
		{"g -", 250, 1, 0, "A has no forecast for the next period."},
		{"gr g g", 250, 1, 0, "It has no forecast for the next period."},
		{"o o", 250, 0, 1, "The periods overlap"},
		{"- - - - -", 7, 2, 4, "too few days to rank the models, so the choice is C, whose VaR lies in the middle"},
		{"- - w", 0, 1, 1, "the more careful of two. C is set aside for a warning."},
		{"g g", 7, 0, 0, "on no evidence"},
	} {
		words := strings.Fields(c.models)
		candidates := ranked(len(words), c.days)
		for i, word := range words {
			for _, letter := range word {
				flaws[letter](&candidates[i])
			}
		}
		got, others := Recommend(candidates, chooseAmong(candidates)), 0
		if got.Others != nil {
			others = got.Others.Models
		}
		if got.Model != c.want || others != c.others || !strings.Contains(got.Reason, c.says) {
			t.Errorf("%s on %d days: model %d beside %d others: %s", c.models, c.days, got.Model, others, got.Reason)
		}
	}
}

func TestLowestVaRIsNotCalledBetterUntilOneIsViolated(t *testing.T) {
	low, high := violatedOn(120, 0.99), violatedOn(120, 0.99)
	for day := range high.VaR {
		high.VaR[day] += 0.1 + 0.01*float64(day%3)
	}
	c := compare(low, high)
	if c.Models[1].Quantile.SetP.Defined() || !strings.Contains(c.Summary[0], "not tested") || !strings.Contains(c.Recommended.Reason, "never violated") {
		t.Errorf("%+v", c)
	}
}

func TestRecommendationGivesItsFiguresAndTheRangeOfTheUnwarned(t *testing.T) {
	candidates := ranked(5, 250)
	candidates[0].Result.Verdict, candidates[4].Warned = Reject, true
	got := Recommend(candidates, chooseAmong(candidates))
	if got.VaR != 2 || got.ES != 20 || *got.Others != (Spread{3, Range{1, 4}, Range{10, 40}}) {
		t.Errorf("%+v beside %+v", got, got.Others)
	}
	if compared := Compare(candidates, chooseAmong(candidates), usual).Recommended; !reflect.DeepEqual(compared, got) {
		t.Errorf("the comparison recommends %+v", compared)
	}
}

func TestOneModelIsChosenForAllLevels(t *testing.T) {
	trial := func(loss figure.Number, verdict Verdict) *Result {
		return &Result{Violations: 1, Expected: 5, QuantileLoss: loss, Verdict: verdict, ESVerdict: Pass}
	}
	contenders := []Contender{
		{Label: "Best at 95%", Trials: []*Result{trial(9.7, Pass), trial(3.3, Pass)}, VaR: 1},
		{Label: "Best at 99%", Trials: []*Result{trial(10.1, Pass), trial(3, Pass)}, VaR: 1},
		{Label: "Rejected at 99%", Trials: []*Result{trial(9, Pass), trial(2.9, Reject)}, VaR: 1},
	}
	// The first has the lower sum of losses, and the second the lower sum of their ratios.
	if got := Choose(contenders, "day"); got.Model != 1 || !strings.Contains(got.Why, "Rejected at 99% is set aside") {
		t.Errorf("%+v", got)
	}
}
