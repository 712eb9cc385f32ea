package portfolio

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
)

// byNearestDay is the splitter for options, where a regression fails: a straddle loses by a move either way. For each
// simulated gain, it takes the moves of the past day on which the book's gain was nearest.
func (b *Book) byNearestDay(window []float64, from, day, days int) splitter {
	assets := b.AssetWindow(from, day)
	table := b.pastDays(window, assets, day)
	returns := list.Mapped(assets, func(asset []float64) []float64 { // [asset][place in the table]
		return list.Mapped(table, func(past pastDay) float64 { return past.stretch * asset[past.day] })
	})
	tracks, places := b.Tracks(days), make([]int, days)
	nearest := newNearestIndex(table, floats.Min(window), floats.Max(window))
	adds := list.Mapped(tracks, func(track Track) bool { return b.adds(track.Asset) })
	return func(gains, totals []float64) {
		nearest.find(gains, places)
		for i, track := range tracks {
			total, own := 0.0, returns[track.Asset]
			if adds[i] {
				for _, place := range places[:track.Days] {
					total += own[place]
				}
			} else {
				for _, place := range places[:track.Days] {
					if total += own[place] * (1 + total); total < -1 {
						total = -1 // a price stops at zero
					}
				}
			}
			totals[i] = total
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
	last, revalue := len(table)-1, b.gainsOf(day, 1, len(window))
	for _, end := range [][2]pastDay{{table[0], table[1]}, {table[last], table[last-1]}} {
		extreme, runnerUp := end[0], end[1]
		returns, gains := make([][]float64, len(assets)), make([]float64, len(stretches))
		for i := range returns {
			returns[i] = floats.ScaleTo(make([]float64, len(stretches)), assets[i][extreme.day], stretches)
		}
		revalue(returns, gains)
		for i, gain := range gains {
			if (gain-runnerUp.gain)*(extreme.gain-runnerUp.gain) > 0 {
				table = append(table, pastDay{gain, stretches[i], extreme.day})
			}
		}
	}
	slices.SortStableFunc(table, byGain)
	return table
}

// A nearestIndex finds the nearest day in a step or two, where a binary search takes ten. It cuts the range of the
// gains into equal slices, and keeps for each slice the first day that can be the nearest.
type nearestIndex struct {
	borders       []float64 // between each day's gain and the next
	first         []int32
	low, perSlice float64
}

func newNearestIndex(table []pastDay, low, high float64) nearestIndex {
	const slicesADay = 8
	g := nearestIndex{borders: make([]float64, len(table)), first: make([]int32, slicesADay*len(table)), low: low}
	for i := range len(table) - 1 {
		g.borders[i] = (table[i].gain + table[i+1].gain) / 2
	}
	g.borders[len(table)-1] = math.Inf(1)
	if high > low {
		g.perSlice = float64(len(g.first)) / (high - low)
	}
	var place int32
	for slice := range g.first {
		for g.borders[place] < low+(high-low)*float64(slice)/float64(len(g.first)) {
			place++
		}
		g.first[slice] = place
	}
	return g
}

func (g *nearestIndex) find(gains []float64, places []int) {
	borders, first := g.borders, g.first
	for i, gain := range gains {
		var place int
		if slice := (gain - g.low) * g.perSlice; slice > 0 && slice < float64(len(first)) {
			for place = int(first[int(slice)]); borders[place] < gain; {
				place++
			}
		} else {
			place, _ = slices.BinarySearch(borders, gain)
		}
		places[i] = place
	}
}
