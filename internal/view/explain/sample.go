package explain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/export"
	"varlab/internal/section"
	"varlab/internal/shock"
)

// A ranking is the window's standardised outcomes, worst first, with a weight each.
type ranking struct {
	z, weights []float64
	ages       []int32
}

func (w working) ranking() ranking {
	sample := new(shock.Ranker).Rank(w.outcomes(), 0)
	slices.Reverse(sample.Sorted)
	slices.Reverse(sample.Ages)
	n := len(sample.Sorted)
	return ranking{sample.Sorted, slices.Repeat([]float64{1 / float64(n)}, n), sample.Ages}
}

// fromWindow works q out for the shocks that rest on the window's own outcomes.
func (w working) fromWindow(q float64) (tailMean []string) {
	r := w.ranking()
	switch cell := w.day.Cell; cell.Shock {
	case "gpd":
		if tailMean, inTail := w.paretoTail(q); inTail {
			return tailMean
		}
		w.orderStatistic(r, q)
		return nil
	case "bootstrap":
		w.bootstrap(r, q)
		return nil
	case "age":
		w.Text("Each day of age multiplies a z's weight by %s, and the weights add up to 1.", section.Short(cell.Decay))
		for i, age := range r.ages {
			r.weights[i] = math.Pow(cell.Decay, float64(age))
		}
		floats.Scale(1/floats.Sum(r.weights), r.weights)
	}
	w.orderStatistic(r, q)
	return r.tailMean(w.level.Level)
}

var ruleTexts = map[string]string{
	shock.Lower:        "q is the first z at which the running weight passes 1 − c",
	shock.Conservative: "q is the first z at which the running weight reaches 1 − c",
	shock.Interpolated: "q lies between two neighbours, as with a spreadsheet's PERCENTILE",
}

func (w working) orderStatistic(r ranking, q float64) {
	const around = 6
	rule := ruleTexts[w.day.Cell.Rule]
	if rule == "" {
		rule = ruleTexts[shock.Lower]
	}
	// An interpolated q can fall a rounding error short of the least z.
	at := len(r.z) - 1
	if i := slices.IndexFunc(r.z, func(z float64) bool { return z <= q }); i >= 0 {
		at = i
	}
	w.Text("Each z is a day's %s, less its mean, over its volatility. Ranked from the top, %s.", w.level.Side, rule)
	w.Table(w.rankTable(r, max(0, at-around), min(len(r.z), at+3)))
	name := func(i int) string { return section.Put(`z_{(@)}`, float64(i+1)) }
	if below := r.z[at]; below < q && at > 0 {
		share := (q - below) / (r.z[at-1] - below)
		w.Worked("q", q, name(at)+section.Put(` + @ \, (`, share)+name(at-1)+" - "+name(at)+")", section.Put(`@ + @ \times (@ - @)`, below, share, r.z[at-1], below))
	} else {
		w.Worked("q", q, name(at))
	}
}

func (w working) rankTable(r ranking, from, to int) *export.Table {
	day := w.day
	table := export.NewTable("ranks"+w.suffix, "The ranks that decide q", "Rank", "Day", "Return", "z", "Weight", "Running weight")
	running := floats.Sum(r.weights[:from])
	for i := from; i < to; i++ {
		running += r.weights[i]
		index := len(day.Window) - 1 - int(r.ages[i])
		table.Add(section.TextCell(section.Count(i+1)), section.TextCell(day.Book.DayName(day.From+index)), section.PreciseCell(day.Window[index]),
			section.PreciseCell(r.z[i]), section.FixedCell(r.weights[i], section.WorkedDigits), section.FixedCell(running, section.WorkedDigits))
	}
	return table
}

// tailMean gives the z on the boundary what is left of the tail's weight.
func (r ranking) tailMean(level float64) []string {
	tail, weight, total, last := 1-level, 0.0, 0.0, 0
	for ; last < len(r.z)-1 && weight+r.weights[last] <= tail*(1+1e-9); last++ {
		weight, total = weight+r.weights[last], total+r.weights[last]*r.z[last]
	}
	above := section.Put(`\sum_{i \le @}`, float64(last))
	if tail-weight < 1e-9*tail {
		return []string{`\frac{` + above + ` w_i z_{(i)}}{1 - c}`, section.Put(`\frac{@}{@}`, total, tail)}
	}
	return []string{
		`\frac{` + above + ` w_i z_{(i)} + (1 - c - ` + above + section.Put(` w_i) z_{(@)}}{1 - c}`, float64(last+1)),
		section.Put(`\frac{@ + @ \times @}{@}`, total, tail-weight, r.z[last], tail),
	}
}

func (w working) bootstrap(r ranking, q float64) {
	if resamples := w.day.Cell.Resamples; resamples > 0 {
		w.Text("The window's z are drawn again, n at a time with replacement, %s with seed %d. Then q and s are the averages over those resamples.",
			section.Counted(resamples, "time"), w.Settings.Seed)
		w.Worked("q", q)
		return
	}
	n := len(r.z)
	beyond := math.Floor(shock.TailCount(n, w.level.Level))
	w.Text("Averaged over all resamples of the window, q is a weighted sum of its ranked z. "+
		"The running weight at rank i is the chance that a resample holds more than %[1]s of the top i: 1 − BINOM.DIST(%[1]s, n, i/n, TRUE).", section.Short(beyond))
	const negligible = 1e-9
	from, to, running := 0, 0, 0.0
	for ; to < n && running < 1-negligible; to++ {
		reached := 1 - distuv.Binomial{N: float64(n), P: float64(to+1) / float64(n)}.CDF(beyond)
		if r.weights[to], running = reached-running, reached; running < negligible {
			from = to + 1
		}
	}
	w.Details("The weights", func(b *section.Blocks) { b.Table(w.rankTable(r, from, to)) })
	w.Worked("q", q, `\sum w_i z_{(i)}`)
}
