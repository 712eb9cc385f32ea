package holdings

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"varlab/internal/chart"
	"varlab/internal/covariance"
	"varlab/internal/export"
	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
	"varlab/internal/volatility"
)

// correlations shows how the assets move together: all at once, then one pair.
func correlations(r *study.Study, q section.Question) (*section.Section, error) {
	s := section.New("Correlations")
	if len(r.Book.Names) == 1 {
		s.Text("There is one asset, so there is nothing to correlate. Load several series to see how they move together.")
		return s, nil
	}
	forecast := chooseCovariance(s, q, r)
	matrix := covariance.Correlations(forecast.covariance)
	s.Headline("%s", correlationSentence(r.Book.Names, matrix))
	s.Text("These are from the last %s, by %s.", section.Counted(r.Book.Days()-r.WindowStart(), "day"), forecast.phrase)
	covarianceNotes(&s.Blocks, r, forecast)
	s.Chart(heatMap(r, matrix))

	first, second := choosePair(s, q, r)
	s.Heading("%s and %s", r.Book.Names[first], r.Book.Names[second])
	pairOverTime(&s.Blocks, r, first, second)
	s.Chart(pairScatter(r, first, second))
	s.Text("The simulated returns have the window's own means and covariance, as constant/montecarlo draws them. Actual points far outside their cloud are days that the simulation would hardly ever produce.")
	return s, nil
}

func correlationSentence(names []string, matrix [][]float64) string {
	var values []float64
	var pairs [][2]int
	sum := 0.0
	for i, row := range matrix {
		for j, value := range row[:i] {
			if section.Defined(value) {
				values, pairs, sum = append(values, value), append(pairs, [2]int{j, i}), sum+value
			}
		}
	}
	pairAt := func(value float64) string {
		pair := pairs[slices.Index(values, value)]
		return fmt.Sprintf("%s between %s and %s", section.Fixed(value, 2), names[pair[0]], names[pair[1]])
	}
	switch len(values) {
	case 0:
		return "No correlation is defined, as no two assets vary over the window."
	case 1:
		return fmt.Sprintf("The correlation is %s.", pairAt(values[0]))
	}
	return fmt.Sprintf("The average correlation is %s, from %s to %s.", section.Fixed(sum/float64(len(values)), 2), pairAt(slices.Min(values)), pairAt(slices.Max(values)))
}

func heatMap(r *study.Study, matrix [][]float64) *chart.Chart {
	const mostAssets = 30
	shown := largest(r.Book.Exposures(r.Book.Days()), mostAssets)
	about := chart.About{ID: "correlations", Title: "Correlation of daily returns", Description: "A square for each pair of assets, coloured from −1 to 1."}
	if len(shown) < len(matrix) {
		about.Title += fmt.Sprintf(", among the %d largest of %s holdings", mostAssets, section.Count(len(matrix)))
	}
	rows := picked(matrix, shown)
	for i, row := range rows {
		rows[i] = picked(row, shown)
	}
	return chart.HeatMap(about, "Asset", picked(r.Book.Names, shown), rows)
}

// choosePair offers two different assets; the two largest holdings by default.
func choosePair(s *section.Section, q section.Question, r *study.Study) (first, second int) {
	options := make([]section.Option, len(r.Book.Names))
	for i, name := range r.Book.Names {
		options[i] = section.Option{Value: name, Label: name}
	}
	usual := largest(r.Book.Exposures(r.Book.Days()), 2)
	first = s.Choose(q, "first", "First of a pair", options, usual[0])
	if second = usual[1]; second == first {
		second = usual[0]
	}
	others := slices.Delete(slices.Clone(options), first, first+1)
	chosen := s.Choose(q, "second", "Second", others, slices.Index(others, options[second]))
	return first, slices.Index(options, others[chosen])
}

func pairOverTime(b *section.Blocks, r *study.Study, first, second int) {
	const year = 250
	x, y := r.Book.Returns[first], r.Book.Returns[second]
	days := max(2, min(year, *r.Settings.Window, len(x)/2))
	about := chart.About{
		ID: "pair-correlation", Title: fmt.Sprintf("Correlation of %s and %s over time", r.Book.Names[first], r.Book.Names[second]),
		Description: "A line for each way to estimate it, with a gap where an asset does not vary.",
	}
	c := chart.Days(about, present.EveryDay(r), chart.Axis{Name: "Correlation", Format: chart.Number})
	c.Line("EWMA", covariance.EWMACorrelation(x, y, volatility.RiskMetricsDecay), chart.Muted, chart.Thin, chart.Faint)
	c.Line("Last "+section.Counted(days, "day"), covariance.RollingCorrelation(x, y, days), chart.Ink)
	dcc := covariance.DCCCorrelation(x, y)
	if dcc != nil {
		c.Line("DCC, fitted to this pair on all days", dcc, chart.Accent)
	}
	b.Chart(c)
	if dcc == nil {
		b.Note(export.Plain, "DCC is left out: the days are too few, or its fit to this pair failed.")
	}
}

func pairScatter(r *study.Study, first, second int) *chart.Chart {
	const mostPoints, nu = 2000, 4
	pair, names := picked(lastWindow(r), []int{first, second}), picked(r.Book.Names, []int{first, second})
	means, matrix, _ := covariance.Spec{Model: covariance.Constant}.Forecast(pair)
	from := max(0, len(pair[0])-mostPoints)
	simulate := func(nu float64) (x, y []float64) {
		rng := rand.New(rand.NewPCG(uint64(r.Settings.Seed), 0))
		draws := covariance.NewSampler(means, matrix, nu).Draw(rng, len(pair[0])-from)
		return draws[0], draws[1]
	}
	about := chart.About{
		ID: "pair-returns", Title: fmt.Sprintf("Actual and simulated returns: %s (up) against %s (across)", names[1], names[0]),
		Description: fmt.Sprintf("The last %s, and as many simulated ones.", section.Counted(len(pair[0])-from, "day")),
	}
	axis := present.ReturnsAxis(r.Book)
	c := chart.XY(about, chart.Axis{Name: names[0], Format: axis.Format}, pair[0][from:], axis)
	c.Points("Actual", pair[1][from:], chart.Ink, chart.Thin, chart.Faint)
	x, y := simulate(0)
	c.Over(names[0]+", simulated normal", x).Points("Simulated normal", y, chart.Model(1), chart.Thin, chart.Faint)
	x, y = simulate(nu)
	return c.Over(names[0]+", simulated t", x).Points(fmt.Sprintf("Simulated t, ν = %d", nu), y, chart.Model(2), chart.Thin, chart.Faint, chart.Hidden)
}
