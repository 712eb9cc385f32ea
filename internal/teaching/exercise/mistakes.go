package exercise

import (
	"math"
	"slices"

	"varlab/internal/base/figure"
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

// twins holds the ES of each VaR, and the reverse.
var twins = map[string]struct{ figure, mistake string }{
	"var": {"es", "ES for VaR"}, "standAloneVar": {"standAloneEs", "ES for VaR"},
	"es": {"var", "VaR for ES"}, "standAloneEs": {"standAloneVar", "VaR for ES"},
}

// add lists a mistake, if it can be told from the right answer and from the other mistakes.
func (k *Key) add(name string, value float64) {
	same := func(m Mistake) bool { return math.Abs(m.Value-value) <= 1e-9*math.Abs(value) }
	if figure.Defined(value) && !near(value, *k.Value, k.Tolerance) && !slices.ContainsFunc(k.Mistakes, same) {
		k.Mistakes = append(k.Mistakes, Mistake{name, value, k.figure.text(value, k.unit), feedback[name]})
	}
}

// addWrongTail takes the figure of the mirrored position, which a student may give with either sign.
func (k *Key) addWrongTail(mirrored float64) {
	if mirrored != 0 { // an answer of 0 is more likely some other mistake
		k.add("wrong tail", -mirrored)
		k.add("wrong tail", mirrored)
	}
}

// addCommon adds the slips that need no new calculation, from the figures at the level asked for and at all levels.
func (k *Key) addCommon(asked values, levels []values) {
	if twin, ok := twins[k.figure.Name]; ok {
		k.add(twin.mistake, asked.of(twin.figure))
	}
	if k.figure.form == amount {
		k.add("wrong sign", -*k.Value)
	}
	if k.figure.form == amount || k.figure.Name == "expected" {
		k.add("percent for fraction", *k.Value*100)
		k.add("percent for fraction", *k.Value/100)
	}
	for _, other := range levels {
		k.add("another level", other.of(k.figure.Name))
	}
}
