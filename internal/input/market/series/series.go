package series

import (
	"cmp"
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/pick"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// A Series is one column of one group of rows.
type Series struct {
	Name   string
	Source *Source
	Column *source.Column
	Group  *source.Group
	Use    use
	// isDefault marks the series that would be its file's only one, if the user had not chosen other columns.
	isDefault bool
	measured  *behaviour.Profile

	// One entry a day, from toDaily. A value is NaN on a day that is listed but empty.
	Days   []sheet.Day
	Values []float64
	Closes []float64 // unadjusted, or nil
	// Highs and Lows are on the scale of values, or nil.
	Highs, Lows []float64

	// The rules of package doubt use these.
	Measure measure
	Events  []source.Event
	// FinalZeros are the days on which a price ends in zeros. They are added to Days only if IsWorthless is set.
	FinalZeros  []sheet.Day
	IsWorthless bool
}

// A Source is a file with the series that it offers.
type Source struct {
	*source.File
	Verdict    pick.Verdict
	Series     []*Series
	passedOver []*Series // tickers that the user did not ask for
	// Percent says that the file's returns are in percent. With signsCount, a column with a % sign always is.
	Percent, signsCount bool
	UnitIsOpen          bool // the returns could be in percent or in fractions
}

// A use is what the request wants a series for.
type use uint8

const (
	AsAsset use = iota
	asFactor
	asExtra
)

// List lists the series of a file, and notes in found which of input.columns it has.
func (s *Source) List(kind string, req request.Request, found map[string]bool) *notice.Problem {
	s.Picked, s.Series, s.passedOver, s.Verdict = nil, nil, nil, pick.Verdict{}
	var extra, chosen []*source.Column
	for _, name := range req.Extra {
		extra = append(extra, s.ColumnsNamed(name)...)
	}
	tickers := map[string]string{}
	for _, name := range s.Input.Columns {
		columns := s.ColumnsNamed(name)
		if len(columns) == 0 {
			tickers[strings.ToLower(name)] = name
		}
		for _, c := range columns {
			if c.Dates != nil || c.IsDatePart || c.Type == sheet.Calendar || c == s.Ticker {
				return source.AskColumns("Column "+c.Header+" does not hold a series.", s.Candidates())
			}
			if found[name] = true; !slices.Contains(chosen, c) {
				chosen = append(chosen, c)
			}
		}
	}

	columns := chosen
	if len(chosen) == 0 {
		var problem *notice.Problem
		if columns, s.Verdict, problem = pick.Assets(s.File, kind, req, extra); problem != nil {
			isNamed := !s.IsLong && slices.ContainsFunc(source.HeadersOf(s.Candidates()), req.Names)
			if len(s.Input.Columns) > 0 || len(extra) > 0 && s.IsOneOfMany || isNamed {
				return nil // the file is not asked for, has only forecasts, or has what is named
			}
			return problem
		}
	}
	if len(columns)*len(s.GroupsOf(columns[0])) > source.MaxSeries {
		return source.TooManySeries()
	}
	all := s.seriesOf(columns, len(chosen) > 0)
	// Names in input.columns that are not headers may be tickers.
	for _, x := range all {
		if name, ok := tickers[strings.ToLower(cmp.Or(x.Group.Ticker, x.Column.Ticker, x.Name))]; ok {
			found[name], s.Series = true, append(s.Series, x)
		} else {
			x.isDefault, s.passedOver = len(all) == 1, append(s.passedOver, x)
		}
	}
	if s.Series == nil && (len(chosen) > 0 || len(s.Input.Columns) == 0) {
		s.Series, s.passedOver = all, nil
	}
	if s.Series != nil {
		s.Picked = columns
	}
	return nil
}

// seriesOf names each series by its ticker; else by its header, if it was chosen
// or is one of several; else by the file.
func (s *Source) seriesOf(columns []*source.Column, chosen bool) (all []*Series) {
	fields := map[string]int{}
	for _, c := range columns {
		fields[c.Ticker]++
	}
	for _, c := range columns {
		for _, g := range s.GroupsOf(c) {
			x := &Series{Source: s, Column: c, Group: g, Name: cmp.Or(g.Ticker, c.Ticker)}
			switch {
			case x.Name != "" && fields[c.Ticker] > 1:
				x.Name += " " + cmp.Or(c.Label, c.Header)
			case x.Name != "":
			case !chosen && c.Role.IsField() && c.Subject == strings.ToUpper(c.Subject) && c.Subject != "" && s.hasSeveralFields(c):
				x.Name = c.Subject
			case chosen || len(columns) > 1 || !c.Role.IsField() && c.Label != "" && s.Verdict.HasAlternatives():
				x.Name = c.Header
			default:
				x.Name = s.Stem()
			}
			all = append(all, x)
		}
	}
	return all
}

// hasSeveralFields reports whether the subject of a header is a ticker, because
// it recurs: AAPL.Open beside AAPL.Close.
func (s *Source) hasSeveralFields(c *source.Column) bool {
	return slices.ContainsFunc(s.Columns[:min(len(s.Columns), c.Index+source.MaxSeries)], func(d *source.Column) bool { return d != c && d.Subject == c.Subject })
}

// makeUnique renames series from different files that would share a name.
func makeUnique(all []*Series) {
	files := map[string]int{} // how many have each name
	for _, own := range bySource(all) {
		for _, name := range NamesOf(own) {
			files[name]++
		}
	}
	names := make([]string, len(all))
	for i, x := range all {
		switch names[i] = x.Name; {
		case files[x.Name] == 1:
		case len(x.Source.Series) == 1:
			names[i] = x.Source.Stem()
		default:
			names[i] = x.Source.Stem() + " " + x.Name
		}
	}
	for i, name := range source.Numbered(names) {
		all[i].Name = name
	}
}

// hasAlias reports whether name is the header or the file of a file's only series.
func (x *Series) hasAlias(name string) bool {
	s := x.Source
	only := len(s.Series) == 1 && s.Series[0].Column == x.Column && s.Series[0].Group == x.Group ||
		len(s.Series) == 0 && x.isDefault
	return only && (name == x.Column.Header || name == s.Name || name == s.Stem())
}

// spare returns the series that List passed over: other tickers, and other columns under their headers.
func (s *Source) spare() []*Series {
	spare := list.Mapped(s.passedOver, func(x *Series) *Series { return new(*x) })
	if s.IsLong {
		return spare
	}
	for _, c := range source.Without(s.Candidates(), columnsOf(slices.Concat(s.Series, spare))) {
		if groups := s.GroupsOf(c); len(groups) == 1 && !s.IsBookkeeping(c) {
			spare = append(spare, &Series{Name: c.Header, Source: s, Column: c, Group: groups[0]})
		}
	}
	return spare
}

func columnsOf(all []*Series) []*source.Column {
	return list.Mapped(all, func(x *Series) *source.Column { return x.Column })
}

// NamesOf returns the distinct names in order.
func NamesOf(all []*Series) (names []string) {
	seen := make(map[string]bool, len(all))
	for _, x := range all {
		if !seen[x.Name] {
			names, seen[x.Name] = append(names, x.Name), true
		}
	}
	return names
}

// bySource cuts a list of series where the file changes.
func bySource(all []*Series) (runs [][]*Series) {
	for start, i := 0, 1; i <= len(all); i++ {
		if i == len(all) || all[i].Source != all[start].Source {
			runs, start = append(runs, all[start:i]), i
		}
	}
	return runs
}

// Profile sums up all the values of a series, before any are combined or dropped.
func (x *Series) Profile() behaviour.Profile {
	if x.measured == nil {
		values := make([]float64, 0, len(x.Group.Rows))
		for _, row := range x.Group.Rows {
			if v := x.Column.Values[row]; !x.Column.IsMissingCode(v) {
				values = append(values, v)
			}
		}
		x.measured = new(behaviour.ProfileOf(values))
	}
	return *x.measured
}

// JumpOn names a day of a series, for an answer.
func (x *Series) JumpOn(day sheet.Day) request.Jump {
	if x.Group.Dates == nil {
		return request.Jump{Series: x.Name, Row: x.Source.Line(int(x.Group.Rows[day]))}
	}
	return request.Jump{Series: x.Name, Date: day.String()}
}

// AnswerTo returns what the user has said of the jump of a series on a day, or "".
func (r *Set) AnswerTo(x *Series, day sheet.Day) string {
	here := x.JumpOn(day)
	return source.First(r.Request.Input.Jumps, func(given request.Jump) bool {
		return (given.Series == "" || x.IsCalled(given.Series)) &&
			(given.Date == "" || given.Date == here.Date) && (given.Row == 0 || given.Row == here.Row)
	}).Answer
}

// IsCalled reports whether an answer means this series. A file's only series may have changed its name since.
func (x *Series) IsCalled(name string) bool { return name == x.Name || x.hasAlias(name) }
