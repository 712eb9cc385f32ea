package settings

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/attribution"
	"varlab/internal/book/instrument"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
)

// An Alternative is what the user might hold instead. Weights without a value have that of the holdings.
type Alternative struct {
	Label     string             `json:"label,omitempty"`
	Portfolio portfolio.Holdings `json:"portfolio"`
}

// A Limit is the most VaR that the user allows, on the loss side. It has any of the first three.
type Limit struct {
	Amount *float64 `json:"amount,omitempty"` // in money
	Share  *float64 `json:"share,omitempty"`  // of the holdings' value: 0.2 is 20%
	Ratio  *float64 `json:"ratio,omitempty"`  // to the VaR of the benchmark
	// Level and Horizon are those of the VaR that it limits: 0.99 and 1 unless given.
	Level   float64 `json:"level,omitempty"`
	Horizon int     `json:"horizon,omitempty"`
}

// Filled returns the limit with its defaults.
func (l Limit) Filled() Limit {
	l.Level, l.Horizon = cmp.Or(l.Level, 0.99), cmp.Or(l.Horizon, 1)
	return l
}

func (l *Limit) validate() error {
	if l == nil {
		return nil
	}
	for i, size := range []*float64{l.Amount, l.Share, l.Ratio} {
		if size != nil && !(*size > 0 && *size <= instrument.LargestAmount) {
			return strict.Invalid("limit."+[]string{"amount", "share", "ratio"}[i], *size, "a number above zero")
		}
	}
	switch l = new(l.Filled()); {
	case l.Amount == nil && l.Share == nil && l.Ratio == nil:
		return notice.Problemf("settings", "The limit has no size. Give it an amount, a share or a ratio.").At("limit")
	case l.Share != nil && *l.Share > 1:
		return strict.Invalid("limit.share", *l.Share, "a fraction up to 1, such as 0.2 for 20%")
	case !(l.Level > 0.5 && l.Level < 1):
		return strict.Invalid("limit.level", l.Level, "a level between 0.5 and 1, such as 0.99")
	}
	return strict.Between("limit.horizon", l.Horizon, 1, maxHorizon)
}

// Others are holdings beside the user's own.
type Others struct {
	portfolio.Holdings
	// Label names them, and Setting is where they stand in the settings, if they do.
	Label, Setting string
}

// AlternativeHoldings returns those of each alternative.
func (s Settings) AlternativeHoldings() (others []Others) {
	for i, a := range s.Alternatives {
		label := cmp.Or(a.Label, fmt.Sprint("Alternative ", i+1))
		others = append(others, Others{a.Portfolio, label, fmt.Sprintf("alternatives.%d.portfolio", i)})
	}
	return others
}

// BenchmarkHoldings returns those of the benchmark, which must be set.
func (s Settings) BenchmarkHoldings() Others {
	return Others{*s.Benchmark, "The benchmark", "benchmark"}
}

func (s Settings) others() []Others {
	if s.Benchmark == nil {
		return s.AlternativeHoldings()
	}
	return append(s.AlternativeHoldings(), s.BenchmarkHoldings())
}

// Path turns a path under the setting portfolio into the same one under these holdings.
func (o Others) Path(setting string) string {
	if rest, under := strings.CutPrefix(setting, "portfolio"); under {
		return o.Setting + rest
	}
	return setting
}

// Blame makes a problem of these holdings out of one that reads as if it were of the user's own.
func (o Others) Blame(err error) error {
	if problem, ok := errors.AsType[*notice.Problem](err); ok {
		problem.Message, problem.Setting = o.Label+": "+problem.Message, o.Path(problem.Setting)
	}
	return err
}

// addNotHeld asks for the series of the other holdings, for factors, and for those from which a shock spreads.
func (s Settings) addNotHeld(request *market.Request) {
	add := func(name, neededBy string) bool {
		if slices.Contains(request.Assets, name) || slices.Contains(request.Beside, name) {
			return false
		}
		if request.NeededBy == nil {
			request.NeededBy, request.Currencies = map[string]string{}, map[string]string{}
		}
		request.Beside, request.NeededBy[name] = append(request.Beside, name), neededBy
		return true
	}
	for _, other := range s.others() {
		needs := other.Needs()
		for _, name := range other.Assets() {
			if !add(name, other.Label) {
				continue
			}
			if slices.Contains(needs.Factors, name) {
				request.Factors = append(request.Factors, name)
			}
			if slices.Contains(needs.Rates, name) {
				request.Rates = append(request.Rates, name)
			}
			if currency := needs.Currencies[name]; currency != "" {
				request.Currencies[name] = currency
			}
		}
	}
	for name := range s.Stress.Shocks {
		if s.Stress.Spread && !s.Portfolio.NamesCurrency(name) {
			add(name, "The shock")
		}
	}
	for _, m := range s.Models {
		for _, name := range m.Series() {
			add(name, "The factor model")
		}
	}
	slices.Sort(request.Beside)
}

// Bare returns the settings without all that leaves the forecasts of the holdings as they are.
func (s Settings) Bare() Settings {
	s.Sweep, s.Periods, s.Stress, s.LossAbove = nil, nil, attribution.Scenarios{}, nil
	s.Alternatives, s.Benchmark, s.Limit = nil, nil, nil
	return s
}
