package series

import (
	"cmp"
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// chooseBeside finds the assets of Request.Beside. It takes copies, so that no held series gets another name.
func (r *Set) chooseBeside() *notice.Problem {
	held := slices.Concat(r.Request.Assets, NamesOf(r.Held))
	r.beside = slices.DeleteFunc(r.beside, func(x *Series) bool { return slices.Contains(held, x.Name) })
	names := source.Without(r.Request.Beside, slices.Concat(held, r.Request.Factors))
	if len(names) == 0 {
		return nil
	}
	found, problem := r.lookUp(names, list.Mapped(slices.Concat(r.All, r.Spare()), func(x *Series) *Series {
		own := *x
		own.Use = AsAsset
		return &own
	}))
	r.beside = inFileOrder(append(r.beside, found...))
	return problem
}

// ReadBeside reads the series that are not held, as one set for each kind. They have no say in how the held ones
// are read.
func (r *Set) ReadBeside() (sets []*Set, problem *notice.Problem) {
	if problem = readSeries(r.beside); problem != nil {
		return nil, problem
	}
	byKind := map[string][]*Series{}
	for _, x := range r.beside {
		kind, problem := r.kindBeside(x)
		if problem != nil {
			return nil, problem
		}
		byKind[kind] = append(byKind[kind], x)
	}
	for _, kind := range request.Kinds {
		if byKind[kind] == nil {
			continue
		}
		set := *r
		set.Kind, set.Held, set.Request.Assets = kind, byKind[kind], r.Request.Beside
		// A few more days are read, since the first and the last of the holdings may be holidays here.
		set.from, set.to = max(r.from, sheet.NoDay+longPause)-longPause, min(r.to, math.MaxInt32-longPause)+longPause
		if problem = set.allToDaily(r.Held[0]); problem != nil {
			return nil, problem
		}
		sets = append(sets, &set)
	}
	return sets, nil
}

// kindBeside returns the kind of a series that is not held. That is the holdings' kind, or prices beside returns.
func (r *Set) kindBeside(x *Series) (string, *notice.Problem) {
	if x.Use == asFactor {
		return request.Prices, nil
	}
	kind, held := likelyKind(x), r.Held[max(0, slices.IndexFunc(r.Held, (*Series).isAsset))]
	isNeighbour := func(y *Series) bool { return y.isAsset() && y.Source == x.Source }
	// It is of the holdings' kind if it looks like them, or was picked together with them.
	if held.isAsset() && kind == likelyKind(held) ||
		slices.Contains(x.Source.Picked, x.Column) && slices.ContainsFunc(r.Held, isNeighbour) {
		kind = r.Kind
	}
	hasReturns := kind == request.Prices && x.Profile().Negatives == 0 && !x.Profile().Memoryless
	if kind != r.Kind && (!hasReturns || r.Kind != request.Returns) {
		return "", notice.Problemf("kind", "%s looks like %s, which cannot be turned into %s like the holdings'. "+
			"Give its %[3]s, or use another series.", x.Name, KindNames[kind], KindNames[r.Kind])
	}
	// Returns are in the unit of the holdings, unless their file has a setting of its own.
	s, given := x.Source, r.Request.Input.Files[x.Source.Name].Percent
	if !slices.ContainsFunc(r.Held, isNeighbour) {
		s.Percent, s.signsCount = *cmp.Or(given, &r.Percent), true
	}
	percent, open := r.guessUnit(x)
	switch {
	case r.LeavesPercent(held) && (kind != r.Kind || !r.LeavesPercent(x)):
		return "", notice.Problemf("percent", "The holdings' returns are left in percent, and those of %s are not. "+
			"Read both as fractions.", x.Name).At("input.percent", notice.Choice{Label: "Divide by 100", Value: true})
	case kind != request.Returns, given != nil, x.Column.HasPercentSign, r.LeavesPercent(held):
	case slices.ContainsFunc(r.Held, func(y *Series) bool { return isNeighbour(y) && !y.Column.HasPercentSign }):
	case open || percent != s.Percent:
		return "", notice.Problemf("percent", "The returns of %s may not be in %s, as those of the holdings are. "+
			"Say which they are.", x.Name, unitNames[s.Percent]).
			At(s.Setting("percent"), notice.Choice{Label: "Percent", Value: true},
				notice.Choice{Label: "Fractions", Value: false})
	}
	return kind, nil
}

func (x *Series) isAsset() bool { return x.Use == AsAsset }

// Conform turns the prices of an asset into returns, if the set holds returns.
func (r *Set) Conform(x *Series) {
	if r.KindOf(x) != request.Returns || !x.Measure.OfLevels() {
		return
	}
	measure := map[bool]measure{false: byGrowth, true: asWritten}[r.Request.Log]
	for t := len(x.Values) - 1; t > 0; t-- {
		x.Values[t] = measure.ReturnOf(ByRatio.MoveAt(x.Values, t))
	}
	x.Measure, x.Closes, x.Highs, x.Lows = measure, nil, nil, nil
	x.DropRows(func(t int) bool { return t == 0 })
}
