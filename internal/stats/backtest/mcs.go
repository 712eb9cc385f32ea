package backtest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// confidenceSet returns each model's p-value in the model confidence set of
// Hansen, Lunde and Nason, with the range statistic: the largest t-ratio between
// two models still in the set. A model is in the set if its p-value exceeds the
// size.
func confidenceSet(scores [][]float64, o Options) []float64 {
	c := newDifferences(scores, o)
	order, statistics := c.eliminate()

	// The models are added back in the reverse order of their elimination. Each step then updates the range statistic
	// of a resample with the new pairs alone.
	p := make([]float64, len(scores))
	p[order[len(order)-1]] = 1
	ranges := make([]float64, len(c.errors[0]))
	for step := len(order) - 2; step >= 0; step-- {
		i := order[step]
		for _, j := range order[step+1:] {
			if spread := c.spread[i][j]; spread > 0 {
				for draw, e := range c.errors[i] {
					if ratio := math.Abs(e-c.errors[j][draw]) / spread; ratio > ranges[draw] {
						ranges[draw] = ratio
					}
				}
			}
		}
		reached := floats.Count(func(simulated float64) bool { return simulated >= statistics[step] }, ranges)
		p[i] = float64(reached+1) / float64(len(ranges)+1)
	}
	// A model leaves the set only if all before it have.
	for step := 1; step < len(order); step++ {
		p[order[step]] = max(p[order[step]], p[order[step-1]])
	}
	return p
}

// differences holds the bootstrap of the differences between the models' mean scores.
type differences struct {
	errors [][]float64 // by model and resample: its mean less the sample's
	spread [][]float64 // the standard error of each difference; 0 if it has none
	ratio  [][]float64 // its t-ratio, positive when the row is the worse
}

func newDifferences(scores [][]float64, o Options) differences {
	m, n := len(scores), float64(len(scores[0]))
	c := differences{make([][]float64, m), make([][]float64, m), make([][]float64, m)}
	blocks, means := newBlockBootstrap(len(scores[0]), o), make([]float64, m)
	for i, score := range scores {
		means[i] = floats.Sum(score) / n
		c.errors[i] = blocks.meanErrors(score, means[i])
		c.spread[i], c.ratio[i] = make([]float64, m), make([]float64, m)
		rounding := negligible * floats.Norm(score, 1) / n
		for j := range i {
			difference := means[i] - means[j]
			spread := rootMeanSquare(c.errors[i], c.errors[j])
			if spread <= rounding {
				spread = 0
			}
			c.spread[i][j], c.spread[j][i] = spread, spread
			if math.Abs(difference) > rounding {
				c.ratio[i][j], c.ratio[j][i] = difference/spread, -difference/spread
			}
		}
	}
	return c
}

func rootMeanSquare(a, b []float64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += (x - b[i]) * (x - b[i])
	}
	return math.Sqrt(sum / float64(len(a)))
}

// eliminate returns the models from the first thrown out to the last one left,
// and the range statistic before each left.
func (c differences) eliminate() (order []int, statistics []float64) {
	left := make([]int, len(c.ratio))
	for i := range left {
		left[i] = i
	}
	for len(left) > 0 {
		worst, largest := len(left)-1, 0.0
		for place, i := range left {
			for _, j := range left {
				if c.ratio[i][j] > largest {
					worst, largest = place, c.ratio[i][j]
				}
			}
		}
		order, statistics = append(order, left[worst]), append(statistics, largest)
		left = slices.Delete(left, worst, worst+1)
	}
	return order, statistics
}

// A blockBootstrap resamples days in circular blocks, the same for every model.
type blockBootstrap struct {
	length, count int     // of the blocks in one resample
	starts        []int32 // of all blocks, resample after resample
}

func newBlockBootstrap(days int, o Options) blockBootstrap {
	const mostBlocks = 400 // Longer blocks do no harm, and bound the time.
	length := max(int(math.Round(math.Cbrt(float64(days)))), days/mostBlocks)
	b := blockBootstrap{length: length, count: (days + length/2) / length}
	b.starts = make([]int32, b.count*o.draws(usualDraws))
	o.random().indices(b.starts, days)
	return b
}

// meanErrors returns the mean of each resample less that of the scores.
func (b blockBootstrap) meanErrors(scores []float64, mean float64) []float64 {
	sums := make([]float64, len(scores)) // of the block that starts at each day
	sum := floats.Sum(scores[:b.length]) - float64(b.length)*mean
	for t, score := range scores {
		sums[t] = sum
		sum += scores[(t+b.length)%len(scores)] - score
	}
	var errors []float64
	for starts := range slices.Chunk(b.starts, b.count) {
		total := 0.0
		for _, start := range starts {
			total += sums[start]
		}
		errors = append(errors, total/float64(b.count*b.length))
	}
	return errors
}
