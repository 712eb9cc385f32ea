package volatility

import (
	"math"

	"varlab/internal/fastmath"
)

// normalKernel is the whole likelihood of a normal GARCH(1,1) about a constant
// or zero mean, the most used model of all. It needs no square root and no trajectory.
// Its parameters are (μ, ω, α, β), or the last three.
type normalKernel struct{ *sample }

func (k normalKernel) unpack(x []float64) (mean, w, a, decay float64) {
	if len(x) == 4 {
		mean, x = x[0], x[1:]
	}
	return mean, x[0], x[1], x[2]
}

// productRun is how many variances are multiplied before their exponent is set
// aside. The bounds keep each between 1e-9 and 1e9.
const productRun = 32

func (k normalKernel) Evaluate(x, gradient []float64) float64 {
	mean, w, a, decay := k.unpack(x)
	s2 := 1 + mean*mean
	p := normalPass{
		w: w, a: a, decay: decay, origin: k.centre + mean*k.scale, unit: 1 / k.scale,
		h: w + (a+decay)*s2, hMu: 2 * mean * (a + decay), hOmega: 1, hSize: s2, hBeta: s2,
	}
	variances := fastmath.One()
	for rest := k.returns; len(rest) > 0; rest = rest[min(productRun, len(rest)):] {
		run := rest[:min(productRun, len(rest))]
		if len(x) == 4 {
			p.meanSlope(run)
		}
		variances = variances.Times(p.varianceSlopes(run))
	}
	all := [...]float64{p.byMu / 2, p.byOmega / 2, p.bySize / 2, p.byBeta / 2}
	copy(gradient, all[len(all)-len(x):])
	return -(float64(len(k.returns))*math.Log(2*math.Pi) + variances.Log() + p.squares) / 2
}

// A normalPass is the variance h with its derivatives, and twice the gradient so far.
type normalPass struct {
	w, a, decay, origin, unit     float64
	h, hMu, hOmega, hSize, hBeta  float64
	squares                       float64
	byMu, byOmega, bySize, byBeta float64
}

// varianceSlopes advances through a run of returns, and returns the product of their variances.
func (p *normalPass) varianceSlopes(run []float64) float64 {
	h, hOmega, hSize, hBeta, decay := p.h, p.hOmega, p.hSize, p.hBeta, p.decay
	product, squares, byOmega, bySize, byBeta := 1.0, p.squares, p.byOmega, p.bySize, p.byBeta
	step := func(r float64) {
		e := (r - p.origin) * p.unit
		e *= e
		inverse := 1 / h
		byH := (e*inverse - 1) * inverse
		squares += e * inverse
		product *= h
		byOmega, hOmega = byOmega+byH*hOmega, decay*hOmega+1
		bySize, hSize = bySize+byH*hSize, decay*hSize+e
		byBeta, hBeta = byBeta+byH*hBeta, decay*hBeta+h
		h = p.w + p.a*e + decay*h
	}
	for ; len(run) >= 4; run = run[4:] { // a turn of a loop is dear in wasm
		step(run[0])
		step(run[1])
		step(run[2])
		step(run[3])
	}
	for _, r := range run {
		step(r)
	}
	p.h, p.hOmega, p.hSize, p.hBeta = h, hOmega, hSize, hBeta
	p.squares, p.byOmega, p.bySize, p.byBeta = squares, byOmega, bySize, byBeta
	return product
}

// meanSlope advances the derivatives by μ alone.
func (p *normalPass) meanSlope(run []float64) {
	h, hMu, byMu := p.h, p.hMu, p.byMu
	step := func(r float64) {
		e, inverse := (r-p.origin)*p.unit, 1/h
		byMu += ((e*e*inverse-1)*hMu + 2*e) * inverse
		h, hMu = p.w+p.a*e*e+p.decay*h, p.decay*hMu-2*p.a*e
	}
	for ; len(run) >= 4; run = run[4:] {
		step(run[0])
		step(run[1])
		step(run[2])
		step(run[3])
	}
	for _, r := range run {
		step(r)
	}
	p.hMu, p.byMu = hMu, byMu
}

func (k normalKernel) Hessian(x, hessian []float64) {
	var h [4][4]float64
	k.varianceRows(x, &h)
	if len(x) == 4 {
		k.meanColumn(x, &h)
	}
	skip := len(h) - len(x)
	for i := range x {
		for j := range x {
			hessian[i*len(x)+j] = h[skip+max(i, j)][skip+min(i, j)] / 2
		}
	}
}

// varianceRows sets twice the second derivatives by ω, α and β.
func (k normalKernel) varianceRows(x []float64, out *[4][4]float64) {
	mean, w, a, decay := k.unpack(x)
	centre, unit, s2 := k.centre+mean*k.scale, 1/k.scale, 1+mean*mean
	h, hOmega, hSize, hBeta := w+(a+decay)*s2, 1.0, s2, s2
	var hOmegaBeta, hSizeBeta, hBetaBeta, ww, aw, aa, bw, ba, bb float64
	for _, r := range k.returns {
		e := (r - centre) * unit
		inverse := 1 / h
		square := e * e * inverse
		byH, bend := (square-1)*inverse, (1-2*square)*inverse*inverse
		ww += bend * hOmega * hOmega
		aw += bend * hSize * hOmega
		aa += bend * hSize * hSize
		bw += bend*hBeta*hOmega + byH*hOmegaBeta
		ba += bend*hBeta*hSize + byH*hSizeBeta
		bb += bend*hBeta*hBeta + byH*hBetaBeta
		hOmegaBeta, hOmega = decay*hOmegaBeta+hOmega, decay*hOmega+1
		hSizeBeta, hSize = decay*hSizeBeta+hSize, decay*hSize+e*e
		hBetaBeta, hBeta = decay*hBetaBeta+2*hBeta, decay*hBeta+h
		h = w + a*e*e + decay*h
	}
	out[1][1], out[2][1], out[2][2], out[3][1], out[3][2], out[3][3] = ww, aw, aa, bw, ba, bb
}

// meanColumn sets twice the second derivatives that involve μ.
func (k normalKernel) meanColumn(x []float64, out *[4][4]float64) {
	mean, w, a, decay := k.unpack(x)
	centre, unit, s2 := k.centre+mean*k.scale, 1/k.scale, 1+mean*mean
	h, hMu, hOmega, hSize, hBeta := w+(a+decay)*s2, 2*mean*(a+decay), 1.0, s2, s2
	hMuMu, hMuSize, hMuBeta := 2*(a+decay), 2*mean, 2*mean
	var mm, wm, am, bm float64
	for _, r := range k.returns {
		e := (r - centre) * unit
		inverse := 1 / h
		square := e * e * inverse
		byH, direct := (square-1)*inverse, 2*e*inverse*inverse
		cross := (1-2*square)*inverse*inverse*hMu - direct
		mm += (cross-direct)*hMu + byH*hMuMu - 2*inverse
		wm += cross * hOmega
		am += cross*hSize + byH*hMuSize
		bm += cross*hBeta + byH*hMuBeta
		hMuMu, hMuSize, hMuBeta = decay*hMuMu+2*a, decay*hMuSize-2*e, decay*hMuBeta+hMu
		hMu, hOmega, hSize, hBeta = decay*hMu-2*a*e, decay*hOmega+1, decay*hSize+e*e, decay*hBeta+h
		h = w + a*e*e + decay*h
	}
	out[0][0], out[1][0], out[2][0], out[3][0] = mm, wm, am, bm
}
