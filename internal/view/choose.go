package view

import (
	"slices"
	"strconv"

	"varlab/internal/export"
	"varlab/internal/study"
)

// The page keeps the choosers "model", "level" and "side" from view to view.

// model returns the index in the settings of the model asked for. The default
// is the last, which is the one that the user added most recently.
func (q Question) model(settings study.Settings) int {
	options := make([]Option, len(settings.Models))
	for i := range options {
		options[i].Value = strconv.Itoa(i)
	}
	return q.pick("model", options, len(options)-1)
}

// chooseModel is Question.model, among the models that the result holds.
func (s *Section) chooseModel(q Question, r *study.Result) *study.ModelReport {
	models := r.Report.Models
	options := make([]Option, len(models))
	for i, model := range models {
		options[i] = Option{strconv.Itoa(model.Index), model.Label}
	}
	return models[s.choose(q, "model", "Model", options, len(models)-1)]
}

// chooseLevel offers the level and the side, and returns an index into
// ModelReport.Levels. The default is 99%, or else the highest level.
func (s *Section) chooseLevel(q Question, settings study.Settings) int {
	levels := settings.Levels
	options := make([]Option, len(levels))
	for i, level := range levels {
		options[i] = Option{strconv.FormatFloat(level, 'f', -1, 64), levelText(level)}
	}
	usual := slices.Index(levels, 0.99)
	if usual < 0 {
		usual = slices.Index(levels, slices.Max(levels))
	}
	return s.choose(q, "level", "Level", options, usual) + s.chooseSide(q, settings)
}

// chooseSide returns the index into ModelReport.Levels of the side's first level.
func (s *Section) chooseSide(q Question, settings study.Settings) int {
	var options []Option
	for _, side := range settings.Sides() {
		options = append(options, Option{side, plural(side)})
	}
	return s.choose(q, "side", "Side", options, 0) * len(settings.Levels)
}

// narrowed returns the settings with only the level and the side asked for.
func (q Question) narrowed(settings study.Settings) study.Settings {
	index, levels := new(Section).chooseLevel(q, settings), settings.Levels
	settings.Side, settings.Levels = settings.Sides()[index/len(levels)], []float64{levels[index%len(levels)]}
	return settings
}

// plural gives "Losses" or "Gains".
func plural(side string) string {
	if side == study.Gain {
		return "Gains"
	}
	return "Losses"
}

// modelCell shows a model's label with its colour.
func modelCell(model *study.ModelReport) export.Cell {
	return export.Cell{Text: model.Label, Model: &model.Index}
}

// dayLabel is the date of a day of the book, or its number from 1, as chart.Days takes it.
func dayLabel(s *study.Study, day int) string {
	if s.Book.Dates != nil {
		return s.Book.Dates[day]
	}
	return strconv.Itoa(s.Book.Rows[day] - s.Book.Rows[0] + 1)
}

// everyDay labels all the days of the book.
func everyDay(r *study.Study) []string {
	labels := make([]string, r.Book.Days())
	for day := range labels {
		labels[day] = dayLabel(r, day)
	}
	return labels
}

// periodLabels labels the periods that are tested, by their first days.
func periodLabels(s *study.Study) []string {
	labels := make([]string, len(s.Periods)-1)
	for i := range labels {
		labels[i] = dayLabel(s, s.Periods[i])
	}
	return labels
}
