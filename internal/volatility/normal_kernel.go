package volatility

import (
	"math"

	"varlab/internal/fastmath"
)

// normalKernel is the whole likelihood of a normal GARCH(1,1) about a constant
// or zero mean, the most used model of all. It needs no square root and no track.
// Its parameters are (μ, ω, α, β), or the last three.
type normalKernel struct{ *sample }

func (k normalKernel) unpack(x []float64) (mean, w, a, decay float64) {
	if len(x) == 4 {
		mean, x = x[0], x[1:]
	}
	return mean, x[0], x[1], x[2]
}

func (k normalKernel) Evaluate(x, gradient []float64) float64 {
	mean, w, a, decay := k.unpack(x)
	centre, unit, s2 := k.centre+mean*k.scale, 1/k.scale, 1+mean*mean
	h, hMu, hOmega, hSize, hBeta := w+(a+decay)*s2, 2*mean*(a+decay), 1.0, s2, s2
	var squares, byMu, byOmega, bySize, byBeta float64
	variances := fastmath.One()
	for _, r := range k.returns {
		e := (r - centre) * unit
		inverse := 1 / h
		square := e * e * inverse
		byH := (square - 1) * inverse
		squares += square
		variances = variances.Times(h)
		byMu, hMu = byMu+byH*hMu+2*e*inverse, decay*hMu-2*a*e
		byOmega, hOmega = byOmega+byH*hOmega, decay*hOmega+1
		bySize, hSize = bySize+byH*hSize, decay*hSize+e*e
		byBeta, hBeta = byBeta+byH*hBeta, decay*hBeta+h
		h = w + a*e*e + decay*h
	}
	all := [...]float64{byMu / 2, byOmega / 2, bySize / 2, byBeta / 2}
	copy(gradient, all[len(all)-len(x):])
	return -(float64(len(k.returns))*math.Log(2*math.Pi) + variances.Log() + squares) / 2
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
