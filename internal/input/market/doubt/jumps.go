package doubt

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
)

// What a jump may be, if it is not the market's.
const (
	unitSwitch = "unit"  // between pence and pounds
	spike      = "spike" // a wrong value
	split      = "split"
)

// A move is a jump if it is jumpMoves times the median move of the series. A split must also be jumpMovesNearby times
// that of the nearby rows. The median size of a normal move is two thirds of its standard deviation.
const (
	jumpMoves, jumpMovesNearby = 8, 5
	nearbyRows                 = 10 // on either side
)

// jumpsOf returns the evidence for one cause. The jumps are sorted by cause once, so that none is asked about twice.
func jumpsOf(cause string) func(*examiner, *series.Series) []finding {
	return func(r *examiner, x *series.Series) []finding {
		if r.jumps == nil {
			r.jumps = r.findJumps(x)
		}
		return r.jumps[cause]
	}
}

// A jumpFinder holds what the tests of one series share.
type jumpFinder struct {
	*series.Series
	typical float64
	isCoin  bool // the market trades every day, as cryptocurrencies do
}

func (r *examiner) findJumps(x *series.Series) map[string][]finding {
	const fewestRows, largeSpike = 12, 0.1
	found, f := map[string][]finding{}, jumpFinder{Series: x, typical: x.TypicalMove()}
	f.isCoin = x.Group.Dates != nil && series.TradesAtWeekends(x.Days) && series.UsualStep(x.Days) == 1
	if len(x.Values) < fewestRows || r.KindOf(x) == request.PnL || r.LeavesPercent(x) {
		return found
	}
	// Comparing ratios saves a logarithm on every row.
	limit := jumpMoves * f.typical
	high, low := math.Exp(limit), math.Exp(-limit)
	for t := 0; t < len(x.Values); t++ {
		if x.Measure == series.ByRatio && t > 0 && x.Values[t] < high*x.Values[t-1] && x.Values[t] > low*x.Values[t-1] {
			continue
		}
		if size := math.Abs(x.Move(t)); !(size >= limit) || math.IsInf(size, 0) {
			continue
		}
		if s, ok := f.asUnitSwitch(t); ok {
			found[unitSwitch] = append(found[unitSwitch], s)
		} else if s, end := f.asSpike(t); end > t {
			// A small spike that is too old to enter the headline forecast is let pass.
			if len(x.Values)-t <= series.LongestHistory || math.Abs(x.Move(t)) > largeSpike {
				found[spike] = append(found[spike], s)
			}
			t = end
		} else if s, ok := f.asSplit(t); ok {
			found[split] = append(found[split], s)
		}
	}
	return found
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

// describe puts the move into row t in words.
func (f jumpFinder) describe(t int) string {
	if !f.Measure.OfLevels() {
		return fmt.Sprintf("has a return of %.3g%%", 100*f.Values[t])
	}
	return fmt.Sprintf("goes from %.6g to %.6g", f.Values[t-1], f.Values[t])
}

// asUnitSwitch recognises a factor of 100. A crash of just 99% is too unlikely to ask about.
func (f jumpFinder) asUnitSwitch(t int) (finding, bool) {
	size := math.Copysign(math.Log(subunitsInUnit), f.Move(t))
	if f.Measure == series.ByDifference || math.Abs(f.Move(t)-size) > f.ownMove(t, 0.1, 0.2) {
		return finding{}, false
	}
	return finding{day: f.Days[t], what: f.describe(t), settled: true, steps: []step{{row: t, size: size}}}, true
}

// asSpike recognises a wrong value: a large jump that is reversed within a few rows. It returns the row of the
// reversal, or t if there is none. Real prices sometimes do this too, so a small or lasting spike needs stronger
// evidence.
func (f jumpFinder) asSpike(t int) (finding, int) {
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
			isAmount := f.Measure == series.ByDifference
			what := f.describe(t) + ", and is back " + map[bool]string{true: "on the next row", false: notice.Counted(end-t, "row") + " later"}[end == t+1]
			return finding{day: f.Days[t], what: what, steps: []step{{t, leap, isAmount}, {end, -leap, isAmount}}}, end
		}
	}
	return finding{}, t
}

// splitRatios are the usual numbers of new shares for an old one, or of old shares for a new one.
var splitRatios = []float64{1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 150, 200, 250, 500, 1000}

// asSplit recognises a lasting jump by a split's ratio. The market's own move of that day stays.
func (f jumpFinder) asSplit(t int) (finding, bool) {
	const alwaysOdd, slackOfOdd = 7.5, 0.1 // above alwaysOdd, any ratio is asked about
	move := f.Move(t)
	size := math.Abs(move)
	if f.Measure == series.ByDifference || size < jumpMovesNearby*f.nearby(t) || f.tradedThrough(t) {
		return finding{}, false
	}
	off := func(ratio float64) float64 { return math.Abs(size - math.Log(ratio)) }
	ratio := slices.MinFunc(splitRatios, func(a, b float64) int { return cmp.Compare(off(a), off(b)) })
	s, isOdd := finding{day: f.Days[t], what: f.describe(t)}, size > math.Log(alwaysOdd)
	switch {
	case off(ratio) < f.tolerance(ratio, t), isOdd && off(ratio) < slackOfOdd:
		s.what += ", as in " + nameOfSplit(ratio, move > 0)
		s.steps = []step{{row: t, size: math.Copysign(math.Log(ratio), move)}}
	case isOdd:
		s.steps = []step{{row: t, size: move}}
	}
	return s, s.steps != nil
}

// tolerance returns how near, in logs, the move into row t must be to a ratio to pass for a split. It is 0 where none is likely.
func (f jumpFinder) tolerance(ratio float64, t int) float64 {
	const (
		tight          = 0.03
		leastReverse   = 5  // a share may well treble on good news
		leastForHalves = 20 // typical moves, since 3 for 2 is also the size of a crash
	)
	rises, whole := f.Move(t) > 0, ratio == math.Round(ratio)
	switch {
	case f.isCoin || f.Measure != series.ByRatio || f.Column.Role == heading.Adjusted || f.Use != series.AsAsset:
		// None of these should have splits.
		if !whole || rises && ratio < leastReverse {
			return 0
		}
		return tight
	case !whole:
		if rises || math.Log(ratio) < leastForHalves*f.nearby(t) {
			return 0
		}
		return tight
	case rises:
		return f.ownMove(t, tight, 0.07)
	}
	return f.ownMove(t, 0.06, 0.1)
}

// tradedThrough reports whether the day's high and low span over half of the jump. Then it was traded, and is no split.
func (f jumpFinder) tradedThrough(t int) bool {
	return f.Highs != nil && math.Log(f.Highs[t]/f.Lows[t]) > math.Abs(f.Move(t))/2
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

// findBeyondTotalLoss finds simple returns below -100%.
func (r *examiner) findBeyondTotalLoss(x *series.Series) (findings []finding) {
	if r.KindOf(x) != request.Returns || r.Request.Log || r.LeavesPercent(x) {
		return nil
	}
	for t, v := range x.Values {
		if v < -1 {
			findings = append(findings, finding{day: x.Days[t], what: fmt.Sprintf("has a return of %.4g%%", 100*v)})
		}
	}
	return findings
}

func (r *examiner) returnAnswers(all []*series.Series) []notice.Answer {
	answers := []notice.Answer{{Label: "They are log returns", Setting: "returns", Value: "log"}}
	if x := all[0]; x.Source.Divisor(x.Column, r.Kind) == 1 {
		answers = append(answers, notice.Answer{Label: "The returns are in percent", Setting: x.Source.Setting("percent"), Value: true})
	}
	return answers
}

func (r *examiner) findWorthless(x *series.Series) []finding {
	if len(x.FinalZeros) == 0 {
		return nil
	}
	return []finding{{day: x.FinalZeros[0], what: fmt.Sprintf("falls from %.6g to zero, and stays there", x.Values[len(x.Values)-1])}}
}

// becomeWorthless replaces the final zeros by a tiny price, since a return from a price of zero is not defined.
func becomeWorthless(x *series.Series) {
	const left = 1e-12
	for _, column := range x.Lists() {
		*column = append(*column, slices.Repeat([]float64{left * (*column)[len(x.Days)-1]}, len(x.FinalZeros))...)
	}
	for t := len(x.Days); t < len(x.Highs); t++ {
		x.Highs[t], x.Lows[t] = math.NaN(), math.NaN()
	}
	x.Days, x.IsWorthless = append(x.Days, x.FinalZeros...), true
}
