// Package catalogue is the one registry of the models' definitions. Settings are
// checked against it, and the page's controls and the docs' tables are made from it.
package catalogue

import (
	"slices"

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

// A Part is a volatility model or a column of the grid, or a model outside it.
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
}

// All returns the whole catalogue, with the grid's cells by volatility model.
func All() Catalogue {
	all := Catalogue{Volatilities: parts(Volatilities), Shocks: parts(Shocks), Others: parts(Directs), Default: Default, Instruments: instrument.Types}
	for i, vol := range Volatilities {
		all.Volatilities[i].MultiAsset, all.Volatilities[i].Ranged = vol.MultiAsset(), vol.Ranged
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
	listing := Listing{Name: e.Name, Label: e.Label, Options: Keys(e.Options), Defaults: e.Defaults}
	if _, listing.ReadsFile = e.Method().(model.Reader); e.Direct == nil {
		listing.Volatility, listing.Shock, listing.Simulates = e.Volatility.Name, e.Shock.Name, e.Shock.Simulates
		listing.Famous = textbookNames[e.Volatility][e.Shock] != ""
	}
	return listing
}

func parts[D definition](list []D) []Part {
	parts := make([]Part, len(list))
	for i, d := range list {
		about := d.Describe()
		parts[i] = Part{Name: about.Name, Label: about.Label, Options: Keys(about.Options), Help: about.Help}
	}
	return parts
}

// Keys returns the keys of some options.
func Keys(options []model.Option) []string {
	keys := make([]string, len(options))
	for i, option := range options {
		keys[i] = option.Key
	}
	return keys
}
