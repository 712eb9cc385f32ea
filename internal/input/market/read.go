package market

import (
	"maps"
	"math"
	"slices"
	"time"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet"
)

// A reader holds one reading of the files.
type reader struct {
	request  Request
	from, to sheet.Day
	sources  []*source

	kind      string
	percent   bool
	all, held []*series

	notes     []notice.Note
	found     findings
	questions int // about columns, among the notes
	doubts    []doubt
	backfills []Backfill
}

// Read turns files into series. Its errors are *notice.Problem.
func Read(files []File, request Request) (*Data, error) {
	data, problem := (&reader{request: request}).read(files)
	if problem != nil {
		return nil, problem
	}
	return data, nil
}

func (r *reader) read(files []File) (*Data, *notice.Problem) {
	if problem := r.open(files); problem != nil {
		return nil, problem
	}
	for _, step := range []func() *notice.Problem{r.parseRange, r.chooseSeries, r.checkCalendars, r.reduceAll, r.examineAll, r.backfill} {
		if problem := step(); problem != nil {
			return nil, problem
		}
	}
	days, problem := r.align()
	if problem != nil {
		return nil, problem
	}
	return r.assemble(days)
}

// open opens every file, even after one has failed, and returns the first problem.
func (r *reader) open(files []File) (first *notice.Problem) {
	input := r.request.Input
	if problem := input.check(); problem != nil {
		return problem
	}
	if len(files) == 0 {
		return notice.Problemf("empty", "There is no data. Give a file of prices, returns or P&L.")
	}
	if len(files) > maxSeries {
		return tooManySeries()
	}
	for i, file := range files {
		s := &source{name: file.Name, position: i, input: input.forFile(file.Name), several: len(files) > 1, headerRow: -1}
		if problem := s.own(s.open(file.Data)); first == nil {
			first = problem
		}
		r.sources = append(r.sources, s)
	}
	for _, name := range slices.Sorted(maps.Keys(input.Files)) {
		if !slices.ContainsFunc(files, func(f File) bool { return f.Name == name }) {
			r.found.addf(leftOutNote, "the corrections to %s, since there is no such file", name)
		}
	}
	return first
}

func (r *reader) parseRange() *notice.Problem {
	r.from, r.to = sheet.NoDay, math.MaxInt32
	for _, end := range []struct {
		key, text string
		day       *sheet.Day
	}{{"from", r.request.From, &r.from}, {"to", r.request.To, &r.to}} {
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
		return notice.Problemf("setting", "from (%s) is after to (%s). Swap them.", r.request.From, r.request.To).At("from")
	}
	return nil
}

func (r *reader) reduceAll() *notice.Problem {
	for _, s := range r.sources {
		r.noteGuesses(s)
	}
	for _, x := range r.held {
		if problem := r.reduce(x); problem != nil {
			return x.source.own(problem)
		}
	}
	if r.request.Input.Join {
		r.join()
	}
	r.dropEmpty()
	r.noteKind()
	return nil
}

// examineAll leaves each series with only the days that have a value, and applies the rules for doubtful data.
func (r *reader) examineAll() *notice.Problem {
	for _, x := range r.held {
		if !slices.ContainsFunc(x.values, isValue) {
			return r.noValues(x)
		}
		if slices.ContainsFunc(x.values, math.IsNaN) {
			x.dropRows(func(t int) bool { return math.IsNaN(x.values[t]) })
		}
		r.examine(x)
	}
	return nil
}

// dropEmpty leaves out series without a single value, unless they are asked for or all there is.
func (r *reader) dropEmpty() {
	isEmpty := func(x *series) bool { return !slices.ContainsFunc(x.values, isValue) }
	kept := slices.DeleteFunc(slices.Clone(r.held), isEmpty)
	if len(kept) == 0 || len(r.request.Assets) > 0 {
		return
	}
	for _, x := range r.held {
		if isEmpty(x) {
			r.found.addf(leftOutNote, "%s, which has no values on these dates", x.name)
		}
	}
	r.held = kept
}

func isValue(v float64) bool { return !math.IsNaN(v) }

func (r *reader) isDated() bool { return r.held[0].group.dates != nil }

// kindOf returns what the values of a series are.
func (r *reader) kindOf(x *series) string {
	if x.use == asFactor {
		return Prices
	}
	return r.kind
}

func (r *reader) assemble(days []sheet.Day) (*Data, *notice.Problem) {
	spare := r.spare()
	data := &Data{
		Kind: r.kind, Period: r.settlePeriod(days), Percent: r.percent, Currencies: currenciesOf(r.held),
		Names: namesOf(r.held), Available: namesOf(r.all), Spare: namesOf(spare), Yields: r.yieldsAmong(slices.Concat(r.all, spare)),
		Backfills: r.backfills, Doubts: r.ask(days),
	}
	for i, x := range r.held {
		values := r.aligned(x, days, data.Period)
		if problem := r.checkValues(x, days, values); problem != nil {
			return nil, problem
		}
		r.remark(x, days, values)
		highs, lows := x.extremesOn(days)
		r.keepBeside(&data.Closes, i, x.closesOn(days, values))
		r.keepBeside(&data.Highs, i, highs)
		r.keepBeside(&data.Lows, i, lows)
		data.Values = append(data.Values, values)
		x.days, x.values, x.closes, x.highs, x.lows = nil, nil, nil, nil, nil
	}
	for _, name := range r.request.Extra {
		x, problem := r.readExtra(name)
		if problem != nil {
			return nil, problem
		}
		data.ExtraNames = append(data.ExtraNames, name)
		data.Extra = append(data.Extra, x.on(days, noValue))
	}
	if r.isDated() {
		data.AfterGaps = r.findGaps(days, data.Values)
		data.Dates = make([]string, len(days))
		for t, day := range days {
			data.Dates[t] = day.String()
		}
	}
	data.Notes = slices.Concat(r.notes, r.found.notes())
	return data, nil
}

// keepBeside puts a series' column into a list that stays nil as long as no series has one.
func (r *reader) keepBeside(list *[][]float64, series int, column []float64) {
	if column == nil {
		return
	}
	if *list == nil {
		*list = make([][]float64, len(r.held))
	}
	(*list)[series] = column
}

// checkValues refuses values from which no return can be taken.
func (r *reader) checkValues(x *series, days []sheet.Day, values []float64) *notice.Problem {
	if t := slices.IndexFunc(values, func(v float64) bool { return !(math.Abs(v) <= largestValue) }); t >= 0 {
		return beyondAnyNumber(x, days[t])
	}
	if t := slices.IndexFunc(values, func(v float64) bool { return v < 0 }); t >= 0 && x.use == asAsset && r.kind == Prices && !r.request.Changes {
		return notice.Problemf("negative-price", "The price of %s is %.6g, and a negative price has no return. Use price differences, or say in the Data section that these are not prices.",
			x.at(days[t]), values[t]).At("returns", notice.Choice{Label: "Use price differences", Value: "change"})
	}
	if x.isWorthless && r.request.Log && r.request.Input.Jumps.answerTo(x, x.zeros[0]) == Keep {
		return notice.Problemf("returns", "%s loses everything, and that has no log return. Use simple returns.", x.at(x.zeros[0])).
			At("returns", notice.Choice{Label: "Use simple returns", Value: "simple"})
	}
	return nil
}

// readExtra reads a further column from the first file that has it, on the rows
// and in the unit of the first series.
func (r *reader) readExtra(name string) (*series, *notice.Problem) {
	first := r.held[0]
	for _, s := range append([]*source{first.source}, r.sources...) {
		columns := s.named(name)
		if len(columns) == 0 {
			continue
		}
		x := &series{name: name, source: s, column: columns[0], use: asExtra}
		groups, problem := s.groupsOf(x.column)
		if problem == nil {
			problem = s.readValues(x.column)
		}
		if problem != nil {
			return nil, s.own(problem)
		}
		x.group = groups[max(0, slices.IndexFunc(groups, func(g *group) bool { return g.ticker == first.group.ticker }))]
		if (x.group.dates == nil) != (first.group.dates == nil) || x.group.dates == nil && len(x.group.rows) != len(first.group.rows) {
			return nil, s.own(notice.Problemf("no-dates", "Column %s cannot be matched with the rows of %s. Give both files dates.", name, first.name))
		}
		if !slices.ContainsFunc(r.held, func(y *series) bool { return y.source == s }) {
			s.percent, s.signsCount = r.percent, true
		}
		return x, s.own(r.reduce(x))
	}
	return nil, notice.Problemf("column", "There is no column %q. The columns are: %s.", name, notice.Listed(headersOf(first.source.columns), manyNames)).At("models")
}
