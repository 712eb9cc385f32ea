package exercise

import (
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/render/section"
)

// feedback points to the slip, and leaves the arithmetic to the student.
var feedback = map[string]string{
	"wrong tail":           "That comes from the wrong tail, where the gains are. VaR and ES look at the worst outcomes, and state a loss as a positive number.",
	"wrong sign":           "The size is right, but not the sign. A loss counts as positive here.",
	"two tails":            "That shares the probability between two tails, as a confidence interval does. Only the tail of losses counts.",
	"no √h":                "That leaves out the horizon. Volatility grows with the square root of time.",
	"yearly volatility":    "That uses a whole year's volatility. Scale it by the square root of the horizon's share of a year.",
	"h for √h":             "That scales the volatility with time itself. Variances add up over time, so the volatility grows with the square root.",
	"unscaled t":           "That takes the t straight from the table, where its variance is ν/(ν − 2). Multiply by √((ν − 2)/ν) to keep the stated volatility.",
	"normal for t":         "That is the figure for a normal distribution, and this one is a t.",
	"no mean":              "That leaves out the mean, which shifts every outcome.",
	"no diversification":   "That adds up the positions' own figures, which leaves out how they move together.",
	"no correlation":       "That takes the positions to be uncorrelated. The variance of their sum also has twice their covariance.",
	"ES for VaR":           "That is the ES, the average loss in the tail. The VaR is where the tail begins.",
	"VaR for ES":           "That is the VaR, where the tail begins. The ES is the average loss in the tail.",
	"percent for fraction": "That is out by a factor of 100. A percentage enters as a fraction: 2% is 0.02.",
	"another level":        "That is the figure at another confidence level.",
	"another model":        "That is the figure of another model.",
}

// A collector adds to a key the mistakes that can be told from the right answer, and from each other.
type collector struct {
	*Key
	figure Figure
	unit   section.Unit
}

func (c collector) add(name string, value float64) {
	same := func(m Mistake) bool { return math.Abs(m.Value-value) <= 1e-9*math.Abs(value) }
	if figure.Defined(value) && !c.near(value, *c.Value) && !slices.ContainsFunc(c.Mistakes, same) {
		c.Mistakes = append(c.Mistakes, Mistake{name, value, c.figure.text(value, c.unit), feedback[name]})
	}
}

// addWrongTail takes the figure of the mirrored position, which a student may give with either sign.
func (c collector) addWrongTail(mirrored float64) {
	if mirrored != 0 { // an answer of 0 is more likely some other mistake
		c.add("wrong tail", -mirrored)
		c.add("wrong tail", mirrored)
	}
}

// addCommon adds the slips that need no new calculation. read gives another figure in the same place.
func (c collector) addCommon(read func(Figure) float64) {
	if twin := figureNamed(c.figure.twin); twin.Name != "" {
		name := "ES for VaR"
		if c.figure.Name == "es" || c.figure.Name == "standAloneEs" {
			name = "VaR for ES"
		}
		c.add(name, read(twin))
	}
	if c.figure.form == amount {
		c.add("wrong sign", -*c.Value)
	}
	if c.figure.form == amount || c.figure.Name == "expected" {
		c.add("percent for fraction", *c.Value*100)
		c.add("percent for fraction", *c.Value/100)
	}
}
