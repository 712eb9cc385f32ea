package series

import (
	"cmp"
	"slices"
	"sort"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/source"
)

// chooseHeld settles the kind and the series that are held. Factors are looked up first, because the files are then
// listed as prices.
func (r *Set) chooseHeld() (problem *notice.Problem) {
	req := r.Request
	isFactor := func(name string) bool { return slices.Contains(req.Factors, name) }
	factorsBeside := source.Without(list.Where(req.Beside, isFactor), req.Assets)
	if r.beside, problem = r.findFactors(factorsBeside); problem != nil {
		return problem
	}
	factors, problem := r.findFactors(source.Without(req.Factors, factorsBeside))
	if problem = cmp.Or(problem, readSeries(factors)); problem != nil {
		return problem
	}
	assets := source.Without(req.Assets, req.Factors)
	if len(factors) > 0 && len(assets) == 0 {
		r.Kind, r.Held = request.Prices, factors
		return nil
	}
	r.Kind = req.Input.Kind
	if problem = r.findAssets(assets); r.Kind == "" {
		return problem
	}
	if problem == nil && r.Kind == request.Returns {
		problem = r.settleUnits()
	}
	r.Held = inFileOrder(slices.Concat(r.Held, factors))
	return problem
}

// findAssets reads the named series, or else all that the files offer. Without a kind it detects one and picks again,
// so that giving that kind leads to the very same choice.
func (r *Set) findAssets(names []string) (problem *notice.Problem) {
	if problem = r.listAll(r.Kind); problem != nil {
		return problem
	}
	if r.Held = r.All; len(names) > 0 {
		// If the user has listed the columns of a file, the holdings cannot name any other.
		spare := slices.DeleteFunc(r.Spare(), func(x *Series) bool { return len(x.Source.Input.Columns) > 0 })
		if r.Held, problem = r.lookUp(names, slices.Concat(r.All, spare)); problem != nil {
			return problem
		}
	}
	if problem = readSeries(r.Held); problem != nil || r.Kind != "" {
		return problem
	}
	if r.Kind, problem = detectKind(r.Held); problem != nil {
		if r.Request.NeedsPrices {
			return problem
		}
		r.Request.NeedsPrices = true // one file may have total returns, and another only prices
	}
	return r.findAssets(names)
}

// findFactors looks up series that are read as levels.
func (r *Set) findFactors(names []string) ([]*Series, *notice.Problem) {
	if len(names) == 0 {
		return nil, nil
	}
	if problem := r.listAll(request.Prices); problem != nil {
		return nil, problem
	}
	factors, problem := r.lookUp(names, slices.Concat(r.All, r.Spare()))
	for _, x := range factors {
		x.Use = asFactor
	}
	return factors, problem
}

// listAll picks and names the series that the files offer as a kind, or as any for "".
func (r *Set) listAll(kind string) *notice.Problem {
	r.All = nil
	found := map[string]bool{}
	for _, s := range r.Sources {
		if problem := s.List(kind, r.Request, found); problem != nil {
			return s.Locate(problem)
		}
		if r.All = append(r.All, s.Series...); len(r.All) > source.MaxSeries {
			return source.TooManySeries()
		}
	}
	for _, s := range r.Sources {
		if name := source.First(s.Input.Columns, func(name string) bool { return !found[name] }); name != "" {
			return s.Locate(source.AskColumns("There is no column \""+name+"\".", s.Candidates()))
		}
	}
	if len(r.All) == 0 && len(r.Request.Assets) == 0 {
		return notice.Problemf("no-data", "There is no data: the files hold no prices, returns or P&L beside the forecasts.")
	}
	if !r.Request.Input.Join {
		makeUnique(r.All)
	} else if len(r.All) == len(bySource(r.All)) {
		for _, x := range r.All {
			x.Name = r.All[0].Name
		}
	}
	return nil
}

// Spare returns the series that were passed over, and are read only if they are named.
func (r *Set) Spare() (spare []*Series) {
	taken := setOf(NamesOf(r.All))
	for _, s := range r.Sources {
		for _, x := range s.spare() {
			if taken[x.Name] && !r.Request.Input.Join {
				x.Name = s.Stem() + " " + x.Name
			}
			taken[x.Name], spare = true, append(spare, x)
		}
	}
	return spare
}

// lookUp returns the named series. The only series of a file also answers to its
// header and to the file's name, and then takes that name.
func (r *Set) lookUp(names []string, all []*Series) ([]*Series, *notice.Problem) {
	wanted, known := setOf(names), setOf(NamesOf(all))
	for _, name := range names {
		if known[name] {
			continue
		}
		alias := source.First(all, func(x *Series) bool { return !wanted[x.Name] && x.hasAlias(name) })
		if alias == nil {
			return nil, notice.Problemf("asset", "%s needs %q, which is not in the data. The series are: %s.",
				cmp.Or(r.Request.NeededBy[name], "The portfolio"), name, notice.Listed(NamesOf(all), notes.ManyNames)).At("portfolio")
		}
		for _, x := range list.Where(all, func(x *Series) bool { return x.Name == alias.Name }) {
			x.Name = name
		}
		known[name] = true
	}
	return inFileOrder(slices.DeleteFunc(all, func(x *Series) bool { return !wanted[x.Name] })), nil
}

func inFileOrder(all []*Series) []*Series {
	sort.SliceStable(all, func(i, j int) bool { return all[i].Source.Position < all[j].Source.Position })
	return all
}

func readSeries(all []*Series) *notice.Problem {
	for _, own := range bySource(all) {
		s := own[0].Source
		if problem := s.ReadValues(columnsOf(own)...); problem != nil {
			return s.Locate(problem)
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
