package diagnostics

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/diagnose"
	"varlab/internal/stats/shock"
)

// halfHeight is that of a chart that shares its row with another.
const halfHeight = 240

func dependence(b *section.Blocks, x sample) {
	b.Text("In most markets returns are hard to predict but their size is not: squares and absolute values stay correlated for a long time.")
	b.SideBySide(func(b *section.Blocks) {
		autocorrelation(b, x, "values", "values", x.values)
		autocorrelation(b, x, "absolute", "absolute values", list.Mapped(x.values, math.Abs))
	})
}

func autocorrelation(b *section.Blocks, x sample, id, name string, values []float64) {
	const mostLags = 30
	acf := diagnose.ACF(values, min(mostLags, len(values)/2))
	if acf == nil {
		b.Note(export.Plain, "The %s do not vary, so they have no autocorrelation.", name)
		return
	}
	lags, bound := make([]float64, len(acf)), diagnose.ACFBound(len(values))
	for i := range lags {
		lags[i] = float64(i + 1)
	}
	b.Chart(chart.XY(chart.About{
		ID: "acf-" + id, Title: "Autocorrelation of the " + name,
		Description: "The autocorrelation and the partial autocorrelation of the " + name + " at each lag.",
	}, chart.Axis{Name: "Lag", Format: chart.Integer}, lags, chart.Axis{Name: "Correlation", Format: chart.Number}).Height(halfHeight).
		Bars("ACF", acf, x.color).
		Bars("PACF", diagnose.PACF(acf), chart.Muted, chart.Hidden).
		Level("Upper bound", bound, chart.Ink, chart.Dashed, chart.Thin).
		Level("Lower bound", -bound, chart.Ink, chart.Dashed, chart.Thin))
}

// A curve is a distribution fitted to a sample.
type curve struct {
	diagnose.Fitted
	id, name string
	style    chart.Style
}

// curves returns the normal, and the t if it can be fitted.
func (x sample) curves() []curve {
	curves := []curve{{diagnose.Fit(x.sorted, shock.Normal{}), "normal", "Normal", chart.Dashed}}
	if nu := float64(x.fits.Nu); x.fits.Nu.Defined() {
		name := "Student t (ν = " + figure.Fixed(nu, 1) + ")"
		curves = append(curves, curve{diagnose.Fit(x.sorted, shock.Student{Nu: nu}), "t", name, 0})
	}
	return curves
}

func histogram(b *section.Blocks, x sample) {
	h := diagnose.AutoBin(x.sorted)
	bars := chart.XY(chart.About{
		ID: "histogram", Title: "Histogram with fitted densities",
		Description: "The number of values in each range, and the numbers that a normal and a t distribution with the same mean and variance predict.",
	}, x.axis, h.Centres(), chart.Axis{Name: "Count", Format: chart.Number}).Height(halfHeight).
		Histogram("Observed", h.Counts, x.color)
	for _, c := range x.curves() {
		bars.Line(c.name, h.Expected(len(x.sorted), c.CDF), chart.Ink, c.style)
	}
	b.Chart(bars)
	if !x.fits.Nu.Defined() {
		b.Note(export.Warn, "The t distribution could not be fitted to these values, so only the normal is drawn.")
	}
	if outside := len(x.sorted) - int(floats.Sum(h.Counts)); outside > 0 {
		b.Text("It leaves out %s beyond six standard deviations. The QQ plots do not.", notice.Counted(outside, "value"))
	}
}

func quantilePlots(b *section.Blocks, x sample) {
	b.SideBySide(func(b *section.Blocks) {
		for _, c := range x.curves() {
			expected, observed := c.QQ(x.sorted)
			b.Chart(chart.XY(chart.About{
				ID: "qq-" + c.id, Title: "QQ plot: " + c.name,
				Description: "The sorted values against the quantiles of the fitted distribution. Ends that bend away from the line are fatter tails.",
			}, chart.Axis{Name: "Fitted quantile", Format: x.axis.Format}, expected, x.axis).
				Line("Perfect fit", expected, chart.Ink, chart.Thin).
				Points("Observed", observed, x.color, chart.Thin))
		}
	})
}

func tails(b *section.Blocks, x sample) {
	b.Text("Peaks over threshold needs a threshold beyond which the tail is generalised Pareto. There the mean excess " +
		"is a straight line, rising if the tail is fat, and the shape ξ levels off, above 0 if it is fat.")
	b.SideBySide(func(b *section.Blocks) { tail(b, "losses", diagnose.Losses(x.sorted), x.fits.Losses, x) })
	b.SideBySide(func(b *section.Blocks) { tail(b, "gains", x.sorted, x.fits.Gains, x) })
}

func tail(b *section.Blocks, side string, sorted []float64, shape diagnose.TailPlot, x sample) {
	draw := func(plot diagnose.TailPlot, id string, y chart.Axis) {
		if len(plot.Threshold.Values) < 2 {
			b.Note(export.Plain, "%s of the %s: there are too few distinct values in this tail to draw it.", y.Name, side)
			return
		}
		b.Chart(chart.XY(chart.About{
			ID: id + "-" + side, Title: y.Name + " of the " + side,
			Description: "The estimate for each threshold, inside its 95% confidence interval.",
		}, chart.Axis{Name: "Threshold", Format: x.axis.Format}, plot.Threshold.Values, y).Height(halfHeight).
			Band("95% interval", plot.Low.Values, plot.High.Values, x.color).
			Line(y.Name, plot.Estimate.Values, x.color).
			Listed("Values beyond it", plot.Excesses.Values, chart.Integer))
	}
	draw(diagnose.MeanExcess(sorted), "mean-excess", chart.Axis{Name: "Mean excess", Format: x.axis.Format})
	draw(shape, "tail-shape", chart.Axis{Name: "Tail shape ξ", Format: chart.Number})
}
