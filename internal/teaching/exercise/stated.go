package exercise

import (
	"cmp"
	"math"
	"slices"

	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/teaching/calculator"
)

var money = section.Unit{Format: chart.Money}

// OfProblem works out the key from a problem of the calculator. Each mistake is that problem, solved as the slip would have it.
func (e *Exercise) OfProblem(problem []byte) (*Key, error) {
	a, err := calculator.Solve(problem)
	if err != nil {
		return nil, err
	}
	if err := e.check(source(a.Kind)); err != nil {
		return nil, err
	}
	k, err := e.ofAnswer(a)
	if err != nil || k.Value == nil {
		return k, err
	}
	at, _ := e.levelAmong(a.Problem.Levels) // ofAnswer has found it
	level, position := a.Levels[at], max(e.Position, 1)-1
	solved := func(slip change) float64 {
		p := a.Problem
		p.Levels, p.Positions = []float64{level.Level}, slices.Clone(p.Positions)
		slip(&p)
		changed, err := p.Solve()
		if err != nil {
			return math.NaN()
		}
		return k.figure.stated(changed.Levels[0], position)
	}
	if a.Kind != calculator.StatedCount {
		k.addWrongTail(solved(mirror))
		if e.isForecast() {
			benefit := map[string]float64{"var": level.Benefit.VaR, "es": level.Benefit.ES}
			k.add("no diversification", *k.Value+benefit[e.Figure])
		}
	}
	if a.Kind == calculator.StatedVolatilities {
		slipsIn(a, func(name string, c change) { k.add(name, solved(c)) })
	}
	k.addCommon(func(f Figure) float64 { return f.stated(level, position) })
	for _, other := range a.Levels {
		k.add("another level", k.figure.stated(other, position))
	}
	return k, nil
}

func (e *Exercise) ofAnswer(a *calculator.Answer) (*Key, error) {
	level, levelErr := e.levelAmong(a.Problem.Levels)
	position, positionErr := e.positionAmong(len(a.Problem.Positions))
	if err := cmp.Or(levelErr, positionErr); err != nil {
		return nil, err
	}
	return e.key(e.figure().stated(a.Levels[level], position), money)
}

// A change makes a problem what a slip takes it for.
type change func(*calculator.Problem)

// slipsIn names the slips that a problem with stated volatilities leaves room for.
func slipsIn(a *calculator.Answer, slip func(name string, c change)) {
	p, time := a.Problem, a.Book.Time
	slip("two tails", func(p *calculator.Problem) { p.Levels[0] = (1 + p.Levels[0]) / 2 })
	if *p.Horizon != 1 {
		slip("no √h", func(p *calculator.Problem) { p.Horizon = new(1.0) })
		slip("no √h", scaled(1/math.Sqrt(*p.Horizon), 1))
	}
	if time != 1 {
		slip("h for √h", scaled(math.Sqrt(time), 1))
	}
	if p.Per == calculator.Year {
		slip("yearly volatility", scaled(1/math.Sqrt(time), 1/time))
		slip("yearly volatility", scaled(1/math.Sqrt(time), 1))
	}
	if p.Nu != nil {
		slip("unscaled t", scaled(math.Sqrt(*p.Nu/(*p.Nu-2)), 1))
		slip("normal for t", func(p *calculator.Problem) { p.Distribution, p.Nu = calculator.Normal, nil })
	}
	if slices.ContainsFunc(p.Positions, func(p calculator.Position) bool { return p.Mean != 0 }) {
		slip("no mean", scaled(1, 0))
		slip("percent for fraction", scaled(100, 1))
	}
	if len(p.Positions) > 1 {
		slip("no correlation", func(p *calculator.Problem) { p.Correlation = nil })
	}
}

func scaled(volatility, mean float64) change {
	return func(p *calculator.Problem) {
		for i, position := range p.Positions {
			p.Positions[i].Volatility, p.Positions[i].Mean = new(*position.Volatility*volatility), position.Mean*mean
		}
	}
}

// mirror turns every gain into a loss.
func mirror(p *calculator.Problem) {
	for i := range p.Positions {
		position := &p.Positions[i]
		if position.Value != nil {
			position.Value = new(-*position.Value)
		}
		if position.Delta != nil {
			position.Delta, position.Gamma = new(-*position.Delta), -position.Gamma
		}
		position.Outcomes = slices.Clone(position.Outcomes)
		for j := range position.Outcomes {
			position.Outcomes[j].Loss *= -1
		}
	}
}
