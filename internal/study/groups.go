package study

import (
	"fmt"
	"maps"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/volatility"
)

// A group is the cells that share a fit on one position.
type group struct {
	forecast.Group
	position   position
	book       *portfolio.Book
	parameters int
}

// A part is one cell of a group.
type part struct {
	group *group
	cell  int
}

func (p part) track(side int) forecast.Track { return forecast.Track{Cell: p.cell, Side: side} }

func (s *Study) newCells(r recipe) (*cells, error) {
	entry, schedule, c := r.Entry(), r.schedule, &cells{horizon: s.horizon()}
	c.switcher, _ = entry.Method().(model.Switch)
	for _, definition := range entry.Cells() {
		if err := s.admit(r, definition.Volatility); err != nil {
			return nil, err
		}
		vol, cell := forecast.Compose(definition, r.Options)
		if r.Options.Word(model.Mean) == model.AutoMean {
			vol.Mean = s.chooseMean(r, vol, schedule)
		}
		for _, asset := range s.assetsOf(r.Model) {
			held := s.position.valued(r.Options)
			held.Asset = asset
			p := s.join(forecast.Group{Volatility: vol, Schedule: schedule}, held, cell.PerUnit(vol, s.size))
			if c.parts = append(c.parts, p); definition.Volatility.Ranged && !p.group.book.HasRanges() {
				return nil, lacksRanges(r, p.group.book)
			}
		}
		s.noteShortTail(r, c.parts[len(c.parts)-1])
		s.noteDeltas(r, definition)
	}
	return c, nil
}

func lacksRanges(r recipe, book *portfolio.Book) error {
	if len(book.Names) > 1 || book.Nonlinear() {
		return r.problem("%s needs the highs and lows of one asset, and a portfolio or a position that is repriced has none of its own. Hold one asset, or choose another volatility.", r.label)
	}
	return r.problem("%s needs each %s's high and low, and the data has none for %s that say more than its closes. Load prices with highs and lows, or choose another volatility.",
		r.label, book.Period.Noun(), book.Names[0])
}

func (s *Study) admit(r recipe, vol *model.Volatility) error {
	if vol.Admit == nil {
		return nil
	}
	assets := len(s.Book.Names)
	if len(s.assetsOf(r.Model)) > 1 {
		assets = 1
	}
	remark, err := vol.Admit(assets, r.schedule.Window)
	if err != nil {
		return notice.Problemf("limit", "%s %v.", r.label, err).At("models")
	}
	if remark.Message != "" {
		s.noteOn(r, remark)
	}
	return nil
}

// chooseMean picks the ARMA order by BIC on the portfolio's first window.
func (s *Study) chooseMean(r recipe, vol forecast.Volatility, schedule forecast.Schedule) volatility.Mean {
	held := s.position.valued(r.Options)
	mean, _ := remember(&s.Data.means, Hash(held, vol, schedule.First, schedule.Start(schedule.First)), func() (volatility.Mean, error) {
		book, from := held.of(s.unit), schedule.Start(schedule.First)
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
func (s *Study) assetsOf(m Model) []int {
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
func (s *Study) noteDeltas(r recipe, cell model.Cell) {
	repriced := cell.Shock.Simulates || s.horizon().Simulate
	if !cell.Volatility.MultiAsset() || repriced || !s.Book.Nonlinear() || s.position.valued(r.Options).Valuation == portfolio.Delta {
		return
	}
	note := notice.Notef("deltas", "this model can only use the positions' deltas, so it leaves out gamma and convexity. Monte Carlo on the same volatilities reprices them.")
	if s.Book.HoldsOptions() {
		note.Severity = notice.Warning
	}
	s.noteOn(r, note)
}

// join puts a cell into the group that has its fit, starting one if need be.
func (s *Study) join(fit forecast.Group, held position, cell forecast.Cell) part {
	key := fmt.Sprint(fit, held.Asset, held.Driver, held.Valuation)
	g := s.groupByKey[key]
	if g == nil {
		g = &group{Group: fit, position: held, book: held.of(s.unit)}
		g.Seed = s.Settings.Seed
		for _, side := range s.Settings.Sides() {
			g.Signs = append(g.Signs, sign(side))
		}
		g.parameters = len(g.Volatility.Names(g.book))
		s.groupByKey[key], s.groups = g, append(s.groups, g)
	}
	i := slices.IndexFunc(g.Cells, func(c forecast.Cell) bool { return c.Shock == cell.Shock && maps.Equal(c.Options, cell.Options) })
	if i < 0 {
		i, g.Cells = len(g.Cells), append(g.Cells, cell)
	}
	return part{g, i}
}
