package study

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/figure"
	"varlab/internal/book/portfolio"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// A CovarianceModel is one way to estimate the next covariance matrix.
type CovarianceModel struct {
	Key, Label string
	// Phrase names it in a sentence.
	Phrase string
	covariance.Spec
}

// CovarianceModels are those among which the views of the holdings choose.
var CovarianceModels = []CovarianceModel{
	{"constant", "Sample", "the sample covariance", covariance.Spec{Model: covariance.Constant}},
	{"ewma", "EWMA", "the EWMA covariance (λ = 0.94, zero means)", covariance.Spec{Model: covariance.EWMA(volatility.RiskMetricsDecay), Mean: volatility.Mean{Zero: true}}},
	{"ccc", "CCC", "CCC, fitted afresh to them", covariance.Spec{Model: covariance.CCC}},
	{"dcc", "DCC", "DCC, fitted afresh to them", covariance.Spec{Model: covariance.DCC}},
	{"sumdiff", "Sum-difference GARCH", "sum-difference GARCH, fitted afresh to them", covariance.Spec{Model: covariance.SumDiff}},
}

// A CovarianceFit is an index into CovarianceModels, and the first day of the window.
type CovarianceFit struct{ Model, From int }

// NextCovariance holds the assets' forecast moments, and what went wrong on the way.
type NextCovariance struct {
	Means, Entries        figure.Column
	Substituted, Repaired bool
	// Redundant are the assets that are constant, or combinations of earlier ones.
	Redundant []int
}

// Matrix returns the covariance matrix.
func (c NextCovariance) Matrix() *mat.SymDense {
	return mat.NewSymDense(len(c.Means.Values), c.Entries.Values)
}

// coldFit is how many times as long as a refit a first fit takes.
const coldFit = 20

// Covariance fits a covariance model to the last window.
var Covariance = newAnalysis("covariance", func(book *portfolio.Book, in CovarianceFit) NextCovariance {
	window := book.AssetWindow(in.From, book.Days())
	means, matrix, flags := CovarianceModels[in.Model].Forecast(window)
	next := NextCovariance{
		Means: figure.NewColumn(means), Entries: figure.NewColumn(mat.DenseCopyOf(matrix).RawMatrix().Data),
		Substituted: flags.Substituted, Repaired: flags.Repaired,
	}
	if len(window) < len(window[0]) {
		next.Redundant = covariance.Redundant(window)
	}
	return next
}, func(book *portfolio.Book, in CovarianceFit) float64 {
	refit, run := CovarianceModels[in.Model].Cost(len(book.Names), book.Days()-in.From)
	return coldFit*refit + run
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
}

// PairComovement follows the correlation of a pair through time, and simulates the pair.
var PairComovement = newAnalysis("pair", func(book *portfolio.Book, in Pair) Comovement {
	const longestRoll, mostPoints = 250, 2000
	x, y := book.Returns[in.First], book.Returns[in.Second]
	c := Comovement{RollingDays: max(2, min(longestRoll, len(x)-in.From, len(x)/2))}
	c.Rolling = figure.NewColumn(covariance.RollingCorrelation(x, y, c.RollingDays))
	c.EWMA = figure.NewColumn(covariance.EWMACorrelation(x, y, volatility.RiskMetricsDecay))
	c.DCC = figure.NewColumn(covariance.DCCCorrelation(x, y))

	means, matrix, _ := covariance.Spec{Model: covariance.Constant}.Forecast([][]float64{x[in.From:], y[in.From:]})
	from := max(in.From, len(x)-mostPoints)
	simulate := func(nu float64) [2]figure.Column {
		draws := covariance.NewSampler(means, matrix, nu).Draw(rand.New(rand.NewPCG(in.Seed, 0)), len(x)-from)
		return [2]figure.Column{figure.NewColumn(draws[0]), figure.NewColumn(draws[1])}
	}
	c.Actual = [2]figure.Column{figure.NewColumn(x[from:]), figure.NewColumn(y[from:])}
	c.Normal, c.Student = simulate(0), simulate(PairDegrees)
	return c
}, func(book *portfolio.Book, _ Pair) float64 {
	refit, run := covariance.Spec{Model: covariance.DCC}.Cost(2, book.Days())
	return coldFit*refit + run
})
