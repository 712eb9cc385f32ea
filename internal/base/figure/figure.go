// Package figure holds the numbers of a result, as they cross to JavaScript and as they are printed.
// In Go a figure that is not defined is NaN; in JSON it is null.
package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"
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

// Missing is the text of a figure that is not defined.
const Missing = "–"

// Defined reports whether x is finite.
func Defined[F ~float64](x F) bool { return math.Abs(float64(x)) <= math.MaxFloat64 }

// Fixed prints x with grouped thousands and a true minus sign.
func Fixed[F ~float64](x F, decimals int) string {
	if !Defined(x) {
		return Missing
	}
	digits := strconv.FormatFloat(math.Abs(float64(x)), 'f', decimals, 64)
	whole, _, _ := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if x < 0 && strings.Trim(digits, "0.") != "" {
		return "−" + digits
	}
	return digits
}

// Significant prints at least so many significant digits, and every digit
// before the point. Only the very small and the very large get an exponent.
func Significant[F ~float64](x F, digits int) string {
	size := math.Abs(float64(x))
	switch {
	case size == 0 || !Defined(x):
		return Fixed(x, 0)
	case size < 1e-4 || size >= 1e15:
		return strings.ReplaceAll(strconv.FormatFloat(float64(x), 'e', digits-1, 64), "-", "−")
	}
	return Fixed(x, max(0, digits-1-int(math.Floor(math.Log10(size)))))
}

// Unpadded drops the zeros that end the decimals of a printed number. One with an exponent stays as it is.
func Unpadded(text string) string {
	if !strings.Contains(text, ".") || strings.ContainsAny(text, "e×") {
		return text
	}
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

// Percent prints a fraction: 0.0123 is 1.23% to two decimals.
func Percent[F ~float64](x F, decimals int) string {
	if !Defined(x) {
		return Missing
	}
	return Fixed(100*x, decimals) + "%"
}

// Short prints a setting without the noise of binary fractions.
func Short(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

// LevelText prints a level or a test size: 0.975 is 97.5%.
func LevelText(level float64) string { return Short(100*level) + "%" }
