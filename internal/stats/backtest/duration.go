package backtest

import (
	"math"
	"slices"

	"varlab/internal/stats/fastmath"
)

var durationTest = &Definition{
	Key: "duration", Name: "Duration", Role: FurtherVaR, run: runDuration,
	Objection: "the waits between violations are not those of chance",
	Sources:   []string{"Christoffersen, P. F., & Pelletier, D. (2004). Backtesting value-at-risk: A duration-based approach. Journal of Financial Econometrics, 2(1), 84–108."},
	Guide: Guide{
		Summary: "Is a violation as likely soon after the last one as long after it?",
		Formula: `f(D) = a^b\, b\, D^{b-1} e^{-(aD)^b}, \qquad \mathrm{LR} = 2\left[\ell(\hat b) - \ell(1)\right] \sim \chi^2_1`,
		Assumes: "The waits D between violations are Weibull, with b = 1 if they have no memory. The first and last are censored.",
		Fails:   "Waits are whole days, so in long samples the asymptotic p-value rejects true models. Go by the simulated one.",
	},
}

// runDuration is the test of Christoffersen and Pelletier: the waits between
// violations are Weibull, and without memory if the shape is 1. Waits are whole
// days, which a Weibull is not, so the asymptotic p-value is too small in long
// samples and the simulated one matters.
func runDuration(s *sample) trial {
	w := &waits{days: s.law.n, count: make([]int32, s.law.n+1), log: make([]float64, s.law.n+1)}
	statistic := w.ratio(s.violations, 1e-9)
	if math.IsNaN(statistic) {
		return cannot("It needs at least two violations, to have a wait between them.")
	}
	draw := func(random *stream) float64 { return w.ratio(s.history(random), roughShape) }
	return s.simulated(chiSquared(statistic, 1), w.ratio(s.violations, roughShape), draw)
}

const (
	// The likelihood has no maximum when all waits are equal, hence a largest shape.
	minShape, maxShape = 0.001, 10
	// roughShape is precise enough to rank the statistic among simulated ones.
	roughShape = 0.03
)

// waits holds the waits of one history, grouped by length.
type waits struct {
	days     int
	lengths  []int     // each length that occurs
	count    []int32   // by length
	log      []float64 // by length, filled as lengths are met
	complete float64   // the number of waits that are not censored
	sumLog   float64   // over those
}

func (w *waits) add(length int) {
	if w.count[length]++; w.count[length] == 1 {
		w.lengths = w.lengths[:len(w.lengths)+1] // load has made room, since in wasm a loop with a call is slow
		w.lengths[len(w.lengths)-1] = length
	}
}

func (w *waits) fillLogs(lengths []int) {
	for _, length := range lengths {
		if w.log[length] == 0 {
			w.log[length] = math.Log(float64(length))
		}
	}
}

// load takes the waits between violations, and the censored ones at both ends.
func (w *waits) load(violations []int) {
	for _, length := range w.lengths {
		w.count[length] = 0
	}
	w.lengths, w.complete, w.sumLog = slices.Grow(w.lengths[:0], len(violations)+1), float64(len(violations)-1), 0
	for i, day := range violations[1:] {
		w.add(day - violations[i])
	}
	filled := len(w.lengths)
	w.fillLogs(w.lengths)
	for _, length := range w.lengths {
		w.sumLog += float64(w.count[length]) * w.log[length]
	}
	if first := violations[0]; first > 0 {
		w.add(first + 1)
	}
	if rest := w.days - 1 - violations[len(violations)-1]; rest > 0 {
		w.add(rest)
	}
	w.fillLogs(w.lengths[filled:])
}

// profile returns the log-likelihood at shape b with the scale at its best,
// m ln b − m ln ΣDᵇ + (b − 1) Σ ln D up to a constant, and its two derivatives.
func (w *waits) profile(b float64) (value, slope, curvature float64) {
	var s0, s1, s2 float64
	for _, length := range w.lengths {
		log, power := w.log[length], float64(length)
		if b != 1 {
			power = fastmath.Exp(b * log)
		}
		power *= float64(w.count[length])
		s0, s1, s2 = s0+power, s1+power*log, s2+power*log*log
	}
	m, mean := w.complete, s1/s0
	return m*math.Log(b/s0) + (b-1)*w.sumLog, m/b - m*mean + w.sumLog, -m/(b*b) - m*(s2/s0-mean*mean)
}

// ratio returns the likelihood ratio, or NaN without a complete wait. The
// profile is concave; Newton's method climbs it until the relative step is below
// tolerance, and the last step is taken on the parabola.
func (w *waits) ratio(violations []int, tolerance float64) float64 {
	if len(violations) < 2 {
		return math.NaN()
	}
	w.load(violations)
	b := 1.0
	value, slope, curvature := w.profile(b)
	memoryless := value
	for range 100 {
		step := min(max(b-slope/curvature, b/2, minShape), maxShape) - b
		if math.Abs(step) <= tolerance*b {
			value += step * (slope + step*curvature/2)
			break
		}
		b += step
		value, slope, curvature = w.profile(b)
	}
	return max(0, 2*(value-memoryless))
}
