package section

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"varlab/internal/base/list"
)

// A Question names a view and holds the values of its choosers. In JSON it is
// one flat object: {"view": "explain", "model": "1", "day": 250}.
type Question struct {
	View   string
	fields map[string]json.RawMessage
}

// UnmarshalJSON implements json.Unmarshaler.
func (q *Question) UnmarshalJSON(text []byte) error {
	*q = Question{}
	err := json.Unmarshal(text, &q.fields)
	q.View = q.Value("view")
	return err
}

// MarshalJSON implements json.Marshaler.
func (q Question) MarshalJSON() ([]byte, error) { return json.Marshal(q.With("view", q.View).fields) }

// With returns a copy of q in which a chooser has the given value.
func (q Question) With(key, value string) Question {
	fields := map[string]json.RawMessage{}
	maps.Copy(fields, q.fields)
	fields[key], _ = json.Marshal(value) // a string always marshals
	return Question{View: q.View, fields: fields}
}

// Value returns a chooser's value as text, whether it came as a string or as a
// number, and "" if there is none.
func (q Question) Value(key string) string {
	var text string
	if json.Unmarshal(q.fields[key], &text) != nil {
		return string(q.fields[key])
	}
	return text
}

// A Chooser is a select on the page. A new choice asks the same view again with question[key] = value.
type Chooser struct {
	Key     string   `json:"key"`
	Label   string   `json:"label"`
	Value   string   `json:"value"`
	Options []Option `json:"options"`
	// Several makes it a set of check boxes, whose value is those ticked, joined by commas.
	Several bool `json:"several,omitempty"`
	// Chart is the ID of the one chart that it changes, beside whose title it stands.
	Chart string `json:"chart,omitempty"`
}

// An Option is one entry of a Chooser.
type Option struct {
	Value string `json:"value"`
	Label string `json:"label"`
	// StandsFor is the value of another option that this one means at present.
	StandsFor string `json:"standsFor,omitempty"`
}

// NamedOptions returns options whose values are their labels.
func NamedOptions(names []string) []Option {
	return list.Mapped(names, func(name string) Option { return Option{Value: name, Label: name} })
}

// Pick returns the index of the option that q asks for. An unknown or stale
// value gives the fallback.
func (q Question) Pick(key string, options []Option, fallback int) int {
	value := q.Value(key)
	if i := slices.IndexFunc(options, func(o Option) bool { return o.Value == value }); i >= 0 {
		return i
	}
	return fallback
}

// Choose returns what Pick does, and offers the options on the page when there are several.
func (s *Section) Choose(q Question, key, label string, options []Option, fallback int) int {
	chosen := q.Pick(key, options, fallback)
	if len(options) > 1 {
		s.Choosers = append(s.Choosers, Chooser{Key: key, Label: label, Value: options[chosen].Value, Options: options})
	}
	return chosen
}

// ChooseSeveral is Choose for any number of options, in the order asked for.
func (s *Section) ChooseSeveral(q Question, key, label string, options []Option, fallback string) (chosen []int) {
	var values []string
	for value := range strings.SplitSeq(cmp.Or(q.Value(key), fallback), ",") {
		if i := slices.IndexFunc(options, func(o Option) bool { return o.Value == value }); i >= 0 && !slices.Contains(chosen, i) {
			chosen, values = append(chosen, i), append(values, value)
		}
	}
	s.Choosers = append(s.Choosers, Chooser{Key: key, Label: label, Value: strings.Join(values, ","), Options: options, Several: true})
	return chosen
}

// Raw returns the JSON under a key, and nil if there is none.
func (q Question) Raw(key string) json.RawMessage { return q.fields[key] }
