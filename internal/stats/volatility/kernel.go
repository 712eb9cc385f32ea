package volatility

import "varlab/internal/stats/shock"

// A kernel is a recursion of order (1,1), written out for speed, that also has
// exact second derivatives if the mean is constant.
//
// They need only the first derivatives of the state. The second derivative of each day's term affects the likelihood
// only through the next state, so it is weighted by that day's byX.
type kernel interface {
	reversible
	// curvature follows backward. It fills in each day's sensitivity, and adds
	// the recursion's own second derivatives to h.
	curvature(c *coefficients, k *trajectory, rows []sensitivity, h *kernelHessian)
}

// The rows and columns of a kernelHessian.
const (
	kMu = iota
	kOmega
	kAlpha
	kGamma
	kBeta
	kExtra
	kTail
	kSkew
)

// kernelIndex is the row of each slot that a kernel knows.
var kernelIndex = [nSlots]int{omega: kOmega, alpha: kAlpha, gamma: kGamma, beta: kBeta, extra: kExtra, tail: kTail, skew: kSkew}

// A kernelHessian keeps only its lower triangle.
type kernelHessian [kSkew + 1][kSkew + 1]float64

func (h *kernelHessian) at(i, j int) float64 { return h[max(i, j)][min(i, j)] }

// addPair adds the symmetric matrix with v in row and column i, so twice on the diagonal.
func (h *kernelHessian) addPair(i int, v [kTail]float64) {
	for j, value := range v {
		h[max(i, j)][min(i, j)] += value
	}
	h[i][i] += v[i]
}

// A sensitivity is the gradient s of a day's ln σ, and the weight that the
// recursion gives to ss′ in the Hessian.
type sensitivity struct {
	s      [kTail]float64
	weight float64
}

// addScale adds the terms in ss′, where the density ℓ has ∂²ℓ/∂(ln σ)² = z(ℓ′ + zℓ″).
func (h *kernelHessian) addScale(points []shock.Point, rows []sensitivity) {
	rows = rows[:len(points)]
	var h00, h10, h11, h20, h21, h22, h30, h31, h32, h33, h40, h41, h42, h43, h44 float64
	for t := range points {
		p, r := &points[t], &rows[t]
		r.weight += p.Z * (p.Slope + p.Z*p.Curvature)
		w := r.weight * r.s[0]
		h00, h10, h20, h30, h40 = h00+w*r.s[0], h10+w*r.s[1], h20+w*r.s[2], h30+w*r.s[3], h40+w*r.s[4]
		w = r.weight * r.s[1]
		h11, h21, h31, h41 = h11+w*r.s[1], h21+w*r.s[2], h31+w*r.s[3], h41+w*r.s[4]
		w = r.weight * r.s[2]
		h22, h32, h42 = h22+w*r.s[2], h32+w*r.s[3], h42+w*r.s[4]
		w = r.weight * r.s[3]
		h33, h43 = h33+w*r.s[3], h43+w*r.s[4]
		h44 += r.weight * r.s[4] * r.s[4]
	}
	for i, sums := range [...][kExtra]float64{{h00}, {h10, h11}, {h20, h21, h22}, {h30, h31, h32, h33}, {h40, h41, h42, h43, h44}} {
		for j, sum := range sums {
			h[i][j] += sum
		}
	}
}

// addExtra follows addScale, and adds the row of ss′ that only some models need.
func (h *kernelHessian) addExtra(rows []sensitivity) {
	var low, high triple
	for t := range rows {
		r := &rows[t]
		low, high = r.addTo(low, high, r.weight*r.s[kExtra])
	}
	for j, sum := range join(low, high) {
		h[kExtra][j] += sum
	}
}

// addMean adds the terms by which μ moves each residual directly.
func (h *kernelHessian) addMean(k *trajectory, rows []sensitivity) {
	points := k.points
	days, rows := k.days[:len(points)], rows[:len(points)]
	var low, high triple
	var own float64
	for t := range points {
		p, invSigma := &points[t], days[t].invSigma
		low, high = rows[t].addTo(low, high, invSigma*(p.Slope+p.Z*p.Curvature))
		own += invSigma * invSigma * p.Curvature
	}
	h.addPair(kMu, join(low, high))
	h[kMu][kMu] += own
}

// addShape adds the terms that cross shape parameter i with the others.
func (h *kernelHessian) addShape(i int, k *trajectory, rows []sensitivity) {
	points := k.points
	days, rows := k.days[:len(points)], rows[:len(points)]
	var low, high triple
	var byMu float64
	for t := range points {
		p := &points[t]
		slope := p.SlopeByShape[i&1]
		low, high = rows[t].addTo(low, high, -slope*p.Z)
		byMu -= slope * days[t].invSigma
	}
	for j, sum := range join(low, high) {
		h[kTail+i][j] += sum
	}
	h[kTail+i][kMu] += byMu
}

// A triple is half of a weighted sum of sensitivities. The compiler keeps
// structs of up to four fields in registers, and arrays never.
type triple struct{ a, b, c float64 }

// addTo returns the sum (low, high) plus weight times s.
func (r *sensitivity) addTo(low, high triple, weight float64) (triple, triple) {
	return triple{low.a + weight*r.s[0], low.b + weight*r.s[1], low.c + weight*r.s[2]},
		triple{high.a + weight*r.s[3], high.b + weight*r.s[4], high.c + weight*r.s[5]}
}

func join(low, high triple) [kTail]float64 {
	return [...]float64{low.a, low.b, low.c, high.a, high.b, high.c}
}

// atMost is min without the care for NaN that makes it a call in wasm.
func atMost(x, ceiling float64) float64 {
	if x > ceiling {
		return ceiling
	}
	return x
}
