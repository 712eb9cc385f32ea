package sweeps

import (
	"cmp"
	"slices"

	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/figure"
	"varlab/internal/section"
)

// mostLines are as many as a reader can tell apart.
const mostLines = 12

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
		p := l.pivot(c.records)
		about := chart.About{ID: "sweep-" + m.key, Title: l.title(c), Description: "The table's figures, drawn."}
		rows, columns, values := titles(p.rows, l.rows), titles(p.columns, l.columns), p.values()
		if len(l.columns) == 0 {
			columns = []string{m.label}
		}
		switch {
		case len(rows) == 0:
		case asHeatMap:
			b.Chart(chart.Shades(about, "Row", rows, columns, values, m.format))
		case len(columns) > mostLines:
			b.Note(export.Plain, "%s would take %d lines. Put less in columns, or draw a heat map.", m.label, len(columns))
		default:
			b.Chart(l.lines(about, p, columns, values))
		}
	}
}

func (l layout) lines(about chart.About, p pivot, names []string, values [][]float64) *chart.Chart {
	along, y := l.rows[0], chart.Axis{Name: l.measures[0].label, Format: l.measures[0].format}
	c := chart.Categories(about, along.label, titles(p.rows, l.rows), y)
	var xs []float64
	for _, row := range p.rows {
		if x, isNumber := along.numbers[row[0]]; isNumber {
			xs = append(xs, x)
		}
	}
	if len(l.rows) == 1 && len(xs) == len(p.rows) && slices.IsSorted(xs) {
		x := chart.Axis{Name: along.label, Format: chart.Number}
		if along.key == levelKey {
			x.Format = chart.Percent
		}
		c = chart.XY(about, x, xs, y)
	}
	for j, name := range names {
		line := make([]float64, len(values))
		for i := range line {
			line[i] = values[i][j]
		}
		c.Line(name, line, chart.Model(j), chart.Dotted)
	}
	return c.Tight()
}

func titles(headings []heading, dimensions []*dimension) []string {
	titles := make([]string, len(headings))
	for i, h := range headings {
		titles[i] = h.title(dimensions)
	}
	return titles
}

// values returns the cells' numbers as [row][column], NaN where there is none.
func (p pivot) values() [][]float64 {
	values := make([][]float64, len(p.rows))
	for i, row := range p.rows {
		for _, column := range p.columns {
			values[i] = append(values[i], float64(*cmp.Or(p.cell(row, column).Value, new(figure.Undefined()))))
		}
	}
	return values
}
