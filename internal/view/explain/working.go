package explain

import (
	"gonum.org/v1/gonum/floats"

	"varlab/internal/chart"
	"varlab/internal/model"
	"varlab/internal/portfolio"
	"varlab/internal/section"
	"varlab/internal/view/present"
)

// A working writes the steps of one day's calculation.
type working struct {
	model.Working
	of explanation
}

func (w working) window() {
	day := w.Day
	w.Text("The forecast sees the n = %s returns r from %s to %s, and nothing later. The chart's CSV has every digit of them, for a spreadsheet.",
		section.Count(len(day.Window)), day.Book.DayName(day.From), day.Book.DayName(day.Index-1))
	if len(day.Book.Names) > 1 || day.Book.Positions() != nil {
		w.Text("Each r is what the holdings of the forecast %[1]s would have returned in that past %[1]s.", w.Noun)
	}
	labels := make([]string, len(day.Window))
	for i := range labels {
		labels[i] = present.DayLabel(w.of.Study, day.From+i)
	}
	y := chart.Axis{Name: "Return", Format: chart.Percent}
	if day.Book.Kind == portfolio.Change {
		y = chart.Axis{Name: "Change", Format: chart.Money}
	}
	about := chart.About{ID: "window" + w.Suffix, Title: "The window", Description: "Each return, and the volatility that the model gives it."}
	c := chart.Days(about, labels, y).Line(y.Name, day.Window, chart.Muted, chart.Thin)
	if day.Sigmas != nil {
		c.Line("Volatility σ", day.Sigmas, chart.Model(w.of.report.Index))
	}
	if day.Residuals != nil {
		c.Listed("Standardised "+w.Side+" z", w.Outcomes(), chart.Number)
	}
	w.Chart(c)
	w.valuation()
}

func (w working) meanAndVolatility() {
	row := w.Cell.Row
	if !row.MultiAsset() {
		if w.mean(); w.Sigma == 0 {
			w.Worked(`\sigma`, 0)
			return
		}
	}
	row.Explain(w.Working)
}

func (w working) mean() {
	day, spec := w.Day, w.MeanModel
	switch _, averaged := w.Find("μ"); {
	case spec.Zero && day.Mean == 0:
		w.Text("The mean μ is taken to be zero.")
	case averaged || day.Flags&model.Flat != 0:
		w.Text("The mean is the average of the window.")
		w.Worked(`\mu`, day.Mean, `\frac{1}{n} \sum r_i`, section.Put(`\frac{@}{@}`, floats.Sum(day.Window), float64(len(day.Window))))
	case spec.AR+spec.MA == 0:
		w.Text("The mean is estimated together with the volatility.")
		w.Worked(`\mu`, day.Mean)
	default:
		w.Text("The mean follows a fitted ARMA(%d,%d) about m, where ε is a return less its own forecast mean.", spec.AR, spec.MA)
		m := 0.0
		if !spec.Zero {
			m = w.Input("mu")
		}
		var terms section.Sum
		terms.Add("m", "@", m)
		for lag := 1; lag <= spec.AR; lag++ {
			terms.Add(section.Lagged(`\varphi_# (r_{t-#} - m)`, lag), `@ \times (@ - @)`, w.Lagged("ar", lag), w.Past("r", lag), m)
		}
		for lag := 1; lag <= spec.MA; lag++ {
			terms.Add(section.Lagged(`\theta_# \epsilon_{t-#}`, lag), `@ \times @`, w.Lagged("ma", lag), w.Past("e", lag))
		}
		w.Worked(`\mu`, day.Mean, terms.Lines()...)
	}
}
