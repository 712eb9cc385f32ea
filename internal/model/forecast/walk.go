package forecast

import "varlab/internal/base/list"

// A walk makes the scenarios of a Filtered forecast. Each step is a day of the window, the same for all risk factors.
// On a path its residual moves every member's volatility, and the next step is scaled by their average.
type walk struct {
	*Filtered
	steps                 []int
	shocks, moves, sigmas []float64
}

// scenarios returns a function that gives the next so many of them, from the first on, as log returns by track.
// They are paths of random days, or else each day of the sample in turn.
func (f *Filtered) scenarios() func(count int) [][]float64 {
	w := walk{f, make([]int, f.days), make([]float64, f.days), make([]float64, f.days), make([]float64, f.days)}
	returns, rest, rng := make([][]float64, len(f.tracks)), f.sample, f.Drivers[0].members[0].pathStream(f.book)
	return func(count int) [][]float64 {
		for i := range returns {
			returns[i] = list.Sized(returns[i], count)
		}
		for scenario := range count {
			for i := range w.steps {
				if f.horizon.Simulate { // IntN, at half the cost in wasm
					w.steps[i] = f.sample[uint64(rng.Uint32())*uint64(len(f.sample))>>32]
				} else {
					w.steps[i], rest = rest[0], rest[1:]
				}
			}
			w.fill(returns, scenario)
		}
		return returns
	}
}

// fill sets returns[track][scenario] to the moves of the steps.
func (w *walk) fill(returns [][]float64, scenario int) {
	for driver := range w.Drivers {
		d := &w.Drivers[driver]
		w.sigmas[0] = d.Sigma
		if w.horizon.Simulate {
			w.follow(d)
		}
		for _, i := range d.tracks {
			total, residuals, sigmas := 0.0, w.residuals[w.tracks[i].Asset], w.sigmas[:w.tracks[i].Days]
			for step, t := range w.steps[:len(sigmas)] {
				total += sigmas[step] * residuals[t]
			}
			returns[i][scenario] = d.Drift + d.stretch*total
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
