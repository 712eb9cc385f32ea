package sweeps

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// The dimensions that every sweep has, after its axes.
const (
	modelKey  = "model"
	levelKey  = "level"
	sideKey   = "side"
	figureKey = "figure"
)

// A dimension is something that tells records apart.
type dimension struct {
	key, label string
	values     []string // as shown, in order
	// numbers are the values where all are numbers, so that lines can be drawn to scale.
	numbers map[string]float64
}

// A record is one model's results at one level and side, in one combination.
type record struct {
	*report.Combination
	model *report.ModelReport
	level *report.LevelReport
	// at has the shown value of each dimension.
	at map[string]string
}

// A cube is all the records of a sweep.
type cube struct {
	combinations []report.Combination
	axes         []settings.Axis
	dimensions   []*dimension
	records      []record
}

// newCube takes a run without a sweep as a sweep of one combination.
func newCube(r *report.Result, axes []settings.Axis) *cube {
	c := &cube{combinations: r.Report.Sweep}
	if c.combinations == nil {
		c.combinations = []report.Combination{r.AsCombination()}
	}
	// Levels, sides and models are dimensions in any case.
	c.axes = slices.DeleteFunc(slices.Clone(axes), func(a settings.Axis) bool { return slices.Contains([]string{"levels", sideKey, "models"}, a.Key) })
	for _, axis := range c.axes {
		d := c.addDimension(axis.Key, present.AxisLabel(axis.Key))
		for _, value := range axis.Values {
			d.add(present.AxisValue(axis.Key, value), value)
		}
	}
	models, levels, sides := c.addDimension(modelKey, "Model"), c.addDimension(levelKey, "Level"), c.addDimension(sideKey, "Side")
	for _, combination := range c.combinations {
		for m, model := range combination.Models {
			for _, level := range model.Levels {
				at := map[string]string{}
				for _, axis := range c.axes {
					at[axis.Key] = present.AxisValue(axis.Key, combination.At[axis.Key])
				}
				at[modelKey] = models.add(combination.Names[m], nil)
				at[levelKey] = levels.add(figure.LevelText(level.Level), level.Level)
				at[sideKey] = sides.add(present.Plural(level.Side), nil)
				c.records = append(c.records, record{&combination, model, level, at})
			}
		}
	}
	return c
}

func (c *cube) addDimension(key, label string) *dimension {
	d := &dimension{key: key, label: label, numbers: map[string]float64{}}
	c.dimensions = append(c.dimensions, d)
	return d
}

func (d *dimension) add(text string, value any) string {
	d.values = list.AppendNew(d.values, text)
	if number, ok := value.(float64); ok {
		d.numbers[text] = number
	}
	return text
}

// name gives a combination as "SPI, window 250"; without axes it is empty.
func (c *cube) name(combination *report.Combination) string {
	var parts []string
	for i, axis := range c.axes {
		if len(axis.Values) > 1 || len(c.combinations) == 1 {
			parts = append(parts, c.dimensions[i].phrase(present.AxisValue(axis.Key, combination.At[axis.Key])))
		}
	}
	return strings.Join(parts, ", ")
}

// phrase gives a value so that it can stand without the dimension's heading.
func (d *dimension) phrase(value string) string {
	if slices.Contains([]string{settings.SeriesAxis, "regime", modelKey, levelKey, sideKey, figureKey}, d.key) {
		return value
	}
	if symbol, _ := utf8.DecodeLastRuneInString(d.label); unicode.Is(unicode.Greek, symbol) {
		return string(symbol) + " = " + value
	}
	return d.label + " " + value
}
