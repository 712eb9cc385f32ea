package forecast

import (
	"math/rand/v2"

	"varlab/internal/book/portfolio"
)

// A walk makes the paths of a Filtered forecast. Each step is a random day of the window, the same for
// all risk factors. Its residual moves every member's volatility, and the next step is scaled by their average.
type walk struct {
	*Filtered
	tracks   []portfolio.Track
	byDriver [][]int // indices into tracks
	rng      *rand.Rand

	steps                 []int // the days drawn
	shocks, moves, sigmas []float64
}

func (f *Filtered) newWalk(tracks []portfolio.Track) *walk {
	days, first := f.horizon.Days, f.Drivers[0].members[0]
	w := &walk{
		Filtered: f, tracks: tracks, byDriver: make([][]int, len(f.Drivers)), rng: first.pathStream(f.book),
		steps: make([]int, days), shocks: make([]float64, days), moves: make([]float64, days), sigmas: make([]float64, days),
	}
	driverOf := make([]int, len(f.residuals))
	for i, d := range f.Drivers {
		for _, asset := range d.Assets {
			driverOf[asset] = i
		}
	}
	for i, track := range tracks {
		w.byDriver[driverOf[track.Asset]] = append(w.byDriver[driverOf[track.Asset]], i)
	}
	return w
}

// fill sets returns[track][path].
func (w *walk) fill(returns [][]float64) {
	for path := range returns[0] {
		for i := range w.steps {
			w.steps[i] = w.sample[uint64(w.rng.Uint32())*uint64(len(w.sample))>>32] // IntN, at half the cost in wasm
		}
		for driver, tracks := range w.byDriver {
			d := &w.Drivers[driver]
			w.follow(d)
			for _, i := range tracks {
				total, residuals, sigmas := 0.0, w.residuals[w.tracks[i].Asset], w.sigmas[:w.tracks[i].Days]
				for step, t := range w.steps[:len(sigmas)] {
					total += sigmas[step] * residuals[t]
				}
				returns[i][path] = d.Drift + d.stretch*total
			}
		}
	}
}

// follow sets a driver's volatility at each step, the average of its members'. A member's filter gives
// the move σz for a shock z, so dividing by z gives its volatility.
func (w *walk) follow(d *FilteredDriver) {
	shocks, moves, sigmas := w.shocks, w.moves[:len(w.shocks)], w.sigmas[:len(w.shocks)]
	for step, t := range w.steps[:len(shocks)] {
		if shocks[step], sigmas[step] = d.shocks[t], 0; shocks[step] == 0 {
			shocks[step] = 1e-12 // which can be divided by
		}
	}
	first := shocks[0]
	for _, member := range d.members {
		if member.sigma == 0 {
			for step, z := range shocks {
				sigmas[step] += d.Sigma * z
			}
			continue
		}
		shocks[0] = first * member.sigma / member.forecast.Sigma // more than 1 if a floor has raised the first day's volatility
		member.ofSeries.Path(shocks, moves)
		for step, move := range moves {
			sigmas[step] += move
		}
	}
	shocks[0] = first
	for step, z := range shocks {
		sigmas[step] /= z * float64(len(d.members))
	}
}
