package exercise

import (
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/teaching/calculator"
)

var money = section.Unit{Format: chart.Money}

// statedValues gives the figures of a level of the calculator's answer.
func statedValues(l calculator.Level, position int) values {
	if l.LevelCount != nil {
		test := l.Tests.Kupiec
		return values{"expected": l.Expected, "kupiec": test.Statistic, "kupiecVerdict": test.Verdict, "zone": l.Zone}
	}
	held := l.Positions[position]
	v := values{"var": l.VaR, "es": l.ES, "benefit": l.Benefit.VaR}
	v["standAloneVar"], v["standAloneEs"] = held.StandAlone.VaR, held.StandAlone.ES
	if held.Component != nil {
		v["componentVar"] = held.Component.VaR
	}
	return v
}

// OfProblem works out the key from a problem of the calculator. Each mistake is that problem, solved as the slip would have it.
func (e *Exercise) OfProblem(problem []byte) (*Key, error) {
	a, err := calculator.Solve(problem)
	if err != nil {
		return nil, err
	}
	k, err := e.ofAnswer(a)
	if err != nil || k.Value == nil {
		return k, err
	}
	at, position, _ := e.locate(a.Problem.Levels, len(a.Problem.Positions)) // ofAnswer has found them
	level := a.Levels[at]
	solved := func(slip change) float64 {
		p := a.Problem
		p.Levels, p.Positions = []float64{level.Level}, slices.Clone(p.Positions)
		slip(&p)
		changed, err := p.Solve()
		if err != nil {
			return math.NaN()
		}
		return statedValues(changed.Levels[0], position).of(e.Figure)
	}
	if a.Kind != calculator.StatedCount {
		k.addWrongTail(solved(mirror))
		k.add("no diversification", *k.Value+values{"var": level.Benefit.VaR, "es": level.Benefit.ES}.of(e.Figure))
	}
	if a.Kind == calculator.StatedVolatilities {
		slipsIn(a, func(name string, c change) { k.add(name, solved(c)) })
	}
	levels := list.Mapped(a.Levels, func(l calculator.Level) values { return statedValues(l, position) })
	k.addCommon(levels[at], levels)
	return k, nil
}

// ofAnswer checks the exercise against the answer to its problem, and returns its key without the mistakes.
func (e *Exercise) ofAnswer(a *calculator.Answer) (*Key, error) {
	if err := e.check(a.Kind); err != nil || e.Figure == "" {
		return ChoiceKey(e.Options), err
	}
	level, position, err := e.locate(a.Problem.Levels, len(a.Problem.Positions))
	if err != nil {
		return nil, err
	}
	return e.key(statedValues(a.Levels[level], position).of(e.Figure), money)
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
