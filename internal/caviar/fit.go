package caviar

import (
	"slices"

	"varlab/internal/shock"
)

// A Region is where the parameters are sought.
type Region struct {
	LeastPersistence, MostPersistence float64
	// LeastCalm bounds the VaR that days without a move lead to, β₁/(1 − β₂) or
	// its root, as a share of the window's quantile. At zero, ES would have no bound.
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
	// lowestDip is the share of the window's quantile below which a negative β₃
	// may not take the VaR. If it does, the fit is made again without.
	lowestDip = 0.4
	// leastSlope stands for no bound on β₃/(1 − β₂).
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
	profile profile
	path    []float64
}

// Fit estimates a form on a window. It reports false if the window's quantile
// is not positive, as when prices are stale, which leaves no VaR to scale.
func (f *Fitter) Fit(form Form, window []float64, level float64) (Model, bool) {
	scale := quantile(window, level)
	if !(scale > 0) {
		return Model{Form: form}, false
	}
	region, start, p := RegionFor(len(window), level), Start(window, level), &f.profile
	p.form, p.level, p.restarts = form, level, region == Narrow
	p.load(window, start, scale)
	if form == Asymmetric && region == Wide {
		m := p.fit(region, leastSlope, scale)
		if m.Beta[2] >= 0 {
			return m, true
		}
		m.Floor = lowestDip * scale
		if f.path = m.Filter(f.path[:0], window, start); slices.Min(f.path[1:]) > m.Floor {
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
	best := p.search(region.LeastPersistence, region.MostPersistence)
	keep := best.persistence()
	for j, least := range lower {
		if slices.Contains(best.basis[:], len(p.x)+j) || best.b[j] < least {
			best.b[j] = least // exactly, not to rounding
		}
		best.b[j] *= 1 - keep
	}
	return Model{Form: p.form, Beta: [4]float64{best.b[0] * scale, keep, best.b[1], best.b[2]}}
}
