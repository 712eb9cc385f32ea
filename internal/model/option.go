package model

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"varlab/internal/base/list"
)

// A Kind says what an option's value looks like, apart from its Words.
type Kind string

// The kinds of option.
const (
	Number   Kind = "number"  // between Min and Max
	Integer  Kind = "integer" // whole, between Min and Max
	Choice   Kind = "choice"  // one of Words only
	Boolean  Kind = "boolean"
	Text     Kind = "text"     // at most Max characters
	Orders   Kind = "orders"   // {ar, ma}, each between Min and Max
	Columns  Kind = "columns"  // a map from level to column name
	Values   Kind = "values"   // a map from a parameter's name to a number
	Series   Kind = "series"   // a whole number between Min and Max, or a list of so many series
	BySeries Kind = "bySeries" // one of Words, or a map from series to those
	Models   Kind = "models"   // a list of Min to Max models, each as in the settings
)

// An Option is a setting of one model.
type Option struct {
	Key   string  `json:"key"`
	Label string  `json:"label"`
	Kind  Kind    `json:"kind"`
	Min   float64 `json:"min"`
	Max   float64 `json:"max"`
	// Words are values allowed besides those of the kind, such as "fit".
	Words []string `json:"words,omitempty"`
	// Default is nil for an option that is unset unless given.
	Default any    `json:"default,omitempty"`
	Help    string `json:"help"`
	// OneOf names a set of options of which at most one is given. Its default holds when none is.
	OneOf string `json:"oneOf,omitempty"`
	// OfPositions marks an option that has no effect on weights or shares.
	OfPositions bool `json:"ofPositions,omitempty"`
	// OfParts marks an option that has no effect on a single asset or position.
	OfParts bool `json:"ofParts,omitempty"`
	// OfSimulation marks an option that has no effect unless something is simulated.
	OfSimulation bool `json:"ofSimulation,omitempty"`

	Required bool `json:"-"`
	// OfResiduals marks a shock's option that a Joint volatility model lacks, since its likelihood fits the shock.
	OfResiduals bool `json:"-"`
	// IsLoss marks a value that is in the unit of the losses on a constant volatility.
	IsLoss bool `json:"-"`
	// Tag words a value other than the default for the model's label; nil leaves it out.
	Tag func(value any) string `json:"-"`
}

// Tagged returns a Tag that formats the value.
func Tagged(format string) func(any) string {
	return func(value any) string { return fmt.Sprintf(format, value) }
}

// Allows reports whether a value, as encoding/json decodes it, suits the option.
func (o Option) Allows(value any) bool {
	switch v := value.(type) {
	case string:
		return slices.Contains(o.Words, v) || o.Kind == Text && v != "" && len([]rune(v)) <= int(o.Max)
	case bool:
		return o.Kind == Boolean
	case float64:
		return o.Kind == Number && o.within(v) || (o.Kind == Integer || o.Kind == Series) && o.whole(v)
	case []any:
		distinct := len(slices.Compact(slices.Sorted(slices.Values(SeriesIn(v))))) == len(v)
		return (o.Kind == Models || o.Kind == Series && distinct) && o.within(float64(len(v)))
	case map[string]any:
		for key, entry := range v {
			if !o.allowsEntry(key, entry) {
				return false
			}
		}
		if o.Kind == Columns { // no level may be written twice, as "0.9" and "0.90"
			return len(Options{o.Key: v}.Columns(o)) == len(v) && (len(v) > 0 || !o.Required)
		}
		return o.Kind == BySeries || o.Kind == Values || o.Kind == Orders
	}
	return false
}

func (o Option) allowsEntry(key string, value any) bool {
	text, _ := value.(string)
	number, isNumber := value.(float64)
	switch o.Kind {
	case BySeries:
		return slices.Contains(o.Words, text)
	case Orders:
		return (key == "ar" || key == "ma") && isNumber && o.whole(number)
	case Columns:
		level, _ := strconv.ParseFloat(key, 64)
		return level > 0.5 && level < 1 && text != ""
	}
	return isNumber
}

// SeriesNamed returns the series that are listed in the values of some options.
func SeriesNamed(options []Option, values Options) (names []string) {
	for _, option := range options {
		if option.Kind == Series {
			names = append(names, SeriesIn(values[option.Key])...)
		}
	}
	return names
}

// SeriesIn returns the names in the value of an option of the kind Series.
func SeriesIn(value any) (names []string) {
	given, _ := value.([]any)
	for _, each := range given {
		if name, _ := each.(string); name != "" {
			names = append(names, name)
		}
	}
	return names
}

func (o Option) within(v float64) bool { return v >= o.Min && v <= o.Max }
func (o Option) whole(v float64) bool  { return o.within(v) && v == math.Trunc(v) }

// Values says in words what the option allows.
func (o Option) Values() string {
	span := fmt.Sprintf("from %.10g to %.10g", o.Min, o.Max)
	forms := map[Kind][]string{
		Number:   {"a number " + span},
		Integer:  {"a whole number " + span},
		Boolean:  {"true", "false"},
		Text:     {fmt.Sprintf("text of at most %g characters", o.Max)},
		Orders:   {`{"ar": p, "ma": q} with orders ` + span},
		Columns:  {`a map from level to column, such as {"0.99": "Forecast99"}`},
		Values:   {`a map from parameter to number, such as {"alpha1": 0.13}`},
		Series:   {"a whole number " + span, "a list of so many different series"},
		BySeries: {"a map from series to those"},
		Models: {fmt.Sprintf("a list of %g to %g cells of the grid, each a name or an object with its options",
			o.Min, o.Max)},
	}
	return strings.Join(append(list.Mapped(o.Words, strconv.Quote), forms[o.Kind]...), " or ")
}
