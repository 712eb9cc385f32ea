package forecast

import (
	"math"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
)

// A Quantile is a model that is fitted for each level, at one level and on one side.
type Quantile struct {
	Name     string
	Options  model.Options
	Schedule Schedule
	Level    float64
	Sign     float64
}

// A quantile record is these fields in the unit of the window, then the parameters.
const (
	quantileVaR = iota
	quantileES
	quantileFlags
	quantileObjective
	quantileHeader
)

func (q Quantile) method() model.Quantile {
	return catalogue.Must(catalogue.Directs, q.Name).Method.(model.Quantile)
}

// Cost estimates the milliseconds that Run takes over all days.
func (q Quantile) Cost() float64 {
	fit, forecast := q.method().Cost(q.Options)
	return q.Schedule.typicalWindow() * (fit*float64(q.Schedule.Refits()) + forecast*float64(q.Schedule.Days())) / millisecond
}

// Size returns the bytes of all its records.
func (q Quantile) Size() int {
	return 8 * q.Schedule.Days() * (quantileHeader + len(q.method().Names(q.Options)))
}

// Run returns one record for each day of a block.
func (q Quantile) Run(book *portfolio.Book, span Span) Records {
	method := q.method()
	estimate := method.Estimator(q.Options, q.Level)
	records := Records{Span: span, Width: quantileHeader + len(method.Names(q.Options))}
	var buffer, outcomes, params []float64
	var objective float64
	for day := span.From; day < span.To; day++ {
		outcomes = turn(outcomes, q.Sign, book.Window(q.Schedule.Start(day), day, &buffer))
		if q.Schedule.lastRefit(day) == day {
			params, objective = estimate(outcomes)
		}
		valueAtRisk, shortfall, flags := method.Forecast(q.Options, q.Level, params, outcomes)
		records.Values = append(append(records.Values, valueAtRisk, shortfall, float64(flags), objective), params...)
	}
	return records
}

// A QuantileRoll is a Quantile's records for all days. Its lists are for each period and then tomorrow.
type QuantileRoll struct {
	Quantile
	Book    *portfolio.Book
	Horizon Horizon
	Records Records
}

func (r QuantileRoll) periods() []int { return r.Schedule.Periods(r.Schedule.All(), r.Horizon) }

// Risk returns VaR and ES over the horizon, in the unit of the losses.
func (r QuantileRoll) Risk() (valueAtRisk, shortfall []float64) {
	for _, day := range r.periods() {
		record, size := r.Records.on(day, 1), r.Book.Scale(day)*math.Sqrt(float64(r.Horizon.Days))
		valueAtRisk, shortfall = append(valueAtRisk, size*record[quantileVaR]), append(shortfall, size*record[quantileES])
	}
	return valueAtRisk, shortfall
}

// Flags returns what was unusual about each forecast.
func (r QuantileRoll) Flags() []model.Flags {
	return list.Mapped(r.periods(), func(day int) model.Flags { return model.Flags(r.Records.on(day, 1)[quantileFlags]) })
}

// Paths returns the path of every parameter.
func (r QuantileRoll) Paths() (paths []Path) {
	days := r.periods()
	for i, name := range r.method().Names(r.Options) {
		paths = append(paths, pathOver(days, name, func(day int) float64 { return r.Records.on(day, 1)[quantileHeader+i] }))
	}
	return paths
}

// Objective returns the summed quantile loss of the fit in use on a day.
func (r QuantileRoll) Objective(day int) float64 { return r.Records.on(day, 1)[quantileObjective] }

// Day returns what a day's forecast was made from.
func (r QuantileRoll) Day(day int) *model.Day {
	record, from := r.Records.on(day, 1), r.Schedule.Start(day)
	return &model.Day{
		Options: r.Options, Book: r.Book, Sign: r.Sign, From: from, Index: day, FitAge: day - r.Schedule.lastRefit(day),
		Flags: model.Flags(record[quantileFlags]), Window: r.Book.Window(from, day, new([]float64)),
		VolatilityParams: named(r.method().Names(r.Options), record[quantileHeader:]),
	}
}
