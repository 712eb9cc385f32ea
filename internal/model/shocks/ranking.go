package shocks

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

// sampleLaw is the law of a distribution that is read off the window's own outcomes.
func sampleLaw(ofSample func(model.Window, shock.Sample) shock.Distribution) model.Law {
	return model.Law{OfSample: ofSample, At: func(w model.Window, _ []float64) shock.Distribution { return ofSample(w, w.Sample()) }}
}

// A ranking is the window's standardised outcomes, worst first, with a weight each.
type ranking struct {
	z, weights []float64
	ages       []int32
}

// noDay is the age of an entry that stands for what is worse than any day of the window.
const noDay = -1

func rank(w model.Working) ranking {
	sample := new(shock.Ranker).Rank(w.Outcomes(), 0)
	slices.Reverse(sample.Sorted)
	slices.Reverse(sample.Ages)
	n := len(sample.Sorted)
	return ranking{sample.Sorted, slices.Repeat([]float64{1 / float64(n)}, n), sample.Ages}
}

var ruleTexts = map[string]string{
	shock.Lower:        "q is the first z at which the running weight passes 1 − c",
	shock.Conservative: "q is the first z at which the running weight reaches 1 − c",
	shock.Interpolated: "q lies between two neighbours, as with a spreadsheet's PERCENTILE",
}

func orderStatistic(w model.Working, r ranking, rule string, q float64) {
	const around = 6
	// An interpolated q can fall a rounding error short of the least z.
	at := len(r.z) - 1
	if i := slices.IndexFunc(r.z, func(z float64) bool { return z <= q }); i >= 0 {
		at = i
	}
	w.Text("Each z is a %s's %s, less its mean, over its volatility. Ranked from the top, %s.", w.Noun, w.Side, ruleTexts[rule])
	w.Table(rankTable(w, r, max(0, at-around), min(len(r.z), at+3)))
	name := func(i int) string { return section.Put(`z_{(@)}`, float64(i+1)) }
	if below := r.z[at]; below < q && at > 0 {
		share := (q - below) / (r.z[at-1] - below)
		w.Worked("q", q, name(at)+section.Put(` + @ \, (`, share)+name(at-1)+" - "+name(at)+")", section.Put(`@ + @ \times (@ - @)`, below, share, r.z[at-1], below))
	} else {
		w.Worked("q", q, name(at))
	}
}

func rankTable(w model.Working, r ranking, from, to int) *export.Table {
	table := export.NewTable("ranks"+w.Suffix, "The ranks that decide q", "Rank", "Date", "Return", "z", "Weight", "Running weight")
	running := floats.Sum(r.weights[:from])
	for i := from; i < to; i++ {
		running += r.weights[i]
		date, value := section.TextCell("the tail beyond"), export.Cell{}
		if index := len(w.Standardised) - 1 - int(r.ages[i]); r.ages[i] != noDay {
			date, value = section.TextCell(w.Book.DayName(w.ResidualsFrom+index)), section.PreciseCell(w.Standardised[index])
		}
		table.Add(section.TextCell(notice.Grouped(i+1)), date, value,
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
