package portfolio

import (
	"math/rand/v2"

	"varlab/internal/base/list"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A Path fills series with one simulated future of a day's Window. A model of
// each asset also returns their returns, as [asset][day ahead]; any other returns nil.
type Path func(series []float64) (assets [][]float64)

// Simulate sets each of gains to what the holdings of a day gain over a path of
// so many days, in the unit of the day's Window. Each asset compounds by itself,
// as in a Loss. What a path leaves open about the assets is drawn, with rng, from the days from..day-1.
func (b *Book) Simulate(from, day, days int, path Path, rng *rand.Rand, gains []float64) {
	series := make([]float64, days)
	if b.Kind != Simple && !b.logMoney() { // the assets' returns add up, and so do the book's
		for i := range gains {
			path(series)
			gains[i] = floats.Sum(series)
		}
		return
	}
	var split splitter
	tracks := b.Tracks(days)
	totals, ofPath := make([][]float64, len(tracks)), make([]float64, len(tracks))
	b.Drawn(day, days, func(paths int) [][]float64 {
		for i := range totals {
			totals[i] = list.Zeros(totals[i], paths)
		}
		for p := range paths {
			if assets := path(series); assets != nil {
				b.compound(tracks, assets, ofPath)
			} else {
				if split == nil {
					split = b.splitter(from, day, days, rng)
				}
				split(series, ofPath)
			}
			for i, total := range ofPath {
				totals[i][p] = total
			}
		}
		return totals
	}, gains)
}

// compound sets each track's return, from the assets' on each day ahead.
func (b *Book) compound(tracks []Track, assets [][]float64, totals []float64) {
	for i, track := range tracks {
		totals[i] = compounded(assets[track.Asset][:track.Days], b.adds(track.Asset))
	}
}

// adds reports whether an asset's returns add up over the days, as log returns and changes in yields do.
func (b *Book) adds(asset int) bool { return b.Kind == Log || b.isYield(asset) }

func compounded(returns []float64, adds bool) (total float64) {
	for _, r := range returns {
		switch {
		case adds:
			total += r
		case r > -1:
			total += r * (1 + total)
		default:
			total = -1 // a price stops at zero
		}
	}
	return total
}

// A splitter turns the book's simulated gain on each day of a path into the return of each track over that path.
type splitter func(gains, totals []float64)

func (b *Book) splitter(from, day, days int, rng *rand.Rand) splitter {
	window, tracks := b.Window(from, day, new([]float64)), b.Tracks(days)
	if b.HoldsOptions() && b.valuation != Delta {
		return b.byNearestDay(window, from, day, days)
	}
	assets := make([][]float64, len(b.Names))
	for i := range assets {
		assets[i] = make([]float64, days)
	}
	var fill func(gains []float64, assets [][]float64)
	if mix := b.Mix(day); len(mix) == 1 && !b.Nonlinear() && mix[0] != 0 {
		fill = func(gains []float64, assets [][]float64) {
			for ahead, gain := range gains {
				assets[0][ahead] = gain / mix[0]
			}
		}
	} else {
		fill = byRegression(window, b.AssetWindow(from, day), rng)
	}
	return func(gains, totals []float64) {
		fill(gains, assets)
		b.compound(tracks, assets, totals)
	}
}

// byRegression takes a random day of the window, and moves each asset by its
// beta on the book until the book gains what it should. That keeps the window's covariances.
func byRegression(window []float64, past [][]float64, rng *rand.Rand) func(gains []float64, assets [][]float64) {
	k, variance := len(past), stat.Variance(window, nil)
	betas, residuals := make([]float64, k), make([]float64, k*len(window))
	for i, returns := range past {
		if variance > 0 {
			betas[i] = stat.Covariance(returns, window, nil) / variance
		}
		for day, r := range returns {
			residuals[day*k+i] = r - betas[i]*window[day]
		}
	}
	return func(gains []float64, assets [][]float64) {
		for ahead, gain := range gains {
			for i, residual := range residuals[k*rng.IntN(len(window)):][:k] {
				assets[i][ahead] = residual + betas[i]*gain
			}
		}
	}
}
