package section

// A Term is an entry of the glossary. The page marks its names wherever they
// stand, and a report lists the terms that it uses.
type Term struct {
	// Names are the term and its other spellings. One that begins in lower case also matches with a capital.
	Names []string `json:"names"`
	Text  string   `json:"text"`
}

func term(text string, names ...string) Term { return Term{names, text} }

// Glossary returns the terms of the field. Each text stands
// alone, in words that a second-year student knows, and suits data of any period.
func Glossary() []Term {
	return []Term{
		// The figures.
		term("The loss that should be exceeded only rarely: at 99%, one time in 100. It does not say how large the loss is when that happens.",
			"Value at Risk", "Value-at-Risk", "VaR"),
		term("The average loss on the occasions when the VaR is exceeded. It is never below the VaR.", "Expected Shortfall", "ES"),
		term("How often the loss should stay within the VaR. At 99% it should go beyond it one time in 100.", "confidence level"),
		term("The stretch of past returns from which one forecast is made. It rolls forward, so no forecast sees its own outcome.", "window"),
		term("How far ahead the loss is measured.", "horizon"),
		term("The standard deviation of returns: the size of a typical move, up or down.", "volatility"),
		term("How far the figure could be off because the model is estimated from a limited sample. It takes the model itself to be right.", "90% interval"),
		term("Each holding's share of the portfolio's VaR. The shares add up to the whole, and that of a hedge is negative.", "component VaR"),
		term("How much the portfolio's VaR rises with one more unit of a holding.", "marginal VaR"),
		term("The VaR that today's holdings would have had in the worst stretch of the data.", "stressed VaR"),
		term("How far the holdings stand below the highest value that they have had so far.", "drawdown"),
		term("The standard deviation of the holdings' returns less the benchmark's, scaled to a year.", "tracking error"),
		term("The VaR of the holdings less the benchmark: how far they could fall behind it.", "active VaR"),

		// Backtests.
		term("A check of a model against history: each past forecast, made only from what came before it, is set against the loss that followed.", "backtest", "backtests"),
		term("A loss above its VaR. A correct 99% VaR has about one in 100, at random times.", "violation", "violations"),
		term("The chance that a correct model would give a result at least this extreme. A small one is evidence against the model; a large one does not prove it right.",
			"p-value", "p-values"),
		term("How often a test may reject a correct model. A test rejects when its p-value is no larger than this.", "test size"),
		term("Kupiec's test asks whether the number of violations is further from the promised number than chance allows. Too few count against a model, as well as too many.", "Kupiec"),
		term("Christoffersen's test asks whether one violation makes the next more likely. If so, the model is slow to follow the market.",
			"independence test", "Christoffersen", "Independence p"),
		term("A joint test of the number of violations and of their independence.", "conditional coverage"),
		term("The exact chance of so many violations, or so few, if each forecast is violated as often as promised.", "binomial"),
		term("Bank supervisors count the violations of the one-day 99% VaR in the last 250 days. Up to 4 are green, 5 to 9 yellow, and 10 or more red.", "Basel zone"),
		term("The rule behind the supervisors' zones, for any level and any number of days. It is green while the number of violations is plausible for a correct model, "+
			"yellow once it is doubtful, and red once it is all but impossible. Too few violations are always green.", "traffic light"),
		term("Engle and Manganelli's test asks whether violations can be predicted from earlier ones or from the VaR itself. Under a correct model they cannot.", "dynamic quantile"),
		term("It asks whether the waits between violations look random, or are too often very short and very long.", "Duration test"),
		term("A test of the whole forecast distribution: it asks whether the outcomes are centred and spread as forecast, and unrelated to the one before.", "Berkowitz"),
		term("Kupiec's test for several levels at once.", "Pérignon-Smith"),
		term("Tests of whether the losses beyond the VaR are as large, on average, as the ES said.", "Acerbi-Székely", "Acerbi-Szekely", "McNeil-Frey", "Du-Escanciano"),
		term("A score for VaR forecasts, lower being better. It charges heavily for a loss beyond the VaR and lightly for a VaR that is too high, "+
			"in such proportion that the true VaR scores best in the long run.", "quantile loss"),
		term("A score for VaR and ES together, lower being better. The true pair scores best in the long run.", "Fissler-Ziegel"),
		term("A test of whether two models' scores differ by more than chance.", "Diebold-Mariano"),
		term("The models that cannot be told apart from the best one on this data.", "model confidence set"),

		// The models that textbooks name.
		term("It takes returns to be normal, with the mean and the standard deviation of the window.", "variance-covariance"),
		term("It takes the next loss to be like one of those in the window, each as likely as any other.", "historical simulation", "HS"),
		term("Historical simulation in which recent losses count for more.", "Age-weighted HS"),
		term("Historical simulation, averaged over many resamples of the window.", "Bootstrapped HS"),
		term("It draws many possible returns at random, and reads VaR and ES off the losses that they would bring.", "Monte Carlo"),
		term("Normal returns, with a volatility in which recent moves count the most. J.P. Morgan published it in 1994.", "RiskMetrics"),
		term("Historical simulation in which each past return is rescaled from the volatility of its time to that of today.",
			"Hull-White", "Volatility-weighted HS"),
		term("Historical simulation on returns rescaled to today's GARCH volatility, and then resampled.", "Filtered HS"),
		term("GARCH follows the volatility, and the surprises around it are taken to be normal.", "Normal GARCH"),
		term("GARCH follows the volatility, and the surprises around it have the fat tails of Student's t.", "t-GARCH"),
		term("Conditional peaks over threshold. GARCH follows the volatility, and a curve fitted to the worst surprises alone gives the tail.", "Conditional POT"),
		term("The normal quantile, corrected for the skewness and kurtosis of the data.", "Cornish-Fisher"),

		// Fitting.
		term("A model in which volatility rises after large moves and then fades back to its usual level.", "GARCH"),
		term("An exponentially weighted moving average: an estimate of volatility in which a return counts for less the older it is.", "EWMA"),
		term("A model of the mean return as a sum of past returns and past surprises.", "ARMA"),
		term("Fitting a generalised Pareto distribution to the largest losses alone, so as to reach beyond those seen so far.", "peaks over threshold", "POT"),
		term("The distribution that losses beyond a high threshold tend to follow. The larger its shape ξ, the fatter the tail; from 1 on, the tail has no finite average.",
			"generalised Pareto", "Pareto"),
		term("The number that sets how fat the tails of a t distribution are, the fewer the fatter. In a test, it picks the χ² distribution that the statistic is held against.", "degrees of freedom"),
		term("A return less its forecast mean, divided by its forecast volatility: the part that the model did not foresee.",
			"standardised residual", "standardised residuals", "residuals"),
		term("How well a fitted model accounts for the data. Higher is better, and more parameters always help.", "log-likelihood"),
		term("Scores that weigh a model's fit against its number of parameters. Lower is better, and BIC charges more for a parameter.", "AIC", "BIC"),
		term("How much an estimate would vary from one sample to another.", "standard error", "standard errors"),

		// Positions.
		term("A market price, exchange rate, yield or implied volatility whose moves change the value of a position.", "risk factor", "risk factors"),
		term("Pricing each position afresh in every scenario, with no approximation.", "full revaluation"),
		term("How much a position gains when the price of its underlying rises by one unit, if the rise is small.", "delta"),
		term("How much the delta changes when the price of the underlying rises by one unit. It is positive for a bought option and negative for a sold one.", "gamma"),
		term("How much a position gains when the implied volatility rises.", "vega"),
		term("How much a position gains as time passes and nothing moves. A bought option decays, and a bond earns interest.", "theta"),
		term("An option's strike as a multiple of the price of its underlying.", "moneyness"),
		term("A hundredth of a percentage point.", "basis point", "basis points"),
		term("What a bond loses when its yields rise by a hundredth of a percentage point.", "DV01"),
		term("The percentage that a bond loses when its yields rise by one percentage point, to a first approximation.", "modified duration"),
		term("How much a bond's price curves with its yield. With more of it, a bond loses less and gains more than its duration says.", "convexity"),
		term("A pattern of joint moves that accounts for as much of the remaining variance as any can. For yields the first three are usually level, slope and curvature.",
			"principal component", "principal components"),

		// Diagnostics.
		term("Large moves come more often than a normal distribution allows, so a normal model understates the risk at high levels.", "fat tails"),
		term("A measure of how much of the variance comes from rare, large moves. A normal distribution has 3.", "kurtosis"),
		term("A measure of lopsidedness. It is negative when the large moves are mostly falls, and 0 for a normal distribution.", "skewness"),
		term("The correlation of a series with its own past.", "autocorrelation", "autocorrelated"),
		term("The sorted data against what a distribution would give. If the distribution fits, the points lie on the line.", "QQ plot", "QQ plots"),
		term("The average amount by which the values beyond a threshold exceed it.", "mean excess"),
		term("A test of whether the skewness and kurtosis are those of a normal distribution.", "Jarque-Bera"),
		term("A test of whether a series is correlated with its own recent past.", "Ljung-Box"),
		term("A test of whether large moves tend to follow large moves.", "ARCH-LM"),
	}
}
