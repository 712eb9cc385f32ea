package portfolio

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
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
	tracks, buffer := b.Tracks(days), slices.Collect(slices.Chunk(make([]float64, len(b.Names)*days), days))
	// Log returns and changes in yields add up over the days.
	adds := list.Mapped(tracks, func(track Track) bool { return b.Kind == Log || b.isYield(track.Asset) })
	totals := make([][]float64, len(tracks))
	b.Drawn(day, days, func(paths int) [][]float64 {
		for i := range totals {
			totals[i] = list.Sized(totals[i], paths)
		}
		for p := range paths {
			assets := path(series)
			if assets == nil {
				if assets = buffer; split == nil {
					split = b.splitter(from, day, days, rng)
				}
				split(series, assets)
			}
			for i, track := range tracks {
				totals[i][p] = compounded(assets[track.Asset][:track.Days], adds[i])
			}
		}
		return totals
	}, gains)
}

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

// A splitter turns the book's simulated gain on each day of a path into each asset's return on that day.
type splitter func(gains []float64, assets [][]float64)

func (b *Book) splitter(from, day, days int, rng *rand.Rand) splitter {
	window, mix := b.Window(from, day, new([]float64)), b.Mix(day)
	switch {
	case b.HoldsOptions() && b.valuation != Delta:
		return b.byNearestDay(window, b.AssetWindow(from, day), day, days)
	case len(mix) > 1 || b.Nonlinear() || mix[0] == 0:
		return byRegression(window, b.AssetWindow(from, day), rng)
	}
	return func(gains []float64, assets [][]float64) {
		for ahead, gain := range gains {
			assets[0][ahead] = gain / mix[0]
		}
	}
}

// byRegression takes a random day of the window, and moves each asset by its
// beta on the book until the book gains what it should. That keeps the window's covariances.
func byRegression(window []float64, past [][]float64, rng *rand.Rand) splitter {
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

// byNearestDay is the splitter for options, where a regression fails: a straddle loses by a move either way. For each
// simulated gain, it takes the moves of the past day on which the book's gain was nearest.
func (b *Book) byNearestDay(window []float64, past [][]float64, day, days int) splitter {
	table := b.pastDays(window, past, day)
	returns := list.Mapped(past, func(asset []float64) []float64 { // [asset][place in the table]
		return list.Mapped(table, func(d pastDay) float64 { return d.stretch * asset[d.day] })
	})
	nearest, places := nearestIn(table, floats.Min(window), floats.Max(window)), make([]int, days)
	return func(gains []float64, assets [][]float64) {
		nearest(gains, places)
		for i, own := range returns {
			for ahead, place := range places {
				assets[i][ahead] = own[place]
			}
		}
	}
}

// A pastDay is one of the window, with its moves multiplied by the stretch.
type pastDay struct {
	gain, stretch float64
	day           int
}

// The multiples of the window's best and worst day that stand in for days beyond them.
const leastStretch, mostStretch, stretchStep = 0.5, 10, 1.04

// pastDays returns the window's days and those multiples, in the order of their gains.
func (b *Book) pastDays(window []float64, assets [][]float64, day int) []pastDay {
	byGain := func(a, b pastDay) int { return cmp.Compare(a.gain, b.gain) }
	table := make([]pastDay, len(window))
	for t, gain := range window {
		table[t] = pastDay{gain, 1, t}
	}
	slices.SortFunc(table, byGain)

	var stretches []float64
	for stretch := leastStretch; stretch < mostStretch; stretch *= stretchStep {
		stretches = append(stretches, stretch)
	}
	last := len(table) - 1
	for _, end := range [][2]pastDay{{table[0], table[1]}, {table[last], table[last-1]}} {
		extreme, runnerUp := end[0], end[1]
		returns := list.Mapped(assets, func(asset []float64) []float64 { return scaled(asset[extreme.day], stretches) })
		for i, gain := range b.revalueDrawn(day, 1, len(window), returns, make([]float64, len(stretches))) {
			if (gain-runnerUp.gain)*(extreme.gain-runnerUp.gain) > 0 {
				table = append(table, pastDay{gain, stretches[i], extreme.day})
			}
		}
	}
	slices.SortStableFunc(table, byGain)
	return table
}

// nearestIn returns a function that finds the place of the day nearest to each gain. It takes a step or two, where a
// binary search takes ten: the range from low to high is cut into equal slices, and each knows where to start.
func nearestIn(table []pastDay, low, high float64) func(gains []float64, places []int) {
	const slicesADay = 8
	borders := slices.Repeat([]float64{math.Inf(1)}, len(table)) // between each day's gain and the next
	for i := range len(table) - 1 {
		borders[i] = (table[i].gain + table[i+1].gain) / 2
	}
	first, place := make([]int32, slicesADay*len(table)), int32(0)
	perSlice := float64(len(first)) / (high - low)
	for slice := range first {
		for borders[place] < low+float64(slice)/perSlice {
			place++
		}
		first[slice] = place
	}
	return func(gains []float64, places []int) {
		for i, gain := range gains {
			if slice := (gain - low) * perSlice; slice > 0 && slice < float64(len(first)) {
				place := first[int(slice)]
				for borders[place] < gain {
					place++
				}
				places[i] = int(place)
			} else {
				places[i], _ = slices.BinarySearch(borders, gain)
			}
		}
	}
}
