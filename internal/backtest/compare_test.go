package backtest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// compare names the models A, B, C, ….
func compare(series ...Series) Comparison {
	labels, results := make([]string, len(series)), make([]Result, len(series))
	for i, s := range series {
		labels[i], results[i] = string(rune('A'+i)), Quick(s, usual)
	}
	return Compare(labels, series, results, usual)
}

func TestRanking(t *testing.T) {
	loss, volatility := garch(4000, seeded(3).NormFloat64)
	times := func(factor float64) Series { return normalForecast(loss, 0.95, scaled(volatility, factor)) }
	rightOnAverage := slices.Sorted(slices.Values(loss))[3800] / 1.645
	constant := normalForecast(loss, 0.95, func(int) float64 { return rightOnAverage })
	c := compare(times(1.6), times(1.01), times(0.6), times(0.99), constant)
	summary := strings.Join(c.Summary, "\n")
	for _, want := range []string{
		"D and B pass the backtest.", "D ties up the least capital: the mean VaR is 2.0% below that of B.",
		"C has too many", "A has too few", "E has violations that come in clusters", "cannot tell it from",
	} {
		if !strings.Contains(summary, want) {
			t.Errorf("no %q in\n%s", want, summary)
		}
	}
	for i, m := range c.Models {
		good := i == 1 || i == 3
		if m.Quantile.InSet != good || m.FisslerZiegel.InSet != good || (m.Rank <= 2) != good ||
			(m.Quantile.DieboldMariano.Verdict == Reject) == good {
			t.Errorf("%+v", m)
		}
	}
}

func TestIdenticalModelsStayInTheSet(t *testing.T) {
	s := trueModel(500, 0.95, 1)
	rounded := s.Select(slices.Repeat([]bool{true}, 500))
	for day := range rounded.VaR {
		rounded.VaR[day] *= 1 + 1e-15
	}
	c := compare(s, s, rounded)
	for _, m := range c.Models {
		if m.Quantile.SetP != 1 || m.Quantile.DieboldMariano.Verdict != Untested {
			t.Errorf("%+v", m)
		}
	}
	if last := c.Summary[len(c.Summary)-1]; !strings.Contains(last, "cannot tell any") {
		t.Error(last)
	}
}

func TestModelWithoutESSitsOutFisslerZiegel(t *testing.T) {
	s := trueModel(500, 0.95, 1)
	bare := Series{Level: s.Level, Loss: s.Loss, VaR: s.VaR}
	m := compare(bare, s, s).Models
	if m[0].FisslerZiegel.Mean.Defined() || m[0].FisslerZiegel.Reason != noES || !m[0].Quantile.InSet || !m[2].FisslerZiegel.InSet {
		t.Errorf("%+v", m)
	}
}

// noisyScores returns autocorrelated daily scores with the given means.
func noisyScores(random *rand.Rand, days int, means ...float64) [][]float64 {
	scores := make([][]float64, len(means))
	for i, mean := range means {
		noise := 0.0
		for range days {
			noise = 0.2*noise + random.NormFloat64()
			scores[i] = append(scores[i], mean+noise)
		}
	}
	return scores
}

func TestComparisonsHoldTheirSizeAndHavePower(t *testing.T) {
	const runs = 1000
	var falseDM, trueDM, falseExit, trueExit float64
	count := func(counter *float64, event bool) {
		if event {
			*counter += 1.0 / runs
		}
	}
	for run := range uint64(runs) {
		o, scores := Options{Size: 0.05, Seed: run}, noisyScores(seeded(run), 500, 0, 0, 0, 0.4)
		p := confidenceSet(scores, o)
		count(&falseDM, DieboldMariano(scores[0], scores[1], o).Verdict == Reject)
		count(&trueDM, DieboldMariano(scores[3], scores[0], o).Verdict == Reject)
		count(&falseExit, slices.Min(p[:3]) <= o.Size)
		count(&trueExit, p[3] <= o.Size)
	}
	if math.Abs(falseDM-0.05) > 0.03 || math.Abs(falseExit-0.05) > 0.03 || trueDM < 0.9 || trueExit < 0.9 {
		t.Errorf("Diebold-Mariano size %.3f, power %.3f; confidence set size %.3f, power %.3f", falseDM, trueDM, falseExit, trueExit)
	}
}
