package shock

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"varlab/internal/base/list"
)

// A Sample is a window's values in order of size.
type Sample struct {
	// Sorted ascends; of equal values the newest comes first.
	Sorted []float64
	// Ages holds the days since each value, 0 for the newest.
	Ages []int32
}

// A Ranker sorts a window day after day. Ranks barely change from one day to
// the next, even when a refit changes every residual, so it repairs the last
// order instead of sorting afresh. The zero value is ready to use.
type Ranker struct {
	sample Sample
	oldest float64
}

// Rank sorts values, which run from oldest to newest. The window has moved on
// advanced days since the last call and may have grown. The result does not
// depend on earlier calls, and is valid until the next.
func (r *Ranker) Rank(values []float64, advanced int) Sample {
	// Each new value costs a shift of half the window.
	const mostInsertions = 100
	r.oldest = values[0]
	if advanced < 0 || !r.repair(values, advanced) || len(r.sample.Ages)+advanced != len(values) || advanced > mostInsertions {
		r.sortAfresh(values)
		return r.sample
	}
	for age := advanced - 1; age >= 0; age-- {
		r.insert(values[len(values)-1-age], int32(age))
	}
	return r.sample
}

// Slide is Rank for values that are the last call's, moved on or grown by one
// day. It finds the two places that change by bisection.
func (r *Ranker) Slide(values []float64) Sample {
	sorted, ages := r.sample.Sorted, r.sample.Ages
	if len(sorted) == 0 {
		return r.Rank(values, 0)
	}
	if len(sorted) == len(values) {
		// Of equal values the oldest comes last.
		i := countAtMost(sorted, r.oldest) - 1
		sorted, ages = slices.Delete(sorted, i, i+1), slices.Delete(ages, i, i+1)
	}
	for i := range ages {
		ages[i]++
	}
	r.sample, r.oldest = Sample{sorted, ages}, values[0]
	r.insert(values[len(values)-1], 0)
	return r.sample
}

// repair drops the days that left the window and insertion-sorts the rest by
// their new values. It gives up once a full sort would be cheaper.
func (r *Ranker) repair(values []float64, advanced int) bool {
	ages := r.sample.Ages
	sorted := r.sample.Sorted[:len(ages)]
	budget := 4 * len(values) * bits.Len(uint(len(values)))
	kept := 0
	for _, age := range ages {
		age += int32(advanced)
		day := len(values) - 1 - int(age)
		if day < 0 {
			continue
		}
		value, i := values[day], kept
		for ; i > 0 && value <= sorted[i-1] && (value < sorted[i-1] || age < ages[i-1]); i-- {
			sorted[i], ages[i] = sorted[i-1], ages[i-1]
		}
		sorted[i], ages[i] = value, age
		if budget -= kept - i; budget < 0 {
			return false
		}
		kept++
	}
	r.sample = Sample{sorted[:kept], ages[:kept]}
	return true
}

// insert adds a value newer than all others.
func (r *Ranker) insert(value float64, age int32) {
	i := sort.SearchFloat64s(r.sample.Sorted, value)
	r.sample = Sample{slices.Insert(r.sample.Sorted, i, value), slices.Insert(r.sample.Ages, i, age)}
}

// sortAfresh repairs a rough order, or compares the values in full if that order was too rough.
func (r *Ranker) sortAfresh(values []float64) {
	r.sample = Sample{slices.Grow(r.sample.Sorted[:0], len(values)), roughOrder(values)}
	if r.repair(values, 0) {
		return
	}
	ages := r.sample.Ages
	for age := range ages { // the repair that was given up has overwritten some
		ages[age] = int32(age)
	}
	value := func(age int32) float64 { return values[len(values)-1-int(age)] }
	sort.SliceStable(ages, func(i, j int) bool { return value(ages[i]) < value(ages[j]) })
	r.sample.Sorted = list.Mapped(ages, value)
}

// roughOrder returns the ages of the values, dealt into as many bins as there are values.
// The bins are even in x/(m + |x|), where m is the mean of |x|, so returns and residuals fill them about evenly.
func roughOrder(values []float64) []int32 {
	n, typical := len(values), math.SmallestNonzeroFloat64
	for _, x := range values {
		typical += math.Abs(x) / float64(n)
	}
	bins, starts, ages := make([]int32, n), make([]int32, n+1), make([]int32, n)
	for age := range n {
		x := values[n-1-age]
		bins[age] = int32(min(max(int(float64(n)*(1+x/(typical+math.Abs(x)))/2), 0), n-1))
		starts[bins[age]+1]++
	}
	for bin := range n {
		starts[bin+1] += starts[bin]
	}
	for age, bin := range bins {
		ages[starts[bin]] = int32(age)
		starts[bin]++
	}
	return ages
}
