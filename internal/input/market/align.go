package market

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet"
)

// span returns the first and last day of a series.
func (x *series) span() (first, last sheet.Day) { return x.days[0], x.days[len(x.days)-1] }

// join merges the series that share a name. Where both have a day, the later wins.
func (r *reader) join() {
	type entry struct{ value, unadjusted, high, low float64 }
	parts, firsts := map[string]map[sheet.Day]entry{}, map[string]*series{}
	r.held = slices.DeleteFunc(slices.Clone(r.held), func(x *series) bool {
		whole, again := parts[x.name]
		if !again {
			whole = map[sheet.Day]entry{}
			parts[x.name], firsts[x.name] = whole, x
		} else {
			first := firsts[x.name]
			first.events, first.zeros = append(first.events, x.events...), append(first.zeros, x.zeros...)
		}
		for i, v := range x.values {
			if math.IsNaN(v) {
				continue
			}
			if old, ok := whole[x.days[i]]; ok && old.value != v {
				r.found.add(overlapNote, func() string { return x.at(x.days[i]) })
			}
			e := entry{v, v, math.NaN(), math.NaN()}
			if x.closes != nil {
				e.unadjusted = x.closes[i]
			}
			if x.highs != nil {
				e.high, e.low = x.highs[i], x.lows[i]
			}
			whole[x.days[i]] = e
		}
		return again
	})
	for _, x := range r.held {
		x.days, x.values, x.closes, x.highs, x.lows = slices.Sorted(maps.Keys(parts[x.name])), nil, nil, nil, nil
		for _, day := range x.days {
			e := parts[x.name][day]
			x.values, x.closes = append(x.values, e.value), append(x.closes, e.unadjusted)
			x.highs, x.lows = append(x.highs, e.high), append(x.lows, e.low)
		}
		if slices.Equal(x.values, x.closes) {
			x.closes = nil
		}
		// Where the files overlap, both have the same events.
		slices.SortStableFunc(x.events, func(a, b event) int { return int(a.day - b.day) })
		x.events = slices.Compact(x.events)
		x.zeros = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(x.zeros))), func(day sheet.Day) bool {
			return len(x.days) == 0 || day <= x.days[len(x.days)-1]
		})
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
			return notice.Problemf("no-dates", "%s has no dates, so a first or last date cannot apply. Remove them, or choose the column of dates in the Data section.", undated.name).At(key)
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
		first, last := x.span()
		earliest, latest, start, end = min(earliest, first), max(latest, last), max(start, first), min(end, last)
	}
	var days []sheet.Day
	total, shared, filled := 0, 0, 0
	for i, n := range r.presence(earliest, latest) {
		day := earliest + sheet.Day(i)
		if n == len(r.held) || n > 0 && r.request.Input.FillForward && day >= start && day <= end {
			days, filled = append(days, day), filled+len(r.held)-n
		}
		if total += min(n, 1); day >= start && day <= end {
			shared += min(n, 1)
		}
	}
	if len(days)*len(r.held) > sheet.MaxCells {
		return nil, notice.Problemf("limit", "The aligned series are over the limit of 50,000,000 cells. Use fewer series or dates.")
	}
	if len(days) == 0 || len(days) == 1 && r.kind == Prices {
		return nil, r.tooFew(start, end)
	}
	if int(latest-end) > max(longGap, longestWait(usualStep(days))) {
		r.notes = append(r.notes, notice.Warnf("ends-early", "The data ends on %s, because %s does. Others run to %s, so the forecast is not for today's market. Leave it out, or add its later prices.",
			end, r.endingOn(end).name, latest))
	}
	r.noteFilled(filled, len(days)*len(r.held))
	r.noteDropped(total, shared, len(days))
	return days, nil
}

// presence counts the series that have a value on each calendar day from first to last.
func (r *reader) presence(first, last sheet.Day) []int {
	present := make([]int, last-first+1)
	for _, x := range r.held {
		for _, day := range x.days {
			if day >= first && day <= last {
				present[day-first]++
			}
		}
	}
	return present
}

func (r *reader) endingOn(day sheet.Day) *series {
	return r.held[slices.IndexFunc(r.held, func(x *series) bool { return x.days[len(x.days)-1] == day })]
}

func (r *reader) noValues(x *series) *notice.Problem {
	if g := x.group; len(x.days) == 0 && len(g.rows) > 0 {
		key := map[bool]string{true: "to", false: "from"}[r.to < g.day(0)]
		return notice.Problemf("range", "%s has no rows between the chosen dates: it runs from %s to %s. Change the dates.", x.name, g.day(0), g.day(len(g.rows)-1)).At(key)
	}
	return notice.Problemf("no-data", "%s has no data: column %s has no usable values. Choose another in the Data section.", x.name, x.column.header).At("input.columns")
}

func (r *reader) tooFew(start, end sheet.Day) *notice.Problem {
	if len(r.held) == 1 {
		return notice.Problemf("no-data", "%s has only one price, and a return needs two. Use more rows.", r.held[0].name)
	}
	if start < end || r.held[0].group.dates == nil {
		return notice.Problemf("no-common-dates", "%s have too few rows in common. Leave some out, or carry the last price forward.",
			notice.Listed(namesOf(r.held), fewNames)).At("input.fillForward", fillChoice)
	}
	late := r.held[slices.IndexFunc(r.held, func(x *series) bool { return x.days[0] == start })]
	if len(late.days) == 1 {
		return notice.Problemf("no-data", "%s has only one price, on %s, and a return needs two. Leave it out.", late.name, start).At("input.columns")
	}
	early := r.endingOn(end)
	problem := notice.Problemf("no-common-dates", "The series have too few dates in common: %s ends on %s and %s begins on %s. Leave one out", early.name, end, late.name, start)
	if early.source == late.source || r.request.Input.Join {
		problem.Message += "."
		return problem.At("input.columns")
	}
	problem.Message += ", or join the files if they are parts of one series."
	return problem.At("input.join", notice.Choice{Label: "Join the files end to end", Value: true})
}

var fillChoice = notice.Choice{Label: "Carry the last price forward", Value: true}

func (r *reader) noteFilled(filled, values int) {
	if filled == 0 {
		return
	}
	how := "the last price was carried forward"
	if r.kind != Prices {
		how = "zero was used, as if the last price were carried forward"
	}
	note := notice.Notef("filled", "For %s %s. This makes risk look lower.", notice.Counted(filled, "missing value"), how)
	if float64(filled) > mostStale*float64(values) {
		note.Severity = notice.Warning
	}
	r.notes = append(r.notes, note.At("input.fillForward", notice.Choice{Label: "Drop those dates instead", Value: false}))
}

// noteDropped says how many of all dates aligning cost, and which series caused
// it. Of them, shared lie in the time when every series runs.
func (r *reader) noteDropped(total, shared, kept int) {
	if kept == total {
		return
	}
	lacks := map[*series]int{}
	for _, x := range r.held {
		lacks[x] = total - len(x.days)
	}
	causes := slices.DeleteFunc(slices.Clone(r.held), func(x *series) bool { return lacks[x] == 0 })
	slices.SortStableFunc(causes, func(a, b *series) int { return cmp.Compare(lacks[b], lacks[a]) })
	var worst []string
	for _, x := range causes[:min(len(causes), fewNames)] {
		worst = append(worst, fmt.Sprintf("%s lacks %s", x.name, notice.Grouped(lacks[x])))
	}
	note := notice.Notef("aligned", "Aligning on common dates dropped %s of %s: %s.",
		notice.Grouped(total-kept), notice.Counted(total, "row"), notice.ListedOf(worst, len(causes), ", "))
	if kept < shared {
		note.Message += " The move on a dropped date counts towards the next common date."
		note = note.At("input.fillForward", fillChoice)
	}
	// Holidays and weekends cost under a third. Beyond half, the series have different periods.
	if 2*kept < shared {
		note.Severity = notice.Warning
	}
	r.notes = append(r.notes, note)
}

// aligned returns the values of x on the kept days. A return or P&L on a dropped
// day is combined with the next, as the change in a price is.
func (r *reader) aligned(x *series, days []sheet.Day, period Period) []float64 {
	if r.kindOf(x) == Prices {
		return x.on(days, func(last float64) float64 { return last })
	}
	values := make([]float64, len(days))
	i, _ := slices.BinarySearch(x.days, r.firstCovered(x, days, period))
	for t, day := range days {
		for first := i; i < len(x.days) && x.days[i] <= day; i++ {
			if i == first {
				values[t] = x.values[i]
			} else {
				values[t] = r.combine(x, values[t], x.values[i])
			}
		}
	}
	return values
}

// firstCovered returns the first day whose move belongs to the first aligned row.
// That row is one period long, however much earlier a series begins.
func (r *reader) firstCovered(x *series, days []sheet.Day, period Period) sheet.Day {
	if !r.isDated() || period.IsDay() {
		return days[0]
	}
	step, own := usualStep(days), usualStep(x.days)
	return days[0] - sheet.Day(max(0, step-1-own/2))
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
