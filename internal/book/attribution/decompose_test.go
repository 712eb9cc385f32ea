package attribution

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
)

var names = []string{"A", "B", "C"}

func correlatedReturns(days int) [][]float64 {
	rng := rand.New(rand.NewPCG(1, 2))
	returns := make([][]float64, len(names))
	for range days {
		common := rng.NormFloat64()
		for i := range returns {
			returns[i] = append(returns[i], 0.001+0.005*float64(i+1)*(common+rng.NormFloat64()))
		}
	}
	return returns
}

func openBook(t *testing.T, returns [][]float64, kind string, holdings portfolio.Holdings) *portfolio.Book {
	t.Helper()
	data := &market.Data{Names: names, Kind: "returns", Values: returns}
	for day := range returns[0] {
		data.Dates = append(data.Dates, date(day))
	}
	book, _, err := portfolio.Open(data, kind, holdings)
	if err != nil {
		t.Fatal(err)
	}
	return book
}

func date(day int) string {
	return time.Date(2001, 1, 1+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}

func weights(values ...float64) portfolio.Holdings {
	return portfolio.Holdings{Weights: map[string]float64{"A": values[0], "B": values[1], "C": values[2]}}
}

func wantRisk(t *testing.T, name string, got, want Risk) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(float64(got.VaR), float64(want.VaR), 1e-9, 1e-7) ||
		!scalar.EqualWithinAbsOrRel(float64(got.ES), float64(want.ES), 1e-9, 1e-7) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

// checkBreakdown holds every figure of b to the plain risk of changed exposures.
func checkBreakdown(t *testing.T, b Breakdown, exposures []float64, risk func([]float64) Risk) {
	t.Helper()
	wantRisk(t, "total", b.Total, risk(exposures))
	var components, alones Risk
	for i, asset := range b.Assets {
		with := func(base []float64, exposure float64) Risk {
			changed := slices.Clone(base)
			changed[i] = exposure
			return risk(changed)
		}
		const h = 1e-5
		wantRisk(t, "marginal", asset.Marginal, with(exposures, exposures[i]+h).minus(with(exposures, exposures[i]-h)).Times(0.5/h))
		wantRisk(t, "incremental", asset.Incremental, b.Total.minus(with(exposures, 0)))
		wantRisk(t, "stand-alone", asset.StandAlone, with(make([]float64, len(exposures)), exposures[i]))
		components, alones = components.plus(asset.Component), alones.plus(asset.StandAlone)
	}
	wantRisk(t, "sum of components", components, b.Total)
	wantRisk(t, "benefit", b.Benefit, alones.minus(b.Total))
}

func TestDecomposeAgreesWithFiniteDifferences(t *testing.T) {
	returns := correlatedReturns(600)
	for _, holdings := range []portfolio.Holdings{weights(0.3, 0.5, 0.2), weights(1, -1, 0), weights(0, 0, 1)} {
		d := Decompose(openBook(t, returns, portfolio.Simple, holdings), 100, []float64{0.9, 0.975}, []string{"loss", "gain"}, shock.Lower)
		for _, level := range d.Levels {
			outcomes := func(exposures []float64) []float64 {
				losses := negated(portfolio.Combined(exposures, returns))[100:]
				if level.Side == "gain" {
					return negated(losses)
				}
				return losses
			}
			checkBreakdown(t, level.Parametric, d.Exposures, func(exposures []float64) Risk {
				mean, sigma := stat.MeanStdDev(outcomes(exposures), nil)
				quantile, shortfall := shock.Normal{}.Risk(level.Level)
				return newRisk(mean+sigma*quantile, mean+sigma*shortfall)
			})
			checkBreakdown(t, level.Historical, d.Exposures, func(exposures []float64) Risk {
				return newRisk(shock.Simulated(outcomes(exposures)).Risk(level.Level))
			})
			if day := 100 + slices.Index(outcomes(d.Exposures), float64(level.Historical.Total.VaR)); level.Day != date(day) {
				t.Errorf("the VaR is set on %s, not %s", date(day), level.Day)
			}
		}
	}
}

func TestSampleSpreadIsThatOfTheSampleMatrix(t *testing.T) {
	window, exposures := correlatedReturns(200), []float64{300, -500, 200}
	wantMeans, matrix, _ := covariance.Next(covariance.Constant(volatility.Mean{}), window)
	got := Sources{Series: window, weights: exposures}.moments()
	want := Sources{Series: window, weights: exposures, Means: wantMeans, Matrix: matrix}.moments()
	if !floats.EqualApprox(slices.Concat(got.means, got.variances, got.withPortfolio), slices.Concat(wantMeans, want.variances, want.withPortfolio), 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPerfectHedgeHasNoRiskToShare(t *testing.T) {
	returns := correlatedReturns(300)
	for day := range returns[2] {
		returns[2][day] = 0.3*returns[0][day] + 0.7*returns[1][day]
	}
	d := Decompose(openBook(t, returns, portfolio.Simple, weights(0.3, 0.7, -1)), 0, []float64{0.99}, []string{"loss"}, shock.Lower)
	b := d.Levels[0].Parametric
	wantRisk(t, "total", b.Total, Risk{})
	for i, asset := range b.Assets {
		if mean := stat.Mean(returns[i], nil); math.Abs(float64(asset.Marginal.VaR)+mean) > 1e-15 {
			t.Errorf("marginal VaR %v, want only the mean's %v", asset.Marginal.VaR, -mean)
		}
	}
}
