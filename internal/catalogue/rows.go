package catalogue

// Rows are the volatility models. In the formulas ε is a return less its mean, and z = ε/σ.
var Rows = []Part{
	{Name: "constant", Label: "Constant volatility", Help: Help{
		"One standard deviation for the whole window, with every day weighted alike.",
		`\sigma^2 = \frac{1}{n-1} \sum_{i=1}^{n} (r_{t-i} - \bar{r})^2`,
		"Tomorrow is like any day of the window.",
		"It reacts slowly, so violations come in clusters, and a crash haunts the forecast until the day it leaves the window.",
	}},
	{Name: "ewma", Label: "EWMA", Options: []string{"lambda"}, Help: Help{
		"An average of squared returns in which each older day counts a little less.",
		`\sigma_t^2 = \lambda \sigma_{t-1}^2 + (1 - \lambda) \epsilon_{t-1}^2`,
		"Volatility changes, with no long-run level to return to.",
		"After a quiet spell it forecasts too little risk, and it forgets a crash within weeks.",
	}},
	{Name: "garch", Label: "GARCH", Options: []string{"p", "q"}, Help: Help{
		"Volatility rises after large shocks and drifts back to a long-run level, at speeds estimated from the window.",
		`\sigma_t^2 = \omega + \sum_{i=1}^{p} \alpha_i \epsilon_{t-i}^2 + \sum_{j=1}^{q} \beta_j \sigma_{t-j}^2`,
		"Gains and losses of one size raise volatility equally.",
		"It misses the sharper rise after losses in equity markets, and its estimates are noisy on short windows.",
	}},
	{Name: "gjr", Label: "GJR-GARCH", Options: []string{"p", "q"}, Help: Help{
		"GARCH with an extra reaction to negative shocks.",
		`\sigma_t^2 = \omega + \sum_{i=1}^{p} (\alpha_i + \gamma_i I_{t-i}) \epsilon_{t-i}^2 + \sum_{j=1}^{q} \beta_j \sigma_{t-j}^2, \quad I = 1 \text{ if } \epsilon < 0`,
		"Losses and gains may raise volatility by different amounts.",
		"The asymmetry rests on a few large days, so it is unsteady on short windows.",
	}},
	{Name: "egarch", Label: "EGARCH", Options: []string{"p", "q"}, Help: Help{
		"A model of the logarithm of the variance, driven by the size and the sign of standardised shocks.",
		`\ln \sigma_t^2 = \omega + \sum_{i=1}^{p} [\alpha_i (|z_{t-i}| - E|z|) + \gamma_i z_{t-i}] + \sum_{j=1}^{q} \beta_j \ln \sigma_{t-j}^2`,
		"Shocks change volatility by a proportion rather than by an amount.",
		"It reacts exponentially, so one extreme day can make it overshoot.",
	}},
	{Name: "aparch", Label: "APARCH", Options: []string{"p", "q"}, Help: Help{
		"An asymmetric GARCH on a power of the volatility, with the power estimated too.",
		`\sigma_t^\delta = \omega + \sum_{i=1}^{p} \alpha_i (|\epsilon_{t-i}| - \gamma_i \epsilon_{t-i})^\delta + \sum_{j=1}^{q} \beta_j \sigma_{t-j}^\delta`,
		"Some power of volatility, not always its square, follows a linear rule.",
		"The power is hard to pin down with less than several years of data.",
	}},
	{Name: "ccc", Label: "CCC", MultiAsset: true, Help: Help{
		"Constant conditional correlation: a GARCH(1,1) for each asset, and one correlation matrix for the window.",
		`H_t = D_t R D_t, \quad \sigma_t^2 = w^T H_t w`,
		"Volatilities move but correlations do not.",
		"Correlations rise in a crisis, just when diversification is needed.",
	}},
	{Name: "dcc", Label: "DCC", MultiAsset: true, Help: Help{
		"Dynamic conditional correlation: a GARCH(1,1) for each asset, and correlations that follow recent co-movement.",
		`Q_t = (1 - a - b) \bar{Q} + a z_{t-1} z_{t-1}^T + b Q_{t-1}, \quad H_t = D_t R_t D_t`,
		"All correlations react and decay at the same two speeds.",
		"With many assets it is slow to fit, and its correlations barely move.",
	}},
	{Name: "sumdiff", Label: "Sum-difference GARCH", MultiAsset: true, Help: Help{
		"Each covariance from two GARCH(1,1) fits, to the sum and to the difference of a pair of returns.",
		`\sigma_{ij,t} = \frac{1}{4} (\sigma_{i+j,t}^2 - \sigma_{i-j,t}^2)`,
		"Sums and differences of returns each follow a GARCH(1,1).",
		"The pairs are fitted apart, so the matrix may be no valid covariance matrix until it is repaired.",
	}},
}

// Others are the models outside the grid.
var Others = []Part{
	{Name: "given", Label: "Given forecasts", Options: []string{"var", "es"}, Help: Help{
		"Backtests VaR and ES columns that another tool wrote into the file.",
		`\text{violation}_t = 1 \text{ if } L_t > \mathrm{VaR}_t`,
		"Each row's forecast was made before that row's return, and is in the unit of the returns.",
		"A column shifted by one row sees the loss it forecasts, and looks far too good.",
	}},
	{Name: "switching", Label: "Regime switching", Options: []string{"mean", "p", "q", "nu", "tail", "exceedances", "threshold", "paths", "window"}, Help: Help{
		"Conditional POT after a turbulent fortnight, and t-GARCH otherwise. It uses no hindsight.",
		`\text{turbulent if } |r - \bar{r}_{252}| > 1.96 s_{252} \text{ on 3 of the last 10 days}`,
		"Turbulence lasts, and calls for a separate model of the tail.",
		"It switches only after the first large days of a crisis.",
	}},
}
