package calculator

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"varlab/internal/notice"
	"varlab/internal/strict"
)

// MaxJointOutcomes limits the totals so far times the outcomes of the next position. Equal totals count as one.
const MaxJointOutcomes = 1_000_000

// A Discrete distribution has distinct losses, the worst first.
type Discrete []Outcome

// newDiscrete sorts outcomes in place, and joins those whose losses differ by no more than tie.
func newDiscrete(outcomes []Outcome, tie float64) Discrete {
	slices.SortFunc(outcomes, func(a, b Outcome) int { return cmp.Compare(b.Loss, a.Loss) })
	d := Discrete(outcomes[:0])
	for _, o := range outcomes {
		if last := len(d) - 1; last >= 0 && d[last].Loss-o.Loss <= tie {
			d[last].Probability += o.Probability
		} else if o.Probability > 0 {
			d = append(d, o)
		}
	}
	return d
}

// Tail returns the index of the VaR, the smallest loss l with F(l) ≥ level, and
// the probability and the expected loss of the outcomes that are worse.
func (d Discrete) Tail(level float64) (index int, probability, expected float64) {
	for ; index < len(d)-1 && probability+d[index].Probability <= (1-level)*(1+typed); index++ {
		probability, expected = probability+d[index].Probability, expected+d[index].Probability*d[index].Loss
	}
	return index, probability, expected
}

// Risk gives the VaR what is left of the tail's probability in the ES.
func (d Discrete) Risk(level float64) Risk {
	index, probability, expected := d.Tail(level)
	return Risk{d[index].Loss, (expected + (1-level-probability)*d[index].Loss) / (1 - level)}
}

// plus returns the distribution of the sum of two independent losses.
func (d Discrete) plus(other Discrete, tie float64) Discrete {
	sums := make([]Outcome, 0, len(d)*len(other))
	for _, a := range d {
		for _, b := range other {
			sums = append(sums, Outcome{a.Loss + b.Loss, a.Probability * b.Probability})
		}
	}
	return newDiscrete(sums, tie)
}

func (a *Answer) fromOutcomes() error {
	positions := a.Problem.Positions
	if err := strict.Counted("positions", len(positions), 1, maxPositions); err != nil {
		return err
	}
	alone, size := make([]Discrete, len(positions)), 0.0
	a.Totals = Discrete{{0, 1}}
	for i, p := range positions {
		var err error
		if alone[i], err = p.discrete(); err != nil {
			return err
		}
		if len(a.Totals)*len(alone[i]) > MaxJointOutcomes {
			return refuse("positions", "With %s there would be %s joint outcomes, and the limit is %s. Use fewer positions or outcomes, or round the losses so that totals coincide.",
				p.Name, notice.Grouped(len(a.Totals)*len(alone[i])), notice.Grouped(MaxJointOutcomes))
		}
		size += max(alone[i][0].Loss, -alone[i][len(alone[i])-1].Loss)
		a.Totals = a.Totals.plus(alone[i], rounding*size)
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
	return newDiscrete(slices.Clone(p.Outcomes), 0), nil
}
