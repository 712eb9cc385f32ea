package report

import (
	"fmt"
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model"
)

// A Chance is that of losing more than Loss in the next period, or on the gain side of gaining more.
type Chance struct {
	Loss        float64       `json:"loss"`
	Probability figure.Number `json:"probability"`
	// Reason says why it is undefined, 0, or rough.
	Reason string `json:"reason,omitempty"`
}

// AddChances answers the setting lossAbove under every model. It reads tomorrow's forecast, and fits nothing.
func (r *Result) AddChances() {
	for _, m := range r.Report.Models {
		if m.Chances = r.chances(m, 0); len(r.Settings.Sides()) > 1 {
			m.GainChances = r.chances(m, len(r.Settings.Levels))
		}
	}
}

// chances takes the first level of a side.
func (r *Result) chances(m *ModelReport, level int) (chances []Chance) {
	c, tomorrow, side := r.cellsOf(m.Index), len(r.loss), m.Levels[level].Side
	var outcomes []model.Outcome
	if c.Cells != nil && len(r.Settings.LossAbove) > 0 {
		outcomes = c.outcomes(r, level, tomorrow)
	}
	for _, loss := range r.Settings.LossAbove {
		p, reason, most := math.NaN(), "", r.mostLost(level, tomorrow)
		switch average := (model.Average{Members: outcomes}); {
		case loss >= most:
			p, reason = 0, fmt.Sprintf("These holdings allow no %s above %s.", side, r.Unit().Print(most))
		case outcomes == nil:
			reason = betweenLevels(m.Levels[level:][:len(r.Settings.Levels)], loss)
		case c.HasDistribution():
			p = average.Chance(loss)
		default: // stand-alone VaRs add up at every level, to their average times their number
			p = average.Chance(loss / float64(len(outcomes)))
		}
		if reason == "" && !(p > 0) {
			p, reason = math.NaN(), c.whyUnseen(r, side)
		} else if reason == "" {
			reason = c.whyRough(r, p)
		}
		chances = append(chances, Chance{loss, figure.Number(p), reason})
	}
	return chances
}

// lastSample counts the days or paths that tomorrow's forecast is read off.
func (c cellReader) lastSample(r *Result) (size int, noun string) {
	return r.SampleOf(c.InForce(r.Study, r.Schedule.Last)[0], r.Schedule.Last)
}

// whyUnseen explains a chance of 0 that is the model's limit, and not the holdings'.
func (c cellReader) whyUnseen(r *Result, side string) string {
	why := "The model's tail ends before so large a " + side + ", or is too thin there to work out"
	if size, noun := c.lastSample(r); !c.Blends() && size > 0 {
		why = "The model finds no " + side + " that large in its " + notice.Counted(size, noun)
	}
	return why + ". It cannot say how small the chance is, and that does not make it zero."
}

// whyRough tells when a chance is a count of under ten days or paths, which is off by a third or more.
func (c cellReader) whyRough(r *Result, p float64) string {
	size, noun := c.lastSample(r)
	if !c.Single() || size == 0 || p*float64(size) > 9.5 {
		return ""
	}
	return "It rests on fewer than ten of the model's " + notice.Counted(size, noun) + ", so it is rough."
}

// betweenLevels says what the VaRs alone tell of a chance: at most 1 − level from the VaR on, and more below it.
func betweenLevels(levels []*LevelReport, loss float64) string {
	const only = "The model forecasts the VaR at each level, and no distribution. "
	above, atMost := 0.0, 1.0
	for _, at := range levels {
		switch {
		case !at.Next.VaR.Defined():
			return at.Next.Reason
		case loss < float64(at.Next.VaR):
			above = max(above, 1-at.Level)
		default:
			atMost = min(atMost, 1-at.Level)
		}
	}
	switch low, high := figure.LevelText(above), figure.LevelText(atMost); {
	case above > atMost:
		return only + "Those VaRs cross, so they say nothing of the chance."
	case above == 0:
		return only + "By those, the chance is at most " + high + "."
	case atMost == 1:
		return only + "By those, the chance is above " + low + "."
	default:
		return only + "By those, the chance lies between " + low + " and " + high + "."
	}
}
