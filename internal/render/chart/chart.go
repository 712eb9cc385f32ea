// Package chart builds ECharts options with go-echarts.
//
// A chart starts from what runs along its x axis (Days, XY or Categories) and
// gains one series a call. Numbers and users' text go into the chart's data;
// the option refers to them by column index. NaN is a gap.
package chart

import (
	"math"
	"slices"
	"strconv"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
)

// A Format says how the page prints a column.
type Format string

// The formats. Percent shows 0.01 as 1%.
const (
	Percent Format = "percent"
	Money   Format = "money"
	Number  Format = "number"
	Integer Format = "integer"
)

// About names a chart. ID is unique in its section and fit for a file name;
// Description is one sentence for those who cannot see the chart.
type About struct {
	ID          string `json:"id"`
	Title       string `json:"title"`
	Description string `json:"description"`
}

// An Axis is a quantity and its format. The Name of a y axis enters the option,
// so it must not be users' text.
type Axis struct {
	Name   string
	Format Format
}

// A Chart is a drawing in the making.
type Chart struct {
	drawing Drawing
	plot    *charts.Line
	x       int // the column that new series are drawn over
	format  Format
}

type column struct {
	Name string `json:"name"`
	// Values are numbers, of which any that is not finite is a gap, or labels.
	Values any    `json:"values"`
	Format Format `json:"format,omitempty"`
	// Keep has thinning spare every row in which this column has a value, as it must for violations.
	Keep bool `json:"keep,omitempty"`
}

func numbers(name string, values []float64, format Format) column {
	if values == nil {
		values = []float64{}
	}
	return column{Name: name, Values: figure.NewColumn(values), Format: format}
}

func newChart(about About, axisType string, x column, y Axis) *Chart {
	plot := charts.NewLine()
	plot.XAxisList[0] = opts.XAxis{Type: axisType}
	plot.YAxisList[0] = opts.YAxis{Type: "value", Name: y.Name}
	plot.Legend = opts.Legend{Selected: map[string]bool{}}
	return &Chart{drawing: Drawing{About: about, Data: []column{x}}, plot: plot, format: y.Format}
}

// Days starts a time line with zoom. The labels ascend, and are either all ISO
// dates or, for data without dates, all row numbers.
func Days(about About, labels []string, y Axis) *Chart {
	axisType, x := "time", column{Name: "Date", Values: append([]string{}, labels...)}
	// A million numbers take a third of the memory of their texts.
	if rows := rowNumbers(labels); len(rows) > 0 {
		axisType, x = "value", numbers("Row", rows, Integer)
	}
	c := newChart(about, axisType, x, y)
	c.plot.SetGlobalOptions(charts.WithDataZoomOpts(opts.DataZoom{Type: "slider", FilterMode: "none"}))
	return c
}

// rowNumbers returns nil for dates.
func rowNumbers(labels []string) (rows []float64) {
	for _, label := range labels {
		row, err := strconv.Atoi(label)
		if err != nil {
			return nil
		}
		rows = append(slices.Grow(rows, len(labels)-len(rows)), float64(row))
	}
	return rows
}

// XY starts a chart of y against the given values of x.
func XY(about About, x Axis, values []float64, y Axis) *Chart {
	c := newChart(about, "value", numbers(x.Name, values, x.Format), y)
	c.plot.XAxisList[0].Scale = opts.Bool(true)
	return c
}

// Categories starts a chart with one place on the x axis for each label.
func Categories(about About, name string, labels []string, y Axis) *Chart {
	return newChart(about, "category", column{Name: name, Values: append([]string{}, labels...)}, y)
}

// HeatMap draws the square matrix values[row][column] on a scale from −1 to 1.
func HeatMap(about About, name string, labels []string, values [][]float64) *Chart {
	return heatMap(about, name, labels, labels, values, Number, opts.VisualMap{
		Min: -1, Max: 1, Text: []string{"1", "−1"}, InRange: &opts.VisualMapInRange{Color: []string{string(Bad), surface, string(Accent)}},
	})
}

// Shades draws values[row][column] on a scale whose ends are labelled, the highest first.
func Shades(about About, name string, rows, columns []string, values [][]float64, format Format, ends [2]string) *Chart {
	scale := opts.VisualMap{Text: ends[:], InRange: &opts.VisualMapInRange{Color: []string{surface, string(Accent)}}}
	if defined := slices.DeleteFunc(slices.Concat(values...), math.IsNaN); len(defined) > 0 {
		scale.Min, scale.Max = float32(slices.Min(defined)), float32(slices.Max(defined))
	}
	return heatMap(about, name, rows, columns, values, format, scale)
}

const surface = "var(--surface)"

func heatMap(about About, name string, rows, columns []string, values [][]float64, format Format, scale opts.VisualMap) *Chart {
	c := Categories(about, name, rows, Axis{Format: format})
	indices := make([]int, len(columns))
	for j, label := range columns {
		indices[j] = c.addColumn(label, list.Mapped(values, func(row []float64) float64 { return row[j] }))
	}
	c.plot.YAxisList[0] = opts.YAxis{Type: "category", Inverse: opts.Bool(true)}
	c.plot.MultiSeries = charts.MultiSeries{{Type: "heatmap", Encode: &opts.Encode{X: 0, Y: indices}}}
	scale.Type, scale.Orient, scale.Left, scale.Bottom = "continuous", "horizontal", "center", "0"
	c.plot.SetGlobalOptions(charts.WithVisualMapOpts(scale))
	return c
}

// Over makes the series that follow use other values of x, of any length.
func (c *Chart) Over(name string, values []float64) *Chart {
	c.x = len(c.drawing.Data)
	c.drawing.Data = append(c.drawing.Data, numbers(name, values, c.drawing.Data[0].Format))
	return c
}

// Tight lets the y axis leave out zero.
func (c *Chart) Tight() *Chart {
	c.plot.YAxisList[0].Scale = opts.Bool(true)
	return c
}

// Height fixes the height in pixels, for a chart that shares a screen with others.
func (c *Chart) Height(pixels int) *Chart {
	c.drawing.Height = pixels
	return c
}

// Sketch leaves out the y axis, the legend and the tooltip, where only the shape and its labels matter.
func (c *Chart) Sketch() *Chart {
	c.plot.YAxisList[0].Show = opts.Bool(false)
	return c
}

// Ceiling ends the y axis at a value that the data cannot pass but by rounding.
func (c *Chart) Ceiling(y float64) *Chart {
	c.plot.YAxisList[0].Max = y
	return c
}

// Explainable says that row i is forecast day i, so that a click explains it.
func (c *Chart) Explainable() *Chart {
	c.drawing.Days = true
	return c
}

// Asks has the page offer a box with this label for a value of x, which a click on the chart fills too.
func (c *Chart) Asks(label string) *Chart {
	c.drawing.Asks = label
	return c
}

// Listed adds a column to the tooltip and the table without drawing it.
func (c *Chart) Listed(name string, values []float64, format Format) *Chart {
	c.drawing.Data = append(c.drawing.Data, numbers(name, values, format))
	return c
}

func (c *Chart) addColumn(name string, values []float64) int {
	c.Listed(name, values, c.format)
	return len(c.drawing.Data) - 1
}

// A Drawing is a chart as the page gets it.
type Drawing struct {
	About
	// Option is from go-echarts, and free of users' text. A series names columns of Data by index in
	// encode, and the page fills it with their rows. Colours are the page's tokens, such as "var(--model-0)".
	Option map[string]any `json:"option"`
	// Data is the table behind the chart. Legends, tooltips and axis labels take their text from here.
	// Each column is as long as the x column before it; that of a reference line holds one value.
	Data []column `json:"data"`
	// Days says that row i is forecast day i, and a click on it opens the view "explain" with day = i.
	Days bool `json:"days,omitempty"`
	// Asks labels a box for a value of x, which a click on the chart fills too.
	Asks string `json:"asks,omitempty"`
	// Height is in pixels, where the page is not to choose it.
	Height int `json:"height,omitempty"`
}

// Draw finishes the chart. Chart has no MarshalJSON for this, since encoding/json would scan
// all of that method's output a second time.
func (c *Chart) Draw() *Drawing {
	c.drawing.Option = c.plot.JSON()
	// The page writes titles and tooltips itself, as text.
	for _, key := range []string{"title", "tooltip", "toolbox", "color"} {
		delete(c.drawing.Option, key)
	}
	return new(c.drawing)
}
