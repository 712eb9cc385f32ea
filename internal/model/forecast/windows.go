package forecast

import "varlab/internal/book/portfolio"

// Revalue returns one record for each day of a span: its moving window.
func Revalue(book *portfolio.Book, schedule Schedule, span Span) Records {
	records, buffer := Records{Span: span, Width: schedule.Window, Values: make([]float64, 0, (span.To-span.From)*schedule.Window)}, []float64(nil)
	for day := span.From; day < span.To; day++ {
		records.Values = append(records.Values, book.Window(schedule.Start(day), day, &buffer)...)
	}
	return records
}

// UseWindows gives a book the windows that Revalue returned, so that it need not reprice them.
func UseWindows(book *portfolio.Book, windows Records) {
	for day := windows.From; day < windows.To; day++ {
		book.Remember(day, windows.on(day, 1))
	}
}
