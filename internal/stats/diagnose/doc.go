// Package diagnose describes a series of returns or standardised residuals: its
// moments, its dependence over time, the shape of its distribution and of its
// tails, and its calm and extreme stretches.
//
// The values must be finite. Any length is allowed, and so is a constant series.
package diagnose
