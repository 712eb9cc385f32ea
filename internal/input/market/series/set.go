// Package series turns the chosen columns of all the files into series with one value a day. It decides whether
// they are prices, returns or P&L, and in which unit.
package series

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"sort"
	"time"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/pick"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// A Set is the series of all the files.
type Set struct {
	Request  request.Request
	from, to sheet.Day
	Sources  []*Source

	Kind      string    // of the series that are not factors
	Percent   bool      // the returns were divided by 100
	All, Held []*Series // those that the files offer, and those that the request keeps
	beside    []*Series // those of Request.Beside that are not held

	Notes *notes.List
}

// Read reads the series that a request asks for, each on its own days. It returns the set even if there is a problem.
func Read(files []request.File, req request.Request) (*Set, *notice.Problem) {
	r := &Set{Request: req, from: dayOf(req.From, sheet.NoDay), to: dayOf(req.To, math.MaxInt32), Notes: &notes.List{}}
	open := func() *notice.Problem { return r.open(files) }
	if problem := source.InTurn(open, r.chooseHeld, r.chooseBeside); problem != nil {
		return r, problem
	}
	for _, s := range r.Sources {
		r.noteGuesses(s)
	}
	problem := r.allToDaily(r.Held[0])
	r.noteKind()
	return r, problem
}

// dayOf reads an ISO date, which the settings have checked. Without one it returns the open end of the range.
func dayOf(date string, openEnd sheet.Day) sheet.Day {
	if t, err := time.Parse(time.DateOnly, date); err == nil {
		return sheet.Day(t.Unix() / (24 * 60 * 60))
	}
	return openEnd
}

// open opens every file, even after one has failed, and returns the first problem.
func (r *Set) open(files []request.File) (first *notice.Problem) {
	input := r.Request.Input
	if problem, invalid := errors.AsType[*notice.Problem](input.Validate()); invalid {
		return problem
	}
	if len(files) == 0 {
		return notice.Problemf("empty", "There is no data. Give a file of prices, returns or P&L.")
	}
	if len(files) > source.MaxSeries {
		return source.TooManySeries()
	}
	for i := range files {
		s := &Source{File: source.Open(files, i, input)}
		r.Sources, first = append(r.Sources, s), cmp.Or(first, s.Problem)
	}
	for _, name := range slices.Sorted(maps.Keys(input.Files)) {
		if !slices.ContainsFunc(files, func(f request.File) bool { return f.Name == name }) {
			r.Notes.Addf(notes.LeftOut, "the corrections to %s, since there is no such file", name)
		}
	}
	return first
}

// allToDaily gives each series the days on which it has a value, and says how its moves are measured. The series must
// have dates, or lack them, as first does.
func (r *Set) allToDaily(first *Series) *notice.Problem {
	if problem := r.checkCalendars(first); problem != nil {
		return problem
	}
	for _, x := range r.Held {
		if problem := r.toDaily(x); problem != nil {
			return x.Source.Locate(problem)
		}
	}
	if r.Request.Input.Join {
		r.join()
	}
	// Series without a single value are left out, unless they are asked for or all there is.
	empty := list.Where(r.Held, (*Series).isEmpty)
	if len(empty) == len(r.Held) || empty != nil && len(r.Request.Assets) > 0 {
		return r.noValues(empty[0])
	}
	for _, x := range empty {
		r.Notes.Addf(notes.LeftOut, "%s, which has no values on these dates", x.Name)
	}
	r.Held = list.Where(r.Held, func(x *Series) bool { return !x.isEmpty() })
	for _, x := range r.Held {
		if slices.ContainsFunc(x.Values, math.IsNaN) {
			x.DropRows(func(t int) bool { return math.IsNaN(x.Values[t]) })
		}
		x.Measure = r.measureOf(x)
	}
	return nil
}

func (x *Series) isEmpty() bool {
	return !slices.ContainsFunc(x.Values, func(v float64) bool { return !math.IsNaN(v) })
}

func (r *Set) IsDated() bool { return r.Held[0].Group.Dates != nil }

// KindOf returns what the values of a series are.
func (r *Set) KindOf(x *Series) string {
	if x.Use == asFactor {
		return request.Prices
	}
	return r.Kind
}

// ReadExtra reads a further column from the first file that has it, on the rows
// and in the unit of the first series.
func (r *Set) ReadExtra(name string) (*Series, *notice.Problem) {
	first := r.Held[0]
	for _, s := range append([]*Source{first.Source}, r.Sources...) {
		columns := s.ColumnsNamed(name)
		if len(columns) == 0 {
			continue
		}
		x := &Series{Name: name, Source: s, Column: columns[0], Use: asExtra}
		if problem := s.ReadValues(x.Column); problem != nil {
			return nil, s.Locate(problem)
		}
		groups := s.GroupsOf(x.Column)
		x.Group = groups[max(0, slices.IndexFunc(groups, func(g *source.Group) bool { return g.Ticker == first.Group.Ticker }))]
		if (x.Group.Dates == nil) != (first.Group.Dates == nil) || x.Group.Dates == nil && len(x.Group.Rows) != len(first.Group.Rows) {
			return nil, s.Locate(notice.Problemf("no-dates", "Column %s cannot be matched with the rows of %s. Give both files dates.", name, first.Name))
		}
		if !slices.ContainsFunc(r.Held, func(y *Series) bool { return y.Source == s }) {
			s.Percent, s.signsCount = r.Percent, true
		}
		return x, s.Locate(r.toDaily(x))
	}
	return nil, notice.Problemf("column", "There is no column %q. The columns are: %s.", name, notice.Listed(source.HeadersOf(first.Source.Columns), notes.ManyNames)).At("models")
}

// noteGuesses tells how a file was read.
func (r *Set) noteGuesses(s *Source) {
	f := r.Notes
	inUse := slices.ContainsFunc(slices.Concat(r.Held, r.beside), func(x *Series) bool { return x.Source == s })
	if len(r.Request.Extra) == 0 && len(r.Held) <= 1 {
		pick.OfferForecasts(s.File, f)
	}
	for _, note := range s.AsWritten().Notes {
		f.Addf(notes.Topic{Severity: note.Severity, Code: note.Code, Message: "%s"}, "%s", s.Prefix()+note.Message)
	}
	if len(s.Series) == 0 {
		if len(s.Input.Columns) > 0 && !inUse {
			f.Addf(notes.LeftOut, "%s, which has none of the chosen columns", s.Name)
		}
		return
	}
	s.NoteForm(f)
	if len(s.Input.Columns) == 0 {
		s.Verdict.Explain(s.File, r.Request, f)
		for _, c := range s.Columns {
			if c.Type == sheet.Empty && c.Label != "" && (c.Role.IsClose() || c.Role == heading.Unknown && s.Picked[0].Role == heading.Unknown) {
				f.Addf(notes.LeftOut, "%s%s, which is empty", c.Header, s.InFile())
			}
		}
	}
	s.NoteRows(f)
}

// join merges the series that share a name. Where both have a day, the later wins.
func (r *Set) join() {
	type entry struct{ value, unadjusted, high, low float64 }
	parts, firsts := map[string]map[sheet.Day]entry{}, map[string]*Series{}
	r.Held = slices.DeleteFunc(slices.Clone(r.Held), func(x *Series) bool {
		whole, again := parts[x.Name]
		if !again {
			whole = map[sheet.Day]entry{}
			parts[x.Name], firsts[x.Name] = whole, x
		} else {
			first := firsts[x.Name]
			first.Events, first.FinalZeros = append(first.Events, x.Events...), append(first.FinalZeros, x.FinalZeros...)
		}
		for i, v := range x.Values {
			if math.IsNaN(v) {
				continue
			}
			if old, ok := whole[x.Days[i]]; ok && old.value != v {
				r.Notes.Add(notes.Overlap, func() string { return x.NameOn(x.Days[i]) })
			}
			e := entry{v, v, math.NaN(), math.NaN()}
			if x.Closes != nil {
				e.unadjusted = x.Closes[i]
			}
			if x.Highs != nil {
				e.high, e.low = x.Highs[i], x.Lows[i]
			}
			whole[x.Days[i]] = e
		}
		return again
	})
	for _, x := range r.Held {
		x.Days, x.Values, x.Closes, x.Highs, x.Lows = slices.Sorted(maps.Keys(parts[x.Name])), nil, nil, nil, nil
		for _, day := range x.Days {
			e := parts[x.Name][day]
			x.Values, x.Closes = append(x.Values, e.value), append(x.Closes, e.unadjusted)
			x.Highs, x.Lows = append(x.Highs, e.high), append(x.Lows, e.low)
		}
		if slices.Equal(x.Values, x.Closes) {
			x.Closes = nil
		}
		// Where the files overlap, both have the same events.
		sort.SliceStable(x.Events, func(i, j int) bool { return x.Events[i].Day < x.Events[j].Day })
		x.Events = slices.Compact(x.Events)
		x.FinalZeros = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(x.FinalZeros))), func(day sheet.Day) bool {
			return len(x.Days) == 0 || day <= x.Days[len(x.Days)-1]
		})
	}
}

// checkCalendars refuses series that have nothing to be aligned by.
func (r *Set) checkCalendars(first *Series) *notice.Problem {
	for _, x := range r.Held {
		if x.Group.Dates != nil && first.Group.Dates != nil {
			continue
		}
		undated := x.Source
		if x.Group.Dates != nil {
			undated = first.Source
		}
		switch {
		case r.Request.From != "" || r.Request.To != "":
			key := map[bool]string{true: "from", false: "to"}[r.Request.From != ""]
			return notice.Problemf("no-dates", "%s has no dates, so a first or last date cannot apply. Remove them, or choose the column of dates in the Data section.", undated.Name).At(key)
		case x.Group.Dates != first.Group.Dates || r.Request.Input.Join:
			return notice.Problemf("no-dates", "%s has no dates, so it cannot be aligned with the other files. Add a column of dates.", undated.Name)
		case len(x.Group.Rows) != len(first.Group.Rows):
			return notice.Problemf("no-dates", "%s has %s and %s has %s, and without dates they cannot be aligned. Add a column of dates.",
				first.Name, notice.Counted(len(first.Group.Rows), "row"), x.Name, notice.Grouped(len(x.Group.Rows)))
		}
	}
	return nil
}

func (r *Set) noValues(x *Series) *notice.Problem {
	if g := x.Group; len(x.Days) == 0 && len(g.Rows) > 0 {
		key := map[bool]string{true: "to", false: "from"}[r.to < g.Day(0)]
		return notice.Problemf("range", "%s has no rows between the chosen dates: it runs from %s to %s. Change the dates.", x.Name, g.Day(0), g.Day(len(g.Rows)-1)).At(key)
	}
	return notice.Problemf("no-data", "%s has no data: column %s has no usable values. Choose another in the Data section.", x.Name, x.Column.Header).At("input.columns")
}
