// Package forecast rolls volatility × shock over the windows of a book.
//
// The work has three stages, so that a change redoes as little as it can: Fit
// estimates the volatility, Predict filters it and fits the shocks, and Risk reads
// off VaR and ES. Each stage returns Records. A Quantile model has one stage.
package forecast

import "cmp"

// A Schedule says which days are forecast and what each may see.
type Schedule struct {
	First     int // the first forecast day
	Last      int // tomorrow
	Window    int // the most rows that a day sees
	Expanding bool
	Refit     int
	// RunDays, unless 0, is the least length of a run, in place of the usual one.
	RunDays int `json:",omitempty"`
	// Since is the first day on which any price moves. A window leaves out the days before it, as long as leastRows remain.
	Since int `json:",omitempty"`
}

// runDays is the usual length of a run. Longer runs have fewer costly first fits, but are harder to share between workers.
const runDays = 250

// leastRows keeps a window long enough to fit, even while it has only a few days that move.
const leastRows = 100

// A call to a worker has a cost of its own, so a long schedule puts several runs in a block.
const fewestBlocks, mostRunsInBlock = 16, 8

// A Span is the days From..To-1.
type Span struct{ From, To int }

// All returns every forecast day, tomorrow included.
func (s Schedule) All() Span { return Span{s.First, s.Last + 1} }

// Blocks returns the number of blocks that the days are cut into.
func (s Schedule) Blocks() int { return (s.Last-s.First)/s.blockLength() + 1 }

// Block returns the days of a block, or all days for a negative one.
func (s Schedule) Block(block int) Span {
	if block < 0 {
		return s.All()
	}
	from := s.First + block*s.blockLength()
	return Span{from, min(from+s.blockLength(), s.Last+1)}
}

// Runs cuts a Block into the spans that each start their optimiser cold. They count from the
// first forecast and begin with a refit, so neither later data nor the number of workers changes a result.
func (s Schedule) Runs(block int) (runs []Span) {
	days := s.Block(block)
	for from := days.From; from < days.To; from += s.runLength() {
		runs = append(runs, Span{from, min(from+s.runLength(), days.To)})
	}
	return runs
}

// LastRun returns the first day of the last run. A schedule that starts there has the same forecast for tomorrow.
func (s Schedule) LastRun() int { return s.Last - (s.Last-s.First)%s.runLength() }

func (s Schedule) runLength() int {
	return (cmp.Or(s.RunDays, runDays) + s.Refit - 1) / s.Refit * s.Refit
}

func (s Schedule) blockLength() int {
	return s.runLength() * min(max(s.Days()/s.runLength()/fewestBlocks, 1), mostRunsInBlock)
}

// Days returns the number of forecast days, tomorrow included.
func (s Schedule) Days() int { return s.Last - s.First + 1 }

// typicalWindow is the length of the window half way through.
func (s Schedule) typicalWindow() float64 {
	middle := (s.First + s.Last) / 2
	return float64(middle - s.Start(middle))
}

// Refits returns the number of days on which the parameters are estimated.
func (s Schedule) Refits() int { return (s.Last-s.First)/s.Refit + 1 }

// lastRefit returns the day whose window gave the parameters that a day uses.
func (s Schedule) lastRefit(day int) int { return day - (day-s.First)%s.Refit }

// Start returns the first day of a day's window.
func (s Schedule) Start(day int) int {
	start := max(0, min(s.Since, day-leastRows))
	if s.Expanding {
		return start
	}
	return max(start, day-s.Window)
}

// Even reports whether every day's window is as long.
func (s Schedule) Even() bool { return !s.Expanding && s.Window <= s.First-s.Since }

// FitRows returns the length of the window whose fit a day uses, without its days before Since.
func (s Schedule) FitRows(day int) int {
	return s.lastRefit(day) - max(s.Start(s.lastRefit(day)), s.Since)
}

// A Horizon says how far ahead a forecast looks.
type Horizon struct {
	Days     int
	Simulate bool // by paths of the fitted model rather than by √Days
	Drift    bool // the mean grows with Days, and only the rest with √Days
	// Reverts asks for a blend's rule, which model.Ahead describes.
	Reverts bool `json:",omitempty"`
	// Actual says that the windows are of gains over the horizon, as Group.Overlap describes.
	Actual  bool `json:",omitempty"`
	Overlap bool
	// EveryDay adds to overlapping periods those that the data ends within.
	EveryDay bool `json:",omitempty"`
}

// BySquareRoot reports whether one day's figures are simply multiplied by √Days.
func (h Horizon) BySquareRoot() bool { return !h.Simulate && !h.Drift && !h.Reverts && !h.Actual }

// Periods returns the days of a span on which a forecast over the horizon is
// made: those whose period ends within the data, and tomorrow.
func (s Schedule) Periods(span Span, horizon Horizon) []int {
	days := make([]int, 0, span.To-span.From)
	for day := span.From; day < span.To; day++ {
		starts := horizon.Overlap || (day-s.First)%horizon.Days == 0
		if day == s.Last || horizon.EveryDay || starts && day+horizon.Days <= s.Last {
			days = append(days, day)
		}
	}
	return days
}

// periodCount returns about how many Periods there are.
func (s Schedule) periodCount(horizon Horizon) int {
	if horizon.Overlap {
		return s.Days()
	}
	return s.Days() / horizon.Days
}
