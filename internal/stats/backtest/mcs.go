package backtest

import (
	"math"
	"slices"
	"sort"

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
	// Each step throws out the worse model of the most unequal pair, with all the pairs that it is in.
	var steps [][]pair
	for pairs := pairsOf(scores, errors); len(pairs) > 0; {
		worst := pairs[0].worse
		leaves := func(two pair) bool { return two.worse == worst || two.better == worst }
		steps = append(steps, list.Where(pairs, leaves))
		pairs = slices.DeleteFunc(pairs, leaves)
	}

	// Going backwards, each step updates the range statistic of a resample with its own pairs alone.
	p, ranges := slices.Repeat([]float64{1}, len(scores)), make([]float64, len(errors[0]))
	for _, step := range slices.Backward(steps) {
		for _, two := range list.Where(step, func(two pair) bool { return two.spread > 0 }) {
			for draw, e := range errors[two.worse] {
				ranges[draw] = max(ranges[draw], math.Abs(e-errors[two.better][draw])/two.spread)
			}
		}
		reached := floats.Count(func(simulated float64) bool { return simulated >= step[0].ratio }, ranges)
		p[step[0].worse] = simulatedP(reached, len(ranges))
	}
	// A model leaves the set only if all before it have.
	for i := 1; i < len(steps); i++ {
		p[steps[i][0].worse] = max(p[steps[i][0].worse], p[steps[i-1][0].worse])
	}
	return p
}

// A pair of models has the standard error of the difference of their mean scores, and its t-ratio.
// Either is 0 where it would be mere rounding.
type pair struct {
	worse, better int
	spread, ratio float64
}

// pairsOf returns every pair, the most unequal first.
func pairsOf(scores, errors [][]float64) (pairs []pair) {
	n, draws := float64(len(scores[0])), float64(len(errors[0]))
	means := list.Mapped(scores, func(daily []float64) float64 { return floats.Sum(daily) / n })
	for i, daily := range scores {
		rounding := negligible * floats.Norm(daily, 1) / n
		for j := range i {
			two := pair{worse: i, better: j}
			if means[j] > means[i] {
				two = pair{worse: j, better: i}
			}
			if spread := floats.Distance(errors[i], errors[j], 2) / math.Sqrt(draws); spread > rounding {
				two.spread = spread
			}
			if difference := math.Abs(means[i] - means[j]); difference > rounding {
				two.ratio = difference / two.spread
			}
			pairs = append(pairs, two)
		}
	}
	sort.SliceStable(pairs, func(i, j int) bool { return pairs[i].ratio > pairs[j].ratio })
	return pairs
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
