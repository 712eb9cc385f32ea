// Package yardstick checks a forecast against plain measures that need no model:
// what the position can lose, the window's own losses, recent volatility, and how
// far the level lies beyond the sample.
package yardstick

import (
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/stats/shock"
)

// A Forecast is VaR and ES over a horizon. An ES that is not defined is NaN.
type Forecast struct {
	VaR, ES, Level float64
	Horizon        int
	// Drifts says that the mean grows with the horizon, and Compounds that the returns do too.
	Drifts, Compounds bool
	// Robust says that it follows recent volatility, but makes little of a lone jump.
	Robust bool
	// Serial says that it allows for autocorrelation in the returns.
	Serial bool
	// Sample is the number of outcomes behind an empirical VaR and ES, which cannot exceed the worst of them. It is 0
	// for other forecasts.
	Sample int
	// SampleNoun is what those are, such as "path".
	SampleNoun string
}

// Evidence is what was known when the forecast was made.
type Evidence struct {
	// Outcomes are the window's, oldest first, in the forecast's unit and turned so that the bad ones are positive.
	Outcomes []float64
	// MostLost is the worst outcome possible; +Inf if there is none.
	MostLost float64
	// Exposure is the gross size that returns compound on; 0 if they do not.
	Exposure float64
	// Reprice is set for a book with options or bonds, whose outcomes do not grow in proportion to the moves. It returns
	// the outcome over the horizon for each day of the window, with the moves of each of the Drivers multiplied by a stretch.
	Reprice func(stretches []float64) []float64
	Drivers []Driver

	// Unit is that of the forecast.
	Unit Unit
	Side string // "loss" or "gain"
	Noun string // of the data's period, such as "day"
}

// A Unit prints amounts, and knows which are mere rounding error: Clean returns 0 for those.
type Unit interface {
	Print(x float64) string
	Clean(x float64) float64
}

// A Driver is a series that moves a repriced book: its window, and its variance ratio over the horizon.
type Driver struct {
	Moves []float64
	Ratio float64
}

// The thresholds. On real daily series they warn of under 1% of the forecasts that follow the volatility: see TestOrdinaryDataRaisesFewWarnings.
const (
	// A figure is too high if it is this many times the larger of two measures: the window's own VaR or ES, and that of
	// a heavy tail at the window's volatility or the recent one.
	farAbove = 2
	// A VaR is too calm below this share of what recent volatility alone gives.
	tooCalm = 2.0 / 3
	// The same share for a Robust forecast, which rightly reacts less to a single jump than RiskMetrics does.
	tooCalmIfRobust = 0.5
	// The square root of time is too rough when the returns' own sums vary by this factor more, or less.
	tooRough = 1.25
	// Below this level the VaR lies too near the mean for a ratio to say anything.
	lowestTailLevel = 0.9
	// A level is far beyond a window in which fewer violations than this are expected.
	fewestExpected = 0.5
	// Volatility returns to its usual level within about so many days, which a long horizon may allow for.
	volatilityMemory = 20
)

// Check returns the reasons to distrust a forecast, the gravest first.
func Check(f Forecast, e Evidence) []notice.Note {
	if math.IsNaN(f.VaR) {
		return []notice.Note{}
	}
	c := check{f, e, measure(f, e)}
	return slices.DeleteFunc([]notice.Note{c.ofSize(), c.ofSample()}, func(n notice.Note) bool { return n.Code == "" })
}

type check struct {
	Forecast
	Evidence
	measures
}

func (c check) window() string { return notice.Counted(len(c.Outcomes), c.Noun) }

// ofSize returns the gravest warning about the size of the forecast, or an empty note.
func (c check) ofSize() notice.Note {
	const precision = 1e-6 // of the search for the bound
	amount, worst := c.Unit.Print, slices.Max(c.Outcomes)
	figures := []struct {
		name                    string
		value, ceiling, extreme float64
	}{{"VaR", c.VaR, c.highVaR, c.extremeVaR}, {"ES", c.ES, c.highES, c.extremeES}}
	for _, m := range figures {
		if m.value > c.MostLost+precision*math.Abs(c.MostLost) {
			verb := map[string]string{"loss": "lose", "gain": "gain"}[c.Side]
			return notice.Warnf("impossible", "The %s of %s is more than the %s that this position can %s at the "+
				"very most.", m.name, amount(m.value), amount(c.MostLost), verb)
		}
	}
	if c.Unit.Clean(worst-slices.Min(c.Outcomes)) == 0 {
		return notice.Warnf("flat", "The returns of the last %s are all the same, so the model sees no risk. "+
			"That does not mean that there is none.", c.window())
	}
	if !c.Serial && max(c.serial, 1/c.serial) >= tooRough {
		return c.followEachOther()
	}
	for _, m := range figures {
		if m.value-c.centre > farAbove*m.ceiling && m.value > m.extreme {
			return notice.Warnf("too-high", "The %s of %s is far beyond the data. The window's own outcomes and "+
				"recent volatility point to %s at most, and the largest %s of a %s in the window was %s.",
				m.name, amount(m.value), amount(c.centre+m.ceiling), c.Side, c.Noun, amount(worst))
		}
	}
	return c.tooLow()
}

func (c check) followEachOther() notice.Note {
	how, verdict := "carry on from one %s to the next, as stale prices make them", "low"
	if c.serial < 1 {
		how, verdict = "are partly undone the next %s, as when markets close at different times", "high"
	}
	return notice.Warnf("serial", "The returns "+how+". Over %s they vary %s times as much as independent ones would. The model takes them to be independent, so its figures are too %s.",
		c.Noun, notice.Counted(c.Horizon, c.Noun), figure.Significant(c.serial, 2), verdict)
}

// leastShare is the share of the VaR from recent volatility below which a forecast is too low.
func (f Forecast) leastShare() float64 {
	if f.Robust {
		return tooCalmIfRobust
	}
	return tooCalm
}

func (c check) tooLow() notice.Note {
	least := c.leastShare()
	if c.Level < lowestTailLevel || c.VaR-c.centre >= least*c.lowVaR || c.VaR >= c.calmVaR || c.VaR >= c.MostLost-(1-least)*math.Abs(c.MostLost) {
		return notice.Note{}
	}
	if c.Reprice != nil {
		return notice.Warnf("too-low", "The VaR of %s is too low for these positions: repriced under moves of the recent volatility, they point to about %s.",
			c.Unit.Print(c.VaR), c.Unit.Print(c.centre+c.lowVaR))
	}
	return notice.Warnf("too-low", "The VaR of %s takes too little notice of the last few %ss: their volatility alone points to about %s.",
		c.Unit.Print(c.VaR), c.Noun, c.Unit.Print(min(c.centre+c.lowVaR, c.MostLost)))
}

// ofSample returns the gravest warning about the sample behind the forecast, or an empty note.
func (c check) ofSample() notice.Note {
	returnPeriod := int(math.Ceil(1/(1-c.Level) - 1e-6)) // so many outcomes are expected to hold one beyond the level
	switch {
	case c.Sample > 0 && shock.TailCount(c.Sample, c.Level) < 1:
		return notice.Warnf("short-tail", "A sample of %s holds less than one outcome beyond %s, so VaR and ES "+
			"cannot pass the worst one in it and understate the risk. That level needs at least %s.",
			notice.Counted(c.Sample, c.SampleNoun), figure.LevelText(c.Level), notice.Grouped(returnPeriod))
	case shock.TailCount(len(c.Outcomes), c.Level) < fewestExpected:
		return notice.Warnf("beyond-sample", "The %s VaR is passed once in %s, and the window has only %s. "+
			"The figure rests on the model's assumed tail, not on the data.",
			figure.LevelText(c.Level), notice.Counted(returnPeriod, c.Noun), c.window())
	case c.Horizon > len(c.Outcomes):
		return notice.Warnf("beyond-sample", "The forecast looks %s ahead from a window of only %s.",
			notice.Counted(c.Horizon, c.Noun), c.window())
	}
	return notice.Note{}
}
