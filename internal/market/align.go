package market

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"varlab/internal/notice"
	"varlab/internal/sheet"
)

// span returns the first and last day on which x has a value, and how many it has.
func (x *series) span() (first, last sheet.Day, count int) {
	for i, v := range x.values {
		if !math.IsNaN(v) {
			if count++; count == 1 {
				first = x.days[i]
			}
			last = x.days[i]
		}
	}
	return first, last, count
}

// join merges the series that share a name. Where both have a day, the later wins.
func (r *reader) join() {
	parts := map[string]map[sheet.Day]float64{}
	r.held = slices.DeleteFunc(slices.Clone(r.held), func(x *series) bool {
		whole, again := parts[x.name]
		if !again {
			whole = map[sheet.Day]float64{}
			parts[x.name] = whole
		}
		for i, v := range x.values {
			if old, ok := whole[x.days[i]]; !math.IsNaN(v) {
				if whole[x.days[i]] = v; ok && old != v {
					r.found.add(overlapNote, func() string { return x.at(x.days[i]) })
				}
			}
		}
		return again
	})
	for _, x := range r.held {
		x.days, x.values = slices.Sorted(maps.Keys(parts[x.name])), x.values[:0]
		for _, day := range x.days {
			x.values = append(x.values, parts[x.name][day])
		}
	}
}

// checkCalendars refuses series that have nothing to be aligned by.
func (r *reader) checkCalendars() *notice.Problem {
	first := r.held[0]
	for _, x := range r.held {
		if x.group.dates != nil && first.group.dates != nil {
			continue
		}
		undated := x.source
		if x.group.dates != nil {
			undated = first.source
		}
		switch {
		case r.request.From != "" || r.request.To != "":
			key := map[bool]string{true: "from", false: "to"}[r.request.From != ""]
			return notice.Problemf("no-dates", "%s has no dates, so from and to cannot apply. Remove them, or name the dates in input.dateColumn.", undated.name).At(key)
		case x.group.dates != first.group.dates || r.request.Input.Join:
			return notice.Problemf("no-dates", "%s has no dates, so it cannot be aligned with the other files. Add a column of dates.", undated.name)
		case len(x.group.rows) != len(first.group.rows):
			return notice.Problemf("no-dates", "%s has %s and %s has %s, and without dates they cannot be aligned. Add a column of dates.",
				first.name, notice.Counted(len(first.group.rows), "row"), x.name, notice.Grouped(len(x.group.rows)))
		}
	}
	return nil
}

// align returns the days to keep: those on which every series has a value, or
// with input.fillForward those on which any has, while all of them run.
func (r *reader) align() ([]sheet.Day, *notice.Problem) {
	earliest, latest := sheet.Day(math.MaxInt32), sheet.NoDay
	start, end := latest, earliest
	for _, x := range r.held {
		first, last, count := x.span()
		if count == 0 {
			return nil, r.noValues(x)
		}
		earliest, latest, start, end = min(earliest, first), max(latest, last), max(start, first), min(end, last)
	}
	present := make([]int, latest-earliest+1)
	for _, x := range r.held {
		for i, v := range x.values {
			if !math.IsNaN(v) {
				present[x.days[i]-earliest]++
			}
		}
	}

	var days []sheet.Day
	total, filled := 0, 0
	for i, n := range present {
		day := earliest + sheet.Day(i)
		if n == len(r.held) || n > 0 && r.request.Input.FillForward && day >= start && day <= end {
			days, filled = append(days, day), filled+len(r.held)-n
		}
		total += min(n, 1)
	}
	if len(days)*len(r.held) > sheet.MaxCells {
		return nil, notice.Problemf("limit", "The aligned series are over the limit of 50,000,000 cells. Use fewer series or dates.")
	}
	if len(days) == 0 || len(days) == 1 && r.kind == Prices {
		return nil, r.tooFew(start, end)
	}
	r.noteAlignment(total, len(days), filled)
	return days, nil
}

func (r *reader) noValues(x *series) *notice.Problem {
	if g := x.group; len(x.days) == 0 && len(g.rows) > 0 {
		key := map[bool]string{true: "to", false: "from"}[r.to < g.day(0)]
		return notice.Problemf("range", "%s has no rows between from and to: it runs from %s to %s. Change the dates.", x.name, g.day(0), g.day(len(g.rows)-1)).At(key)
	}
	return notice.Problemf("no-data", "%s has no data: column %s has no usable values. Choose another in input.columns.", x.name, x.column.header).At("input.columns")
}

func (r *reader) tooFew(start, end sheet.Day) *notice.Problem {
	if len(r.held) == 1 {
		return notice.Problemf("no-data", "%s has only one price, and a return needs two. Use more rows.", r.held[0].name)
	}
	if start < end || r.held[0].group.dates == nil {
		return notice.Problemf("no-common-dates", "%s have too few rows in common. Leave some out, or set input.fillForward to carry the last price forward.",
			notice.Listed(namesOf(r.held), fewNames)).At("input.fillForward", notice.Choice{Label: "Carry the last price forward", Value: true})
	}
	late := r.held[slices.IndexFunc(r.held, func(x *series) bool { first, _, _ := x.span(); return first == start })]
	early := r.held[slices.IndexFunc(r.held, func(x *series) bool { _, last, _ := x.span(); return last == end })]
	problem := notice.Problemf("no-common-dates", "The series have too few dates in common: %s ends on %s and %s begins on %s. Leave one out", early.name, end, late.name, start)
	if early.source == late.source || r.request.Input.Join {
		problem.Message += " of input.columns."
		return problem.At("input.columns")
	}
	problem.Message += ", or set input.join if the files are parts of one series."
	return problem.At("input.join", notice.Choice{Label: "Join the files end to end", Value: true})
}

// noteAlignment says what aligning cost, and which series caused it.
func (r *reader) noteAlignment(total, kept, filled int) {
	if filled > 0 {
		how := "the last price was carried forward"
		if r.kind != Prices {
			how = "zero was used, as if the last price were carried forward"
		}
		r.notes = append(r.notes, notice.Notef("filled", "For %s %s. This makes risk look lower.", notice.Counted(filled, "missing value"), how))
	}
	if kept == total {
		return
	}
	lacks := map[*series]int{}
	for _, x := range r.held {
		_, _, count := x.span()
		lacks[x] = total - count
	}
	causes := slices.DeleteFunc(slices.Clone(r.held), func(x *series) bool { return lacks[x] == 0 })
	slices.SortStableFunc(causes, func(a, b *series) int { return cmp.Compare(lacks[b], lacks[a]) })
	var worst []string
	for _, x := range causes[:min(len(causes), fewNames)] {
		worst = append(worst, fmt.Sprintf("%s lacks %s", x.name, notice.Grouped(lacks[x])))
	}
	remedy := " Set input.fillForward to carry the last price over gaps instead."
	if r.request.Input.FillForward {
		remedy = " Nothing is carried before a series begins or after it ends."
	}
	r.notes = append(r.notes, notice.Notef("aligned", "Aligning on common dates dropped %s of %s: %s.%s",
		notice.Grouped(total-kept), notice.Counted(total, "row"), notice.ListedOf(worst, len(causes), ", "), remedy))
}

// on returns the values of x on the given days. Where it has none, fill gets the
// last value it had.
func (x *series) on(days []sheet.Day, fill func(last float64) float64) []float64 {
	if slices.Equal(days, x.days) && !slices.ContainsFunc(x.values, math.IsNaN) {
		return x.values
	}
	values, last, i := make([]float64, len(days)), math.NaN(), 0
	for t, day := range days {
		found := false
		for ; i < len(x.days) && x.days[i] <= day; i++ {
			if !math.IsNaN(x.values[i]) {
				last, found = x.values[i], x.days[i] == day
			}
		}
		if values[t] = last; !found {
			values[t] = fill(last)
		}
	}
	return values
}
