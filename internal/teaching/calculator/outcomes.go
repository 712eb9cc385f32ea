package calculator

import (
	"math"
	"reflect"
	"slices"
	"sort"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
)

// maxJointOutcomes limits the totals so far times the outcomes of the next position. Equal totals count as one.
const maxJointOutcomes = 1_000_000

// A Discrete distribution has distinct losses, the worst first.
type Discrete []Outcome

// newDiscrete sorts outcomes in place, and joins those with equal losses.
func newDiscrete(outcomes []Outcome) Discrete {
	sort.Slice(outcomes, func(i, j int) bool { return outcomes[i].Loss > outcomes[j].Loss })
	d := Discrete(outcomes[:0])
	for _, o := range outcomes {
		d = d.followedBy(o, 0)
	}
	return d
}

// followedBy appends an outcome that is no worse than the last, or joins the two if their losses differ by no more than tie.
func (d Discrete) followedBy(o Outcome, tie float64) Discrete {
	if last := len(d) - 1; last >= 0 && d[last].Loss-o.Loss <= tie {
		d[last].Probability += o.Probability
	} else if o.Probability > 0 {
		return append(d, o)
	}
	return d
}

// Tail returns the index of the VaR, the smallest loss l with F(l) ≥ level, and
// the probability and the expected loss of the outcomes that are worse.
func (d Discrete) Tail(level float64) (index int, probability, expected float64) {
	for ; index < len(d)-1 && probability+d[index].Probability <= (1-level)*(1+inputError); index++ {
		probability, expected = probability+d[index].Probability, expected+d[index].Probability*d[index].Loss
	}
	return index, probability, expected
}

// Risk returns the VaR and the ES. In the ES, the VaR has the part of 1 − level that the worse outcomes leave.
func (d Discrete) Risk(level float64) Risk {
	index, probability, expected := d.Tail(level)
	return Risk{d[index].Loss, (expected + (1-level-probability)*d[index].Loss) / (1 - level)}
}

// plus returns the distribution of the sum of two independent losses. It is written to into, and spare is working
// space; each has room for every pair of outcomes. The sums with one outcome of other are in order already, so
// the results for its two halves only need merging.
func (d Discrete) plus(other Discrete, tie float64, into, spare Discrete) Discrete {
	sums := into[:0]
	if len(other) == 1 {
		for _, o := range d {
			sums = append(sums, Outcome{o.Loss + other[0].Loss, o.Probability * other[0].Probability})
		}
		return sums
	}
	left := d.plus(other[:len(other)/2], tie, spare, into)
	right := d.plus(other[len(other)/2:], tie, left[len(left):], into)
	for len(left)+len(right) > 0 {
		if len(right) == 0 || len(left) > 0 && left[0].Loss >= right[0].Loss {
			sums, left = sums.followedBy(left[0], tie), left[1:]
		} else {
			sums, right = sums.followedBy(right[0], tie), right[1:]
		}
	}
	return sums
}

// checkJoint refuses the positions from the next one on as soon as one of them is sure to pass the limit.
// A position with k outcomes adds at least k − 1 to the number of distinct totals.
func checkJoint(totals int, positions []Position, alone []Discrete) error {
	for i, d := range alone {
		if joint := totals * len(d); joint > maxJointOutcomes {
			return refuse("positions", "With %s there would be at least %s joint outcomes, and the limit is %s. Use fewer positions or outcomes, or round the losses so that totals coincide.",
				positions[i].Name, notice.Grouped(joint), notice.Grouped(maxJointOutcomes))
		}
		totals += len(d) - 1
	}
	return nil
}

func (a *Answer) fromOutcomes() error {
	positions := a.Problem.Positions
	err := strict.Counted("positions", len(positions), 1, maxPositions)
	alone := make([]Discrete, len(positions))
	for i := 0; err == nil && i < len(positions); i++ {
		alone[i], err = positions[i].discrete()
	}
	if err != nil {
		return err
	}
	a.Totals = Discrete{{0, 1}}
	var room Discrete
	size := 0.0
	for i, d := range alone {
		if err := checkJoint(len(a.Totals), positions[i:], alone[i:]); err != nil {
			return err
		}
		joint := len(a.Totals) * len(d)
		room, size = slices.Grow(room, 2*joint), size+max(d[0].Loss, -d[len(d)-1].Loss)
		a.Totals = slices.Clone(a.Totals.plus(d, rounding*size, room, room[joint:joint]))
	}
	for _, level := range a.Problem.Levels {
		risk := LevelRisk{Risk: a.Totals.Risk(level)}
		for i, p := range positions {
			risk.Positions = append(risk.Positions, PositionRisk{Name: p.Name, StandAlone: alone[i].Risk(level)})
		}
		a.addRisk(level, risk)
	}
	return nil
}

func (p Position) discrete() (Discrete, error) {
	// Thirds typed to six digits are near enough.
	const tolerance = 2e-6
	if len(p.Outcomes) == 0 || !reflect.DeepEqual(p, Position{Name: p.Name, Outcomes: p.Outcomes}) {
		return nil, refuse("positions", "%s needs outcomes and nothing else: stated outcomes do not mix with values and volatilities.", p.Name)
	}
	total := 0.0
	for _, o := range p.Outcomes {
		if total += o.Probability; o.Probability < 0 || o.Probability > 1 {
			return nil, refuse("positions", "%s has a probability of %g (%.10g%%) for the loss %.15g. A probability lies between 0 and 1 (100%%).", p.Name, o.Probability, 100*o.Probability, o.Loss)
		}
		if math.Abs(o.Loss) > largestAmount {
			return nil, refuse("positions", "%s has a loss of %g, and the limit is %g.", p.Name, o.Loss, largestAmount)
		}
	}
	if math.Abs(total-1) > tolerance {
		return nil, refuse("positions", "The probabilities of %s add up to %.10g (%.10g%%), and must add up to 1 (100%%).", p.Name, total, 100*total)
	}
	return newDiscrete(slices.Clone(p.Outcomes)), nil
}
