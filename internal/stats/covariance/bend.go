package covariance

import (
	"math"

	"varlab/internal/stats/shock"
)

// A symmetric distribution is one about zero.
type symmetric interface {
	CDF(x float64) float64
	PDF(x float64) float64
	Quantile(p float64) float64
}

// uniform is the distribution on (−½, ½), as far as a bend needs it to lead there.
type uniform struct{ symmetric }

func (uniform) PDF(float64) float64        { return 1 }
func (uniform) Quantile(p float64) float64 { return p - 0.5 }

// A bend takes each value of one symmetric distribution to the value of another at the same probability, G⁻¹(F(x)).
// That costs microseconds, and a backtest needs a hundred million. So for all but the rarest x it is read off
// cubics that match its value and slope at even steps, which is right to five digits.
type bend struct {
	from, to symmetric
	perUnit  float64 // steps for each unit of x
	cubics   [][4]float64
}

func newBend(from, to symmetric) *bend {
	const stepsToQuartile, rare = 6, 1e-4
	b := &bend{from: from, to: to, perUnit: stepsToQuartile / from.Quantile(0.75)}
	steps := int(b.perUnit * from.Quantile(1-rare))
	y0, slope0 := 0.0, from.PDF(0)/to.PDF(0)/b.perUnit
	for step := range steps {
		x := float64(step+1) / b.perUnit
		y1 := b.exact(x)
		slope1, rise := from.PDF(x)/to.PDF(y1)/b.perUnit, y1-y0
		b.cubics = append(b.cubics, [4]float64{y0, slope0, 3*rise - 2*slope0 - slope1, slope0 + slope1 - 2*rise})
		y0, slope0 = y1, slope1
	}
	return b
}

// exact takes an x above zero. It stops at a chance of one in a billion, so that no price overflows.
func (b *bend) exact(x float64) float64 { return -b.to.Quantile(max(b.from.CDF(-x), 1e-9)) }

// apply bends values in place.
func (b *bend) apply(values []float64) {
	cubics, perUnit := b.cubics, b.perUnit
	for i, x := range values {
		y := math.Abs(x) * perUnit
		if step := int(y); step < len(cubics) {
			c, t := &cubics[step], y-float64(step)
			y = c[0] + t*(c[1]+t*(c[2]+t*c[3]))
		} else {
			y = b.exact(math.Abs(x))
		}
		values[i] = math.Copysign(y, x)
	}
}

// studentOrNormal returns the t of unit variance, or for ν = 0 the normal distribution.
func studentOrNormal(nu float64) symmetric {
	if nu == 0 {
		return shock.Normal{}
	}
	return shock.Student{Nu: nu}
}
