package backtest

// A RunningRate gives, for each day, the share of violations so far and the
// band within which a true model keeps it.
type RunningRate struct{ Rate, Low, High []float64 }

// Running returns the running failure rate. The band is the Band of each sample
// size: it holds for one day at a time, not for the whole path.
func Running(s Series, size float64) RunningRate {
	n, p := len(s.Loss), 1-s.Level
	r := RunningRate{make([]float64, n), runningQuantile(n, p, size/2), runningQuantile(n, p, 1-size/2)}
	count := 0.0
	for t, violated := range s.Violated() {
		if violated {
			count++
		}
		r.Rate[t] = count / float64(t+1)
	}
	return r
}

// runningQuantile returns a quantile of the failure rate after 1, 2, … days. It
// carries the probabilities of the current count from each day to the next.
func runningQuantile(days int, p, probability float64) []float64 {
	rates := make([]float64, days)
	k, exactly, atMost := 0, 1.0, 1.0
	for n := 1; n <= days; n++ {
		atMost -= p * exactly
		exactly *= (1 - p) * float64(n) / float64(n-k)
		if atMost < probability-1e-13 {
			exactly *= binomial{n, p}.growth(k)
			atMost += exactly
			k++
		}
		rates[n-1] = float64(k) / float64(n)
	}
	return rates
}
