package catalogue

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/shocks"
)

// An Entry is a model that can be asked for: a cell of the grid, or a direct model.
type Entry struct {
	Name, Label string
	model.Cell
	Direct   *model.Direct
	Options  []model.Option
	Defaults model.Options
}

// Lookup finds a model by name.
func Lookup(name string) (Entry, error) {
	i := slices.IndexFunc(Entries(), func(e Entry) bool { return e.Name == name })
	if i < 0 {
		all := All()
		return Entry{}, notice.Problemf("model",
			"There is no model %q. A model is volatility/shock, with the volatility one of %s and the shock one of %s; or one of %s.",
			name, names(all.Volatilities), names(all.Shocks), names(all.Others)).At("models")
	}
	return Entries()[i], nil
}

// Entries returns the cells of each volatility model in turn, and then the direct models. They are read-only.
var Entries = sync.OnceValue(func() []Entry {
	var entries []Entry
	for _, vol := range Volatilities {
		if vol.Draws {
			entries = append(entries, cellEntry(model.Cell{Volatility: vol, Shock: shocks.MonteCarlo}))
			continue
		}
		for _, shock := range Shocks {
			entries = append(entries, cellEntry(model.Cell{Volatility: vol, Shock: shock}))
		}
	}
	for _, direct := range Directs {
		entries = append(entries, newEntry(Entry{Name: direct.Name, Label: direct.Label, Direct: direct}, direct.Options))
	}
	return entries
})

func cellEntry(cell model.Cell) Entry {
	label := cmp.Or(textbookNames[cell.Volatility][cell.Shock], cell.Volatility.Label+" with "+cell.Shock.Label)
	ofShock := slices.DeleteFunc(slices.Clone(cell.Shock.Options), func(o model.Option) bool { return o.OfResiduals && cell.Volatility.Joint })
	if cell.Volatility.Draws {
		label, ofShock = cell.Volatility.Label, nil
	}
	entry := newEntry(Entry{Name: cell.Name(), Label: label, Cell: cell},
		slices.Concat([]model.Option{model.Mean}, cell.Volatility.Options, ofShock, []model.Option{model.Params, model.Paths, model.Diversified, model.Valuation, model.OwnWindow}))
	maps.Copy(entry.Defaults, cell.Volatility.Defaults)
	return entry
}

func newEntry(entry Entry, options []model.Option) Entry {
	entry.Options, entry.Defaults = append(slices.Clip(options), model.Label), model.Options{}
	for _, option := range options {
		if option.Default != nil {
			entry.Defaults[option.Key] = option.Default
		}
	}
	return entry
}

// Option returns the option with a key, and whether the model has it.
func (e Entry) Option(key string) (model.Option, bool) {
	i := slices.IndexFunc(e.Options, func(o model.Option) bool { return o.Key == key })
	if i < 0 {
		return model.Option{}, false
	}
	return e.Options[i], true
}

// InGrid reports whether the model is a volatility with a shock.
func (e Entry) InGrid() bool { return e.Direct == nil && !e.Volatility.Draws }

// Method returns that of a direct model, and nil for a cell.
func (e Entry) Method() any {
	if e.Direct == nil {
		return nil
	}
	return e.Direct.Method
}

// Cells returns the cells that the model is made of: itself, those that it switches between or averages unasked, or none.
func (e Entry) Cells() []model.Cell {
	switch method := e.Method().(type) {
	case nil:
		return []model.Cell{e.Cell}
	case model.Switch:
		return method.Cells()
	case model.Blend:
		return list.Mapped(method.Members, func(member model.Member) model.Cell { return member.Cell })
	}
	return nil
}

// Params describes every parameter that a fit of the model may have.
func (e Entry) Params() []model.Param {
	if e.Direct != nil {
		return e.Direct.Params
	}
	return slices.Concat(model.MeanParams, e.Volatility.Params, e.Shock.Params)
}

type definition interface{ Describe() model.About }

// Must returns the definition that a name stands for in one of the registry's lists.
// The name has been checked already, so that an unknown one is a fault of the program.
func Must[D definition](definitions []D, name string) D {
	return definitions[slices.IndexFunc(definitions, func(d D) bool { return d.Describe().Name == name })]
}

func names(parts []Part) string {
	return strings.Join(list.Mapped(parts, func(part Part) string { return part.Name }), ", ")
}
