package shock

// leastTail stands for a probability too small for a float64: a normal tail beyond 37σ.
const leastTail = 1e-300

// SignedTail says where x lies in a distribution. It is P(X > x) for x above zero and −P(X ≤ x) otherwise, because a
// probability near 1 would lose the digits of its tail. Beyond the support it is 0 above and 1 below.
func SignedTail(d Distribution, x float64) float64 {
	least := 0.0
	if _, unbounded := d.(interface{ PDF(float64) float64 }); unbounded {
		least = leastTail
	}
	if x > 0 {
		return max(d.Survival(x), least)
	}
	if below := max(d.CDF(x), least); below != 0 {
		return -below
	}
	return 1
}

// Survival implements Distribution.
func (n Normal) Survival(x float64) float64 { return n.CDF(-x) }

// Survival implements Distribution.
func (s Student) Survival(x float64) float64 { return s.CDF(-x) }

// Survival implements Distribution. −X has the opposite skew.
func (s SkewT) Survival(x float64) float64 {
	s.Skew = -s.Skew
	return s.CDF(-x)
}

// Survival implements Distribution.
func (c CornishFisher) Survival(x float64) float64 { return Normal{}.Survival(c.score(x)) }

// Survival implements Distribution. A sample has no tail finer than one of its values.
func (e Empirical) Survival(x float64) float64 { return 1 - e.CDF(x) }

// Survival implements Distribution.
func (s *Simulation) Survival(x float64) float64 { return 1 - s.CDF(x) }
