package plan

import (
	"fmt"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/study/settings"
)

// A Recipe is a model of the settings, ready to be run.
type Recipe struct {
	settings.Model
	Forecaster Forecaster
	Label      string
	Schedule   forecast.Schedule
}

// A Forecaster is how a model makes its forecasts: *Cells, Quantiles or Given.
type Forecaster interface {
	// steps returns those that the forecasts need, each after those it needs.
	steps(p *Plan) []Step
	// sources returns the bootstraps whose figures, times their weights, add up to tomorrow's forecast.
	sources(s *Study) []Source
}

func (s *Study) composeModels() error {
	for i, label := range s.Settings.Labels() {
		r := Recipe{Model: s.Settings.Models[i], Label: label}
		if s.needsDays(r.Model) {
			return s.refuseActual(r)
		}
		schedule, err := s.scheduleOf(r)
		if err != nil {
			return err
		}
		r.Schedule = schedule
		switch method := r.Entry().Method().(type) {
		case nil, model.Switch:
			r.Forecaster, err = s.newCells(r)
		case model.Blend:
			r.Forecaster, r.Schedule, err = s.newBlend(r, method)
		case model.Reader:
			r.Forecaster, err = s.newGiven(r, method)
		case model.Quantile:
			r.Forecaster, err = s.newQuantiles(r)
		default:
			err = fmt.Errorf("the model %s has the unknown method %T", r.Name, method)
		}
		if err != nil {
			return err
		}
		s.Models = append(s.Models, r)
	}
	return nil
}

func (s *Study) scheduleOf(r Recipe) (forecast.Schedule, error) {
	schedule, needed := s.Schedule, s.MinWindow(r.Model)
	if own := r.Options.Count(model.OwnWindow); own > schedule.Window {
		return schedule, r.Problem("%s has its own window of %s, which is longer than the run's window of %d. Raise the run's window, or lower the model's.", r.Label, s.counted(own), schedule.Window)
	} else if own > 0 {
		schedule.Window, schedule.Expanding = own, false
	}
	if schedule.Window >= needed {
		return schedule, nil
	}
	problem := notice.Problemf("window", "%s needs a window of at least %s, and has %d. Use a longer window (the data has %d returns) or a simpler model.", r.Label, s.counted(needed), schedule.Window, s.Book.Days())
	if needed > s.Book.Days() || r.Options.Has(model.OwnWindow) {
		return schedule, problem.At("models")
	}
	return schedule, problem.At("window", notice.Choice{Label: "Use the shortest window that will do", Value: needed})
}

// noteOn adds a note on the model that is being composed. Its message is a sentence to follow the label.
func (s *Study) noteOn(r Recipe, note notice.Note) {
	if note = note.On(len(s.Models), r.Label); !slices.ContainsFunc(s.Notes, note.Same) {
		s.Notes = append(s.Notes, note)
	}
}

// CellsOf returns the cells of the grid that a model is made of, and nil if it has none.
func (s *Study) CellsOf(index int) *Cells {
	c, _ := s.Models[index].Forecaster.(*Cells)
	return c
}
