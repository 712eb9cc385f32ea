package report

import (
	"cmp"
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/book/attribution"
	"varlab/internal/book/portfolio"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// A BenchmarkReport sets the holdings against the benchmark, which is scaled to their value.
type BenchmarkReport struct {
	// Beta and TrackingError are from the last window. The tracking error is a fraction, a year.
	Beta          figure.Number    `json:"beta"`
	TrackingError figure.Number    `json:"trackingError"`
	Levels        []BenchmarkLevel `json:"levels"`
	// Reason says why a figure is undefined.
	Reason string `json:"reason,omitempty"`
}

// A BenchmarkLevel holds its figures at one level, on one side.
type BenchmarkLevel struct {
	At
	// VaR is the benchmark's, and Ratio that of the holdings over it.
	VaR   figure.Number `json:"var"`
	Ratio figure.Number `json:"ratio"`
	// ActiveVaR is that of the holdings less the benchmark.
	ActiveVaR figure.Number `json:"activeVar"`
}

// A pairing is the benchmark beside the holdings.
type pairing struct {
	plan.Companion
	book *portfolio.Book
	// scale takes the benchmark to the value of the holdings.
	scale float64
	// active is the holdings less the benchmark, or nil if they are the same.
	active *plan.Companion
	// reason says why the two cannot be compared.
	reason string
}

func pair(s *plan.Study) (p pairing) {
	p.Others = s.Settings.BenchmarkHoldings()
	book, err := s.BookOf(p.Holdings)
	if err != nil { // which the needs of the companion report
		return p
	}
	p.book, p.scale = book, s.Book.NetValue(s.Book.Days())/book.NetValue(book.Days())
	switch {
	case s.Settings.Regime != "all":
		p.reason = "A benchmark is compared on all the days, and the settings keep to one kind of market."
	case math.IsNaN(p.scale):
		p.reason = "The benchmark is scaled to the value of the holdings, and one of the two has no value above zero."
	case s.Book.Currency != "" && book.Currency != "" && s.Book.Currency != book.Currency:
		p.reason = "The results are in " + s.Book.Currency + ", and the benchmark's in " + book.Currency + ". Give it the same currency."
	default:
		if less, differ := s.Book.Less(s.Settings.Portfolio, p.scale, book, p.Holdings); differ {
			p.active = &plan.Companion{Others: settings.Others{Holdings: less}}
		}
	}
	return p
}

// BenchmarkCompanions returns the benchmark and the holdings less it, if the settings have one.
func BenchmarkCompanions(s *plan.Study) []plan.Companion {
	if s.Settings.Benchmark == nil {
		return nil
	}
	p := pair(s)
	if p.active == nil {
		return []plan.Companion{p.Companion}
	}
	return []plan.Companion{p.Companion, *p.active}
}

// Benchmark takes the model of each level, and is nil without a benchmark.
func (r *Result) Benchmark(models []*ModelReport) *BenchmarkReport {
	if r.Settings.Benchmark == nil {
		return nil
	}
	p, none := pair(r.Study), figure.Undefined()
	b := &BenchmarkReport{Beta: none, TrackingError: none, Reason: p.reason}
	its, _ := r.forecastsOf(p.Companion, models)
	if p.book == nil || p.reason != "" {
		b.Reason = cmp.Or(b.Reason, its[0].Reason)
		for _, level := range its {
			b.Levels = append(b.Levels, BenchmarkLevel{At{level.Level, level.Side, b.Reason}, none, none, none})
		}
		return b
	}
	beta, trackingError := attribution.Tracking(r.Book, p.book, min(r.Book.Days()-r.WindowStart(), p.book.Days()))
	if b.Beta, b.TrackingError = figure.Number(beta), figure.Number(trackingError); !b.Beta.Defined() {
		b.Reason = "The benchmark does not vary in the last window, so there is no beta."
	}
	active := make([]AlternativeLevel, len(its))
	if p.active != nil {
		active, _ = r.forecastsOf(*p.active, models)
	}
	for i, own := range its {
		level := BenchmarkLevel{At: own.At, VaR: own.Times(p.scale).VaR, ActiveVaR: active[i].VaR}
		level.Ratio = ratioOf(models[i].Levels[i].Next.VaR, level.VaR)
		if level.Reason = cmp.Or(level.Reason, active[i].Reason); level.Reason == "" && !level.Ratio.Defined() {
			level.Reason = "The benchmark's VaR is not above zero, so there is no ratio."
		}
		b.Levels = append(b.Levels, level)
	}
	return b
}

func ratioOf[F ~float64](own, benchmarks F) F {
	if benchmarks > 0 {
		return own / benchmarks
	}
	return F(math.NaN())
}
