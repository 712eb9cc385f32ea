package attribution

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/book/portfolio"
)

func TestHistoryOfABookBoughtAndHeld(t *testing.T) {
	returns, holdings := [][]float64{{1, 0}, {0, -0.5}, {0, 0}}, weights(0.5, 0.25, 0.25)
	holdings.Rebalance = portfolio.Never
	check := func(name string, got []float64, want ...float64) {
		if !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("%s = %v, want %v", name, got, want)
		}
	}
	check("growth", Growth(openBook(t, returns, portfolio.Simple, holdings)), 150, 137.5)

	holdings.Value = new(8.0)
	book := openBook(t, returns, portfolio.Simple, holdings)
	net, shares := Weights(book, []int{1})
	check("profit", Profit(book), 4, 3)
	check("net", net, 12, 11)
	check("B", shares[0], 2.0/12, 1.0/11)
	check("others", shares[1], 10.0/12, 10.0/11)
}
