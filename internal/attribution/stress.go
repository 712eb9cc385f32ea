package attribution

import (
	"maps"
	"math"
	"slices"
	"sort"
	"strings"

	"varlab/internal/notice"
	"varlab/internal/portfolio"
	"varlab/internal/shock"
)

const (
	stressedDays = 250
	worstDays    = 10
)

// Scenarios are the user's own stress tests.
type Scenarios struct {
	// From and To, inclusive ISO dates, replace the worst 250 days as the
	// stressed period. An empty end is open.
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	// Shocks are one-day moves by asset: -0.1 is a fall of 10%, or of 0.1 under price changes.
	Shocks map[string]float64 `json:"shocks,omitempty"`
}

// Stress is what today's holdings would lose in bad times.
type Stress struct {
	// Chosen is true if the user picked the stressed period.
	Chosen    bool          `json:"chosen"`
	Levels    []Stressed    `json:"levels"`
	WorstDays []Replay      `json:"worstDays"`
	Shock     *Shock        `json:"shock,omitempty"`
	Notes     []notice.Note `json:"notes,omitempty"`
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
	// Asset lost the most that day, namely AssetLoss.
	Asset     string  `json:"asset"`
	AssetLoss float64 `json:"assetLoss"`
}

// A Shock is the outcome of the user's moves. Other assets stand still.
type Shock struct {
	Loss   float64        `json:"loss"`
	Assets []ShockedAsset `json:"assets"`
}

// A ShockedAsset is one move and what it costs.
type ShockedAsset struct {
	Asset    string  `json:"asset"`
	Exposure float64 `json:"exposure"`
	Move     float64 `json:"move"`
	Loss     float64 `json:"loss"`
}

// StressTest stresses the book's last exposures. The error is a
// notice.Problem with the scenarios.
func StressTest(book *portfolio.Book, levels []float64, scenarios Scenarios) (*Stress, error) {
	first, end, err := scenarios.period(book)
	if err != nil {
		return nil, err
	}
	exposures := book.Exposures(book.Days())
	s := &Stress{Chosen: scenarios.From != "" || scenarios.To != ""}
	if s.Shock, err = scenarios.shock(book, exposures); err != nil {
		return nil, err
	}
	losses := Replayed(book)
	days := end - first
	if !s.Chosen {
		days = min(days, stressedDays)
		if days < stressedDays {
			s.Notes = append(s.Notes, notice.Notef("stress", "The data hold fewer than %d days, so the stressed period is all %d of them.", stressedDays, days))
		}
	}
	for _, level := range levels {
		start, risk := worstPeriod(losses[first:end], days, level)
		start += first
		s.Levels = append(s.Levels, Stressed{level, risk, book.DayName(start), book.DayName(start + days - 1), days, start})
		if shock.TailCount(days, level) < 1 {
			s.Notes = append(s.Notes, notice.Notef("stress", "The stressed period is too short to see beyond %.6g%%, so stressed VaR and ES are both its largest loss.", 100*level))
		}
	}
	s.WorstDays = replayWorst(book, exposures, losses)
	return s, nil
}

// Replayed returns what the book's last exposures would have lost on each day.
func Replayed(book *portfolio.Book) []float64 {
	losses := make([]float64, book.Days())
	for i, exposure := range book.Exposures(book.Days()) {
		for day := range losses {
			losses[day] -= exposure * gain(book, i, day)
		}
	}
	return losses
}

// gain is what one unit of exposure to an asset gained on a day.
func gain(book *portfolio.Book, asset, day int) float64 {
	if book.Revalues() {
		return math.Expm1(book.Returns[asset][day])
	}
	return book.Returns[asset][day]
}

// worstPeriod finds the run of so many days with the highest VaR. Many runs
// share that VaR; of those it takes the first with the highest ES.
func worstPeriod(losses []float64, days int, level float64) (first int, worst Risk) {
	var ranker shock.Ranker
	for start, ranked := 0, 0; start+days <= len(losses); start++ {
		if start > 0 && losses[start+days-1] < float64(worst.VaR) {
			continue // only a loss that reaches the record can set a new one
		}
		sample := ranker.Rank(losses[start:start+days], start-ranked)
		ranked = start
		risk := newRisk(shock.Empirical{Sorted: sample.Sorted}.Risk(level))
		if start == 0 || risk.VaR > worst.VaR || risk.VaR == worst.VaR && risk.ES > worst.ES {
			first, worst = start, risk
		}
	}
	return first, worst
}

func replayWorst(book *portfolio.Book, exposures, losses []float64) []Replay {
	var days []int // the worst so far, the worst first
	for day, loss := range losses {
		place := len(days)
		for place > 0 && loss > losses[days[place-1]] {
			place--
		}
		if place < worstDays {
			days = slices.Insert(days[:min(len(days), worstDays-1)], place, day)
		}
	}
	var replays []Replay
	for _, day := range days {
		replay := Replay{Date: book.DayName(day), Loss: losses[day]}
		for i, exposure := range exposures {
			if loss := 0 - exposure*gain(book, i, day); i == 0 || loss > replay.AssetLoss {
				replay.Asset, replay.AssetLoss = book.Names[i], loss
			}
		}
		replays = append(replays, replay)
	}
	return replays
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
		return 0, 0, notice.Problemf("stress", "%s needs dates, and the data have none. Remove it to stress over the worst %d days.", key, stressedDays).At(key)
	}
	first = sort.SearchStrings(book.Dates, s.From)
	end = sort.Search(book.Days(), func(day int) bool { return s.To != "" && book.Dates[day] > s.To })
	if first >= end {
		return 0, 0, notice.Problemf("stress", "No return falls between stress.from and stress.to. Choose a period within %s to %s.",
			book.Dates[0], book.Dates[book.Days()-1]).At(key)
	}
	return first, end, nil
}

func (s Scenarios) shock(book *portfolio.Book, exposures []float64) (*Shock, error) {
	if len(s.Shocks) == 0 {
		return nil, nil
	}
	for _, name := range slices.Sorted(maps.Keys(s.Shocks)) {
		if err := checkMove(book, name, s.Shocks[name]); err != nil {
			return nil, err.At("stress.shocks")
		}
	}
	result := &Shock{}
	for i, name := range book.Names {
		if move, given := s.Shocks[name]; given {
			loss := 0 - exposures[i]*move
			result.Assets = append(result.Assets, ShockedAsset{name, exposures[i], move, loss})
			result.Loss += loss
		}
	}
	return result, nil
}

func checkMove(book *portfolio.Book, name string, move float64) *notice.Problem {
	const largestMove, mostNames = 1e18, 10
	switch {
	case !slices.Contains(book.Names, name):
		held := strings.Join(book.Names[:min(mostNames, len(book.Names))], ", ")
		if len(book.Names) > mostNames {
			held += ", …"
		}
		return notice.Problemf("stress", "stress.shocks names %q, which is not held. Remove it, or use one of: %s.", name, held)
	case move < -1 && book.Kind != portfolio.Change:
		return notice.Problemf("stress", "stress.shocks has %g for %q, a fall of more than 100%%. Write a fall of 10%% as -0.1.", move, name)
	case !(math.Abs(move) <= largestMove):
		return notice.Problemf("stress", "stress.shocks has %g for %q; use a size up to %g.", move, name, largestMove)
	}
	return nil
}
