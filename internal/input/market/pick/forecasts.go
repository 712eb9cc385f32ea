package pick

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/source"
)

// markForecasts finds forecasts that are headed just "var" or "ES". "var" may also mean variation, and ES is a futures
// contract. So the column must keep one sign and stand beside gains and losses, and an ES needs a VaR beside it.
func (p *picker) markForecasts(columns []*source.Column) {
	mark := func(named func(*source.Column) bool) {
		for _, c := range list.Where(columns, named) {
			if b := p.BehaviourOf(c); (b.Negatives == 0 || b.Negatives == b.Count) && slices.ContainsFunc(source.Without(columns, []*source.Column{c}), p.HasNegatives) {
				c.Role, c.Exact = heading.Forecast, true
			}
		}
	}
	mark(func(c *source.Column) bool { return c.Role == heading.Change && c.Phrase == "var" })
	if source.HasRole(columns, heading.Forecast) {
		mark(func(c *source.Column) bool { return c.Role == heading.Unknown && heading.NamesShortfall(c.Label) })
	}
}

// A givenModel is the entry of the settings' models that backtests columns, which it names by level.
type givenModel struct {
	Model string            `json:"model"`
	Label string            `json:"label,omitempty"`
	VaR   map[string]string `json:"var"`
	ES    map[string]string `json:"es,omitempty"`
}

// OfferForecasts offers to backtest the columns of VaR in a file. A level that the
// headers do not give is asked for: to take it from the violations would make any forecast pass.
func OfferForecasts(s *source.File, f *notes.List) {
	columns := source.Without(list.Where(s.Candidates(), func(c *source.Column) bool { return c.Role == heading.Forecast }), s.Picked)
	var choices []notice.Choice
	for _, level := range []float64{0.99, 0.975, 0.95} {
		if models := givenModels(columns, level); len(models) > 0 {
			label := fmt.Sprintf("Backtest them as %.3g%% VaR", 100*level)
			choices = append(choices, notice.Choice{Label: label, Value: models})
		}
	}
	if stated := givenModels(columns, 0); len(stated) > 0 {
		choices = []notice.Choice{{Label: "Backtest these forecasts", Value: stated}}
	}
	if len(choices) > 0 {
		f.Note(notice.Notef("forecasts", "There are forecasts%s: %s. They can be backtested against the outcomes beside them.",
			s.InFile(), notice.Listed(source.HeadersOf(columns), notes.FewNames)).At("models", choices...))
	}
}

// givenModels groups the columns by the model that their headers name, and keeps
// the models that have the levels of the first.
func givenModels(columns []*source.Column, unstated float64) (models []*givenModel) {
	byName := map[string]*givenModel{}
	shortfalls := list.Where(columns, func(c *source.Column) bool { return heading.NamesShortfall(c.Label) })
	for _, c := range slices.Concat(source.Without(columns, shortfalls), shortfalls) {
		level, _ := heading.Level(c.Label)
		level = cmp.Or(level, unstated)
		key, name := strconv.FormatFloat(level, 'g', -1, 64), heading.ModelOf(c.Label)
		switch m := byName[name]; {
		case level == 0:
		case slices.Contains(shortfalls, c):
			if m != nil && m.VaR[key] != "" {
				m.ES[key] = c.Header
			}
		case m == nil:
			byName[name] = &givenModel{Model: "given", Label: c.Header, VaR: map[string]string{key: c.Header}, ES: map[string]string{}}
			models = append(models, byName[name])
		default:
			m.VaR[key], m.Label = c.Header, name
		}
	}
	levels := func(m *givenModel) []string { return slices.Sorted(maps.Keys(m.VaR)) }
	return list.Where(models, func(m *givenModel) bool { return slices.Equal(levels(m), levels(models[0])) })
}
