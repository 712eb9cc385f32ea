package backtest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"varlab/internal/base/figure"
)

// candidatesOf names the models A, B, C, …, and takes each one's last forecast for its next.
func candidatesOf(series ...Series) []Candidate {
	candidates := make([]Candidate, len(series))
	for i, s := range series {
		c := Candidate{Label: string(rune('A' + i)), Series: s, Result: new(Quick(s, usual)), VaR: 1, ES: 2}
		if last := len(s.ES) - 1; last >= 0 {
			c.VaR, c.ES = figure.Number(s.VaR[last]), figure.Number(s.ES[last])
		}
		candidates[i] = c
	}
	return candidates
}

func compare(series ...Series) Comparison {
	candidates := candidatesOf(series...)
	return Compare(candidates, chooseAmong(candidates), usual)
}

// chooseAmong chooses by one level alone.
func chooseAmong(candidates []Candidate) Choice {
	var contenders []Contender
	for _, c := range candidates {
		contenders = append(contenders, Contender{Label: c.Label, Trials: []*Result{c.Result}, VaR: c.VaR, Warned: c.warned()})
	}
	return Choose(contenders, candidates[0].Series.noun())
}

func TestRanking(t *testing.T) {
	loss, volatility := garch(4000, seeded(3).NormFloat64)
	times := func(factor float64) Series { return normalForecast(loss, 0.95, scaled(volatility, factor)) }
	rightOnAverage := slices.Sorted(slices.Values(loss))[3800] / 1.645
	constant := normalForecast(loss, 0.95, func(int) float64 { return rightOnAverage })
	c := compare(times(1.6), times(1.01), times(0.6), times(0.99), constant)
	summary := strings.Join(c.Summary, "\n")
	for _, want := range []string{
		"pass the backtest of their VaR.", "C has too many", "A has too few", "E has violations in clusters", "cannot tell it from",
		"ES rejected: the violations add up to more",
	} {
		if !strings.Contains(summary, want) {
			t.Errorf("no %q in\n%s", want, summary)
		}
	}
	for i, m := range c.Models {
		good := i == 1 || i == 3
		if m.Quantile.InSet != good || m.FisslerZiegel.InSet != good || (m.Rank <= 2) != good || (m.Rank == 1) != m.Quantile.Best ||
			(m.Quantile.DieboldMariano.Verdict == Reject) == good {
			t.Errorf("%+v", m)
		}
		for _, other := range c.Models {
			if (m.Rank < other.Rank) != (m.Quantile.Mean < other.Quantile.Mean) {
				t.Errorf("%s ranks %d and %s %d, against their losses", m.Label, m.Rank, other.Label, other.Rank)
			}
		}
	}
}

// gamed forecasts a huge VaR on most days and an impossible one on the rest, at
// random. Its violations are as many as promised, and independent.
func gamed(s Series, random *rand.Rand) Series {
	out := Series{Level: s.Level, Loss: s.Loss, VaR: slices.Repeat([]float64{2 * slices.Max(s.Loss)}, len(s.Loss))}
	for t := range out.VaR {
		if random.Float64() > s.Level {
			out.VaR[t] = 2 * slices.Min(s.Loss)
		}
	}
	return out
}

// The shares are those in docs/backtests.md.
func TestNoForecastGainsByUnderstatingOrByGamingTheCount(t *testing.T) {
	runs := runsOr(200)
	for days, most := range map[int]float64{250: 0.5, 1000: 0.35, 4000: 0.15} {
		var low, gaming float64
		for run := range uint64(runs) {
			random := seeded(run)
			loss, volatility := garch(days, random.NormFloat64)
			truth := normalForecast(loss, 0.99, scaled(volatility, 1))
			beats := func(rival Series) float64 {
				return float64(rank([]Candidate{{Series: truth}, {Series: rival}})[0].index) / float64(runs)
			}
			low, gaming = low+beats(normalForecast(loss, 0.99, scaled(volatility, 0.9))), gaming+beats(gamed(truth, random))
		}
		t.Logf("%d days: the true VaR is outranked by 0.9 times itself in %.3f, by a gamed one in %.3f", days, low, gaming)
		if low > most || gaming > 0.01 {
			t.Errorf("%d days: too often", days)
		}
	}
}

func TestIdenticalModelsStayInTheSet(t *testing.T) {
	s := trueModel(500, 0.95, 1)
	rounded := s.derive(slices.Clone)
	for day := range rounded.VaR {
		rounded.VaR[day] *= 1 + 1e-15
	}
	c := compare(s, s, rounded)
	for _, m := range c.Models {
		if m.Quantile.SetP != 1 || m.Quantile.DieboldMariano.Verdict != Untested {
			t.Errorf("%+v", m)
		}
	}
	if first := c.Summary[0]; !strings.Contains(first, "cannot tell any") || !strings.Contains(c.Recommended.Reason, "B and C tie") {
		t.Error(first, c.Recommended.Reason)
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
