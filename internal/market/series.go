package market

import (
	"cmp"
	"slices"
	"strings"

	"varlab/internal/notice"
	"varlab/internal/sheet"
)

// A series is one column of one group of rows.
type series struct {
	name   string
	source *source
	column *column
	group  *group

	// One entry a day, from reduce. A value is NaN on a day that is listed but empty.
	days   []sheet.Day
	values []float64
}

// pick lists the series of a file, and notes in found which of input.columns it has.
func (s *source) pick(kind string, extraNames []string, found map[string]bool) *notice.Problem {
	s.picked, s.series = nil, nil
	var extra, chosen []*column
	for _, name := range extraNames {
		extra = append(extra, s.named(name)...)
	}
	tickers := map[string]string{}
	for _, name := range s.input.Columns {
		columns := s.named(name)
		if len(columns) == 0 {
			tickers[strings.ToLower(name)] = name
		}
		for _, c := range columns {
			if c.dates != nil || c.typ == sheet.Calendar || c == s.ticker {
				return askColumns("Column "+c.header+" does not hold a series.", s.candidates())
			}
			if found[name] = true; !slices.Contains(chosen, c) {
				chosen = append(chosen, c)
			}
		}
	}

	columns := chosen
	if len(chosen) == 0 {
		var problem *notice.Problem
		if columns, problem = s.pickDefault(kind, extra); problem != nil {
			if len(s.input.Columns) > 0 || len(extra) > 0 && s.several {
				return nil // the file is not asked for, or has only forecasts
			}
			return problem
		}
	}
	all, problem := s.seriesOf(columns, len(chosen) > 0)
	if problem != nil {
		return problem
	}
	// Names in input.columns that are not headers may be tickers.
	for _, x := range all {
		if name, ok := tickers[strings.ToLower(cmp.Or(x.group.ticker, x.column.ticker, x.name))]; ok {
			found[name], s.series = true, append(s.series, x)
		}
	}
	if s.series == nil && (len(chosen) > 0 || len(s.input.Columns) == 0) {
		s.series = all
	}
	if s.series != nil {
		s.picked = columns
	}
	return nil
}

// seriesOf names each series by its ticker; else by its header, if it was chosen
// or is one of several; else by the file.
func (s *source) seriesOf(columns []*column, chosen bool) (all []*series, problem *notice.Problem) {
	fields := map[string]int{}
	for _, c := range columns {
		fields[c.ticker]++
	}
	for _, c := range columns {
		groups, problem := s.groupsOf(c)
		if problem != nil {
			return nil, problem
		}
		for _, g := range groups {
			x := &series{source: s, column: c, group: g, name: cmp.Or(g.ticker, c.ticker)}
			switch {
			case x.name != "" && fields[c.ticker] > 1:
				x.name += " " + cmp.Or(c.label, c.header)
			case x.name != "":
			case !chosen && c.role != unknown && c.role < date && c.subject == strings.ToUpper(c.subject) && c.subject != "" && s.hasSeveralFields(c):
				x.name = c.subject
			case chosen || len(columns) > 1:
				x.name = c.header
			default:
				x.name = s.stem()
			}
			if all = append(all, x); len(all) > maxSeries {
				return nil, tooManySeries()
			}
		}
	}
	return all, nil
}

// hasSeveralFields reports whether the subject of a header is a ticker, because
// it recurs: AAPL.Open beside AAPL.Close.
func (s *source) hasSeveralFields(c *column) bool {
	return slices.ContainsFunc(s.columns[:min(len(s.columns), c.index+maxSeries)], func(d *column) bool { return d != c && d.subject == c.subject })
}

// makeUnique renames series from different files that would share a name.
func makeUnique(all []*series) {
	files := map[string]map[*source]bool{}
	for _, x := range all {
		if files[x.name] == nil {
			files[x.name] = map[*source]bool{}
		}
		files[x.name][x.source] = true
	}
	names := make([]string, len(all))
	for i, x := range all {
		switch names[i] = x.name; {
		case len(files[x.name]) == 1:
		case len(x.source.series) == 1:
			names[i] = x.source.stem()
		default:
			names[i] = x.source.stem() + " " + x.name
		}
	}
	for i, name := range numbered(names) {
		all[i].name = name
	}
}

// keep narrows the series to those held. The only series of a file also answers
// to its header and to the file's name, and then takes that name.
func keep(all []*series, assets []string) ([]*series, *notice.Problem) {
	if len(assets) == 0 {
		return all, nil
	}
	held, known := map[string]bool{}, map[string]bool{}
	for _, x := range all {
		known[x.name] = true
	}
	for _, name := range assets {
		held[name] = true
	}
	for _, name := range assets {
		if known[name] {
			continue
		}
		i := slices.IndexFunc(all, func(x *series) bool {
			return !held[x.name] && len(x.source.series) == 1 && (name == x.column.header || name == x.source.name || name == x.source.stem())
		})
		if i < 0 {
			return nil, notice.Problemf("asset", "The portfolio holds %q, which is not in the data. The series are: %s.", name, notice.Listed(namesOf(all), manyNames)).At("portfolio")
		}
		old := all[i].name
		for _, x := range all {
			if x.name == old {
				x.name = name
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(x *series) bool { return !held[x.name] }), nil
}

// namesOf returns the distinct names in order.
func namesOf(all []*series) (names []string) {
	seen := make(map[string]bool, len(all))
	for _, x := range all {
		if !seen[x.name] {
			names, seen[x.name] = append(names, x.name), true
		}
	}
	return names
}
