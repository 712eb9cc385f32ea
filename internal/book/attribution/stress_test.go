package attribution

import (
	"errors"
	"math"
	"slices"
	"testing"

	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/stats/shock"
)

func stressTest(t *testing.T, book *portfolio.Book, scenarios Scenarios) *Stress {
	t.Helper()
	s, err := StressTest(book, pastOf(book), []float64{0.99}, shock.Lower, scenarios)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestStressFindsTheCrisis(t *testing.T) {
	returns := correlatedReturns(900)
	returns[1][400], returns[1][520], returns[2][649] = -0.4, -0.5, -0.9
	book := openBook(t, returns, portfolio.Simple, weights(300, 500, 200))
	losses := negated(portfolio.Combined([]float64{300, 500, 200}, returns))

	s := stressTest(t, book, Scenarios{})
	if got := s.Levels[0]; got.From != date(400) || got.To != date(649) || got.Days != 250 || s.Notes != nil {
		t.Errorf("got %+v, notes %v", got, s.Notes)
	}
	if worst := s.WorstDays[0]; len(s.WorstDays) != 10 || worst != (Replay{date(520), losses[520], "B", 250}) {
		t.Errorf("worst days: %v", s.WorstDays)
	}
	chosen := stressTest(t, book, Scenarios{From: date(10), To: date(59)})
	if chosen.Levels[0].Days != 50 || len(chosen.Notes) != 1 {
		t.Errorf("got %+v", chosen)
	}
	wantRisk(t, "worst", s.Levels[0].Risk, newRisk(shock.Simulated(losses[400:650]).Risk(0.99)))
	wantRisk(t, "chosen", chosen.Levels[0].Risk, newRisk(shock.Simulated(losses[10:60]).Risk(0.99)))
}

func TestWorstPeriodAndDaysAgreeWithTryingEveryOne(t *testing.T) {
	returns := correlatedReturns(900)
	losses := negated(portfolio.Combined([]float64{300, 500, 200}, returns))
	for _, level := range []float64{0.6, 0.95, 0.99} {
		wantFirst, want := 0, Risk{VaR: -1e9}
		for start := 0; start+100 <= len(losses); start++ {
			risk := newRisk(shock.Empirical{Sorted: slices.Sorted(slices.Values(losses[start : start+100]))}.Risk(level))
			if risk.VaR > want.VaR || risk.VaR == want.VaR && risk.ES > want.ES {
				wantFirst, want = start, risk
			}
		}
		if first, got := worstPeriod(losses, 100, level, shock.Lower); first != wantFirst || got != want {
			t.Errorf("level %v: got %+v from day %d, want %+v from day %d", level, got, first, want, wantFirst)
		}
	}
	sorted := slices.Sorted(slices.Values(losses))
	for i, day := range stressTest(t, openBook(t, returns, portfolio.Simple, weights(300, 500, 200)), Scenarios{}).WorstDays {
		if want := sorted[len(sorted)-1-i]; day.Loss != want {
			t.Errorf("worst day %d lost %v, want %v", i+1, day.Loss, want)
		}
	}
}

func TestStressRevaluesMoneyUnderLogReturns(t *testing.T) {
	returns := correlatedReturns(5)
	returns[0][2] = math.Log(0.5)
	holdings := weights(1, 0, 0)
	holdings.Value = new(1000.0)
	s := stressTest(t, openBook(t, returns, portfolio.Log, holdings), Scenarios{})
	wantRisk(t, "a halving", s.Levels[0].Risk, Risk{500, 500})
	if len(s.WorstDays) != 5 || len(s.Notes) != 2 {
		t.Errorf("got %+v", s)
	}
}

func TestShocks(t *testing.T) {
	book := openBook(t, correlatedReturns(20), portfolio.Simple, weights(1500, -500, 0))
	s := stressTest(t, book, Scenarios{Shocks: map[string]float64{"A": -0.25, "B": -0.5}}).Shock
	if s.Loss != 375-250 || s.Assets[1] != (ShockedAsset{"B", -500, -0.5, -250, false}) {
		t.Errorf("got %+v", s)
	}
}

func TestBadScenariosNameTheirSetting(t *testing.T) {
	book := openBook(t, correlatedReturns(20), portfolio.Simple, portfolio.Holdings{})
	undated := *book
	undated.Dates = nil
	for _, c := range []struct {
		book      *portfolio.Book
		scenarios Scenarios
		setting   string
	}{
		{book, Scenarios{From: "2020-01-01"}, "stress.from"},
		{book, Scenarios{To: "1990-01-01"}, "stress.to"},
		{&undated, Scenarios{From: date(1)}, "stress.from"},
		{book, Scenarios{Shocks: map[string]float64{"D": -0.1}}, "stress.shocks"},
		{book, Scenarios{Shocks: map[string]float64{"A": -10}}, "stress.shocks"},
		{book, Scenarios{Shocks: map[string]float64{"A": 1e300}}, "stress.shocks"},
	} {
		_, err := StressTest(c.book, pastOf(c.book), []float64{0.99}, shock.Lower, c.scenarios)
		if problem, ok := errors.AsType[*notice.Problem](err); !ok || problem.Setting != c.setting {
			t.Errorf("%+v: got %v", c.scenarios, err)
		}
	}
}

func pastOf(book *portfolio.Book) Past { return Past{Unbroken: book, Data: &market.Data{}} }
