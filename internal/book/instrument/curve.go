package instrument

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"varlab/internal/base/list"
)

// CurveTerms are a yield curve as the settings give it.
type CurveTerms struct {
	// Yields names the series, in percent, for each maturity in years.
	Yields map[string]string `json:"yields"`
	// Par says that they are the yields of par bonds that pay twice a year, not zero rates.
	Par bool `json:"par,omitempty"`
}

// A Curve gives the zero rate for any time: linear between its nodes, and flat outside them.
type Curve struct {
	Name   string
	Years  []float64 // of the quoted points, ascending
	Points []Factor
	Par    bool

	// nodes are the times of the zero rates: Years, or on a par curve every half year.
	nodes []float64
	roots []power // on a par curve, turn the change in a node's discount factor into that in its rate
}

const (
	longestMaturity = 100 // years
	parFrequency    = 2
)

// Build returns the curve. The error is a sentence that lacks its subject.
func (t CurveTerms) Build(name string) (*Curve, error) {
	series := map[float64]string{}
	for _, key := range slices.Sorted(maps.Keys(t.Yields)) {
		years, err := strconv.ParseFloat(key, 64)
		switch {
		case err != nil || !(years > 0 && years <= longestMaturity):
			return nil, fault("has the maturity %.40q. Give a number of years above 0 and up to %d, such as 0.5 or 10.", key, longestMaturity)
		case t.Yields[key] == "":
			return nil, fault("has no series for the maturity %s.", key)
		case series[years] != "":
			return nil, fault("has the maturity %s twice.", short(years))
		case slices.Contains(slices.Collect(maps.Values(series)), t.Yields[key]):
			return nil, fault("uses %s for two maturities.", t.Yields[key])
		}
		series[years] = t.Yields[key]
	}
	if len(series) == 0 {
		return nil, fault("has no yields. Give it a series for at least one maturity.")
	}
	return newCurve(name, series, t.Par), nil
}

func newCurve(name string, series map[float64]string, par bool) *Curve {
	c := &Curve{Name: name, Years: slices.Sorted(maps.Keys(series)), Par: par}
	for _, years := range c.Years {
		c.Points = append(c.Points, Factor{Series: series[years], Role: Yield})
	}
	if !par {
		c.nodes = c.Years
		return c
	}
	for k := 1.0; k <= math.Ceil(parFrequency*slices.Max(c.Years)); k++ {
		c.nodes, c.roots = append(c.nodes, k/parFrequency), append(c.roots, newPower(1/k))
	}
	return c
}

// A bracket places a time between two neighbouring points.
type bracket struct {
	left, right int
	weight      float64 // of right
}

func bracketOf(times []float64, t float64) bracket {
	right, _ := slices.BinarySearch(times, t)
	if right == 0 || right == len(times) {
		end := max(0, right-1)
		return bracket{end, end, 0}
	}
	return bracket{right - 1, right, (t - times[right-1]) / (times[right] - times[right-1])}
}

func (b bracket) of(values []float64) float64 {
	return (1-b.weight)*values[b.left] + b.weight*values[b.right]
}

// A curveState is what a Market has worked out of a curve, once for all the bonds on it.
type curveState struct {
	quotes, rates, discounts []float64      // quotes by point, the rest by node
	moves                    [3][][]float64 // what rateMoves gives, by the order
	hasMoves                 [3]bool
}

// state returns the curve with today's zero rates. They are NaN from the first
// node at which par yields imply no positive discount factor.
func (c *Curve) state(m *Market) *curveState {
	if m.curves[c] == nil {
		m.curves[c] = &curveState{}
	}
	s := m.curves[c]
	if s.quotes != nil {
		return s
	}
	s.quotes = list.Mapped(c.Points, func(point Factor) float64 { return percent * m.level(point) })
	if !c.Par {
		s.rates = s.quotes
		return s
	}
	s.rates, s.discounts = list.Sized(s.rates, len(c.nodes)), list.Sized(s.discounts, len(c.nodes))
	annuity := 0.0
	for k, t := range c.nodes {
		s.discounts[k] = parDiscount(bracketOf(c.Years, t).of(s.quotes), annuity)
		s.rates[k] = parFrequency * math.Expm1(-math.Log(s.discounts[k])/float64(k+1))
		annuity += s.discounts[k]
	}
	return s
}

// parDiscount is the last discount factor of a bond that is worth 1, given the sum of the earlier ones.
func parDiscount(yield, annuity float64) float64 {
	coupon := yield / parFrequency
	return (1 - coupon*annuity) / (1 + coupon)
}

// rateMoves turns the quoteMoves into those of the zero rates, as [node][scenario]. A par curve is bootstrapped anew.
func (c *Curve) rateMoves(m *Market, order int) [][]float64 {
	s := c.state(m)
	if s.hasMoves[order] {
		return s.moves[order]
	}
	quoted := c.quoteMoves(m, order)
	if !c.Par {
		s.moves[order], s.hasMoves[order] = quoted, true
		return quoted
	}
	n, moves := len(quoted[0]), list.Sized(s.moves[order], len(c.nodes))
	m.scratch = list.Zeros(m.scratch, 2*n)
	annuities, changes := m.scratch[:n], m.scratch[n:][:n]
	for k, t := range c.nodes {
		at := bracketOf(c.Years, t)
		left, right := quoted[at.left][:n], quoted[at.right][:n]
		yield, today, inverse := at.of(s.quotes), s.discounts[k], 1/s.discounts[k]
		for i := range changes {
			discount := parDiscount(yield+(1-at.weight)*left[i]+at.weight*right[i], annuities[i])
			annuities[i] += discount
			changes[i] = (discount - today) * inverse
		}
		moves[k] = list.Zeros(moves[k], n)
		c.roots[k].add(moves[k], parFrequency+s.rates[k], 1, changes, 0, changes)
	}
	s.moves[order], s.hasMoves[order] = moves, true
	return moves
}

// bump is the step of the central differences by a yield: a tenth of a basis
// point, at which truncation and rounding both cost less than a millionth.
const bump = 1e-5

// unbumped is the order that stands for the market's own scenarios.
const unbumped = 0

// quoteMoves returns the scenarios that give the derivatives of an order, as [point][scenario]. They are pairs of
// bumps, up and down: of each point alone, then of all together, and for the order 2 then of each two points.
func (c *Curve) quoteMoves(m *Market, order int) [][]float64 {
	if order == unbumped {
		return list.Mapped(c.Points, m.movesOf)
	}
	points := len(c.Points)
	moves, pairs := make([][]float64, points), points+1+(order-1)*points*(points-1)/2
	set := func(point, pair int) { moves[point][2*pair], moves[point][2*pair+1] = bump, -bump }
	next := points + 1
	for i := range moves {
		moves[i] = make([]float64, 2*pairs)
		set(i, i)
		set(i, points)
		for j := 0; j < i && order == 2; j++ {
			set(i, next)
			set(j, next)
			next++
		}
	}
	return moves
}

// Possible reports whether today's yields give a discount factor for every time.
func (c *Curve) Possible(m *Market) bool { return !slices.ContainsFunc(c.state(m).rates, math.IsNaN) }

// Same reports whether two curves have the same name and the same series.
func (c *Curve) Same(other *Curve) bool {
	return c.Name == other.Name && slices.Equal(c.Points, other.Points)
}
