// Package study turns Settings into steps, and the steps' results into a
// Report. It holds no formula.
package study

import (
	"cmp"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/model/forecast"
	"varlab/internal/model/shocks"
	"varlab/internal/model/volatilities"
	"varlab/internal/stats/diagnose"
	"varlab/internal/stats/shock"
)

// A Study is settings resolved against a dataset.
type Study struct {
	Settings Settings // resolved
	Data     *Dataset
	Book     *portfolio.Book
	// Periods are the days of the Book that are forecast, ending with tomorrow.
	Periods []int

	position   position
	unit       *portfolio.Book // Book is size times this
	size       float64
	schedule   forecast.Schedule
	notes      []notice.Note
	models     []recipe
	groups     []*group
	groupByKey map[string]*group
	quantiles  quantiles // of all models
	// usualWindow says that the user has set none.
	usualWindow bool
}

const defaultWindow = 500

var defaultLevels = []float64{0.95, 0.99}

// New resolves valid settings against the data.
func New(data *Dataset, settings Settings) (*Study, error) {
	s := &Study{Settings: settings, Data: data, groupByKey: map[string]*group{}}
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
	s.position = position{Returns: settings.Returns, Regime: settings.Regime}
	holdings, size := settings.Portfolio.Unit()
	s.size = size
	s.position.hold(holdings)
	unit, err := s.Data.open(s.position)
	if err != nil {
		return err
	}
	s.unit, s.Book, s.notes = unit.book, unit.book.Resized(s.size), slices.Concat(s.Data.Notes, unit.notes)
	if s.unit.Kind == portfolio.Simple && holdings.Rebalance != portfolio.Never {
		// Here a value only names the unit, so the steps are those of a run without one.
		holdings.Value, holdings.Rebalance = nil, ""
		s.position.hold(holdings)
	}
	return nil
}

// Question returns what the user must settle before any figure is shown, or nil.
func (s *Study) Question() *notice.Problem {
	return notice.Ask(slices.Concat(s.Data.Doubts, s.Book.Doubts(s.Settings.Portfolio, s.Data.Data, s.Settings.Input)))
}

func (s *Study) onlyGiven() bool {
	models := s.Settings.Models
	return models != nil && !slices.ContainsFunc(models, func(m Model) bool { return !m.ReadsFile() })
}

func (s *Study) resolveWindow() error {
	days, window := s.Book.Days(), s.Settings.Window
	switch {
	case s.onlyGiven() && days > 0:
		s.Settings.Window = nil
	case days < 2 || window == nil && days < 4:
		return notice.Problemf("too-short", "There are only %d returns to work with, which is too few for any window. Use a longer series, or widen the dates and the choice of markets.", days)
	case window == nil:
		s.Settings.Window, s.usualWindow = new(Rows(min(defaultWindow, days/2))), true
	case *window == AllRows:
		s.Settings.Window = new(Rows(days))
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

func (s *Study) window() int { return int(*cmp.Or(s.Settings.Window, new(Rows(0)))) }

// WindowStart returns the first day of tomorrow's window, and 0 if the models need none.
func (s *Study) WindowStart() int {
	if s.Settings.Window == nil {
		return 0
	}
	return s.schedule.Start(s.schedule.Last)
}

func (s *Study) resolveModels() error {
	settings := &s.Settings
	if settings.Levels == nil {
		settings.Levels = defaultLevels
		if i := slices.IndexFunc(settings.Models, Model.ReadsFile); i >= 0 {
			settings.Levels = settings.Models[i].reader().Levels(settings.Models[i].Options)
		}
	}
	asked, defaults := settings.Models, slices.DeleteFunc(defaultModels(), func(m Model) bool { return m.MinWindow() > s.window() })
	if asked == nil {
		asked = defaults
	}
	// Resolved settings name the same models, and must give the same notes.
	if len(defaults) < len(catalogue.Default) && slices.EqualFunc(asked, defaults, func(a, b Model) bool { return a.Name == b.Name }) {
		s.notef("short-window", "A window of %s is too short for the GARCH models among the defaults, so they are left out.", s.counted(s.window()))
	}
	settings.Models = make([]Model, len(asked))
	for i, m := range asked {
		settings.Models[i] = settings.fill(m)
		if !s.Book.Nonlinear() { // every valuation is exact
			delete(settings.Models[i].Options, model.Valuation.Key)
		}
		// The resolved settings always have a window, so they must say in another way that a blend sees more.
		if method, ok := m.Entry().Method().(model.Blend); ok && s.usualWindow && !settings.Expanding && !m.Options.Has(model.Of) && !m.Options.Has(model.History) {
			settings.Models[i].Options[model.History.Key] = float64(method.Rows)
		}
	}
	return strict.Levels(settings.Levels)
}

func defaultModels() (models []Model) {
	for _, name := range catalogue.Default {
		models = append(models, Model{Name: name})
	}
	return models
}

// ScalingOf returns how a model is taken to the horizon. That is Auto only for a blend's own rule, and "" for a horizon of one row.
func (s Settings) ScalingOf(m Model) string {
	_, hasNoPaths := m.Entry().Method().(model.Quantile)
	switch {
	case s.Horizon == 1 || m.ReadsFile():
		return ""
	case s.Simulates() && !hasNoPaths:
		return Simulate
	case s.Scaling == Auto && !m.Blends():
		return SquareRoot
	}
	return s.Scaling
}

// HistoricalSimulation returns the name of that model.
func HistoricalSimulation() string {
	return model.Cell{Volatility: volatilities.Constant, Shock: shocks.Empirical}.Name()
}

// QuantileRule is that of the first model that is plain historical simulation. The decomposition and the stress tests follow it.
func (s Settings) QuantileRule() string {
	if i := slices.IndexFunc(s.Models, func(m Model) bool { return m.Name == HistoricalSimulation() }); i >= 0 {
		return s.Models[i].Options.Word(shocks.QuantileRule)
	}
	return shock.Lower
}

// Simulates reports whether the horizon is reached by paths, for every model that has any.
func (s Settings) Simulates() bool {
	return s.Horizon > 1 && (s.Scaling == Simulate || s.Scaling == Auto && s.Portfolio.Matures())
}

// horizon is that of the cells of the grid.
func (s *Study) horizon() forecast.Horizon {
	settings := s.Settings
	if settings.Horizon == 1 {
		return forecast.Horizon{Days: 1}
	}
	return forecast.Horizon{Days: settings.Horizon, Simulate: settings.Simulates(), Drift: settings.Scaling == Drift, Overlap: settings.Overlap}
}

// rootHorizon is that of a model that has no paths, and so scales by the square root of time.
func (s *Study) rootHorizon() forecast.Horizon {
	horizon := s.horizon()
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
	s.schedule = forecast.Schedule{First: first, Last: s.Book.Days(), Window: s.window(), Expanding: s.Settings.Expanding, Refit: s.Settings.Refit}
	s.Periods = s.schedule.Periods(s.schedule.All(), s.horizon())
	s.noteDesign()
	return nil
}

// noteDesign tells what the settings mean for the backtest.
func (s *Study) noteDesign() {
	if s.horizon().Overlap {
		s.notef("overlap", "The %d-%[2]s periods overlap, so one bad %[2]s falls in several of them and violations cluster by construction. This invalidates the tests, which therefore give no verdict.", s.Settings.Horizon, s.Noun())
	}
	if !s.Period().IsDay() && s.usesRegimes() {
		s.notes = append(s.notes, notice.Warnf("regime", "The rule that tells turbulent markets from calm ones is made for daily data. Here it reads %s at a time, and finds none in the first %s.",
			s.counted(diagnose.RegimeBlock), s.counted(diagnose.RegimeHistory)))
	}
	if len(s.Periods) == 1 {
		s.notef("no-backtest", "The window leaves no period to backtest, so there is only the forecast for the next one. Shorten the window to test the models.")
	}
}

func (s *Study) usesRegimes() bool {
	return s.Settings.Regime != "all" || slices.ContainsFunc(s.Settings.Models, func(m Model) bool {
		_, switches := m.Entry().Method().(model.Switch)
		return switches
	})
}

func (s *Study) notef(code, format string, args ...any) {
	s.notes = append(s.notes, notice.Notef(code, format, args...))
}
