package doubt

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
)

var (
	spike = cause{
		code: "spike", question: "Is that a wrong value, or did the market move so?",
		keep: "It is real", adjust: "It is a wrong value", done: "A wrong value was replaced by the one before: %s.",
	}
	split = cause{
		code: "split", question: "Was it a split, or a real move?",
		keep: "It is real", adjust: "It was a split", done: "A split was taken out of the returns: %s.",
	}
	beyondTotalLoss = cause{
		code: "below-total-loss", question: "Only a position with debt can lose over 100%. What is that value?",
		keep: "It is real", adjust: "It is a wrong value", done: "A wrong return was taken as zero: %s.",
	}
	worthless = cause{
		code: "worthless", question: "Did it become worthless, or are those prices missing?",
		keep: "It became worthless", adjust: "The prices are missing",
		done: "Zeros were taken as missing prices, so the data ends before them: %s.",
	}
)

// A move is a jump if it is jumpMoves times the median move of the series. A split must also be jumpMovesNearby times
// that of the nearby rows. The median size of a normal move is two thirds of its standard deviation.
const (
	jumpMoves, jumpMovesNearby = 8, 5
	nearbyRows                 = 10 // on either side
)

// A jump is a step that may not be the market's, with the words for it.
type jump struct {
	step
	what     string
	reversal int // the row on which a spike is undone, or 0
}

// A jumpFinder holds what the tests of one series share.
type jumpFinder struct {
	*series.Series
	typical float64
	isCoin  bool // the market trades every day, as cryptocurrencies do
}

// findJumps sorts the jumps by their likely cause, so that none is asked about twice.
func (r examiner) findJumps() (switches, spikes, splits []jump) {
	const fewestRows, largeSpike = 12, 0.1
	x := r.Series
	if len(x.Values) < fewestRows || r.KindOf(x) == request.PnL || r.LeavesPercent(x) {
		return nil, nil, nil
	}
	f := jumpFinder{Series: x, typical: x.TypicalMove()}
	f.isCoin = x.Group.Dates != nil && series.TradesAtWeekends(x.Days) && series.UsualStep(x.Days) == 1
	high, low := math.Exp(jumpMoves*f.typical), math.Exp(-jumpMoves*f.typical)
	for t := 0; t < len(x.Values); t++ {
		if x.Measure == series.ByRatio && t > 0 && x.Values[t] < high*x.Values[t-1] && x.Values[t] > low*x.Values[t-1] {
			continue // comparing ratios saves a logarithm on nearly every row
		}
		size := math.Abs(x.Move(t))
		if !(size >= jumpMoves*f.typical) || math.IsInf(size, 0) {
			continue
		}
		// A factor of 100 is a change of unit. A crash of just 99% is too unlikely to ask about.
		if x.Measure != series.ByDifference && math.Abs(size-math.Log(subunitsInUnit)) <= f.ownMove(t, 0.1, 0.2) {
			switches = append(switches, f.jumpOf(t, math.Log(subunitsInUnit), ""))
		} else if j, ok := f.asSpike(t); ok {
			// A small spike that is too old to enter the headline forecast is let pass.
			if len(x.Values)-t <= series.LongestHistory || size > largeSpike {
				spikes = append(spikes, j)
			}
			t = j.reversal
		} else if j, ok := f.asSplit(t); ok {
			splits = append(splits, j)
		}
	}
	return switches, spikes, splits
}

// settleJumps takes out the jumps that the user has said are not real.
func (r examiner) settleJumps(c cause, jumps []jump) {
	takeOutOfQuotes(r.Series, list.Where(jumps, func(j jump) bool { return r.settle(c, r.Days[j.row], j.what) }))
}

// nearby returns the typical move around row t. It is higher in a crisis, which is therefore not taken for bad data.
func (f jumpFinder) nearby(t int) float64 {
	return max(f.typical, behaviour.Median(f.MoveSizes(t-nearbyRows, t+nearbyRows+2, 1)))
}

// ownMove returns how far the market may have moved on the day of a jump: three standard deviations, within bounds.
func (f jumpFinder) ownMove(t int, least, most float64) float64 {
	const medians = 4.5
	return min(max(medians*f.nearby(t), least), most)
}

// jumpOf takes a part of the move into row t for a jump, and puts that move in words.
func (f jumpFinder) jumpOf(t int, size float64, remark string) jump {
	what := fmt.Sprintf("has a return of %.3g%%", 100*f.Values[t])
	if f.Measure.OfLevels() {
		what = fmt.Sprintf("goes from %.6g to %.6g", f.Values[t-1], f.Values[t])
	}
	return jump{step: step{t, math.Copysign(size, f.Move(t)), f.Measure == series.ByDifference}, what: what + remark}
}

// asSpike recognises a wrong value: a large jump that is reversed within a few rows. Real prices sometimes do this
// too, so a small or lasting spike needs stronger evidence.
func (f jumpFinder) asSpike(t int) (jump, bool) {
	const (
		standsOut, standsFarOut = 10, 20      // times the typical move nearby
		small, tiny             = 0.03, 0.005 // in logs
		longest                 = 3           // rows
		mostLeft                = 0.25        // of the leap, once it is undone
		twoDays                 = 4           // typical moves, which the market may add meanwhile
	)
	leap, usual := f.Move(t), f.nearby(t)
	for end := t + 1; end <= t+longest && end < len(f.Values); end++ {
		back := f.Move(end)
		size, least := min(math.Abs(leap), math.Abs(back)), standsFarOut*usual
		if f.Measure != series.ByDifference {
			if least = max(least, tiny); end == t+1 && size > small {
				least = standsOut * usual
			}
		}
		if size >= least && math.Abs(leap+back) < max(mostLeft*math.Abs(leap), twoDays*usual) {
			when := map[bool]string{true: "on the next row", false: notice.Counted(end-t, "row") + " later"}[end == t+1]
			j := f.jumpOf(t, leap, ", and is back "+when)
			j.reversal = end
			return j, true
		}
	}
	return jump{}, false
}

// splitRatios are the usual numbers of new shares for an old one, or of old shares for a new one.
var splitRatios = []float64{1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 150, 200, 250, 500, 1000}

// asSplit recognises a lasting jump by a split's ratio. The market's own move of that day stays.
func (f jumpFinder) asSplit(t int) (jump, bool) {
	const alwaysOdd, slackOfOdd = 7.5, 0.1 // above alwaysOdd, any ratio is asked about
	size := math.Abs(f.Move(t))
	// If the day's high and low span over half of the jump, it was traded, and is no split.
	traded := f.Highs != nil && math.Log(f.Highs[t]/f.Lows[t]) > size/2
	if f.Measure == series.ByDifference || size < jumpMovesNearby*f.nearby(t) || traded {
		return jump{}, false
	}
	off := func(ratio float64) float64 { return math.Abs(size - math.Log(ratio)) }
	ratio, isOdd := splitRatios[floats.MinIdx(list.Mapped(splitRatios, off))], size > math.Log(alwaysOdd)
	if off(ratio) < f.tolerance(ratio, t) || isOdd && off(ratio) < slackOfOdd {
		return f.jumpOf(t, math.Log(ratio), ", as in "+nameOfSplit(ratio, f.Move(t) > 0)), true
	}
	return f.jumpOf(t, size, ""), isOdd
}

// tolerance returns how near, in logs, the move into row t must be to a ratio to pass for a split. It is 0 where none is likely.
func (f jumpFinder) tolerance(ratio float64, t int) float64 {
	const (
		tight          = 0.03
		leastReverse   = 5  // a share may well treble on good news
		leastForHalves = 20 // typical moves, since 3 for 2 is also the size of a crash
	)
	rises, whole := f.Move(t) > 0, ratio == math.Round(ratio)
	// None of these should have splits.
	unlikely := f.isCoin || f.Measure != series.ByRatio || f.Column.Role == heading.Adjusted || f.Use != series.AsAsset
	switch {
	case unlikely && (!whole || rises && ratio < leastReverse):
		return 0
	case !whole && (rises || math.Log(ratio) < leastForHalves*f.nearby(t)):
		return 0
	case unlikely || !whole:
		return tight
	case rises:
		return f.ownMove(t, tight, 0.07)
	}
	return f.ownMove(t, 0.06, 0.1)
}

func nameOfSplit(ratio float64, reverse bool) string {
	more, fewer := ratio, 1.0
	if ratio != math.Round(ratio) {
		more, fewer = 2*ratio, 2
	}
	if reverse {
		return fmt.Sprintf("a reverse split of %g for %g", fewer, more)
	}
	return fmt.Sprintf("a split of %g for %g", more, fewer)
}

// settleBeyondTotalLoss doubts simple returns below -100%.
func (r examiner) settleBeyondTotalLoss() {
	if r.KindOf(r.Series) != request.Returns || r.Request.Log || r.LeavesPercent(r.Series) {
		return
	}
	others := []notice.Answer{{Label: "They are log returns", Setting: "returns", Value: "log"}}
	if r.Source.Divisor(r.Column, r.Kind) == 1 {
		percent := r.Source.Setting("percent")
		others = append(others, notice.Answer{Label: "The returns are in percent", Setting: percent, Value: true})
	}
	var wrong []int
	for t, v := range r.Values {
		if v < -1 && r.settle(beyondTotalLoss, r.Days[t], fmt.Sprintf("has a return of %.4g%%", 100*v), others...) {
			wrong = append(wrong, t)
		}
	}
	for _, t := range wrong { // only now, so that every chart shows the file's own values
		r.Values[t] = 0
	}
}

// settleFinalZeros doubts a price that ends in zeros. Unless they are missing prices, it puts a tiny price on their
// days, since a return from a price of zero is not defined.
func (r examiner) settleFinalZeros() {
	const left = 1e-12
	if len(r.FinalZeros) == 0 {
		return
	}
	last := len(r.Days) - 1
	what := fmt.Sprintf("falls from %.6g to zero, and stays there", r.Values[last])
	if r.settle(worthless, r.FinalZeros[0], what) {
		return
	}
	for _, column := range r.Lists() {
		*column = append(*column, slices.Repeat([]float64{left * (*column)[last]}, len(r.FinalZeros))...)
	}
	for t := last + 1; t < len(r.Highs); t++ {
		r.Highs[t], r.Lows[t] = math.NaN(), math.NaN()
	}
	r.Days, r.IsWorthless = append(r.Days, r.FinalZeros...), true
}
