package covariance

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
)

// Stated holds the parameters that are given and not fitted, by their names. Names that a model lacks have no effect.
type Stated map[string]float64

// among returns the stated value of each name, and NaN for one that is to be fitted.
func (s Stated) among(names []string) []float64 {
	return list.Mapped(names, func(name string) float64 {
		if value, stated := s[name]; stated {
			return value
		}
		return math.NaN()
	})
}

// fillIn puts in the estimates of the parameters that are not stated.
func fillIn(params []float64, estimates ...float64) {
	for i, value := range params[:min(len(params), len(estimates))] {
		if math.IsNaN(value) {
			params[i] = estimates[i]
		}
	}
}

// fitted counts the names that are not stated.
func (s Stated) fitted(names []string) int { return floats.Count(math.IsNaN, s.among(names)) }

// of returns the model of one series, with what is stated as "SERIES.alpha1".
func (s Stated) of(series string, margin volatility.Spec) volatility.Spec {
	margin.Stated = map[string]float64{}
	for _, param := range margin.Names() {
		if value, stated := s[series+"."+param]; stated {
			margin.Stated[param] = value
		}
	}
	return margin
}

// Check says why the values are impossible for a model with a margin, and with correlations between some series.
func (s Stated) Check(margin volatility.Spec, correlated []string) error {
	for _, name := range slices.Sorted(maps.Keys(s)) {
		dot, value := strings.LastIndex(name, "."), s[name]
		switch param := strings.TrimRight(name[dot+1:], "0123456789"); {
		case math.Abs(value) > 1e30:
			return fmt.Errorf("%s is too large", name)
		case param == "rho" && math.Abs(value) > 1:
			return fmt.Errorf("%s must lie between -1 and 1", name)
		case param == "nu" && (value < shock.MinNu || value > shock.MaxNu):
			return fmt.Errorf("%s must lie between %v and %v", name, shock.MinNu, shock.MaxNu)
		case value < 0 && slices.Contains([]string{"sigma", "scale", "specific", "dccA", "dccB"}, param):
			return fmt.Errorf("%s may not be negative", name)
		case dot > 0 && margin.Variance == volatility.GARCH(1, 1):
			if err := s.of(name[:dot], margin).CheckStated(); err != nil {
				return fmt.Errorf("for %s, %w", name[:dot], err)
			}
		}
	}
	if s["dccA"]+s["dccB"] > 1 {
		return errors.New("dccA and dccB may add up to 1 at most")
	}
	pairs := s.among(correlationNames(correlated))
	if _, definite := fromPairs(len(correlated), pairs).factor(); !definite && !floats.HasNaN(pairs) {
		return errors.New("no series can have all those correlations, since their matrix is not positive semi-definite")
	}
	return nil
}

// withoutErrors reports on parameters that have no standard errors, for a reason.
func withoutErrors(names []string, params []float64, reason string) (estimates []volatility.Estimate) {
	for i, name := range names {
		estimates = append(estimates, volatility.WithoutErrors(name, params[i], reason))
	}
	return estimates
}

// correlationNames are those of square.pairs, such as "SBI/SPI.rho".
func correlationNames(series []string) (names []string) {
	for i, second := range series {
		for _, first := range series[:i] {
			names = append(names, first+"/"+second+".rho")
		}
	}
	return names
}
