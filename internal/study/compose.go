package study

import (
	"math"
	"slices"

	"varlab/internal/covariance"
	"varlab/internal/forecast"
	"varlab/internal/notice"
	"varlab/internal/portfolio"
	"varlab/internal/shock"
	"varlab/internal/volatility"
)

// A recipe is a model as cells of the grid. Most have one part. An undiversified
// model has one for each asset, to be added up; switching has one for each
// regime; given has none.
type recipe struct {
	Model
	label string
	parts []part
}

type part struct {
	group *group
	cell  int
}

// A group is the cells that share a fit on one position.
type group struct {
	forecast.Group
	position   position
	book       *portfolio.Book
	parameters int
}

// switchingCells are the cells of the switching model for calm and for turbulent days.
var switchingCells = []string{"garch/t", "garch/gpd"}

// cells returns the grid cells that the model is made of.
func (m Model) cells() []Model {
	switch m.Name {
	case "given":
		return nil
	case "switching":
		return []Model{{switchingCells[0], m.Options}, {switchingCells[1], m.Options}}
	}
	return []Model{m}
}

func (m Model) mean() volatility.Mean {
	orders, _ := m.Options["mean"].(map[string]any)
	ar, _ := orders["ar"].(float64)
	ma, _ := orders["ma"].(float64)
	return volatility.Mean{Zero: m.word("mean") == "zero", AR: int(ar), MA: int(ma)}
}

// compose translates a resolved cell of the grid for package forecast.
func (m Model) compose() (forecast.Row, forecast.Cell) {
	entry := m.Entry()
	cell := forecast.Cell{
		Shock: entry.Shock, Rule: m.word("quantile"), Decay: m.number("decay"),
		Resamples: int(m.number("resamples")), Paths: int(m.number("paths")),
	}
	if slices.Contains(entry.Options, "nu") {
		cell.Nu = m.number("nu")
		cell.FitNu = m.word("nu") == "fit" || !m.has("nu") && entry.Shock != "montecarlo"
	}
	if entry.Shock == "gpd" {
		cell.Tail = shock.Tail{Fraction: m.number("tail"), Count: int(m.number("exceedances")), Threshold: m.number("threshold"), Fixed: m.has("threshold")}
	}
	if m.MultiAsset() {
		return forecast.Row{Covariance: covariance.Spec{Model: entry.Row, Mean: m.mean()}}, cell
	}
	spec := volatility.Spec{Model: entry.Row, P: int(m.number("p")), Q: int(m.number("q")), Mean: m.mean(), Lambda: m.number("lambda"), Shock: "normal"}
	if garchFamily := spec.P > 0; garchFamily && (cell.Shock == "t" || cell.Shock == "skewt") {
		spec.Shock, spec.Nu = cell.Shock, cell.Nu
	}
	return forecast.Row{Volatility: spec}, cell
}

// minShapeWindow is the fewest residuals from which the shape of a distribution is estimated.
const minShapeWindow = 20

// MinWindow returns the shortest window that a valid model accepts.
func (m Model) MinWindow() int {
	shortest := 0
	for _, model := range m.resolved(false).cells() {
		row, cell := model.compose()
		shortest = max(shortest, row.Series().MinWindow())
		switch {
		case cell.Tail.Fraction > 0:
			shortest = max(shortest, int(math.Ceil(shock.MinExcesses/cell.Tail.Fraction-1e-9)))
		case cell.Shock == "gpd":
			shortest = max(shortest, minShapeWindow, cell.Tail.Count+1)
		case cell.FitNu || cell.Shock == "skewt" || cell.Shock == "cornish-fisher":
			shortest = max(shortest, minShapeWindow)
		}
	}
	return shortest
}

func (s *Study) composeModels() error {
	shared := map[groupID]*group{}
	for i, label := range labels(s.Settings.Models) {
		r := recipe{Model: s.Settings.Models[i], label: label}
		schedule, err := s.scheduleOf(r)
		if err != nil {
			return err
		}
		for _, model := range r.cells() {
			row, cell := model.compose()
			if assets := len(s.Book.Names); row.Covariance.Model == covariance.SumDiff && assets > maxSumDiffAssets {
				return notice.Problemf("limit", "%s fits a GARCH model for every pair, so it takes at most %d assets, and there are %d. Hold fewer, or use ccc or dcc.", label, maxSumDiffAssets, assets).At("models")
			}
			if cell.Tail.Fixed && row.Volatility.Model == "constant" {
				cell.Tail.Threshold /= s.size
			}
			if model.word("mean") == "auto" {
				row = s.chooseMean(r.label, row, schedule)
			}
			for _, asset := range s.assetsOf(model) {
				r.parts = append(r.parts, s.join(shared, groupID{row, schedule, asset}, cell))
			}
		}
		s.noteShortTail(r, schedule)
		s.noteComposite(r, schedule)
		s.models = append(s.models, r)
	}
	return nil
}

func (s *Study) scheduleOf(r recipe) (forecast.Schedule, error) {
	schedule, needed := s.schedule, r.MinWindow()
	if own := int(r.number("window")); own > schedule.Window {
		return schedule, r.problem("%s has its own window of %d days, which is longer than the run's window of %d. Raise window, or lower the model's.", r.label, own, schedule.Window)
	} else if own > 0 {
		schedule.Window, schedule.Expanding = own, false
	}
	if schedule.Window >= needed {
		return schedule, nil
	}
	problem := notice.Problemf("window", "%s needs a window of at least %d days, and has %d. Use a longer window (the data has %d returns) or a simpler model.", r.label, needed, schedule.Window, s.Book.Days())
	if needed > s.Book.Days() || r.has("window") {
		return schedule, problem.At("models")
	}
	return schedule, problem.At("window", notice.Choice{Label: "Use the shortest window that will do", Value: needed})
}

// chooseMean picks the ARMA order by BIC on the portfolio's first window.
func (s *Study) chooseMean(label string, row forecast.Row, schedule forecast.Schedule) forecast.Row {
	mean, _ := remember(&s.Data.means, Hash(s.position, row, schedule.First, schedule.Start(schedule.First)), func() (volatility.Mean, error) {
		return volatility.ChooseMean(row.Series(), s.unit.Window(schedule.Start(schedule.First), schedule.First, new([]float64))), nil
	})
	note := notice.Notef("mean", "%s: BIC on the first window chose ARMA(%d,%d) with a constant for the mean.", label, mean.AR, mean.MA)
	if mean.Zero {
		note = notice.Notef("mean", "%s: BIC on the first window chose a zero mean.", label)
	}
	if !slices.ContainsFunc(s.notes, note.Same) {
		s.notes = append(s.notes, note)
	}
	return row.WithMean(mean)
}

// assetsOf returns the values of position.Asset that a model runs on.
func (s *Study) assetsOf(m Model) []int {
	if m.Options["diversified"] != false || len(s.Book.Names) == 1 {
		return []int{0}
	}
	var assets []int
	for i, exposure := range s.Book.Exposures(0) {
		if exposure != 0 {
			assets = append(assets, i+1)
		}
	}
	return assets
}

type groupID struct {
	row      forecast.Row
	schedule forecast.Schedule
	asset    int
}

// join puts a cell into the group that has its fit, starting one if need be.
func (s *Study) join(shared map[groupID]*group, id groupID, cell forecast.Cell) part {
	g := shared[id]
	if g == nil {
		g = &group{Group: forecast.Group{Row: id.row, Schedule: id.schedule, Seed: s.Settings.Seed}, position: s.position, book: s.unit}
		if g.position.Asset = id.asset; id.asset > 0 {
			g.book = s.unit.Asset(id.asset - 1)
		}
		for _, side := range s.Settings.Sides() {
			g.Signs = append(g.Signs, sign(side))
		}
		g.parameters = len(id.row.Names(g.book))
		shared[id], s.groups = g, append(s.groups, g)
	}
	if !slices.Contains(g.Cells, cell) {
		g.Cells = append(g.Cells, cell)
	}
	return part{g, slices.Index(g.Cells, cell)}
}

// sign is what turns a return into a side's outcome.
func sign(side string) float64 {
	if side == Gain {
		return 1
	}
	return -1
}
