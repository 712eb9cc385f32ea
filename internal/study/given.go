package study

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/notice"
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
	return first, s.checkGivenLevels()
}

func (s *Study) checkGivenLevels() error {
	for _, model := range s.Settings.Models {
		columns := model.Columns("var")
		for _, level := range s.Settings.Levels {
			if model.Name == "given" && columns[level] == "" {
				return notice.Problemf("given", "The given model has no VaR column for the level %g. Add one to its option var, or drop that level.", level).
					At("levels", notice.Choice{Label: "Use the levels that it has", Value: slices.Sorted(maps.Keys(columns))})
			}
		}
	}
	return nil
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

func (s *Study) givenForecasts(model Model, level float64) forecasts {
	valueAtRisk, notes := s.readGiven(model.Columns("var")[level])
	es, more := s.readGiven(model.Columns("es")[level])
	return forecasts{valueAtRisk, es, append(notes, more...)}
}

// readGiven returns a column for each period and NaN for tomorrow, in the unit
// of the losses and positive for a loss. No column gives all NaN.
func (s *Study) readGiven(name string) (forecasts []float64, notes []notice.Note) {
	forecasts = slices.Repeat([]float64{math.NaN()}, len(s.Periods))
	days := s.Periods[:len(s.Periods)-1]
	if name == "" || len(days) == 0 {
		return forecasts, nil
	}
	column, negatives := s.givenColumn(name), 0
	for i, day := range days {
		forecasts[i] = column[day] * s.givenScale(day)
		if column[day] < 0 {
			negatives++
		}
	}
	if 2*negatives > len(days) {
		for i := range days {
			forecasts[i] = 0 - forecasts[i]
		}
		notes = append(notes, notice.Notef("given-sign", "the column %q is mostly negative, so it is taken as a quantile of returns and its sign is turned. Here VaR and ES are positive for a loss.", name))
	}
	// A forecast is a few standard deviations; far more or less suggests another unit.
	if ratio := stat.Mean(forecasts[:len(days)], nil) / stat.StdDev(s.losses(), nil); ratio > 30 && !math.IsInf(ratio, 0) || ratio < 0.1 {
		notes = append(notes, notice.Notef("given-unit", "the column %q averages %.3g times the standard deviation of the losses. Check that it is in the same unit as the returns, and not in percent or money.", name, ratio))
	}
	return forecasts, notes
}

// givenScale takes a given forecast from the unit of the returns to that of the position.
func (s *Study) givenScale(day int) float64 {
	if exposures := s.Book.Exposures(day); len(exposures) == 1 {
		return math.Abs(exposures[0])
	}
	return s.Book.Scale(day)
}
