package forecast

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/model"
	"varlab/internal/model/catalogue"
)

// Day redoes a track's forecast for one day of the book, from the stored parameters.
func (r *Roll) Day(t Track, day int, horizon Horizon) *model.Day {
	c, vol := r.open(t), r.Group.Volatility
	flags := c.resume(day, r.Predictions)
	c.run(true)
	d := &model.Day{
		Cell: model.Cell{Volatility: c.vol, Shock: c.definition}, Options: model.Options{}, Book: r.Book, Sign: c.sign,
		From: c.start(), Index: day, FitAge: day - r.Group.Schedule.lastRefit(day), Flags: flags,
		Window: c.returns(), Ranges: c.ranges(), MeanModel: vol.Mean, Mean: c.mean, Sigma: c.sigma,
		VolatilityParams: named(c.paramNames, c.fit.Params), ShockParams: named(c.Names, c.params),
		Assets: c.assetMoments, AheadBy: c.ahead, Steady: vol.Steady(),
		OneDay: func() model.Outcome { return c.outcome(Horizon{Days: 1}) },
	}
	if floor := model.FloorOf(d.Window, d.Mean); vol.Floored && floor.Sigma() > c.forecast.Sigma {
		d.Floor, d.Unfloored = &floor, c.forecast.Sigma
	}
	sampled := c.side
	if c.OfSample != nil {
		sampled = c.sampled()
	}
	d.Residuals, d.Standardised, d.ResidualsFrom = sampled.Residuals(), sampled.returns(), sampled.start()
	d.Limited = vol.Floored && c.OfSample != nil && floats.Norm(d.Residuals, math.Inf(1)) >= MostMagnified
	maps.Copy(d.Options, c.Options)
	maps.Copy(d.Options, vol.Options)
	if c.ofSeries != nil {
		d.Sigmas, d.Terms = slices.Clone(c.ofSeries.Sigmas()), c.ofSeries.Terms()
		if c.forecast.Substituted {
			d.Cell.Volatility = catalogue.Reserve
		}
	}
	if d.Outcome = c.outcome(horizon); horizon.Reverts {
		d.Ahead = new(c.ahead(horizon.Days))
	}
	// A law reuses the memory of its distribution, and the Outcome holds that. So the Shock comes from a second law.
	d.Shock = c.Cell.Law(vol).At(c.side, c.params)
	return d
}

func named(names []string, values []float64) []model.Value {
	params := make([]model.Value, len(names))
	for i, name := range names {
		params[i] = model.Value{Name: name, Value: values[i]}
	}
	return params
}
