package model

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/stats/volatility"
)

// Options are the values of a model's options, with the types that
// encoding/json decodes to: every number is a float64.
type Options map[string]any

// With returns a copy with one option set.
func (o Options) With(key string, value any) Options {
	options := Options{}
	maps.Copy(options, o)
	options[key] = value
	return options
}

// Only returns a copy with the values of some options alone.
func (o Options) Only(kept ...Option) Options {
	options := Options{}
	for _, option := range kept {
		if o.Has(option) {
			options[option.Key] = o[option.Key]
		}
	}
	return options
}

// Has reports whether an option is set.
func (o Options) Has(option Option) bool { return o[option.Key] != nil }

// Number returns a numeric option, and 0 if it is unset or a word such as "fit".
func (o Options) Number(option Option) float64 {
	value, _ := o[option.Key].(float64)
	return value
}

// Count is Number for a whole number.
func (o Options) Count(option Option) int { return int(o.Number(option)) }

// Word returns an option that is text, and else "".
func (o Options) Word(option Option) string {
	value, _ := o[option.Key].(string)
	return value
}

// Columns returns an option of the kind Columns as a map from level to column name.
func (o Options) Columns(option Option) map[float64]string {
	given, _ := o[option.Key].(map[string]any)
	columns := map[float64]string{}
	for text, column := range given {
		level, _ := strconv.ParseFloat(text, 64)
		columns[level], _ = column.(string)
	}
	return columns
}

// Params returns the stated parameters by name. The caller owns the map.
func (o Options) Params() map[string]float64 {
	numbers := map[string]float64{}
	for name, value := range o.stated() {
		numbers[name], _ = value.(float64)
	}
	return numbers
}

func (o Options) stated() Options {
	given, _ := o[Params.Key].(map[string]any)
	return given
}

// Stated returns one of the Params, and NaN if it is not stated.
func (o Options) Stated(name string) float64 {
	if value, ok := o.stated()[name].(float64); ok {
		return value
	}
	return math.NaN()
}

// States reports whether a parameter is Stated.
func (o Options) States(name string) bool { return !math.IsNaN(o.Stated(name)) }

// StatesAll reports whether none of some parameters is left to estimate.
func (o Options) StatesAll(params []Param) bool {
	return !slices.ContainsFunc(params, func(p Param) bool { return !o.States(p.Name) })
}

// Stating returns the values of some options, with those stated parameters that are among params.
// One that has an option of its own, such as ν, becomes that option.
func (o Options) Stating(params []Param, kept ...Option) Options {
	options, stated := o.Only(kept...), map[string]any{}
	for name, value := range o.stated() {
		if _, known := FindParam(params, name); !known {
			continue
		}
		if slices.ContainsFunc(kept, func(option Option) bool { return option.Gives(name) }) {
			options[name] = value
		} else {
			stated[name], options[Params.Key] = value, stated
		}
	}
	return options
}

// Restated returns the options with a stated parameter for each of params that one of some options gives.
func (o Options) Restated(params []Param, options []Option) Options {
	for _, option := range options {
		given := func(p Param) bool { return option.Gives(p.Name) }
		if value, ok := o[option.Key].(float64); ok && slices.ContainsFunc(params, given) {
			o = o.With(Params.Key, map[string]any(o.stated().With(option.Key, value)))
		}
	}
	return o
}

// Gives reports whether the option is another way to state a parameter.
func (o Option) Gives(param string) bool { return o.Key == param && o.Kind == Number && !o.IsLoss }

// Mean returns the model of the mean, which is constant under AutoMean until the data has chosen.
func (o Options) Mean() volatility.Mean { return meanOf(o[Mean.Key]) }

func meanOf(value any) volatility.Mean {
	orders, _ := value.(map[string]any)
	ar, _ := orders["ar"].(float64)
	ma, _ := orders["ma"].(float64)
	return volatility.Mean{Zero: value == ZeroMean, Removed: value == RemovedMean, AR: int(ar), MA: int(ma)}
}

// Words that an option may take instead of a number.
const (
	ZeroMean    = "zero"
	RemovedMean = "removed"
	AutoMean    = "auto"
	Fitted      = "fit"
)

// FewerPaths is the default of Paths where its help says so.
const FewerPaths = 2000.0

// The options that are no one definition's. Their maxima bound the cost of a run.
var (
	Mean = Option{
		Key: "mean", Label: "Mean", Kind: Orders, Max: volatility.MaxOrder,
		Words: []string{ZeroMean, "constant", RemovedMean, AutoMean}, Default: "constant",
		Help: "The expected return. Removed also takes it out of each past return. Auto is the ARMA order with the best BIC on the first window.",
		Tag: func(value any) string {
			if word, ok := value.(string); ok {
				return word + " mean"
			}
			return fmt.Sprintf("ARMA(%d,%d)", meanOf(value).AR, meanOf(value).MA)
		},
	}
	Params = Option{
		Key: "params", Label: "Stated parameters", Kind: Values,
		Help: "Parameters that are stated and not fitted. They are for returns as fractions, so 0.01 is 1%.",
		Tag:  func(value any) string { return notice.Counted(len(value.(map[string]any)), "stated parameter") },
	}
	Paths = Option{
		Key: "paths", Label: "Paths", Kind: Integer, Min: 100, Max: 1_000_000, Default: 5000.0, OfSimulation: true,
		Help: "Simulated paths a forecast, for Monte Carlo and for simulated horizons. Where options or bonds make every model simulate, all but the blend take 2,000.", Tag: Tagged("%.0f paths"),
	}
	Diversified = Option{
		Key: "diversified", Label: "Diversified", Kind: Boolean, Default: true, OfParts: true,
		Help: "If off, the stand-alone VaRs of the assets or positions are added up.", Tag: func(any) string { return "undiversified" },
	}
	Valuation = Option{
		Key: "valuation", Label: "Valuation", Kind: Choice, Default: string(portfolio.Full), OfPositions: true,
		Words: []string{string(portfolio.Full), string(portfolio.Delta), string(portfolio.DeltaGamma)},
		Help:  "How positions are valued in a scenario: repriced in full, by their first derivatives, or by their first and second.", Tag: Tagged("%s"),
	}
	OwnWindow = Option{
		Key: "window", Label: "Own window", Kind: Integer, Min: 2, Max: 1_000_000,
		Help: "A shorter moving window for this model, tested on the same days as the rest.", Tag: Tagged("window %.0f"),
	}
	Of = Option{
		Key: "of", Label: "Members", Kind: Models, Min: 1, Max: 20, OneOf: "members",
		Help: "The models to average in place of the blend's own. Each runs as it would alone.",
		Tag:  func(value any) string { return "of " + notice.Counted(len(value.([]any)), "model") },
	}
	History = Option{
		Key: "history", Label: "History", Kind: Integer, Min: 2, Max: 1_000_000, OneOf: "members",
		Help: "The most earlier rows that the blend's own members see. Unless given it is 2,500, or the window if you set one.",
	}
	Label = Option{Key: "label", Label: "Label", Kind: Text, Max: 80, Help: "The name shown in tables and charts."}
)
