package caviar

import (
	"math"
	"slices"

	"varlab/internal/stats/shock"
)

// A Region is where the parameters are sought.
type Region struct {
	LeastPersistence, MostPersistence float64
	// LeastCalm is a lower bound on the VaR after many days without a move, as a share of the window's quantile. That
	// VaR is β₁/(1 − β₂), or its root under Indirect. If it could be zero, the ES would have no bound.
	LeastCalm float64
}

var (
	// Wide is the paper's estimator, kept stationary.
	Wide = Region{0, 0.999, 0.05}
	// Narrow serves windows with few violations, which a free fit would explain
	// one by one, with slopes that forecast nonsense. It has no negative slope.
	Narrow = Region{0.8, 0.98, 0.25}
)

const (
	// FewViolations is the expected number in a window below which the fit is Narrow.
	FewViolations = 10
	// leastSlope stands for no bound on β₃.
	leastSlope = -100
)

// RegionFor returns the region for a window of n days.
func RegionFor(n int, level float64) Region {
	if shock.TailCount(n, level) < FewViolations {
		return Narrow
	}
	return Wide
}

// A Fitter minimises the quantile loss. It keeps buffers and no state, so a
// window has one fit whatever came before. The zero value is ready to use.
type Fitter struct {
	// Stated are β₁, β₂ and so on. Those that are not NaN are not estimated.
	Stated  []float64
	profile profile
}

// Fit estimates a form on a window. It reports false if the window's quantile
// is not positive, as when prices are stale, which leaves no VaR to scale.
func (f *Fitter) Fit(form Form, window []float64, level float64) (Model, bool) {
	scale := quantile(window, level)
	if !(scale > 0) {
		return Model{Form: form}, false
	}
	region, first, p := RegionFor(len(window), level), start(window, level), &f.profile
	p.form, p.level, p.restarts = form, level, region == Narrow
	p.load(window, first, scale)
	if p.stated = f.Stated; len(f.Stated) > 1 && !math.IsNaN(f.Stated[1]) {
		region.LeastPersistence, region.MostPersistence = f.Stated[1], f.Stated[1]
	}
	if form == Asymmetric && !p.restarts {
		// A gain may lower the VaR, as in the paper, unless a run of gains then takes it too low.
		if m := p.fit(region, leastSlope, scale); m.Beta[2] >= 0 || slices.Min(m.filter(window, first, 0)[1:]) > LowestDip*scale {
			return m, true
		}
	}
	return p.fit(region, 0, scale), true
}

// fit searches a region, and returns the model in the units of the window.
func (p *profile) fit(region Region, leastThird, scale float64) Model {
	lower := vector{region.LeastCalm, leastThird, 0}
	if p.form == Indirect {
		lower[0], scale = lower[0]*lower[0], scale*scale
	}
	p.bound(lower)
	p.held = vector{math.NaN(), math.NaN(), math.NaN()}
	for i, value := range p.stated {
		if j := max(i-1, 0); i != 1 {
			p.held[j] = value * vector{1 / scale, p.units[0], p.units[1]}[j]
		}
	}
	best := p.search(region.LeastPersistence, region.MostPersistence)
	persistence := best.persistence()
	for j, least := range lower {
		if best.b[j] < least+jitter {
			best.b[j] = least // exactly, not to rounding
		}
		best.b[j] *= 1 - persistence
	}
	beta := [4]float64{best.b[0] * scale, persistence, best.b[1] / p.units[0], best.b[2] / p.units[1]}
	for i, value := range p.stated {
		if !math.IsNaN(value) { // to the last digit
			beta[i] = value
		}
	}
	return Model{Form: p.form, Beta: beta}
}
