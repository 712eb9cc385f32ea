// Package series turns the chosen columns of all the files into series with one value a day. It decides whether
// they are prices, returns or P&L, and in which unit.
package series

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"time"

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
	isBeside  bool      // Held are such series, in a set from ReadBeside

	Notes *notes.List
}

// Read reads the series that a request asks for, each on its own days. It returns the set even if there is a problem.
func Read(files []request.File, req request.Request) (*Set, *notice.Problem) {
	r := &Set{Request: req, Notes: &notes.List{}}
	if problem := r.open(files); problem != nil {
		return r, problem
	}
	for _, step := range []func() *notice.Problem{r.parseRange, r.chooseSeries} {
		if problem := step(); problem != nil {
			return r, problem
		}
	}
	for _, s := range r.Sources {
		r.noteGuesses(s)
	}
	return r, r.allToDaily(r.Held[0])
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

func (r *Set) parseRange() *notice.Problem {
	r.from, r.to = sheet.NoDay, math.MaxInt32
	for _, end := range []struct {
		key, text string
		day       *sheet.Day
	}{{"from", r.Request.From, &r.from}, {"to", r.Request.To, &r.to}} {
		if end.text == "" {
			continue
		}
		t, err := time.Parse(time.DateOnly, end.text)
		if err != nil {
			return notice.Problemf("setting", "%s cannot be %q. Write a date as 2024-01-31.", end.key, end.text).At(end.key)
		}
		*end.day = sheet.Day(t.Unix() / (24 * 60 * 60))
	}
	if r.from > r.to {
		return notice.Problemf("setting", "from (%s) is after to (%s). Swap them.", r.Request.From, r.Request.To).At("from")
	}
	return nil
}

// allToDaily gives the series their days and values. They must have dates, or lack them, as first does.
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
	if r.dropEmpty(); !r.isBeside {
		r.noteKind()
	}
	return r.dropGaps()
}

// dropGaps leaves each series with only the days that have a value, and says how its moves are measured.
func (r *Set) dropGaps() *notice.Problem {
	for _, x := range r.Held {
		if !slices.ContainsFunc(x.Values, isValue) {
			return r.noValues(x)
		}
		if slices.ContainsFunc(x.Values, math.IsNaN) {
			x.DropRows(func(t int) bool { return math.IsNaN(x.Values[t]) })
		}
		x.Measure = r.measureOf(x)
	}
	return nil
}

// dropEmpty leaves out series without a single value, unless they are asked for or all there is.
func (r *Set) dropEmpty() {
	isEmpty := func(x *Series) bool { return !slices.ContainsFunc(x.Values, isValue) }
	kept := slices.DeleteFunc(slices.Clone(r.Held), isEmpty)
	if len(kept) == 0 || len(r.Request.Assets) > 0 {
		return
	}
	for _, x := range r.Held {
		if isEmpty(x) {
			r.Notes.Addf(notes.LeftOut, "%s, which has no values on these dates", x.Name)
		}
	}
	r.Held = kept
}

func isValue(v float64) bool { return !math.IsNaN(v) }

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
		groups, problem := s.GroupsOf(x.Column)
		if problem == nil {
			problem = s.ReadValues(x.Column)
		}
		if problem != nil {
			return nil, s.Locate(problem)
		}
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
		f.Addf(notes.TopicOf(note), "%s", s.Prefix()+note.Message)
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
