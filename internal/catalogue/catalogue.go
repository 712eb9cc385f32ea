// Package catalogue defines the models once: their names, labels, options,
// defaults and help. Settings are checked against it, and the page's controls
// and the docs' tables are made from it.
package catalogue

import (
	"slices"
	"strings"

	"varlab/internal/notice"
)

// Help explains a model to a student. Formula is in the TeX subset of package mathml.
type Help struct {
	Summary string `json:"summary"`
	Formula string `json:"formula"`
	Assumes string `json:"assumes"`
	Fails   string `json:"fails"`
}

// A Part is a row or a column of the grid, or a model outside it.
type Part struct {
	Name    string   `json:"name"`
	Label   string   `json:"label"`
	Options []string `json:"options"`
	// MultiAsset marks a row that models each asset rather than the portfolio as one series.
	MultiAsset bool `json:"multiAsset,omitempty"`
	Help       Help `json:"help"`
}

// An Entry is a model that can be asked for.
type Entry struct {
	Name string `json:"name"`
	// Row and Shock are empty for a model outside the grid.
	Row   string `json:"row,omitempty"`
	Shock string `json:"shock,omitempty"`
	Label string `json:"label"`
	// Famous is set when Label is a textbook name.
	Famous   bool           `json:"famous,omitempty"`
	Options  []string       `json:"options"`
	Defaults map[string]any `json:"defaults"`
}

// A Catalogue is everything the page needs to offer the models.
type Catalogue struct {
	Rows    []Part   `json:"rows"`
	Shocks  []Part   `json:"shocks"`
	Others  []Part   `json:"others"`
	Models  []Entry  `json:"models"`
	Options []Option `json:"options"`
	Default []string `json:"default"`
}

// Default names the models that run when none is asked for.
var Default = []string{"constant/normal", "constant/empirical", "ewma/normal", "garch/t", "garch/gpd"}

var textbookNames = map[string]string{
	"constant/normal":     "Variance-covariance",
	"constant/empirical":  "Historical simulation",
	"constant/age":        "Age-weighted HS",
	"constant/bootstrap":  "Bootstrapped HS",
	"constant/gpd":        "Peaks over threshold",
	"constant/montecarlo": "Monte Carlo",
	"ewma/normal":         "RiskMetrics",
	"ewma/empirical":      "Hull-White",
	"garch/normal":        "Normal GARCH",
	"garch/t":             "t-GARCH",
	"garch/empirical":     "Volatility-weighted HS",
	"garch/bootstrap":     "Filtered HS",
	"garch/gpd":           "Conditional POT",
}

// All returns the whole catalogue, with the grid's cells row by row.
func All() Catalogue {
	all := Catalogue{Rows: Rows, Shocks: Shocks, Others: Others, Options: Options, Default: Default}
	for _, row := range Rows {
		for _, shock := range Shocks {
			all.Models = append(all.Models, cell(row, shock))
		}
	}
	for _, other := range Others {
		all.Models = append(all.Models, outsider(other))
	}
	return all
}

// Lookup finds a model by name.
func Lookup(name string) (Entry, error) {
	if other, ok := Find(Others, name); ok {
		return outsider(other), nil
	}
	rowName, shockName, _ := strings.Cut(name, "/")
	row, knownRow := Find(Rows, rowName)
	shock, knownShock := Find(Shocks, shockName)
	if !knownRow || !knownShock {
		return Entry{}, notice.Problemf("model",
			"There is no model %q. A model is volatility/shock, with the volatility one of %s and the shock one of %s; or one of %s.",
			name, names(Rows), names(Shocks), names(Others)).At("models")
	}
	return cell(row, shock), nil
}

// Find looks a part up by name in Rows, Shocks or Others.
func Find(parts []Part, name string) (Part, bool) {
	i := slices.IndexFunc(parts, func(p Part) bool { return p.Name == name })
	if i < 0 {
		return Part{}, false
	}
	return parts[i], true
}

func cell(row, shock Part) Entry {
	entry := Entry{Name: row.Name + "/" + shock.Name, Row: row.Name, Shock: shock.Name}
	if entry.Label, entry.Famous = textbookNames[entry.Name]; !entry.Famous {
		entry.Label = row.Label + " with " + shock.Label
	}
	entry.Options = slices.Concat([]string{"mean"}, row.Options, shock.Options, []string{"paths", "diversified", "window", "label"})
	entry.Defaults = defaults(entry.Options)
	if row.Name == "ewma" {
		entry.Defaults["mean"] = "zero"
	}
	return entry
}

func outsider(part Part) Entry {
	options := slices.Concat(part.Options, []string{"label"})
	return Entry{Name: part.Name, Label: part.Label, Options: options, Defaults: defaults(options)}
}

func defaults(keys []string) map[string]any {
	values := map[string]any{}
	for _, option := range Options {
		if option.Default != nil && slices.Contains(keys, option.Key) {
			values[option.Key] = option.Default
		}
	}
	return values
}

func names(parts []Part) string {
	list := make([]string, len(parts))
	for i, part := range parts {
		list[i] = part.Name
	}
	return strings.Join(list, ", ")
}
