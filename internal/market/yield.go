package market

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"varlab/internal/sheet"
)

// highestYield is the median, in percent, above which a series is no yield whatever it is called.
const highestYield = 25

// yieldName matches the words for a yield, the benchmark rates, the tickers of
// FRED and Yahoo, and a bare maturity such as 10Y or 3 Mo.
var yieldName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`yield|\byld|\bytm\b|interest rate|rente\b|ranta\b|zins|umlaufrendite|\btaux d.int|\btasa de int|利率|利回り|금리` +
		`|libor|[a-z]ibor|\b(sofr|sonia|estr|eonia|effr|dff|fedfunds|t.?bill)\b|\^(tnx|tyx|fvx|irx)` +
		`|\b(dgs|gs|dtb|tb|tcm|dfii|sveny|usgg)\d|^\d+(\.\d+)? ?(m|mo|months?|y|yr|years?)$`)
})

// namesYield reports whether a header or a file's name speaks of a yield, and not of a high-yield fund.
func namesYield(name string) bool {
	name = strings.ReplaceAll(sheet.Fold(name), "_", " ")
	return yieldName().MatchString(name) && !strings.Contains(strings.ReplaceAll(name, "-", " "), "high yield")
}

// isYield reports whether a series that is read as prices is more likely a yield.
func (x *series) isYield(values []float64) bool {
	if median(slices.Clone(values)) > highestYield {
		return false
	}
	alone := len(x.source.series) == 1
	return x.column.percent || namesYield(x.name) || namesYield(x.column.label) || alone && namesYield(x.source.stem()) || movesIgnoreLevel(values)
}

// movesIgnoreLevel reports whether the steps of a series stay the same size
// while its level changes severalfold. Those of a price grow with it.
func movesIgnoreLevel(values []float64) bool {
	const (
		fewestRows     = 200
		leastRange     = 3    // from the lowest quarter of the levels to the highest
		mostElasticity = 0.25 // of the steps to the level: about 1 for a price
		fewestTicks    = 2    // below this the steps of a cheap share are set by its tick
	)
	if len(values) < fewestRows || slices.Max(values) < leastRange*slices.Min(values) {
		return false
	}
	type move struct{ level, step float64 }
	moves, tick := make([]move, len(values)-1), math.Inf(1)
	for t := range moves {
		if moves[t] = (move{values[t], math.Abs(values[t+1] - values[t])}); moves[t].step > 0 {
			tick = min(tick, moves[t].step)
		}
	}
	slices.SortFunc(moves, func(a, b move) int { return cmp.Compare(a.level, b.level) })
	var low, high move
	quarter := len(moves) / 4
	for i, m := range moves[:quarter] {
		top := moves[len(moves)-1-i]
		low, high = move{low.level + m.level, low.step + m.step}, move{high.level + top.level, high.step + top.step}
	}
	return high.level > leastRange*low.level && low.step > fewestTicks*tick*float64(quarter) &&
		math.Log(high.step/low.step) < mostElasticity*math.Log(high.level/low.level)
}
