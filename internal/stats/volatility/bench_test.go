package volatility

import "testing"

// benchmarkRefits times a day of a backtest, with a cold start every 250 days.
func benchmarkRefits(b *testing.B, spec testCase, window int) {
	const days = 2500
	returns := market(window+days, 7)
	var estimator *Estimator
	b.ReportAllocs()
	for day := 0; b.Loop(); day = (day + 1) % days {
		if day%250 == 0 {
			estimator = NewEstimator(spec.Spec())
		}
		estimator.Fit(returns[day : day+window])
	}
}

func BenchmarkRefit(b *testing.B) {
	b.Run("zero-mean-garch/1000", func(b *testing.B) {
		benchmarkRefits(b, testCase{Model: "garch", P: 1, Q: 1, Shock: "normal", Mean: Mean{Zero: true}}, 1000)
	})
	for _, model := range garchFamily {
		for _, density := range []string{"normal", "t", "skewt"} {
			b.Run(model+"-"+density+"/500", func(b *testing.B) {
				benchmarkRefits(b, testCase{Model: model, P: 1, Q: 1, Shock: density}, 500)
			})
		}
	}
	b.Run("arma-garch/500", func(b *testing.B) {
		benchmarkRefits(b, testCase{Model: "garch", P: 1, Q: 1, Shock: "normal", Mean: Mean{AR: 1, MA: 1}}, 500)
	})
	b.Run("garch22/500", func(b *testing.B) {
		benchmarkRefits(b, testCase{Model: "garch", P: 2, Q: 2, Shock: "normal"}, 500)
	})
}

func BenchmarkRun(b *testing.B) {
	window, residuals := market(500, 7), make([]float64, 500)
	for _, model := range append([]string{"constant", "ewma"}, garchFamily...) {
		spec := testCase{Model: model, P: 1, Q: 1, Shock: "normal"}
		filter, params := NewFilter(spec.Spec()), truth(spec)
		b.Run(model, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				filter.Run(params, window, residuals)
			}
		})
		b.Run(model+"/path", func(b *testing.B) {
			filter.Run(params, window, residuals)
			returns := make([]float64, 10)
			for b.Loop() {
				filter.Path(residuals[:10], returns)
			}
		})
	}
}
