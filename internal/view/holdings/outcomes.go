package holdings

import (
	"cmp"
	"fmt"
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
)

// unchanged is the largest change in a VaR that is not worth a word.
const unchanged = 0.0005

// An outcome is the forecast for some holdings.
type outcome struct {
	label string
	report.AlternativeLevel
	unit section.Unit
	// change is the share by which the VaR differs from that of the present holdings.
	change float64
}

// outcomeOf forecasts other holdings.
func outcomeOf(h headline, c plan.Companion) outcome {
	forecast := h.Alternative(c, h.everyLevel())
	o := outcome{c.Label, forecast.Levels[h.index], h.Unit(), math.NaN()}
	if forecast.Unit != h.Report.Data.Unit {
		if o.unit.Format = chart.Money; h.Book.Money {
			o.unit = section.Unit{Format: chart.Percent}
		}
	}
	return o
}

// repriced is for a trade that brings the first option or bond, or sells the last, and so changes the method too.
// It returns the side that has neither, with the other side's positions added at size zero to give it the same method.
func repriced(st *plan.Study, c plan.Companion) (twin plan.Companion, ok bool) {
	own := st.Settings.Portfolio
	if c.Matures() == own.Matures() {
		return twin, false
	}
	other, err := st.BookOf(c.Holdings)
	if err != nil || !st.Book.Money || !other.Money {
		return twin, false
	}
	if own.Matures() {
		twin.Holdings, ok = other.Less(c.Holdings, 0, st.Book, own)
	} else {
		twin.Holdings, ok = st.Book.Less(own, 0, other, c.Holdings)
	}
	return twin, ok
}

func (o outcome) differsFrom(other outcome) bool {
	return math.Abs(fractionOf(float64(o.VaR-other.VaR), float64(other.VaR))) >= unchanged
}

// standingFor names the outcome of repriced holdings after the plain ones.
func (o outcome) standingFor(plain outcome) outcome {
	o.label, o.Warnings = plain.label+", repriced", nil
	o.Reason = "holdings with options or bonds are forecast by another method. The change is measured with that method on both sides."
	return o
}

// beforeAndAfter returns two forecasts by one method, and the rows that show them.
func beforeAndAfter(h headline, now outcome, c plan.Companion) (before, after outcome, rows []outcome) {
	before, after = now, outcomeOf(h, c)
	if twin, ok := repriced(h.Study, c); ok {
		switch like := outcomeOf(h, twin); {
		case c.Matures() && like.differsFrom(before):
			before = like.standingFor(before)
			rows = append(rows, before)
		case !c.Matures() && like.differsFrom(after):
			rows = append(rows, after)
			after = like.standingFor(after)
		}
	}
	if after.unit == before.unit {
		after.change = fractionOf(float64(after.VaR-before.VaR), float64(before.VaR))
	}
	return before, after, append(rows, after)
}

func (o outcome) sentence(now outcome, title string) string {
	before, after := section.Amount(now.unit, now.VaR), section.Amount(o.unit, o.VaR)
	switch verb := map[int]string{-1: "falls", 1: "rises"}[cmp.Compare(o.change, 0)]; {
	case !o.VaR.Defined():
		return fmt.Sprintf("There is no forecast for “%s”.", o.label)
	case math.IsNaN(o.change):
		return fmt.Sprintf("With “%s” the %s is %s, where it is now %s.", o.label, title, after, before)
	case math.Abs(o.change) < unchanged:
		return fmt.Sprintf("With “%s” the %s stays at %s.", o.label, title, after)
	default:
		return fmt.Sprintf("With “%s” the %s %s by %s, from %s to %s.", o.label, title, verb, figure.Percent(math.Abs(o.change), 1), before, after)
	}
}
