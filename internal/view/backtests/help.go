package backtests

import (
	"varlab/internal/catalogue"
	"varlab/internal/view/present"
)

const symbolsText = "In the formulas T is the number of days, p the promised share of violations, x their number, " +
	"L the loss, I is 1 on a violation and 0 otherwise, and u is the forecast probability of a loss no larger than L."

var (
	binomialGuide = present.Guide{Name: "Binomial", Help: catalogue.Help{
		Summary: "Could chance give this many violations, or this few?",
		Formula: `\Pr(X \ge x) = \sum_{k=x}^{T} \binom{T}{k} p^k (1-p)^{T-k}`,
		Assumes: "Independent days. The sum runs over the side where the count fell, so it is judged at half the test size.",
		Fails:   "It ignores when the violations came and how large they were.",
	}}
	kupiecGuide = present.Guide{Name: "Kupiec", Help: catalogue.Help{
		Summary: "Is the share of violations the promised one?",
		Formula: `\mathrm{LR}_{\text{uc}} = 2\left[x \ln\frac{x}{Tp} + (T-x)\ln\frac{T-x}{T(1-p)}\right] \sim \chi^2_1`,
		Assumes: "Independent days.",
		Fails:   "With 250 days at 99% it passes most models that are violated twice as often as promised.",
	}}
	firstFailureGuide = present.Guide{Name: "Time until first failure", Help: catalogue.Help{
		Summary: "Did the first violation come about when it should?",
		Formula: `\mathrm{LR} = -2\ln\frac{p(1-p)^{v-1}}{(1/v)(1-1/v)^{v-1}} \sim \chi^2_1`,
		Assumes: "Independent days; v is the day of the first violation.",
		Fails:   "It rests on a single wait and ignores all that follows, so it has very little power.",
	}}
	independenceGuide = present.Guide{Name: "Christoffersen independence", Help: catalogue.Help{
		Summary: "Is a violation as likely after a violation as after a quiet day?",
		Formula: `\mathrm{LR}_{\text{ind}} = 2\sum_{i,j} n_{ij}\ln\frac{n_{ij}\,(T-1)}{(n_{i0}+n_{i1})(n_{0j}+n_{1j})} \sim \chi^2_1`,
		Assumes: "Only yesterday matters; n counts the pairs of consecutive days by whether each was a violation.",
		Fails:   "It misses clusters whose violations lie two or more days apart.",
	}}
	conditionalGuide = present.Guide{Name: "Christoffersen conditional coverage", Help: catalogue.Help{
		Summary: "Are the violations both as frequent as promised and independent?",
		Formula: `\mathrm{LR}_{\text{cc}} = \mathrm{LR}_{\text{uc}} + \mathrm{LR}_{\text{ind}} \sim \chi^2_2`,
		Assumes: "Only yesterday matters.",
		Fails:   "A good result on one part can hide a poor one on the other, so read both parts too.",
	}}
	durationGuide = present.Guide{Name: "Duration", Help: catalogue.Help{
		Summary: "Is a violation as likely soon after the last one as long after it?",
		Formula: `f(D) = a^b\, b\, D^{b-1} e^{-(aD)^b}, \qquad \mathrm{LR} = 2\left[\ell(\hat b) - \ell(1)\right] \sim \chi^2_1`,
		Assumes: "The waits D between violations are Weibull, with b = 1 if they have no memory. The first and last are censored.",
		Fails:   "Waits are whole days, so in long samples the asymptotic p-value rejects true models. Go by the simulated one.",
	}}
	dqGuide = present.Guide{Name: "Dynamic quantile", Help: catalogue.Help{
		Summary: "Are the violations unpredictable from the last four days and the VaR itself?",
		Formula: `\mathrm{DQ} = \frac{y^\top X (X^\top X)^{-1} X^\top y}{p(1-p)} \sim \chi^2_6, \qquad y_t = I_t - p`,
		Assumes: "A linear regression of y on X: a constant, four lags of y and the day's VaR.",
		Fails:   "With few violations one close pair makes the statistic huge. The simulated p-value allows for that.",
	}}
	multilevelGuide = present.Guide{Name: "Pérignon-Smith, all levels", Help: catalogue.Help{
		Summary: "Do the right shares of losses fall between the VaRs of all the levels?",
		Formula: `\mathrm{LR} = 2\sum_{i=0}^{K} n_i \ln\frac{n_i}{T\theta_i} \sim \chi^2_K`,
		Assumes: "Independent days. The K levels make K + 1 bands, each with a promised share θ and a count n.",
		Fails:   "It ignores timing. With one level it is Kupiec's test.",
	}}
)

var (
	mcNeilFreyGuide = present.Guide{Name: "McNeil-Frey", Help: catalogue.Help{
		Summary: "On the violation days, did the average loss stay within the ES?",
		Formula: `r_t = \frac{L_t - \mathrm{ES}_t}{\mathrm{ES}_t}, \qquad t = \frac{\bar r}{s_r/\sqrt{x}}`,
		Assumes: "A correct VaR, and residuals r that are independent and alike. The simulation resamples them.",
		Fails:   "It has few residuals to go on, and one huge loss widens their spread enough to hide itself. An ES that is too high passes.",
	}}
	acerbiConditionalGuide = present.Guide{Name: "Acerbi-Szekely conditional", Help: catalogue.Help{
		Summary: "Were the violations no larger than the forecast tail allows?",
		Formula: `Z_1 = 1 - \frac{1}{x}\sum_{t=1}^{T}\frac{L_t I_t}{\mathrm{ES}_t}`,
		Assumes: "A correct VaR. The p-value draws losses from a generalised Pareto tail matched to each day's forecast.",
		Fails:   "It ignores the number of violations. An ES that is too high passes.",
	}}
	acerbiUnconditionalGuide = present.Guide{Name: "Acerbi-Szekely unconditional", Help: catalogue.Help{
		Summary: "Taking number and size together, did the violations cost no more than the ES promised?",
		Formula: `Z_2 = 1 - \frac{1}{Tp}\sum_{t=1}^{T}\frac{L_t I_t}{\mathrm{ES}_t}`,
		Assumes: "Independent days. The p-value draws losses from a generalised Pareto tail matched to each day's forecast.",
		Fails:   "Too few violations can offset ones that are too large. An ES that is too high passes.",
	}}
	duUnconditionalGuide = present.Guide{Name: "Du-Escanciano unconditional", Help: catalogue.Help{
		Summary: "Did losses reach as far into the forecast tail as they should, on average?",
		Formula: `H_t = \frac{\max(u_t - 1 + p,\, 0)}{p}, \qquad U = \frac{\sqrt{T}\,(\bar H - p/2)}{\sqrt{p\,(1/3 - p/4)}} \sim N(0,1)`,
		Assumes: "Independent days and a continuous forecast distribution.",
		Fails:   "H is at most 1, so a catastrophe counts little more than a bad day.",
	}}
	duConditionalGuide = present.Guide{Name: "Du-Escanciano conditional", Help: catalogue.Help{
		Summary: "Are losses in the tail unrelated to those of the last five days?",
		Formula: `C = T\sum_{j=1}^{5}\hat\rho_j^2 \sim \chi^2_5`,
		Assumes: "ρ is the autocorrelation of the unconditional test's H about its promised mean p/2.",
		Fails:   "With few violations the asymptotic p-value is far too small. Go by the simulated one.",
	}}
	berkowitzGuide = present.Guide{Name: "Berkowitz, whole distribution", Help: catalogue.Help{
		Summary: "Do the outcomes look like independent draws from the forecast distributions?",
		Formula: `z_t = \Phi^{-1}(u_t) = c + \rho z_{t-1} + \sigma\varepsilon_t, \qquad ` +
			`\mathrm{LR} = 2\left[\ell(\hat c, \hat\rho, \hat\sigma) - \ell(0, 0, 1)\right] \sim \chi^2_3`,
		Assumes: "A continuous forecast distribution.",
		Fails:   "It sees only the mean, variance and first autocorrelation of z, so fat tails with the right variance pass.",
	}}
)
