package portfolio

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/book/instrument"
	"varlab/internal/input/market"
)

// BackfillCode marks the note that belongs beside the headline.
const BackfillCode = "drawn-past"

// noteBackfills says how much of the history is drawn: on how many days, and for what share of today's exposures.
func (b *Book) noteBackfills(data *market.Data) []notice.Note {
	if data.Backfills == nil {
		return nil
	}
	var names []string
	var late, gross float64
	last, factors := "", b.Factors()
	for i, exposure := range b.Exposures(b.Days()) {
		name := b.Names[i]
		if factors != nil {
			if name = factors[i].Series; factors[i].Role == instrument.Yield || factors[i].Role == instrument.Volatility {
				continue
			}
		}
		gross += math.Abs(exposure)
		if j := slices.IndexFunc(data.Backfills, func(f market.Backfill) bool { return f.Series == name }); j >= 0 {
			names, late, last = append(names, name), late+math.Abs(exposure), max(last, data.Backfills[j].From)
		}
	}
	if late == 0 {
		return nil
	}
	days, _ := slices.BinarySearch(b.Dates, last)
	if days < b.Days() && data.Kind == market.Prices { // a first price is no return yet
		days++
	}
	const mostNames = 5
	share := fmt.Sprintf("%.3g%% of what you hold", 100*late/gross)
	subject := fmt.Sprintf("%s is %s, and starts on %s. Its returns on the first", names[0], share, last)
	if len(names) > 1 {
		subject = fmt.Sprintf("%s are %s, and start late, the last on %s. Their returns on up to the first", notice.Listed(names, mostNames), share, last)
	}
	return []notice.Note{notice.Notef(BackfillCode, "%s %s of the %s are estimated from the other holdings.",
		subject, notice.Grouped(days), notice.Counted(b.Days(), b.Period.Noun())).
		At("from", notice.Choice{Label: "Use only the dates from " + last, Value: last})}
}
