package market

import (
	"cmp"
	"slices"

	"varlab/internal/base/notice"
)

// chooseSeries settles the kind and the series. A detected kind is used to pick
// again, so that giving it leads to the very same choice.
func (r *reader) chooseSeries() *notice.Problem {
	factors, problem := r.findFactors()
	if problem != nil {
		return problem
	}
	assets := slices.DeleteFunc(slices.Clone(r.request.Assets), func(name string) bool { return slices.Contains(r.request.Factors, name) })
	if len(factors) > 0 && len(assets) == 0 {
		r.kind, r.held = Prices, factors
		return nil
	}
	if r.kind = r.request.Input.Kind; r.kind == "" {
		if problem = r.settleKind(assets); problem != nil {
			return problem
		}
	}
	if problem = r.findAssets(assets); problem == nil && r.kind == Returns {
		problem = r.settleUnits()
	}
	r.held = r.inFileOrder(slices.Concat(r.held, factors))
	return problem
}

// settleKind detects the kind of the best series. If one file has total returns and
// another only prices, it takes the prices of both.
func (r *reader) settleKind(assets []string) (problem *notice.Problem) {
	if problem = r.findAssets(assets); problem != nil {
		return problem
	}
	if r.kind, problem = detectKind(r.held); problem != nil && !r.request.NeedsPrices {
		r.request.NeedsPrices = true
		return r.settleKind(assets)
	}
	return problem
}

// findAssets reads the named series, or else all that the files offer.
func (r *reader) findAssets(names []string) (problem *notice.Problem) {
	if problem = r.list(r.kind); problem != nil {
		return problem
	}
	if r.held = r.all; len(names) > 0 {
		// A series that the user has left out of the columns is not held behind their back.
		spare := slices.DeleteFunc(r.spare(), func(x *series) bool { return len(x.source.input.Columns) > 0 })
		if r.held, problem = r.lookUp(names, spare); problem != nil {
			return problem
		}
	}
	return readSeries(r.held)
}

// findFactors reads the factors of the request, as levels.
func (r *reader) findFactors() ([]*series, *notice.Problem) {
	names := r.request.Factors
	if len(names) == 0 {
		return nil, nil
	}
	if problem := r.list(Prices); problem != nil {
		return nil, problem
	}
	factors, problem := r.lookUp(names, r.spare())
	if problem != nil {
		return nil, problem
	}
	for _, x := range factors {
		x.use = asFactor
	}
	return factors, readSeries(factors)
}

// list picks and names the series that the files offer as a kind, or as any for "".
func (r *reader) list(kind string) *notice.Problem {
	r.all = nil
	found := map[string]bool{}
	for _, s := range r.sources {
		if problem := s.pick(kind, r.request, found); problem != nil {
			return s.own(problem)
		}
		if r.all = append(r.all, s.series...); len(r.all) > maxSeries {
			return tooManySeries()
		}
	}
	if problem := r.checkColumns(found); problem != nil {
		return problem
	}
	if !r.request.Input.Join {
		makeUnique(r.all)
	} else if len(r.all) == len(bySource(r.all)) {
		for _, x := range r.all {
			x.name = r.all[0].name
		}
	}
	return nil
}

// checkColumns requires each name in Input.Columns to be in some file.
func (r *reader) checkColumns(found map[string]bool) *notice.Problem {
	for _, s := range r.sources {
		for _, name := range s.input.Columns {
			if !found[name] {
				return s.own(askColumns("There is no column \""+name+"\".", s.candidates()))
			}
		}
	}
	if len(r.all) == 0 && len(r.request.Assets) == 0 {
		return notice.Problemf("no-data", "There is no data: the files hold no prices, returns or P&L beside the forecasts.")
	}
	return nil
}

// spare returns the series that were passed over, and are read only if they are named.
func (r *reader) spare() (spare []*series) {
	taken := setOf(namesOf(r.all))
	for _, s := range r.sources {
		for _, x := range s.spare() {
			if taken[x.name] && !r.request.Input.Join {
				x.name = s.stem() + " " + x.name
			}
			taken[x.name], spare = true, append(spare, x)
		}
	}
	return spare
}

// lookUp returns the named series. The only series of a file also answers to its
// header and to the file's name, and then takes that name.
func (r *reader) lookUp(names []string, spare []*series) ([]*series, *notice.Problem) {
	all := slices.Concat(r.all, spare)
	wanted, known := setOf(names), setOf(namesOf(all))
	for _, name := range names {
		if known[name] {
			continue
		}
		i := slices.IndexFunc(all, func(x *series) bool { return !wanted[x.name] && x.answersTo(name) })
		if i < 0 {
			return nil, notice.Problemf("asset", "%s needs %q, which is not in the data. The series are: %s.",
				cmp.Or(r.request.NeededBy[name], "The portfolio"), name, notice.Listed(namesOf(all), manyNames)).At("portfolio")
		}
		old := all[i].name
		for _, x := range all {
			if x.name == old {
				x.name = name
			}
		}
		known[name] = true
	}
	return r.inFileOrder(slices.DeleteFunc(all, func(x *series) bool { return !wanted[x.name] })), nil
}

func (r *reader) inFileOrder(all []*series) []*series {
	slices.SortStableFunc(all, func(x, y *series) int { return cmp.Compare(x.source.position, y.source.position) })
	return all
}

func readSeries(all []*series) *notice.Problem {
	for _, own := range bySource(all) {
		s := own[0].source
		columns := make([]*column, len(own))
		for i, x := range own {
			columns[i] = x.column
		}
		if problem := s.readValues(columns...); problem != nil {
			return s.own(problem)
		}
	}
	return nil
}

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}
