package backtest

import "testing"

// BenchmarkEverything runs all tests and comparisons for 10 models and 5,000
// days at two levels.
func BenchmarkEverything(b *testing.B) {
	const models = 10
	loss, volatility := garch(5000, seeded(1).NormFloat64)
	var byLevel [2][]Series
	for i, level := range []float64{0.95, 0.99} {
		for model := range models {
			byLevel[i] = append(byLevel[i], normalForecast(loss, level, scaled(volatility, 0.85+0.03*float64(model))))
		}
	}
	for b.Loop() {
		for _, series := range byLevel {
			results := make([]Result, models)
			for model, s := range series {
				results[model] = Full(s, usual)
			}
			Compare(make([]string, models), series, results, usual)
		}
		for model := range models {
			Joint([]Series{byLevel[0][model], byLevel[1][model]}, usual)
			Basel(byLevel[1][model])
		}
	}
}

func BenchmarkQuick(b *testing.B) {
	s := trueModel(5000, 0.95, 1)
	for b.Loop() {
		Quick(s, usual)
	}
}

func BenchmarkFull(b *testing.B) {
	for _, c := range []struct {
		name  string
		days  int
		level float64
	}{{"5000 at 95", 5000, 0.95}, {"5000 at 99", 5000, 0.99}, {"16000 at 95", 16000, 0.95}, {"million at 95", 1e6, 0.95}} {
		b.Run(c.name, func(b *testing.B) {
			s := trueModel(c.days, c.level, 1)
			for b.Loop() {
				Full(s, usual)
			}
		})
	}
}
