package attribution

import (
	"math"
	"strings"
	"testing"

	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/stats/shock"
)

func priceBook(t *testing.T, kind string, holdings portfolio.Holdings) *portfolio.Book {
	t.Helper()
	data := &market.Data{
		Kind: market.Prices, Names: []string{"A", "B"}, Values: [][]float64{{100, 120, 90, 60, 130}, {50, 50, 40, 45, 50}},
		Dates: []string{"2020-02-18", "2020-02-19", "2020-03-06", "2020-03-23", "2020-04-01"},
	}
	book, _, err := portfolio.Open(data, kind, holdings)
	if err != nil {
		t.Fatal(err)
	}
	return book
}

var inShares = portfolio.Holdings{Shares: map[string]float64{"A": 1, "B": 2}}

func TestAnEpisodeHoldsTodaysExposuresFromCloseToClose(t *testing.T) {
	for _, kind := range []string{portfolio.Simple, portfolio.Log} {
		s := stressTest(t, priceBook(t, kind, inShares), Scenarios{From: "2020-02-22", To: "2020-03-08", Episodes: []Period{
			{"Whole", "2020-02-18", ""}, {"Before", "2019-01-01", "2020-03-23"}, {"After", "2020-03-06", "2021-01-01"}, {"Empty", "2020-03-07", "2020-03-08"},
		}})
		wantClose(t, "from the first price", float64(s.Episodes[0].Loss), -130*0.3)
		for _, e := range s.Episodes[1:] {
			if e.Loss.Defined() || e.Reason == "" {
				t.Errorf("%+v is not covered", e)
			}
		}
		if wantClose(t, "between closes", float64(s.Period.Loss), 130*0.25+100*0.2); s.Period.From != "2020-02-19" || s.Period.To != "2020-03-06" {
			t.Errorf("the closes are %+v", s.Period)
		}
		if len(s.Crises) != 1 || !strings.Contains(s.Crises[0].Label, "Covid") || s.Crises[0].Asset != "A" {
			t.Fatalf("the crises are %+v", s.Crises)
		}
		wantClose(t, "the crisis", float64(s.Crises[0].Loss), 130*0.5+100*0.1)
	}
}

func TestOptionsAgeThroughAnEpisode(t *testing.T) {
	book := openPositions(t, shortCall)
	for day := range book.Days() {
		book.Dates = append(book.Dates, date(day))
	}
	// The call is struck at today's price and expires after 0.1 years, long before the episode ends.
	growth, today := 1.0, book.Days()
	for _, move := range book.Returns[0][11 : 11+book.Tracks(100)[1].Days] {
		growth *= 1 + move
	}
	payoff := 20 * book.Levels(today)[0] * max(0, growth-1)
	wantClose(t, "the loss", float64(replay(book, Period{From: date(10), To: date(110)}).Loss), payoff+book.PartValues(today)[0])
}

func TestDrawdown(t *testing.T) {
	d := DeepestFall(priceBook(t, portfolio.Simple, inShares)) // worth 200, 220, 170, 150, 230
	if wantClose(t, "the fall", float64(d.Max), 70.0/220); d.Peak != "2020-02-19" || d.Trough != "2020-03-23" || *d.Recovered != "2020-04-01" {
		t.Errorf("got %+v", d)
	}
	d = DeepestFall(priceBook(t, portfolio.Log, portfolio.Holdings{Weights: map[string]float64{"A": 1, "B": 0}}))
	wantClose(t, "the fall under log returns", float64(d.Max), 0.5)

	d = DeepestFall(priceBook(t, portfolio.Simple, portfolio.Holdings{Shares: map[string]float64{"A": -1, "B": 0}}))
	if d.Max.Defined() || math.Abs(*d.Loss-70) > 1e-9 || d.Reason == "" || d.Peak != "2020-03-23" || d.Recovered != nil {
		t.Errorf("a short position has %+v", d)
	}
}

func TestShocksSpreadByTheirRegression(t *testing.T) {
	returns := correlatedReturns(200)
	for day := range returns[2] {
		returns[2][day] = 0.003 + 2*returns[0][day] - returns[1][day]
	}
	book := openBook(t, returns, portfolio.Simple, weights(0, 0, 100))
	s := stressTest(t, book, Scenarios{Shocks: map[string]float64{"A": -0.1, "B": 0.05}, Spread: true}).Shock
	if wantClose(t, "the loss", s.Loss, 25); !s.Assets[2].Spread || s.Assets[0].Spread {
		t.Errorf("got %+v", s.Assets)
	}
	wantClose(t, "a price stops at zero", stressTest(t, book, Scenarios{Shocks: map[string]float64{"A": -0.9, "B": 0}, Spread: true}).Shock.Loss, 100)

	// The three yields have two dimensions between them, so their covariance has no inverse.
	bonds := openPositions(t, barbell+","+francShares)
	tested, err := StressTest(bonds, pastOf(bonds), []float64{0.99}, shock.Lower, Scenarios{Parallel: 0.01, Spread: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, moved := range tested.Shock.Assets {
		if !(math.Abs(moved.Move) < 0.05) {
			t.Errorf("a shift in unrelated yields gives %+v", moved)
		}
	}
}
