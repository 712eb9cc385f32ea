package view

import (
	"slices"

	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/render/section"
)

// glossary answers {"view": "glossary"}, which needs no data. A volatility model, or a
// model outside the grid, that the glossary lacks is explained by its own summary.
func glossary(section.Question) ([]section.Term, error) {
	terms := section.Glossary()
	define := func(about model.About) {
		if !slices.ContainsFunc(terms, func(t section.Term) bool { return slices.Contains(t.Names, about.Label) }) {
			terms = append(terms, section.Term{Names: []string{about.Label}, Text: about.Help.Summary})
		}
	}
	for _, vol := range catalogue.Volatilities {
		define(vol.Describe())
	}
	for _, direct := range catalogue.Directs {
		define(direct.Describe())
	}
	return terms, nil
}
