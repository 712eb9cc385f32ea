package series

import (
	"maps"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/sheet"
)

// join merges the series that share a name. Where both have a day, the later wins.
func (r *Set) join() {
	type entry struct{ value, unadjusted, high, low float64 }
	parts, firsts := map[string]map[sheet.Day]entry{}, map[string]*Series{}
	r.Held = slices.DeleteFunc(slices.Clone(r.Held), func(x *Series) bool {
		whole, again := parts[x.Name]
		if !again {
			whole = map[sheet.Day]entry{}
			parts[x.Name], firsts[x.Name] = whole, x
		} else {
			first := firsts[x.Name]
			first.Events, first.FinalZeros = append(first.Events, x.Events...), append(first.FinalZeros, x.FinalZeros...)
		}
		for i, v := range x.Values {
			if math.IsNaN(v) {
				continue
			}
			if old, ok := whole[x.Days[i]]; ok && old.value != v {
				r.Notes.Add(notes.Overlap, func() string { return x.NameOn(x.Days[i]) })
			}
			e := entry{v, v, math.NaN(), math.NaN()}
			if x.Closes != nil {
				e.unadjusted = x.Closes[i]
			}
			if x.Highs != nil {
				e.high, e.low = x.Highs[i], x.Lows[i]
			}
			whole[x.Days[i]] = e
		}
		return again
	})
	for _, x := range r.Held {
		x.Days, x.Values, x.Closes, x.Highs, x.Lows = slices.Sorted(maps.Keys(parts[x.Name])), nil, nil, nil, nil
		for _, day := range x.Days {
			e := parts[x.Name][day]
			x.Values, x.Closes = append(x.Values, e.value), append(x.Closes, e.unadjusted)
			x.Highs, x.Lows = append(x.Highs, e.high), append(x.Lows, e.low)
		}
		if slices.Equal(x.Values, x.Closes) {
			x.Closes = nil
		}
		// Where the files overlap, both have the same events.
		slices.SortStableFunc(x.Events, func(a, b Event) int { return int(a.Day - b.Day) })
		x.Events = slices.Compact(x.Events)
		x.FinalZeros = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(x.FinalZeros))), func(day sheet.Day) bool {
			return len(x.Days) == 0 || day <= x.Days[len(x.Days)-1]
		})
	}
}

// checkCalendars refuses series that have nothing to be aligned by.
func (r *Set) checkCalendars(first *Series) *notice.Problem {
	for _, x := range r.Held {
		if x.Group.Dates != nil && first.Group.Dates != nil {
			continue
		}
		undated := x.Source
		if x.Group.Dates != nil {
			undated = first.Source
		}
		switch {
		case r.Request.From != "" || r.Request.To != "":
			key := map[bool]string{true: "from", false: "to"}[r.Request.From != ""]
			return notice.Problemf("no-dates", "%s has no dates, so a first or last date cannot apply. Remove them, or choose the column of dates in the Data section.", undated.Name).At(key)
		case x.Group.Dates != first.Group.Dates || r.Request.Input.Join:
			return notice.Problemf("no-dates", "%s has no dates, so it cannot be aligned with the other files. Add a column of dates.", undated.Name)
		case len(x.Group.Rows) != len(first.Group.Rows):
			return notice.Problemf("no-dates", "%s has %s and %s has %s, and without dates they cannot be aligned. Add a column of dates.",
				first.Name, notice.Counted(len(first.Group.Rows), "row"), x.Name, notice.Grouped(len(x.Group.Rows)))
		}
	}
	return nil
}

func (r *Set) noValues(x *Series) *notice.Problem {
	if g := x.Group; len(x.Days) == 0 && len(g.Rows) > 0 {
		key := map[bool]string{true: "to", false: "from"}[r.to < g.Day(0)]
		return notice.Problemf("range", "%s has no rows between the chosen dates: it runs from %s to %s. Change the dates.", x.Name, g.Day(0), g.Day(len(g.Rows)-1)).At(key)
	}
	return notice.Problemf("no-data", "%s has no data: column %s has no usable values. Choose another in the Data section.", x.Name, x.Column.Header).At("input.columns")
}
