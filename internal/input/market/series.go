package market

import (
	"cmp"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/sheet"
)

// A series is one column of one group of rows.
type series struct {
	name   string
	source *source
	column *column
	group  *group
	use    use
	// isDefault marks the one series that its file would give, had it been asked.
	isDefault bool
	measured  *behaviour.Profile

	// One entry a day, from reduce. A value is NaN on a day that is listed but empty.
	days   []sheet.Day
	values []float64
	closes []float64 // unadjusted, or nil
	// highs and lows are on the scale of values, or nil.
	highs, lows []float64

	// What the rules go by.
	measure measure
	events  []event
	jumps   map[cause][]spot
	// zeros are the days of the zeros that end a price. They are among the days once it isWorthless.
	zeros       []sheet.Day
	isWorthless bool
}

// A use is what the request wants a series for.
type use uint8

const (
	asAsset use = iota
	asFactor
	asExtra
)

// pick lists the series of a file, and notes in found which of input.columns it has.
func (s *source) pick(kind string, request Request, found map[string]bool) *notice.Problem {
	s.picked, s.series, s.passedOver, s.verdict = nil, nil, nil, verdict{}
	var extra, chosen []*column
	for _, name := range request.Extra {
		extra = append(extra, s.named(name)...)
	}
	tickers := map[string]string{}
	for _, name := range s.input.Columns {
		columns := s.named(name)
		if len(columns) == 0 {
			tickers[strings.ToLower(name)] = name
		}
		for _, c := range columns {
			if c.dates != nil || c.isDatePart || c.typ == sheet.Calendar || c == s.ticker {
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
		if columns, problem = s.pickDefault(kind, request, extra); problem != nil {
			if len(s.input.Columns) > 0 || len(extra) > 0 && s.several || s.hasAny(request.Assets) {
				return nil // the file is not asked for, has only forecasts, or has what is named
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
		} else {
			x.isDefault, s.passedOver = len(all) == 1, append(s.passedOver, x)
		}
	}
	if s.series == nil && (len(chosen) > 0 || len(s.input.Columns) == 0) {
		s.series, s.passedOver = all, nil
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
			case !chosen && c.Role.IsField() && c.Subject == strings.ToUpper(c.Subject) && c.Subject != "" && s.hasSeveralFields(c):
				x.name = c.Subject
			case chosen || len(columns) > 1 || !c.Role.IsField() && c.label != "" && s.verdict.hasRivals():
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
	return slices.ContainsFunc(s.columns[:min(len(s.columns), c.index+maxSeries)], func(d *column) bool { return d != c && d.Subject == c.Subject })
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

// answersTo reports whether name is the header or the file of a file's only series.
func (x *series) answersTo(name string) bool {
	s := x.source
	only := len(s.series) == 1 && s.series[0] == x || len(s.series) == 0 && x.isDefault
	return only && (name == x.column.header || name == s.name || name == s.stem())
}

// spare returns the series that pick passed over: other tickers, and other columns under their headers.
func (s *source) spare() (spare []*series) {
	for _, x := range s.passedOver {
		spare = append(spare, new(*x))
	}
	if s.long {
		return spare
	}
	listed := map[*column]bool{}
	for _, x := range slices.Concat(s.series, spare) {
		listed[x.column] = true
	}
	for _, c := range s.candidates() {
		if groups, _ := s.groupsOf(c); len(groups) == 1 && !listed[c] && !s.isBookkeeping(c) {
			spare = append(spare, &series{name: c.header, source: s, column: c, group: groups[0]})
		}
	}
	return spare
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

func (s *source) hasAny(headers []string) bool {
	return !s.long && slices.ContainsFunc(s.candidates(), func(c *column) bool { return slices.Contains(headers, c.header) })
}

// bySource cuts a list of series where the file changes.
func bySource(all []*series) (runs [][]*series) {
	for start, i := 0, 1; i <= len(all); i++ {
		if i == len(all) || all[i].source != all[start].source {
			runs, start = append(runs, all[start:i]), i
		}
	}
	return runs
}

// profile sums up all the values of a series, before any are combined or dropped.
func (x *series) profile() behaviour.Profile {
	if x.measured == nil {
		values := make([]float64, 0, len(x.group.rows))
		for _, row := range x.group.rows {
			if v := x.column.values[row]; !x.column.isMissingCode(v) {
				values = append(values, v)
			}
		}
		x.measured = new(behaviour.ProfileOf(values))
	}
	return *x.measured
}
