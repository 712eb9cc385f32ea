package market

import (
	"fmt"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

const (
	staleRun  = 7   // days without a change
	mostStale = 0.1 // of the rows, which lowers a volatility by 5%
)

// remark notes what is odd in an aligned series, where no answer would give a better figure.
func (r *reader) remark(x *series, days []sheet.Day, values []float64) {
	if x.use != asAsset || x.isWorthless {
		return
	}
	r.findStale(x, days, values)
	if r.kind == Returns && !r.request.Log && x.column.Role == heading.LogReturn {
		r.found.addf(logNote, "%s", x.name).offer("returns", notice.Choice{Label: "They are log returns", Value: "log"})
	}
}

// findStale notes runs of the same price, or of returns of zero, and warns if they are much of the data.
func (r *reader) findStale(x *series, days []sheet.Day, values []float64) {
	type run struct{ start, length int }
	var runs []run
	length, total := 0, 0
	for t := 0; t <= len(values); t++ {
		if t < len(values) && x.measure.standsStill(values, t) {
			length++
			continue
		}
		if length >= staleRun {
			runs, total = append(runs, run{t - length, length}), total+length
		}
		length = 0
	}
	for _, stale := range runs {
		// A run at the end sets tomorrow's volatility, however long the history is.
		matters := float64(total) > mostStale*float64(len(values)) || stale.start+stale.length == len(values)
		r.found.add(graded(matters && !heading.NamesCash(x.name), staleNote, stillNote), func() string {
			return fmt.Sprintf("%s stands still for %s", x.at(days[stale.start]), notice.Counted(stale.length, "row"))
		})
	}
}
