package attribution

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/book/portfolio"
)

// Tracking compares today's holdings of two books over their last days, each as a share of its own value. Beta is the
// slope of the first's returns on the benchmark's. The tracking error is the standard deviation of their difference, a year.
func Tracking(book, benchmark *portfolio.Book, days int) (beta, trackingError float64) {
	returnsOf := func(b *portfolio.Book) []float64 {
		gains := b.Revalue(b.Days(), b.History(b.Days()-days, b.Days()))
		floats.Scale(1/b.NetValue(b.Days()), gains)
		return gains
	}
	own, its := returnsOf(book), returnsOf(benchmark)
	beta = stat.Covariance(own, its, nil) / stat.Variance(its, nil)
	floats.Sub(own, its)
	return beta, stat.StdDev(own, nil) * math.Sqrt(book.Period.PerYear())
}
