package sweeps

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
)

// As many lines as a reader can tell apart, and as many charts of one figure as a reader will compare.
const mostLines, mostPanels = 12, 6

// draw adds a chart for each figure that is a number: its rows along x, or down a heat map.
func (l layout) draw(b *section.Blocks, c *cube, asHeatMap bool) {
	isFigure := func(d *dimension) bool { return d.key == figureKey }
	l.rows, l.columns = slices.DeleteFunc(slices.Clone(l.rows), isFigure), slices.DeleteFunc(slices.Clone(l.columns), isFigure)
	measures := slices.DeleteFunc(slices.Clone(l.measures), func(m measure) bool { return m.format == "" })
	if len(measures) == 0 || len(l.rows) == 0 {
		b.Note(export.Plain, "A chart needs a figure that is a number, and something in rows.")
		return
	}
	for _, m := range measures {
		l.measures = []measure{m}
		panels := []layout{l}
		if !asHeatMap {
			panels = l.panels(c)
		}
		for i, panel := range panels {
			about := chart.About{ID: "sweep-" + m.key, Description: "The table's figures, drawn."}
			about.Title, _ = panel.title(c)
			if i > 0 {
				about.ID += "-" + strconv.Itoa(i+1)
			}
			panel.chart(b, c, about, asHeatMap)
		}
	}
}

// panels puts the first dimension of the rows on the x axis, and draws a line for each combination of the others.
// If that makes too many lines, each column of the table gets a chart.
func (l layout) panels(c *cube) (panels []layout) {
	whole := l
	whole.rows, whole.columns = l.rows[:1], slices.Concat(l.rows[1:], l.columns)
	columns := l.pivot(c.records).columns
	if len(l.rows) == 1 || len(whole.pivot(c.records).columns) <= mostLines || len(columns) > mostPanels {
		return []layout{whole}
	}
	for _, column := range columns {
		panel := layout{rows: l.rows[:1], columns: l.rows[1:], only: maps.Clone(l.only), measures: l.measures}
		for i, d := range l.columns {
			if d.key != levelKey || column[i] != allLevels {
				panel.only[d.key] = column[i]
			}
		}
		panels = append(panels, panel)
	}
	return panels
}

func (l layout) chart(b *section.Blocks, c *cube, about chart.About, asHeatMap bool) {
	m, p := l.measures[0], l.pivot(c.records)
	rows := list.Mapped(p.rows, func(h heading) string { return h.title(l.rows) })
	columns := list.Mapped(p.columns, func(h heading) string { return h.title(l.columns) })
	number := func(c export.Cell) float64 { return float64(*cmp.Or(c.Value, new(figure.Undefined()))) }
	values := list.Mapped(p.rows, func(row heading) []float64 { return list.Mapped(p.cellsOf(row), number) })
	if len(l.columns) == 0 {
		columns = []string{m.label}
	}
	switch {
	case len(rows) == 0:
	case asHeatMap:
		b.Chart(chart.Shades(about, "Row", rows, columns, values, m.format, p.extremes()))
	case len(rows) == 1:
		b.Note(export.Plain, "%s would be a single point on each line. Put something with several values in rows.", m.label)
	case len(columns) > mostLines:
		b.Note(export.Plain, "%s would take %d lines. Show something one at a time, or draw a heat map.", m.label, len(columns))
	default:
		b.Chart(l.lines(about, p, columns, values))
	}
}

// extremes returns the highest and the lowest figure, as the table prints them.
func (p pivot) extremes() (texts [2]string) {
	cells := slices.DeleteFunc(slices.Collect(maps.Values(p.cells)), func(c export.Cell) bool { return c.Value == nil || !c.Value.Defined() })
	if len(cells) == 0 {
		return texts
	}
	byValue := func(a, b export.Cell) int {
		return cmp.Or(cmp.Compare(*a.Value, *b.Value), cmp.Compare(a.Text, b.Text))
	}
	return [2]string{slices.MaxFunc(cells, byValue).Text, slices.MinFunc(cells, byValue).Text}
}

func (l layout) lines(about chart.About, p pivot, names []string, values [][]float64) *chart.Chart {
	along, y := l.rows[0], chart.Axis{Name: l.measures[0].label, Format: l.measures[0].format}
	var xs []float64
	for _, row := range p.rows {
		if x, isNumber := along.numbers[row[0]]; isNumber {
			xs = append(xs, x)
		}
	}
	c := chart.Categories(about, along.label, list.Mapped(p.rows, func(row heading) string { return row[0] }), y)
	if len(xs) == len(p.rows) && slices.IsSorted(xs) {
		x := chart.Axis{Name: along.label, Format: chart.Number}
		if along.key == levelKey {
			x.Format = chart.Percent
		}
		c = chart.XY(about, x, xs, y)
	}
	for j, name := range names {
		c.Line(name, list.Mapped(values, func(row []float64) float64 { return row[j] }), chart.Model(j), chart.Dotted)
	}
	return c.Tight()
}
