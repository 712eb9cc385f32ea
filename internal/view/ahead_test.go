package view_test

import (
	"fmt"
	"slices"
	"testing"
)

func chartsOf(s shown) (ids []string) {
	for _, block := range s.Blocks {
		if block.Chart != nil {
			ids = append(ids, block.Chart.ID)
		}
	}
	return ids
}

// A widget that names no chart shows the view's first, so that one must stay first.
func TestTheDaysAheadFollowThePastVolatility(t *testing.T) {
	file := prices(600, "A")
	ids := chartsOf(show(t, file, `{"models":["garch/t"]}`, `{"view":"forecast"}`))
	if !slices.Equal(ids[:3], []string{"volatility", "volatility-ahead", "var-by-horizon"}) {
		t.Errorf("the charts are %v", ids)
	}
	steady := show(t, file, `{"models":["ewma/normal"]}`, `{"view":"forecast"}`)
	if wantText(t, steady.prose(), "expects the volatility to stay at"); slices.Contains(chartsOf(steady), "volatility-ahead") {
		t.Error("a flat line is drawn")
	}
}

func TestTheBlendsVaRByHorizonIsWhatThatHorizonGives(t *testing.T) {
	const settings = `{"models":["blend"],"levels":[0.99],"portfolio":{"value":1000},"horizon":%d}`
	file := prices(600, "A")
	s := show(t, file, fmt.Sprintf(settings, 1), `{"view":"forecast"}`)
	horizons, figures := s.column(t, "var-by-horizon", "Horizon in days"), s.column(t, "var-by-horizon", "The blend's rule")
	for _, days := range []int{1, 10, 60} {
		want := reportOn(t, file, fmt.Sprintf(settings, days)).Models[0].Levels[0].Next.VaR
		if got := figures[slices.Index(horizons, float64(days))]; !agree(got, float64(want)) {
			t.Errorf("%d days: the chart has %v, and the Report %v", days, got, want)
		}
	}
}

func TestASeriesThatIsNotHeldCrashesWithItsPair(t *testing.T) {
	crashes := func(weight float64) string {
		settings := fmt.Sprintf(`{"portfolio":{"weights":{"A":-1,"B":%v}}}`, weight)
		return show(t, prices(600, "A", "B"), settings, `{"view":"correlations"}`).table(t, "joint-crashes").Plain()
	}
	if got, want := crashes(0), crashes(-0.01); got != want {
		t.Errorf("without B:\n%s\nwith a little of it:\n%s", got, want)
	}
}
