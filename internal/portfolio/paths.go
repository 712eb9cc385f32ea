package portfolio

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/instrument"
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
	sum, returns, totals := b.newCompounder(), make([]float64, len(b.Names)), make([][]float64, len(b.Names))
	b.Drawn(day, func(paths int) [][]float64 {
		for i := range totals {
			totals[i] = totals[i][:0]
		}
		for range paths {
			assets := path(series)
			if assets == nil && split == nil {
				split = b.splitter(from, day, rng)
			}
			for ahead, gain := range series {
				if assets == nil {
					split(gain, returns)
				}
				for i, asset := range assets {
					returns[i] = asset[ahead]
				}
				sum.add(returns)
			}
			for i, total := range sum.totals {
				totals[i] = append(totals[i], total)
			}
			clear(sum.totals)
		}
		return totals
	}, gains)
}

// A compounder follows each asset's return over several days.
type compounder struct {
	totals []float64
	adds   []bool // log returns and changes in yields do
}

func (b *Book) newCompounder() compounder {
	c := compounder{make([]float64, len(b.Names)), slices.Repeat([]bool{b.Kind == Log}, len(b.Names))}
	for i, factor := range b.Factors() {
		c.adds[i] = c.adds[i] || factor.Role == instrument.Yield
	}
	return c
}

func (c compounder) add(returns []float64) {
	totals, adds := c.totals[:len(returns)], c.adds[:len(returns)]
	for i, r := range returns {
		switch {
		case adds[i]:
			totals[i] += r
		case r > -1:
			totals[i] += r * (1 + totals[i])
		default:
			totals[i] = -1 // a price stops at zero
		}
	}
}

// A splitter sets the assets' returns on a day on which the book gains so much.
type splitter func(gain float64, returns []float64)

func (b *Book) splitter(from, day int, rng *rand.Rand) splitter {
	window := b.Window(from, day, new([]float64))
	switch mix := b.Mix(day); {
	case b.HoldsOptions() && b.valuation != Delta:
		return b.byNearestDay(window, from, day)
	case len(mix) == 1 && !b.Nonlinear() && mix[0] != 0:
		return func(gain float64, returns []float64) { returns[0] = gain / mix[0] }
	}
	return byRegression(window, b.AssetWindow(from, day), rng)
}

// byRegression takes a random day of the window, and moves each asset by its
// beta on the book until the book gains what it should. That keeps the window's covariances.
func byRegression(window []float64, assets [][]float64, rng *rand.Rand) splitter {
	k, variance := len(assets), stat.Variance(window, nil)
	betas, residuals := make([]float64, k), make([]float64, k*len(window))
	for i, returns := range assets {
		if variance > 0 {
			betas[i] = stat.Covariance(returns, window, nil) / variance
		}
		for day, r := range returns {
			residuals[day*k+i] = r - betas[i]*window[day]
		}
	}
	return func(gain float64, returns []float64) {
		for i, residual := range residuals[k*rng.IntN(len(window)):][:k] {
			returns[i] = residual + betas[i]*gain
		}
	}
}

// The multiples of the window's best and worst day that stand in for days beyond them.
const leastStretch, mostStretch, stretchStep = 0.5, 10, 1.04

// byNearestDay serves options, which have no one beta: a straddle loses by a move
// either way. It takes the day of the window on which the book came nearest to the gain.
func (b *Book) byNearestDay(window []float64, from, day int) splitter {
	type scenario struct {
		gain, stretch float64
		day           int
	}
	byGain := func(a, b scenario) int { return cmp.Compare(a.gain, b.gain) }
	assets, table := b.AssetWindow(from, day), make([]scenario, len(window))
	for t, gain := range window {
		table[t] = scenario{gain, 1, t}
	}
	slices.SortFunc(table, byGain)

	var stretches []float64
	for stretch := leastStretch; stretch < mostStretch; stretch *= stretchStep {
		stretches = append(stretches, stretch)
	}
	last, revalue := len(table)-1, b.gainsOf(day)
	for _, end := range [][2]scenario{{table[0], table[1]}, {table[last], table[last-1]}} {
		extreme, runnerUp := end[0], end[1]
		returns, gains := make([][]float64, len(assets)), make([]float64, len(stretches))
		for i := range returns {
			returns[i] = floats.ScaleTo(make([]float64, len(stretches)), assets[i][extreme.day], stretches)
		}
		revalue(returns, gains)
		for i, gain := range gains {
			if (gain-runnerUp.gain)*(extreme.gain-runnerUp.gain) > 0 {
				table = append(table, scenario{gain, stretches[i], extreme.day})
			}
		}
	}
	slices.SortStableFunc(table, byGain)

	borders := make([]float64, len(table)) // between each scenario and the next
	for i := range len(table) - 1 {
		borders[i] = (table[i].gain + table[i+1].gain) / 2
	}
	borders[len(table)-1] = math.Inf(1)
	return func(gain float64, returns []float64) {
		nearest, _ := slices.BinarySearch(borders, gain)
		for i, asset := range assets {
			returns[i] = table[nearest].stretch * asset[table[nearest].day]
		}
	}
}
