package exercise

import (
	"math"
	"slices"
	"strconv"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/teaching/calculator"
)

// A source is a kind of problem, or data.
type source = calculator.Kind

const data source = "data"

type form int

const (
	amount form = iota
	count
	meanCount // the average of a count, which need not be whole
	plain
)

// A Figure is something that an exercise may ask for. statedValues and reportedValues give it by its Name.
type Figure struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	// Words are the possible answers of a figure that is a choice.
	Words []string `json:"words,omitempty"`
	// OfModel and OfPosition say that each model of a Report, or each position, has its own.
	OfModel    bool `json:"ofModel,omitempty"`
	OfPosition bool `json:"ofPosition,omitempty"`

	form form
	from []source
}

func figuresFrom(from source) []Figure {
	return slices.DeleteFunc(slices.Clone(figures), func(f Figure) bool { return !slices.Contains(f.from, from) })
}

func (f Figure) text(value float64, unit section.Unit) string {
	switch f.form {
	case amount:
		return section.Amount(unit, value)
	case count:
		return figure.Fixed(value, 0)
	}
	return figure.Significant(value, 4)
}

// roundings returns how a careful student may shorten a figure: to two digits, and the average
// of a count also to the nearest whole number, or to the one on its other side if that is close.
func (f Figure) roundings(value float64) []float64 {
	const closeBy = 0.05
	short, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 1, 64), 64)
	all := []float64{short}
	for _, whole := range []float64{math.Floor(value), math.Ceil(value)} {
		if f.form == meanCount && math.Abs(whole-value) <= max(0.5+1e-9, closeBy*value) {
			all = append(all, whole)
		}
	}
	return all
}

var (
	onData   = []source{data}
	risks    = []source{data, calculator.StatedVolatilities, calculator.StatedOutcomes}
	counts   = []source{data, calculator.StatedCount}
	verdicts = []string{"It passes", "It is rejected"}
)

var figures = []Figure{
	{Name: "var", Label: "The VaR", OfModel: true, from: risks},
	{Name: "es", Label: "The ES", OfModel: true, from: risks},
	{Name: "portfolioVar", Label: "The portfolio's parametric VaR", from: onData},
	{Name: "standAloneVar", Label: "A position's stand-alone VaR", OfPosition: true, from: risks},
	{Name: "standAloneEs", Label: "A position's stand-alone ES", OfPosition: true, from: risks},
	{Name: "componentVar", Label: "A position's component of the VaR", OfPosition: true,
		from: []source{data, calculator.StatedVolatilities}},
	{Name: "benefit", Label: "What diversification saves of the VaR", from: risks},
	{Name: "violations", Label: "The number of violations", OfModel: true, form: count, from: onData},
	{Name: "expected", Label: "The expected number of violations", form: meanCount, from: counts},
	{Name: "ratio", Label: "The violation ratio", OfModel: true, form: plain, from: onData},
	{Name: "kupiec", Label: "Kupiec's statistic", OfModel: true, form: plain, from: counts},
	{Name: "kupiecVerdict", Label: "The verdict of Kupiec's test, by its exact p-value", OfModel: true,
		Words: verdicts, from: counts},
	{Name: "zone", Label: "The zone of the traffic light", OfModel: true,
		Words: []string{"Green", "Yellow", "Red"}, from: counts},
	{Name: "verdict", Label: "The backtest's verdict on the VaR", OfModel: true, Words: verdicts, from: onData},
	{Name: "allLevelsVerdict", Label: "The verdict on all levels at once", OfModel: true, Words: verdicts, from: onData},
	{Name: "stressLoss", Label: "The loss under the stress scenario", from: onData},
}

// values holds the figures at one level by name: a number, a backtest.Zone or a backtest.Verdict.
type values map[string]any

// of returns a figure, as an index into its Words if it has any. It is NaN where it is not defined.
func (v values) of(name string) float64 {
	switch value := v[name].(type) {
	case float64:
		return value
	case figure.Number:
		return float64(value)
	}
	if index, isWord := wordIndex[v[name]]; isWord {
		return index
	}
	return math.NaN()
}

var wordIndex = map[any]float64{
	backtest.Pass: 0, backtest.Reject: 1, backtest.Green: 0, backtest.Yellow: 1, backtest.Red: 2,
}

// nth turns a count from 1, in which 0 means the first, into an index.
func nth(n, among int, noun string) (int, error) {
	if n < 0 || max(n, 1) > among {
		return 0, refuse("The exercise asks about %s %d, but the step has %s.", noun, n, notice.Counted(among, noun))
	}
	return max(n, 1) - 1, nil
}

// locate returns the indices of the level and the position that the exercise asks about.
func (e *Exercise) locate(levels []float64, positions int) (level, position int, err error) {
	level = slices.Index(levels, e.Level)
	if level < 0 && e.Level != 0 {
		err = refuse("The exercise asks about %s, which is not one of the step's levels.", figure.LevelText(e.Level))
	} else if e.figure().OfPosition && positions > 0 {
		position, err = nth(e.Position, positions, "position")
	}
	return max(level, 0), position, err
}
