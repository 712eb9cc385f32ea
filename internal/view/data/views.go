// Package data holds the views whose answers are data, for a program or for the page's controls.
package data

import (
	"encoding/json"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/instrument"
	"varlab/internal/book/listing"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"catalogue": present.Static(func(section.Question) (catalogue.Catalogue, error) { return catalogue.All(), nil }),
	"glossary":  present.Static(glossary),
	"check":     {WithoutData: check},
	"preview":   {OfFiles: func(files []market.File, request market.Request) any { return market.Preview(files, request) }},
	"landmarks": {OfData: func(d *plan.Dataset) any { return landmarks{d.Available, d.Spare, d.Landmarks()} }},
	"listing":   {OfData: func(*plan.Dataset) any { return listing.Listing{} }}, // files with a list give no dataset
	"resolved":  {OfStudy: resolve},
	"report":    wholeReport(),
}

// check answers with nothing but the error in the settings, if there is one.
func check(given json.RawMessage, _ section.Question) (any, error) {
	_, err := settings.Parse(given)
	return struct{}{}, err
}

func wholeReport() present.View {
	whole := func(r *report.Result, _ section.Question) *report.Report {
		r.AddCompanions()
		return r.Report
	}
	companions := func(s *plan.Study, _ section.Question) []plan.Companion { return report.Companions(s) }
	view := present.WithAskedIntervals(present.WithCompanions(present.Simple(plan.Everything, whole), companions))
	view.Sweep = plan.Everything
	return view
}

func resolve(s *plan.Study) any {
	return resolved{
		report.DescribeData(s), s.Settings, s.Data.Available, s.Data.Spare, s.Data.Yields,
		s.Book.Roles(), portfolio.LastPrices(s.Data.Data), s.Book.Quotes(), s.Book.HasRanges(), s.Question(),
		list.Mapped(s.Settings.Models, func(m settings.Model) []section.Option { return parametersOf(m, s.Book.Names) }),
	}
}

func parametersOf(m settings.Model, assets []string) []section.Option {
	const mostBoxes = 500 // a copula of 200 assets has 20,000 parameters
	names, params := m.Stateable(assets), m.Params()
	return list.Mapped(names[:min(len(names), mostBoxes)], func(name string) section.Option {
		param, _ := model.FindParam(params, name)
		return section.Option{Value: name, Label: param.Label}
	})
}

// resolved is what the page's controls need to know before anything is fitted.
type resolved struct {
	report.DataReport
	Settings settings.Settings `json:"settings"`
	Series   []string          `json:"series"`
	// Spare are the other columns of numbers, which a position may also name.
	Spare []string `json:"spare,omitempty"`
	// Yields are the series and spare columns that look like yields.
	Yields []string `json:"yields,omitempty"`
	// Roles say what each of the assets is, if they are the risk factors of positions.
	Roles []instrument.Role `json:"roles,omitempty"`
	// LastPrices are those of the series held, if the data are prices.
	LastPrices map[string]float64 `json:"lastPrices,omitempty"`
	// Quotes are those of the positions on the last day, with null for one that is no option.
	Quotes []*instrument.Quote `json:"quotes,omitempty"`
	// HasRanges says that one asset is held, and has highs and lows.
	HasRanges bool `json:"hasRanges,omitempty"`
	// Question is what every view with figures will ask first.
	Question *notice.Problem `json:"question,omitempty"`
	// Parameters are those that may be stated, for each model.
	Parameters [][]section.Option `json:"parameters"`
}

// landmarks tell the page what the files hold, and whether that is the data that it had before.
type landmarks struct {
	Series []string `json:"series"`
	Spare  []string `json:"spare,omitempty"`
	Marks  []string `json:"marks,omitempty"`
}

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
