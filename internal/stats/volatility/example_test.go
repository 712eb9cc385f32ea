package volatility_test

import (
	"fmt"

	"varlab/internal/stats/volatility"
)

func ExampleFilter_Run() {
	spec := volatility.Spec{Variance: volatility.GARCH(1, 1), Mean: volatility.Mean{Zero: true}}
	params := []float64{0.1, 0.1, 0.8} // or NewEstimator(spec).Fit(window).Params
	window := []float64{1, -1, 1, -3}

	forecast := volatility.NewFilter(spec).Run(params, window, nil)
	fmt.Printf("%v: tomorrow's volatility is %.4f\n", spec.Names(), forecast.Sigma)
	// Output: [omega alpha1 beta1]: tomorrow's volatility is 1.5929
}
