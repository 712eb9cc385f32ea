// Package market turns the user's files into dated, aligned series.
//
// Each file is opened as a table, its columns are given roles from their headers
// and values, and the series to use are picked, reduced to one value a day and
// aligned. Every guess is told in a note and can be overruled in Input; what is
// ambiguous is asked in a notice.Problem.
package market
