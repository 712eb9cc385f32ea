package backtest

import (
	"math"

	"gonum.org/v1/gonum/mathext/prng"
)

// A stream gives the random numbers of a simulated test. Those of math/rand take
// four calls and a 128-bit product each, which in wasm is half the time of a test.
type stream struct{ prng.SplitMix64 }

func (o Options) random() *stream {
	// The constant sets it apart from any other use of the same seed.
	return &stream{*prng.NewSplitMix64(o.Seed ^ 0x6261636b74657374)}
}

// uniform lies strictly between 0 and 1.
func (s *stream) uniform() float64 { return uniformFrom(s.Uint64()) }

func uniformFrom(word uint64) float64 { return float64(int64(word>>11|1)) / (1 << 53) }

// indices fills dst with numbers below n, two from each word. The bias is below n/2³².
func (s *stream) indices(dst []int32, n int) {
	var word uint64
	for i := range dst {
		if word >>= 32; i&1 == 0 {
			word = s.Uint64()
		}
		dst[i] = int32((word & math.MaxUint32) * uint64(n) >> 32)
	}
}
