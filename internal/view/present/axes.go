package present

import (
	"cmp"
	"encoding/json"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/model/catalogue"
	"varlab/internal/study/settings"
)

var settingLabels = map[string]string{
	settings.SeriesAxis: "Series", settings.WindowAxis: "Window", "horizon": "Horizon", "from": "Start date", "to": "End date", "regime": "Markets",
	"refit": "Rows between refits", "returns": "Returns", "scaling": "Scaling", "expanding": "Expanding window", "overlap": "Overlapping periods",
	"seed": "Random seed", "testSize": "Size of the tests", "warmUp": "Returns before the first forecast",
}

// AxisLabel names what a sweep varies.
func AxisLabel(key string) string {
	options := catalogue.All().Options
	if i := slices.Index(catalogue.Keys(options), key); i >= 0 && settingLabels[key] == "" {
		return options[i].Label
	}
	return cmp.Or(settingLabels[key], Capitalised(key))
}

// AxisValue words one of its values.
func AxisValue(key string, value any) string {
	switch value := value.(type) {
	case float64:
		return figure.Short(value)
	case string:
		if key == "regime" {
			return Capitalised(value) + " markets"
		}
		return value
	}
	text, _ := json.Marshal(value) // it came from JSON
	return string(text)
}
