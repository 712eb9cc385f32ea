// Package list has the few operations on slices that the standard library and gonum lack.
package list

import (
	"math"
	"slices"
)

// Mapped returns f of each value.
func Mapped[T, U any](values []T, f func(T) U) []U {
	result := make([]U, len(values))
	for i, value := range values {
		result[i] = f(value)
	}
	return result
}

// Where returns the values that pass a test, in their order, and nil if none does.
func Where[T any](values []T, test func(T) bool) (passed []T) {
	for _, value := range values {
		if test(value) {
			passed = append(passed, value)
		}
	}
	return passed
}

// Picked returns the values at some indices, and nil for nil.
func Picked[T any](values []T, indices []int) []T {
	if values == nil {
		return nil
	}
	return Mapped(indices, func(i int) T { return values[i] })
}

// AppendNew appends each of some values that the list does not hold yet.
func AppendNew[T comparable](list []T, values ...T) []T {
	for _, value := range values {
		if !slices.Contains(list, value) {
			list = append(list, value)
		}
	}
	return list
}

// Sized returns a slice of length n for the caller to overwrite. It reuses the memory of buffer if that is large enough.
func Sized[T any](buffer []T, n int) []T { return slices.Grow(buffer[:0], n)[:n] }

// Zeros is Sized, filled with zeros.
func Zeros(buffer []float64, n int) []float64 {
	buffer = Sized(buffer, n)
	clear(buffer)
	return buffer
}

// NaNs returns n figures that are not defined.
func NaNs(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }
