package plan

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
	"varlab/internal/study/settings"
)

// A Group is the cells that share a fit on one position.
type Group struct {
	forecast.Group
	position   Position
	Book       *portfolio.Book
	Parameters int          // how many a fit estimates
	models     map[int]bool // the indices of those that use it
}

// A Part is one cell of a group.
type Part struct {
	Group *Group
	Cell  int
}

// Track returns the part on one side.
func (p Part) Track(side int) forecast.Track { return forecast.Track{Cell: p.Cell, Side: side} }

func (s *Study) newCells(r Recipe) (*Cells, error) {
	entry, schedule, c := r.Entry(), r.Schedule, &Cells{Horizon: s.Horizon()}
	c.Switcher, _ = entry.Method().(model.Switch)
	if stated := r.StatedSize(); stated != "" && len(s.assetsOf(r.Model)) > 1 {
		return nil, r.Problem("%s forecasts each holding alone, but its stated %s is that of them all together. "+
			"Let it diversify, or state each asset's own under CCC.", r.Label, stated)
	}
	for _, definition := range entry.Cells() {
		if err := s.admit(r, definition.Volatility); err != nil {
			return nil, err
		}
		vol, cell := forecast.Compose(definition, r.Options)
		if r.Options.Word(model.Mean) == model.AutoMean {
			vol.Mean = s.chooseMean(r, vol, schedule)
		}
		for _, asset := range s.assetsOf(r.Model) {
			held := s.Position.Valued(r.Options)
			held.Asset = asset
			p := s.join(forecast.Group{Volatility: vol, Schedule: schedule, Overlap: s.overlap()}, held, cell.PerUnit(vol, s.Size))
			if c.Parts = append(c.Parts, p); definition.Volatility.Ranged && !p.Group.Book.HasRanges() {
				return nil, lacksRanges(r, p.Group.Book)
			}
		}
		s.noteShortTail(r, c.Parts[len(c.Parts)-1])
		s.noteDeltas(r, definition)
	}
	return c, nil
}

func lacksRanges(r Recipe, book *portfolio.Book) error {
	if len(book.Names) > 1 || book.Nonlinear() {
		return r.Problem("%s needs the highs and lows of one asset, and a portfolio or a position that is repriced has none of its own. Hold one asset, or choose another volatility.", r.Label)
	}
	return r.Problem("%s needs each %s's high and low, and the data has none for %s that say more than its closes. Load prices with highs and lows, or choose another volatility.",
		r.Label, book.Period.Noun(), book.Names[0])
}

func (s *Study) admit(r Recipe, vol *model.Volatility) error {
	if vol.Check != nil && s.misfit == nil {
		s.misfit, _ = errors.AsType[*notice.Problem](r.CheckNames(s.Book.Names))
		if err := vol.Check(r.Options, s.Book.Names, r.Schedule.Window); err != nil {
			s.misfit = notice.Problemf("model", "%s %v.", r.Label, err).At("models")
		}
	}
	if vol.Admit == nil {
		return nil
	}
	assets := len(s.Book.Names)
	if len(s.assetsOf(r.Model)) > 1 {
		assets = 1
	}
	remark, err := vol.Admit(assets, r.Schedule.Window)
	if err != nil {
		return notice.Problemf("limit", "%s %v.", r.Label, err).At("models")
	}
	if remark.Message != "" {
		s.noteOn(r, remark)
	}
	return nil
}

// chooseMean picks the ARMA order by BIC on the portfolio's first window.
func (s *Study) chooseMean(r Recipe, vol forecast.Volatility, schedule forecast.Schedule) volatility.Mean {
	held := s.Position.Valued(r.Options)
	mean, _ := remember(&s.Data.means, Hash(held, vol, schedule.First, schedule.Start(schedule.First)), func() (volatility.Mean, error) {
		book, from := held.Of(s.UnitBook), schedule.Start(schedule.First)
		return volatility.ChooseMean(vol.Series(), book.Window(from, schedule.First, new([]float64)), book.Ranges(from, schedule.First)...), nil
	})
	if mean.Zero {
		s.noteOn(r, notice.Notef("mean", "BIC on the first window chose a zero mean."))
	} else {
		s.noteOn(r, notice.Notef("mean", "BIC on the first window chose ARMA(%d,%d) with a constant for the mean.", mean.AR, mean.MA))
	}
	return mean
}

// assetsOf returns the values of position.Asset that a model runs on.
func (s *Study) assetsOf(m settings.Model) []int {
	parts := s.Book.PartsAtRisk()
	if m.Options[model.Diversified.Key] != false || len(s.Book.Parts()) == 1 || parts == nil {
		return []int{0}
	}
	for i := range parts {
		parts[i]++
	}
	return parts
}

// noteDeltas tells when a model of each asset cannot see the curvature of the positions.
func (s *Study) noteDeltas(r Recipe, cell model.Cell) {
	repriced := cell.Shock.Simulates || s.Horizon().Simulate
	if !cell.Volatility.MultiAsset() || repriced || !s.Book.Nonlinear() || s.Position.Valued(r.Options).Valuation == portfolio.Delta {
		return
	}
	note := notice.Notef("deltas", "this model can only use the positions' deltas, so it leaves out gamma and convexity. Monte Carlo on the same volatilities reprices them.")
	if s.Book.HoldsOptions() {
		note.Severity = notice.Warning
	}
	s.noteOn(r, note)
}

// join puts a cell into the group that has its fit, starting one if need be.
func (s *Study) join(fit forecast.Group, held Position, cell forecast.Cell) Part {
	key := fmt.Sprint(fit, held.Asset, held.Driver, held.Valuation)
	g := s.groupByKey[key]
	if g == nil {
		g = &Group{Group: fit, position: held, Book: held.Of(s.UnitBook), models: map[int]bool{}}
		g.Seed, g.Signs = s.Settings.Seed, list.Mapped(s.Settings.Sides(), settings.Sign)
		g.Parameters = len(g.Volatility.Names(g.Book))
		s.groupByKey[key], s.groups = g, append(s.groups, g)
	}
	g.models[len(s.Models)] = true
	i := slices.IndexFunc(g.Cells, func(c forecast.Cell) bool { return c.Shock == cell.Shock && reflect.DeepEqual(c.Options, cell.Options) })
	if i < 0 {
		i, g.Cells = len(g.Cells), append(g.Cells, cell)
	}
	return Part{g, i}
}

// noteShortTail tells when the backtest asks a sample for a quantile beyond its worst outcome. The forecast has a warning of its own.
func (s *Study) noteShortTail(r Recipe, p Part) {
	level := slices.Max(s.Settings.Levels)
	if size, noun := s.SampleOf(p, r.Schedule.First); size > 0 && shock.TailCount(size, level) < 1 {
		s.noteOn(r, notice.Notef("short-tail", "a sample of %s holds less than one outcome beyond %s, so the backtest at that level is of its worst outcome.",
			notice.Counted(size, noun), figure.LevelText(level)))
	}
}

// SampleOf returns the size of the smallest sample, of days or of paths, that a cell's figures are read off; 0 if there is none.
func (s *Study) SampleOf(p Part, day int) (size int, noun string) {
	cell := p.Group.Cells[p.Cell]
	paths, days := cell.Options.Count(model.Paths), day-p.Group.Start(day)
	if cell.Law(p.Group.Volatility).StopsAtWorst() && (paths == 0 || days < paths) {
		return days, s.Noun()
	}
	return paths, "path"
}
