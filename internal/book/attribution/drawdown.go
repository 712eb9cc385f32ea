package attribution

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/book/portfolio"
)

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
