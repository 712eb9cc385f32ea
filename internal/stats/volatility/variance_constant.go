package volatility

import "math"

// Constant is the window's standard deviation, with divisor n − 1, about its average.
func Constant() Variance { return constant{ewma{garch{1, 1}, 1}} }

// constant is an EWMA with λ = 1, whose variance stays at s². That lets the same code fit its ARMA mean.
type constant struct{ ewma }

func (constant) String() string { return "constant" }

func (constant) traits() traits { return traits{flat: true} }

func (constant) unfitted(window []float64) []Estimate {
	about := newSample(window, false)
	sigma, n, kurtosis := about.deviation(), float64(len(window)), 0.0
	for _, r := range window {
		z := (r - about.centre) / about.scale
		kurtosis += z * z * z * z / n
	}
	return []Estimate{closedForm("sigma", about, sigma, sigma/math.Sqrt(2*n), sigma*math.Sqrt(max(kurtosis-1, 0)/(4*n)))}
}

func (constant) terms(l *likelihood) []Term {
	return []Term{{"s", l.scale / l.days[0].invSigma}}
}
