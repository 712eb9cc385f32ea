package market

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
)

// LeadCode marks the note that offers weekly data where closing times differ. It belongs beside the headline.
const LeadCode = "closing-times"

// offerWeeks notes a held asset that follows another a day later.
func (r *calendar) offerWeeks(d *Data) {
	const fewestDays, mostDays = 250, 1000 // a year of weeks is the least that is worth offering
	if !r.IsDated() || !r.Period.IsDay() || len(r.Request.Extra) > 0 {
		return
	}
	var names []string
	var moves [][]float64
	for i, x := range r.Held[:len(r.Held)-d.NotHeld] {
		// A drawn past says nothing about closing times.
		from := source.First(r.backfills, func(b Backfill) bool { return b.Series == x.Name }).From
		first := max(sort.SearchStrings(d.Dates, from)+1, len(r.Days)-mostDays)
		if x.Use != series.AsAsset || len(r.Days)-first < fewestDays {
			continue
		}
		own := make([]float64, len(r.Days)-first)
		for t := range own {
			own[t] = x.Measure.MoveAt(d.Values[i], first+t)
		}
		if figure.Defined(floats.Sum(own)) {
			names, moves = append(names, x.Name), append(moves, own)
		}
	}
	if len(moves) < 2 {
		return
	}
	if leader, follower, daily, weekly := findLead(moves); leader != follower {
		note := notice.Notef(LeadCode, "%s and %s correlate %.2f by the day and %.2f over five days: %[2]s follows "+
			"a day later, as when markets close at different times. Daily figures miss that.",
			names[leader], names[follower], daily, weekly)
		r.Notes.Note(note.At("input.resample", resampleChoice(request.Week)))
	}
}

// findLead returns the pair whose daily correlation falls furthest short of that over all runs of five days, if the
// lag is beyond chance, and otherwise zeros. Trying all pairs would take too long, so one of the two is the series that
// is most out of step with the sum of all. The moves end on the same day, and are standardised in place.
func findLead(moves [][]float64) (leader, follower int, daily, weekly float64) {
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
			one, five := stat.Correlation(x, y, nil), stat.Correlation(overFiveDays(x), overFiveDays(y), nil)
			if own := sign*five - math.Abs(one); own > gain {
				leader, follower, daily, weekly, gain = pair[0], pair[1], one, five, own
			}
		}
	}
	return leader, follower, daily, weekly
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
