package settings

import (
	"cmp"
	"encoding/json"
	"maps"
	"reflect"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
)

// An Axis is one thing that a sweep varies: SeriesAxis, a setting or a model's
// option. In JSON it is an object with that one key, and the list of values.
type Axis struct {
	Key    string
	Values []any
}

// The axes that are treated apart. Each series is held alone, and windows are all tested on the days of the longest.
const (
	SeriesAxis = "series"
	WindowAxis = "window"
)

// maxCombinations bounds the readings of the files; the limits of a study bound the rest.
const maxCombinations = 500

// MarshalJSON implements json.Marshaler.
func (a Axis) MarshalJSON() ([]byte, error) { return json.Marshal(map[string][]any{a.Key: a.Values}) }

// UnmarshalJSON implements json.Unmarshaler.
func (a *Axis) UnmarshalJSON(text []byte) error {
	var object map[string][]any
	if json.Unmarshal(text, &object) != nil || len(object) != 1 {
		return strict.Invalid("sweep", json.RawMessage(text), `one key with a list of values, such as {"window": [250, 500]}`)
	}
	for a.Key, a.Values = range object {
	}
	return nil
}

// A Variant is the settings of one combination of a sweep.
type Variant struct {
	At       map[string]any
	Settings Settings
}

// Variants returns every combination of the axes, the last changing fastest, and none without a sweep.
func (s Settings) Variants() ([]Variant, error) {
	if len(s.Sweep) == 0 {
		return nil, nil
	}
	variants := []Variant{{map[string]any{}, s.Bare()}}
	for _, axis := range s.Sweep {
		if err := axis.validate(variants); err != nil {
			return nil, err
		}
		var longer []Variant
		for _, v := range variants {
			for _, value := range axis.Values {
				settings, err := axis.set(v.Settings, value)
				if err != nil {
					return nil, sweepProblem("With %s at %s: %v", axis.Key, strict.Show(value), err)
				}
				longer = append(longer, Variant{model.Options(v.At).With(axis.Key, value), settings})
			}
		}
		variants = longer
	}
	return variants, nil
}

func sweepProblem(format string, args ...any) error {
	return notice.Problemf("sweep", format, args...).At("sweep")
}

func (a Axis) validate(before []Variant) error {
	_, repeated := before[0].At[a.Key]
	switch combinations := len(before) * len(a.Values); {
	case repeated:
		return sweepProblem("The sweep varies %s twice. Give it one list of values.", a.Key)
	case combinations == 0 || slices.Contains(a.Values, nil):
		return sweepProblem("The sweep lacks a value for %s.", a.Key)
	case combinations > maxCombinations:
		return notice.Problemf("limit", "The sweep has at least %s combinations, and the limit is %d.", notice.Grouped(combinations), maxCombinations).At("sweep")
	}
	for i, value := range a.Values {
		if slices.ContainsFunc(a.Values[:i], func(other any) bool { return reflect.DeepEqual(value, other) }) {
			return sweepProblem("The sweep has %s twice for %s. Give each value once.", strict.Show(value), a.Key)
		}
	}
	return nil
}

func (a Axis) set(s Settings, value any) (Settings, error) {
	switch {
	case a.Key == SeriesAxis:
		return s.holding(value)
	case a.Key == "lossAbove":
		return s, sweepProblem("a sweep gives no chances. List all the losses in lossAbove itself.")
	case a.isSetting():
		if a.Key == WindowAxis { // a blend is to see that window too
			s.Models = slices.Clone(s.Models)
			for i, m := range s.Models {
				s.Models[i] = m.without(model.History)
			}
		}
		var object map[string]any
		_ = json.Unmarshal(strict.JSON(s), &object) // it was just written
		object[a.Key] = value
		return Parse(strict.JSON(object))
	}
	return s.withOption(a.Key, value)
}

func (a Axis) isSetting() bool { return a.Key != "sweep" && strict.HasKey[Settings](a.Key) }

// holding returns the settings with one series held alone: in its shares, or for the whole value.
func (s Settings) holding(series any) (Settings, error) {
	name, _ := series.(string)
	switch held := s.Portfolio; {
	case name == "":
		return s, sweepProblem("a series is named by text, in quotes.")
	case slices.ContainsFunc(s.Models, Model.ReadsFile):
		return s, sweepProblem("given forecasts are of one position, and cannot be tested on each series.")
	case held.Shares != nil || s.Returns == portfolio.Change && held.Value == nil:
		s.Portfolio = portfolio.Holdings{Shares: map[string]float64{name: cmp.Or(held.Shares[name], 1)}}
	default:
		s.Portfolio = portfolio.Holdings{Weights: map[string]float64{name: 1}, Value: held.Value, Rebalance: held.Rebalance}
	}
	return s, nil
}

// withOption sets an option in every model that has it.
func (s Settings) withOption(key string, value any) (Settings, error) {
	models, changed := slices.Clone(s.Models), false
	if models == nil {
		models = DefaultModels()
	}
	for i, m := range models {
		if option, has := m.Entry().Option(key); has {
			models[i], changed = m.without(rivalsOf(m.Entry(), option)...).With(key, value), true
		}
	}
	if s.Models = models; !changed {
		return s, sweepProblem("that is neither a setting nor an option of any of the models.")
	}
	return s, s.Validate()
}

func (m Model) without(options ...model.Option) Model {
	m.Options = maps.Clone(m.Options)
	for _, option := range options {
		delete(m.Options, option.Key)
	}
	return m
}

// LongestWindow returns the longest of the sweep's windows that leaves some of so many days to test, and 0 if it has none.
func LongestWindow(variants []Variant, days int) (longest int) {
	for _, v := range variants {
		if _, swept := v.At[WindowAxis]; swept && int(*v.Settings.Window) < days {
			longest = max(longest, int(*v.Settings.Window))
		}
	}
	return longest
}

// SweptLabels returns the models' labels without the options that a sweep varies, so that they match across its combinations.
func (s Settings) SweptLabels(at map[string]any) []string {
	s.Models = list.Mapped(s.Models, func(m Model) Model {
		return m.without(slices.DeleteFunc(slices.Clone(m.Entry().Options), func(option model.Option) bool {
			return at[option.Key] == nil || Axis{Key: option.Key}.isSetting()
		})...)
	})
	return s.Labels()
}
