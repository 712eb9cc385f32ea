package plan

import (
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/interval"
)

// A Source is a bootstrap of tomorrow's forecast on one position. It gives figures for
// some of the model's levels, beginning with the one at the index First.
type Source struct {
	forecast.Resampling
	Position Position
	First    int
	Weight   float64
}

func (c *Cells) sources(s *Study) (sources []Source) {
	if c.FiltersFactors() {
		return []Source{c.jointSource(s)}
	}
	for _, p := range c.InForce(s, s.Schedule.Last) {
		g := p.Group
		if g.Volatility.Definition().Draws || g.Overlap > 0 { // the bootstrap resamples independent shocks, and such a model has none
			return nil
		}
		sources = append(sources, Source{Position: g.position, Weight: c.Weight(s, s.Schedule.Last), Resampling: forecast.Resampling{
			Schedule: g.Schedule.Tomorrow(), Volatility: g.Volatility, Cell: g.Cells[p.Cell], Signs: g.Signs, Levels: s.Settings.Levels,
			Horizon: c.Horizon, Seed: s.Settings.Seed, InBlend: c.Blends(),
		}})
	}
	return sources
}

// jointSource resamples together all the members of a blend that reprices the book.
func (c *Cells) jointSource(s *Study) Source {
	tomorrow := &forecast.Blend{Drivers: c.Average.Drivers}
	for _, p := range c.InForce(s, s.Schedule.Last) {
		g := p.Group.Group
		g.Schedule = g.Schedule.Tomorrow()
		tomorrow.Members = append(tomorrow.Members, forecast.Member{Group: &g, Cell: p.Cell})
	}
	first := tomorrow.Members[0].Group
	return Source{Position: c.Whole, Weight: 1, Resampling: forecast.Resampling{
		Schedule: first.Schedule, Blend: tomorrow, Signs: first.Signs, Levels: s.Settings.Levels,
		Horizon: c.Horizon, Seed: s.Settings.Seed,
	}}
}

func (q Quantiles) sources(s *Study) (sources []Source) {
	for level, one := range q {
		one.Schedule = one.Schedule.Tomorrow()
		sources = append(sources, Source{Position: s.Position.Valued(one.Options), First: level, Weight: 1, Resampling: forecast.Resampling{
			Schedule: one.Schedule, Quantile: &one, Signs: []float64{one.Sign}, Levels: []float64{one.Level},
			Horizon: s.RootHorizon(), Seed: s.Settings.Seed,
		}})
	}
	return sources
}

// Sources returns the bootstraps behind a model's intervals, and nil if it has none.
func (s *Study) Sources(index int) []Source { return s.Models[index].Forecaster.sources(s) }

// ExactIntervals returns the intervals that a model has in closed form. A sum of several forecasts has none.
func ExactIntervals(sources []Source) model.Exact {
	if len(sources) != 1 {
		return model.Exact{}
	}
	return sources[0].Exact()
}

// Batches returns the steps of one source.
func (s *Study) Batches(src Source, coverage float64) (steps []Step) {
	for src.Batch = 0; src.Batch*forecast.BatchSize < interval.Replicates(coverage); src.Batch++ {
		task := Task{Stage: ResampleStage, Position: &src.Position, Resampling: new(src.Resampling)}
		steps = append(steps, s.Data.NewStep(task, 0, src.Cost(src.Position.Of(s.UnitBook))))
	}
	return steps
}

// IntervalSteps returns the steps of a model's intervals, to be listed in Need.Analyses. They
// wait for no other step, and no other step waits for them.
func (s *Study) IntervalSteps(index int, coverage float64) (steps []Step) {
	sources := s.Sources(index)
	if closed := ExactIntervals(sources); closed.VaR != nil && closed.ES != nil {
		return nil
	}
	for _, src := range sources {
		steps = append(steps, s.Batches(src, coverage)...)
	}
	return steps
}

// AskedIntervals returns the IntervalSteps of every model, if the settings ask for an interval.
func (s *Study) AskedIntervals() (steps []Step) {
	for index := 0; s.Settings.Interval != nil && index < len(s.Models); index++ {
		steps = append(steps, s.IntervalSteps(index, *s.Settings.Interval)...)
	}
	return steps
}
