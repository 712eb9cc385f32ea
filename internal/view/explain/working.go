package explain

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/stats/volatility"
	"varlab/internal/study/settings"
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
		notice.Grouped(len(day.Window)), day.Book.DayName(day.From), day.Book.DayName(day.Index-1))
	if w.of.scaling() == settings.Actual {
		w.Text("Each r is a return over the %d %ss that end on its date, so the figures need no scaling to the horizon.", w.of.Settings.Horizon, w.Noun)
	} else if len(day.Book.Names) > 1 || day.Book.Positions() != nil {
		w.Text("Each r is what the holdings of the forecast %[1]s would have returned in that past %[1]s.", w.Noun)
	}
	y := chart.Axis{Name: "Return", Format: chart.Percent}
	if day.Book.Kind == portfolio.Change {
		y = chart.Axis{Name: "Change", Format: chart.Money}
	}
	about := chart.About{ID: "window" + w.Suffix, Title: "The window", Description: "Each return, and the volatility that the model gives it."}
	labels := present.DayLabels(w.of.Study, day.From, len(day.Window))
	c := chart.Days(about, labels, y).Line(y.Name, day.Window, chart.Muted, chart.Thin)
	if day.Sigmas != nil {
		c.Line("Volatility σ", day.Sigmas, chart.Model(w.of.model.Index))
	}
	if day.Residuals != nil && !w.holdsSample() {
		c.Listed("Standardised "+w.Side+" z", w.Outcomes(), chart.Number)
	}
	if day.Ranges != nil && day.Cell.Volatility.Ranged {
		rises, falls := make([]float64, len(day.Ranges)), make([]float64, len(day.Ranges))
		for i, r := range day.Ranges {
			rises[i], falls[i] = r.Rise, r.Fall
		}
		c.Listed("Half the rise, U", rises, y.Format)
		c.Listed("Half the fall, D", falls, y.Format)
	}
	w.Chart(c)
	w.valuation()
}

// holdsSample reports whether the residuals are those of an earlier fit's window.
func (w working) holdsSample() bool { return w.ResidualsFrom+len(w.Residuals) != w.Index }

func (w working) heldSample() {
	w.Text("The z are those of the window of the last fit, which ended %s earlier.", notice.Counted(w.FitAge, w.Noun))
	about := chart.About{ID: "residuals" + w.Suffix, Title: "The standardised " + w.Side + " z", Description: "Each " + w.Side + ", less its mean, over its volatility."}
	labels := present.DayLabels(w.of.Study, w.ResidualsFrom, len(w.Residuals))
	y := chart.Axis{Name: "z", Format: chart.Number}
	w.Chart(chart.Days(about, labels, y).Line("z", w.Outcomes(), chart.Muted, chart.Thin))
}

func (w working) meanAndVolatility() {
	vol := w.Cell.Volatility
	if !vol.MultiAsset() {
		if w.mean(); w.Sigma == 0 {
			w.Worked(`\sigma`, 0)
			return
		}
	}
	if w.Floor == nil {
		vol.Explain(w.Working)
		return
	}
	own, day := w.Working, *w.Day
	own.Day, day.Sigma = &day, day.Unfloored
	vol.Explain(own)
	w.Text("That is under two thirds of RiskMetrics' volatility, with λ = %v over the last %s. So it is raised to that floor.",
		volatility.RiskMetricsDecay, notice.Counted(w.Floor.Days, w.Noun))
	w.Worked(`\sigma`, w.Sigma, `\frac{2}{3} \sqrt{\frac{\sum \lambda^i (r_{t-1-i} - \mu)^2}{\sum \lambda^i}}`,
		section.Put(`\frac{2}{3} \times \sqrt{\frac{@}{@}}`, w.Floor.Squares, w.Floor.Weights))
}

func (w working) mean() {
	day, spec := w.Day, w.MeanModel
	switch _, averaged := w.Find("μ"); {
	case spec.Zero && day.Mean == 0:
		w.Text("The mean μ is taken to be zero.")
	case spec.Removed:
		w.Text("The mean is taken out of each return in the window, and the forecast's μ is zero.")
	case w.Options.States("mu") && spec.AR+spec.MA == 0:
		w.Text("The mean is the one that you stated.")
		w.Worked(`\mu`, day.Mean)
	case spec.Clear && day.Flags&model.Flat == 0:
		mean, deviation := stat.PopMeanStdDev(day.Window, nil)
		w.Text("The mean is the window's average as far as that is clear: not at all within 2 standard errors of zero, and in full from 4.")
		n := float64(len(day.Window))
		w.Worked("t", math.Abs(mean)*math.Sqrt(n)/deviation, `\frac{|\bar{r}| \sqrt{n}}{s}`, section.Put(`\frac{|@| \times \sqrt{@}}{@}`, mean, n, deviation))
		w.Worked(`\mu`, day.Mean, `\bar{r} \min(\max(t/2 - 1, 0), 1)`, section.Put(`@ \times @`, mean, volatility.Clarity(mean, deviation/math.Sqrt(n))))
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
