package report

import (
	"cmp"
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/book/portfolio"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// A LimitReport follows the VaR that a limit is on, from day to day.
type LimitReport struct {
	Level   float64 `json:"level"`
	Horizon int     `json:"horizon"`
	// VaR is there for a limit on the amount or the share, and Ratio for one on the ratio to the benchmark.
	VaR   *Monitor `json:"var,omitempty"`
	Ratio *Monitor `json:"ratio,omitempty"`
	// Reason says why one of them is missing.
	Reason string `json:"reason,omitempty"`

	// Days are those of the book that were forecast, ending with tomorrow. Each has the VaR of the
	// holdings, and if there is a benchmark its VaR and the ratio.
	Days                   []int     `json:"-"`
	Own, Benchmark, Ratios []float64 `json:"-"`
}

// A Monitor sets one figure against its limit.
type Monitor struct {
	// Next is the figure for the period after the data, and Limit what is allowed then.
	Next     figure.Number `json:"next"`
	Limit    figure.Number `json:"limit"`
	Breached bool          `json:"breached"`
	// Breaches counts the forecasts above the limit, out of Days. Both include the next one.
	Days     int `json:"days"`
	Breaches int `json:"breaches"`
	// LastBreach is the day of the latest.
	LastBreach *string `json:"lastBreach"`

	Limits []float64 `json:"-"`
	Above  []bool    `json:"-"`
}

// NewMonitor takes the figure and its limit on some days of the book. A day without either is no breach.
func NewMonitor(book *portfolio.Book, days []int, figures, limits []float64) *Monitor {
	last := len(days) - 1
	m := &Monitor{Next: figure.Number(figures[last]), Limit: figure.Number(limits[last]), Days: len(days), Limits: limits}
	for i, day := range days {
		const rounding = 1 + 1e-9
		m.Breached = figures[i] > limits[i]*rounding
		if m.Above = append(m.Above, m.Breached); m.Breached {
			m.Breaches, m.LastBreach = m.Breaches+1, new(book.DayName(day))
		}
	}
	return m
}

// Allowed returns the most VaR that a limit allows on some days of the book, by its amount and its share.
// That is nil if it has neither, or for the reason given.
func Allowed(limit settings.Limit, book *portfolio.Book, days []int) (most []float64, reason string) {
	switch {
	case limit.Amount == nil && limit.Share == nil:
		return nil, ""
	case limit.Amount != nil && !book.Money:
		return nil, "The limit is an amount of money, and the holdings have no value. Give them one, or make the limit a share."
	case limit.Share != nil && math.IsNaN(book.NetValue(book.Days())):
		return nil, "The limit is a share of the holdings' value, and they have none above zero. Make the limit an amount."
	}
	for _, day := range days {
		allowed := *cmp.Or(limit.Amount, new(math.Inf(1)))
		if limit.Share != nil {
			value := book.NetValue(day)
			if math.IsNaN(value) { // holdings that are worth nothing may risk nothing
				value = 0
			}
			allowed = min(allowed, *limit.Share*value)
		}
		most = append(most, allowed)
	}
	return most, ""
}

// WatchCompanions returns the holdings, and any benchmark, at the level and the horizon of a limit.
func WatchCompanions(s *plan.Study, limit settings.Limit) []plan.Companion {
	companions := []plan.Companion{{Others: settings.Others{Holdings: s.Settings.Portfolio}, Watch: &limit}}
	if s.Settings.Benchmark != nil {
		companions = append(companions, plan.Companion{Others: s.Settings.BenchmarkHoldings(), Watch: &limit})
	}
	return companions
}

// Watch follows a model's VaR against a limit with its defaults filled in. The limit may have no size.
func (r *Result) Watch(limit settings.Limit, m *ModelReport) LimitReport {
	l, companions := LimitReport{Level: limit.Level, Horizon: limit.Horizon}, WatchCompanions(r.Study, limit)
	own, reason := r.Companion(companions[0], m)
	if l.Reason = reason; own == nil {
		return l
	}
	l.Days, l.Own = own.Periods, own.forecasts(0, 0).valueAtRisk
	allowed, reason := Allowed(limit, r.Book, l.Days)
	if l.Reason = reason; allowed != nil {
		l.VaR = NewMonitor(r.Book, l.Days, l.Own, allowed)
	}
	if r.Settings.Benchmark == nil {
		if limit.Ratio != nil {
			l.Reason = cmp.Or(l.Reason, "There is no benchmark, so the limit on the ratio to its VaR is not checked.")
		}
		return l
	}
	its, reason := r.Companion(companions[1], m)
	if reason = cmp.Or(pair(r.Study).reason, reason); reason != "" {
		l.Reason = cmp.Or(l.Reason, reason)
		return l
	}
	l.addBenchmark(r.Book, its)
	if limit.Ratio != nil {
		l.Ratio = NewMonitor(r.Book, l.Days, l.Ratios, slices.Repeat([]float64{*limit.Ratio}, len(l.Days)))
	}
	return l
}

// addBenchmark scales it to the holdings' value on each day. Both books end together, but one may start a day sooner.
func (l *LimitReport) addBenchmark(book *portfolio.Book, its *Result) {
	forecasts := its.forecasts(0, 0).valueAtRisk
	for i, day := range l.Days {
		valueAtRisk := math.NaN()
		if j := i + len(forecasts) - len(l.Days); j >= 0 {
			valueAtRisk = forecasts[j] * book.NetValue(day) / its.Book.NetValue(its.Periods[j])
		}
		l.Benchmark, l.Ratios = append(l.Benchmark, valueAtRisk), append(l.Ratios, ratioOf(l.Own[i], valueAtRisk))
	}
}
