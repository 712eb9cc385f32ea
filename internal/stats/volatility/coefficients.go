package volatility

import (
	"strconv"

	"varlab/internal/stats/shock"
)

// The slots, or indexes, of a set of coefficients. Lag i of a coefficient is at its slot + i − 1.
const (
	mu     = 0
	ar     = mu + 1
	ma     = ar + MaxOrder
	omega  = ma + MaxOrder
	alpha  = omega + 1        // the effect of a shock's size
	gamma  = alpha + MaxOrder // the effect of a shock's sign
	beta   = gamma + MaxOrder
	extra  = beta + MaxOrder // APARCH's δ, or EGARCH's E|z|
	tail   = extra + 1       // the shock's Shape; zero for a normal one
	skew   = tail + 1
	nSlots = skew + 1
)

// coefficients are the numbers in the recursions, or the derivatives by them. A smaller model is a larger one with
// zeros, so the fit of one model can be the start for another.
type coefficients [nSlots]float64

// sum adds the lags of one kind.
func (c *coefficients) sum(kind int) (total float64) {
	for _, value := range c[kind : kind+MaxOrder] {
		total += value
	}
	return total
}

// shift moves a share of one coefficient to another.
func (c *coefficients) shift(from, to int, share float64) {
	moved := share * c[from]
	c[from] -= moved
	c[to] += moved
}

func (c *coefficients) shape() shock.Shape { return shock.Shape{c[tail], c[skew]} }

// A parameter is an estimated coefficient. Its bounds hold for returns of unit scale.
type parameter struct {
	name         string
	slot         int
	lower, upper float64
}

func lags(name string, kind, count int, lower, upper float64) []parameter {
	list := make([]parameter, count)
	for i := range list {
		list[i] = parameter{name + strconv.Itoa(i+1), kind + i, lower, upper}
	}
	return list
}

// A limit is the inequality weights·coefficients ≤ max.
type limit struct {
	weights coefficients
	max     float64
}

// sumLimit limits weight times the sum of all lags of the given kinds.
func sumLimit(weight, ceiling float64, kinds ...int) limit {
	l := limit{max: ceiling}
	for _, kind := range kinds {
		for i := range MaxOrder {
			l.weights[kind+i] = weight
		}
	}
	return l
}
