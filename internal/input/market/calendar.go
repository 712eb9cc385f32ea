package market

import (
	"fmt"
	"math"
	"sort"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// A calendar is the days on which a set of series is kept.
type calendar struct {
	*series.Set
	// Rows are the common days, and Days those of them that are left after resampling.
	Rows, Days []sheet.Day
	Period     Period
	backfills  []Backfill
}

// findCommonDays finds the days to keep: those on which every series has a value, or
// with input.fillForward those on which any has, while all of them run.
func (r *calendar) findCommonDays() *notice.Problem {
	earliest, latest := sheet.Day(math.MaxInt32), sheet.NoDay
	start, end := latest, earliest
	for _, x := range r.Held {
		first, last := x.Days[0], x.Days[len(x.Days)-1]
		earliest, latest, start, end = min(earliest, first), max(latest, last), max(start, first), min(end, last)
	}
	var days []sheet.Day
	total, shared, filled := 0, 0, 0
	for i, n := range r.countPerDay(earliest, latest) {
		day := earliest + sheet.Day(i)
		if n == len(r.Held) || n > 0 && r.Request.Input.FillForward && day >= start && day <= end {
			days, filled = append(days, day), filled+len(r.Held)-n
		}
		if total += min(n, 1); day >= start && day <= end {
			shared += min(n, 1)
		}
	}
	if len(days)*len(r.Held) > sheet.MaxCells {
		return notice.Problemf("limit",
			"The aligned series are over the limit of 50,000,000 cells. Use fewer series or dates.")
	}
	if len(days) == 0 || len(days) == 1 && r.Kind == Prices {
		return r.tooFew(start, end)
	}
	if int(latest-end) > max(series.LongGap, series.LongestWait(series.UsualStep(days))) {
		r.Notes.Note(notice.Warnf("ends-early", "The data ends on %s, because %s does. Others run to %s, so the forecast is not for today's market. Leave it out, or add its later prices.",
			end, r.endingOn(end).Name, latest))
	}
	r.noteFilled(filled, len(days)*len(r.Held))
	r.noteDropped(total, shared, len(days))
	r.Days = days
	return nil
}

// countPerDay counts the series that have a value on each calendar day from first to last.
func (r *calendar) countPerDay(first, last sheet.Day) []int {
	present := make([]int, last-first+1)
	for _, x := range r.Held {
		for _, day := range x.Days {
			if day >= first && day <= last {
				present[day-first]++
			}
		}
	}
	return present
}

func (r *calendar) endingOn(day sheet.Day) *series.Series {
	return source.First(r.Held, func(x *series.Series) bool { return x.Days[len(x.Days)-1] == day })
}

func (r *calendar) tooFew(start, end sheet.Day) *notice.Problem {
	if len(r.Held) == 1 {
		return notice.Problemf("no-data", "%s has only one price, and a return needs two. Use more rows.", r.Held[0].Name)
	}
	if start < end || r.Held[0].Group.Dates == nil {
		return notice.Problemf("no-common-dates", "%s have too few rows in common. Leave some out, or carry the last price forward.",
			notice.Listed(series.NamesOf(r.Held), notes.FewNames)).At("input.fillForward", fillChoice)
	}
	late := source.First(r.Held, func(x *series.Series) bool { return x.Days[0] == start })
	if len(late.Days) == 1 {
		return notice.Problemf("no-data", "%s has only one price, on %s, and a return needs two. Leave it out.", late.Name, start).At("input.columns")
	}
	early := r.endingOn(end)
	problem := notice.Problemf("no-common-dates", "The series have too few dates in common: %s ends on %s and %s begins on %s. Leave one out", early.Name, end, late.Name, start)
	if early.Source == late.Source || r.Request.Input.Join {
		problem.Message += "."
		return problem.At("input.columns")
	}
	problem.Message += ", or join the files if they are parts of one series."
	return problem.At("input.join", notice.Choice{Label: "Join the files end to end", Value: true})
}

var fillChoice = notice.Choice{Label: "Carry the last price forward", Value: true}

func (r *calendar) noteFilled(filled, values int) {
	if filled == 0 {
		return
	}
	how := "the last price was carried forward"
	if r.Kind != Prices {
		how = "zero was used, as if the last price were carried forward"
	}
	note := notice.Notef("filled", "For %s %s. This makes risk look lower.", notice.Counted(filled, "missing value"), how)
	if float64(filled) > mostStale*float64(values) {
		note.Severity = notice.Warning
	}
	r.Notes.Note(note.At("input.fillForward", notice.Choice{Label: "Drop those dates instead", Value: false}))
}

// noteDropped says how many of the total dates were dropped, and which series lack them. shared is the number of dates
// in the period that all the series cover.
func (r *calendar) noteDropped(total, shared, kept int) {
	if kept == total {
		return
	}
	causes := list.Where(r.Held, func(x *series.Series) bool { return len(x.Days) != total })
	sort.SliceStable(causes, func(i, j int) bool { return len(causes[i].Days) < len(causes[j].Days) })
	worst := list.Mapped(causes[:min(len(causes), notes.FewNames)], func(x *series.Series) string {
		return fmt.Sprintf("%s lacks %s", x.Name, notice.Grouped(total-len(x.Days)))
	})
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
	r.Notes.Note(note)
}
