// Package catalogue is the one registry of the models' definitions. Settings are
// checked against it, and the page's controls and the docs' tables are made from it.
package catalogue

import (
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
	"varlab/internal/model"
	"varlab/internal/render/section"
)

// A Catalogue is everything the page needs to offer the models.
type Catalogue struct {
	Volatilities []Part         `json:"volatilities"`
	Shocks       []Part         `json:"shocks"`
	Others       []Part         `json:"others"`
	Models       []Listing      `json:"models"`
	Options      []model.Option `json:"options"`
	Default      []string       `json:"default"`
	// Instruments are the kinds of position.
	Instruments []instrument.Type `json:"instruments"`
}

// A Part is a volatility model or a shock of the grid, or a model outside it.
type Part struct {
	Name    string   `json:"name"`
	Label   string   `json:"label"`
	Options []string `json:"options"`
	// MultiAsset marks a model of each asset rather than the portfolio as one series.
	MultiAsset bool `json:"multiAsset,omitempty"`
	// Ranged marks one that needs highs and lows.
	Ranged bool         `json:"ranged,omitempty"`
	Help   section.Help `json:"help"`
}

// A Listing is a model that can be asked for.
type Listing struct {
	Name string `json:"name"`
	// Volatility and Shock are empty for a model outside the grid.
	Volatility string `json:"volatility,omitempty"`
	Shock      string `json:"shock,omitempty"`
	Label      string `json:"label"`
	// Famous is set when Label is a textbook name.
	Famous bool `json:"famous,omitempty"`
	// ReadsFile marks a model whose forecasts are columns of the user's file.
	ReadsFile bool `json:"readsFile,omitempty"`
	// Simulates marks a model that draws paths at any horizon.
	Simulates bool           `json:"simulates,omitempty"`
	Options   []string       `json:"options"`
	Defaults  map[string]any `json:"defaults"`
	// Words has, by an option's key, those to offer if the model does not take all of that option's.
	Words map[string][]string `json:"words,omitempty"`
}

// All returns the whole catalogue.
func All() Catalogue {
	all := Catalogue{Shocks: list.Mapped(Shocks, partOf), Others: list.Mapped(Directs, partOf), Default: Default, Instruments: instrument.Types}
	for _, vol := range Volatilities {
		part := partOf(vol)
		if part.MultiAsset, part.Ranged = vol.MultiAsset(), vol.Ranged; vol.Draws {
			all.Others = append(all.Others, part)
		} else {
			all.Volatilities = append(all.Volatilities, part)
		}
	}
	for _, entry := range Entries() {
		all.Models = append(all.Models, entry.listing())
		for _, option := range entry.Options {
			if !slices.Contains(Keys(all.Options), option.Key) {
				all.Options = append(all.Options, option)
			}
		}
	}
	return all
}

func (e Entry) listing() Listing {
	listing := Listing{Name: e.Name, Label: e.Label, Options: Keys(e.Options), Defaults: e.Defaults, Simulates: e.Direct == nil && e.Shock.Simulates}
	if _, listing.ReadsFile = e.Method().(model.Reader); e.InGrid() {
		listing.Volatility, listing.Shock = e.Volatility.Name, e.Shock.Name
		listing.Famous = textbookNames[e.Volatility][e.Shock] != ""
	}
	if e.Direct == nil && e.Volatility.MultiAsset() {
		removed := func(word string) bool { return word == model.RemovedMean }
		listing.Words = map[string][]string{model.Mean.Key: slices.DeleteFunc(slices.Clone(model.Mean.Words), removed)}
	}
	return listing
}

func partOf[D definition](d D) Part {
	about := d.Describe()
	return Part{Name: about.Name, Label: about.Label, Options: Keys(about.Options), Help: about.Help}
}

// Keys returns the keys of some options.
func Keys(options []model.Option) []string {
	return list.Mapped(options, func(option model.Option) string { return option.Key })
}
