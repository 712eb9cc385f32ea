package backtest

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/stats/fastmath"
)

// A violation of the deep VaR is this many times rarer than one of the VaR.
const depth = 4

// DeepLevel returns the level of Series.DeepVaR. With the VaR and the ES, that
// third figure pins down the shape of each day's tail.
func DeepLevel(level float64) float64 { return 1 - (1-level)/depth }

const acerbiSource = "Acerbi, C., & Székely, B. (2014). Back-testing expected shortfall. Risk, 27(11), 76–81."

var acerbiUnconditionalTest = &Definition{
	Key: "acerbiSzekelyUnconditional", Name: "Acerbi-Szekely unconditional", Role: Shortfall, Textbook: "simulation",
	run:     func(s *sample) trial { return acerbiSzekely(s, func(_, expected float64) float64 { return expected }) },
	Sources: []string{acerbiSource},
	Guide: Guide{
		Summary: "Taking number and size together, did the violations cost no more than the ES promised?",
		Formula: `Z_2 = 1 - \frac{1}{Tp}\sum_{t=1}^{T}\frac{L_t I_t}{\mathrm{ES}_t}`,
		Assumes: "Independent days. The p-value draws losses from a generalised Pareto tail matched to each day's forecast.",
		Fails:   "Too few violations can offset ones that are too large. An ES that is too high passes.",
	},
}

var acerbiConditionalTest = &Definition{
	Key: "acerbiSzekelyConditional", Name: "Acerbi-Szekely conditional", Role: Shortfall, Textbook: "simulation",
	run:     func(s *sample) trial { return acerbiSzekely(s, func(seen, _ float64) float64 { return seen }) },
	Sources: []string{acerbiSource},
	Guide: Guide{
		Summary: "Were the violations no larger than the forecast tail allows?",
		Formula: `Z_1 = 1 - \frac{1}{x}\sum_{t=1}^{T}\frac{L_t I_t}{\mathrm{ES}_t}`,
		Assumes: "A correct VaR. The p-value draws losses from a generalised Pareto tail matched to each day's forecast.",
		Fails:   "It ignores the number of violations. An ES that is too high passes.",
	},
}

// acerbiSzekely is 1 − Σ(loss/ES) over the violations, divided by their number
// as seen (Z₁) or as expected (Z₂). It is negative when the ES is too low. The
// p-value is one-sided, and comes from losses drawn from each day's forecast tail.
func acerbiSzekely(s *sample, divisor func(seen, expected float64) float64) trial {
	days, remark := usableES(s.Series)
	if days == 0 {
		return cannot(remark)
	}
	meanRatio := func(sums [2]float64) float64 { return sums[0] / divisor(sums[1], float64(days)*s.law.p) }
	ratios := s.overES()
	observed := meanRatio([2]float64{floats.Sum(ratios), float64(len(ratios))})
	if math.IsNaN(observed) {
		return cannot("There was no violation whose size could be compared with its ES.")
	}
	test := newTest(1-observed, math.NaN())
	if test.Note = remark; s.DeepVaR == nil {
		test.Note = sentences(remark, "The forecasts do not give the shape of the tail, so the p-value assumes "+
			"an exponential one, which is a little heavier than the normal.")
	}
	return s.simulated(test, observed, s.tailSums.reading(meanRatio)).meaning(TooLow)
}

// drawnRatios returns Σ loss/ES over the violations with a usable ES, and their number, for losses drawn from the
// forecast tails. A day's tail is worked out when a history first has a violation there, since many never have one.
func (s *sample) drawnRatios(random *stream) [2]float64 {
	s.tails = list.Sized(s.tails, s.law.n)
	var sum, seen float64
	for _, t := range s.history(random) {
		if !usable(s.ES[t]) {
			continue
		}
		tail := &s.tails[t]
		if *tail == (paretoTail{}) {
			*tail = s.forecastTail(t)
		}
		sum, seen = sum+tail.at(-fastmath.Log(random.uniform())), seen+1
	}
	return [2]float64{sum, seen}
}

// A paretoTail is a day's distribution of loss/ES given a violation: a
// generalised Pareto that starts at the VaR and has the ES as its mean.
type paretoTail struct{ start, scale, shape float64 }

// at turns a unit exponential draw into a draw from the tail.
func (p *paretoTail) at(exponential float64) float64 {
	if p.shape == 0 {
		return p.start + p.scale*exponential
	}
	return p.start + p.scale*(fastmath.Exp(p.shape*exponential)-1)/p.shape
}

// forecastTail returns the tail of a day with a usable ES.
func (s *sample) forecastTail(t int) paretoTail {
	es := s.ES[t]
	excess, shape := max(0, es-s.VaR[t]), 0.0
	if s.DeepVaR != nil && excess > 0 {
		shape = shapeFor((s.DeepVaR[t] - s.VaR[t]) / excess)
	}
	return paretoTail{start: 1 - excess/es, scale: (1 - shape) * excess / es, shape: shape}
}

// shapeAt returns the shapes from −0.5 to 0.5, in steps of 0.01.
func shapeAt(index int) float64 { return float64(index-50) / 100 }

// deepRatios holds (deep VaR − VaR)/(ES − VaR) for each shapeAt. It falls as the shape rises.
var deepRatios = func() (ratios [101]float64) {
	for i := range ratios {
		unitMean := paretoTail{scale: 1 - shapeAt(i), shape: shapeAt(i)}
		ratios[i] = unitMean.at(math.Log(depth))
	}
	return ratios
}()

// shapeFor returns the shape whose deep ratio is nearest to the given one.
func shapeFor(ratio float64) float64 {
	if math.IsNaN(ratio) {
		return 0
	}
	return shapeAt(sort.Search(len(deepRatios)-1, func(i int) bool { return deepRatios[i]+deepRatios[i+1] <= 2*ratio }))
}
