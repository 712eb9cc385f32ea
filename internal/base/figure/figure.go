// Package figure holds the numbers of a result, as they cross to JavaScript and as they are printed.
// In Go a figure that is not defined is NaN; in JSON it is null.
package figure

import (
	"math"
	"slices"
	"strconv"
)

// A Number is a float64 that is null in JSON when it is not finite.
type Number float64

// Undefined is the Number that stands for "not defined".
func Undefined() Number { return Number(math.NaN()) }

// Defined reports whether n is finite.
func (n Number) Defined() bool { return Defined(n) }

// Varies reports whether two of the defined values differ, without which a line through them says nothing.
func Varies(values []float64) bool {
	first := slices.IndexFunc(values, Defined)
	return slices.ContainsFunc(values, func(value float64) bool { return Defined(value) && value != values[first] })
}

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
