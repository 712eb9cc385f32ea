package backtest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
)

// confidenceSet returns each model's p-value in the model confidence set of
// Hansen, Lunde and Nason, with the range statistic: the largest t-ratio between
// two models still in the set. A model is in the set if its p-value exceeds the
// size.
func confidenceSet(scores [][]float64, o Options) []float64 {
	errors := bootstrapErrors(scores, o)
	spreads, ratios := differences(scores, errors)
	order, statistics := eliminate(ratios)

	// The models are added back in the reverse order of their elimination. Each step then updates the range statistic
	// of a resample with the new pairs alone.
	p := make([]float64, len(scores))
	p[order[len(order)-1]] = 1
	ranges := make([]float64, len(errors[0]))
	for step := len(order) - 2; step >= 0; step-- {
		i := order[step]
		for _, j := range order[step+1:] {
			if spread := spreads[i][j]; spread > 0 {
				for draw, e := range errors[i] {
					ranges[draw] = max(ranges[draw], math.Abs(e-errors[j][draw])/spread)
				}
			}
		}
		reached := floats.Count(func(simulated float64) bool { return simulated >= statistics[step] }, ranges)
		p[i] = simulatedP(reached, len(ranges))
	}
	// A model leaves the set only if all before it have.
	for step := 1; step < len(order); step++ {
		p[order[step]] = max(p[order[step]], p[order[step-1]])
	}
	return p
}

// differences returns the standard error of the difference between each two models' mean scores, or 0 if it has none,
// and its t-ratio, which is positive when the row is the worse.
func differences(scores, errors [][]float64) (spreads, ratios [][]float64) {
	m, n, draws := len(scores), float64(len(scores[0])), float64(len(errors[0]))
	means := list.Mapped(scores, func(daily []float64) float64 { return floats.Sum(daily) / n })
	for i, daily := range scores {
		spreads, ratios = append(spreads, make([]float64, m)), append(ratios, make([]float64, m))
		rounding := negligible * floats.Norm(daily, 1) / n
		for j := range i {
			if spread := floats.Distance(errors[i], errors[j], 2) / math.Sqrt(draws); spread > rounding {
				spreads[i][j], spreads[j][i] = spread, spread
			}
			if difference := means[i] - means[j]; math.Abs(difference) > rounding {
				ratios[i][j], ratios[j][i] = difference/spreads[i][j], -difference/spreads[i][j]
			}
		}
	}
	return spreads, ratios
}

// eliminate returns the models from the first thrown out to the last one left,
// and the range statistic before each left.
func eliminate(ratios [][]float64) (order []int, statistics []float64) {
	left := make([]int, len(ratios))
	for i := range left {
		left[i] = i
	}
	for len(left) > 0 {
		worst, largest := len(left)-1, 0.0
		for place, i := range left {
			for _, j := range left {
				if ratios[i][j] > largest {
					worst, largest = place, ratios[i][j]
				}
			}
		}
		order, statistics = append(order, left[worst]), append(statistics, largest)
		left = slices.Delete(left, worst, worst+1)
	}
	return order, statistics
}

// bootstrapErrors returns, by model and resample, the mean score less that of the sample. It resamples days in circular
// blocks, the same for every model.
func bootstrapErrors(scores [][]float64, o Options) [][]float64 {
	const mostBlocks = 400 // Longer blocks do no harm, and bound the time.
	days := len(scores[0])
	length := max(int(math.Round(math.Cbrt(float64(days)))), days/mostBlocks)
	blocks := (days + length/2) / length // in one resample
	starts, sums := make([]int32, blocks*o.draws(usualDraws)), make([]float64, days)
	o.random().indices(starts, days)
	return list.Mapped(scores, func(daily []float64) (errors []float64) {
		sum := floats.Sum(daily[:length]) - float64(length)*stat.Mean(daily, nil)
		for t, score := range daily {
			sums[t] = sum // of the block that starts on that day
			sum += daily[(t+length)%days] - score
		}
		for resample := range slices.Chunk(starts, blocks) {
			total := 0.0
			for _, start := range resample {
				total += sums[start]
			}
			errors = append(errors, total/float64(blocks*length))
		}
		return errors
	})
}
