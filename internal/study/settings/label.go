package settings

import (
	"fmt"
	"slices"
	"strings"

	"varlab/internal/model"
)

// Labels are those of the models. They do not mention a number of paths that is the default under these settings.
func (s Settings) Labels() []string {
	models := slices.Clone(s.Models)
	for i, m := range models {
		if usual := s.Fill(m.With(model.Paths.Key, nil)); m.Options.Number(model.Paths) == usual.Options.Number(model.Paths) {
			models[i] = m.With(model.Paths.Key, nil)
		}
	}
	return Labels(models)
}

// Labels names valid models as a Report would, so that no two read alike.
func Labels(models []Model) []string {
	names, taken := make([]string, len(models)), map[string]bool{}
	for i, m := range models {
		label := m.label()
		names[i] = label
		for repeat := 2; taken[names[i]]; repeat++ {
			names[i] = fmt.Sprintf("%s %d", label, repeat)
		}
		taken[names[i]] = true
	}
	return names
}

func (m Model) label() string {
	if m.Options.Has(model.Label) {
		return m.Options.Word(model.Label)
	}
	entry := m.Entry()
	var details []string
	for _, option := range entry.Options {
		if value := m.Options[option.Key]; option.Tag != nil && value != nil && value != entry.Defaults[option.Key] {
			details = append(details, option.Tag(value))
		}
	}
	if details == nil {
		return entry.Label
	}
	return fmt.Sprintf("%s (%s)", entry.Label, strings.Join(details, ", "))
}
