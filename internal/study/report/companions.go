package report

import (
	"cmp"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/attribution"
	"varlab/internal/book/portfolio"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// A GroupReport is the part that some of the holdings have in the risk.
type GroupReport struct {
	Name string `json:"name"`
	// Value is their net value, or their share of it. It is null under price changes and for profit and loss.
	Value  figure.Number `json:"value"`
	Levels []GroupLevel  `json:"levels"`
}

// A GroupLevel holds a group's figures at one level, on one side.
type GroupLevel struct {
	At
	// StandAlone is the forecast for the group by itself. Component is its part in that for all the holdings.
	StandAlone attribution.Risk `json:"standAlone"`
	Component  attribution.Risk `json:"component"`
}

// At names a level and a side, and says why a figure there is undefined.
type At struct {
	Level  float64 `json:"level"`
	Side   string  `json:"side"`
	Reason string  `json:"reason,omitempty"`
}

// An AlternativeReport is the forecast for other holdings.
type AlternativeReport struct {
	Label  string             `json:"label"`
	Unit   string             `json:"unit"` // as in DataReport
	Levels []AlternativeLevel `json:"levels"`
}

// An AlternativeLevel holds their figures at one level, on one side.
type AlternativeLevel struct {
	At
	attribution.Risk
	Warnings []notice.Note `json:"warnings"`
}

// Companions returns all that the Report needs.
func Companions(s *plan.Study) []plan.Companion {
	companions := slices.Concat(GroupCompanions(s), Alternatives(s), BenchmarkCompanions(s))
	if limit := s.Settings.Limit; limit != nil {
		return append(companions, WatchCompanions(s, *limit)...)
	}
	return companions
}

// AddCompanions completes the Report with them.
func (r *Result) AddCompanions() {
	models := r.recommendedModels()
	r.Report.Groups = r.Groups(models, func(level int) *attribution.Breakdown {
		if r.Report.Decomposition == nil {
			return r.Division(models[level], attribution.ByPart).At(level)
		}
		return r.Report.Decomposition.Levels[level].Recommended
	})
	for _, c := range Alternatives(r.Study) {
		r.Report.Alternatives = append(r.Report.Alternatives, r.Alternative(c, models))
	}
	r.Report.Benchmark = r.Benchmark(models)
	if limit := r.Settings.Limit; limit != nil {
		r.Report.Limit = new(r.Watch(*limit, models[0]))
	}
}

// Companion returns the result of one under a model, or the reason why it has none.
func (r *Result) Companion(c plan.Companion, m *ModelReport) (*Result, string) {
	own, reason, _ := r.Beside(c, m.Index) // an error has stopped the view's needs
	if own == nil {
		return nil, reason
	}
	return r.Companions[slices.IndexFunc(r.Companions, func(other *Result) bool { return reflect.DeepEqual(other.Settings, own.Settings) })], ""
}

// forecastsOf returns a companion's next figures at each level, by the model given for that level.
// It also returns its book, unless no model could forecast it.
func (r *Result) forecastsOf(c plan.Companion, models []*ModelReport) (levels []AlternativeLevel, book *portfolio.Book) {
	var own *Result
	var reason string
	for i, m := range models {
		if i == 0 || m != models[i-1] {
			own, reason = r.Companion(c, m)
		}
		level := AlternativeLevel{At{m.Levels[i].Level, m.Levels[i].Side, reason}, undefinedRisk(), []notice.Note{}}
		if own != nil {
			next := own.Report.Models[0].Levels[i].Next
			level.Risk, level.Reason, level.Warnings, book = next.Risk(), next.Reason, next.Warnings, own.Book
		}
		levels = append(levels, level)
	}
	return levels, book
}

func undefinedRisk() attribution.Risk {
	return attribution.Risk{VaR: figure.Undefined(), ES: figure.Undefined()}
}

// Alternatives returns the companions of those in the settings.
func Alternatives(s *plan.Study) []plan.Companion {
	return list.Mapped(s.Settings.AlternativeHoldings(), s.Alternative)
}

// Alternative takes the model of each level.
func (r *Result) Alternative(c plan.Companion, models []*ModelReport) AlternativeReport {
	levels, book := r.forecastsOf(c, models)
	return AlternativeReport{c.Label, unitName(cmp.Or(book, r.Book)), levels}
}

// GroupCompanions returns each group by itself, unless it has nothing at risk.
func GroupCompanions(s *plan.Study) (companions []plan.Companion) {
	for _, g := range s.Book.Groups(s.Settings.Portfolio) {
		if c, atRisk := groupCompanion(s, g); atRisk {
			companions = append(companions, c)
		}
	}
	return companions
}

func groupCompanion(s *plan.Study, g portfolio.Group) (c plan.Companion, atRisk bool) {
	c.Others = settings.Others{Holdings: s.Book.Only(s.Settings.Portfolio, g.Parts), Label: g.Name}
	return c, slices.ContainsFunc(s.Book.PartsAtRisk(), func(part int) bool { return slices.Contains(g.Parts, part) })
}

// Groups takes the model of each level, and its breakdown by part there, which may be nil.
func (r *Result) Groups(models []*ModelReport, breakdown func(level int) *attribution.Breakdown) (groups []GroupReport) {
	for _, g := range r.Book.Groups(r.Settings.Portfolio) {
		values := list.Picked(r.Book.PartValues(r.Book.Days()), g.Parts)
		group := GroupReport{Name: g.Name, Value: figure.Number(floats.Sum(values))}
		if r.Book.Kind == portfolio.Change {
			group.Value = figure.Undefined()
		}
		for i, alone := range r.standAlone(g, models, floats.Norm(values, 1)) {
			level := GroupLevel{alone.At, alone.Risk, undefinedRisk()}
			if b := breakdown(i); b != nil {
				level.Component = b.Sum(g.Parts)
			}
			group.Levels = append(group.Levels, level)
		}
		groups = append(groups, group)
	}
	return groups
}

func (r *Result) standAlone(g portfolio.Group, models []*ModelReport, gross float64) []AlternativeLevel {
	c, atRisk := groupCompanion(r.Study, g)
	if !atRisk {
		return list.Mapped(models[0].Levels, func(l *LevelReport) AlternativeLevel { return AlternativeLevel{At: At{Level: l.Level, Side: l.Side}} })
	}
	levels, book := r.forecastsOf(c, models)
	// Weights that drift are shares of the value of all that is held, and by itself the group has another.
	for i := 0; book != nil && !book.Money && i < len(levels); i++ {
		levels[i].Risk = levels[i].Times(gross / floats.Norm(book.Exposures(book.Days()), 1))
	}
	return levels
}
