package instrument

import (
	"math"

	"varlab/internal/stats/fastmath"
)

// earlyExercise gives the premium of an American option over a European one.
//
// One pass over a trinomial grid gives the premium at every price of the underlying, for one volatility. It is the
// American less the European value on that grid, so most of the grid's error cancels. Grids are solved as they are
// needed, for volatilities that are evenly spaced in their logarithm, and a scenario interpolates between two. The same
// grids serve every day, because the option starts each day with the same years to run.
//
// The grids are for a put with a strike of 1. A call is a put with the price and the strike exchanged, and the two rates too.
type earlyExercise struct {
	isCall bool
	// interest and dividends are the put's rT and qT.
	interest, dividends float64
	// lowest is the deviation σ√T of the first grid. Below it the drift would need too fine a grid.
	lowest float64
	grids  []premiums
}

// premiums are those of one deviation, at evenly spaced values of ln(S/K) over that deviation.
type premiums struct {
	values []float64
	// The value at the money has the index centre, and one deviation is perDeviation nodes.
	centre, perDeviation float64
}

const (
	gridSpacing      = 0.035 // in the logarithm of the deviation
	highestDeviation = 10    // at which a put is worth nearly its strike
	mostDrift        = 5     // |r − q|T, in deviations
	fewestTimeSteps  = 200
)

// newEarlyExercise returns nil if early exercise never pays. For a put that is when r ≤ 0 and r ≤ q.
func newEarlyExercise(sign, years, rate, dividendYield float64) *earlyExercise {
	if sign > 0 {
		rate, dividendYield = dividendYield, rate
	}
	if rate <= 0 && rate <= dividendYield {
		return nil
	}
	lowest := min(max(math.Abs(rate-dividendYield)*years/mostDrift, 1e-4), highestDeviation)
	return &earlyExercise{
		isCall: sign > 0, interest: rate * years, dividends: dividendYield * years, lowest: lowest,
		grids: make([]premiums, 2+int(math.Log(highestDeviation/lowest)/gridSpacing)),
	}
}

// premium takes the deviation σ√T. Below the lowest one, the premium is proportional to the variance, as that of a
// perpetual put is.
func (e *earlyExercise) premium(spot, strike, deviation float64) float64 {
	if e.isCall {
		spot, strike = strike, spot
	}
	logRatio, share := fastmath.Log(spot/strike), deviation/e.lowest
	const negligible = 0.01
	switch {
	case share < negligible:
		return 0
	case share <= 1:
		return strike * share * share * e.grid(0).at(logRatio/e.lowest)
	case deviation > highestDeviation:
		deviation, share = highestDeviation, highestDeviation/e.lowest
	}
	height, distance := atLeast(fastmath.Log(share)/gridSpacing, 0), logRatio/deviation
	below := min(int(height), len(e.grids)-2)
	weight := height - float64(below)
	return strike * ((1-weight)*e.grid(below).at(distance) + weight*e.grid(below+1).at(distance))
}

func (e *earlyExercise) grid(i int) *premiums {
	if e.grids[i].values == nil {
		e.solve(i)
	}
	return &e.grids[i]
}

// at interpolates by Catmull and Rom's cubic. Beyond the grid the option is worthless, or worth the more of exercising now and at expiry.
func (p *premiums) at(distance float64) float64 {
	place := p.centre + distance*p.perDeviation
	if !(place >= 1 && place < float64(len(p.values)-2)) {
		return 0
	}
	v, t := p.values[int(place)-1:][:4], place-float64(int(place))
	return atLeast(v[1]+t/2*(v[2]-v[0]+t*(2*v[0]-5*v[1]+4*v[2]-v[3]+t*(3*(v[1]-v[2])+v[3]-v[0]))), 0)
}

// solve steps back from expiry. The nodes are √3 deviations of one step apart, and the chances of moving up
// and down give the log price its mean and variance. The more the drift counts, the more steps it takes.
func (e *earlyExercise) solve(index int) {
	const inTheMoney, outOfTheMoney = 12, 6 // how far the grid reaches beyond the drift, in deviations
	deviation := e.lowest * math.Exp(gridSpacing*float64(index))
	drift := min(max((e.interest-e.dividends)/deviation, -mostDrift), mostDrift) - deviation/2
	steps := math.Ceil(fewestTimeSteps * (1 + min(drift*drift, mostDrift*mostDrift) + min(math.Abs(e.interest), 1)*10))
	p := premiums{perDeviation: math.Sqrt(steps / 3)}
	p.centre = math.Ceil((inTheMoney + math.Abs(drift)) * p.perDeviation)
	last := int(p.centre + math.Ceil((outOfTheMoney+math.Abs(drift))*p.perDeviation))

	exercise, american, european := make([]float64, last+1), make([]float64, last+1), make([]float64, last+1)
	for node := range int(p.centre) {
		exercise[node] = -math.Expm1((float64(node) - p.centre) / p.perDeviation * deviation)
	}
	copy(american, exercise)
	copy(european, exercise)
	meanStep, discount := drift*p.perDeviation/steps, math.Exp(-e.interest/steps)
	up, down := discount*(1.0/3+meanStep*meanStep+meanStep)/2, discount*(1.0/3+meanStep*meanStep-meanStep)/2
	level := discount - up - down
	for step := 1.0; step <= steps; step++ {
		lowerAmerican, lowerEuropean := american[0], european[0]
		for node := 1; node < last; node++ {
			a, b := american[node], european[node]
			american[node] = atLeast(down*lowerAmerican+level*a+up*american[node+1], exercise[node])
			european[node] = down*lowerEuropean + level*b + up*european[node+1]
			lowerAmerican, lowerEuropean = a, b
		}
		// At the lowest price the put is sure to end in the money.
		european[0] = math.Exp(-e.interest*step/steps) - (1-exercise[0])*math.Exp(-e.dividends*step/steps)
		american[0] = atLeast(european[0], american[0])
	}
	for node := range american {
		american[node] -= european[node]
	}
	p.values = american
	e.grids[index] = p
}
