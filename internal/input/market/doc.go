// Package market turns the user's files into dated, aligned series. Every guess is
// told in a note and can be overruled in Input; what is ambiguous is asked.
//
// Read takes these steps, in these files:
//
//	open     a file as a source with columns     source, labels, grid, dates, dateparts, tickers, trades
//	pick     the columns that are assets         pick, sift, bars, adjusted, verdict
//	choose   the series, their kind and unit     series, choose, kind, units, numbers
//	reduce   each to one value a day             reduce, extremes
//	examine  each by the rules for doubtful data rules, answers, moves, jumps, events, subunits, yields, calendar
//	align    them on common dates                backfill, align, period, currency
//	tell     what was guessed, and what is odd   guesses, remarks, forecasts, findings
//
// Picking weighs two kinds of evidence on a column: what its header says (package
// heading) and how its values move (package behaviour, through glance).
// Preview takes the same steps for the page, and shows how far they got.
package market
