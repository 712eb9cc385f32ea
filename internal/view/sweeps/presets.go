package sweeps

import (
	"cmp"
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/model/shocks"
	"varlab/internal/model/volatilities"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// A Preset is a sweep with the layout of its table.
type Preset struct {
	Label string          `json:"label"`
	Sweep []settings.Axis `json:"sweep"`
	// Choices are the values of the view's choosers.
	Choices map[string]string `json:"choices"`
}

// An Offer is what the page needs to set up a sweep.
type Offer struct {
	Presets []Preset `json:"presets"`
	// Axes are the usual ones that suit the data and the models, each with values to start from.
	Axes []OfferedAxis `json:"axes"`
}

// An OfferedAxis is one thing to vary.
type OfferedAxis struct {
	Key    string `json:"key"`
	Label  string `json:"label"`
	Values []any  `json:"values"`
}

func axis[T any](key string, values ...T) settings.Axis {
	return settings.Axis{Key: key, Values: list.Mapped(values, func(value T) any { return value })}
}

// layoutOf takes the figures, and pairs of a dimension and its place.
func layoutOf(figures string, placed ...string) map[string]string {
	choices := map[string]string{"figures": figures}
	for pair := range slices.Chunk(placed, 2) {
		choices["place-"+pair[0]] = pair[1]
	}
	return choices
}

func presets(results []*report.Result, _ section.Question) (any, error) {
	s := results[0].Asked
	series, regimes := axis(settings.SeriesAxis, pricedSeries(s.Book)...), axis("regime", "normal", "extreme")
	windows, ends := axis(settings.WindowAxis, windowsFor(s)...), axis("to", endDates(s)...)
	eachSeries := append([]settings.Axis{series}, modelsWhere(s, func(m settings.Model) bool { return !m.ReadsFile() && !m.MultiAsset() }, catalogue.Default...)...)
	fitted := modelsWhere(s, func(m settings.Model) bool { return !m.ReadsFile() }, catalogue.Default...)
	levels := func(levels ...float64) []settings.Axis { return append(slices.Clone(fitted), axis("levels", levels)) }
	varying := func(option model.Option, fallback model.Cell, values ...float64) []settings.Axis {
		has := func(m settings.Model) bool { _, has := m.Entry().Option(option.Key); return has }
		return append(modelsWhere(s, has, fallback.Name()), axis("levels", usualLevels), axis(option.Key, values...))
	}
	const next = "nextVarMoney,nextVarShare,nextEsMoney,nextEsShare"
	across := layoutOf("nextVarShare,nextEsShare,nextVarMoney,nextEsMoney", modelKey, "columns")
	across["draw"] = "lines"
	offer := Offer{Presets: []Preset{
		{"Series by models", eachSeries, layoutOf("violations,zone,verdict,meanVar,sdVar,maxVar", modelKey, "columns", figureKey, "rows", levelKey, "one", sideKey, "one")},
		{"Series at two levels", append(slices.Clone(eachSeries), axis("levels", []float64{0.95, 0.99})), layoutOf("ratio,kupiecP,conditionalP", levelKey, "columns", sideKey, "one")},
		{"Regimes and tails", append(forExtremeMarkets(s), regimes, axis(sideKey, settings.Both)), layoutOf("kupiecStatistic,independenceStatistic,conditionalStatistic", "regime", "columns", levelKey, "one")},
		{"Growing samples", append(levels(0.95, 0.975, 0.99), ends), layoutOf("kupiecStatistic,multilevelStatistic", levelKey, "columns", sideKey, "one")},
		{"Levels by ν", varying(shocks.Nu, model.Cell{Volatility: volatilities.Constant, Shock: shocks.Student}, 3, 4, 5, 7, 10, 30), byLevel(next, shocks.Nu.Key)},
		{"Levels by window", append(levels(usualLevels...), windows), byLevel(next, settings.WindowAxis)},
		{"Levels by λ", varying(volatilities.Lambda, model.Cell{Volatility: volatilities.EWMA, Shock: shocks.Normal}, 0.85, 0.9, 0.94, 0.97, 0.99), byLevel(next, volatilities.Lambda.Key)},
		{"Models by level", levels(0.9, 0.925, 0.95, 0.975, 0.99, 0.995, 0.999), across},
	}}
	// Undated rows have no end date.
	offer.Presets = slices.DeleteFunc(offer.Presets, func(p Preset) bool {
		return slices.ContainsFunc(p.Sweep, func(a settings.Axis) bool { return len(a.Values) == 0 })
	})
	for _, a := range slices.Concat([]settings.Axis{series, windows, axis("horizon", 1, 5, 10), ends, regimes}, optionAxes(s)) {
		if len(a.Values) > 0 {
			offer.Axes = append(offer.Axes, OfferedAxis{a.Key, present.AxisLabel(a.Key), a.Values})
		}
	}
	return offer, nil
}

var usualLevels = []float64{0.9, 0.95, 0.975, 0.99}

func byLevel(figures, key string) map[string]string {
	return layoutOf(figures, key, "columns", figureKey, "rows", modelKey, "one", sideKey, "one")
}

// modelsWhere returns an axis with those of the user's models that suit a sweep, or with the others if none does.
// If all suit it, no axis is needed.
func modelsWhere(s *plan.Study, suits func(settings.Model) bool, others ...string) []settings.Axis {
	kept := slices.DeleteFunc(slices.Clone(s.Settings.Models), func(m settings.Model) bool { return !suits(m) })
	if len(kept) == len(s.Settings.Models) {
		return nil
	}
	if len(kept) == 0 {
		kept = list.Mapped(others, func(name string) settings.Model { return settings.Model{Name: name} })
	}
	return []settings.Axis{axis("models", kept)}
}

// pricedSeries leaves out the yields and volatilities that positions depend on, which nobody can hold.
func pricedSeries(book *portfolio.Book) (names []string) {
	roles := book.Roles()
	for i, name := range book.Names {
		if roles == nil || roles[i] == instrument.Price || roles[i] == instrument.ExchangeRate {
			names = append(names, name)
		}
	}
	return names
}

// forExtremeMarkets returns a window that leaves half of the few extreme days to test, and the models that it suits.
func forExtremeMarkets(s *plan.Study) []settings.Axis {
	asked, window := s.Unfitted().Settings, s.Book.Days()-s.WindowStart()
	asked.Regime, asked.Window, asked.WarmUp = "extreme", nil, 0
	if extreme, err := plan.New(s.Data, asked); err == nil {
		window = min(window, int(*extreme.Settings.Window))
	}
	suits := func(m settings.Model) bool { return !m.ReadsFile() && m.MinWindow() <= window }
	return append(modelsWhere(s, suits, catalogue.Default[0]), axis(settings.WindowAxis, window))
}

// windowsFor returns the usual windows that the models accept and that leave half of the rows to test, with the present one.
func windowsFor(s *plan.Study) []int {
	shortest, current := 0, s.Book.Days()-s.WindowStart()
	for _, m := range s.Settings.Models {
		shortest = max(shortest, m.MinWindow())
	}
	windows := slices.DeleteFunc([]int{25, 50, 100, 250, 500, 1000}, func(window int) bool { return window < shortest || window > s.Book.Days()/2 })
	if s.Settings.Window != nil {
		current = int(*s.Settings.Window)
	}
	return slices.Compact(slices.Sorted(slices.Values(append(windows, current))))
}

// endDates cuts the days after the window into equal parts.
func endDates(s *plan.Study) (dates []string) {
	const parts = 5
	first := min(s.Periods[0], s.Book.Days()-1)
	for part := 1; part <= parts && s.Book.Dates != nil; part++ {
		dates = append(dates, s.Book.Dates[first+(s.Book.Days()-1-first)*part/parts])
	}
	return slices.Compact(dates)
}

// optionAxes returns one for each option of the user's models that is a number or a word, at its present value.
func optionAxes(s *plan.Study) (axes []settings.Axis) {
	for _, m := range s.Settings.Models {
		for _, option := range m.Entry().Options {
			known := option.Key == settings.WindowAxis || slices.ContainsFunc(axes, func(a settings.Axis) bool { return a.Key == option.Key })
			switch {
			case known:
			case option.Kind == model.Choice:
				axes = append(axes, axis(option.Key, option.Words...))
			case option.Kind == model.Number || option.Kind == model.Integer:
				start := max(option.Min, min(math.Ceil(2*option.Min), option.Max), min(1, option.Max))
				axes = append(axes, axis(option.Key, cmp.Or(m.Options[option.Key], option.Default, any(start))))
			}
		}
	}
	return axes
}
