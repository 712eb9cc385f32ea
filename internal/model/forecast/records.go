package forecast

import (
	"fmt"
	"slices"

	"varlab/internal/base/figure"
)

// Records are what a stage computed for a span of days: rows of Width numbers,
// one for each day, refit or period of the span.
type Records struct {
	Span
	Width  int
	Values []float64
}

// on returns the record in force on a day, where there is one every so many days.
func (r Records) on(day, every int) []float64 {
	if day < r.From || day >= r.To {
		panic(fmt.Sprintf("day %d is outside the records of days %d to %d", day, r.From, r.To-1))
	}
	return r.Values[(day-r.From)/every*r.Width:][:r.Width]
}

// Within returns the records of a span that begins on one of their days, where there is one every so many.
func (r Records) Within(span Span, every int) Records {
	first, last := (span.From-r.From)/every, (span.To-1-r.From)/every
	return Records{span, r.Width, r.Values[first*r.Width : (last+1)*r.Width]}
}

// Packed records begin with these numbers.
const (
	packedFrom = iota
	packedTo
	packedWidth
	packedCount
	packedHeader
)

func (r Records) header() []float64 {
	return []float64{packedFrom: float64(r.From), packedTo: float64(r.To), packedWidth: float64(r.Width), packedCount: float64(len(r.Values))}
}

// Append packs the records after dst. Those of consecutive spans can then be joined.
func (r Records) Append(dst []byte) []byte {
	dst = slices.Grow(dst, r.packedSize())
	return append(append(dst, figure.Bytes(r.header())...), figure.Bytes(r.Values)...)
}

// Unpack returns the first records that Append wrote, in the memory of packed. No bytes give no records.
func Unpack(packed []byte) Records {
	numbers := figure.Floats(packed)
	if len(numbers) == 0 {
		return Records{}
	}
	return Records{Span{int(numbers[packedFrom]), int(numbers[packedTo])}, int(numbers[packedWidth]), numbers[packedHeader:][:int(numbers[packedCount])]}
}

func (r Records) packedSize() int { return 8 * (packedHeader + len(r.Values)) }

// Join makes one piece of all that Append wrote, in place. It panics if the
// pieces do not follow one another, which only a fault of the scheduler can cause.
func Join(packed []byte) []byte {
	if len(packed) == 0 {
		return packed
	}
	joined := Unpack(packed)
	for rest := packed[joined.packedSize():]; len(rest) > 0; {
		next := Unpack(rest)
		if next.From != joined.To || next.Width != joined.Width {
			panic(fmt.Sprintf("records from day %d of width %d follow records up to day %d of width %d", next.From, next.Width, joined.To, joined.Width))
		}
		joined.To, joined.Values, rest = next.To, append(joined.Values, next.Values...), rest[next.packedSize():]
	}
	copy(figure.Floats(packed), joined.header())
	return packed[:joined.packedSize()]
}
