package backtest_test

import (
	"fmt"
	"slices"

	"varlab/internal/stats/backtest"
)

// A year without a violation of the 99% VaR looks suspect to the asymptotic
// test, yet a true model has one such year in twelve.
func ExampleQuick() {
	year := backtest.Series{Level: 0.99, Loss: make([]float64, 250), VaR: slices.Repeat([]float64{1}, 250)}
	result := backtest.Quick(year, backtest.Options{Size: 0.05})
	kupiec := result.Tests[backtest.Kupiec.Key]
	fmt.Printf("LR %.2f, asymptotic p %.3f, exact p %.3f: %s", kupiec.Statistic, kupiec.P, *kupiec.FiniteP, result.Verdict)
	// Output: LR 5.03, asymptotic p 0.025, exact p 0.095: pass
}
