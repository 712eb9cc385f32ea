package volatility

import "varlab/internal/stats/shock"

// A start is a set of starting values for the optimiser.
type start struct {
	alpha, beta float64 // summed over the lags
	level       float64 // the long-run variance, as a multiple of the window's
	asymmetry   float64 // gamma as a share of alpha; positive if losses raise volatility more
	delta       float64 // APARCH's δ

	params []float64 // the parameters of a Definition, which has none of the fields above
}

// traits are what the code around a Variance must know of it.
type traits struct {
	ownLevel  bool // it has an ω, and is fitted jointly with a constant mean
	flat      bool // every day has the window's deviation
	kinked    bool // it takes in |e|, so its likelihood has a kink wherever the mean meets a return
	numerical bool // its derivatives are differences
}

// A Variance is a model of the volatility. Its values are comparable.
type Variance interface {
	// String is the usual name with the orders, such as "GJR(1,1)". No two models have the same.
	String() string

	traits() traits
	orders() (p, q int)
	parameters() []parameter
	limits() []limit
	// starts lists the likeliest first, and setStart writes one into c.
	starts() []start
	setStart(s start, c *coefficients)
	// deriveRest sets the coefficients that are not estimated.
	deriveRest(c *coefficients, f *shock.Family)
	// rescale adapts c to returns that are factor times as large.
	rescale(c *coefficients, factor float64)
	// toTextbook turns coefficients into the textbook's parameters, and fromTextbook back.
	toTextbook(c *coefficients)
	fromTextbook(c *coefficients)
	// meanNews returns the means of u and v, as multiples of the state. It follows a run of l.
	meanNews(c *coefficients, l *likelihood) (u, v float64)
	// invSigma returns 1/σ for the state x.
	invSigma(c *coefficients, x float64) float64
	newRecursion() recursion
	// near reports whether two points have much the same dynamics, to a relative radius.
	near(a, b *coefficients, radius float64) bool
	// unfitted returns the parameters that need no optimiser.
	unfitted(window []float64) []Estimate
	// terms returns what, with the parameters, gave the last run's forecast.
	terms(l *likelihood) []Term
}

// A tied model has one coefficient that is not estimated, but is a function of those that are. Examples are α = 1 − λ
// in EWMA, and E|z| in EGARCH.
type tied interface {
	differentiateTie(c *coefficients, f *shock.Family, t *tie)
}

// A tie holds the derivatives of a coefficient that deriveRest derives.
type tie struct {
	slot      int
	slope     coefficients
	curvature [2]shock.Shape // by the shape; it is linear in everything else
}
