package caviar

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"varlab/internal/stats/shock"
)

var thorough = flag.Bool("thorough", false, "compare the search with a multi-start on many more windows")

var forms = []Form{Asymmetric, Symmetric, Indirect}

// nyse returns the sample's daily losses in percent. They include October 1987.
func nyse(t testing.TB) []float64 {
	t.Helper()
	file, err := os.ReadFile("../../../web/samples/nyse.csv")
	if err != nil {
		t.Fatal(err)
	}
	var losses []float64
	last := 0.0
	for _, line := range strings.Fields(string(file))[1:] {
		price, err := strconv.ParseFloat(strings.Split(line, ",")[1], 64)
		if err != nil {
			t.Fatal(err)
		}
		if last > 0 {
			losses = append(losses, 100*math.Log(last/price))
		}
		last = price
	}
	return losses
}

func fitted(t testing.TB, form Form, window []float64, level float64) (Model, []float64) {
	t.Helper()
	m, ok := new(Fitter).Fit(form, window, level)
	if !ok {
		t.Fatal("no fit")
	}
	return m, m.Forecast(window, level).Path
}

func TestRecursionsByHand(t *testing.T) {
	window := []float64{2, -1}
	for form, want := range map[Form][]float64{
		Asymmetric: {1, 0.1 + 0.5 + 0.4*2, 0.1 + 0.5*1.4 + 0.2},
		Symmetric:  {1, 0.1 + 0.5 + 0.2*2, 0.1 + 0.5*1 + 0.2},
		Indirect:   {1, math.Sqrt(0.1 + 0.5 + 0.2*4), math.Sqrt(0.1 + 0.5*1.4 + 0.2)},
	} {
		m := Model{Form: form, Beta: [4]float64{0.1, 0.5, 0.2, 0.4}}
		if got := m.filter(window, 1, 0); !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-14 }) {
			t.Errorf("form %d gives %v, want %v", form, got, want)
		}
	}
	path := []float64{1, 2}
	if got := Loss(window, path, 0.9); math.Abs(got-(0.9*1+0.1*3)) > 1e-14 {
		t.Errorf("loss %v", got)
	}
	if ratio, count := tailRatio([]float64{9, 3, 2 + 1e-12, 0, 8}, []float64{2, 2, 2, 2, 2}); ratio != 2.75 || count != 2 {
		t.Errorf("ratio %v on %d violations", ratio, count)
	}
}

type trial struct {
	x    []float64
	loss float64
}

func byLoss(a, b trial) int { return cmp.Compare(a.loss, b.loss) }

func nelderMead(loss func([]float64) float64, from trial) trial {
	n, corners := len(from.x), []trial{from}
	for j := range n {
		x := slices.Clone(from.x)
		x[j] -= 0.03
		corners = append(corners, trial{x, loss(x)})
	}
	// along moves the worst corner through the centre of the others.
	along := func(step float64) trial {
		x := make([]float64, n)
		for j := range x {
			for _, corner := range corners[:n] {
				x[j] += (1 + step) * corner.x[j] / float64(n)
			}
			x[j] -= step * corners[n].x[j]
		}
		return trial{x, loss(x)}
	}
	for range 200 {
		slices.SortFunc(corners, byLoss)
		switch next := along(1); {
		case next.loss < corners[0].loss:
			corners[n] = slices.MinFunc([]trial{next, along(2)}, byLoss)
		case next.loss < corners[n-1].loss:
			corners[n] = next
		default:
			corners[n] = along(-0.5)
		}
	}
	return slices.MinFunc(corners, byLoss)
}

// multiStart is the paper's search, held to the region of a fit: Nelder and
// Mead's method, restarted, from the best of many random points.
func multiStart(like Model, window []float64, level float64, draws, descents int) float64 {
	region, first, scale := RegionFor(len(window), level), start(window, level), quantile(window, level)
	calm := region.LeastCalm * scale
	if like.Form == Indirect {
		calm *= calm
	}
	loss := func(x []float64) float64 {
		m := Model{Form: like.Form}
		copy(m.Beta[:], x)
		m.Beta[1] = min(max(x[1], region.LeastPersistence), region.MostPersistence)
		m.Beta[0], m.Beta[3] = max(x[0], calm*(1-m.Beta[1])), max(m.Beta[3], 0)
		if like.Beta[2] >= 0 {
			m.Beta[2] = max(x[2], 0)
		}
		return Loss(window, m.filter(window, first, math.Inf(-1)), level)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	points := make([]trial, draws)
	for i := range points {
		keep := 1 - math.Pow(rng.Float64(), 2)
		x := []float64{rng.Float64() * scale * (1 - keep), keep, 4 * rng.Float64() * (1 - keep), 4 * rng.Float64() * (1 - keep)}[:like.Form.Params()]
		points[i] = trial{x, loss(x)}
	}
	slices.SortFunc(points, byLoss)
	best := math.Inf(1)
	for _, p := range points[:descents] {
		for range 3 {
			p = nelderMead(loss, p)
		}
		best = min(best, p.loss)
	}
	return best
}

func TestSearchReachesWhatAMultiStartReaches(t *testing.T) {
	const tolerance = 5e-4 // of the loss; its sampling error is a hundred times that
	losses, stride, draws, descents := nyse(t), 2100, 200, 2
	if *thorough {
		stride, draws, descents = 100, 10000, 10
	}
	for _, form := range forms {
		var fits, behind, ahead int
		worst := 0.0
		for _, c := range []struct {
			days  int
			level float64
		}{{250, 0.99}, {1000, 0.99}, {1000, 0.95}} {
			for day := 1300; day < len(losses); day += stride {
				window := losses[day-c.days : day]
				m, path := fitted(t, form, window, c.level)
				excess := Loss(window, path, c.level)/multiStart(m, window, c.level, draws, descents) - 1
				if excess > tolerance {
					t.Errorf("form %d, %v, day %d: the loss of %v is too high by %.2g", form, c, day, m.Beta, excess)
				}
				fits, worst = fits+1, max(worst, excess)
				if excess > 1e-5 {
					behind++
				} else if excess < -1e-5 {
					ahead++
				}
			}
		}
		t.Logf("form %d: of %d fits %d are better and %d worse, by at most %.1g", form, fits, ahead, behind, worst)
	}
}

func TestFitRecoversTheQuantileOfAGARCH(t *testing.T) {
	const level, omega, alpha, beta = 0.95, 0.05, 0.1, 0.85
	rng, window, h := rand.New(rand.NewPCG(3, 4)), make([]float64, 20000), 1.0
	for i := range window {
		window[i] = math.Sqrt(h) * rng.NormFloat64()
		h = omega + alpha*window[i]*window[i] + beta*h
	}
	z, shortfall := shock.Normal{}.Risk(level)
	m, path := fitted(t, Indirect, window, level)
	ratio, violations := tailRatio(window, path)
	for name, pair := range map[string][3]float64{
		"β₂": {m.Beta[1], beta, 0.05}, "β₃": {m.Beta[2], alpha * z * z, 0.25}, "VaR": {path[len(window)], z * math.Sqrt(h), 0.05},
		"ES ratio": {ratio, shortfall / z, 0.02}, "violations": {float64(violations), 1000, 0.005},
	} {
		if math.Abs(pair[0]/pair[1]-1) > pair[2] {
			t.Errorf("%s is %v, want %v", name, pair[0], pair[1])
		}
	}
}

func TestFitDependsOnTheWindowAloneAndNotOnItsUnit(t *testing.T) {
	losses := nyse(t)
	for _, form := range forms {
		var rolling Fitter
		for day := 1210; day < 1220; day++ {
			window := losses[day-1000 : day]
			got, _ := rolling.Fit(form, window, 0.99)
			want, path := fitted(t, form, window, 0.99)
			if got != want {
				t.Errorf("form %d, day %d: rolled %v, alone %v", form, day, got, want)
			}
			money := slices.Clone(window)
			for i := range money {
				money[i] *= 1e7
			}
			if _, scaled := fitted(t, form, money, 0.99); math.Abs(scaled[1000]/1e7/path[1000]-1) > 1e-6 {
				t.Errorf("form %d, day %d: VaR %v, in money %v", form, day, path[1000], scaled[1000])
			}
		}
	}
}

func TestForecastsStaySaneOnShortWindows(t *testing.T) {
	losses := nyse(t)
	for _, form := range forms {
		for _, days := range []int{100, 250} {
			for day := days; day < len(losses); day += 97 {
				window := losses[day-days : day]
				_, path := fitted(t, form, window, 0.99)
				if v := path[days]; !(v > 0.25*quantile(window, 0.99) && v < 3*max(slices.Max(window), -slices.Min(window))) {
					t.Errorf("form %d, %d days to day %d: VaR %v", form, days, day, v)
				}
			}
		}
	}
}

func TestAwkwardWindows(t *testing.T) {
	var rng *rand.Rand
	for name, draw := range map[string]func(t int) float64{
		"ticks":       func(int) float64 { return float64(rng.IntN(3) - 1) },
		"only losses": func(int) float64 { return rng.ExpFloat64() },
		"constant":    func(int) float64 { return 1 },
		"mostly stale": func(t int) float64 {
			return float64(t%10/9) * rng.NormFloat64()
		},
		"stale at first": func(t int) float64 { return float64(t/300) * rng.NormFloat64() },
		"mended peg":     func(t int) float64 { return 1e-4*rng.NormFloat64() + float64(t%251/250)*15 },
		"broken peg":     func(t int) float64 { return 1e-4*rng.NormFloat64() + float64(t/499)*15 },
	} {
		rng = rand.New(rand.NewPCG(5, 6))
		window := make([]float64, 500)
		for i := range window {
			window[i] = draw(i)
		}
		for _, form := range forms {
			m, path := fitted(t, form, window, 0.975)
			// A constant VaR at the quantile, after the first day, is among the candidates.
			constant := slices.Repeat([]float64{quantile(window, 0.975)}, 500)
			constant[0] = path[0]
			if got, limit := Loss(window, path, 0.975), Loss(window, constant, 0.975); !(got <= limit+1e-6 && slices.Min(path[1:]) > 0) {
				t.Errorf("%s, form %d: %v has loss %v, a constant %v", name, form, m.Beta, got, limit)
			}
		}
	}
	if _, ok := new(Fitter).Fit(Symmetric, make([]float64, 100), 0.99); ok {
		t.Error("a window without losses has a fit")
	}
}

func BenchmarkFit(b *testing.B) {
	losses := nyse(b)
	for _, form := range forms {
		b.Run(fmt.Sprint(form), func(b *testing.B) {
			var fitter Fitter
			for day := 0; b.Loop(); day = (day + 37) % 4000 {
				fitter.Fit(form, losses[day:day+1000], 0.99)
			}
		})
	}
}
