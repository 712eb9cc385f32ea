package exercise

import (
	"math"
	"slices"
	"strconv"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/book/attribution"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/study/report"
	"varlab/internal/teaching/calculator"
)

// A source is a kind of problem, or data.
type source string

const (
	data         source = "data"
	volatilities        = source(calculator.StatedVolatilities)
	outcomes            = source(calculator.StatedOutcomes)
	violations          = source(calculator.StatedCount)
)

type form int

const (
	amount form = iota
	count
	meanCount // the average of a count, which need not be whole
	plain
)

// A Figure is something that an exercise may ask for. Its functions give NaN where it is not defined.
type Figure struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	// Words are the possible answers of a figure that is a choice.
	Words []string `json:"words,omitempty"`
	// OfModel and OfPosition say that each model of a Report, or each position, has its own.
	OfModel    bool `json:"ofModel,omitempty"`
	OfPosition bool `json:"ofPosition,omitempty"`

	form     form
	kinds    []source
	stated   func(level calculator.Level, position int) float64
	reported func(at place) float64
}

// A place is where in a Report an exercise looks.
type place struct {
	report *report.Report
	model  *report.ModelReport
	level  *report.LevelReport
	// parts is the parametric breakdown at that level, if the Report has one.
	parts    *attribution.Breakdown
	position int
}

func (f Figure) comesFrom(from source) bool {
	return from == data && f.reported != nil || slices.Contains(f.kinds, from)
}

func figuresFrom(from source) []Figure {
	return slices.DeleteFunc(slices.Clone(figures), func(f Figure) bool { return !f.comesFrom(from) })
}

func (f Figure) text(value float64, unit section.Unit) string {
	switch f.form {
	case amount:
		return section.Amount(unit, value)
	case count:
		return figure.Fixed(value, 0)
	default:
		return figure.Significant(value, 4)
	}
}

// roundings returns how a careful student may shorten a figure: to two digits, and the average
// of a count also to the nearest whole number, or to the one on its other side if that is close.
func (f Figure) roundings(value float64) []float64 {
	const closeBy = 0.05
	short, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 1, 64), 64)
	all := []float64{short}
	for _, whole := range []float64{math.Floor(value), math.Ceil(value)} {
		if f.form == meanCount && math.Abs(whole-value) <= max(0.5+1e-9, closeBy*value) {
			all = append(all, whole)
		}
	}
	return all
}

var (
	risks    = []source{volatilities, outcomes}
	counts   = []source{violations}
	zones    = []string{"Green", "Yellow", "Red"}
	verdicts = []string{"It passes", "It is rejected"}
)

var figures = []Figure{
	{
		Name: "var", Label: "The VaR", OfModel: true, kinds: risks,
		stated:   func(l calculator.Level, _ int) float64 { return l.VaR },
		reported: func(at place) float64 { return float64(at.level.Next.VaR) },
	},
	{
		Name: "es", Label: "The ES", OfModel: true, kinds: risks,
		stated:   func(l calculator.Level, _ int) float64 { return l.ES },
		reported: func(at place) float64 { return float64(at.level.Next.ES) },
	},
	{
		Name: "portfolioVar", Label: "The portfolio's parametric VaR",
		reported: ofParts(func(b *attribution.Breakdown, _ int) figure.Number { return b.Total.VaR }),
	},
	{
		Name: "standAloneVar", Label: "A position's stand-alone VaR", OfPosition: true, kinds: risks,
		stated:   func(l calculator.Level, i int) float64 { return l.Positions[i].StandAlone.VaR },
		reported: ofParts(func(b *attribution.Breakdown, i int) figure.Number { return b.Assets[i].StandAlone.VaR }),
	},
	{
		Name: "standAloneEs", Label: "A position's stand-alone ES", OfPosition: true, kinds: risks,
		stated:   func(l calculator.Level, i int) float64 { return l.Positions[i].StandAlone.ES },
		reported: ofParts(func(b *attribution.Breakdown, i int) figure.Number { return b.Assets[i].StandAlone.ES }),
	},
	{
		Name: "componentVar", Label: "A position's component of the VaR", OfPosition: true, kinds: []source{volatilities},
		stated:   func(l calculator.Level, i int) float64 { return l.Positions[i].Component.VaR },
		reported: ofParts(func(b *attribution.Breakdown, i int) figure.Number { return b.Assets[i].Component.VaR }),
	},
	{
		Name: "benefit", Label: "What diversification saves of the VaR", kinds: risks,
		stated:   func(l calculator.Level, _ int) float64 { return l.Benefit.VaR },
		reported: ofParts(func(b *attribution.Breakdown, _ int) figure.Number { return b.Benefit.VaR }),
	},
	{
		Name: "violations", Label: "The number of violations", OfModel: true, form: count,
		reported: func(at place) float64 { return float64(at.level.Violations) },
	},
	{
		Name: "expected", Label: "The expected number of violations", form: meanCount, kinds: counts,
		stated:   func(l calculator.Level, _ int) float64 { return l.Expected },
		reported: func(at place) float64 { return at.level.Expected },
	},
	{
		Name: "ratio", Label: "The violation ratio", OfModel: true, form: plain,
		reported: func(at place) float64 { return float64(at.level.Ratio) },
	},
	{
		Name: "kupiec", Label: "Kupiec's statistic", OfModel: true, form: plain, kinds: counts,
		stated:   func(l calculator.Level, _ int) float64 { return float64(l.Tests.Kupiec.Statistic) },
		reported: func(at place) float64 { return float64(at.level.Tests["kupiec"].Statistic) },
	},
	{
		Name: "kupiecVerdict", Label: "The verdict of Kupiec's test, by its exact p-value", OfModel: true, Words: verdicts, kinds: counts,
		stated:   func(l calculator.Level, _ int) float64 { return verdictIndex(l.Tests.Kupiec.Verdict) },
		reported: func(at place) float64 { return verdictIndex(at.level.Tests["kupiec"].Verdict) },
	},
	{
		Name: "zone", Label: "The zone of the traffic light", OfModel: true, Words: zones, kinds: counts,
		stated:   func(l calculator.Level, _ int) float64 { return zoneIndex(l.Zone) },
		reported: func(at place) float64 { return zoneIndex(at.level.Zone) },
	},
	{
		Name: "verdict", Label: "The backtest's verdict on the VaR", OfModel: true, Words: verdicts,
		reported: func(at place) float64 { return verdictIndex(at.level.Verdict) },
	},
	{
		Name: "allLevelsVerdict", Label: "The verdict on all levels at once", OfModel: true, Words: verdicts,
		reported: func(at place) float64 { return verdictIndex(at.model.Tests["multilevel"].Verdict) },
	},
	{
		Name: "stressLoss", Label: "The loss under the stress scenario",
		reported: func(at place) float64 {
			if at.report.Stress == nil || at.report.Stress.Shock == nil {
				return math.NaN()
			}
			return at.report.Stress.Shock.Loss
		},
	},
}

func ofParts(read func(*attribution.Breakdown, int) figure.Number) func(place) float64 {
	return func(at place) float64 {
		if at.parts == nil {
			return math.NaN()
		}
		return float64(read(at.parts, at.position))
	}
}

func zoneIndex(zone backtest.Zone) float64 {
	return indexIn(zone, backtest.Green, backtest.Yellow, backtest.Red)
}

func verdictIndex(verdict backtest.Verdict) float64 {
	return indexIn(verdict, backtest.Pass, backtest.Reject)
}

func indexIn[T comparable](word T, words ...T) float64 {
	if i := slices.Index(words, word); i >= 0 {
		return float64(i)
	}
	return math.NaN()
}

// nth turns a count from 1, in which 0 means the first, into an index.
func nth(n, among int, noun string) (int, error) {
	if n < 0 || max(n, 1) > among {
		return 0, refuse("The exercise asks about %s %d, but the step has %s.", noun, n, notice.Counted(among, noun))
	}
	return max(n, 1) - 1, nil
}

func (e *Exercise) levelAmong(levels []float64) (int, error) {
	if at := slices.Index(levels, e.Level); at >= 0 || e.Level == 0 {
		return max(at, 0), nil
	}
	return 0, refuse("The exercise asks about %s, which is not one of the step's levels.", figure.LevelText(e.Level))
}

func (e *Exercise) positionAmong(count int) (int, error) {
	if !e.figure().OfPosition {
		return 0, nil
	}
	return nth(e.Position, count, "position")
}
