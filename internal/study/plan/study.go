// Package plan resolves settings against the data, and lays out the steps that answer them. It also runs the
// steps that forecast, by calling package forecast. Package report reads their results.
package plan

import (
	"cmp"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/attribution"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/settings"
)

// A Study is settings resolved against a dataset.
type Study struct {
	Settings settings.Settings // resolved
	Data     *Dataset
	Book     *portfolio.Book
	// Periods are the days of the Book that are forecast, ending with tomorrow.
	Periods []int

	// The steps run on the UnitBook, which is Book divided by Size. So a new size of the position refits nothing.
	UnitBook *portfolio.Book
	Size     float64
	// Position is that of the whole UnitBook.
	Position Position
	Schedule forecast.Schedule
	// Notes are those on the files, the holdings and the settings.
	Notes  []notice.Note
	Models []Recipe

	groups     []*Group
	groupByKey map[string]*Group
	quantiles  Quantiles // of all models
	// usualWindow says that the user has set none.
	usualWindow bool
	// misfit says why a model's options do not suit the holdings. That is no fault in the study of a companion.
	misfit *notice.Problem
}

const defaultWindow = 500

var defaultLevels = []float64{0.95, 0.99}

// New resolves valid settings against the data.
func New(data *Dataset, settings settings.Settings) (*Study, error) {
	s := &Study{Settings: settings, Data: data, groupByKey: map[string]*Group{}}
	if settings.Limit != nil {
		s.Settings.Limit = new(settings.Limit.Filled())
	}
	for _, resolve := range []func() error{s.openBook, s.resolveWindow, s.resolveModels, s.layOutDays, s.composeModels, s.checkSize} {
		if err := resolve(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Study) openBook() error {
	settings := &s.Settings
	settings.Input.Kind = s.Data.Kind
	if s.Data.Kind == market.Returns {
		settings.Input.Percent = new(s.Data.Percent)
	}
	s.Position = Position{Returns: settings.Returns, Regime: settings.Regime}
	holdings, size := settings.Portfolio.Unit()
	s.Size = size
	s.Position.hold(holdings)
	unit, notes, err := s.Data.Open(s.Position)
	if err != nil {
		return err
	}
	s.UnitBook, s.Book, s.Notes = unit, unit.Resized(s.Size), slices.Concat(s.Data.Notes, notes)
	if s.UnitBook.Kind == portfolio.Simple && holdings.Rebalance != portfolio.Never {
		// Here a value only names the unit, so the steps are those of a run without one.
		holdings.Value, holdings.Rebalance = nil, ""
		s.Position.hold(holdings)
	}
	return s.Book.CheckGroups(settings.Portfolio)
}

// Question returns what the user must settle before any figure is shown, or nil.
func (s *Study) Question() *notice.Problem {
	return cmp.Or(notice.Ask(slices.Concat(s.Data.Doubts, s.doubts())), s.misfit)
}

func (s *Study) doubts() []notice.Spot {
	return s.Book.Doubts(s.Settings.Portfolio, s.Data.Data, s.Settings.Input)
}

// Past returns what the stress tests draw on.
func (s *Study) Past() attribution.Past {
	past := attribution.Past{Unbroken: s.Book, Data: s.Data.Data, First: s.WindowStart()}
	if everyDay := s.Position; everyDay.Regime != "all" {
		everyDay.Regime = "all"
		unit, _, _ := s.Data.Open(everyDay) // it has been opened on the way to the regime's days
		past.Unbroken = unit.Resized(s.Size)
	}
	return past
}

func (s *Study) onlyGiven() bool {
	models := s.Settings.Models
	return models != nil && !slices.ContainsFunc(models, func(m settings.Model) bool { return !m.ReadsFile() })
}

func (s *Study) resolveWindow() error {
	days, window := s.Book.Days(), s.Settings.Window
	switch {
	case s.onlyGiven() && days > 0:
		s.Settings.Window = nil
	case days < 2 || window == nil && days < 4:
		return notice.Problemf("too-short", "There are only %d returns to work with, which is too few for any window. Use a longer series, or widen the dates and the choice of markets.", days)
	case window == nil:
		s.Settings.Window, s.usualWindow = new(settings.Rows(min(defaultWindow, days/2))), true
	case *window == settings.AllRows:
		s.Settings.Window = new(settings.Rows(days))
	case int(*window) > days:
		return notice.Problemf("window", "The window of %s is longer than the %d returns in the data. Use a window of at most %d, or more data.", s.counted(int(*window)), days, days).
			At("window", notice.Choice{Label: "Use a shorter window", Value: max(2, min(defaultWindow, days/2))})
	}
	return nil
}

// Noun is what one row of the data spans, such as "day".
func (s *Study) Noun() string { return s.Period().Noun() }

// Period is the time from one row of the data to the next.
func (s *Study) Period() market.Period { return s.Data.Period }

// counted writes "250 days", or whatever the rows are.
func (s *Study) counted(rows int) string { return notice.Counted(rows, s.Noun()) }

func (s *Study) window() int { return int(*cmp.Or(s.Settings.Window, new(settings.Rows(0)))) }

// WindowStart returns the first day of tomorrow's window, and 0 if the models need none.
func (s *Study) WindowStart() int {
	if s.Settings.Window == nil {
		return 0
	}
	return s.Schedule.Start(s.Schedule.Last)
}

func (s *Study) resolveModels() error {
	asked := &s.Settings
	if asked.Levels == nil {
		asked.Levels = defaultLevels
		if i := slices.IndexFunc(asked.Models, settings.Model.ReadsFile); i >= 0 {
			asked.Levels = asked.Models[i].Reader().Levels(asked.Models[i].Options)
		}
	}
	models, defaults := asked.Models, slices.DeleteFunc(settings.DefaultModels(), func(m settings.Model) bool { return m.MinWindow() > s.window() })
	if models == nil {
		models = slices.DeleteFunc(slices.Clone(defaults), s.needsDays)
	}
	// The note goes by the names, so that it also appears when the resolved settings are run again.
	if len(defaults) < len(catalogue.Default) && slices.EqualFunc(models, defaults, func(a, b settings.Model) bool { return a.Name == b.Name }) {
		s.notef("short-window", "A window of %s is too short for the GARCH models among the defaults, so they are left out.", s.counted(s.window()))
	}
	asked.Models = make([]settings.Model, len(models))
	for i, m := range models {
		asked.Models[i] = asked.Fill(m)
		if !s.Book.Nonlinear() { // every valuation is exact
			delete(asked.Models[i].Options, model.Valuation.Key)
		}
		// A blend looks further back than the default window. The resolved settings must give the same run, so they say that.
		if method, ok := m.Entry().Method().(model.Blend); ok && s.usualWindow && !asked.Expanding && !m.Options.Has(model.Of) && !m.Options.Has(model.History) {
			asked.Models[i].Options[model.History.Key] = float64(method.Rows)
		}
	}
	return strict.Levels(asked.Levels)
}

// Horizon returns how the cells of the grid reach the horizon.
func (s *Study) Horizon() forecast.Horizon {
	asked := s.Settings
	if asked.Horizon == 1 {
		return forecast.Horizon{Days: 1}
	}
	return forecast.Horizon{
		Days: asked.Horizon, Simulate: asked.Simulates(), Drift: asked.Scaling == settings.Drift, Actual: asked.Scaling == settings.Actual,
		Overlap: asked.Overlap, EveryDay: asked.EveryDay,
	}
}

// RootHorizon is that of a model that has no paths, and so scales by the square root of time.
func (s *Study) RootHorizon() forecast.Horizon {
	horizon := s.Horizon()
	horizon.Simulate = false
	return horizon
}

func (s *Study) layOutDays() error {
	if s.Settings.WarmUp > s.Book.Days() {
		return notice.Problemf("window", "The first forecast is to follow %s returns, and the data has %s.", notice.Grouped(s.Settings.WarmUp), notice.Grouped(s.Book.Days())).At("warmUp")
	}
	first, err := s.firstGivenDay(max(s.window(), s.Settings.WarmUp))
	if err != nil {
		return err
	}
	s.Schedule = forecast.Schedule{First: first, Last: s.Book.Days(), Window: s.window(), Expanding: s.Settings.Expanding, Refit: s.Settings.Refit}
	s.Periods = s.Schedule.Periods(s.Schedule.All(), s.Horizon())
	s.noteDesign()
	return nil
}

// noteDesign tells what the settings mean for the backtest.
func (s *Study) noteDesign() {
	if days := s.overlap(); days > 0 && s.window() > 0 {
		s.notef("actual", "The window's %d-%s returns overlap, so they are worth only about %d independent ones. Only models with a constant volatility can take them.",
			days, s.Noun(), s.window()/days)
	}
	if s.Horizon().Overlap {
		s.notef("overlap", "The %d-%[2]s periods overlap, so one bad %[2]s falls in several of them and violations cluster by construction. This invalidates the tests, which therefore give no verdict.", s.Settings.Horizon, s.Noun())
	}
	if !s.Period().IsDay() && s.usesRegimes() {
		s.Notes = append(s.Notes, notice.Warnf("regime", "The rule that tells turbulent markets from calm ones is made for daily data. Here it reads %s at a time, and finds none in the first %s.",
			s.counted(diagnose.RegimeBlock), s.counted(diagnose.RegimeHistory)))
	}
	if len(s.Periods) == 1 {
		s.notef("no-backtest", "The window leaves no period to backtest, so there is only the forecast for the next one. Shorten the window to test the models.")
	}
}

func (s *Study) usesRegimes() bool {
	return s.Settings.Regime != "all" || slices.ContainsFunc(s.Settings.Models, func(m settings.Model) bool {
		_, switches := m.Entry().Method().(model.Switch)
		return switches
	})
}

func (s *Study) notef(code, format string, args ...any) {
	s.Notes = append(s.Notes, notice.Notef(code, format, args...))
}

// TestedNoun is what one loss of the backtest spans: "day" or "month", say, and "period" over a longer horizon.
func (s *Study) TestedNoun() string {
	if s.Settings.Horizon > 1 {
		return "period"
	}
	return s.Noun()
}
