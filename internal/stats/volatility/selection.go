package volatility

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"varlab/internal/base/figure"
)

// maxMeanOrder is the largest AR or MA order among the candidates.
const maxMeanOrder = 2

// A Selection is a table of candidate models for one window.
type Selection struct {
	Candidates []Candidate       `json:"candidates"`
	Tests      []LikelihoodRatio `json:"tests"`
	BestAIC    int               `json:"bestAic"` // indexes into Candidates
	BestBIC    int               `json:"bestBic"`
}

// A Candidate is one row of a Selection.
type Candidate struct {
	Label string `json:"label"`
	Spec  Spec   `json:"-"`
	Criteria
	Reason string `json:"reason,omitempty"` // why the criteria are undefined
}

// A LikelihoodRatio tests a candidate against one that nests it. Where the
// smaller model lies on a bound of the larger, P is conservative.
type LikelihoodRatio struct {
	Smaller   int           `json:"smaller"` // indexes into Candidates
	Larger    int           `json:"larger"`
	Statistic figure.Number `json:"statistic"`
	Degrees   int           `json:"degrees"`
	P         figure.Number `json:"p"`
}

// ChooseMean returns the mean, of those in MeanCandidates, with the lowest BIC.
func ChooseMean(spec Spec, window []float64, ranges ...Range) Mean {
	s := MeanCandidates(spec, window, ranges...)
	return s.Candidates[s.BestBIC].Spec.Mean
}

// MeanCandidates compares the constant mean and ARMA up to (2,2) about it,
// keeping the rest of spec. No candidate has stated parameters.
func MeanCandidates(spec Spec, window []float64, ranges ...Range) Selection {
	var candidates []Candidate
	for p := range maxMeanOrder + 1 {
		for q := range maxMeanOrder + 1 {
			spec.Mean, spec.Stated = Mean{AR: p, MA: q}, nil
			candidates = append(candidates, Candidate{Label: spec.Mean.label(), Spec: spec})
		}
	}
	return compare(candidates, window, ranges)
}

// VolatilityCandidates compares orders of spec's model, or of GARCH if it has
// none, the other members of the family at (1,1) and any other model of spec's,
// keeping the rest of spec.
func VolatilityCandidates(spec Spec, window []float64, ranges ...Range) Selection {
	var candidates []Candidate
	add := func(v Variance) {
		candidates = append(candidates, Candidate{Label: v.String(), Spec: Spec{v, spec.Mean, spec.Shock, spec.Tail, nil}})
	}
	constructors := []constructor{GARCH, GJR, APARCH, EGARCH}
	own := indexOf(spec.Variance, constructors)
	for i, build := range constructors {
		orders := [][2]int{{1, 1}}
		if i == max(own, 0) {
			orders = [][2]int{{1, 0}, {2, 0}, {1, 1}, {2, 1}, {1, 2}, {2, 2}}
		}
		for _, order := range orders {
			add(build(order[0], order[1]))
		}
	}
	if own < 0 && spec.Variance.traits().ownLevel {
		add(spec.Variance)
	}
	return compare(candidates, window, ranges)
}

func (m Mean) label() string {
	switch {
	case !m.isARMA():
		return "constant"
	case m.MA == 0:
		return fmt.Sprintf("AR(%d)", m.AR)
	case m.AR == 0:
		return fmt.Sprintf("MA(%d)", m.MA)
	}
	return fmt.Sprintf("ARMA(%d,%d)", m.AR, m.MA)
}

// nests reports whether s turns into the smaller model when some of its parameters are fixed.
func (s Spec) nests(smaller Spec) bool {
	return (s.Variance != smaller.Variance || s.Mean != smaller.Mean) && nests(s.Variance, smaller.Variance) &&
		s.Mean.AR >= smaller.Mean.AR && s.Mean.MA >= smaller.Mean.MA
}

// nests is the same for variances. GJR nests GARCH, and APARCH nests both. It leaves out Definition.Nests,
// because a likelihood ratio is not χ² if a parameter has no effect in the smaller model.
func nests(larger, smaller Variance) bool {
	p, q := larger.orders()
	smallerP, smallerQ := smaller.orders()
	for _, chain := range [][]constructor{{GARCH, GJR, APARCH}, {EGARCH}} {
		if i := indexOf(smaller, chain); i >= 0 && i <= indexOf(larger, chain) {
			return p >= smallerP && q >= smallerQ
		}
	}
	return larger == smaller
}

// A constructor makes a model of any orders.
type constructor func(p, q int) Variance

// indexOf returns the index of the constructor that makes v, or −1.
func indexOf(v Variance, constructors []constructor) int {
	return slices.IndexFunc(constructors, func(build constructor) bool { return build(v.orders()) == v })
}

// compare fits the candidates, which list a nested model before the larger. Each
// also climbs from the maxima of those it nests, so it cannot end below them.
func compare(candidates []Candidate, window []float64, ranges []Range) Selection {
	s := Selection{Candidates: candidates}
	maxima := make([]*peak, len(candidates))
	for i := range candidates {
		c := &candidates[i]
		var nested []int
		var seeds []coefficients
		for j := range i {
			if maxima[j] != nil && c.Spec.nests(candidates[j].Spec) {
				nested, seeds = append(nested, j), append(seeds, maxima[j].c)
			}
		}
		if maxima[i] = c.fit(window, ranges, seeds); maxima[i] == nil {
			continue
		}
		s.addTests(i, nested)
		if best := candidates[s.BestAIC].AIC; !best.Defined() || c.AIC < best {
			s.BestAIC = i
		}
		if best := candidates[s.BestBIC].BIC; !best.Defined() || c.BIC < best {
			s.BestBIC = i
		}
	}
	return s
}

// fit sets the criteria and returns the maximum, or sets the reason and returns nil.
func (c *Candidate) fit(window []float64, ranges []Range, seeds []coefficients) *peak {
	c.Criteria = newCriteria(c.Spec, math.NaN(), len(window))
	s := newSearch(c.Spec)
	s.load(window, ranges...)
	switch {
	case len(window) < c.Spec.MinWindow():
		c.Reason = fmt.Sprintf("needs a window of %d", c.Spec.MinWindow())
	case s.scale == 0:
		c.Reason = reasonConstant
	default:
		if best := s.coldSearch(seeds...); best != nil {
			c.Criteria = newCriteria(c.Spec, best.value-s.logScale(), len(window))
			return best
		}
		c.Reason = "the fit did not converge"
	}
	return nil
}

// addTests tests a candidate against each one that it nests directly, with no third candidate between the two.
func (s *Selection) addTests(larger int, nested []int) {
	big := s.Candidates[larger]
	for _, smaller := range nested {
		small := s.Candidates[smaller]
		if !slices.ContainsFunc(nested, func(between int) bool { return s.Candidates[between].Spec.nests(small.Spec) }) {
			statistic, degrees := max(0, 2*(big.LogLikelihood-small.LogLikelihood)), big.Parameters-small.Parameters
			p := mathext.GammaIncRegComp(float64(degrees)/2, float64(statistic)/2)
			s.Tests = append(s.Tests, LikelihoodRatio{smaller, larger, statistic, degrees, figure.Number(p)})
		}
	}
}
