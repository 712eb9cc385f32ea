// Package calculator answers the questions that need no data: VaR and ES from
// stated volatilities or from stated outcomes, and the tests of a stated count of violations.
package calculator

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
)

// Version is the version of the Problem and Answer formats.
const Version = 1

// A Problem is one of three kinds, told by its keys. docs/calculator.md describes them.
type Problem struct {
	Version   int        `json:"version"`
	Levels    []float64  `json:"levels"`
	Positions []Position `json:"positions,omitempty"`

	// Correlation is that of the positions' risk factors.
	Correlation  *Correlation `json:"correlation,omitempty"`
	Per          Per          `json:"per,omitempty"`
	DaysPerYear  *float64     `json:"daysPerYear,omitempty"`
	Horizon      *float64     `json:"horizon,omitempty"` // in days
	Distribution Distribution `json:"distribution,omitempty"`
	Nu           *float64     `json:"nu,omitempty"`

	Days       *int     `json:"days,omitempty"`
	Violations *int     `json:"violations,omitempty"`
	TestSize   *float64 `json:"testSize,omitempty"`
}

// Per is the time that volatilities and means are stated for.
type Per string

// The times.
const (
	Day  Per = "day"
	Year Per = "year"
)

// A Distribution is that of the risk factors' moves.
type Distribution string

// The distributions. Under Lognormal, volatilities and means are those of log returns.
const (
	Normal    Distribution = "normal"
	StudentT  Distribution = "t"
	Lognormal Distribution = "lognormal"
)

// A Position has outcomes, or else a volatility. With a delta it is an option, and with a duration a bond.
type Position struct {
	Name  string   `json:"name,omitempty"`
	Value *float64 `json:"value,omitempty"`
	// Volatility and Mean are of the return; for an option its underlying's, and for a bond of the change in its yield.
	Volatility *float64 `json:"volatility,omitempty"`
	Mean       float64  `json:"mean,omitempty"`

	// Price is that of the underlying. Delta and Gamma are of the whole position, by one unit of that price.
	Price *float64 `json:"price,omitempty"`
	Delta *float64 `json:"delta,omitempty"`
	Gamma float64  `json:"gamma,omitempty"`

	// Duration is the modified one.
	Duration  *float64 `json:"duration,omitempty"`
	Convexity float64  `json:"convexity,omitempty"`

	// Spread is the mean of (ask − bid)/mid, and SpreadVolatility its standard deviation.
	Spread           float64 `json:"spread,omitempty"`
	SpreadVolatility float64 `json:"spreadVolatility,omitempty"`

	Outcomes []Outcome `json:"outcomes,omitempty"`
}

// An Outcome is a loss, negative for a gain, with its probability.
type Outcome struct {
	Loss        float64 `json:"loss"`
	Probability float64 `json:"probability"`
}

// A Kind is one of the three kinds of Problem.
type Kind string

// The kinds.
const (
	StatedVolatilities Kind = "volatilities"
	StatedOutcomes     Kind = "outcomes"
	StatedCount        Kind = "count"
)

// Kind tells the kind of a problem.
func (p Problem) Kind() Kind {
	switch {
	case p.Days != nil || p.Violations != nil:
		return StatedCount
	case slices.ContainsFunc(p.Positions, func(p Position) bool { return p.Outcomes != nil }):
		return StatedOutcomes
	}
	return StatedVolatilities
}

// An Answer holds the problem with its defaults filled in, and the figures at each level.
type Answer struct {
	Version int           `json:"version"`
	Kind    Kind          `json:"kind"`
	Problem Problem       `json:"problem"`
	Levels  []Level       `json:"levels"`
	Notes   []notice.Note `json:"notes"`

	// What lies behind the figures, for the working. One is set, by the Kind.
	Book   *Book    `json:"-"`
	Totals Discrete `json:"-"`
}

// A Level has the keys of LevelRisk, or for a count those of LevelCount.
type Level struct {
	Level float64 `json:"level"`
	*LevelRisk
	*LevelCount
}

// Risk is a VaR with its ES.
type Risk struct {
	VaR float64 `json:"var"`
	ES  float64 `json:"es"`
}

// LevelRisk is the risk of all positions together.
type LevelRisk struct {
	Risk
	// Benefit is the sum of the stand-alone figures less those of the whole.
	Benefit   Risk           `json:"benefit"`
	Positions []PositionRisk `json:"positions"`
	// StdError is the sampling error, where the figures are simulated.
	StdError *Risk `json:"stdError,omitempty"`
	// Liquidity is there if a position has a spread.
	Liquidity *Liquidity `json:"liquidity,omitempty"`
}

// PositionRisk is one position's risk alone, and its part of the whole's. The components add up to that.
type PositionRisk struct {
	Name       string `json:"name"`
	StandAlone Risk   `json:"standAlone"`
	Component  *Risk  `json:"component,omitempty"`
}

// Solve reads a problem as JSON, and answers it.
func Solve(text []byte) (*Answer, error) {
	p := Problem{Version: Version}
	if err := strict.Decode(text, Version, &p); err != nil {
		return nil, err
	}
	return p.Solve()
}

// Solve answers the problem.
func (p Problem) Solve() (*Answer, error) {
	if p.Levels == nil {
		p.Levels = []float64{0.95, 0.99}
	}
	p.Positions = slices.Clone(p.Positions)
	for i := range p.Positions {
		p.Positions[i].Name = cmp.Or(p.Positions[i].Name, fmt.Sprint("Position ", i+1))
	}
	a := &Answer{Version: Version, Kind: p.Kind(), Problem: p, Notes: []notice.Note{}}
	if err := cmp.Or(strict.Levels(p.Levels), p.keepsToItsKind()); err != nil {
		return nil, err
	}
	solve := map[Kind]func() error{StatedVolatilities: a.fromVolatilities, StatedOutcomes: a.fromOutcomes, StatedCount: a.fromCount}[a.Kind]
	if err := solve(); err != nil {
		return nil, err
	}
	return a, nil
}

// keepsToItsKind refuses a key that would be passed over in silence.
func (p Problem) keepsToItsKind() error {
	kind := p.Kind()
	for _, key := range []struct {
		name         string
		given, suits bool
	}{
		{"positions", p.Positions != nil, kind != StatedCount},
		{"correlation", p.Correlation != nil, kind == StatedVolatilities},
		{"per", p.Per != "", kind == StatedVolatilities},
		{"daysPerYear", p.DaysPerYear != nil, kind == StatedVolatilities},
		{"horizon", p.Horizon != nil, kind == StatedVolatilities},
		{"distribution", p.Distribution != "", kind == StatedVolatilities},
		{"nu", p.Nu != nil, p.Distribution == StudentT},
		{"testSize", p.TestSize != nil, kind == StatedCount},
	} {
		if key.given && !key.suits {
			return refuse(key.name, "The key %s has no bearing on this problem. Remove it.", key.name)
		}
	}
	return nil
}

func refuse(key, format string, args ...any) error {
	return notice.Problemf("problem", format, args...).At(key)
}

// addRisk adds a level, working out its benefit and its liquidity.
func (a *Answer) addRisk(level float64, risk LevelRisk) {
	gross := 0.0
	risk.Benefit, risk.Liquidity = Risk{-risk.VaR, -risk.ES}, a.Problem.liquidity(level, risk.VaR)
	for _, position := range risk.Positions {
		risk.Benefit.VaR += position.StandAlone.VaR
		risk.Benefit.ES += position.StandAlone.ES
		gross += math.Abs(position.StandAlone.ES)
	}
	for _, benefit := range []*float64{&risk.Benefit.VaR, &risk.Benefit.ES} {
		if math.Abs(*benefit) <= rounding*gross {
			*benefit = 0
		}
	}
	a.Levels = append(a.Levels, Level{Level: level, LevelRisk: &risk})
}

const (
	// rounding is the relative difference below which two sums are taken as equal.
	rounding = 1e-12
	// largestAmount keeps squares of amounts within float64.
	largestAmount = 1e18
)
