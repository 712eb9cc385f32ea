package chart

import (
	"slices"

	"github.com/go-echarts/go-echarts/v2/opts"
)

// Backdrop draws a Histogram of shares along the foot of the chart, on an unseen
// axis of its own. It cannot be combined with Shade.
func (c *Chart) Backdrop(name string, shares []float64, color Color) *Chart {
	const heightOfChart = 3.5 // in tallest bars
	c.plot.ExtendYAxis(opts.YAxis{Type: "value", Show: opts.Bool(false), Min: 0, Max: heightOfChart * slices.Max(shares)})
	c.Histogram(name, shares, color)
	c.data[len(c.data)-1].Format = Percent
	c.plot.MultiSeries[len(c.plot.MultiSeries)-1].YAxisIndex = 1
	return c
}
