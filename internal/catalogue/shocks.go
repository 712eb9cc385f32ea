package catalogue

// Shocks are the columns of the grid. In the formulas c is the confidence
// level, and z₍₁₎ ≤ … ≤ z₍ₙ₎ are the window's standardised losses.
var Shocks = []Part{
	{Name: "normal", Label: "normal", Help: Help{
		"The bell curve.",
		`\mathrm{VaR} = -\mu + \sigma \Phi^{-1}(c), \quad \mathrm{ES} = -\mu + \sigma \frac{\phi(\Phi^{-1}(c))}{1 - c}`,
		"Shocks are symmetric, and extreme ones very rare.",
		"Real tails are heavier, so it understates risk at 99% and beyond.",
	}},
	{Name: "t", Label: "Student t", Options: []string{"nu"}, Help: Help{
		"A symmetric distribution with heavy tails, scaled to unit variance.",
		`\mathrm{VaR} = -\mu + \sigma \sqrt{\frac{\nu - 2}{\nu}} t_\nu^{-1}(c)`,
		"Both tails are equally heavy.",
		"Where losses have the heavier tail, it understates them and overstates gains.",
	}},
	{Name: "skewt", Label: "skewed t", Options: []string{"nu"}, Help: Help{
		"Hansen's t, in which one tail may be longer than the other.",
		`\mathrm{VaR} = -\mu - \sigma F_{\nu,\eta}^{-1}(1 - c)`,
		"Both tails decay at one rate, on different scales.",
		"The skew is estimated from the whole window, and the far tail may not share it.",
	}},
	{Name: "cornish-fisher", Label: "Cornish-Fisher", Help: Help{
		"The normal quantile x, corrected for the skewness S and excess kurtosis K of the standardised losses.",
		`\mathrm{VaR} = -\mu + \sigma [x + \frac{S}{6}(x^2 - 1) + \frac{K}{24}(x^3 - 3x) - \frac{S^2}{36}(2x^3 - 5x)]`,
		"The distribution is not far from normal.",
		"One outlier inflates the kurtosis, and the expansion stops being a valid quantile function.",
	}},
	{Name: "empirical", Label: "empirical", Options: []string{"quantile"}, Help: Help{
		"The window's own standardised losses, in order.",
		`\mathrm{VaR} = -\mu + \sigma z_{(k)}, \quad k = \text{the least whole number} \ge c n`,
		"The window holds enough bad days to stand for the future.",
		"At high levels it rests on a few days, and never forecasts worse than the worst of them.",
	}},
	{Name: "age", Label: "age-weighted", Options: []string{"decay"}, Help: Help{
		"The window's own standardised losses, with recent days weighted more.",
		`w_i = \frac{d^{i-1} (1 - d)}{1 - d^n} \text{ for the loss } i \text{ days ago}`,
		"Recent losses say more about tomorrow than old ones.",
		"Few days carry the weight, so it jumps after a loss and sinks too far in a calm.",
	}},
	{Name: "bootstrap", Label: "bootstrap", Options: []string{"resamples"}, Help: Help{
		"The average empirical VaR over resamples of the window's standardised losses.",
		`\mathrm{VaR} = -\mu + \sigma \frac{1}{B} \sum_{b=1}^{B} z_{(k)}^{b}`,
		"The standardised losses are independent draws from one distribution.",
		"It smooths the empirical quantile, but still cannot go beyond the worst day.",
	}},
	{Name: "gpd", Label: "Pareto tail", Options: []string{"tail", "exceedances", "threshold"}, Help: Help{
		"A generalised Pareto distribution fitted to the k standardised losses above a threshold u.",
		`\mathrm{VaR} = -\mu + \sigma (u + \frac{\beta}{\xi} [(\frac{n (1 - c)}{k})^{-\xi} - 1])`,
		"The threshold is high enough for extreme value theory to hold.",
		"A high threshold leaves few points and a low one biases the fit. With ξ ≥ 1 there is no finite ES.",
	}},
	{Name: "montecarlo", Label: "Monte Carlo", Options: []string{"nu"}, Help: Help{
		"The quantile of simulated losses, from correlated normal or t returns valued as a real day would be.",
		`r = \mu + A z, \quad A A^T = \Sigma`,
		"Returns are jointly normal, or jointly t.",
		"It adds sampling noise, and is no better than the distribution it draws from.",
	}},
}
