package present

import (
	"slices"
	"strconv"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
)

// The page keeps the choosers "model", "level" and "side" from view to view.

// ModelAsked returns the index in the settings of the model that the question names under a key, or else the fallback.
func ModelAsked(q section.Question, key string, asked settings.Settings, fallback int) int {
	if index, err := strconv.Atoi(q.Value(key)); err == nil && index >= 0 && index < len(asked.Models) {
		return index
	}
	return fallback
}

// LastOnShow is the key under which the page names the model that it last showed.
const LastOnShow = "lastOnShow"

// likelyModel guesses, before anything has run, what ChooseModel will give.
func likelyModel(q section.Question, asked settings.Settings) int {
	likely := asked.Headline()
	if likely < 0 {
		likely = ModelAsked(q, LastOnShow, asked, 0)
	}
	return ModelAsked(q, "model", asked, likely)
}

// ChooseModel offers the models that the result holds. The default is the one recommended on the side asked for.
func ChooseModel(s *section.Section, q section.Question, r *report.Result) *report.ModelReport {
	return r.Report.Models[s.Choose(q, "model", "Model", ModelOptions(r), recommended(q, r))]
}

// FollowModel is ChooseModel with a first option that goes on following the recommendation.
func FollowModel(s *section.Section, q section.Question, r *report.Result) *report.ModelReport {
	models, options, best := r.Report.Models, ModelOptions(r), recommended(q, r)
	if len(r.Settings.Models) == 1 {
		return models[0]
	}
	follow := section.Option{Value: "recommended", Label: "Recommended: " + models[best].Label, StandsFor: options[best].Value}
	if !Settled(r) {
		follow.Label = "So far: " + models[best].Label
	}
	if chosen := s.Choose(q, "model", "Model", append([]section.Option{follow}, options...), 0); chosen > 0 {
		return models[chosen-1]
	}
	return models[best]
}

// Settled reports whether the models that are still to come cannot change the recommendation.
func Settled(r *report.Result) bool {
	return len(r.Pending) == 0 || slices.ContainsFunc(r.Report.Models, func(m *report.ModelReport) bool { return m.Index == r.Settings.Headline() })
}

func recommended(q section.Question, r *report.Result) int {
	return r.Recommended(LevelAsked(q, r.Settings)).Model
}

// ModelOptions are the models that the result holds.
func ModelOptions(r *report.Result) []section.Option {
	return list.Mapped(r.Report.Models, func(m *report.ModelReport) section.Option {
		return section.Option{Value: strconv.Itoa(m.Index), Label: m.Label}
	})
}

// ChooseLevel offers the level and the side, and returns an index into
// ModelReport.Levels. The default is 99%, or else the highest level.
func ChooseLevel(s *section.Section, q section.Question, asked settings.Settings) int {
	levels := asked.Levels
	options := list.Mapped(levels, func(level float64) section.Option {
		return section.Option{Value: strconv.FormatFloat(level, 'f', -1, 64), Label: figure.LevelText(level)}
	})
	usual := slices.Index(levels, 0.99)
	if usual < 0 {
		usual = slices.Index(levels, slices.Max(levels))
	}
	return s.Choose(q, "level", "Level", options, usual) + ChooseSide(s, q, asked)
}

// LevelAsked returns what ChooseLevel does, without offering the choice.
func LevelAsked(q section.Question, asked settings.Settings) int {
	return ChooseLevel(new(section.Section), q, asked)
}

// ChooseSide returns the index into ModelReport.Levels of the side's first level.
func ChooseSide(s *section.Section, q section.Question, asked settings.Settings) int {
	var options []section.Option
	for _, side := range asked.Sides() {
		options = append(options, section.Option{Value: side, Label: Plural(side)})
	}
	return s.Choose(q, "side", "Side", options, 0) * len(asked.Levels)
}

// Narrowed returns the settings with only the level and the side asked for.
func Narrowed(q section.Question, asked settings.Settings) settings.Settings {
	index, levels := LevelAsked(q, asked), asked.Levels
	asked.Side, asked.Levels = asked.Sides()[index/len(levels)], []float64{levels[index%len(levels)]}
	return asked
}

// Plural gives "Losses" or "Gains".
func Plural(side string) string {
	if side == settings.Gain {
		return "Gains"
	}
	return "Losses"
}

// ModelCell shows a model's label with its colour.
func ModelCell(model *report.ModelReport) export.Cell {
	return export.Cell{Text: model.Label, Model: &model.Index}
}

// DayLabel is the date of a day of the book, or its number from 1, as chart.Days takes it.
func DayLabel(s *plan.Study, day int) string {
	if s.Book.Dates != nil {
		return s.Book.Dates[day]
	}
	return strconv.Itoa(s.Book.Rows[day] - s.Book.Rows[0] + 1)
}

// DayLabels labels a number of consecutive days of the book.
func DayLabels(s *plan.Study, from, days int) []string {
	labels := make([]string, days)
	for i := range labels {
		labels[i] = DayLabel(s, from+i)
	}
	return labels
}

// EveryDay labels all the days of the book.
func EveryDay(s *plan.Study) []string { return DayLabels(s, 0, s.Book.Days()) }

// PeriodLabels labels the periods that are tested, by their first days.
func PeriodLabels(s *plan.Study) []string {
	return list.Mapped(s.Periods[:len(s.Periods)-1], func(day int) string { return DayLabel(s, day) })
}
