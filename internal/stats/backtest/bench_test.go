package backtest

import (
	"fmt"
	"testing"
)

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
			candidates := make([]Candidate, models)
			for model, s := range series {
				candidates[model] = Candidate{Series: s, Result: new(Full(s, usual))}
			}
			Compare(candidates, Choice{}, usual)
		}
		for model := range models {
			Joint([]Series{byLevel[0][model], byLevel[1][model]}, usual)
			Basel(byLevel[1][model])
		}
	}
}

// BenchmarkQuick has a true model, whose tests all give up early, and a constant
// VaR, whose doubts take all their draws.
func BenchmarkQuick(b *testing.B) {
	for _, level := range []float64{0.95, 0.99} {
		right := trueModel(5000, level, 1)
		wrong := normalForecast(right.Loss, level, func(int) float64 { return 1 })
		for i, s := range []Series{right, wrong} {
			b.Run(fmt.Sprint([]string{"true at ", "wrong at "}[i], level), func(b *testing.B) {
				for b.Loop() {
					Quick(s, usual)
				}
			})
		}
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
