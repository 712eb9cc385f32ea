package calculation

import (
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
	"varlab/internal/teaching/calculator"
)

func workLiquidity(b *section.Blocks, a *calculator.Answer, level calculator.Level) {
	q, cost := shock.Normal{}.Quantile(level.Level), level.Liquidity.Cost
	var terms section.Sum
	for _, p := range a.Problem.Positions {
		if p.HasSpread() {
			terms.Add("", `\frac{@ \times (@ + @ \times @)}{2}`, math.Abs(*p.Value), p.Spread, q, p.SpreadVolatility)
		}
	}
	b.Heading("The cost of selling out")
	b.Text("The VaR values a position P at its mid price, but closing it costs half the spread between bid and ask. "+
		"As a share of that price, the spread has a mean a and a volatility b. "+
		"It is taken at its worst at the level of %s, where the normal quantile is z.", figure.LevelText(level.Level))
	b.Worked("z", q, `\Phi^{-1}(c)`)
	b.Worked(`\text{cost}`, cost, `\sum \frac{|P_i| (a_i + z b_i)}{2}`, terms.Lines()[1])
	b.Worked(`\mathrm{VaR} + \text{cost}`, level.Liquidity.VaR, section.Put(`@ + @`, level.VaR, cost))
	b.Text("This assumes that all spreads widen together just as the loss comes, and that your own sale moves no " +
		"price. Real spreads have fatter tails than the normal. The method is that of Bangia, Diebold, Schuermann " +
		"and Stroughair (1999), “Modeling Liquidity Risk, With Implications for Traditional Market Risk " +
		"Measurement and Management”, Wharton Financial Institutions Center working paper 99-06.")
}
