package settings

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"varlab/internal/model"
	"varlab/internal/model/forecast"
)

// Stateable lists the parameters that may be stated for a valid model of some assets.
func (m Model) Stateable(assets []string) (names []string) {
	entry, options := m.Entry(), m.Resolved(false).Options
	if _, takes := entry.Option(model.Params.Key); !takes {
		return nil
	}
	if method, ok := entry.Method().(model.Quantile); ok {
		return method.Names(options)
	}
	for _, cell := range entry.Cells() {
		shared := func(name string) bool { return slices.Contains(names, name) } // with an earlier cell
		names = append(names, slices.DeleteFunc(forecast.Stateable(cell, options, assets), shared)...)
	}
	return names
}

// CheckNames refuses a stated parameter that the model does not have when it runs on some assets.
func (m Model) CheckNames(assets []string) error {
	if !m.Options.Has(model.Params) {
		return nil
	}
	known := m.Stateable(assets)
	for _, name := range slices.Sorted(maps.Keys(m.Options.Params())) {
		if option, _ := m.Entry().Option(name); !slices.Contains(known, name) && !option.Gives(name) {
			listed := strings.Join(known[:min(len(known), 12)], ", ")
			return m.Problem("%s has no parameter %q to state under these options. It has %s.",
				m.Entry().Label, name, cmp.Or(listed, "none"))
		}
	}
	return nil
}

// StatedSize names a parameter of a valid model, or of a member, that is stated in the unit of the holdings' returns.
// Such a value says nothing of any other returns. It is "" if there is none.
func (m Model) StatedSize() (label string) {
	for _, member := range m.Members() {
		label = cmp.Or(label, member.StatedSize())
	}
	stated, volatility := m.Options.Params(), m.Entry().Volatility
	for _, name := range slices.Sorted(maps.Keys(stated)) {
		param, _ := model.FindParam(m.Params(), name)
		sized := param.Unit.Power != 0 || param.Unit != model.Pure && volatility != nil && volatility.ConstantVolatility
		if sized && stated[name] != 0 && !m.MultiAsset() {
			return param.Label
		}
	}
	return label
}

// validateDefined refuses stated parameters that are impossible, and options that together define no model.
func (m Model) validateDefined() error {
	entry, options, stated := m.Entry(), m.Resolved(false).Options, m.Options.Params()
	for _, name := range slices.Sorted(maps.Keys(stated)) {
		param, _ := model.FindParam(entry.Params(), name)
		if err := param.Within.Check(stated[name]); err != nil {
			return m.Problem("The parameter %s of %s is %v, and %v.", name, entry.Label, stated[name], err)
		}
		switch option, has := entry.Option(name); {
		case has && option.Kind == model.Number && m.Options.Has(option):
			return m.Problem("%s has %s both as an option and among the stated parameters. Remove one.",
				entry.Label, name)
		case option.Gives(name) && !option.Allows(stated[name]):
			return m.Problem("The parameter %s of %s is %v; use a number from %g to %g.",
				name, entry.Label, stated[name], option.Min, option.Max)
		}
	}
	var err error
	if method, ok := entry.Method().(model.Quantile); ok {
		err = method.Check(options)
	}
	for _, cell := range entry.Cells() {
		err = cmp.Or(err, forecast.Check(cell, options))
	}
	switch {
	case err != nil:
		return m.Problem("%s %v.", entry.Label, err)
	case m.MultiAsset(): // its names are checked once the assets are known
		return nil
	}
	return m.CheckNames(nil)
}
