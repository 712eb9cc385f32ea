package study

import (
	"fmt"
	"strings"
)

// optionLabels are formats for the options that show in a label when they differ from their default.
var optionLabels = map[string]string{
	"mean": "%v mean", "p": "p %v", "q": "q %v", "lambda": "λ %v", "nu": "ν %v", "quantile": "%v",
	"decay": "decay %v", "resamples": "%.0f resamples", "tail": "tail %v", "exceedances": "%.0f exceedances",
	"threshold": "over %v", "paths": "%.0f paths", "window": "window %.0f",
}

// labels names the models so that no two read alike.
func labels(models []Model) []string {
	names, taken := make([]string, len(models)), map[string]bool{}
	for i, model := range models {
		label := model.label()
		names[i] = label
		for repeat := 2; taken[names[i]]; repeat++ {
			names[i] = fmt.Sprintf("%s %d", label, repeat)
		}
		taken[names[i]] = true
	}
	return names
}

func (m Model) label() string {
	if m.has("label") {
		return m.word("label")
	}
	entry := m.Entry()
	var details []string
	for _, key := range entry.Options {
		value := m.Options[key]
		_, isMap := value.(map[string]any)
		switch {
		case key == "mean" && isMap:
			mean := m.mean()
			details = append(details, fmt.Sprintf("ARMA(%d,%d)", mean.AR, mean.MA))
		case isMap || value == nil || value == entry.Defaults[key]:
		case key == "diversified":
			details = append(details, "undiversified")
		default:
			details = append(details, fmt.Sprintf(optionLabels[key], value))
		}
	}
	if details == nil {
		return entry.Label
	}
	return fmt.Sprintf("%s (%s)", entry.Label, strings.Join(details, ", "))
}
