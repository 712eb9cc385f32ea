package market

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// fewestToFill is how many returns of its own a series needs, to tell how it moves.
const fewestToFill = 10

// A Backfill says from which date a series has values of its own.
type Backfill struct{ Series, From string }

// backfill gives a past to the series that start late, on the last days on which every series that has begun has a
// value.
func (r *calendar) backfill() *notice.Problem {
	var starts []sheet.Day
	first, earliest, end := sheet.Day(math.MaxInt32), sheet.NoDay, sheet.Day(math.MaxInt32)
	for _, x := range r.Held {
		if len(x.Days) < 2 || !r.IsDated() {
			return nil
		}
		if x.Use == series.AsAsset {
			first = min(first, x.Days[0])
		}
		// A yield or a volatility does not wander freely, so its past cannot be drawn.
		if x.Measure == series.ByDifference {
			earliest = max(earliest, x.Days[0])
		}
		starts, end = append(starts, x.Days[0]), min(end, x.Days[len(x.Days)-1])
	}
	slices.Sort(starts)
	first, common := max(first, earliest), starts[len(starts)-1]
	if first >= common || end <= common {
		return nil
	}
	var days []sheet.Day
	for i, n := range r.countPerDay(first, end) {
		day := first + sheet.Day(i)
		if begun, _ := slices.BinarySearch(starts, day+1); n == begun || n > 0 && r.Request.Input.FillForward {
			days = append(days, day)
		}
	}
	rowsAPeriod := max(1, periods[r.Request.Input.Resample].longest/series.UsualStep(days))
	days = days[max(0, len(days)-rowsAPeriod*series.LongestHistory-1):]
	shared, _ := slices.BinarySearch(days, common)
	step := series.UsualStep(days[shared:])
	if shared < 2 || 2*series.UsualStep(days[:shared]) < step { // daily rows are no past for a monthly series
		return nil
	}
	// A series that begins only a few days after the rest, as after a holiday, is not late.
	late, _ := slices.BinarySearch(starts, days[0]+sheet.Day(series.LongestWait(step))+1)
	if late == len(starts) {
		return nil
	}
	from, _ := slices.BinarySearch(days, starts[late-1])
	return r.drawPasts(r.Held, days[from:])
}

// drawPasts extends some series back to the first of the days. The move of each is its beta times the mean move of the
// other held assets, plus one of its own residuals.
func (r *calendar) drawPasts(all []*series.Series, days []sheet.Day) *notice.Problem {
	if len(all) == 0 {
		return nil
	}
	// The mean is kept as a sum and a count, so that a series can be left out of it.
	sums, counts := make([]float64, len(days)), make([]float64, len(days))
	period, _ := periodOf(days)
	for _, x := range r.Held {
		for t, move := range r.movesOn(x, days, period) {
			if x.Use == series.AsAsset && !math.IsNaN(move) {
				sums[t], counts[t] = sums[t]+move, counts[t]+1
			}
		}
	}
	for _, x := range all {
		missing, _ := slices.BinarySearch(days, x.Days[0])
		if missing == 0 {
			continue
		}
		if x.Measure == series.ByDifference { // it is late only by a holiday, on which it stood still
			prepend(x, days[:missing], make([]float64, missing))
			continue
		}
		var own, others []float64
		market, isInMean := make([]float64, len(days)), x.Use == series.AsAsset && slices.Contains(r.Held, x)
		for t, move := range r.movesOn(x, days, period) {
			sum, count := sums[t], counts[t]
			if isInMean && !math.IsNaN(move) {
				sum, count = sum-move, count-1
			}
			if market[t] = sum / max(count, 1); !math.IsNaN(move) {
				own, others = append(own, move), append(others, market[t])
			}
		}
		if len(own) < fewestToFill {
			return r.tooNew(x, len(own))
		}
		if x.Measure.OfLevels() { // a price has no move on its first day
			market = market[1:]
		}
		// Series that were listed together draw the same days, and so keep what their residuals share.
		random := rand.New(rand.NewPCG(uint64(r.Request.Seed), uint64(missing)))
		beta, past := drawPast(own, others, market[:missing], random)
		prepend(x, days[:missing], past)
		r.Notes.Addf(notes.Backfill, "%s before %s (beta %.2f, from %s)", x.Name, x.Days[missing], beta, notice.Counted(len(own), "return"))
		r.backfills = append(r.backfills, Backfill{x.Name, x.Days[missing].String()})
	}
	return nil
}

// movesOn returns the move of a series into each of the days, or NaN before it begins.
func (r *calendar) movesOn(x *series.Series, days []sheet.Day, period Period) []float64 {
	values, moves := r.aligned(x, days, period), make([]float64, len(days))
	for t, day := range days {
		if moves[t] = x.Measure.MoveAt(values, t); day < x.Days[0] || math.IsInf(moves[t], 0) || x.IsWorthless && day >= x.FinalZeros[0] {
			moves[t] = math.NaN()
		}
	}
	return moves
}

// drawPast regresses a series' own moves on the others', and returns beta × market + a residual drawn at random, for each day of the market.
// The residuals that are drawn add up to zero, so neither a good start nor chance becomes a trend.
func drawPast(own, others, market []float64, random *rand.Rand) (beta float64, past []float64) {
	alpha, beta := stat.LinearRegression(others, own, nil, false)
	if !figure.Defined(beta) { // the others stand still
		alpha, beta = stat.Mean(own, nil), 0
	}
	// The fit has taken two degrees of freedom from the residuals.
	n := float64(len(own))
	widen := math.Sqrt(n / (n - 2))
	past = make([]float64, len(market))
	for t := range past {
		i := random.IntN(len(own))
		past[t] = widen * (own[i] - alpha - beta*others[i])
	}
	floats.AddConst(-stat.Mean(past, nil), past)
	floats.AddScaled(past, beta, market)
	return beta, past
}

// prepend puts earlier days before a series. For a price, each move leads from its day to the next.
func prepend(x *series.Series, days []sheet.Day, moves []float64) {
	x.Days = slices.Concat(days, x.Days)
	for _, column := range x.Lists() {
		*column = slices.Concat(list.NaNs(len(days)), *column)
	}
	for t, move := range slices.Backward(moves) {
		if x.Measure.OfLevels() {
			x.Values[t] = x.Values[t+1] * math.Exp(-move)
		} else {
			x.Values[t] = x.Measure.ReturnOf(move)
		}
	}
}

func (r *calendar) tooNew(x *series.Series, returns int) *notice.Problem {
	problem := notice.Problemf("too-new", "%s begins on %s and has %s. That is too few to tell how it moves, which takes %d. Leave it out.",
		x.Name, x.Days[0], notice.Counted(returns, "return"), fewestToFill)
	if !slices.Contains(r.Held, x) {
		return problem
	}
	if len(r.Request.Assets) > 0 {
		return problem.At("portfolio")
	}
	others := source.Without(series.NamesOf(r.Held), []string{x.Name})
	return problem.At("input.columns", notice.Choice{Label: "Leave out " + x.Name, Value: others})
}
