package study

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/notice"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/analysis"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) }

func TestCellsThatNeedTheSameFitShareIt(t *testing.T) {
	s := must(open(daily(clustered(1, 400)), `{"models":["garch/normal","garch/gpd","garch/empirical","garch/t",{"model":"garch/t","label":"Twin"},"switching"]}`))
	fitOf := func(model int) *plan.Group { return s.CellsOf(model).Parts[0].Group }
	normal, student := fitOf(0), fitOf(3)
	if fitOf(1) != normal || fitOf(2) != normal || fitOf(4) != student || fitOf(5) != student || len(normal.Cells) != 3 || len(student.Cells) != 1 {
		t.Errorf("got %v and %v, want three cells on the normal fit and one on the t's", normal.Cells, student.Cells)
	}
}

func TestLabelsNameWhatDiffersFromTheDefaults(t *testing.T) {
	s := must(open(daily(clustered(1, 400)), `{"models":["garch/t","garch/t",{"model":"ewma/skewt","lambda":0.9,"nu":5,"mean":"zero"},
		{"model":"constant/gpd","mean":{"ar":1},"exceedances":30,"diversified":false}]}`))
	want := []string{"t-GARCH", "t-GARCH 2", "EWMA with skewed t (λ 0.9, ν 5)", "Peaks over threshold (ARMA(1,0), 30 exceedances, undiversified)"}
	if got := settings.Labels(s.Settings.Models); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnUnknownModelIsRefused(t *testing.T) {
	for _, name := range []string{"figarch/normal", "garch/stable", "garch", "given/normal"} {
		_, err := settings.Parse([]byte(`{"models":["` + name + `"]}`))
		if problem, ok := errors.AsType[*notice.Problem](err); !ok || !strings.Contains(problem.Message, name) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAThresholdKeepsItsUnitUnderAnARMAMean(t *testing.T) {
	r := run(t, daily(clustered(2, 420)), `{"window":400,"models":[{"model":"constant/gpd","threshold":0.01,"mean":{"ar":1}}]}`, plan.Fits)
	if got := float64(r.Report.Models[0].Fit.Params["threshold"]); !near(got, 0.01) {
		t.Errorf("threshold = %v, want 0.01", got)
	}
}

func TestSwitchingChartsTheCellInForceOnEachDay(t *testing.T) {
	returns := clustered(3, 340)
	returns[300], returns[302], returns[304] = -0.05, 0.05, -0.05
	r := run(t, daily(returns), `{"window":280,"refit":20,"models":["switching","garch/t","garch/gpd"]}`, 0)
	path := func(model int, name string) []float64 {
		paths := r.Paths(model, 0)
		return paths[slices.IndexFunc(paths, func(p forecast.Path) bool { return p.Name == name })].Values()
	}
	turbulent, seen := diagnose.Turbulent(returns), map[int]bool{}
	for period, day := range r.Periods {
		inForce, own, other := 1, "nu", "xi"
		if turbulent[day] {
			inForce, own, other = 2, "xi", "nu"
		}
		seen[inForce] = true
		if path(0, "beta1")[period] != path(inForce, "beta1")[period] || path(0, own)[period] != path(inForce, own)[period] || !math.IsNaN(path(0, other)[period]) {
			t.Fatalf("day %d does not show the parameters of %s", day, r.Report.Models[inForce].Label)
		}
	}
	if len(seen) != 2 {
		t.Error("the series never switches")
	}
}

func TestDriftGrowsTheMeanWithTheHorizon(t *testing.T) {
	returns := clustered(4, 300)
	mean, deviation := stat.MeanStdDev(returns, nil)
	const z99, h = 2.3263478740408408, 25
	r := run(t, daily(returns), `{"window":300,"levels":[0.99],"horizon":25,"scaling":"drift","side":"both","models":["constant/normal","constant/empirical"]}`, 0)
	worst := -slices.Sorted(slices.Values(returns))[3]
	for i, want := range [][]float64{
		{-h*mean + 5*deviation*z99, h*mean + 5*deviation*z99},
		{-h*mean + 5*(worst+mean)},
	} {
		for side := range want {
			if got := float64(r.Report.Models[i].Levels[side].Next.VaR); !near(got, want[side]) {
				t.Errorf("%s, side %d: VaR = %v, want %v", r.Report.Models[i].Label, side, got, want[side])
			}
		}
	}
}

func TestWeeklyDataIsWordedByTheWeekAndGetsNoBaselCharge(t *testing.T) {
	file := dated(7, "Return", clustered(5, 600))
	report := run(t, file, `{"window":100,"models":["constant/normal"]}`, plan.Everything).Report
	if report.Data.Period != "week" || report.Models[0].Basel != nil {
		t.Errorf("period %s, Basel %v", report.Data.Period, report.Models[0].Basel)
	}
	if _, err := open(file, `{"window":50,"models":["garch/t"]}`); err == nil || !strings.Contains(err.Error(), "100 weeks") {
		t.Errorf("got %v", err)
	}
}

func TestAnAnalysisIsKeptWhateverTheLevelAndTheValue(t *testing.T) {
	key := func(settings string) string {
		s := must(open(daily(clustered(1, 400)), `{"models":["garch/t"],`+settings+`}`))
		search, _ := analysis.SearchOf(s, 0)
		return analysis.Orders.Step(s, search).Key
	}
	if base := key(`"window":200`); key(`"window":200,"levels":[0.9],"portfolio":{"value":5}`) != base || key(`"window":300`) == base {
		t.Error("the key must follow the window and nothing else here")
	}
}

func TestAnAnswerThatDrawsTheFitsCountsTheirColumns(t *testing.T) {
	s := must(open(daily(clustered(1, 700)), `{"window":500,"levels":[0.99],"models":["garch/t","constant/normal"]}`))
	days := len(s.Periods)
	// Beside two VaRs and two ESs, garch/t alone has a volatility and five parameters.
	drawn := s.PlanFor(plan.Need{Detail: plan.Fits | plan.Volatilities})
	drawn.Recorded = []int{0}
	if plain, lean, fits := s.PlanFor(plan.Need{}).Figures(), s.PlanFor(plan.Need{Detail: plan.Fits}).Figures(), drawn.Figures(); plain != 4*days || lean != plain || fits < 11*days {
		t.Errorf("%d, %d and %d figures for %d days", plain, lean, fits, days)
	}
}
