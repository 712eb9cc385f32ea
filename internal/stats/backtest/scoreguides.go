package backtest

// The guides to the scores, and to the tests of their differences.
var (
	QuantileLossGuide = Guide{
		Summary: "It charges a little for VaR held in reserve and a lot for a loss beyond it. The true VaR has the lowest average.",
		Formula: `S_t = \max(L_t - \mathrm{VaR}_t,\, 0) - p\,(L_t - \mathrm{VaR}_t)`,
		Assumes: "That both kinds of error cost in proportion to their size.",
		Fails:   "It ignores ES, and volatile years weigh most.",
	}
	FisslerZiegelGuide = Guide{
		Summary: "ES cannot be scored alone. This scores it together with VaR, and the true pair has the lowest average.",
		Formula: `S_t = \frac{\max(L_t - \mathrm{VaR}_t,\, 0)}{p\,\mathrm{ES}_t} + \frac{\mathrm{VaR}_t}{\mathrm{ES}_t} + \ln \mathrm{ES}_t - 1`,
		Assumes: "A positive ES on every day. Only differences between models mean anything, not the level or its sign.",
		Fails:   "One large loss after a calm spell can decide the ranking.",
	}
	DieboldMarianoGuide = Guide{
		Summary: "Do two models differ in their average loss by more than chance?",
		Formula: `d_t = S_t^{A} - S_t^{B}, \qquad \mathrm{DM} = \frac{\sqrt{T}\,\bar d}{\hat\omega} \sim N(0,1)`,
		Assumes: "The differences d are stationary; ω² is their long-run variance, by Newey and West.",
		Fails:   "The best model was picked after the fact, so among many it finds too many differences. The confidence set allows for that.",
	}
	ConfidenceSetGuide = Guide{
		Summary: "Which models cannot be told from the best? The worst is dropped again and again, until the rest differ by no more than chance.",
		Formula: `T_R = \max_{i,j} \frac{|\bar d_{ij}|}{\operatorname{se}(\bar d_{ij})}`,
		Assumes: "Stationary differences in loss, resampled in blocks of days.",
		Fails:   "With little data it keeps nearly every model. The set holds the best of these models, which may still be a poor one.",
	}
)
