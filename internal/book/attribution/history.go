package attribution

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/book/portfolio"
)

// Growth returns what 100 has become at the end of each day, as the holdings' returns compound. It stays at zero
// once all is lost. It is nil if there is no value to take the losses as a share of.
func Growth(book *portfolio.Book) []float64 {
	if book.Money && math.IsNaN(book.Worth()) {
		return nil
	}
	values, value := make([]float64, book.Days()), 100.0
	for day := range values {
		switch loss := book.Loss(day, 1) / book.NetValue(day); {
		case math.IsNaN(loss):
			return nil
		case book.Kind == portfolio.Log && !book.Money:
			value *= math.Exp(-loss)
		default:
			value *= max(0, 1-loss)
		}
		values[day] = value
	}
	return values
}

// Profit returns the gains up to the end of each day, for a book in money.
func Profit(book *portfolio.Book) []float64 {
	gains := make([]float64, book.Days())
	for day := range gains {
		gains[day] = -book.Loss(day, 1)
	}
	return floats.CumSum(gains, gains)
}

// Weights follows the exposures to the ends of the days: their sum, and the
// share of their gross size in each listed asset and, last, in all the others.
func Weights(book *portfolio.Book, assets []int) (net []float64, weights [][]float64) {
	weights = make([][]float64, len(assets)+1)
	for day := range book.Days() {
		exposures := book.Exposures(day + 1)
		net = append(net, floats.Sum(exposures))
		gross := floats.Norm(exposures, 1)
		for i, asset := range assets {
			weights[i] = append(weights[i], exposures[asset]/gross)
			exposures[asset] = 0
		}
		weights[len(assets)] = append(weights[len(assets)], floats.Sum(exposures)/gross)
	}
	return net, weights
}

// A Drawdown is the deepest fall of the holdings from an earlier peak.
type Drawdown struct {
	// Max is the fall as a fraction of the peak. Holdings without a value to take it of have a Loss in money, and the Reason.
	Max    figure.Number `json:"max"`
	Loss   *float64      `json:"loss,omitempty"`
	Reason string        `json:"reason,omitempty"`
	// The closes of the peak, of the trough, and of the first day back at the peak, if there has been one.
	Peak      string  `json:"peak"`
	Trough    string  `json:"trough"`
	Recovered *string `json:"recovered"`
	// Falls say how far each day closed below the highest close so far, as a fraction or in money.
	Falls []float64 `json:"-"`
}

// DeepestFall follows the holdings through all their days.
func DeepestFall(book *portfolio.Book) *Drawdown {
	d, values, peak := &Drawdown{Max: figure.Undefined()}, Growth(book), 100.0
	relative := values != nil
	if !relative {
		values, peak = Profit(book), 0
		d.Reason = "The holdings have no lasting value to take a fall as a share of, so it is given in money."
	}
	for _, value := range values {
		peak = max(peak, value)
		fall := peak - value
		if relative {
			fall /= peak
		}
		d.Falls = append(d.Falls, fall)
	}
	trough := floats.MaxIdx(d.Falls)
	top := trough
	for top >= 0 && d.Falls[top] > 0 {
		top--
	}
	if d.Peak, d.Trough = closeName(book, top), book.DayName(trough); relative {
		d.Max = figure.Number(d.Falls[trough])
	} else {
		d.Loss = &d.Falls[trough]
	}
	if days := slices.Index(d.Falls[trough:], 0); days >= 0 {
		d.Recovered = new(book.DayName(trough + days))
	}
	return d
}

// closeName names the close of a day. That of day −1 is where the first day starts.
func closeName(book *portfolio.Book, day int) string {
	switch {
	case day >= 0:
		return book.DayName(day)
	case book.Opening != "":
		return book.Opening
	}
	return "the start"
}

// Tracking compares today's holdings of two books over their last days, each as a share of its own value. Beta is the
// slope of the first's returns on the benchmark's. The tracking error is the standard deviation of their difference, a year.
func Tracking(book, benchmark *portfolio.Book, days int) (beta, trackingError float64) {
	returnsOf := func(b *portfolio.Book) []float64 {
		gains := b.Revalue(b.Days(), b.History(b.Days()-days, b.Days()))
		floats.Scale(1/b.NetValue(b.Days()), gains)
		return gains
	}
	own, its := returnsOf(book), returnsOf(benchmark)
	beta = stat.Covariance(own, its, nil) / stat.Variance(its, nil)
	floats.Sub(own, its)
	return beta, stat.StdDev(own, nil) * math.Sqrt(book.Period.PerYear())
}
