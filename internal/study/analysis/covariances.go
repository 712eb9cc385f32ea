package analysis

import (
	"cmp"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/figure"
	"varlab/internal/book/portfolio"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// A CovarianceFit is a model with a covariance matrix, and the first day of its window.
type CovarianceFit struct {
	forecast.Volatility
	From int
}

// NextCovariance holds the assets' forecast moments, and what went wrong on the way.
type NextCovariance struct {
	Means, Entries        figure.Column
	Substituted, Repaired bool
	// Redundant are the assets that are constant, or combinations of earlier ones.
	Redundant []int
}

// Covariances returns the matrix.
func (c NextCovariance) Covariances() *mat.SymDense {
	return mat.NewSymDense(len(c.Means.Values), c.Entries.Values)
}

// coldCost returns the milliseconds of a first fit, which takes about 20 times as long as a refit, and of its forecast.
func coldCost(model covariance.Model, assets, days int) float64 {
	cost := model.Cost(assets, days)
	return 20*cost.Fit + cost.Run
}

// Covariance fits a covariance model to the last window.
var Covariance = newAnalysis("covariance", func(book *portfolio.Book, in CovarianceFit) NextCovariance {
	window := book.AssetWindow(in.From, book.Days())
	means, matrix, flags := covariance.Next(in.Assets(), window)
	next := NextCovariance{
		Means: figure.NewColumn(means), Entries: figure.NewColumn(mat.DenseCopyOf(matrix).RawMatrix().Data),
		Substituted: flags.Substituted, Repaired: flags.Repaired,
	}
	if len(window) < len(window[0]) {
		next.Redundant = covariance.Redundant(window)
	}
	return next
}, func(book *portfolio.Book, in CovarianceFit) float64 {
	return coldCost(in.Assets(), len(book.Names), book.Days()-in.From)
})

// A Pair is two assets, with the first day of the last window and the seed of their simulation.
type Pair struct {
	First, Second int
	From          int
	Seed          uint64
}

// PairDegrees are the degrees of freedom of a pair's simulated t.
const PairDegrees = 4

// Comovement shows how two assets move together.
type Comovement struct {
	// The correlation on each day: over the last RollingDays, by EWMA, and by DCC, which is empty if it has no fit.
	Rolling, EWMA, DCC figure.Column
	RollingDays        int
	// The last returns of the window, and as many drawn with its means and covariance.
	Actual, Normal, Student [2]figure.Column
	// Tail is of the gains on all days, and nil if one of the two does not vary.
	Tail *covariance.JointTail
}

// PairComovement follows the correlation of a pair through time, and simulates the pair.
var PairComovement = newAnalysis("pair", func(book *portfolio.Book, in Pair) Comovement {
	const longestRoll, mostPoints = 250, 2000
	x, y := book.Returns[in.First], book.Returns[in.Second]
	c := Comovement{RollingDays: max(2, min(longestRoll, len(x)-in.From, len(x)/2))}
	c.Rolling = figure.NewColumn(covariance.RollingCorrelation(x, y, c.RollingDays))
	c.EWMA = figure.NewColumn(covariance.EWMACorrelation(x, y, volatility.RiskMetricsDecay))
	c.DCC = figure.NewColumn(covariance.DCCCorrelation(x, y))
	// A rise is the bad day of a short position, and of a bond's yield. A series that is not held goes with the other.
	exposures := book.Exposures(book.Days())
	gains := func(asset, other int) []float64 {
		sign := math.Copysign(1, cmp.Or(exposures[asset], exposures[other], 1))
		return floats.ScaleTo(make([]float64, len(x)), sign, book.Returns[asset])
	}
	c.Tail = covariance.FitJointTail(gains(in.First, in.Second), gains(in.Second, in.First))

	means, matrix, _ := covariance.Next(covariance.Constant(volatility.Mean{}), [][]float64{x[in.From:], y[in.From:]})
	from := max(in.From, len(x)-mostPoints)
	simulate := func(nu float64) [2]figure.Column {
		draws := covariance.NewSampler(means, matrix, nu).Draw(rand.New(rand.NewPCG(in.Seed, 0)), len(x)-from)
		return [2]figure.Column{figure.NewColumn(draws[0]), figure.NewColumn(draws[1])}
	}
	c.Actual = [2]figure.Column{figure.NewColumn(x[from:]), figure.NewColumn(y[from:])}
	c.Normal, c.Student = simulate(0), simulate(PairDegrees)
	return c
}, func(book *portfolio.Book, _ Pair) float64 {
	return coldCost(covariance.PerAsset{Correlations: covariance.DCC}, 2, book.Days())
})
