package behaviour

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A Lead says that one series follows another a day later, as where their markets close at different times.
type Lead struct {
	// Leader and Follower are places in the list of series.
	Leader, Follower int
	// Daily and Weekly are their correlations over one day, and over all runs of five days.
	Daily, Weekly float64
}

// FindLead returns the pair whose daily correlation falls furthest short of that over five days, if the lag is beyond
// chance. Trying all pairs would take too long, so one of the two is the series that is most out of step with the sum
// of all. It needs the moves of two or more series that end on the same day, and standardises them in place.
func FindLead(moves [][]float64) (lead Lead, found bool) {
	const leastGain = 0.15 // in correlation
	// One pair needs four standard errors. With more series the bar rises, so that chance passes it no more often.
	leastScore := math.Sqrt(4*4 + 2*math.Log(float64(len(moves)-1)))
	sum := make([]float64, len(slices.MaxFunc(moves, func(x, y []float64) int { return len(x) - len(y) })))
	for _, x := range moves {
		if mean, deviation := stat.MeanStdDev(x, nil); deviation > 0 {
			floats.AddConst(-mean, x)
			floats.Scale(1/deviation, x)
			floats.Add(sum[len(sum)-len(x):], x)
		}
	}
	odd, most := 0, 0.0
	for i, x := range moves {
		all := sum[len(sum)-len(x):]
		if ahead := math.Abs(lagScore(x, all) - lagScore(all, x)); ahead > most {
			odd, most = i, ahead
		}
	}
	gain := leastGain
	for other := range moves {
		for _, pair := range [][2]int{{odd, other}, {other, odd}} {
			x, y := moves[pair[0]], moves[pair[1]]
			x, y = x[max(0, len(x)-len(y)):], y[max(0, len(y)-len(x)):]
			score := lagScore(x, y)
			if other == odd || !(math.Abs(score) > leastScore) {
				continue
			}
			// Series that move against each other have a negative score, and their correlation must fall.
			sign := math.Copysign(1, score)
			daily, weekly := stat.Correlation(x, y, nil), stat.Correlation(overFiveDays(x), overFiveDays(y), nil)
			if own := sign*weekly - math.Abs(daily); own > gain {
				lead, found, gain = Lead{pair[0], pair[1], daily, weekly}, true, own
			}
		}
	}
	return lead, found
}

// lagScore tests whether y follows x a day later, where both have a mean of zero. It is the mean of the products over
// White's standard error, so a few days of a crisis cannot make it large.
func lagScore(x, y []float64) float64 {
	var sum, squares float64
	for t := 1; t < len(y); t++ {
		product := x[t-1] * y[t]
		sum, squares = sum+product, squares+product*product
	}
	return sum / math.Sqrt(squares)
}

func overFiveDays(moves []float64) []float64 {
	const days = 5
	sums := make([]float64, len(moves)-days+1)
	for t := range sums {
		sums[t] = floats.Sum(moves[t : t+days])
	}
	return sums
}
