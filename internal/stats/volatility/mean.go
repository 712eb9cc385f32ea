package volatility

import (
	"math"
	"slices"

	"varlab/internal/base/list"
)

// maxRoot keeps the ARMA polynomials' roots off the unit circle.
const maxRoot = 0.999

func (m Mean) isARMA() bool { return m.AR+m.MA > 0 }

func (m Mean) parameters(withMu bool) []parameter {
	var list []parameter
	if withMu {
		list = append(list, parameter{"mu", mu, -10, 10})
	}
	return slices.Concat(list, polynomial("ar", ar, m.AR), polynomial("ma", ma, m.MA))
}

func polynomial(name string, kind, order int) []parameter {
	list := lags(name, kind, order, -10, 10)
	if order > 0 {
		list[order-1].lower, list[order-1].upper = -maxRoot, maxRoot
	}
	return list
}

// limits keep both polynomials positive at ±1. Up to order 2 that makes the mean
// stationary and invertible; beyond, admits checks the rest.
func (m Mean) limits() []limit {
	var list []limit
	for _, side := range []struct {
		kind, order int
		weight      float64
	}{{ar, m.AR, 1}, {ma, m.MA, -1}} {
		if side.order < 2 {
			continue
		}
		atOne := sumLimit(side.weight, maxRoot, side.kind)
		atMinusOne := atOne
		for i := 0; i < MaxOrder; i += 2 {
			atMinusOne.weights[side.kind+i] *= -1
		}
		list = append(list, atOne, atMinusOne)
	}
	return list
}

func (m Mean) admits(c *coefficients) bool {
	return (m.AR <= 2 || stable(c[ar:ar+m.AR], 1)) && (m.MA <= 2 || stable(c[ma:ma+m.MA], -1))
}

// stable reports whether 1 − weight × Σ terms[i] Lⁱ has its roots outside the
// unit circle, by running the Durbin-Levinson recursion backwards.
func stable(terms []float64, weight float64) bool {
	var a [MaxOrder]float64
	for i, term := range terms {
		a[i] = weight * term
	}
	for k := len(terms) - 1; k >= 0; k-- {
		if math.Abs(a[k]) >= 1 {
			return false
		}
		longer := a
		for i := range k {
			a[i] = (longer[i] + longer[k]*longer[k-1-i]) / (1 - longer[k]*longer[k])
		}
	}
	return true
}

// setStart writes the n-th start into c. Returns are close to white noise, which any ARMA(1,1) with φ = −θ describes.
// The likelihood is nearly flat along that line, and has a maximum near each end of it.
func (m Mean) setStart(n int, c *coefficients) {
	clear(c[ar:omega])
	if m.AR > 0 && m.MA > 0 {
		root := [...]float64{0, 0.9, -0.9, 0.6, 0.98}[n%5]
		c[ar], c[ma] = root, -root
	}
}

// expected is the ARMA part of the mean of all[t]: Σ φ[i] y[t−i] + Σ θ[j] e[t−j].
func (m Mean) expected(c *coefficients, all []day, t int) (sum float64) {
	for i := range m.AR {
		sum += c[ar+i] * all[t-1-i].y
	}
	for j := range m.MA {
		sum += c[ma+j] * all[t-1-j].e
	}
	return sum
}

// residuals prepares the trajectory's source and s2. Before the window, returns
// equal μ and residuals are zero. The first lag, usually the only one, is
// written out for speed, here and in backward.
func (m Mean) residuals(c *coefficients, s *sample, k *trajectory) {
	origin, unit := s.centre+c[mu]*s.scale, 1/s.scale
	if k.observed = s; !m.isARMA() {
		k.source, k.origin, k.unit, k.s2 = s.returns, origin, unit, 1+c[mu]*c[mu]
		return
	}
	k.buffer = list.Sized(k.buffer, len(s.returns))
	days, residuals := k.days[:len(s.returns)], k.buffer
	phi, theta, order := c[ar], c[ma], max(m.AR, m.MA)
	var y, e, squares float64
	for t, r := range s.returns {
		expected := phi*y + theta*e
		for i := 1; i < order; i++ {
			past := &k.all[MaxOrder+t-1-i]
			expected += c[ar+i]*past.y + c[ma+i]*past.e
		}
		y = (r - origin) * unit
		e = y - expected
		days[t].y, days[t].e, residuals[t] = y, e, e
		squares += e * e
	}
	k.source, k.origin, k.unit, k.s2 = residuals, 0, 1, squares/float64(len(days))
}

// backward turns the derivatives by each residual and by s2 into those by the
// mean's coefficients.
func (m Mean) backward(c *coefficients, k *trajectory, byS2 float64, gradient *coefficients) {
	if !m.isARMA() {
		gradient[mu] += 2 * byS2 * c[mu]
		return
	}
	days := k.days[:len(k.points)]
	phi, theta, order, bySquare := c[ar], c[ma], max(m.AR, m.MA), 2*byS2/float64(len(days))
	var byE, byMu, byPhi, byTheta float64
	for t := len(days) - 1; t >= 0; t-- {
		d := &days[t]
		byPhi, byTheta, byMu = byPhi-byE*d.y, byTheta-byE*d.e, byMu+byE*phi
		byE = d.byE + bySquare*d.e - byE*theta
		byMu -= byE
		for i := 1; i < order && i < t; i++ {
			past := &days[t-1-i]
			byMu += byE * c[ar+i]
			gradient[ar+i] -= byE * past.y
			gradient[ma+i] -= byE * past.e
			past.byE -= byE * c[ma+i]
		}
	}
	gradient[mu], gradient[ar], gradient[ma] = byMu, byPhi, byTheta
}
