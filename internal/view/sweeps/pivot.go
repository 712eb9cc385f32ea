package sweeps

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// A layout says where each dimension goes.
type layout struct {
	rows, columns []*dimension
	// only holds the value of each dimension that is shown one at a time, or has but one.
	only     map[string]string
	measures []measure
}

// The places of a dimension.
var places = []section.Option{{Value: "rows", Label: "In rows"}, {Value: "columns", Label: "In columns"}, {Value: "one", Label: "One at a time"}}

const (
	inRows = iota
	inColumns
	oneAtATime
)

const (
	usualMeasures = "violations,expected,verdict"
	allLevels     = "All levels"
)

// chooseLayout offers the figures, and a place for each dimension that has several values.
func chooseLayout(s *section.Section, q section.Question, c *cube, all []measure, drawn bool) layout {
	options := list.Mapped(all, func(m measure) section.Option { return section.Option{Value: m.key, Label: m.label} })
	l, figures := layout{only: map[string]string{}}, &dimension{key: figureKey, label: "Figure"}
	for _, i := range s.ChooseSeveral(q, "figures", "Figures", options, usualMeasures) {
		// A figure that no record has is left out, such as the traffic light on monthly data.
		shows := func(r record) bool { return all[i].cell(r).Text != figure.Missing }
		if slices.ContainsFunc(c.records, shows) {
			l.measures, figures.values = append(l.measures, all[i]), append(figures.values, all[i].label)
		}
	}
	for _, d := range append(slices.Clip(c.dimensions), figures) {
		place, offered := oneAtATime, places
		switch {
		case d == figures:
			place, offered = inColumns, places[:oneAtATime]
		case len(d.values) > 1:
			place = inRows
		}
		if len(d.values) > 1 && (d != figures || !drawn) { // each figure has a chart of its own
			place = s.Choose(q, "place-"+d.key, d.label, offered, place)
		}
		switch {
		case place == inRows:
			l.rows = append(l.rows, d)
		case place == inColumns:
			l.columns = append(l.columns, d)
		case len(d.values) > 0:
			chosen := s.Choose(q, "only-"+d.key, d.label+" shown", section.NamedOptions(d.values), len(d.values)-1)
			l.only[d.key] = d.values[chosen]
		}
	}
	return l
}

// A heading is a value of each dimension of the rows, or of the columns.
type heading []string

func (h heading) key() string { return strings.Join(h, "\x00") }

func (h heading) title(dimensions []*dimension) string {
	phrases := make([]string, len(h))
	for i, value := range h {
		phrases[i] = dimensions[i].phrase(value)
	}
	return strings.Join(phrases, ", ")
}

// A pivot is the cells of a layout, under the headings that have any.
type pivot struct {
	rows, columns []heading
	cells         map[[2]string]export.Cell
}

// cellsOf returns a row's cell in each column. It is empty where no record has both headings.
func (p pivot) cellsOf(row heading) []export.Cell {
	return list.Mapped(p.columns, func(column heading) export.Cell { return p.cells[[2]string{row.key(), column.key()}] })
}

func (l layout) pivot(records []record) pivot {
	p := pivot{cells: map[[2]string]export.Cell{}}
	rows, columns := map[string]heading{}, map[string]heading{}
	for _, r := range records {
		if !l.shows(r) {
			continue
		}
		for _, m := range l.measures {
			row, column := headingOf(l.rows, r, m), headingOf(l.columns, r, m)
			rows[row.key()], columns[column.key()] = row, column
			p.cells[[2]string{row.key(), column.key()}] = m.cell(r)
		}
	}
	p.rows, p.columns = inOrder(rows, l.rows), inOrder(columns, l.columns)
	return p
}

func (l layout) shows(r record) bool {
	for key, value := range l.only {
		if r.at[key] != value {
			return false
		}
	}
	return true
}

func headingOf(dimensions []*dimension, r record, m measure) heading {
	return list.Mapped(dimensions, func(d *dimension) string {
		switch {
		case d.key == figureKey:
			return m.label
		case d.key == levelKey && m.spansLevels:
			return allLevels
		}
		return r.at[d.key]
	})
}

func inOrder(headings map[string]heading, dimensions []*dimension) []heading {
	sorted := slices.Collect(maps.Values(headings))
	sort.Slice(sorted, func(a, b int) bool {
		for i, d := range dimensions {
			if first, second := sorted[a][i], sorted[b][i]; first != second {
				// As unsigned, the −1 of allLevels comes last.
				return uint(slices.Index(d.values, first)) < uint(slices.Index(d.values, second))
			}
		}
		return false
	})
	return sorted
}

// title says what is shown and what is held fixed, and lists the latter.
func (l layout) title(c *cube) (title string, fixed []export.Fixed) {
	title = "Results"
	if len(l.measures) == 1 {
		title = l.measures[0].label
	}
	hasLevel := slices.ContainsFunc(l.measures, func(m measure) bool { return !m.spansLevels })
	var by, at []string
	for _, d := range c.dimensions {
		switch value, only := l.only[d.key]; {
		case d.key == levelKey && !hasLevel:
		case !only:
			by = append(by, strings.ToLower(d.label[:1])+d.label[1:])
		default:
			fixed = append(fixed, export.Fixed{Title: d.label, Text: value})
			if value != present.Plural(settings.Loss) || len(d.values) > 1 {
				at = append(at, d.phrase(value))
			}
		}
	}
	if by != nil {
		title += " by " + notice.And(by)
	}
	if at != nil {
		title += " (" + strings.Join(at, ", ") + ")"
	}
	return title, fixed
}

func (l layout) table(c *cube) *export.Table {
	p, table := l.pivot(c.records), export.NewTable("sweep", "")
	table.Title, table.Fixed = l.title(c)
	table.AddColumns(list.Mapped(l.rows, func(d *dimension) string { return d.label })...)
	for _, column := range p.columns {
		table.AddColumns(cmp.Or(column.title(l.columns), "Value"))
	}
	for _, row := range p.rows {
		table.Add(append(list.Mapped(row, section.TextCell), p.cellsOf(row)...)...)
	}
	return table
}
