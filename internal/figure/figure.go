// Package figure holds the numbers of a result as they cross to JavaScript. In
// Go a figure that is not defined is NaN; in JSON it is null.
package figure

import (
	"encoding/base64"
	"encoding/binary"
	"math"
	"strconv"
)

// A Number is a float64 that is null in JSON when it is not finite.
type Number float64

// Undefined is the Number that stands for "not defined".
func Undefined() Number { return Number(math.NaN()) }

// Defined reports whether n is finite.
func (n Number) Defined() bool { return math.Abs(float64(n)) <= math.MaxFloat64 }

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Defined() {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(n), 'g', -1, 64), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (n *Number) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		*n = Undefined()
		return nil
	}
	value, err := strconv.ParseFloat(string(text), 64)
	*n = Number(value)
	return err
}

// A Column is a long list of numbers. Printing floats is slow in wasm, so it
// crosses as {"$f64": base64 of little-endian doubles}, and the JavaScript side
// unpacks it into a plain array with null for whatever is not finite.
type Column struct {
	Values packed `json:"$f64"`
}

// NewColumn wraps values without copying them.
func NewColumn(values []float64) Column { return Column{values} }

type packed []float64

func (p packed) MarshalText() ([]byte, error) {
	return base64.StdEncoding.AppendEncode(nil, AppendFloats(nil, p)), nil
}

func (p *packed) UnmarshalText(text []byte) error {
	raw, err := base64.StdEncoding.AppendDecode(nil, text)
	*p = Floats(raw)
	return err
}

// AppendFloats appends values to dst as little-endian doubles.
func AppendFloats(dst []byte, values []float64) []byte {
	start := len(dst)
	dst = append(dst, make([]byte, 8*len(values))...)
	for i, value := range values {
		binary.LittleEndian.PutUint64(dst[start+8*i:], math.Float64bits(value))
	}
	return dst
}

// Floats is the inverse of AppendFloats.
func Floats(raw []byte) []float64 {
	values := make([]float64, len(raw)/8)
	for i := range values {
		values[i] = math.Float64frombits(binary.LittleEndian.Uint64(raw[8*i:]))
	}
	return values
}
