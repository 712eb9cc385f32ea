package volatility

// MaxOrder is the largest number of lags of any kind.
const MaxOrder = 5

// Mean is the model of the mean: ARMA about a constant, or about zero.
type Mean struct {
	Zero bool `json:"zero,omitempty"`
	AR   int  `json:"ar,omitempty"`
	MA   int  `json:"ma,omitempty"`
}

// A Spec names a model. The caller checks its ranges.
type Spec struct {
	Model  string  `json:"model"`       // constant, ewma, garch, gjr, egarch or aparch
	P      int     `json:"p,omitempty"` // lagged shocks in the GARCH family, from 1
	Q      int     `json:"q,omitempty"` // lagged variances in the GARCH family, from 0
	Mean   Mean    `json:"mean"`
	Lambda float64 `json:"lambda,omitempty"` // of ewma; 0 is fitted
	Shock  string  `json:"shock,omitempty"`  // the likelihood: normal, t or skewt
	Nu     float64 `json:"nu,omitempty"`     // 0 is fitted
}

// Names lists the estimated parameters. It is empty if none needs an optimiser.
func (s Spec) Names() []string {
	var names []string
	for _, p := range newLayout(s).parameters {
		names = append(names, p.name)
	}
	return names
}

// MinWindow is the fewest returns to which the model may be fitted.
func (s Spec) MinWindow() int {
	count := len(s.Names())
	switch {
	case count == 0:
		return 2
	case s.isGARCH():
		return max(100, 10*count)
	}
	return max(30, 10*count)
}

func (s Spec) isGARCH() bool { return s.Model != "constant" && s.Model != "ewma" }

// averagesMean reports whether μ is the window's average.
func (s Spec) averagesMean() bool { return !s.isGARCH() && !s.Mean.Zero && !s.Mean.isARMA() }

func (s Spec) hasShape() bool { return s.Shock == "t" || s.Shock == "skewt" }

func (s Spec) model() model {
	switch s.Model {
	case "constant":
		return ewma{decay: 1} // whose variance stays at s²
	case "ewma":
		return ewma{decay: s.Lambda}
	case "gjr":
		return gjr{garch{s.P, s.Q}}
	case "egarch":
		return egarch{garch{s.P, s.Q}}
	case "aparch":
		return &aparch{gjr: gjr{garch{s.P, s.Q}}}
	}
	return garch{s.P, s.Q}
}
