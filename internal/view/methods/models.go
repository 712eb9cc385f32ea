package methods

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/study/settings"
)

// models says what each model is made of, and then explains each part once.
func (r run) models(m *section.Methods) {
	var models, volatilities, shocks, directs []section.Method
	explain := func(parts *[]section.Method, kind string, about model.About) {
		*parts = list.AppendNew(*parts, m.Explained(kind+": "+about.Label, about.Help, r.Noun(), about.Sources...))
	}
	for _, variant := range r.variants {
		asked := variant.Settings
		asked.Models = list.Mapped(asked.Models, r.withoutVariedOptions)
		for i, label := range settings.Labels(asked.Models) {
			chosen := asked.Fill(asked.Models[i])
			text := strings.TrimSpace(r.makeUp(chosen) + " " + r.options(chosen))
			models = list.AppendNew(models, section.Method{Name: label, Text: text})
			if direct := chosen.Entry().Direct; direct != nil {
				explain(&directs, "Method", direct.About)
			}
			for _, cell := range chosen.Cells() {
				explain(&volatilities, "Volatility", cell.Volatility.About)
				if !cell.Volatility.Draws {
					explain(&shocks, "Shock", cell.Shock.About)
				}
			}
		}
	}
	if volatilities != nil {
		m.Models = []section.Method{{
			Text: "A return is modelled as r = μ + σz: a mean, plus a volatility times a shock. VaR and ES follow from the quantiles of the shock.",
			More: "In the formulas ε = r − μ, c is the level and n the length of the window.",
		}}
	}
	m.Models = slices.Concat(m.Models, models, volatilities, shocks, directs)
}

// variesOption leaves out a model's own window, since the axis of that name is the study's.
func (r run) variesOption(key string) bool { return key != settings.WindowAxis && r.varies(key) }

// withoutVariedOptions lets one paragraph stand for a model at all the values of an option.
func (r run) withoutVariedOptions(m settings.Model) settings.Model {
	m.Options = maps.Clone(m.Options)
	maps.DeleteFunc(m.Options, func(key string, _ any) bool { return r.variesOption(key) })
	return m
}

func (r run) makeUp(chosen settings.Model) string {
	entry := chosen.Entry()
	if entry.Direct == nil {
		return cellMakeUp(entry.Cell)
	}
	p := paragraph{"Method: " + entry.Direct.Label + "."}
	if members := chosen.Members(); members != nil {
		p.say("It averages %s.", notice.And(settings.Labels(members)))
		for i, label := range settings.Labels(members) {
			p.say("%s. %s %s", label, r.makeUp(members[i]), r.options(members[i].Resolved(false)))
		}
	} else if blend, ok := entry.Method().(model.Blend); ok {
		for _, member := range blend.Members {
			if member.Window > 0 {
				member.Label += ", on at most " + notice.Counted(member.Window, r.Noun())
			}
			p.say("%s. %s", member.Label, cellMakeUp(member.Cell))
		}
		p.say("They are estimated anew every %s. Where there are too few for that, %s stands in.",
			notice.Counted(max(blend.Refit, r.Settings.Refit), r.Noun()), blend.Reserve.Label)
		if r.Book.Matures() {
			p.say("On this book they forecast only the volatility of the risk factors. Past moves are scaled to the average of those forecasts, and the positions are priced again under them.")
		}
	}
	return strings.Join(p, " ")
}

func cellMakeUp(cell model.Cell) string {
	if cell.Volatility.Draws {
		return "The holdings are valued under scenarios that the model draws."
	}
	said := fmt.Sprintf("Volatility: %s. Shock: %s", cell.Volatility.Label, cell.Shock.Label)
	switch {
	case !cell.Volatility.Joint:
		return said + "."
	case cell.Shock.Family != nil:
		return said + ", estimated together with the volatility by maximum likelihood."
	}
	return said + ", after the volatility is estimated by normal quasi-maximum likelihood."
}

// options lists those that take effect, with their values.
func (r run) options(chosen settings.Model) string {
	var p paragraph
	for _, option := range chosen.Entry().Options {
		value := chosen.Options[option.Key]
		switch {
		case r.variesOption(option.Key):
			p.say("%s: varied.", option.Label)
		case value == nil, option.Key == model.Label.Key, option.Kind == model.Models:
		case option.OfPositions && r.Book.Positions() == nil, option.OfParts && value == option.Default:
		case option.Kind == model.Values:
			p.say("Stated, and not estimated: %s.", statedInWords(chosen))
		default:
			p.say("%s: %s.", option.Label, valueInWords(option, value))
		}
	}
	return strings.Join(p, " ")
}

func statedInWords(chosen settings.Model) string {
	stated := chosen.Options.Params()
	items := list.Mapped(slices.Sorted(maps.Keys(stated)), func(name string) string {
		param, _ := model.FindParam(chosen.Params(), name)
		return fmt.Sprintf("%s = %.10g", param.Label, stated[name])
	})
	return cmp.Or(strings.Join(items, "; "), "nothing")
}

func valueInWords(option model.Option, value any) string {
	switch value := value.(type) {
	case bool:
		return map[bool]string{true: "yes", false: "no"}[value]
	case float64:
		if option.Kind == model.Series {
			return notice.Counted(int(value), "principal component")
		}
		return fmt.Sprintf("%.10g", value)
	case []any:
		return notice.And(model.SeriesIn(value))
	case map[string]any:
		if option.Tag != nil {
			return option.Tag(value)
		}
		var pairs []string
		for _, key := range slices.Sorted(maps.Keys(value)) {
			pairs = append(pairs, fmt.Sprintf("“%v” at %s", value[key], key))
		}
		return strings.Join(pairs, ", ")
	}
	switch value {
	case model.Fitted:
		return "estimated"
	case model.RemovedMean:
		return "taken out of each past return, and zero in the forecast"
	case model.AutoMean:
		return "the ARMA order with the best BIC on the first window"
	}
	return fmt.Sprint(value)
}
