package attribution

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/stats/shock"
)

// sharesOf returns each source's share of a 99% VaR of 1.
func sharesOf(s Sources) []float64 {
	b := Forecast{Sources: s, Tails: true, Stretch: 1}.Divide(Risk{1, 1.2}, 0.99, "loss")
	return list.Mapped(b.Assets, func(c Contribution) float64 { return float64(c.Component.VaR) })
}

func wholeWindow(book *portfolio.Book) Sources { return ByPart(book, book.History(0, book.Days())) }

func independent(rng *rand.Rand, days int, sigmas ...float64) [][]float64 {
	return list.Mapped(sigmas, func(sigma float64) []float64 {
		return list.Mapped(make([]float64, days), func(float64) float64 { return sigma * rng.NormFloat64() })
	})
}

func TestComponentsAreFarSteadierThanThoseOfOneDay(t *testing.T) {
	const windows = 200
	rng, truth := rand.New(rand.NewPCG(3, 4)), []float64{1.0 / 14, 4.0 / 14, 9.0 / 14}
	var ours, oneDay float64
	for range windows {
		s := wholeWindow(openBook(t, independent(rng, 500, 0.01, 0.02, 0.03), portfolio.Simple, weights(1, 1, 1)))
		shares := sharesOf(s)
		wantClose(t, "the sum of the shares", floats.Sum(shares), 1)
		ours += floats.Distance(shares, truth, 2) / windows
		b, _ := Historical(s.weights, s.Series, 0.99, shock.Lower)
		oneDay += floats.Distance(list.Mapped(b.Assets, func(c Contribution) float64 { return float64(c.Component.VaR / b.Total.VaR) }), truth, 2) / windows
	}
	if ours > 0.05 || ours > oneDay/4 {
		t.Errorf("the shares are off by %.3f, and those of one day by %.3f", ours, oneDay)
	}
}

func TestOneWildDayDoesNotDecideAComponent(t *testing.T) {
	returns := independent(rand.New(rand.NewPCG(5, 6)), 500, 0.01, 0.02, 0.03)
	before := sharesOf(wholeWindow(openBook(t, returns, portfolio.Simple, weights(1, 1, 1))))
	// The day at the quantile now has the same loss, and all of it from A.
	_, day := Historical([]float64{1, 1, 1}, returns, 0.99, shock.Lower)
	returns[0][day], returns[1][day], returns[2][day] = returns[0][day]+returns[1][day]+returns[2][day], 0, 0
	if after := sharesOf(wholeWindow(openBook(t, returns, portfolio.Simple, weights(1, 1, 1)))); after[0] > before[0]+0.05 {
		t.Errorf("A's share goes from %.3f to %.3f", before[0], after[0])
	}
}

func TestComponentsFollowTheTailWhereCovariancesMissIt(t *testing.T) {
	// A is quiet, but for a loss of 8% on every 40th day. It has a quarter of the variance and nearly all of the tail.
	returns := independent(rand.New(rand.NewPCG(7, 8)), 2000, 0.001, 0.015, 0.015)
	for day := 0; day < 2000; day += 40 {
		returns[0][day] = -0.08
	}
	if shares := sharesOf(wholeWindow(openBook(t, returns, portfolio.Simple, weights(1, 1, 1)))); shares[0] < 0.8 {
		t.Errorf("the shares are %.2f", shares)
	}
}

func TestCurrentComponentsFollowEachAssetsVolatility(t *testing.T) {
	returns := independent(rand.New(rand.NewPCG(9, 10)), 2000, 0.01, 0.01, 0.01)
	floats.Scale(4, returns[0][:1800]) // A was wild and is calm now, and B the other way round
	floats.Scale(4, returns[1][1900:])
	if shares := sharesOf(wholeWindow(openBook(t, returns, portfolio.Simple, weights(1, 1, 1))).Current()); shares[1] < 0.8 || shares[0] > 0.12 {
		t.Errorf("the shares are %.2f, and should be near 1/18, 16/18 and 1/18", shares)
	}
}

func TestBestHedgeLeavesTheLeastVariance(t *testing.T) {
	returns, held := correlatedReturns(300), []float64{500, -200, 0}
	riskOf := func(amounts []float64) Breakdown {
		return Decompose(openBook(t, returns, portfolio.Simple, weights(amounts...)), 0, []float64{0.99}, []string{"loss"}, shock.Lower).Levels[0].Parametric
	}
	for i, asset := range riskOf(held).Assets {
		hedged := slices.Clone(held)
		hedged[i] += float64(asset.BestHedge.Trade)
		after := riskOf(hedged)
		wantClose(t, "the VaR after the hedge", float64(after.Total.VaR), float64(asset.BestHedge.VaR))
		wantClose(t, "a second hedge", float64(after.Assets[i].BestHedge.Trade), 0)
		if math.Abs(float64(asset.BestHedge.Trade)) < 1 {
			t.Errorf("asset %d needs no hedge", i)
		}
	}
}
