package attribution

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"time"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/stats/shock"
)

const worstDays = 10

// stressedLength is the Basel rules' year of 250 trading days, in rows of the
// data. Months and longer have too few rows in a year to hold a tail.
func stressedLength(period market.Period) int {
	const tradingDays, fewestRows = 250, 36
	if period.IsDay() {
		return tradingDays
	}
	return max(fewestRows, int(period.PerYear()))
}

// Scenarios are the user's own stress tests.
type Scenarios struct {
	// From and To, inclusive ISO dates, replace the worst year as the
	// stressed period. An empty end is open.
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	// Shocks are sudden moves by series or currency: -0.1 is a fall of 10%, or of
	// 0.1 under price changes. For a yield, 0.01 is a rise of one percentage point.
	Shocks map[string]float64 `json:"shocks,omitempty"`
	// Parallel is added to every yield. Twist is added to each curve's longest
	// yield less its shortest, about the maturity midway between them.
	Parallel float64 `json:"parallel,omitempty"`
	Twist    float64 `json:"twist,omitempty"`
	// Volatility is added to that of every option: 0.1 takes 20% to 30%.
	Volatility float64 `json:"volatility,omitempty"`
	// Spread moves what is not shocked by its expectation, given the shocks. They may then name a series that is not held.
	Spread bool `json:"spread,omitempty"`
	// Episodes are periods through which today's holdings are held.
	Episodes []Period `json:"episodes,omitempty"`
}

// Stress is what today's holdings would lose in bad times.
type Stress struct {
	// Chosen is true if the user picked the stressed period.
	Chosen    bool       `json:"chosen"`
	Levels    []Stressed `json:"levels"`
	WorstDays []Replay   `json:"worstDays"`
	// Episodes are those of the settings, and Crises the well-known ones that the data cover.
	Episodes []Episode `json:"episodes,omitempty"`
	Crises   []Episode `json:"crises"`
	// Period is the user's stressed period as an episode.
	Period *Episode      `json:"period,omitempty"`
	Shock  *Shock        `json:"shock,omitempty"`
	Notes  []notice.Note `json:"notes,omitempty"`
}

// Stressed is the historical VaR and ES of today's holdings over a period.
type Stressed struct {
	Level float64 `json:"level"`
	Risk
	From  string `json:"from"`
	To    string `json:"to"`
	Days  int    `json:"days"`
	First int    `json:"-"` // the day of the book that From names
}

// A Replay is a past day's returns applied to today's holdings.
type Replay struct {
	Date string  `json:"date"`
	Loss float64 `json:"loss"`
	// Asset is the asset or position that lost the most that day, namely AssetLoss.
	Asset     string  `json:"asset"`
	AssetLoss float64 `json:"assetLoss"`
}

// A Past is what the stress tests draw on beside the days of the book.
type Past struct {
	// Unbroken is the book on all the days of the data, also where the user keeps to one kind of market.
	Unbroken *portfolio.Book
	Data     *market.Data
	// First is the first day of the book's last window.
	First int
}

// StressTest stresses the book's last exposures. The error is a
// notice.Problem with the scenarios.
func StressTest(book *portfolio.Book, past Past, levels []float64, rule string, scenarios Scenarios) (*Stress, error) {
	first, end, err := scenarios.period(book)
	if err != nil {
		return nil, err
	}
	s := &Stress{Chosen: scenarios.From != "" || scenarios.To != ""}
	if s.Shock, err = scenarios.shock(book, past); err != nil {
		return nil, err
	}
	if s.Crises = coveredCrises(past.Unbroken); s.Chosen {
		s.Period = new(replay(past.Unbroken, Period{"Your stressed period", scenarios.From, scenarios.To}))
	}
	for i, period := range scenarios.Episodes {
		period.Label = cmp.Or(period.Label, fmt.Sprint("Episode ", i+1))
		s.Episodes = append(s.Episodes, replay(past.Unbroken, period))
	}
	s.Notes = scenarios.unused(book)
	losses := Replayed(book)
	days := end - first
	if !s.Chosen {
		year := stressedLength(book.Period)
		if days = min(days, year); days < year {
			s.Notes = append(s.Notes, notice.Notef("stress", "The data hold fewer than %s, so the stressed period is all %d of them.", notice.Counted(year, book.Period.Noun()), days))
		}
	}
	for _, level := range levels {
		start, risk := worstPeriod(losses[first:end], days, level, rule)
		start += first
		s.Levels = append(s.Levels, Stressed{level, risk, book.DayName(start), book.DayName(start + days - 1), days, start})
		if shock.TailCount(days, level) < 1 && rule != shock.Extended {
			s.Notes = append(s.Notes, notice.Warnf("stress", "The stressed period is too short to see beyond %.6g%%, so stressed VaR and ES rest on its largest loss.", 100*level))
		}
	}
	s.WorstDays = replayWorst(book, losses)
	return s, nil
}

// Replayed returns what the book's last holdings would have lost on each day.
func Replayed(book *portfolio.Book) []float64 {
	return negated(book.Revalue(book.Days(), book.History(0, book.Days())))
}

// worstPeriod finds the run of so many days with the highest VaR. Many runs
// share that VaR; of those it takes the first with the highest ES.
func worstPeriod(losses []float64, days int, level float64, rule string) (first int, worst Risk) {
	var ranker shock.Ranker
	ofOneDay := rule == shock.Lower || rule == shock.Conservative
	for start, ranked := 0, 0; start+days <= len(losses); start++ {
		if ofOneDay && start > 0 && losses[start+days-1] < float64(worst.VaR) {
			continue // only a loss that reaches the record can set a new one
		}
		sample := ranker.Rank(losses[start:start+days], start-ranked)
		ranked = start
		risk := newRisk(shock.ByRule(sample.Sorted, rule).Risk(level))
		if start == 0 || risk.VaR > worst.VaR || risk.VaR == worst.VaR && risk.ES > worst.ES {
			first, worst = start, risk
		}
	}
	return first, worst
}

func replayWorst(book *portfolio.Book, losses []float64) (worst []Replay) {
	left := slices.Clone(losses)
	for range min(worstDays, len(losses)) {
		day := floats.MaxIdx(left)
		asset, loss := worstPart(book, book.History(day, day+1))
		worst, left[day] = append(worst, Replay{book.DayName(day), losses[day], asset, loss}), math.Inf(-1)
	}
	return worst
}

// period returns the days first..end-1 in which the stressed period must lie.
func (s Scenarios) period(book *portfolio.Book) (first, end int, err error) {
	if s.From == "" && s.To == "" {
		return 0, book.Days(), nil
	}
	key := "stress.from"
	if s.From == "" {
		key = "stress.to"
	}
	if book.Dates == nil {
		return 0, 0, notice.Problemf("stress", "A stressed period of your own needs dates, and the data have none. Clear it to use the worst period in the data.").At(key)
	}
	first = sort.SearchStrings(book.Dates, s.From)
	end = sort.Search(book.Days(), func(day int) bool { return s.To != "" && book.Dates[day] > s.To })
	if first >= end {
		return 0, 0, notice.Problemf("stress", "No return falls in the stressed period that was chosen. Choose a period within %s to %s.",
			book.Dates[0], book.Dates[book.Days()-1]).At(key)
	}
	return first, end, nil
}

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
