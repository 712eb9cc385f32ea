package align

import (
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
)

// LeadCode marks the note that offers weekly data where closing times differ.
const LeadCode = "closing-times"

// OfferWeeks notes a held asset that follows another a day later. values are those of the held series.
func (r *Calendar) OfferWeeks(values [][]float64) {
	const fewestDays, mostDays = 250, 1000 // a year of weeks is the least that is worth offering
	if !r.IsDated() || !r.Period.IsDay() || len(r.Request.Extra) > 0 {
		return
	}
	var names []string
	var moves [][]float64
	for i, x := range r.Held[:len(values)] {
		first := 0 // a drawn past says nothing about closing times
		if j := slices.IndexFunc(r.Backfills, func(b Backfill) bool { return b.Series == x.Name }); j >= 0 {
			first = sort.Search(len(r.Days), func(t int) bool { return r.Days[t].String() >= r.Backfills[j].From })
		}
		first = max(first+1, len(r.Days)-mostDays)
		if x.Use != series.AsAsset || len(r.Days)-first < fewestDays {
			continue
		}
		own := make([]float64, len(r.Days)-first)
		for t := range own {
			own[t] = x.Measure.MoveAt(values[i], first+t)
		}
		if figure.Defined(floats.Sum(own)) {
			names, moves = append(names, x.Name), append(moves, own)
		}
	}
	if len(moves) < 2 {
		return
	}
	if lead, found := behaviour.FindLead(moves); found {
		note := notice.Notef(LeadCode, "%s and %s correlate %.2f by the day and %.2f over five days: %[2]s follows "+
			"a day later, as when markets close at different times. Daily figures miss that.",
			names[lead.Leader], names[lead.Follower], lead.Daily, lead.Weekly)
		r.Notes.Note(note.At("input.resample", resampleChoice(request.Week)))
	}
}
