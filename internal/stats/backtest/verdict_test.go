package backtest

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/notice"
)

// wantSameConclusions checks that Quick differs from Full only by the tests that
// it leaves out, and that the conclusions follow from the p-values that Full shows.
func wantSameConclusions(t reporter, s Series, o Options) Result {
	t.Helper()
	quick, full := Quick(s, o), Full(s, o)
	if quick.Wording() != full.Wording() || quick.ESVerdict != full.ESVerdict || quick.Zone != full.Zone || quick.Finding == "" ||
		RejectsVaR(s, o) != (full.Verdict == Reject) {
		t.Errorf("Quick says %+v\nFull says %+v", quick.Wording(), full.Wording())
	}
	rejecting := func(role Role, size float64) []string {
		keys := []string{}
		for _, d := range WithRole(role) {
			if full.Tests[d.Key].RejectsAt(size) {
				keys = append(keys, d.Key)
			}
		}
		return keys
	}
	if (len(rejecting(CoreVaR, o.Size)) > 0) != (full.Verdict == Reject) {
		t.Errorf("verdict %s from %+v", full.Verdict, full.Tests)
	}
	if full.Verdict != Untested && !reflect.DeepEqual(rejecting(FurtherVaR, o.DoubtSize()), full.Doubts) ||
		full.ESTestSize > 0 && (len(rejecting(Shortfall, full.ESTestSize)) > 0) != (full.ESVerdict == Reject) {
		t.Errorf("doubts %v and ES verdict %s from %+v", full.Doubts, full.ESVerdict, full.Tests)
	}
	return full
}

func TestQuickConcludesAsFullDoes(t *testing.T) {
	seen := map[string]bool{}
	for run := range uint64(60) {
		loss, volatility := garch(500, seeded(run).NormFloat64)
		// From the true volatility to a constant one, and from too low to too high, so that many calls are close.
		share, factor := float64(run%3)/2, 0.85+0.075*float64(run%5)
		s := normalForecast(loss, 0.95, func(t int) float64 { return factor * (share + (1-share)*volatility[t]) })
		r := wantSameConclusions(t, s, Options{Size: []float64{0.05, 0.1}[run%2], Seed: run})
		for _, key := range append(r.Doubts, string(r.ESFault)) {
			seen[key] = true
		}
	}
	for _, want := range []string{"dq", "duration", "", string(TooLow), string(TooHigh), string(TailClustered)} {
		if !seen[want] {
			t.Errorf("no case ends in %q", want)
		}
	}
}

// The rates are those in docs/backtests.md.
func TestSizeOfEachConclusion(t *testing.T) {
	runs := runsOr(400)
	for _, c := range []struct {
		days  int
		level float64
	}{{250, 0.99}, {1000, 0.99}, {250, 0.95}, {1000, 0.95}} {
		var verdict, shortfall, doubt float64
		for run := range uint64(runs) {
			r := Quick(trueModel(c.days, c.level, run), Options{Size: 0.05, Seed: run})
			count := func(rate *float64, event bool) {
				if event {
					*rate += 1 / float64(runs)
				}
			}
			count(&verdict, r.Verdict == Reject)
			count(&shortfall, r.ESVerdict == Reject)
			count(&doubt, len(r.Doubts) > 0)
		}
		t.Logf("%d days at %v: VaR rejected %.3f, ES rejected %.3f, doubted %.3f", c.days, c.level, verdict, shortfall, doubt)
		within := func(rate, least, most float64) bool {
			return rate >= least && rate <= most+3*math.Sqrt(most*(1-most)/float64(runs))
		}
		// The VaR is asked two questions at 5% each, and three tests can raise a doubt at 1% each.
		if !within(verdict, 0.02, 0.10) || !within(shortfall, 0.01, 0.05) || !within(doubt, 0.005, 0.03) {
			t.Errorf("%d days at %v: a rate is not what is promised", c.days, c.level)
		}
	}
}

func TestRightVaRWithTooThinATailFailsOnItsES(t *testing.T) {
	const runs, days, level = 20, 2500, 0.975
	student := distuv.StudentsT{Sigma: 1, Nu: 3, Src: seeded(1)}
	sigma, caught := student.Quantile(level)/distuv.UnitNormal.Quantile(level), 0
	for range runs {
		loss := make([]float64, days)
		for day := range loss {
			loss[day] = student.Rand()
		}
		r := Quick(normalForecast(loss, level, func(int) float64 { return sigma }), usual)
		if w := r.Wording(); r.Verdict == Pass && r.ESFault == TooLow && w.Grade == Unsafe &&
			strings.Contains(w.Short, "ES too low") && strings.Contains(w.Label, "ES too low") && strings.Contains(w.Text, "ES is rejected") {
			caught++
		}
	}
	if caught < 15 {
		t.Errorf("caught in %d of %d", caught, runs)
	}
}

func TestPassNamesItsDoubts(t *testing.T) {
	// The right number, never on consecutive days, and all within a month.
	r := Quick(violatedOn(1000, 0.99, 100, 102, 104, 106, 108, 110, 112, 114, 116, 118), usual)
	w := r.Wording()
	if r.Verdict != Pass || !slices.Equal(r.Doubts, []string{"duration", "dq"}) || w.Grade != Doubtful || w.Short != "VaR passes, 2 doubts" ||
		w.Label != "VaR passes, doubted by the Duration and Dynamic quantile tests; ES not tested" || !strings.Contains(w.Text, "could have been predicted") {
		t.Errorf("%s with doubts %v: %+v", r.Verdict, r.Doubts, w)
	}
}

func TestTooFewDaysPassNothing(t *testing.T) {
	for level, enough := range map[float64]int{0.9: 10, 0.95: 20, 0.975: 40, 0.99: 100, 0.999: 1000} {
		s := normalForecast(make([]float64, enough), level, func(int) float64 { return 1 })
		if r := Quick(s, usual); r.Verdict != Pass || r.Zone != Green || r.ESVerdict != Untested {
			t.Errorf("%d days at %v without a violation: %+v", enough, level, r)
		}
		short := s.Slice(1, enough)
		r := Full(short, usual)
		if !r.TooFewDays() || r.ESVerdict != Untested || r.Zone != "" || len(r.Doubts) > 0 || r.Wording().Grade != Ungraded ||
			!strings.Contains(r.Finding, "at least "+notice.Counted(enough, "day")) || compare(short, short).Reason == "" {
			t.Errorf("%d days at %v: %+v", enough-1, level, r)
		}
		for key, test := range everyTest([]Series{short}, usual) {
			if test.Verdict == Pass {
				t.Errorf("%d days at %v pass %s", enough-1, level, key)
			}
		}
	}
}

func TestFewDaysCanStillReject(t *testing.T) {
	if r := Quick(violatedOn(50, 0.99, spread(8, 50)...), usual); r.Fault != TooMany || r.Zone != Red {
		t.Errorf("%+v", r)
	}
}

func TestUndefinedESIsUntested(t *testing.T) {
	s := trueModel(1000, 0.95, 1)
	floats.AddConst(math.NaN(), s.ES)
	if r := Quick(s, usual); r.ESVerdict != Untested || !strings.Contains(r.ESFinding, "undefined") {
		t.Errorf("%s: %s", r.ESVerdict, r.ESFinding)
	}
}

// A count whose one side has a probability of 0.030 passes at 5%.
func TestDecidingPValueCanBeReadAgainstTheSize(t *testing.T) {
	binomial := Quick(violatedOn(1000, 0.99, spread(4, 1000)...), usual).Tests["binomial"]
	wantClose(t, "one side", binomial.P, 0.0286864, 1e-5)
	wantClose(t, "deciding", binomial.DecidingP(), 0.0573728, 1e-5)
}

func TestSentencesUseThePeriod(t *testing.T) {
	for _, days := range []int{0, 1, 5, 300} {
		s := trueModel(days, 0.95, 1)
		s.Period = "month"
		r, c := Full(s, usual), compare(s, s)
		said := append([]string{r.Wording().Text, r.Wording().Label, c.Recommended.Reason}, c.Summary...)
		for _, test := range everyTest([]Series{s}, usual) {
			said = append(said, test.Reason, test.Note)
		}
		if text := strings.Join(said, " "); strings.Contains(text, "day") {
			t.Error(text)
		}
	}
}

func TestEveryDefinitionIsWhole(t *testing.T) {
	keys, s := map[string]bool{}, newSample(trueModel(1000, 0.95, 1), usual)
	s.levels = []Series{s.Series}
	for _, d := range Table {
		if keys[d.Key] || slices.Contains([]string{d.Key, d.Name, d.Guide.Summary, d.Guide.Formula, d.Guide.Assumes, d.Guide.Fails}, "") {
			t.Errorf("%+v is defined twice, or lacks a part", d)
		}
		keys[d.Key] = true
		outcome := s.start(d)
		if _, worded := faultWords[outcome.fault]; worded != (d.Role == CoreVaR || d.Role == Shortfall) || worded == (d.Objection != "") {
			t.Errorf("%s does not say what its rejection means", d.Key)
		}
		if d.Textbook == "" && outcome.DF == 0 {
			t.Errorf("%s does not say where its p-value comes from", d.Key)
		}
	}
}
