package volatility

import (
	"cmp"
	"math"
	"slices"

	"varlab/internal/base/figure"
)

// An Estimate is one parameter of a fit.
type Estimate struct {
	Name           string        `json:"name"`
	Value          figure.Number `json:"value"`
	StdError       figure.Number `json:"stdError"`
	RobustStdError figure.Number `json:"robustStdError"`
	Reason         string        `json:"reason,omitempty"` // why the errors are undefined
}

// Criteria compare fits to one window. Lower AIC and BIC are better.
type Criteria struct {
	Parameters    int           `json:"parameters"` // estimated, in closed form or not
	LogLikelihood figure.Number `json:"logLikelihood"`
	AIC           figure.Number `json:"aic"`
	BIC           figure.Number `json:"bic"`
}

// A Summary describes a fit. Reasons explains, by JSON name, each figure that
// is undefined.
type Summary struct {
	Estimates []Estimate `json:"estimates"`
	Criteria
	Persistence       figure.Number     `json:"persistence"`
	HalfLife          figure.Number     `json:"halfLife"`          // in days
	LongRunVolatility figure.Number     `json:"longRunVolatility"` // a day
	Reasons           map[string]string `json:"reasons,omitempty"`
}

const (
	reasonGiven      = "given, not estimated"
	reasonConstant   = "the returns in the window do not vary"
	reasonBrokeDown  = "the parameters break down on this window"
	reasonOnBound    = "the estimate is on a bound"
	reasonNoEffect   = "it has no effect, given the other estimates"
	reasonNotConcave = "the likelihood has no strict maximum here"
	reasonNoReturn   = "the volatility does not return to a long-run level"
)

// Describe reports on parameters fitted to a window.
func Describe(spec Spec, params, window []float64, ranges ...Range) Summary {
	f := NewFilter(spec)
	forecast := f.Run(params, window, nil, ranges...)
	s := Summary{Criteria: newCriteria(spec, f.LogLikelihood(), len(window)), Reasons: map[string]string{}}
	s.addLongRun(f.own, params, forecast.Sigma)
	for i, name := range spec.Names() {
		s.Estimates = append(s.Estimates, WithoutErrors(name, params[i], ""))
	}
	switch {
	case forecast.Substituted:
		s.Unassessed(reasonBrokeDown)
	case !s.LogLikelihood.Defined():
		s.Unassessed(reasonConstant)
	case len(params) > 0:
		f.own.standardErrors(s.Estimates)
	}
	s.addClosedForms(spec, window)
	s.State(spec.Stated)
	return s
}

// State marks the estimates that are stated, and gives them those very values.
func (s *Summary) State(stated map[string]float64) {
	for i, e := range s.Estimates {
		if value, ok := stated[e.Name]; ok {
			s.Estimates[i] = WithoutErrors(e.Name, value, reasonGiven)
		}
	}
}

// Unassessed takes away the likelihood and the standard errors, for a reason.
func (s *Summary) Unassessed(reason string) {
	s.Criteria = CriteriaFor(s.Parameters, math.NaN(), 1)
	s.ExplainNoLikelihood(reason)
	for i, e := range s.Estimates {
		s.Estimates[i] = WithoutErrors(e.Name, float64(e.Value), cmp.Or(e.Reason, reason))
	}
}

// ExplainNoLikelihood records why the log-likelihood, AIC and BIC are undefined.
func (s *Summary) ExplainNoLikelihood(reason string) {
	s.Reasons["logLikelihood"], s.Reasons["aic"], s.Reasons["bic"] = reason, reason, reason
}

func newCriteria(spec Spec, logLikelihood float64, days int) Criteria {
	count := len(spec.free())
	if spec.averagesMean() {
		count++
	}
	if spec.Variance.traits().flat && !spec.states("sigma") {
		count++
	}
	return CriteriaFor(count, logLikelihood, days)
}

// CriteriaFor returns the criteria of a fit of count parameters to so many days.
func CriteriaFor(count int, logLikelihood float64, days int) Criteria {
	return Criteria{
		Parameters: count, LogLikelihood: figure.Number(logLikelihood),
		AIC: figure.Number(2*float64(count) - 2*logLikelihood),
		BIC: figure.Number(math.Log(float64(days))*float64(count) - 2*logLikelihood),
	}
}

// WithoutErrors reports on a parameter that has no standard errors, for a reason.
func WithoutErrors(name string, value float64, reason string) Estimate {
	return Estimate{name, figure.Number(value), figure.Undefined(), figure.Undefined(), reason}
}

// addClosedForms adds the parameters that need no optimiser.
func (s *Summary) addClosedForms(spec Spec, window []float64) {
	if spec.averagesMean() {
		about := newSample(window, false)
		stdError := about.deviation() / math.Sqrt(float64(len(window)))
		mean := closedForm("mu", about, about.centre, stdError, stdError)
		if spec.Mean.Clear {
			mean = WithoutErrors("mu", about.aboutClearMean().centre, "the window's average, as far as that is clear")
		}
		s.Estimates = slices.Insert(s.Estimates, 0, mean)
	}
	s.Estimates = append(s.Estimates, spec.Variance.unfitted(window)...)
	if spec.givesTail() {
		s.Estimates = append(s.Estimates, WithoutErrors(spec.Shock.Parameters[0].Name, spec.Tail, reasonGiven))
	}
}

func closedForm(name string, from sample, value, plain, robust float64) Estimate {
	if from.scale == 0 {
		return WithoutErrors(name, value, reasonConstant)
	}
	return Estimate{name, figure.Number(value), figure.Number(plain), figure.Number(robust), ""}
}

func (s *Summary) addLongRun(l *likelihood, params []float64, forecast float64) {
	var c coefficients
	l.fromTextbook(params, &c)
	persistence, sigma := l.longRun(&c)
	if l.traits.flat {
		persistence, sigma = 0, forecast
	}
	s.Persistence = figure.Number(persistence)
	s.HalfLife, s.LongRunVolatility = figure.Undefined(), figure.Undefined()
	reason := reasonNoReturn
	switch {
	case math.IsInf(persistence, 1):
		s.Reasons["persistence"] = "the shock has no moment of order δ"
	case math.Abs(persistence-MaxPersistence) < 1e-9:
		reason = "the persistence is on its limit, 0.9999"
	case persistence < 1-1e-12: // stated parameters that add up to 1 may fall short of it by rounding
		s.HalfLife, s.LongRunVolatility = figure.Number(-math.Ln2/math.Log(persistence)), figure.Number(sigma)
		return
	}
	s.Reasons["halfLife"], s.Reasons["longRunVolatility"] = reason, reason
}
