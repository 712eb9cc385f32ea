package portfolio

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/instrument"
	"varlab/internal/market"
	"varlab/internal/notice"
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
	subject := fmt.Sprintf("%s starts on %s. Its returns on the first", names[0], last)
	if len(names) > 1 {
		subject = fmt.Sprintf("%s start late, the last on %s. Their returns on up to the first", notice.Listed(names, mostNames), last)
	}
	return []notice.Note{notice.Notef(BackfillCode, "%s %s of the %s are estimated from the other holdings, and that is %.2g%% of what you hold.",
		subject, notice.Grouped(days), notice.Counted(b.Days(), b.Period.Noun()), min(99, 100*late/gross)).
		At("from", notice.Choice{Label: "Use only the dates from " + last, Value: last})}
}
