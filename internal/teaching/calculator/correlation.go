package calculator

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/strict"
)

// A Correlation is one number for every pair, or a matrix. In JSON it is whichever it holds.
type Correlation struct {
	Common float64
	Matrix [][]float64
}

// MarshalJSON implements json.Marshaler.
func (c Correlation) MarshalJSON() ([]byte, error) {
	if c.Matrix != nil {
		return json.Marshal(c.Matrix)
	}
	return json.Marshal(c.Common)
}

// UnmarshalJSON implements json.Unmarshaler.
func (c *Correlation) UnmarshalJSON(text []byte) error {
	*c = Correlation{}
	if json.Unmarshal(text, &c.Common) != nil && (json.Unmarshal(text, &c.Matrix) != nil || bytes.Contains(text, []byte("null"))) {
		return strict.Invalid("correlation", json.RawMessage(text), "a number, or a list of rows of numbers")
	}
	return nil
}

// inputError is how far a number that was typed or exported may be off.
const inputError = 1e-9

// matrix returns the correlations of the named positions, or says which are impossible.
func (c Correlation) matrix(names []string) (*mat.SymDense, error) {
	n := len(names)
	rows := c.Matrix
	for i := 0; c.Matrix == nil && i < n; i++ {
		rows = append(rows, slices.Repeat([]float64{c.Common}, n))
		rows[i][i] = 1
	}
	if len(rows) != n || slices.ContainsFunc(rows, func(row []float64) bool { return len(row) != n }) {
		return nil, refuse("correlation", "The correlation matrix needs %d rows of %[1]d numbers, one for each position.", n)
	}
	matrix := mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i + 1 {
			value, mirror := rows[i][j], rows[j][i]
			switch {
			case i == j && math.Abs(value-1) > inputError:
				return nil, refuse("correlation", "The correlation of %s with itself is %g, and must be 1.", names[i], value)
			case math.Abs(value) > 1+inputError:
				return nil, refuse("correlation", "The correlation of %s and %s is %g. A correlation lies between −1 and 1.", names[j], names[i], value)
			case math.Abs(value-mirror) > inputError:
				return nil, refuse("correlation", "The correlation of %s and %s is given as both %g and %g.", names[j], names[i], mirror, value)
			}
			matrix.SetSym(i, j, value)
		}
	}
	if c.Matrix == nil && n > 2 && c.Common < -1/float64(n-1)-inputError {
		return nil, refuse("correlation", "%d positions cannot all have a correlation of %g with one another. The lowest possible is %.4g.", n, c.Common, -1/float64(n-1))
	}
	return matrix, consistent(matrix, names)
}

// consistent checks that no mix of the positions has a negative variance, and names three that clash if it can.
func consistent(matrix *mat.SymDense, names []string) error {
	var eigen mat.EigenSym
	if eigen.Factorize(matrix, false) && eigen.Values(nil)[0] >= -inputError*float64(len(names)) {
		return nil
	}
	for k := range names {
		for j := range k {
			for i := range j {
				a, b, c := matrix.At(i, j), matrix.At(i, k), matrix.At(j, k)
				if room := math.Sqrt(max(0, (1-a*a)*(1-b*b))); math.Abs(c-a*b) > room+inputError {
					return refuse("correlation", "These correlations are impossible. Given %g between %s and %s, and %g between %[2]s and %[5]s, that of %[3]s and %[5]s must lie between %.3g and %.3g, and it is %g.",
						a, names[i], names[j], b, names[k], a*b-room, a*b+room, c)
				}
			}
		}
	}
	return refuse("correlation", "These correlations are impossible together: some mix of the positions would have a negative variance. Move the strongest of them towards zero.")
}
