// Package model says what a definition is. Most models are a cell of the grid,
// a [Volatility] with a [Shock]; the rest are [Direct]. A definition owns its options,
// help, parameters, shortest window, cost, fit and explanation.
//
// The definitions are in the folders volatilities, shocks and direct, one file each,
// and package catalogue lists them.
package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/render/section"
)

// About is what every definition says of itself.
type About struct {
	Name  string // in the settings
	Label string
	Help  section.Help
	// Sources are the works that a report cites for it, in the form that section.Citation reads.
	Sources []string
	Options []Option
	Params  []Param
}

// Describe returns a itself, for lists of definitions of any kind.
func (a About) Describe() About { return a }

// A Param describes a parameter. Name is that in the Report, less any lag.
type Param struct {
	Name, Symbol, Meaning string
	Unit                  Unit
	// Within is the open range in which a stated value must lie. The zero Range allows any.
	Within Range
}

// A Range is the numbers above Least and below Most.
type Range struct{ Least, Most float64 }

// Positive is the Range of a scale.
var Positive = Range{0, math.Inf(1)}

// Check says in words where a stated value must lie, unless it does.
func (r Range) Check(value float64) error {
	switch {
	case r == Range{} || value > r.Least && value < r.Most:
		return nil
	case math.IsInf(r.Most, 1):
		return fmt.Errorf("must be above %g", r.Least)
	}
	return fmt.Errorf("must be above %g and below %g", r.Least, r.Most)
}

// A Unit is what a parameter is measured in.
type Unit struct {
	Words string
	// Power says that returns k times as large multiply the parameter by k^Power. It is NaN where no power does.
	Power float64
}

// The units.
var (
	Pure       = Unit{"", 0}
	InReturns  = Unit{"return", 1}
	InVariance = Unit{"squared return", 2}
	// A shock's location and spread are in standard deviations, and are
	// reported as returns where the volatility is the same on every day.
	ShockLocation = Unit{"standard deviations above the mean", 0}
	// ShockCentre is a location of the returns, where ShockLocation is one of the losses or the gains.
	ShockCentre = Unit{"standard deviations above the mean return", 0}
	ShockSpread = Unit{"standard deviations", 0}
)

// InState is the unit of a recursion's state, where that is no fixed power of the returns.
func InState(words string) Unit { return Unit{words, math.NaN()} }

// MeanParams are those of the mean, which any volatility model may have.
var MeanParams = []Param{
	{Name: "mu", Symbol: "μ", Meaning: "mean", Unit: InReturns},
	{Name: "ar", Symbol: "φ", Meaning: "autoregression"},
	{Name: "ma", Symbol: "θ", Meaning: "moving average"},
}

// A NamedParam is one estimate of a fit: a Param at some lag, perhaps of one asset.
type NamedParam struct {
	Param
	// Label reads like "SPI: α₁ (reaction)".
	Label string
}

// FindParam looks up a name in the Report, such as "SPI.alpha1".
func FindParam(params []Param, name string) (NamedParam, bool) {
	owner := ""
	if dot := strings.LastIndex(name, "."); dot >= 0 {
		owner, name = name[:dot]+": ", name[dot+1:]
	}
	stem := name
	if !slices.ContainsFunc(params, func(p Param) bool { return p.Name == name }) {
		stem = strings.TrimRight(name, "0123456789")
	}
	i := slices.IndexFunc(params, func(p Param) bool { return p.Name == stem })
	if i < 0 {
		return NamedParam{Label: owner + name}, false
	}
	lag := strings.Map(func(digit rune) rune { return digit - '0' + '₀' }, name[len(stem):])
	return NamedParam{params[i], fmt.Sprintf("%s%s%s (%s)", owner, params[i].Symbol, lag, params[i].Meaning)}, true
}
