package portfolio

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The kinds of return.
const (
	Simple = "simple"
	Log    = "log"
	Change = "change" // price differences, or P&L
)

// A Book is a position followed through time. Day t runs from 0 to Days()-1;
// day Days() is tomorrow, which has exposures but no return yet.
type Book struct {
	Names   []string
	Dates   []string    // of each day; nil without dates
	Rows    []int       // the row of the market data that ends each day
	Returns [][]float64 // [asset][day]
	Kind    string      // Simple, Log or Change
	Money   bool        // losses are amounts, not fractions
	// Held says in plain words what is held: "equal weights in 3 series".
	Held string

	size    float64     // multiplies every loss and leaves the windows alone
	amounts []float64   // each asset's exposure, before drift
	drift   [][]float64 // [asset][day], multiplies amounts; nil when exposures are fixed
	fixed   []float64   // the series that every window is cut from, when the mix never changes
}

// Days returns the number of observed days.
func (b *Book) Days() int { return len(b.Rows) }

// Exposures returns what each asset's return is multiplied by on a day: money,
// a weight, or for price changes a number of shares.
func (b *Book) Exposures(day int) []float64 {
	exposures := make([]float64, len(b.amounts))
	for i := range exposures {
		exposures[i] = b.size * b.exposure(i, day)
	}
	return exposures
}

// Resized returns the book of a position so many times as large, with the same windows.
func (b *Book) Resized(factor float64) *Book {
	resized := *b
	resized.size *= factor
	return &resized
}

func (b *Book) exposure(asset, day int) float64 {
	if b.drift == nil {
		return b.amounts[asset]
	}
	return b.amounts[asset] * b.drift[asset][day]
}

// Revalues reports whether a loss is other than linear in the returns, as it
// is for money under log returns.
func (b *Book) Revalues() bool { return b.Money && b.Kind == Log }

// Loss returns what the exposures of a day lose when held for so many days.
func (b *Book) Loss(day, days int) float64 {
	gain := 0.0
	if days == 1 && b.drift == nil && !b.Revalues() {
		gain = b.fixed[day] // the same sum, made once
	} else {
		for i, returns := range b.Returns {
			gain += b.exposure(i, day) * b.growth(returns[day:day+days])
		}
	}
	return 0 - b.size*gain // not -gain, which would make a flat day -0
}

// growth is the gain of one unit of exposure over consecutive returns.
func (b *Book) growth(returns []float64) float64 {
	total := 0.0
	for _, r := range returns {
		if b.Kind == Simple {
			r *= 1 + total
		}
		total += r
	}
	if b.Revalues() {
		return math.Expm1(total)
	}
	return total
}

// Scale returns the factor from the unit of a day's Window to that of its Loss.
func (b *Book) Scale(day int) float64 { return b.size * b.norm(day) }

// norm is the gross size of exposures that drift. Dividing by it keeps the
// windows of neighbouring days alike, so that one fit can start from the last.
func (b *Book) norm(day int) float64 {
	if b.drift == nil {
		return 1
	}
	sum := 0.0
	for i := range b.amounts {
		sum += math.Abs(b.exposure(i, day))
	}
	if sum == 0 {
		return 1
	}
	return sum
}

// Mix returns a day's exposures in the unit of its Window.
func (b *Book) Mix(day int) []float64 {
	mix, norm := make([]float64, len(b.amounts)), b.norm(day)
	for i := range mix {
		mix[i] = b.exposure(i, day) / norm
	}
	return mix
}

// Window applies the Mix of a day to the asset returns of days from..day-1.
// The result is read-only, and may live in *buffer.
func (b *Book) Window(from, day int, buffer *[]float64) []float64 {
	if b.fixed != nil {
		return b.fixed[from:day]
	}
	*buffer = slices.Grow((*buffer)[:0], day-from)[:day-from]
	return b.combine(*buffer, b.Mix(day), from)
}

func (b *Book) combine(window, mix []float64, from int) []float64 {
	clear(window)
	for i, weight := range mix {
		floats.AddScaled(window, weight, b.Returns[i][from:from+len(window)])
	}
	return window
}

// AssetWindow returns each asset's returns on days from..day-1, read-only.
func (b *Book) AssetWindow(from, day int) [][]float64 {
	window := make([][]float64, len(b.Returns))
	for i, returns := range b.Returns {
		window[i] = returns[from:day]
	}
	return window
}

// Series returns each day's own Mix applied to that day's returns, read-only:
// the position's history as one series, free of hindsight.
func (b *Book) Series() []float64 {
	if b.fixed != nil {
		return b.fixed
	}
	series := make([]float64, b.Days())
	for day := range series {
		b.combine(series[day:day+1], b.Mix(day), day)
	}
	return series
}

// Compounder returns a function from a simulated path of a day's Window series
// to the gain over that path, in the same unit. It may overwrite the path. A
// book that is both long and short has no single base to compound on, so its
// returns are added.
func (b *Book) Compounder(day int) func(path []float64) float64 {
	mix := b.Mix(day)
	net := floats.Sum(mix)
	if b.Kind == Change || net == 0 || floats.Min(mix) < 0 && floats.Max(mix) > 0 {
		return floats.Sum
	}
	return func(path []float64) float64 {
		for i := range path {
			path[i] /= net
			if b.Kind == Simple {
				path[i] = max(path[i], -1) // a price stops at zero
			}
		}
		return net * b.growth(path)
	}
}

// Drifts reports whether the mix of assets changes from day to day.
func (b *Book) Drifts() bool { return b.fixed == nil }

// Asset returns the book of one asset's part in this one.
func (b *Book) Asset(i int) *Book {
	part := *b
	part.Names, part.Returns, part.amounts = b.Names[i:i+1], b.Returns[i:i+1], b.amounts[i:i+1]
	if b.drift != nil {
		part.drift = b.drift[i : i+1]
	}
	return part.settle()
}

// Keep returns the book of the marked days alone.
func (b *Book) Keep(marked []bool) *Book {
	kept := *b
	kept.Rows, kept.Returns, kept.drift = pick(b.Rows, marked), nil, nil
	if b.Dates != nil {
		kept.Dates = pick(b.Dates, marked)
	}
	for i, returns := range b.Returns {
		kept.Returns = append(kept.Returns, pick(returns, marked))
		if b.drift != nil {
			kept.drift = append(kept.drift, append(pick(b.drift[i], marked), b.drift[i][b.Days()]))
		}
	}
	return kept.settle()
}

func pick[T any](values []T, marked []bool) []T {
	picked := []T{}
	for i, keep := range marked {
		if keep {
			picked = append(picked, values[i])
		}
	}
	return picked
}

// settle computes the one series of a book whose mix is the same every day.
func (b *Book) settle() *Book {
	b.fixed = nil
	if b.drift == nil || len(b.amounts) == 1 {
		b.fixed = b.combine(make([]float64, b.Days()), b.Mix(0), 0)
	}
	return b
}
