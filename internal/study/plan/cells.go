package plan

import (
	"varlab/internal/model"
	"varlab/internal/model/forecast"
)

// Cells forecasts with cells of the grid. Most models have one part. An
// undiversified model has one for each asset, to be added up, a switching
// model one for each regime, and a blend one for each member.
type Cells struct {
	Parts   []Part
	Horizon forecast.Horizon

	Switcher model.Switch
	chosen   []int // the switcher's choice for each day, once asked for

	// The rest is set for a blend. Its members are fitted as any cells are, and one step averages them.
	Average *forecast.Blend
	Whole   Position // the one that it forecasts
	Members []Recipe // the models of the parts, each with a label
	Own     bool     // the user has not named them
	reserve string   // the label of the model that its own members fall back on
}

// Blends reports whether the parts are averaged.
func (c *Cells) Blends() bool { return c != nil && c.Average != nil }

func (c *Cells) steps(p *Plan) (steps []Step) {
	for _, part := range c.Parts {
		own := p.StepsOf(part.Group)
		if own.Fit.Key != "" {
			steps = append(steps, own.Fit)
		}
		if steps = append(steps, own.Prediction); !c.Blends() {
			steps = append(steps, own.Risk)
		}
	}
	if c.Blends() {
		return append(steps, p.AveragingStep(c))
	}
	return steps
}

// InForce returns the parts whose forecasts make up the model's on a day of the book.
func (c *Cells) InForce(s *Study, day int) []Part {
	from, to := c.Places(s, day)
	return c.Parts[from:to]
}

// Places returns the same parts as a range of indices.
func (c *Cells) Places(s *Study, day int) (from, to int) {
	switch {
	case c.Blends():
		return c.Average.InForce(day)
	case c.Switcher != nil:
		return c.Choice(s, day), c.Choice(s, day) + 1
	}
	return 0, len(c.Parts)
}

// Weight is what each of the parts in force counts for.
func (c *Cells) Weight(s *Study, day int) float64 {
	if !c.Blends() {
		return 1
	}
	return 1 / float64(len(c.InForce(s, day)))
}

// Choice returns the index of the part that a switching model uses on a day.
func (c *Cells) Choice(s *Study, day int) int {
	if c.chosen == nil {
		c.chosen = c.Switcher.Choose(s.Book.Series())
	}
	return c.chosen[day]
}

// FiltersFactors reports whether the parts forecast the book's drivers, and not its own gains.
func (c *Cells) FiltersFactors() bool { return c.Blends() && c.Average.Drivers > 0 }

// HasDistribution reports whether the model forecasts a whole distribution, as a sum of stand-alone VaRs does not.
func (c *Cells) HasDistribution() bool { return c.Single() || c.Blends() }

// Single reports whether each forecast is that of one cell, and so has one fit.
func (c *Cells) Single() bool {
	return c != nil && !c.Blends() && (c.Switcher != nil || len(c.Parts) == 1)
}
