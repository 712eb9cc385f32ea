// Package sheet turns the bytes of a text file or workbook into a table of
// cells, and reads those cells as numbers and dates.
//
// It settles what the form of a file can settle: the encoding, the separator,
// where the data begins and ends, the decimal mark and the order of dates. What
// a column means is left to package market.
//
// Open (open.go) unwraps a file and chooses among its pages (pages.go). Text
// (separator.go, split.go) or a workbook's sheet (book.go) then fills a grid, in
// which layout.go finds the data. The other files read single cells and columns.
package sheet
