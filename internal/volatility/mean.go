package volatility

import (
	"math"
	"slices"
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

// begin writes the n-th start into c. Returns are close to white noise, where
// AR and MA roots cancel, and that ridge has a maximum near each end.
func (m Mean) begin(n int, c *coefficients) {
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

// residuals sets each day's residual and the track's s2. Before the window,
// returns equal μ and residuals are zero.
func (m Mean) residuals(c *coefficients, s *sample, k *track) {
	days := k.days[:len(s.returns)]
	centre, unit := s.centre+c[mu]*s.scale, 1/s.scale
	var sum, squares float64
	if m.isARMA() {
		for t, r := range s.returns {
			d := &days[t]
			d.y = (r - centre) * unit
			d.e = d.y - m.expected(c, k.all, MaxOrder+t)
			squares += d.e * d.e
		}
	} else {
		for t, r := range s.returns {
			e := (r - centre) * unit
			days[t].e = e
			sum += e
			squares += e * e
		}
	}
	k.s2, k.meanResidual = squares/float64(len(days)), sum/float64(len(days))
}

// backward turns the derivatives by each residual and by s2 into those by the
// mean's coefficients.
func (m Mean) backward(c *coefficients, k *track, byS2 float64, gradient *coefficients) {
	days := k.days[:len(k.points)]
	if !m.isARMA() {
		sum := 2 * byS2 * k.meanResidual
		for t := range days {
			sum += days[t].byE
		}
		gradient[mu] = -sum
		return
	}
	bySquare := 2 * byS2 / float64(len(days))
	for t := len(days) - 1; t >= 0; t-- {
		byE := days[t].byE + bySquare*days[t].e
		gradient[mu] -= byE
		for i := range min(m.AR, t) {
			gradient[mu] += byE * c[ar+i]
			gradient[ar+i] -= byE * days[t-1-i].y
		}
		for j := range min(m.MA, t) {
			gradient[ma+j] -= byE * days[t-1-j].e
			days[t-1-j].byE -= byE * c[ma+j]
		}
	}
}
