package view_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate"

	"varlab/internal/base/figure"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// brokenPeg is a rate that hardly moves, and then falls 15% on its last day.
func brokenPeg() string {
	rng := rand.New(rand.NewPCG(3, 5))
	file := "Return\n"
	for range 500 {
		file += fmt.Sprintf("%.6f\n", 0.0008*rng.NormFloat64())
	}
	return file + "-0.15\n"
}

func (s shown) figures(t testing.TB) []section.KeyFigure {
	t.Helper()
	i := slices.IndexFunc(s.Blocks, func(b shownBlock) bool { return b.Kind == "figures" })
	if i < 0 {
		t.Fatal("there are no key figures")
	}
	return s.Blocks[i].Figures
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	text = strings.Join(strings.Fields(text), " ")
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from: %s", part, text)
		}
	}
}

func TestTheFirstScreenQuotesTheRecommendedModel(t *testing.T) {
	file := prices(700, "A", "B")
	const settings = `{"window":200,"portfolio":{"value":50000},"models":["ewma/normal","ewma/t",{"model":"ewma/normal","lambda":0.5}]}`
	report := answer[report.Report](t, file, settings, `{"view":"report"}`)
	advice, money := report.Comparisons[1].Recommended, section.Unit{Format: chart.Money}
	if advice.Model == len(report.Models)-1 {
		t.Fatal("the recommended model must not be the last, or any default would pass")
	}
	said := []string{
		"equal weights in 2 series, worth 50,000 (assumed", "the day after " + *report.Data.Last, advice.Reason,
		section.Amount(money, advice.Others.VaR.Low) + " to " + section.Amount(money, advice.Others.VaR.High),
		report.Models[advice.Model].Levels[1].ESFinding,
	}
	first := show(t, file, settings, `{"view":"overview"}`)
	wantText(t, first.prose(), said...)
	wantText(t, answer[present.Text](t, file, settings, `{"view":"summary"}`).Text, said...)
	wantText(t, fmt.Sprint(first.figures(t)), section.Amount(money, advice.VaR), figure.Percent(advice.VaR/50000, 2), section.Amount(money, advice.ES))
	wantText(t, show(t, file, settings, `{"view":"explain"}`).prose(), "is "+section.Amount(money, advice.VaR))

	own := show(t, file, settings, `{"view":"overview","model":2}`)
	wantText(t, own.figures(t)[0].Value, section.Amount(money, report.Models[2].Levels[1].Next.VaR))
	wantText(t, own.prose(), "The recommended one is "+report.Models[advice.Model].Label)
}

func TestAWarningStandsBesideItsFigureEverywhere(t *testing.T) {
	const settings = `{"window":250,"levels":[0.99],"models":["ewma/normal","constant/empirical"]}`
	file := brokenPeg()
	report := answer[report.Report](t, file, settings, `{"view":"report"}`)
	warnings := report.Models[1].Levels[0].Next.Warnings
	if len(warnings) == 0 {
		t.Fatal("historical simulation raises no warning after the peg broke")
	}
	message := warnings[0].Message
	for _, view := range []string{"overview", "distribution", "forecast", "explain", "sweep"} {
		wantText(t, show(t, file, settings, `{"view":"`+view+`","model":1}`).prose(), message)
	}
	for _, view := range []string{"summary", "csv"} {
		wantText(t, answer[present.Text](t, file, settings, `{"view":"`+view+`"}`).Text, message)
	}
	chosen := show(t, file, settings, `{"view":"overview","model":1}`)
	if tone := chosen.figures(t)[0].Tone; tone != export.Warn {
		t.Errorf("the warned figure has the tone %q", tone)
	}
	wantText(t, chosen.table(t, "next").CSV(), "not to be trusted at 99%")
	wantText(t, show(t, file, settings, `{"view":"overview"}`).figures(t)[0].Value, figure.Percent(report.Models[0].Levels[0].Next.VaR, 2))
}

func TestTheShadedTailHoldsItsShare(t *testing.T) {
	file := prices(400, "A")
	for _, settings := range []string{
		`"models":["ewma/normal"]`,
		`"models":["ewma/normal"],"side":"gain","portfolio":{"value":1000000},"horizon":10`,
		`"models":["constant/montecarlo"],"horizon":5,"scaling":"simulate"`,
	} {
		s := show(t, file, `{"window":390,"levels":[0.9],`+settings+`}`, `{"view":"distribution"}`)
		chart := s.Blocks[slices.IndexFunc(s.Blocks, func(b shownBlock) bool { return b.Chart != nil })].Chart
		x, tail := s.column(t, chart.ID, chart.Data[0].Name), s.column(t, chart.ID, "Density beyond it")
		from := slices.IndexFunc(tail, figure.Defined[float64])
		if area := integrate.Trapezoidal(x[from:], tail[from:]); x[from] != s.column(t, chart.ID, "VaR")[0] || math.Abs(area-0.1) > 0.004 {
			t.Errorf("%s: the tail starts at %g and holds %g", settings, x[from], area)
		}
	}
}

func TestAModelWithoutADistributionSaysSo(t *testing.T) {
	s := show(t, prices(150, "A", "B"), `{"window":100,"models":[{"model":"constant/normal","diversified":false}]}`, `{"view":"distribution"}`)
	wantText(t, s.prose(), "forecasts no whole distribution")
}

func TestIntervalsFollowTheFirstAnswer(t *testing.T) {
	file, settings := prices(150, "A"), `"window":100,"levels":[0.95],"models":["ewma/t"]`
	first := answer[struct{ Fuller map[string]string }](t, file, "{"+settings+"}", `{"view":"overview"}`)
	wantText(t, fmt.Sprint(show(t, file, "{"+settings+"}", `{"view":"overview"}`).figures(t)), "90% interval: to come")
	full := show(t, file, "{"+settings+"}", `{"view":"`+first.Fuller["view"]+`","intervals":"`+first.Fuller["intervals"]+`"}`).figures(t)
	next := answer[report.Report](t, file, `{"interval":0.9,`+settings+"}", `{"view":"report"}`).Models[0].Levels[0].Next
	asked := show(t, file, `{"interval":0.9,`+settings+"}", `{"view":"`+first.Fuller["view"]+`","intervals":"0"}`)
	wantText(t, asked.table(t, "intervals").Plain(), figure.Percent(next.ESInterval.High, 2))
	for i, want := range []*report.Interval{next.VaRInterval, next.ESInterval} {
		wantText(t, fmt.Sprint(full[i].Details), "90% interval: "+figure.Percent(want.Low, 2)+" to "+figure.Percent(want.High, 2))
	}
}

// The first 600 days are violated far too often, and the last 250 not at all.
func TestTheBaselZoneIsTheSameWhereverItStands(t *testing.T) {
	file := "Return,VaR\n" + strings.Repeat("-0.03,0.02\n"+strings.Repeat("0.01,0.02\n-0.01,0.02\n", 10), 30) + strings.Repeat("0.01,0.02\n-0.01,0.02\n", 125)
	settings := `{"input":{"kind":"returns","percent":false},"levels":[0.99],"models":[{"model":"given","var":{"0.99":"VaR"}}]}`
	for _, name := range []string{"overview", "backtest", "compare", "basel"} {
		zones := 0
		for _, block := range show(t, file, settings, `{"view":"`+name+`"}`).Blocks {
			for i := 0; block.Table != nil && i < len(block.Table.Columns); i++ {
				if column := block.Table.Columns[i].Title; strings.Contains(strings.ToLower(column), "zone") {
					if zones++; block.Table.Rows[0][i].Text != "green" {
						t.Errorf("%s has %q under %q", name, block.Table.Rows[0][i].Text, column)
					}
				}
			}
		}
		if (zones > 0) != (name == "overview" || name == "basel") {
			t.Errorf("%s has %d zones", name, zones)
		}
	}
}
