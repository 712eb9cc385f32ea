package chart

import (
	"slices"
	"strconv"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
)

// A Color is a CSS variable that the page resolves in its current theme.
type Color string

// The colours that do not belong to a model.
const (
	Accent Color = "var(--accent)"
	Ink    Color = "var(--ink)"
	Muted  Color = "var(--muted)"
	Warn   Color = "var(--warn)"
	Bad    Color = "var(--bad)"
)

// Model returns the colour of the model, or the asset, with the given index.
func Model(index int) Color { return Color("var(--model-" + strconv.Itoa(index) + ")") }

// A Style alters a series. Styles combine with |.
type Style int

// The styles.
const (
	Dashed     Style = 1 << iota
	Thin             // a fine line, or small points
	Faint            // half transparent
	Dotted           // a line with a dot at each value
	Stepped          // a line that holds its value until the next
	Triangle         // points as triangles
	Front            // drawn over the other lines
	Hidden           // off until it is chosen in the legend
	Rival            // off, with the other rivals, behind the legend's one button "Other models"
	LabelLeft        // an Upright with its name and value to the left of its top
	LabelRight       // the same, to the right
)

// Line joins the values.
func (c *Chart) Line(name string, values []float64, color Color, styles ...Style) *Chart {
	c.add("line", c.addColumn(name, values), color, styles)
	return c
}

// Points draws a dot for each value.
func (c *Chart) Points(name string, values []float64, color Color, styles ...Style) *Chart {
	c.add("scatter", c.addColumn(name, values), color, styles)
	return c
}

// Marks draws a dot on each row where marked is true, at that row's value.
// When the page thins out a long chart, it keeps these rows in every series.
func (c *Chart) Marks(name string, values []float64, marked []bool, color Color, styles ...Style) *Chart {
	kept := list.NaNs(len(values))
	for i, value := range values {
		if marked[i] {
			kept[i] = value
		}
	}
	c.Points(name, kept, color, styles...)
	c.drawing.Data[len(c.drawing.Data)-1].Keep = true
	return c
}

// Strip gives the name a lane of its own, with a tick on each marked row. The
// values appear in the tooltip. A chart with strips holds nothing else but Shade.
func (c *Chart) Strip(name string, values []float64, marked []bool, color Color) *Chart {
	c.Marks(name, values, marked, color)
	c.plot.YAxisList[0] = opts.YAxis{Type: "category", Inverse: opts.Bool(true)}
	strip := &c.plot.MultiSeries[len(c.plot.MultiSeries)-1]
	strip.Symbol, strip.SymbolSize = "rect", []int{2, 16}
	return c
}

// Bars draws a bar for each value, beside those of other Bars.
func (c *Chart) Bars(name string, values []float64, color Color, styles ...Style) *Chart {
	c.add("bar", c.addColumn(name, values), color, styles).BarMaxWidth = "48"
	return c
}

// Spikes draws a narrow bar at each x itself, over those of other Spikes.
func (c *Chart) Spikes(name string, heights []float64, color Color) *Chart {
	bars := c.add("bar", c.addColumn(name, heights), color, nil)
	bars.BarMaxWidth, bars.BarGap = "24", "-100%"
	return c
}

// Histogram draws bars that touch. The values of x are the centres of equal bins.
func (c *Chart) Histogram(name string, heights []float64, color Color) *Chart {
	bars := c.add("bar", c.addColumn(name, heights), color, []Style{Faint})
	bars.BarCategoryGap, bars.BarGap = "4%", "-100%"
	return c
}

// Stack draws an area on top of the earlier ones, or below them where it is negative.
func (c *Chart) Stack(name string, values []float64, color Color) *Chart {
	area := c.add("line", c.addColumn(name, values), color, nil)
	area.Stack = "total"
	fill(area, 0.75)
	return c
}

// Area fills the space under a line.
func (c *Chart) Area(name string, values []float64, color Color, opacity float32) *Chart {
	fill(c.add("line", c.addColumn(name, values), color, nil), opacity)
	return c
}

// Band fills the space between two lines.
func (c *Chart) Band(name string, lower, upper []float64, color Color) *Chart {
	from, to := c.addColumn(name+", lower", lower), c.addColumn(name+", upper", upper)
	band := c.add("line", from, color, nil)
	band.Y = []int{from, to}
	fill(band, 0.18)
	return c
}

// Shade tints the whole height of the marked rows.
func (c *Chart) Shade(name string, marked []bool, color Color) *Chart {
	flags := make([]float64, len(marked))
	for i, on := range marked {
		if on {
			flags[i] = 1
		}
	}
	if len(c.plot.YAxisList) == 1 {
		c.plot.ExtendYAxis(opts.YAxis{Type: "value", Show: opts.Bool(false), Min: 0, Max: 1})
	}
	c.Listed(name, flags, Integer)
	shade := c.add("line", len(c.drawing.Data)-1, color, nil)
	shade.YAxisIndex, shade.Step = 1, "middle"
	fill(shade, 0.14)
	return c
}

// Level draws a horizontal reference line, unless y is not defined.
func (c *Chart) Level(name string, y float64, color Color, styles ...Style) *Chart {
	return c.rule(name, y, c.format, opts.MarkLineNameYAxisItem{YAxis: y}, color, styles)
}

// Upright draws a vertical reference line on an XY chart, unless x is not defined.
func (c *Chart) Upright(name string, x float64, color Color, styles ...Style) *Chart {
	return c.rule(name, x, c.drawing.Data[0].Format, opts.MarkLineNameXAxisItem{XAxis: x}, color, styles)
}

func (c *Chart) rule(name string, at float64, format Format, item any, color Color, styles []Style) *Chart {
	if !figure.Defined(at) {
		return c
	}
	c.Listed(name, []float64{at}, format)
	series := c.add("line", len(c.drawing.Data)-1, color, styles)
	// The page writes the label's text.
	label := &opts.Label{Show: opts.Bool(combined(styles)&(LabelLeft|LabelRight) != 0), Align: "left"}
	if combined(styles)&LabelLeft != 0 {
		label.Align = "right"
	}
	series.MarkLines = &opts.MarkLines{Data: []any{item}, MarkLineStyle: opts.MarkLineStyle{
		Symbol: []string{"none", "none"}, Label: label, LineStyle: series.LineStyle,
	}}
	return c
}

// add appends a series that draws column y. Its name is that column's index.
func (c *Chart) add(kind string, y int, color Color, styles []Style) *charts.SingleSeries {
	style := combined(styles)
	series := charts.SingleSeries{
		Name: strconv.Itoa(y), Type: kind, Encode: &opts.Encode{X: c.x, Y: y},
		ItemStyle:  &opts.ItemStyle{Color: string(color), Opacity: opts.Float(1)},
		LineStyle:  &opts.LineStyle{Color: string(color), Width: 1.75, Type: "solid"},
		ShowSymbol: opts.Bool(style&Dotted != 0), Symbol: "circle", SymbolSize: 7,
	}
	if style&Dashed != 0 {
		series.LineStyle.Type = "dashed"
	}
	if style&Thin != 0 {
		series.LineStyle.Width, series.SymbolSize = 1, 4
	}
	if style&Faint != 0 {
		series.LineStyle.Opacity, series.ItemStyle.Opacity = opts.Float(0.55), opts.Float(0.55)
	}
	if style&Stepped != 0 {
		series.Step = "end"
	}
	if style&Front != 0 {
		series.Id = "front-" + series.Name // go-echarts has no z
	}
	if style&Rival != 0 {
		series.Id = "rival-" + series.Name
	}
	if style&Triangle != 0 {
		series.Symbol, series.SymbolSize = "triangle", 9
	}
	if style&Hidden != 0 {
		c.plot.Selected[series.Name] = false
	}
	c.plot.MultiSeries = append(c.plot.MultiSeries, series)
	return &c.plot.MultiSeries[len(c.plot.MultiSeries)-1]
}

func combined(styles []Style) (style Style) {
	for _, one := range styles {
		style |= one
	}
	return style
}

// fill turns a line into an area without an outline.
func fill(series *charts.SingleSeries, opacity float32) {
	series.AreaStyle = &opts.AreaStyle{Color: series.ItemStyle.Color, Opacity: opts.Float(opacity)}
	series.LineStyle.Opacity = opts.Float(0)
}

// Backdrop draws a Histogram of shares along the foot of the chart, on an unseen
// axis of its own. It cannot be combined with Shade.
func (c *Chart) Backdrop(name string, shares []float64, color Color) *Chart {
	const heightOfChart = 3.5 // in tallest bars
	c.plot.ExtendYAxis(opts.YAxis{Type: "value", Show: opts.Bool(false), Min: 0, Max: heightOfChart * slices.Max(shares)})
	c.Histogram(name, shares, color)
	c.drawing.Data[len(c.drawing.Data)-1].Format = Percent
	c.plot.MultiSeries[len(c.plot.MultiSeries)-1].YAxisIndex = 1
	return c
}
