package portfolio

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
)

// A Driver is the risk factors whose moves grow and shrink with one volatility.
type Driver struct {
	Name   string
	Assets []int // indices into the book's Names
	// Reverts is set for an implied volatility, which unlike a price returns to its usual level.
	Reverts bool
}

// Drivers divides the risk factors of positions. Each one that an option depends on is a driver by
// itself. The others enter nearly in proportion, so they are one driver, which keeps the hedges between them.
func (b *Book) Drivers() (drivers []Driver) {
	own := make([]bool, len(b.Names))
	for _, p := range b.Positions() {
		if derivative, ok := p.Derivative(); ok {
			for _, factor := range derivative.Factors() {
				own[b.FactorIndex(factor)] = true
			}
		}
	}
	var rest Driver
	for i, name := range b.Names {
		if own[i] {
			drivers = append(drivers, Driver{name, []int{i}, b.columns[i].Role == instrument.Volatility})
		} else {
			rest.Name, rest.Assets = name, append(rest.Assets, i)
		}
	}
	switch {
	case rest.Assets == nil:
		return drivers
	case len(rest.Assets) == 1:
	case drivers == nil:
		rest.Name = "all risk factors together"
	default:
		rest.Name = "the other risk factors together"
	}
	return append(drivers, rest)
}

// InLogs returns the book of positions with log returns for its ratios, which can be stretched and added up.
func (b *Book) InLogs() *Book {
	l := b.ledger
	if l.logs == nil {
		const nearlyAll = -0.999999 // a file of returns can hold a total loss, which has no logarithm
		for i, c := range l.columns {
			if !b.isYield(i) {
				c.moves = list.Mapped(c.moves, func(move float64) float64 { return math.Log1p(max(move, nearlyAll)) })
			}
			l.logs = append(l.logs, c.moves)
		}
	}
	inLogs := *b
	inLogs.Kind, inLogs.Returns = Log, l.logs
	return &inLogs
}

// Driver returns a book whose series gives the volatility of one of the Drivers. The series is the log returns of its
// risk factor, or for several factors their sum weighted by their deltas.
func (b *Book) Driver(i int) *Book {
	const deltasLast = 20 // days; they change slowly, and are costly for bonds
	driver, logs := b.Drivers()[i], b.InLogs().Returns
	own := &Book{Dates: b.Dates, Period: b.Period, Rows: b.Rows, Kind: Log, Held: driver.Name, size: 1}
	return own.hold(list.Mapped(driver.Assets, func(asset int) column {
		c := column{name: b.Names[asset], returns: logs[asset], ranges: b.columns[asset].ranges, amount: 1}
		if len(driver.Assets) > 1 {
			c.drift = make([]float64, b.Days()+1)
			for day := range c.drift {
				c.drift[day] = b.ledger.tangent(day - day%deltasLast).first[asset]
			}
		}
		return c
	}))
}

// Stretched returns what the positions of a day gain over so many days, in the unit of Loss, if they move as on one of
// the days from..day-1. Each move is taken about its mean, times its driver's stretch and the square root of time.
func (b *Book) Stretched(from, day, days int, stretches []float64) []float64 {
	inLogs, stretchOf := b.InLogs(), make([]float64, len(b.Names))
	for i, driver := range b.Drivers() {
		for _, asset := range driver.Assets {
			stretchOf[asset] = stretches[i]
		}
	}
	returns := list.Mapped(b.Tracks(days), func(track Track) []float64 {
		window := slices.Clone(inLogs.Returns[track.Asset][from:day])
		floats.AddConst(-stat.Mean(window, nil), window)
		floats.Scale(stretchOf[track.Asset]*math.Sqrt(float64(track.Days)), window)
		return window
	})
	return scaled(b.Scale(day), inLogs.revalueDrawn(day, days, day-from, returns, make([]float64, day-from)))
}
