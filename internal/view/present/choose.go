package present

import (
	"slices"
	"strconv"

	"varlab/internal/export"
	"varlab/internal/section"
	"varlab/internal/study"
)

// The page keeps the choosers "model", "level" and "side" from view to view.

// ChosenModel returns the index in the settings of the model asked for. The default
// is the last, which is the one that the user added most recently.
func ChosenModel(q section.Question, settings study.Settings) int {
	options := make([]section.Option, len(settings.Models))
	for i := range options {
		options[i].Value = strconv.Itoa(i)
	}
	return q.Pick("model", options, len(options)-1)
}

// ChooseModel is Question.model, among the models that the result holds.
func ChooseModel(s *section.Section, q section.Question, r *study.Result) *study.ModelReport {
	models := r.Report.Models
	options := make([]section.Option, len(models))
	for i, model := range models {
		options[i] = section.Option{Value: strconv.Itoa(model.Index), Label: model.Label}
	}
	return models[s.Choose(q, "model", "Model", options, len(models)-1)]
}

// ChooseLevel offers the level and the side, and returns an index into
// ModelReport.Levels. The default is 99%, or else the highest level.
func ChooseLevel(s *section.Section, q section.Question, settings study.Settings) int {
	levels := settings.Levels
	options := make([]section.Option, len(levels))
	for i, level := range levels {
		options[i] = section.Option{Value: strconv.FormatFloat(level, 'f', -1, 64), Label: section.LevelText(level)}
	}
	usual := slices.Index(levels, 0.99)
	if usual < 0 {
		usual = slices.Index(levels, slices.Max(levels))
	}
	return s.Choose(q, "level", "Level", options, usual) + ChooseSide(s, q, settings)
}

// ChooseSide returns the index into ModelReport.Levels of the side's first level.
func ChooseSide(s *section.Section, q section.Question, settings study.Settings) int {
	var options []section.Option
	for _, side := range settings.Sides() {
		options = append(options, section.Option{Value: side, Label: Plural(side)})
	}
	return s.Choose(q, "side", "Side", options, 0) * len(settings.Levels)
}

// Narrowed returns the settings with only the level and the side asked for.
func Narrowed(q section.Question, settings study.Settings) study.Settings {
	index, levels := ChooseLevel(new(section.Section), q, settings), settings.Levels
	settings.Side, settings.Levels = settings.Sides()[index/len(levels)], []float64{levels[index%len(levels)]}
	return settings
}

// Plural gives "Losses" or "Gains".
func Plural(side string) string {
	if side == study.Gain {
		return "Gains"
	}
	return "Losses"
}

// ModelCell shows a model's label with its colour.
func ModelCell(model *study.ModelReport) export.Cell {
	return export.Cell{Text: model.Label, Model: &model.Index}
}

// DayLabel is the date of a day of the book, or its number from 1, as chart.Days takes it.
func DayLabel(s *study.Study, day int) string {
	if s.Book.Dates != nil {
		return s.Book.Dates[day]
	}
	return strconv.Itoa(s.Book.Rows[day] - s.Book.Rows[0] + 1)
}

// EveryDay labels all the days of the book.
func EveryDay(r *study.Study) []string {
	labels := make([]string, r.Book.Days())
	for day := range labels {
		labels[day] = DayLabel(r, day)
	}
	return labels
}

// PeriodLabels labels the periods that are tested, by their first days.
func PeriodLabels(s *study.Study) []string {
	labels := make([]string, len(s.Periods)-1)
	for i := range labels {
		labels[i] = DayLabel(s, s.Periods[i])
	}
	return labels
}
