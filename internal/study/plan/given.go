package plan

import (
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/model"
)

// firstGivenDay returns the first day, from the one proposed, on which every
// given column has a forecast. Tools leave their own window empty, so leading
// gaps are skipped; a later gap is refused.
func (s *Study) firstGivenDay(proposed int) (int, error) {
	first, names := proposed, s.Settings.Request().Extra
	for _, name := range names {
		start := slices.IndexFunc(s.givenColumn(name), func(v float64) bool { return !math.IsNaN(v) })
		if start < 0 {
			return 0, notice.Problemf("given", "The column %q holds no forecast. Choose another column for the given model.", name).At("models")
		}
		first = max(first, start)
	}
	for _, name := range names {
		if gap := slices.IndexFunc(s.givenColumn(name)[first:], math.IsNaN); gap >= 0 {
			return 0, notice.Problemf("given", "The column %q has no forecast for %s. Fill that cell, delete its row, or narrow the dates.", name, s.Book.DayName(first+gap)).At("models")
		}
	}
	if first > proposed {
		s.notef("given-start", "The given forecasts begin on %s, so the backtest does too.", s.Book.DayName(first))
	}
	return first, nil
}

// givenColumn returns a column's value on each day of the book.
func (s *Study) givenColumn(name string) []float64 {
	column := s.Data.Extra[slices.Index(s.Data.ExtraNames, name)]
	values := make([]float64, s.Book.Days())
	for day, row := range s.Book.Rows {
		values[day] = column[row]
	}
	return values
}

// Given takes its forecasts from columns of the user's file. It has no steps and no fit.
type Given struct {
	Method  model.Reader
	Options model.Options
}

func (s *Study) newGiven(r Recipe, method model.Reader) (Given, error) {
	levels := method.Levels(r.Options)
	for _, level := range s.Settings.Levels {
		if !slices.Contains(levels, level) {
			return Given{}, notice.Problemf("given", "%s has no VaR column for the level %g. Name one, or drop that level.", r.Label, level).
				At("levels", notice.Choice{Label: "Use the levels that it has", Value: levels})
		}
	}
	return Given{method, r.Options}, nil
}

func (Given) steps(*Plan) []Step      { return nil }
func (Given) sources(*Study) []Source { return nil }

// TestedColumn returns a column's value for each period that is tested, in the unit of the losses.
func (s *Study) TestedColumn(name string) []float64 {
	column, values := s.givenColumn(name), make([]float64, len(s.Periods)-1)
	for i := range values {
		values[i] = column[s.Periods[i]] * s.givenScale(s.Periods[i])
	}
	return values
}

// givenScale takes a given forecast from the unit of the returns to that of the position.
func (s *Study) givenScale(day int) float64 {
	if s.Book.Positions() != nil {
		return 1 // positions have no one size, so their forecasts are in money
	}
	if exposures := s.Book.Exposures(day); len(exposures) == 1 {
		return math.Abs(exposures[0])
	}
	return s.Book.Scale(day)
}
