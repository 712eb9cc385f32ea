package shocks

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

var resampleCount = model.Option{
	Key: "resamples", Label: "Resamples", Kind: model.Integer, Min: 1, Max: 100_000,
	Help: "Draw this many resamples instead of taking their exact limit.", Tag: model.Tagged("%.0f resamples"),
}

// Bootstrap averages historical simulation over resamples of the window.
var Bootstrap = &model.Shock{
	About: model.About{
		Name: "bootstrap", Label: "bootstrap",
		Options: []model.Option{resampleCount},
		Sources: []string{"Efron, B. (1979). Bootstrap methods: Another look at the jackknife. Annals of Statistics, 7(1), 1–26."},
		Help: section.Help{
			Summary: "The average empirical VaR over resamples of the window's standardised losses.",
			Formula: `\mathrm{VaR} = -\mu + \sigma \frac{1}{B} \sum_{b=1}^{B} z_{(k)}^{b}`,
			Assumes: "The standardised losses are independent draws from one distribution.",
			Fails:   "It smooths the empirical quantile, but still cannot go beyond the worst day.",
		},
	},
	Law: func(o model.Options, _ *model.Volatility) model.Law {
		bootstrap := shock.NewBootstrap(o.Count(resampleCount))
		law := sampleLaw(func(w model.Window, sample shock.Sample) shock.Distribution {
			return bootstrap.On(sample.Sorted, w.Random())
		})
		law.ReadCost = 10 * o.Number(resampleCount)
		return law
	},
	Exact:   orderStatistics,
	Explain: explainBootstrap,
}

func explainBootstrap(w model.Working, q float64) []string {
	if resamples := w.Options.Count(resampleCount); resamples > 0 {
		w.Text("The window's z are drawn again, n at a time with replacement, %s with seed %d. Then q and s are the averages over those resamples.",
			notice.Counted(resamples, "time"), w.Seed)
		w.Worked("q", q)
		return nil
	}
	r := rank(w)
	n := len(r.z)
	beyond := math.Floor(shock.TailCount(n, w.Level))
	w.Text("Averaged over all resamples of the window, q is a weighted sum of its ranked z. "+
		"The running weight at rank i is the chance that a resample holds more than %[1]s of the top i: 1 − BINOM.DIST(%[1]s, n, i/n, TRUE).", figure.Short(beyond))
	const negligible = 1e-9
	from, to, running := 0, 0, 0.0
	for ; to < n && running < 1-negligible; to++ {
		reached := 1 - distuv.Binomial{N: float64(n), P: float64(to+1) / float64(n)}.CDF(beyond)
		if r.weights[to], running = reached-running, reached; running < negligible {
			from = to + 1
		}
	}
	w.Details("The weights", func(b *section.Blocks) { b.Table(rankTable(w, r, from, to)) })
	w.Worked("q", q, `\sum w_i z_{(i)}`)
	return nil
}
