package analysis

import (
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/stats/diagnose"
)

// A Description has the moments and tests of a book's returns, and of each series that it holds if there are several.
type Description struct {
	Whole  diagnose.Summary
	Series []diagnose.Summary
}

// Descriptions describes the returns over all their days.
var Descriptions = newAnalysis("descriptions", func(book *portfolio.Book, _ struct{}) Description {
	d := Description{Whole: diagnose.Summarise(book.Series())}
	if len(book.Returns) > 1 {
		d.Series = list.Mapped(book.Returns, diagnose.Summarise)
	}
	return d
}, func(book *portfolio.Book, _ struct{}) float64 {
	return 0.001 * float64(book.Days()*(1+len(book.Returns)))
})

// WholeBook stands for the book's own returns, where the index of a series is asked for.
const WholeBook = -1

// DistributionFits fits the t and the tails to the returns of one series that the book holds, or of the WholeBook.
var DistributionFits = newAnalysis("distribution", func(book *portfolio.Book, series int) diagnose.Fits {
	returns := book.Series()
	if series != WholeBook {
		returns = book.Returns[series]
	}
	if diagnose.Describe(returns).Reason != "" {
		return diagnose.Fits{}
	}
	return diagnose.FitAll(slices.Sorted(slices.Values(returns)))
}, func(book *portfolio.Book, _ int) float64 { return 0.02 * float64(book.Days()) })
