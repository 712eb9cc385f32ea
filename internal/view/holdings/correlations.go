package holdings

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/covariance"
	"varlab/internal/study/analysis"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// correlations shows how the assets move together: all at once, then one pair.
func correlations(r *report.Result, q section.Question) (*section.Section, error) {
	s := section.New("Correlations")
	if len(r.Book.Names) == 1 {
		s.Text("The holdings depend on one series, so there is nothing to correlate. Load several series to see how they move together.")
		return s, nil
	}
	if r.Book.Positions() != nil {
		s.Title = "Correlations of the risk factors"
	}
	next := chooseCovariance(s, q, r)
	matrix := covariance.Correlations(next.Covariances())
	s.Headline("%s", correlationSentence(r.Book.Names, matrix))
	s.Text("These are from the last %s, by %s.", lastWindow(r.Study), next.Matrix)
	covarianceNotes(&s.Blocks, r, next)
	if len(matrix) > 2 { // the one correlation of two is in the headline
		s.Chart(heatMap(r.Study, matrix))
	}

	pair := choosePair(s, q, r.Study)
	names, moves := list.Picked(r.Book.Names, []int{pair.First, pair.Second}), analysis.PairComovement.Of(r, pair)
	s.Heading("%s and %s", names[0], names[1])
	pairOverTime(&s.Blocks, r.Study, names, moves)
	s.Chart(pairScatter(r.Study, names, moves))
	s.Text("The simulated returns have the window's own means and covariance, as the Monte Carlo model draws them. " +
		"Actual points far outside their cloud are ones that the simulation would hardly ever produce.")
	jointCrashes(&s.Blocks, r.Study, names, moves.Tail)
	factors(&s.Blocks, r)
	return s, nil
}

func correlationSentence(names []string, matrix [][]float64) string {
	var values []float64
	var pairs [][2]int
	for i, row := range matrix {
		for j, value := range row[:i] {
			if figure.Defined(value) {
				values, pairs = append(values, value), append(pairs, [2]int{j, i})
			}
		}
	}
	pairAt := func(i int) string {
		return fmt.Sprintf("%s between %s and %s", twoDecimals(values[i]), names[pairs[i][0]], names[pairs[i][1]])
	}
	switch len(values) {
	case 0:
		return "No correlation is defined, as no two assets vary over the window."
	case 1:
		return fmt.Sprintf("The correlation is %s.", pairAt(0))
	}
	return fmt.Sprintf("The average correlation is %s, from %s to %s.",
		twoDecimals(stat.Mean(values, nil)), pairAt(floats.MinIdx(values)), pairAt(floats.MaxIdx(values)))
}

func heatMap(st *plan.Study, matrix [][]float64) *chart.Chart {
	const mostAssets = 30
	shown := largest(st.Book.Exposures(st.Book.Days()), mostAssets)
	about := chart.About{ID: "correlations", Title: "Correlation of " + st.Data.Period.Adjective() + " returns", Description: "A square for each pair of assets, coloured from −1 to 1."}
	if len(shown) < len(matrix) {
		about.Title += fmt.Sprintf(", among the %d largest of %s holdings", mostAssets, notice.Grouped(len(matrix)))
	}
	rows := list.Mapped(shown, func(i int) []float64 { return list.Picked(matrix[i], shown) })
	return chart.HeatMap(about, "Asset", list.Picked(st.Book.Names, shown), rows)
}

// choosePair offers two different assets; the two largest holdings by default.
func choosePair(s *section.Section, q section.Question, st *plan.Study) analysis.Pair {
	options := section.NamedOptions(st.Book.Names)
	usual := largest(st.Book.Exposures(st.Book.Days()), 2)
	first := s.Choose(q, "first", "First of a pair", options, usual[0])
	second := usual[1]
	if second == first {
		second = usual[0]
	}
	others := slices.Delete(slices.Clone(options), first, first+1)
	chosen := s.Choose(q, "second", "Second", others, slices.Index(others, options[second]))
	return analysis.Pair{First: first, Second: slices.Index(options, others[chosen]), From: st.WindowStart(), Seed: uint64(st.Settings.Seed)}
}

func pairStep(st *plan.Study, q section.Question) plan.Step {
	return analysis.PairComovement.Step(st, choosePair(new(section.Section), q, st))
}

func pairOverTime(b *section.Blocks, st *plan.Study, names []string, moves analysis.Comovement) {
	about := chart.About{
		ID: "pair-correlation", Title: fmt.Sprintf("Correlation of %s and %s over time", names[0], names[1]),
		Description: "A line for each way to estimate it, with a gap where an asset does not vary.",
	}
	c := chart.Days(about, present.EveryDay(st), chart.Axis{Name: "Correlation", Format: chart.Number})
	c.Line("EWMA", moves.EWMA.Values, chart.Muted, chart.Thin, chart.Faint)
	c.Line("Last "+notice.Counted(moves.RollingDays, st.Noun()), moves.Rolling.Values, chart.Ink)
	if len(moves.DCC.Values) > 0 {
		b.Chart(c.Line("DCC, fitted to this pair on all "+st.Noun()+"s", moves.DCC.Values, chart.Accent))
		return
	}
	b.Chart(c)
	b.Note(export.Plain, "DCC is left out: the returns are too few, or its fit to this pair failed.")
}

func pairScatter(st *plan.Study, names []string, moves analysis.Comovement) *chart.Chart {
	about := chart.About{
		ID: "pair-returns", Title: fmt.Sprintf("Actual and simulated returns: %s (up) against %s (across)", names[1], names[0]),
		Description: fmt.Sprintf("The last %s, and as many simulated ones.", notice.Counted(len(moves.Actual[0].Values), st.Noun())),
	}
	axis := present.ReturnsAxis(st.Book)
	return chart.XY(about, chart.Axis{Name: names[0], Format: axis.Format}, moves.Actual[0].Values, axis).
		Points("Actual", moves.Actual[1].Values, chart.Ink, chart.Thin, chart.Faint).
		Over(names[0]+", simulated normal", moves.Normal[0].Values).
		Points("Simulated normal", moves.Normal[1].Values, chart.Model(1), chart.Thin, chart.Faint).
		Over(names[0]+", simulated t", moves.Student[0].Values).
		Points(fmt.Sprintf("Simulated t, ν = %d", analysis.PairDegrees), moves.Student[1].Values, chart.Model(2), chart.Thin, chart.Faint, chart.Hidden)
}
