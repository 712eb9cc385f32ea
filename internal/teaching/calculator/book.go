package calculator

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/stats/shock"
)

// A Book is positions with stated volatilities, over the horizon.
type Book struct {
	Holdings    []Holding
	Correlation *mat.SymDense
	// Shock is the distribution of each risk factor's standardised move.
	Shock shock.Parametric
	// Time is the horizon, in the days or years that the volatilities are stated for.
	Time float64
	// LossCDF is the distribution function of the loss, for drawing it. It is nil if the loss is certain.
	LossCDF func(x float64) float64
	// Paths is the number of draws behind the figures; 0 if they are exact.
	Paths int
}

// A Holding gains Exposure × m + Curvature × m²/2 when its risk factor moves by m.
// Over the horizon that move has a Mean and a Deviation, or its logarithm has.
type Holding struct {
	Exposure, Curvature float64
	Mean, Deviation     float64
	Lognormal           bool
}

// Loss is what the holding loses under a standardised move.
func (h Holding) Loss(z float64) float64 {
	move := h.Mean + h.Deviation*z
	if h.Lognormal {
		move = math.Expm1(move)
	}
	return -(h.Exposure + h.Curvature*move/2) * move
}

const (
	maxPositions = 200
	maxHorizon   = 36_500
	tradingDays  = 252
	// highestDeviation bounds a move over the horizon, so that its exponential is finite.
	highestDeviation = 10
)

func (a *Answer) fromVolatilities() error {
	p := &a.Problem
	p.Per, p.DaysPerYear, p.Horizon, p.Distribution = cmp.Or(p.Per, Day), cmp.Or(p.DaysPerYear, new(float64(tradingDays))), cmp.Or(p.Horizon, new(1.0)), cmp.Or(p.Distribution, Normal)
	if len(p.Positions) == 0 {
		return refuse("positions", "There is nothing to calculate. State positions, or days and violations.")
	}
	if err := cmp.Or(
		strict.Counted("positions", len(p.Positions), 1, maxPositions),
		strict.OneOf("per", string(p.Per), string(Day), string(Year)),
		strict.Between("daysPerYear", *p.DaysPerYear, 1, 366),
		strict.Between("horizon", *p.Horizon, 0.001, maxHorizon),
		strict.OneOf("distribution", string(p.Distribution), string(Normal), string(StudentT), string(Lognormal)),
	); err != nil {
		return err
	}
	book, err := a.open()
	if err != nil {
		return err
	}
	switch a.Book = book; {
	case !slices.ContainsFunc(book.Holdings, func(h Holding) bool { return h.Curvature != 0 || h.Lognormal }):
		a.solveLinear()
	case len(book.Holdings) == 1 && book.Holdings[0].Curvature == 0:
		a.solveLognormal()
	default:
		if err := a.simulate(); err != nil {
			return err
		}
	}
	a.warnOfTheImpossible()
	return nil
}

func (a *Answer) open() (*Book, error) {
	p := a.Problem
	book := &Book{Shock: shock.Normal{}, Time: *p.Horizon}
	if p.Per == Year {
		book.Time /= *p.DaysPerYear
	}
	if p.Distribution == StudentT {
		if p.Nu == nil || !(*p.Nu > 2 && *p.Nu <= 1e6) {
			return nil, refuse("nu", "A t needs its degrees of freedom ν, above 2 so that it has a volatility, and at most a million.")
		}
		book.Shock = shock.Student{Nu: *p.Nu}
	}
	var names []string
	for _, position := range p.Positions {
		holding, err := position.holding(book.Time, p.Distribution == Lognormal)
		if err != nil {
			return nil, err
		}
		book.Holdings, names = append(book.Holdings, holding), append(names, position.Name)
		a.warnOfPercent(position)
	}
	if p.Correlation == nil && len(names) > 1 {
		a.Notes = append(a.Notes, notice.Warnf("correlation", "No correlation was stated, so it is taken to be 0.").At("correlation"))
	}
	var err error
	book.Correlation, err = cmp.Or(p.Correlation, &Correlation{}).matrix(names)
	return book, err
}

func (p Position) holding(time float64, lognormal bool) (Holding, error) {
	fault := func(text string) (Holding, error) { return Holding{}, refuse("positions", "%s %s", p.Name, text) }
	option, bond := p.Delta != nil || p.Price != nil || p.Gamma != 0, p.Duration != nil || p.Convexity != 0
	switch {
	case p.Volatility == nil || *p.Volatility < 0:
		return fault("needs a volatility of 0 or more.")
	case option && bond:
		return fault("has the figures of both an option and a bond. Keep one set.")
	case option && (p.Delta == nil || p.Price == nil || *p.Price <= 0 || p.Value != nil):
		return fault("is an option, so it needs a delta and its underlying's price above 0, and no value.")
	case !option && p.Value == nil:
		return fault("needs a value, negative if it is short.")
	case bond && p.Duration == nil:
		return fault("has a convexity, so it needs a duration too.")
	case option && p.HasSpread():
		return fault("is an option, which has no value here for a spread to be a share of. Remove its spread.")
	case p.Spread < 0 || p.Spread >= 2: // at 2 the bid is zero
		return fault("needs a spread of 0 or more, and below 2 (200%). It is a share of the mid price: 0.01 is 1%.")
	case p.SpreadVolatility < 0 || p.SpreadVolatility > 1:
		return fault("needs a volatility of its spread from 0 to 1 (100%). It is a share of the mid price: 0.01 is 1%.")
	}
	h := Holding{Mean: p.Mean * time, Deviation: *p.Volatility * math.Sqrt(time), Lognormal: lognormal && !bond}
	switch {
	case option:
		h.Exposure, h.Curvature = *p.Delta**p.Price, p.Gamma**p.Price**p.Price
	case bond:
		h.Exposure, h.Curvature = -*p.Duration**p.Value, p.Convexity**p.Value
	default:
		h.Exposure = *p.Value
	}
	if max(math.Abs(h.Exposure), math.Abs(h.Curvature), math.Abs(h.Mean), h.Deviation) > largestAmount || h.Lognormal && max(h.Deviation, h.Mean) > highestDeviation {
		return fault("has a figure too large to work with. Volatilities and means are fractions: 0.02 is 2%.")
	}
	return h, nil
}

// warnOfPercent catches 2 typed for 2%, and a yearly figure taken for a daily one.
func (a *Answer) warnOfPercent(p Position) {
	highest := map[Per]float64{Day: 0.15, Year: 3}[a.Problem.Per]
	if p.Duration != nil {
		highest /= 15 // a yield moves far less than a price
	}
	if *p.Volatility >= highest {
		a.Notes = append(a.Notes, notice.Warnf("volatility", "%s has a volatility of %.4g%% a %s, which is far beyond any ordinary market. Check its unit and its period.",
			p.Name, 100**p.Volatility, a.Problem.Per).At("per"))
	}
	if wide := max(p.Spread, p.SpreadVolatility); wide >= 0.25 {
		a.Notes = append(a.Notes, notice.Warnf("spread",
			"The spread of %s reaches %.4g%% of its price, which few markets do. Check its unit.", p.Name, 100*wide))
	}
}

// warnOfTheImpossible tells when long positions are said to lose more than they are worth.
func (a *Answer) warnOfTheImpossible() {
	worth := 0.0
	for _, p := range a.Problem.Positions {
		if p.Value == nil || *p.Value < 0 {
			return
		}
		worth += *p.Value
	}
	if slices.ContainsFunc(a.Levels, func(l Level) bool { return l.ES > worth*(1+inputError) }) {
		a.Notes = append(a.Notes, notice.Warnf("impossible", "A figure here is more than the positions are worth, which they cannot lose. The %s distribution has no floor; lognormal prices have.", a.Problem.Distribution).
			At("distribution", notice.Choice{Label: "Use lognormal prices", Value: Lognormal}))
	}
}

// Moments returns the mean and the deviation of the linear part of the gain, and each holding's covariance with it.
func (b *Book) Moments() (mean, deviation float64, covariances []float64) {
	n := len(b.Holdings)
	amounts, covariances := make([]float64, n), make([]float64, n)
	for i, h := range b.Holdings {
		amounts[i], mean = h.Exposure*h.Deviation, mean+h.Exposure*h.Mean
	}
	mat.NewVecDense(n, covariances).MulVec(b.Correlation, mat.NewVecDense(n, amounts))
	floats.Mul(covariances, amounts)
	// A perfect hedge leaves rounding, which the root would magnify.
	if variance := floats.Sum(covariances); variance > 1e-15*floats.Dot(amounts, amounts) {
		deviation = math.Sqrt(variance)
	}
	return mean, deviation, covariances
}

// solveLinear uses VaR = −μ + σq, and for a component Euler's rule: −μᵢ + q cov(i, whole)/σ.
func (a *Answer) solveLinear() {
	b := a.Book
	mean, deviation, covariances := b.Moments()
	if deviation > 0 {
		b.LossCDF = func(x float64) float64 { return b.Shock.CDF((x + mean) / deviation) }
	}
	for _, level := range a.Problem.Levels {
		q, s := b.Shock.Risk(level)
		risk := func(mean, deviation float64) Risk { return Risk{deviation*q - mean + 0, deviation*s - mean + 0} }
		whole := LevelRisk{Risk: risk(mean, deviation)}
		for i, h := range b.Holdings {
			share := 0.0
			if deviation > 0 {
				share = covariances[i] / deviation
			}
			whole.Positions = append(whole.Positions, PositionRisk{
				a.Problem.Positions[i].Name, risk(h.Exposure*h.Mean, math.Abs(h.Exposure)*h.Deviation), new(risk(h.Exposure*h.Mean, share)),
			})
		}
		a.addRisk(level, whole)
	}
}

// solveLognormal serves one holding with a lognormal price.
func (a *Answer) solveLognormal() {
	h := a.Book.Holdings[0]
	if h.Exposure*h.Deviation != 0 {
		a.Book.LossCDF = func(x float64) float64 {
			z := (math.Log1p(max(-1, -x/h.Exposure)) - h.Mean) / h.Deviation
			return shock.Normal{}.CDF(h.BadSide() * z)
		}
	}
	for _, level := range a.Problem.Levels {
		risk := h.exactRisk(shock.Normal{}, level)
		a.addRisk(level, LevelRisk{Risk: risk, Positions: []PositionRisk{{a.Problem.Positions[0].Name, risk, &risk}}})
	}
}

// BadSide is the sign of the moves that the holding loses by.
func (h Holding) BadSide() float64 { return -math.Copysign(1, h.Exposure) }

// exactRisk is that of a holding without curvature. For a long lognormal price,
// VaR = V (1 − exp(μ − σq)) and ES = V (1 − exp(μ + σ²/2) Φ(−q − σ)/(1 − c)).
func (h Holding) exactRisk(d shock.Distribution, level float64) Risk {
	q, s := d.Risk(level)
	risk := Risk{h.Loss(h.BadSide() * q), h.Loss(h.BadSide() * s)}
	if h.Lognormal && h.Deviation > 0 {
		risk.ES = h.Exposure * (1 - math.Exp(h.Mean+h.Deviation*h.Deviation/2)*shock.Normal{}.CDF(h.BadSide()*h.Deviation-q)/(1-level))
	}
	return risk
}
