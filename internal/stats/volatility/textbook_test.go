package volatility

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"varlab/internal/stats/shock"
)

// truths are plausible parameters for daily returns in percent.
var truths = map[string]map[string]float64{
	"":       {"mu": 0.05, "ar1": 0.5, "ar2": -0.2, "ar3": 0.1, "ma1": 0.25, "ma2": 0.1, "lambda": 0.95, "nu": 7, "skew": -0.15},
	"garch":  {"omega": 0.04, "alpha1": 0.1, "alpha2": 0.04, "beta1": 0.8, "beta2": 0.03},
	"gjr":    {"omega": 0.04, "alpha1": 0.04, "alpha2": 0.02, "gamma1": 0.12, "gamma2": 0.02, "beta1": 0.8, "beta2": 0.04},
	"egarch": {"omega": 0.01, "alpha1": 0.2, "alpha2": -0.05, "gamma1": -0.1, "gamma2": 0.02, "beta1": 0.9, "beta2": 0.05},
	"aparch": {"omega": 0.04, "alpha1": 0.1, "alpha2": 0.03, "gamma1": 0.4, "gamma2": -0.2, "beta1": 0.82, "beta2": 0.03, "delta": 1.5},
}

var garchFamily = []string{"garch", "gjr", "egarch", "aparch"}

func truth(spec testCase) (params []float64) {
	for _, name := range spec.Spec().Names() {
		params = append(params, truths[""][name]+truths[spec.Model][name])
	}
	return params
}

// everyKind crosses the models with the densities, and with orders and means
// that take each path through the code.
func everyKind() []testCase {
	specs := []testCase{
		{Model: "ewma"},
		{Model: "ewma", Mean: Mean{AR: 1}},
		{Model: "ewma", Lambda: 0.94, Mean: Mean{Zero: true, MA: 1}},
		{Model: "constant", Mean: Mean{AR: 3, MA: 1}},
		{Model: "egarch", P: 1, Q: 1, Shock: "skewt", Nu: 5},
		{Model: "garch", P: 1, Q: 1, Shock: "t", Nu: 5},
		{Model: "garch", P: 1, Q: 1, Shock: "t", Mean: Mean{Zero: true}},
	}
	for _, model := range garchFamily {
		for _, density := range []string{"normal", "t", "skewt"} {
			specs = append(specs, testCase{Model: model, P: 1, Q: 1, Shock: density})
		}
		specs = append(specs,
			testCase{Model: model, P: 1, Q: 1, Shock: "normal", Mean: Mean{Zero: true}},
			testCase{Model: model, P: 1, Shock: "normal"},
			testCase{Model: model, P: 1, Q: 1, Shock: "t", Mean: Mean{AR: 1, MA: 1}},
			testCase{Model: model, P: 2, Q: 2, Shock: "skewt", Mean: Mean{AR: 2, MA: 2}})
	}
	return specs
}

// forEveryFit is forEveryKind for checks that estimate. It spares them the
// largest models' ARMA terms, whose cold fits are slow.
func forEveryFit(t *testing.T, check func(t *testing.T, spec testCase)) {
	forEveryKind(t, func(t *testing.T, spec testCase) {
		if spec.P > 1 {
			spec.Mean = Mean{}
		}
		check(t, spec)
	})
}

func forEveryKind(t *testing.T, check func(t *testing.T, spec testCase)) {
	for _, spec := range everyKind() {
		t.Run(fmt.Sprint(spec), func(t *testing.T) { check(t, spec) })
	}
}

// A textbook runs a model straight from its published formula, and shares no
// code with the recursions under test.
type textbook struct {
	testCase
	param   map[string]float64
	r, e, h []float64
	s2      float64
}

func newTextbook(spec testCase, params []float64) *textbook {
	b := &textbook{testCase: spec, param: map[string]float64{"lambda": spec.Lambda, "nu": spec.Nu, "delta": 2}, s2: 1}
	for i, name := range spec.Spec().Names() {
		b.param[name] = params[i]
	}
	return b
}

func (b *textbook) lag(name string, i int) float64 { return b.param[name+string(rune('0'+i))] }

func (b *textbook) density() shock.SkewT {
	return shock.SkewT{Nu: b.param["nu"], Skew: b.param["skew"]}
}

func (b *textbook) mean(t int) float64 {
	mean := b.param["mu"]
	for i := 1; i <= min(t, max(b.Mean.AR, b.Mean.MA)); i++ {
		mean += b.lag("ar", i)*(b.r[t-i]-b.param["mu"]) + b.lag("ma", i)*b.e[t-i]
	}
	return mean
}

func (b *textbook) variance(t int) float64 {
	switch {
	case b.Model == "constant" || b.Model == "ewma" && t == 0:
		return b.s2
	case b.Model == "ewma":
		return b.param["lambda"]*b.h[t-1] + (1-b.param["lambda"])*b.e[t-1]*b.e[t-1]
	}
	x, delta := b.param["omega"], b.param["delta"]
	for i := 1; i <= max(b.P, b.Q); i++ {
		h, s := b.s2, math.Sqrt(b.s2)
		if t >= i {
			h = b.h[t-i]
			x += b.news(i, b.e[t-i], h)
		} else if b.Model != "egarch" {
			x += (b.news(i, s, h) + b.news(i, -s, h)) / 2
		}
		if b.Model == "egarch" {
			x += b.lag("beta", i) * math.Log(h)
		} else {
			x += b.lag("beta", i) * math.Pow(h, delta/2)
		}
	}
	if b.Model == "egarch" {
		return math.Exp(x)
	}
	return math.Pow(x, 2/delta)
}

func (b *textbook) news(i int, e, h float64) float64 {
	alpha, gamma := b.lag("alpha", i), b.lag("gamma", i)
	switch {
	case b.Model == "egarch":
		z, centre := e/math.Sqrt(h), math.Sqrt(2/math.Pi)
		if b.Spec().hasShape() {
			centre = b.density().MeanAbs()
		}
		return alpha*(math.Abs(z)-centre) + gamma*z
	case b.Model == "aparch":
		return alpha * math.Pow(math.Abs(e)-gamma*e, b.param["delta"])
	case e < 0:
		return (alpha + gamma) * e * e
	}
	return alpha * e * e
}

// filter runs through a window and returns its log-likelihood.
func (b *textbook) filter(window []float64) (logLikelihood float64) {
	n := float64(len(window))
	b.r, b.s2 = append(b.r, window...), 0
	if b.Spec().averagesMean() {
		for _, r := range window {
			b.param["mu"] += r / n
		}
	}
	for t, r := range window {
		b.e = append(b.e, r-b.mean(t))
		b.s2 += b.e[t] * b.e[t] / n
	}
	for t, e := range b.e {
		b.h = append(b.h, b.variance(t))
		z := e / math.Sqrt(b.h[t])
		density := shock.Normal{}.PDF(z)
		if b.Spec().hasShape() {
			density = b.density().PDF(z)
		}
		logLikelihood += math.Log(density) - math.Log(b.h[t])/2
	}
	return logLikelihood
}

// step adds a day with shock z and returns its return.
func (b *textbook) step(z float64) float64 {
	t := len(b.r)
	mean, h := b.mean(t), b.variance(t)
	b.h, b.e, b.r = append(b.h, h), append(b.e, z*math.Sqrt(h)), append(b.r, mean+z*math.Sqrt(h))
	return b.r[t]
}

// simulate draws days from spec's truth.
func simulate(spec testCase, days int, seed uint64) []float64 {
	rng, b := rand.New(rand.NewPCG(seed, 1)), newTextbook(spec, truth(spec))
	shocks := spec.Spec().Distribution(truth(spec), 1)
	for range days {
		b.step(shocks.Draw(rng))
	}
	return b.r
}

// market has the fat tails and leverage of an equity index.
func market(days int, seed uint64) []float64 {
	return simulate(testCase{Model: "gjr", P: 1, Q: 1, Shock: "skewt"}, days, seed)
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}

// A testCase spells out a Spec, so that a textbook can follow it on its own.
type testCase struct {
	Model      string
	P, Q       int
	Mean       Mean
	Lambda, Nu float64
	Shock      string
}

func (c testCase) Spec() Spec {
	variances := map[string]Variance{
		"constant": Constant(), "ewma": EWMA(c.Lambda),
		"garch": GARCH(c.P, c.Q), "gjr": GJR(c.P, c.Q), "egarch": EGARCH(c.P, c.Q), "aparch": APARCH(c.P, c.Q),
	}
	families := map[string]*shock.Family{"t": shock.StudentFamily, "skewt": shock.SkewTFamily}
	return Spec{Variance: variances[c.Model], Mean: c.Mean, Shock: families[c.Shock], Tail: c.Nu}
}
