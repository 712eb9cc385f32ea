package covariance

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/list"
	"varlab/internal/stats/shock"
)

func everyMargin(margin string) func(string) string { return func(string) string { return margin } }

var threeAssets = mat.NewSymDense(3, []float64{1, 0.6, -0.3, 0.6, 1, 0.1, -0.3, 0.1, 1})

func studentWindow(days int, nu float64) [][]float64 {
	return NewSampler(make([]float64, 3), threeAssets, nu).Draw(seeded(5), days)
}

func TestKendallsTauCountsEveryPairAndItsTies(t *testing.T) {
	window := studentWindow(200, 5)
	x, y := list.Mapped(window[0], math.Round), list.Mapped(window[1], func(v float64) float64 { return math.Round(3 * v) })
	count := func(x, y []float64) (sum float64) {
		for s := range x {
			for t := range s {
				sum += float64(cmp.Compare(x[s], x[t]) * cmp.Compare(y[s], y[t]))
			}
		}
		return sum
	}
	got := rankCorrelations(list.Mapped([][]float64{x, y, make([]float64, 200)}, newRanking))
	wantClose(t, "correlation", got[0], math.Sin(math.Pi/2*count(x, y)/math.Sqrt(count(x, x)*count(y, y))), 1e-14)
	if got[1] != 0 || got[2] != 0 {
		t.Errorf("a constant series has the correlations %v", got[1:])
	}
}

func TestABendIsTheQuantileAtTheSameProbability(t *testing.T) {
	for _, from := range []float64{0, shock.MinNu, 4, shock.MaxNu} {
		for _, to := range []symmetric{shock.Normal{}, shock.Student{Nu: shock.MinNu}, shock.Student{Nu: 6}, uniform{}} {
			b := newBend(studentOrNormal(from), to)
			for p := 0.49; p > 1e-7; p *= 0.9 {
				x := []float64{b.from.Quantile(p), -b.from.Quantile(p)}
				if b.apply(x); math.Abs(x[0]/to.Quantile(p)-1) > 2e-5 || x[1] != -x[0] {
					t.Fatalf("from ν = %v to %v at %v: %v, want %v", from, to, p, x, to.Quantile(p))
				}
			}
		}
	}
}

func TestTheCopulasDegreesMaximiseItsLikelihood(t *testing.T) {
	ranks := list.Mapped(studentWindow(1500, 4), newRanking)
	correlations := fromPairs(3, rankCorrelations(ranks))
	likelihood := func(nu float64) (sum float64) {
		var inverse mat.Dense
		_ = inverse.Inverse(correlations.scaled(ones(3)))
		constant := math.Log(math.Gamma((nu+3)/2) / math.Gamma(nu/2) / math.Pow(nu*math.Pi, 1.5))
		alone := distuv.StudentsT{Sigma: 1, Nu: nu}
		for day := range ranks[0].uniform {
			x := list.Mapped(ranks, func(r ranking) float64 { return alone.Quantile(r.uniform[day]) })
			v := mat.NewVecDense(3, x)
			sum += constant - (nu+3)/2*math.Log1p(mat.Inner(v, &inverse, v)/nu) - alone.LogProb(x[0]) - alone.LogProb(x[1]) - alone.LogProb(x[2])
		}
		return sum
	}
	nu := fitDegrees(ranks, correlations)
	if best := likelihood(nu); nu < 3.3 || nu > 5 || likelihood(nu-0.01) > best || likelihood(nu+0.01) > best {
		t.Errorf("ν is %v", nu)
	}
}

func TestScenariosHaveEachMarginAndTheRankCorrelations(t *testing.T) {
	window, assets := studentWindow(400, 4), []string{NormalMargin, StudentMargin, EmpiricalMargin}
	for _, student := range []bool{false, true} {
		m := Copula{Student: student, Margins: func(asset string) string { return asset }}
		filter, params := m.NewFilter(assets), m.NewEstimator(assets)(window).Params
		filter.Run(params, window, ones(3), nil)
		draws := filter.(Scenarios).Draw(seeded(1), 100_000)
		for i, rho := range rankCorrelations(list.Mapped(draws, newRanking)) {
			wantClose(t, "correlation", rho, params[5+i], 0.012)
		}
		location, scale, nu := params[2], params[3], params[4]
		mean, deviation := stat.MeanStdDev(window[0], nil)
		for i, want := range []float64{
			distuv.Normal{Mu: mean, Sigma: deviation}.Quantile(0.02125),
			distuv.StudentsT{Mu: location, Sigma: scale, Nu: nu}.Quantile(0.02125),
			slices.Sorted(slices.Values(window[2]))[8],
		} {
			slices.Sort(draws[i])
			wantClose(t, assets[i], draws[i][2125], want, 0.02)
		}
	}
}

func TestAFilteredCopulaStartsFromEachAssetsGARCH(t *testing.T) {
	window := simulateDCC(2, 600, 0, 0, 1)
	filter, _, _ := fitted(Copula{Filtered: true, Margins: everyMargin(NormalMargin)}, window, ones(2))
	means, want, _ := Next((PerAsset{CCC, usualMean, nil}), window)
	for i, returns := range filter.(Scenarios).Draw(seeded(1), 50_000) {
		mean, variance := stat.MeanVariance(returns, nil)
		wantClose(t, "mean", mean, means[i], 0.03)
		wantClose(t, "variance", variance/want.At(i, i), 1, 0.03)
	}
	// A large first day raises the volatility of the second.
	var squares [2][]float64
	for rng := seeded(2); len(squares[0]) < 20_000; {
		for day, r := range filter.Path(nil, make([]float64, 2), rng)[0] {
			squares[day] = append(squares[day], r*r)
		}
	}
	if got := stat.Correlation(squares[0], squares[1], nil); got < 0.04 {
		t.Errorf("the squares of two days have the correlation %v", got)
	}
}

func TestACopulaOfAwkwardAssets(t *testing.T) {
	x, flat := studentWindow(120, 4), slices.Repeat([]float64{0.25}, 120)
	for _, filtered := range []bool{false, true} {
		for _, margin := range []string{NormalMargin, StudentMargin, EmpiricalMargin} {
			m := Copula{Student: true, Filtered: filtered, Margins: everyMargin(margin)}
			filter, forecast, _ := fitted(m, [][]float64{x[0], x[0], flat, x[1]}, ones(4))
			draws := filter.(Scenarios).Draw(seeded(1), 200)
			for path, first := range draws[0] {
				if !(math.Abs(first-draws[1][path]) < 1e-6) || draws[2][path] != 0.25 || math.IsNaN(draws[3][path]) {
					t.Fatalf("%s margins draw %v, %v, %v and %v", margin, first, draws[1][path], draws[2][path], draws[3][path])
				}
			}
			if !forecast.Singular || forecast.Repaired {
				t.Errorf("%s margins: %+v", margin, forecast)
			}
		}
	}
	filter, forecast, _ := fitted(Copula{Student: true, Margins: everyMargin(NormalMargin)}, oneFactor(40, 30), ones(40))
	if sum := stat.Mean(slices.Concat(filter.(Scenarios).Draw(seeded(1), 100)...), nil); !forecast.Repaired || math.IsNaN(sum) {
		t.Errorf("more assets than days: %+v, and draws of the mean %v", forecast, sum)
	}
}

func TestAJointTailIsThatOfDrawsFromEachCopula(t *testing.T) {
	const days, paths = 4000, 400_000
	window := studentWindow(days, 4)
	tail := FitJointTail(window[0], window[1])
	at := slices.Index(tail.Shares, 0.05)
	for nu, expected := range map[float64]float64{0: tail.Gaussian[at], tail.Nu: tail.Student[at]} {
		matrix := mat.NewSymDense(2, []float64{1, tail.Correlation, tail.Correlation, 1})
		draws, limit, both := NewSampler(make([]float64, 2), matrix, nu).Draw(seeded(1), paths), studentOrNormal(nu).Quantile(0.05), 0.0
		for path := range paths {
			if max(draws[0][path], draws[1][path]) < limit {
				both++
			}
		}
		wantClose(t, "joint crashes", expected, both*days/paths, 0.03)
	}
	first, second, both := slices.Sorted(slices.Values(window[0]))[199], slices.Sorted(slices.Values(window[1]))[199], 0.0
	for day := range days {
		if window[0][day] <= first && window[1][day] <= second {
			both++
		}
	}
	wantClose(t, "actual crashes", tail.Actual[at], both, 0)
}
