package study

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"varlab/internal/catalogue"
	"varlab/internal/notice"
)

// A Model is an entry of Settings.models. In JSON it is a name, or an object
// with the name under "model" beside the options. Option values have the types
// that encoding/json decodes to: every number is a float64.
type Model struct {
	Name    string
	Options map[string]any
}

// With returns a copy of the model with one option set.
func (m Model) With(key string, value any) Model {
	options := map[string]any{}
	maps.Copy(options, m.Options)
	options[key] = value
	return Model{m.Name, options}
}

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

// tailOptions are the three ways to say where a Pareto tail starts.
var tailOptions = []string{"tail", "exceedances", "threshold"}

func (m Model) validate() error {
	entry, err := catalogue.Lookup(m.Name)
	if err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(m.Options)) {
		if !slices.Contains(entry.Options, key) {
			return m.problem("%s has no option %q. Its options are %s.", m.Name, key, strings.Join(entry.Options, ", "))
		}
		if option := catalogue.OptionFor(key); !option.Allows(m.Options[key]) {
			return m.problem("The option %s of %s is %s; use %s.", key, m.Name, show(m.Options[key]), option.Values())
		}
	}
	switch {
	case m.countOf(tailOptions) > 1:
		return m.problem("%s takes only one of tail, exceedances and threshold.", m.Name)
	case m.Name == "given" && len(m.Columns("var")) == 0:
		return m.problem(`given needs the option var: %s.`, catalogue.OptionFor("var").Values())
	}
	return nil
}

func (m Model) problem(format string, args ...any) error {
	return notice.Problemf("model", format, args...).At("models")
}

func (m Model) has(key string) bool { return m.Options[key] != nil }

func (m Model) countOf(keys []string) int {
	count := 0
	for _, key := range keys {
		if m.has(key) {
			count++
		}
	}
	return count
}

// resolved fills in the defaults of the options that take effect, and drops those that take none.
func (m Model) resolved(simulatesHorizon bool) Model {
	entry := m.Entry()
	for key, value := range entry.Defaults {
		unused := key == "tail" && (m.has("exceedances") || m.has("threshold")) ||
			key == "paths" && entry.Shock != "montecarlo" && !simulatesHorizon
		if unused || !m.has(key) {
			m = m.With(key, value) // a copy, so that the caller's options stay as they are
		}
		if unused {
			delete(m.Options, key)
		}
	}
	return m
}

// Entry returns what the catalogue says of a valid model.
func (m Model) Entry() catalogue.Entry {
	entry, _ := catalogue.Lookup(m.Name)
	return entry
}

// MultiAsset reports whether a valid model is in a row that models each asset.
func (m Model) MultiAsset() bool {
	row, _ := catalogue.Find(catalogue.Rows, m.Entry().Row)
	return row.MultiAsset
}

// number returns a numeric option, and 0 if it is unset or a word such as "fit".
func (m Model) number(key string) float64 {
	value, _ := m.Options[key].(float64)
	return value
}

func (m Model) word(key string) string {
	value, _ := m.Options[key].(string)
	return value
}

// Columns returns the option var or es as a map from level to column name.
func (m Model) Columns(key string) map[float64]string {
	given, _ := m.Options[key].(map[string]any)
	columns := map[float64]string{}
	for text, column := range given {
		level, _ := strconv.ParseFloat(text, 64)
		columns[level], _ = column.(string)
	}
	return columns
}
