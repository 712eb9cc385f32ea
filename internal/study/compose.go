package study

import (
	"fmt"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
)

// A recipe is a model of the settings, ready to be run.
type recipe struct {
	Model
	forecaster
	label    string
	schedule forecast.Schedule
}

// A forecaster makes one model's forecasts. There is one kind for the cells of
// the grid, alone or switched between, and one for each other method of a model.Direct.
// A level is an index into ModelReport.Levels.
type forecaster interface {
	// steps returns those that the forecasts need, each after those it needs.
	steps(p *Plan) []Step
	forecasts(r *Result, level int) forecasts
	// flags returns what was unusual about the forecast for each period, or nil.
	flags(r *Result, level int) []model.Flags
	// describe adds the fits behind tomorrow's forecast.
	describe(r *Result, report *ModelReport)
	paths(r *Result, level int) []forecast.Path
	days(r *Result, level, period int) []*model.Day
}

// forecasts are for each period and then tomorrow.
type forecasts struct {
	valueAtRisk, es []float64
	// noVaR and noES say why a figure is NaN, should one be.
	noVaR, noES string
	// withoutES is set when no ES was forecast at all.
	withoutES bool
	notes     []notice.Note
}

func (s *Study) composeModels() error {
	for i, label := range s.Settings.labels() {
		r := recipe{Model: s.Settings.Models[i], label: label}
		schedule, err := s.scheduleOf(r)
		if err != nil {
			return err
		}
		r.schedule = schedule
		switch method := r.Entry().Method().(type) {
		case nil, model.Switch:
			r.forecaster, err = s.newCells(r)
		case model.Blend:
			r.forecaster, r.schedule, err = s.newBlend(r, method)
		case model.Reader:
			r.forecaster, err = s.newReader(r, method)
		case model.Quantile:
			r.forecaster, err = s.newQuantiles(r)
		default:
			err = fmt.Errorf("the model %s has the unknown method %T", r.Name, method)
		}
		if err != nil {
			return err
		}
		s.models = append(s.models, r)
	}
	return nil
}

func (s *Study) scheduleOf(r recipe) (forecast.Schedule, error) {
	schedule, needed := s.schedule, r.MinWindow()
	if own := r.Options.Count(model.OwnWindow); own > schedule.Window {
		return schedule, r.problem("%s has its own window of %s, which is longer than the run's window of %d. Raise the run's window, or lower the model's.", r.label, s.counted(own), schedule.Window)
	} else if own > 0 {
		schedule.Window, schedule.Expanding = own, false
	}
	if schedule.Window >= needed {
		return schedule, nil
	}
	problem := notice.Problemf("window", "%s needs a window of at least %s, and has %d. Use a longer window (the data has %d returns) or a simpler model.", r.label, s.counted(needed), schedule.Window, s.Book.Days())
	if needed > s.Book.Days() || r.Options.Has(model.OwnWindow) {
		return schedule, problem.At("models")
	}
	return schedule, problem.At("window", notice.Choice{Label: "Use the shortest window that will do", Value: needed})
}

// noteOn adds a note on the model that is being composed. Its message is a sentence to follow the label.
func (s *Study) noteOn(r recipe, note notice.Note) {
	if note = note.On(len(s.models), r.label); !slices.ContainsFunc(s.notes, note.Same) {
		s.notes = append(s.notes, note)
	}
}

// sign is what turns a return into a side's outcome.
func sign(side string) float64 {
	if side == Gain {
		return 1
	}
	return -1
}
