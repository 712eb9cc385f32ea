package forecast

import (
	"fmt"

	"varlab/internal/figure"
)

// Records are what a stage computed for a span of days: rows of Width numbers,
// one for each day, refit or period of the span.
type Records struct {
	Span
	Width  int
	Values []float64
}

// Len returns the number of records.
func (r Records) Len() int { return len(r.Values) / r.Width }

func (r Records) at(i int) []float64 { return r.Values[i*r.Width:][:r.Width] }

// on returns the record in force on a day, where there is one every so many days.
func (r Records) on(day, every int) []float64 {
	if day < r.From || day >= r.To {
		panic(fmt.Sprintf("day %d is outside the records of days %d to %d", day, r.From, r.To-1))
	}
	return r.at((day - r.From) / every)
}

// Within returns the records of a span that begins on one of their days, where there is one every so many.
func (r Records) Within(span Span, every int) Records {
	first, last := (span.From-r.From)/every, (span.To-1-r.From)/every
	return Records{span, r.Width, r.Values[first*r.Width : (last+1)*r.Width]}
}

func (r Records) column(field int) []float64 {
	values := make([]float64, r.Len())
	for i := range values {
		values[i] = r.Values[i*r.Width+field]
	}
	return values
}

// Packed records begin with these numbers.
const (
	packedFrom = iota
	packedTo
	packedWidth
	packedCount
	packedHeader
)

// Append packs the records after dst. Those of consecutive spans join by concatenation.
func (r Records) Append(dst []byte) []byte {
	header := [packedHeader]float64{
		packedFrom: float64(r.From), packedTo: float64(r.To), packedWidth: float64(r.Width), packedCount: float64(len(r.Values)),
	}
	return figure.AppendFloats(figure.AppendFloats(dst, header[:]), r.Values)
}

// Unpack joins what Append wrote. No bytes give no records. It panics if the
// pieces do not follow one another, which only a fault of the scheduler can cause.
func Unpack(packed []byte) Records {
	rest := figure.Floats(packed)
	joined := Records{Values: rest[:0]} // moved down over the headers, in place
	for len(rest) > 0 {
		span, width, count := Span{int(rest[packedFrom]), int(rest[packedTo])}, int(rest[packedWidth]), int(rest[packedCount])
		if joined.Width == 0 {
			joined.From, joined.To, joined.Width = span.From, span.From, width
		}
		if span.From != joined.To || width != joined.Width {
			panic(fmt.Sprintf("records from day %d of width %d follow records up to day %d of width %d", span.From, width, joined.To, joined.Width))
		}
		joined.To, joined.Values = span.To, append(joined.Values, rest[packedHeader:][:count]...)
		rest = rest[packedHeader+count:]
	}
	return joined
}
