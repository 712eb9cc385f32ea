package forecast

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
)

func testBook(t *testing.T, days int) *portfolio.Book {
	t.Helper()
	rng, returns := rand.New(rand.NewPCG(1, 1)), make([]float64, days)
	for day := range returns {
		returns[day] = 0.01 * (1 + 0.5*math.Sin(float64(day)/20)) * rng.NormFloat64()
	}
	book, _, err := portfolio.Open(&market.Data{Kind: market.Returns, Names: []string{"A"}, Values: [][]float64{returns}}, portfolio.Simple, portfolio.Holdings{})
	if err != nil {
		t.Fatal(err)
	}
	return book
}

// rollOf runs cells of one row, block by block, through packed records.
func rollOf(t *testing.T, book *portfolio.Book, schedule Schedule, request Request, names ...string) *Roll {
	t.Helper()
	g := &Group{Schedule: schedule, Signs: []float64{-1, 1}}
	for _, name := range names {
		entry, err := catalogue.Lookup(name)
		if err != nil {
			t.Fatal(err)
		}
		vol, cell := Compose(entry.Cell, entry.Defaults.With(model.Paths.Key, 200.0))
		g.Volatility, g.Cells = vol, append(g.Cells, cell)
	}
	var fits, predictions, risks []byte
	for _, span := range schedule.Runs(-1) {
		fit := g.Volatility.Fit(book, schedule, span)
		prediction := g.Predict(book, span, fit)
		fits, predictions, risks = fit.Append(fits), prediction.Append(predictions), g.Risk(book, span, fit, prediction, request).Append(risks)
	}
	return &Roll{Group: g, Book: book, Request: request, Periods: schedule.Periods(schedule.All(), request.Horizon), Fits: Unpack(Join(fits)), Predictions: Unpack(Join(predictions)), Risks: Unpack(Join(risks)), Size: 1}
}

func TestRunsCoverEveryDayAndBeginWithARefit(t *testing.T) {
	for _, last := range []int{1100, 20_100, 90_007} {
		for _, refit := range []int{1, 7, 250, 400} {
			s, next := Schedule{First: 100, Last: last, Window: 100, Refit: refit}, 100
			var byBlock []Span
			for block := range s.Blocks() {
				byBlock = append(byBlock, s.Runs(block)...)
			}
			for _, run := range byBlock {
				if run.From != next || s.lastRefit(run.From) != run.From || run.To-run.From >= runDays+refit {
					t.Errorf("refit %d: the run %v does not follow day %d with a refit, or is too long", refit, run, next)
				}
				next = run.To
			}
			if next != s.Last+1 || !slices.Equal(byBlock, s.Runs(-1)) {
				t.Errorf("refit %d: the blocks end before day %d, or cut the runs otherwise than one call does", refit, next)
			}
		}
	}
}

func TestPeriodsEndWithinTheDataAndThenComesTomorrow(t *testing.T) {
	s := Schedule{First: 2, Last: 10}
	for horizon, want := range map[Horizon][]int{{Days: 3}: {2, 5, 10}, {Days: 6, Overlap: true}: {2, 3, 4, 10}, {Days: 9}: {10}} {
		if got := s.Periods(s.All(), horizon); !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", horizon, got, want)
		}
	}
}

func TestRecordsKnowTheirDays(t *testing.T) {
	first, second := Records{Span{10, 12}, 2, []float64{1, 2, 3, 4}}, Records{Span{12, 13}, 2, []float64{5, 6}}
	joined := Unpack(Join(second.Append(first.Append(nil))))
	if joined.Span != (Span{10, 13}) || !slices.Equal(joined.on(12, 1), second.Values) || !slices.Equal(joined.Values, []float64{1, 2, 3, 4, 5, 6}) {
		t.Errorf("joined = %v", joined)
	}
	for name, misuse := range map[string]func(){
		"out of order":   func() { Join(first.Append(second.Append(nil))) },
		"another width":  func() { Join(Records{Span{12, 13}, 1, []float64{5}}.Append(first.Append(nil))) },
		"a day too late": func() { first.on(12, 5) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			misuse()
		})
	}
}

func TestRisksAreTheSameFromABlocksRecordsOrFromAllDays(t *testing.T) {
	request := Request{Levels: []float64{0.95}, Horizon: Horizon{Days: 3}}
	r := rollOf(t, testBook(t, 420), Schedule{First: 120, Last: 420, Window: 120, Refit: 60}, request, "garch/gpd", "garch/montecarlo")
	whole := r.Group.Risk(r.Book, r.Group.Schedule.All(), r.Fits, r.Predictions, request)
	if !slices.EqualFunc(whole.Values, r.Risks.Values, func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }) {
		t.Error("they differ")
	}
}

func TestQuantilesAreKeptOnlyWhileTheShockIsTheSame(t *testing.T) {
	book, schedule := testBook(t, 300), Schedule{First: 120, Last: 300, Window: 120, Refit: 7}
	for _, name := range []string{"ewma/normal", "constant/ged", "garch/skewt", "ewma/empirical"} {
		r := rollOf(t, book, schedule, Request{Levels: []float64{0.95}, Deep: []float64{0.99}, Horizon: Horizon{Days: 1}}, name)
		for _, track := range []Track{{0, 0}, {0, 1}} {
			es, deep := r.ES(track, 0), r.DeepVaR(track, 0)
			for period, day := range r.Periods {
				outcome := r.Day(track, day, r.Request.Horizon).Outcome
				_, wantES := outcome.Risk(0.95)
				wantDeep, _ := outcome.Risk(0.99)
				if !(math.Abs(es[period]/wantES-1) < 1e-10 && math.Abs(deep[period]/wantDeep-1) < 1e-10) {
					t.Fatalf("%s, %+v, day %d: got %v and %v, want %v and %v", name, track, day, es[period], deep[period], wantES, wantDeep)
				}
			}
		}
	}
}

func TestADayRedoneAloneGivesTheRolledForecast(t *testing.T) {
	book, schedule := testBook(t, 400), Schedule{First: 120, Last: 400, Window: 120, Refit: 50}
	for _, horizon := range []Horizon{{Days: 1}, {Days: 4, Drift: true}, {Days: 4, Simulate: true}} {
		for _, vol := range []string{"constant", "gjr"} {
			r := rollOf(t, book, schedule, Request{Levels: []float64{0.95}, Horizon: horizon}, vol+"/empirical", vol+"/gpd", vol+"/montecarlo")
			days := schedule.Periods(schedule.All(), horizon)
			for _, track := range []Track{{0, 0}, {1, 1}, {2, 1}} {
				for _, period := range []int{0, 33, len(days) - 1} {
					got, _ := r.Day(track, days[period], r.Request.Horizon).Outcome.Risk(0.95)
					if want := r.VaR(track, 0)[period]; !(math.Abs(got-want) <= 1e-10*want) {
						t.Errorf("%s, %+v, %+v, period %d: got %v, want %v", vol, track, horizon, period, got, want)
					}
				}
			}
		}
	}
}

func TestAStatedMeanThatIsRemovedMustReachTheForecast(t *testing.T) {
	for name, reaches := range map[string]bool{
		"constant/normal": false, "constant/t": false, "constant/empirical": true, "ewma/normal": true, "garch/t": true,
	} {
		entry, _ := catalogue.Lookup(name)
		options := entry.Defaults.With(model.Mean.Key, model.RemovedMean)
		err := Check(entry.Cell, options.With(model.Params.Key, map[string]any{"mu": 0.001}))
		offered := slices.Contains(Stateable(entry.Cell, options, nil), "mu")
		if offered != reaches || (err == nil) != reaches {
			t.Errorf("%s: mu is offered: %v, and stating it gives the error %v", name, offered, err)
		}
	}
}
