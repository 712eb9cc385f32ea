package diagnostics

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/chart"
	"varlab/internal/diagnose"
	"varlab/internal/export"
	"varlab/internal/section"
)

func dependence(b *section.Blocks, x specimen) {
	const mostLags = 30
	b.Heading("Dependence over time")
	b.Text("In most markets returns are hard to predict but their size is not: squares and absolute values stay correlated " +
		"for weeks. Independent values keep 95%% of the bars between the dashed lines.")
	bound := 1.96 / math.Sqrt(float64(len(x.values)))
	for _, of := range []struct {
		id, name string
		values   []float64
	}{
		{"values", "values", x.values},
		{"squares", "squares", diagnose.Squares(x.values)},
		{"absolute", "absolute values", diagnose.Magnitudes(x.values)},
	} {
		acf := diagnose.ACF(of.values, min(mostLags, len(of.values)/2))
		if acf == nil {
			b.Note(export.Plain, "The %s do not vary, so they have no autocorrelation.", of.name)
			continue
		}
		lags := make([]string, len(acf))
		for i := range lags {
			lags[i] = section.Count(i + 1)
		}
		b.Chart(chart.Categories(chart.About{
			ID: "acf-" + of.id, Title: "Autocorrelation of the " + of.name,
			Description: "The autocorrelation and the partial autocorrelation of the " + of.name + " at each lag in days.",
		}, "Lag", lags, chart.Axis{Name: "Correlation", Format: chart.Number}).
			Bars("ACF", acf, x.color).
			Bars("PACF", diagnose.PACF(acf), chart.Muted).
			Level("Upper bound", bound, chart.Ink, chart.Dashed, chart.Thin).
			Level("Lower bound", -bound, chart.Ink, chart.Dashed, chart.Thin))
	}
}

func shape(b *section.Blocks, x specimen) {
	b.Heading("Distribution")
	sorted := slices.Sorted(slices.Values(x.values))
	type curve struct {
		diagnose.Fitted
		id, name string
		style    chart.Style
	}
	curves := []curve{{diagnose.FitNormal(sorted), "normal", "Normal", chart.Dashed}}
	if student, nu, ok := diagnose.FitStudent(sorted); ok {
		curves = append(curves, curve{student, "t", "Student t (ν = " + section.Fixed(nu, 1) + ")", 0})
	} else {
		b.Note(export.Warn, "The t distribution could not be fitted to these values, so only the normal is drawn.")
	}

	h := diagnose.AutoBin(sorted)
	histogram := chart.XY(chart.About{
		ID: "histogram", Title: "Histogram with fitted densities",
		Description: "The number of days in each range, and the numbers that a normal and a t distribution with the same mean and variance predict.",
	}, x.axis, h.Centres(), chart.Axis{Name: "Days", Format: chart.Number}).Histogram("Observed", h.Heights(), x.color)
	for _, c := range curves {
		histogram.Line(c.name, h.Expected(len(sorted), c.CDF), chart.Ink, c.style)
	}
	b.Chart(histogram)
	if outside := len(sorted) - int(floats.Sum(h.Heights())); outside > 0 {
		b.Text("The histogram leaves out %s beyond six standard deviations. The QQ plots do not.", section.Counted(outside, "day"))
	}
	for _, c := range curves {
		expected, observed := c.QQ(sorted)
		b.Chart(chart.XY(chart.About{
			ID: "qq-" + c.id, Title: "QQ plot: " + c.name,
			Description: "The sorted values against the quantiles of the fitted distribution. Ends that bend away from the line are fatter tails.",
		}, chart.Axis{Name: "Fitted quantile", Format: x.axis.Format}, expected, x.axis).
			Line("Perfect fit", expected, chart.Ink, chart.Thin).
			Points("Observed", observed, x.color, chart.Thin))
	}

	b.Heading("Tails")
	b.Text("Peaks over threshold needs a threshold beyond which the tail is generalised Pareto. There the mean excess " +
		"is a straight line, rising if the tail is fat, and the shape ξ levels off, above 0 if it is fat.")
	losses := floats.ScaleTo(make([]float64, len(sorted)), -1, sorted)
	slices.Reverse(losses)
	tail(b, "losses", losses, x)
	tail(b, "gains", sorted, x)
}

func tail(b *section.Blocks, side string, sorted []float64, x specimen) {
	draw := func(plot diagnose.TailPlot, id string, y chart.Axis) {
		if len(plot.Threshold) < 2 {
			b.Note(export.Plain, "%s of the %s: there are too few distinct values in this tail to draw it.", y.Name, side)
			return
		}
		b.Chart(chart.XY(chart.About{
			ID: id + "-" + side, Title: y.Name + " of the " + side,
			Description: "The estimate for each threshold, inside its 95% confidence interval.",
		}, chart.Axis{Name: "Threshold", Format: x.axis.Format}, plot.Threshold, y).
			Band("95% interval", plot.Low, plot.High, x.color).
			Line(y.Name, plot.Estimate, x.color).
			Listed("Days beyond it", plot.Excesses, chart.Integer))
	}
	draw(diagnose.MeanExcess(sorted), "mean-excess", chart.Axis{Name: "Mean excess", Format: x.axis.Format})
	draw(diagnose.TailShape(sorted), "tail-shape", chart.Axis{Name: "Tail shape ξ", Format: chart.Number})
}
