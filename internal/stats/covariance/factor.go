package covariance

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/stats/volatility"
)

// Factor is the model r = μ + Bf + e. The factors f have the covariance F, and the e are independent of them and of
// each other, with the specific volatilities ψ. So H = BFB′ + diag(ψ²).
//
// The parameters are each asset's betas and ψ, then the factors' volatilities, then any correlations between them.
type Factor struct {
	// Series names the factors. Their returns follow those of the assets in the window of a fit.
	Series []string
	// Components is the number of principal components that serve if no series is named.
	Components int
	Mean       volatility.Mean
	Stated     Stated
}

func (m Factor) count(assets int) int { return cmp.Or(len(m.Series), min(m.Components, assets)) }

// Margin implements Model.
func (m Factor) Margin() volatility.Spec { return Constant(m.Mean).Margin() }

// Names implements Model.
func (m Factor) Names(assets []string) (names []string) {
	numbered := func(stem string) {
		for j := range m.count(len(assets)) {
			names = append(names, fmt.Sprint(stem, j+1))
		}
	}
	for _, asset := range assets {
		numbered(asset + ".beta")
		names = append(names, asset+".specific")
	}
	numbered("sigma")
	return append(names, correlationNames(m.Series)...)
}

// NewEstimator regresses each asset on the factors. On principal components, the betas are the eigenvectors.
func (m Factor) NewEstimator(assets []string) Estimator {
	names, k := m.Names(assets), m.count(len(assets))
	return func(window [][]float64) volatility.Fit {
		x, days := list.Mapped(window, deviations), len(window[0])
		x, factors := x[:len(assets)], x[len(assets):]
		if m.Series == nil {
			_, vectors := principal(x, k)
			factors = list.Mapped(vectors, func(v []float64) []float64 { return combine(make([]float64, days), v, x) })
		}
		deviation := func(x []float64) float64 { return math.Sqrt(floats.Dot(x, x) / float64(days-1)) }
		moments, params := secondMoments(factors), m.Stated.among(names)
		for i, returns := range x {
			own := params[i*(k+1):][:k+1]
			whole := deviation(returns)
			if regress(returns, factors, moments, own[:k]); deviation(returns) < 1e-12*whole {
				clear(returns) // only rounding errors are left, there and in the betas that should be 0
				for j, beta := range own[:k] {
					if math.Abs(beta)*deviation(factors[j]) < 1e-10*whole {
						own[j] = 0
					}
				}
			}
			fillIn(own[k:], deviation(returns))
		}
		fillIn(params[len(x)*(k+1):], append(list.Mapped(factors, deviation), moments.normalise().pairs()...)...)
		return volatility.Fit{Params: params, LogLikelihood: math.NaN()}
	}
}

// regress fits the betas that are NaN by least squares, and leaves the residuals in y. The moments are ff′/n.
// A factor that earlier ones explain gets a beta of 0.
func regress(y []float64, factors [][]float64, moments square, betas []float64) {
	var free []int
	for j, beta := range betas {
		if math.IsNaN(beta) {
			free = append(free, j)
		} else {
			floats.AddScaled(y, -beta, factors[j])
		}
	}
	l, solution := moments.picked(free), dots(list.Picked(factors, free), y)
	l.factor()
	l.solve(solution)
	for j, row := range slices.Backward(l) { // the second half of LL′β = fy/n
		solution[j] *= inverseRoot(row[j] * row[j])
		floats.AddScaled(solution[:j], -solution[j], row[:j])
		betas[free[j]] = solution[j] / float64(len(y))
		floats.AddScaled(y, -betas[free[j]], factors[free[j]])
	}
}

// NewFilter implements Model.
func (m Factor) NewFilter(assets []string) Filter {
	return &factorFilter{model: m, averagedFilter: Constant(m.Mean).NewFilter(assets).(*averagedFilter)}
}

// Describe implements Model.
func (m Factor) Describe(assets []string, params []float64, window [][]float64) volatility.Summary {
	names := m.Names(assets)
	s := summarise(m.Stated.fitted(names), math.NaN(), len(window[0]), "the model is fitted by least squares")
	s.Estimates = withoutErrors(names, params, "read off the sample")
	s.State(m.Stated)
	return s
}

// Cost implements Model.
func (m Factor) Cost(assets, days int) Cost {
	passes := 4 * m.count(assets)
	if m.Series == nil {
		passes += 2 * min(assets, 80)
	}
	cost := newCost(perSum*float64(assets*passes), perFilter+perSum*float64(assets), 0, assets, days)
	cost.Bytes = assets * days * bytesPerEntry // it keeps no matrix, and no filter for each asset
	return cost
}

// A factorFilter takes the portfolio's mean and residuals from its returns as one series. So the residuals have unit
// variance, and lend only their shape to a shock.
type factorFilter struct {
	*averagedFilter
	model Factor

	betas    [][]float64 // [asset][factor]
	specific []float64
	root     square // L, with LL′ = F
	// The portfolio has the betas b = B′w. Its return is μ + risks′u for independent u of unit variance,
	// where risks holds L′b and then each wψ.
	exposures, own, risks []float64

	means   []float64   // of the assets, once asked for
	returns [][]float64 // of the last Path
}

func (f *factorFilter) Run(params []float64, window [][]float64, exposures, residuals []float64) Forecast {
	assets, k := len(exposures), f.model.count(len(exposures))
	f.betas, f.specific, f.exposures, f.means = f.betas[:0], f.specific[:0], exposures, nil
	for own := range slices.Chunk(params[:assets*(k+1)], k+1) {
		f.betas, f.specific = append(f.betas, own[:k]), append(f.specific, own[k])
	}
	sigmas := params[assets*(k+1):]
	f.root = fromPairs(k, sigmas[k:])
	forecast := Forecast{Forecast: f.run(window[:assets], exposures, residuals), Repaired: f.root.repair()}
	f.root.factor()
	for j, row := range f.root {
		floats.Scale(sigmas[j], row)
	}
	f.own = combine(make([]float64, k), exposures, f.betas)
	f.risks = append(f.loadings(f.own), floats.MulTo(make([]float64, assets), exposures, f.specific)...)
	forecast.Sigma = math.Sqrt(floats.Dot(f.risks, f.risks))
	return forecast
}

// loadings turns betas on the factors into L′β, those on independent factors of unit variance.
func (f *factorFilter) loadings(betas []float64) []float64 {
	return combine(make([]float64, len(betas)), betas, f.root)
}

func (f *factorFilter) Next() ([]float64, *mat.SymDense) {
	s := gram(list.Mapped(f.betas, f.loadings), ones(len(f.root)))
	for i, specific := range f.specific {
		s[i][i] += specific * specific
	}
	return f.assetMeans(), s.scaled(ones(len(s)))
}

// Path also returns the factors' returns, after the assets', so that a path can be fitted again.
func (f *factorFilter) Path(shocks, returns []float64, rng *rand.Rand) [][]float64 {
	assets, k := len(f.betas), len(f.root)
	if f.means == nil {
		f.means = f.assetMeans()
	}
	f.returns = resize(f.returns, assets+k, len(shocks))
	u, factors := make([]float64, k+assets), make([]float64, k)
	for day, shock := range shocks {
		drawGiven(u, f.risks, shock, rng)
		for j, row := range f.root {
			factors[j] = floats.Dot(row, u[:k])
			f.returns[assets+j][day] = factors[j]
		}
		for i, betas := range f.betas {
			f.returns[i][day] = f.means[i] + floats.Dot(betas, factors) + f.specific[i]*u[k+i]
		}
	}
	combine(returns, f.exposures, f.returns)
	return f.returns
}

// A FactorRisk splits the variance of the holdings' return under a factor model.
type FactorRisk struct {
	// Common is the volatility that the factors cause, and Specific the rest. Their squares add up to the variance.
	Common   float64 `json:"common"`
	Specific float64 `json:"specific"`
	// CommonShare is the factors' share of the variance.
	CommonShare figure.Number `json:"commonShare"`
	Factors     []FactorShare `json:"factors"`
	Assets      []AssetShare  `json:"assets"`
	// Explained is each principal component's share of the assets' total variance, for at least the first ten.
	// It is left out where the factors are named.
	Explained []figure.Number `json:"explained,omitempty"`
	// Reason says why a share is null.
	Reason string `json:"reason,omitempty"`
}

// A FactorShare is what one factor does to the holdings.
type FactorShare struct {
	Name       string  `json:"name"`
	Volatility float64 `json:"volatility"`
	Beta       float64 `json:"beta"`       // of the holdings
	Covariance float64 `json:"covariance"` // with the holdings
	// Share is its part of the holdings' variance, with half of its covariance with each other factor.
	Share figure.Number `json:"share"`
}

// An AssetShare is what the factors do to one asset.
type AssetShare struct {
	Name        string        `json:"name"`
	Betas       []float64     `json:"betas"`
	Specific    float64       `json:"specific"`    // a volatility
	CommonShare figure.Number `json:"commonShare"` // of its variance
}

// Split divides the risk of some exposures.
func (m Factor) Split(assets []string, params []float64, window [][]float64, exposures []float64) *FactorRisk {
	const leastExplained = 10
	f := m.NewFilter(assets).(*factorFilter)
	sigma, k := f.Run(params, window, exposures, nil).Sigma, len(f.root)
	risk := &FactorRisk{Common: floats.Norm(f.risks[:k], 2), Specific: floats.Norm(f.risks[k:], 2)}
	share := func(part, whole float64) figure.Number {
		if whole == 0 {
			risk.Reason = "returns that do not vary have no variance to share"
		}
		return figure.Number(part / whole)
	}
	risk.CommonShare = share(risk.Common*risk.Common, sigma*sigma)
	for j, row := range f.root {
		name := fmt.Sprint("Component ", j+1)
		if m.Series != nil {
			name = m.Series[j]
		}
		beta, covariance := f.own[j], floats.Dot(row, f.risks[:k])
		part := share(beta*covariance, sigma*sigma)
		risk.Factors = append(risk.Factors, FactorShare{name, floats.Norm(row, 2), beta, covariance, part})
	}
	for i, betas := range f.betas {
		common, specific := floats.Norm(f.loadings(betas), 2), f.specific[i]
		explained := share(common*common, common*common+specific*specific)
		risk.Assets = append(risk.Assets, AssetShare{assets[i], betas, specific, explained})
	}
	if m.Series == nil {
		x, total := list.Mapped(window, deviations), 0.0
		for _, returns := range x {
			total += floats.Dot(returns, returns)
		}
		values, _ := principal(x, min(len(x), max(k, leastExplained)))
		risk.Explained = list.Mapped(values, func(value float64) figure.Number { return share(value, total) })
	}
	return risk
}
