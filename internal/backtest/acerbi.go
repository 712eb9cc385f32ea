package backtest

import (
	"math"
	"sort"

	"varlab/internal/fastmath"
)

// depth is how many times rarer a violation of the deep VaR is than one of the VaR.
const depth = 4

// DeepLevel returns the level of Series.DeepVaR. With the VaR and the ES, that
// third figure pins down the shape of each day's tail.
func DeepLevel(level float64) float64 { return 1 - (1-level)/depth }

// acerbiSzekelyTests are their Z₁ = 1 − mean(loss/ES) over the violations, and
// Z₂ = 1 − Σ(loss/ES) / (the expected number of violations). Both are negative
// when the ES is too low. The p-values are one-sided, and come from losses drawn
// from each day's forecast tail.
func acerbiSzekelyTests(null *simulation, s Series, violations []int) (conditional, unconditional *tally) {
	days, remark := usableES(s)
	if days == 0 {
		return noTally(remark), noTally(remark)
	}
	if s.DeepVaR == nil {
		remark = sentences(remark, "The forecasts do not give the shape of the tail, so the p-value assumes "+
			"an exponential one, which is a little heavier than the normal.")
	}
	start := func(ratio float64) *tally {
		test := newTest(1-ratio, math.NaN())
		test.Note = remark
		return newTally(test, ratio)
	}
	expected := float64(days) * null.law.p
	var sum, count float64
	for _, t := range violations {
		if usable(s.ES[t]) {
			sum, count = sum+s.Loss[t]/s.ES[t], count+1
		}
	}
	conditional, unconditional = start(sum/count), start(sum/expected)
	if count == 0 {
		conditional = noTally("There was no violation whose size could be compared with its ES.")
	}

	tails := forecastTails(s)
	null.watch(func(violations []int) {
		var sum, count float64
		for _, t := range violations {
			if tail := &tails[t]; tail.usable {
				sum, count = sum+tail.at(null.random.ExpFloat64()), count+1
			}
		}
		conditional.add(sum / count)
		unconditional.add(sum / expected)
	}, conditional, unconditional)
	return conditional, unconditional
}

func sentences(first, second string) string {
	if first == "" {
		return second
	}
	return first + " " + second
}

// A paretoTail is a day's distribution of loss/ES given a violation: a
// generalised Pareto that starts at the VaR and has the ES as its mean.
type paretoTail struct {
	start, scale, shape float64
	usable              bool
}

// at turns a unit exponential draw into a draw from the tail.
func (p *paretoTail) at(exponential float64) float64 {
	if p.shape == 0 {
		return p.start + p.scale*exponential
	}
	return p.start + p.scale*(fastmath.Exp(p.shape*exponential)-1)/p.shape
}

func forecastTails(s Series) []paretoTail {
	tails, shapes := make([]paretoTail, len(s.ES)), newShapeTable()
	for t, es := range s.ES {
		if !usable(es) {
			continue
		}
		excess, shape := max(0, es-s.VaR[t]), 0.0
		if s.DeepVaR != nil && excess > 0 {
			shape = shapes.lookUp((s.DeepVaR[t] - s.VaR[t]) / excess)
		}
		tails[t] = paretoTail{start: 1 - excess/es, scale: (1 - shape) * excess / es, shape: shape, usable: true}
	}
	return tails
}

// A shapeTable lists (deep VaR − VaR)/(ES − VaR), which falls as the shape
// rises, for shapes from −0.5 to 0.5 in steps of 0.01.
type shapeTable [101]float64

func shapeAt(index int) float64 { return float64(index-50) / 100 }

func newShapeTable() *shapeTable {
	var table shapeTable
	for i := range table {
		unitMean := paretoTail{scale: 1 - shapeAt(i), shape: shapeAt(i)}
		table[i] = unitMean.at(math.Log(depth))
	}
	return &table
}

func (table *shapeTable) lookUp(ratio float64) float64 {
	if math.IsNaN(ratio) {
		return 0
	}
	return shapeAt(sort.Search(len(table)-1, func(i int) bool { return table[i]+table[i+1] <= 2*ratio }))
}
