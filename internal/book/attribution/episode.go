package attribution

import (
	"cmp"
	"fmt"
	"sort"
	"time"

	"varlab/internal/base/figure"
	"varlab/internal/book/portfolio"
)

// A Period is a span of ISO dates, inclusive; an empty end is open.
type Period struct {
	Label string `json:"label,omitempty"`
	From  string `json:"from,omitempty"`
	To    string `json:"to,omitempty"`
}

// crises run from a high close of the S&P 500 to the low that followed.
var crises = []Period{
	{"The crash of 1987", "1987-08-25", "1987-12-04"},
	{"Russia's default and LTCM, 1998", "1998-07-17", "1998-08-31"},
	{"The dot-com bust", "2000-03-24", "2002-10-09"},
	{"11 September 2001", "2001-09-10", "2001-09-21"},
	{"The financial crisis", "2007-10-09", "2009-03-09"},
	{"The fall of Lehman Brothers", "2008-09-12", "2008-11-20"},
	{"The debt crises of 2011", "2011-04-29", "2011-10-03"},
	{"The end of 2018", "2018-09-20", "2018-12-24"},
	{"The Covid crash", "2020-02-19", "2020-03-23"},
	{"Rising rates, 2022", "2022-01-03", "2022-10-12"},
	{"The tariffs of 2025", "2025-02-19", "2025-04-08"},
}

// An Episode is what today's holdings lose if they are bought at one close and held to a later one.
type Episode struct {
	Label string `json:"label"`
	// From and To are the closes used: the last on or before each date that was asked for.
	From string        `json:"from"`
	To   string        `json:"to"`
	Loss figure.Number `json:"loss"`
	// Asset is the asset or position that loses the most, namely AssetLoss.
	Asset     string  `json:"asset,omitempty"`
	AssetLoss float64 `json:"assetLoss,omitempty"`
	// Reason says why there is no loss.
	Reason string `json:"reason,omitempty"`
}

// nearDays is how many calendar days a close may lie from a date and still stand for it, as over a holiday.
const nearDays = 7

// replay holds the book through a period. An open end is that of the data.
func replay(book *portfolio.Book, p Period) Episode {
	e := Episode{Label: p.Label, From: p.From, To: p.To, Loss: figure.Undefined()}
	if book.Dates == nil {
		e.Reason = "An episode needs dates, and the data have none."
		return e
	}
	first, last := cmp.Or(book.Opening, book.Dates[0]), book.Dates[book.Days()-1]
	from, to := cmp.Or(p.From, first), cmp.Or(p.To, last)
	// The day after the last close on or before a date. A date just before the data stands for its first close.
	after := func(date string) int {
		return sort.Search(book.Days(), func(day int) bool { return book.Dates[day] > max(date, first) })
	}
	start, end := after(from), after(to)
	switch slack := nearDays + 365/book.Period.PerYear(); {
	case daysBetween(from, first) > slack || daysBetween(last, to) > slack:
		e.Reason = fmt.Sprintf("The data run from %s to %s, and do not cover it.", first, last)
	case start >= end:
		e.Reason = "The data have no close after its first date and up to its last."
	default:
		scenario := book.Over(start, end-start)
		e.From, e.To = closeName(book, start-1), closeName(book, end-1)
		e.Loss = figure.Number(0 - book.Revalue(book.Days(), scenario)[0])
		e.Asset, e.AssetLoss = worstPart(book, scenario)
	}
	return e
}

// coveredCrises replays those for which the data has a close near each end.
func coveredCrises(book *portfolio.Book) []Episode {
	episodes := []Episode{}
	for _, crisis := range crises {
		e := replay(book, crisis)
		if e.Reason == "" && e.From <= crisis.From && daysBetween(e.From, crisis.From) < nearDays && daysBetween(e.To, crisis.To) < nearDays {
			episodes = append(episodes, e)
		}
	}
	return episodes
}

func daysBetween(from, to string) float64 {
	start, _ := time.Parse(time.DateOnly, from) // both have been checked
	end, _ := time.Parse(time.DateOnly, to)
	return end.Sub(start).Hours() / 24
}

// worstPart returns the asset or position that loses the most in one scenario.
func worstPart(book *portfolio.Book, scenario portfolio.Scenarios) (worst string, most float64) {
	for i, name := range book.Parts() {
		if loss := 0 - book.RevaluePart(i, book.Days(), scenario)[0]; i == 0 || loss > most {
			worst, most = name, loss
		}
	}
	return worst, most
}
