package market

import (
	"cmp"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/doubt"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/sheet"
)

var fitted = notes.Routine("not-held", "Series that are not held were put on the holdings' dates. "+
	"Each stands still on a date that it lacks, and a move on any other date counts towards the next: %s.")

func unfit(format string, args ...any) *notice.Problem {
	return notice.Problemf("not-held", format, args...)
}

// addBeside puts the series that are not held after the others, now that all is settled for those. The calendar does
// not change: a series that lacks too many of its days is refused, and one that starts late is given a past.
func (r *calendar) addBeside(d *Data) *notice.Problem {
	sets, problem := r.ReadBeside()
	if problem != nil || sets == nil {
		return problem
	}
	var others, late, lateAndFiner []*series.Series
	for _, set := range sets {
		others, d.Doubts = append(others, set.Held...), append(d.Doubts, doubt.Examine(set).Questions(r.Rows)...)
	}
	for _, x := range others {
		if r.Conform(x); len(x.Days) < 2 {
			return unfit("%s has too few values on the dates of the holdings. Give it for their dates.", x.Name)
		}
		if problem := cmp.Or(r.matchPeriods(x), r.checkCover(x)); problem != nil {
			return problem
		}
		if x.Days[0] > r.Rows[0] && r.isFiner(x) {
			lateAndFiner = append(lateAndFiner, x)
		} else if x.Days[0] > r.Days[0] {
			late = append(late, x)
		}
	}
	if problem := cmp.Or(r.drawPasts(lateAndFiner, r.Rows), r.drawPasts(late, r.Days)); problem != nil {
		return problem
	}
	if hints := series.CurrenciesOf(slices.Concat(r.Held, others)); hints != nil {
		clear(hints[:len(r.Held)]) // the names of the others are no hint of the held series' currencies
		copy(hints, d.Currencies)
		d.Currencies = hints
	}
	r.Held, d.NotHeld = slices.Concat(r.Held, others), len(others)
	return nil
}

// matchPeriods moves the dates of weekly or slower rows to those that the holdings have in the same period. One
// source dates a month by its last day, another by its last day of trading, and a third by its first.
func (r *calendar) matchPeriods(x *series.Series) *notice.Problem {
	if !r.IsDated() || r.Period.IsDay() {
		return nil
	}
	opens := func(day sheet.Day) bool { return r.Period.number(day-1) < r.Period.number(day) }
	own, _ := periodOf(x.Days)
	if own.Name != r.Period.Name {
		if own.PerYear() > r.Period.PerYear() && behaviour.Share(r.Days, opens) > 0.5 {
			return unfit("The holdings are dated by the start of each %s, so it is not known which "+
				"values of %s go with them. Give its %s values.", r.Period.Name, x.Name, r.Period.Adjective())
		}
		return nil
	}
	last, numbers := r.Days[len(r.Days)-1], list.Mapped(r.Days, r.Period.number)
	for t, day := range x.Days {
		i, found := slices.BinarySearch(numbers, r.Period.number(day))
		// A Wednesday is no Friday, and a whole month is not the unfinished one that ends the holdings.
		if !found || own.Name == request.Week && max(day-r.Days[i], r.Days[i]-day) > 1 ||
			day > last+mostLag && !opens(last) {
			continue
		}
		if (t == 0 || x.Days[t-1] < r.Days[i]) && (t+1 == len(x.Days) || r.Days[i] < x.Days[t+1]) {
			x.Days[t] = r.Days[i]
		}
	}
	return nil
}

// mostLag is how many calendar days a series may end before the holdings, as over Easter.
const mostLag = 6

// checkCover refuses a series whose last value would have to stand for too long, or on too many days.
func (r *calendar) checkCover(x *series.Series) *notice.Problem {
	first, _ := slices.BinarySearch(r.Days, x.Days[0])
	lacking, hole, row := 0, -1, 0 // row is the last of x up to the day
	for _, day := range r.Days[first:] {
		for row+1 < len(x.Days) && x.Days[row+1] <= day {
			row++
		}
		if x.Days[row] < day {
			lacking++
		}
		if day-x.Days[row] > series.LongGap {
			hole = row
		}
	}
	days, last, end := len(r.Days)-first, r.Days[len(r.Days)-1], x.Days[row]
	own, _ := periodOf(x.Days)
	isSlower := own.PerYear() < r.Period.PerYear()/2
	switch {
	case !r.IsDated() && first+lacking > 0:
		return unfit("%s has no value on %s of the holdings. Fill them in, or add a column of dates.",
			x.Name, notice.Counted(first+lacking, "row"))
	case !r.IsDated():
		return nil
	case days == 0 || end < r.Days[0]:
		return unfit("%s runs from %s to %s, and the holdings from %s to %s. Give it for their dates.",
			x.Name, x.Days[0], x.Days[len(x.Days)-1], r.Days[0], last)
	case isSlower && slices.Contains(request.Resamplings, own.Name):
		return unfit("%s is %s, and the holdings are %s. Give its %[3]s values, or take all by the %s.",
			x.Name, own.Adjective(), r.Period.Adjective(), own.Name).At("input.resample", resampleChoice(own.Name))
	case !isSlower && last-end > mostLag:
		return unfit("%s has no value from %s to %s, when the holdings end. Add its later values, "+
			"or end the data there.", x.Name, end+1, last).At("to", dateChoice("to", end))
	case !isSlower && hole >= 0:
		return unfit("%s has no value between %s and %s, unlike the holdings. Fill that in, or start after it.",
			x.Name, x.Days[hole], x.Days[hole+1]).At("from", dateChoice("from", x.Days[hole+1]))
	case isSlower || 2*lacking > days:
		return unfit("%s has a value on only %s of the holdings' %s. Give it for their dates.",
			x.Name, notice.Grouped(days-lacking), notice.Counted(days, "date"))
	case x.Measure == series.ByDifference && x.Days[0]-r.Days[0] > mostLag:
		return unfit("%s begins on %s, after the holdings, and the past of a yield or a volatility "+
			"cannot be drawn. Add its earlier values, or start the data there.", x.Name, x.Days[0]).
			At("from", dateChoice("from", x.Days[0]))
	}
	before, _ := slices.BinarySearch(x.Days, r.Days[0])
	if others := row + 1 - before - (days - lacking); lacking > 0 || others > 0 && !r.isResampled() {
		r.Notes.Addf(fitted, "%s lacks %s and has %s",
			x.Name, notice.Counted(lacking, "date"), notice.Counted(others, "other"))
	}
	return nil
}

func dateChoice(setting string, day sheet.Day) notice.Choice {
	return notice.Choice{Label: "Use only the dates " + setting + " " + day.String(), Value: day.String()}
}
