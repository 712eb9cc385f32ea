package attribution

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/book/instrument"
	"varlab/internal/book/portfolio"
)

// A CurveRisk is the last day's exposure to one yield curve.
type CurveRisk struct {
	Name   string       `json:"name"`
	Points []CurvePoint `json:"points"`
	// Sigma is the standard deviation of the gains from the curve, by its DV01s and the sample covariance.
	Sigma float64 `json:"sigma"`
	// Components are the first three principal components of the changes in the yields, as far as there are any.
	Components []PrincipalComponent `json:"components"`
}

// DV01 is the sum of the DV01s of the points.
func (c CurveRisk) DV01() (sum float64) {
	for _, point := range c.Points {
		sum += point.DV01
	}
	return sum
}

// A CurvePoint is one maturity of a curve.
type CurvePoint struct {
	Years  float64 `json:"years"`
	Series string  `json:"series"`
	// Yield is the last one, as a fraction.
	Yield float64 `json:"yield"`
	// DV01 is what the book loses if this yield alone rises by a basis point.
	DV01 float64 `json:"dv01"`
}

// A PrincipalComponent is one way in which a curve moves, uncorrelated with the others.
type PrincipalComponent struct {
	// Loadings are by point and of unit length, with the last not negative.
	Loadings []float64 `json:"loadings"`
	// Sigma is the standard deviation of the component, and Gain what the book gains when it moves by that.
	Sigma float64 `json:"sigma"`
	Gain  float64 `json:"gain"`
	// VarianceShare is its share of the summed variances of the yields' changes.
	VarianceShare figure.Number `json:"varianceShare"`
	// VaRShare is the normal VaR from this component and those before it, over that from all, without means.
	VaRShare figure.Number `json:"varShare"`
}

const basisPoint = 1e-4

// Curves describes each curve of the book, from the days from first onwards.
func Curves(book *portfolio.Book, first int) (risks []CurveRisk) {
	for _, curve := range book.Curves() {
		risks = append(risks, curveRisk(book, curve, first))
	}
	return risks
}

func curveRisk(book *portfolio.Book, curve *instrument.Curve, first int) CurveRisk {
	today, risk := book.Days(), CurveRisk{Name: curve.Name, Components: []PrincipalComponent{}}
	deltas, levels, history := book.Exposures(today), book.Levels(today), book.History(first, today).Moves
	var exposures []float64
	var changes [][]float64
	for i, point := range curve.Points {
		at := book.FactorIndex(point)
		exposures, changes = append(exposures, deltas[at]), append(changes, history[at])
		risk.Points = append(risk.Points, CurvePoint{curve.Years[i], point.Series, levels[at] / 100, 0 - deltas[at]*basisPoint})
	}
	components, explained := principalComponents(changes), 0.0
	var variance, gainVariance float64
	for i, c := range components {
		components[i].Gain = c.Sigma * floats.Dot(exposures, c.Loadings)
		variance, gainVariance = variance+c.Sigma*c.Sigma, gainVariance+components[i].Gain*components[i].Gain
	}
	risk.Sigma = math.Sqrt(gainVariance)
	const levelSlopeAndCurvature = 3
	for _, c := range components[:min(levelSlopeAndCurvature, len(components))] {
		explained += c.Gain * c.Gain
		c.VarianceShare, c.VaRShare = figure.Number(c.Sigma*c.Sigma/variance), figure.Number(math.Sqrt(explained/gainVariance))
		risk.Components = append(risk.Components, c)
	}
	return risk
}

// principalComponents returns the Loadings and Sigma of each, the largest first.
func principalComponents(series [][]float64) (components []PrincipalComponent) {
	covariance := mat.NewSymDense(len(series), nil)
	for i := range series {
		for j := range i + 1 {
			covariance.SetSym(i, j, stat.Covariance(series[i], series[j], nil))
		}
	}
	var eigen mat.EigenSym
	if len(series[0]) < 2 || !eigen.Factorize(covariance, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for i, variance := range slices.Backward(eigen.Values(nil)) {
		loadings := mat.Col(nil, i, &vectors)
		if loadings[len(loadings)-1] < 0 {
			loadings = negated(loadings)
		}
		components = append(components, PrincipalComponent{Loadings: loadings, Sigma: math.Sqrt(max(0, variance))})
	}
	return components
}
