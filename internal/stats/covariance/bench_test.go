package covariance

import (
	"fmt"
	"slices"
	"testing"
)

func BenchmarkDay(b *testing.B) {
	const window, days = 1000, 250
	for _, assets := range []int{4, 20} {
		data, exposures := simulateDCC(assets, window+days, 0.03, 0.95, 1), slices.Repeat([]float64{1}, assets)
		for _, model := range everyModel[2:] {
			estimator, filter, residuals := model.NewEstimator(make([]string, assets)), model.NewFilter(make([]string, assets)), make([]float64, window)
			params := estimator(slide(data, 0, window)).Params
			b.Run(fmt.Sprint(model.name, "/refit/", assets), func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					day := max(i%(2*days)-days, days-i%(2*days))
					estimator(slide(data, days-day, days-day+window))
				}
			})
			b.Run(fmt.Sprint(model.name, "/filter/", assets), func(b *testing.B) {
				for b.Loop() {
					filter.Run(params, slide(data, 0, window), exposures, residuals)
				}
			})
		}
	}
}

func BenchmarkDraw(b *testing.B) {
	exposures, rng := []float64{1, 1, 1}, seeded(1)
	filter, _, _ := fitted(Constant(usualMean), simulateDCC(3, 100, 0, 0, 1), exposures)
	_, matrix := filter.Next()
	matrix.ScaleSym(1e-4, matrix)
	for _, nu := range []float64{0, 5} {
		b.Run(fmt.Sprint("nu=", nu), func(b *testing.B) {
			for b.Loop() {
				NewSampler(make([]float64, 3), matrix, nu).Draw(rng, 5000)
			}
		})
	}
}
