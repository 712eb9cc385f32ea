package shocks

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

var ageDecay = model.Option{
	Key: "decay", Label: "Age decay", Kind: model.Number, Min: 0.5, Max: 1, Default: 0.98,
	Help: "Each day of age multiplies an observation's weight by this.", Tag: model.Tagged("decay %v"),
}

// Age is the age-weighted historical simulation of Boudoukh, Richardson and Whitelaw.
var Age = &model.Shock{
	About: model.About{
		Name: "age", Label: "age-weighted",
		Options: []model.Option{ageDecay},
		Sources: []string{"Boudoukh, J., Richardson, M., & Whitelaw, R. (1998). The best of both worlds. Risk, 11(5), 64–67."},
		Help: section.Help{
			Summary: "The window's own standardised losses, with recent days weighted more.",
			Formula: `w_i = \frac{d^{i-1} (1 - d)}{1 - d^n} \text{ for the loss } i \text{ days ago}`,
			Assumes: "Recent losses say more about tomorrow than old ones.",
			Fails:   "Few days carry the weight, so it jumps after a loss and sinks too far in a calm.",
		},
	},
	Law: func(o model.Options, _ *model.Volatility) model.Law {
		age := shock.NewAge(o.Number(ageDecay))
		law := sampleLaw(func(_ model.Window, sample shock.Sample) shock.Distribution { return age.On(sample) })
		law.EffectiveDays = func(window int) int { return effectiveDays(o.Number(ageDecay), window) }
		return law
	},
	Explain: func(w model.Working, q float64) []string {
		r, decay := rank(w), w.Options.Number(ageDecay)
		w.Text("Each %s of age multiplies a z's weight by %s, and the weights add up to 1.", w.Noun, figure.Short(decay))
		for i, age := range r.ages {
			r.weights[i] = math.Pow(decay, float64(age))
		}
		floats.Scale(1/floats.Sum(r.weights), r.weights)
		orderStatistic(w, r, shock.Lower, q)
		return r.tailMean(w.Level)
	},
}

// effectiveDays is Kish's (Σw)²/Σw² for weights that fade by decay.
func effectiveDays(decay float64, window int) int {
	if decay == 1 {
		return window
	}
	last := math.Pow(decay, float64(window))
	return int(math.Round((1 + decay) / (1 - decay) * (1 - last) / (1 + last)))
}
