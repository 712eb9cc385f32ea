package report

import (
	"math"

	"varlab/internal/book/attribution"
	"varlab/internal/study/settings"
)

// A Division divides one model's next VaR and ES among the sources of risk.
type Division struct {
	attribution.Forecast
	model *ModelReport
}

// At returns the breakdown at a level, and nil if the model has no figure there.
func (d Division) At(level int) *attribution.Breakdown {
	at := d.model.Levels[level]
	if !at.Next.VaR.Defined() {
		return nil
	}
	return new(d.Divide(at.Next.Risk(), at.Level, at.Side))
}

// Risk returns the VaR and the ES alone.
func (n Next) Risk() attribution.Risk { return attribution.Risk{VaR: n.VaR, ES: n.ES} }

// Division gathers what a model takes the sources to do next: its own scenarios or covariances if it has any, and
// otherwise the days of its window, brought up to date unless its volatility is constant.
func (r *Result) Division(m *ModelReport, by attribution.Divider) Division {
	recipe, c, tomorrow, days := r.Models[m.Index], r.cellsOf(m.Index), len(r.loss), float64(r.Settings.Horizon)
	f := attribution.Forecast{Tails: true, Drift: days, Stretch: math.Sqrt(days)}
	if r.Settings.ScalingOf(recipe.Model) == settings.SquareRoot {
		f.Drift = f.Stretch
	}
	if filtered := c.filtered(r, tomorrow); filtered != nil {
		if f.Sources = by(filtered.Book(), filtered.Scenarios()); c.Horizon.Simulate {
			f.Drift, f.Stretch = 1, 1 // its scenarios span the horizon already
		}
		return Division{f, m}
	}
	book := r.Position.Valued(recipe.Options).Of(r.Book)
	f.Sources = by(book, book.History(recipe.Schedule.Start(book.Days()), book.Days()))
	f.Undiversified = c.Cells != nil && !c.HasDistribution()
	if c.Cells != nil && !c.Blends() {
		part := c.InForce(r.Study, r.Schedule.Last)[0]
		vol, cell := part.Group.Volatility, part.Group.Cells[part.Cell]
		f.Tails = cell.Law(vol).OfSample != nil || book.HoldsOptions() && cell.Definition().Simulates
		definition := vol.Definition()
		hasMatrix := definition.Matrix != "" && !definition.ConstantVolatility || definition.Draws
		switch {
		case hasMatrix && !f.Tails && c.Single() && f.AreReturns():
			f.Means, f.Matrix = c.days(r, 0, tomorrow)[0].Assets()
			return Division{f, m}
		case vol.Steady():
			if vol.Mean.Zero && !f.Tails || vol.Mean.Removed {
				f.Drift = 0
			}
			return Division{f, m}
		}
	}
	// An option's gains are lopsided, so no volatility of its own would suit them.
	if !book.HoldsOptions() {
		f.Sources = f.Current()
		f.Drift = 0
	}
	return Division{f, m}
}

// recommendedModels returns the one at each of ModelReport.Levels.
func (r *Result) recommendedModels() (models []*ModelReport) {
	for level := range r.Settings.LevelCount() {
		models = append(models, r.Report.Models[r.choice(level).Model])
	}
	return models
}

func (r *Result) divideRecommended(into *attribution.Decomposition, by attribution.Divider) {
	var division Division
	for level, m := range r.recommendedModels() {
		if !m.Levels[level].Next.VaR.Defined() {
			continue
		}
		if division.model != m {
			division = r.Division(m, by)
		}
		into.Levels[level].Recommended = division.At(level)
	}
}
