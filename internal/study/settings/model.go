package settings

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/model/forecast"
)

// A Model is an entry of Settings.models. In JSON it is a name, or an object
// with the name under "model" beside the options.
type Model struct {
	Name    string
	Options model.Options
}

// With returns a copy of the model with one option set.
func (m Model) With(key string, value any) Model { return Model{m.Name, m.Options.With(key, value)} }

// MarshalJSON implements json.Marshaler.
func (m Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.With("model", m.Name).Options) }

// UnmarshalJSON implements json.Unmarshaler.
func (m *Model) UnmarshalJSON(text []byte) error {
	var value any
	if err := json.Unmarshal(text, &value); err != nil {
		return err
	}
	*m = Model{}
	if m.Options, _ = value.(map[string]any); m.Options != nil {
		value = m.Options["model"]
		maps.DeleteFunc(m.Options, func(key string, option any) bool { return key == "model" || option == nil })
	}
	if m.Name, _ = value.(string); m.Name == "" {
		return notice.Problemf("model", `Each entry of models is a name such as "garch/t", or an object such as {"model": "garch/t", "nu": 5}; %.80s is neither.`, text).At("models")
	}
	return nil
}

func (m Model) validate() error {
	entry, err := catalogue.Lookup(m.Name)
	if err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(m.Options)) {
		option, known := entry.Option(key)
		if !known {
			return m.Problem("%s has no option %q. Its options are %s.", m.Name, key, strings.Join(catalogue.Keys(entry.Options), ", "))
		}
		if !option.Allows(m.Options[key]) {
			return m.Problem("The option %s of %s is %s; use %s.", key, m.Name, strict.Show(m.Options[key]), option.Values())
		}
	}
	for _, option := range entry.Options {
		rivals := rivalsOf(entry, option)
		switch {
		case len(m.Options.Only(rivals...)) > 1:
			return m.Problem("%s takes only one of %s.", m.Name, strings.Join(catalogue.Keys(rivals), ", "))
		case option.Required && !m.Options.Has(option):
			return m.Problem("%s needs the option %s: %s.", m.Name, option.Key, option.Values())
		}
	}
	if m.Blends() {
		return m.validateMembers()
	}
	return m.validateDefined()
}

func (m Model) validateMembers() error {
	members, err := m.readMembers()
	for _, member := range members {
		switch err = cmp.Or(err, member.validate()); {
		case err != nil:
		case !member.Entry().InGrid():
			err = m.Problem(`%s averages cells of the grid, such as "garch/t", and %s is not one. List it beside the %[1]s instead.`, m.Name, member.Name)
		case member.Options[model.Diversified.Key] == false || member.Options.Has(model.Valuation):
			err = m.Problem("A member of %s forecasts the whole of the holdings, and takes its valuation from the %[1]s. Remove those options from %s.", m.Name, member.Name)
		}
	}
	return err
}

func (m Model) readMembers() (members []Model, err error) {
	if m.Options.Has(model.Of) {
		err = json.Unmarshal(strict.JSON(m.Options[model.Of.Key]), &members)
	}
	return members, err
}

// Members returns the models that a valid blend is told to average, or nil.
func (m Model) Members() []Model {
	members, _ := m.readMembers() // validate reports what is wrong
	return members
}

// Blends reports whether a valid model is an average of others.
func (m Model) Blends() bool {
	_, blends := m.Entry().Method().(model.Blend)
	return blends
}

// Cells returns the cells of the grid that a valid model is made of.
func (m Model) Cells() []model.Cell {
	if !m.Options.Has(model.Of) {
		return m.Entry().Cells()
	}
	return list.Mapped(m.Members(), func(member Model) model.Cell { return member.Entry().Cell })
}

// rivalsOf returns the options of which at most one may be given, this one among them.
func rivalsOf(entry catalogue.Entry, option model.Option) []model.Option {
	if option.OneOf == "" {
		return []model.Option{option}
	}
	return slices.DeleteFunc(slices.Clone(entry.Options), func(o model.Option) bool { return o.OneOf != option.OneOf })
}

func (m Model) Problem(format string, args ...any) error {
	return notice.Problemf("model", format, args...).At("models")
}

// Resolved fills in the defaults of the options that take effect, and drops those that take none.
func (m Model) Resolved(simulatesHorizon bool) Model {
	entry := m.Entry()
	simulates := simulatesHorizon || slices.ContainsFunc(m.Cells(), func(c model.Cell) bool { return c.Shock.Simulates })
	options := m.Options.Only(entry.Options...)
	for _, option := range entry.Options {
		switch value := entry.Defaults[option.Key]; {
		case option.OfSimulation && !simulates:
			delete(options, option.Key)
		case value != nil && !slices.ContainsFunc(rivalsOf(entry, option), m.Options.Has):
			options[option.Key] = value
		}
	}
	return Model{m.Name, options}
}

// Fill returns a model with the defaults of the options that take effect under the settings.
func (s Settings) Fill(m Model) Model {
	filled := m.Resolved(s.Simulates())
	// Every model simulates here without being asked to, and each path is repriced. So only the headline has the usual number.
	if s.Scaling == Auto && s.Simulates() && filled.Options.Has(model.Paths) && !m.Options.Has(model.Paths) && !m.Blends() {
		return filled.With(model.Paths.Key, model.FewerPaths)
	}
	return filled
}

// Entry returns what the catalogue says of a valid model.
func (m Model) Entry() catalogue.Entry {
	entry, err := catalogue.Lookup(m.Name)
	if err != nil {
		panic(err)
	}
	return entry
}

// MultiAsset reports whether a valid model is in a model of each asset.
func (m Model) MultiAsset() bool {
	return slices.ContainsFunc(m.Cells(), func(c model.Cell) bool { return c.Volatility.MultiAsset() })
}

// Series returns those that a valid model, or one of its members, reads beside the holdings.
func (m Model) Series() (names []string) {
	for _, member := range m.Members() {
		names = append(names, member.Series()...)
	}
	return append(names, model.SeriesNamed(m.Entry().Options, m.Options)...)
}

// ReadsFile reports whether a valid model's forecasts are columns of the user's file.
func (m Model) ReadsFile() bool { return m.Reader() != nil }

func (m Model) Reader() model.Reader {
	method, _ := m.Entry().Method().(model.Reader)
	return method
}

// Forecasts reports whether a valid model has a VaR at a level.
func (m Model) Forecasts(level float64) bool {
	return !m.ReadsFile() || slices.Contains(m.Reader().Levels(m.Options), level)
}

// MinWindow returns the shortest window that a valid model accepts.
func (m Model) MinWindow() int {
	entry, options := m.Entry(), m.Resolved(false).Options
	shortest := 0
	switch method := entry.Method().(type) {
	case model.Quantile:
		return method.MinWindow(options)
	case model.Blend:
		for _, member := range m.Members() {
			shortest = max(shortest, member.MinWindow())
		}
		return max(shortest, OwnMember(method.Reserve).MinWindow())
	}
	for _, definition := range entry.Cells() {
		vol, cell := forecast.Compose(definition, options)
		shortest = max(shortest, vol.Series().MinWindow(), cell.Law(vol).MinWindow)
	}
	return shortest
}

// NeedsRanges reports whether a valid model is refused on data without highs and lows. A blend's own members do without.
func (m Model) NeedsRanges() bool {
	return (!m.Blends() || m.Options.Has(model.Of)) && slices.ContainsFunc(m.Cells(), func(c model.Cell) bool { return c.Volatility.Ranged })
}

// Params describes every parameter that a fit of a valid model may have.
func (m Model) Params() []model.Param {
	entry := m.Entry()
	params, cells := entry.Params(), m.Cells()
	if method, ok := entry.Method().(model.Blend); ok {
		for _, cell := range append(cells, method.Reserve.Cell) {
			params = slices.Concat(params, model.MeanParams, cell.Volatility.Params, cell.Shock.Params)
		}
	}
	return params
}

// OwnMember returns one of a blend's own members as a model of the settings.
func OwnMember(member model.Member) Model {
	return Model{member.Name(), member.Options}.With(model.Label.Key, member.Label)
}
