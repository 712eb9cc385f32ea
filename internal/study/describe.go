package study

import (
	"varlab/internal/diagnose"
	"varlab/internal/portfolio"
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
		for _, returns := range book.Returns {
			d.Series = append(d.Series, diagnose.Summarise(returns))
		}
	}
	return d
}, func(book *portfolio.Book, _ struct{}) float64 {
	return 0.001 * float64(book.Days()*(1+len(book.Returns)))
})
