package exercise

import (
	"math"
	"slices"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/render/section"
)

// An Exercise asks for a Figure, which the engine computes, or for one of the lecturer's own Options.
type Exercise struct {
	Figure string `json:"figure,omitempty"`
	// Level is one of the step's; 0 means its first.
	Level float64 `json:"level,omitempty"`
	// Model and Position count from 1; 0 means the first.
	Model    int `json:"model,omitempty"`
	Position int `json:"position,omitempty"`
	// Pick, "highest" or "lowest", asks which model has that figure.
	Pick string `json:"pick,omitempty"`
	// Tolerance is relative.
	Tolerance *float64 `json:"tolerance,omitempty"`
	Options   []Option `json:"options,omitempty"`
}

// An Option is one answer to a choice.
type Option struct {
	Text     string `json:"text"`
	Right    bool   `json:"right,omitempty"`
	Feedback string `json:"feedback,omitempty"`
}

// usualTolerance lets 1.65 pass for 1.645, and three digits for all of them.
const usualTolerance = 0.01

// figure returns the zero Figure for an unknown name.
func (e *Exercise) figure() Figure {
	if at := slices.IndexFunc(figures, func(f Figure) bool { return f.Name == e.Figure }); at >= 0 {
		return figures[at]
	}
	return Figure{}
}

func (e *Exercise) check(from source) error {
	if e.Figure == "" {
		if len(e.Options) < 2 || !slices.ContainsFunc(e.Options, func(o Option) bool { return o.Right }) ||
			slices.ContainsFunc(e.Options, func(o Option) bool { return strings.TrimSpace(o.Text) == "" }) {
			return refuse("An exercise needs a figure to ask for, or else two or more options with a text each, and one marked as right.")
		}
		return nil
	}
	switch f := e.figure(); {
	case !slices.Contains(f.from, from):
		names := list.Mapped(figuresFrom(from), func(f Figure) string { return f.Name })
		return refuse("It has no figure %.40q. Choose from: %s.", e.Figure, strings.Join(names, ", "))
	case e.Options != nil:
		return refuse("An exercise has a figure or options, and not both.")
	case e.Pick != "" && (e.Pick != "highest" && e.Pick != "lowest" || from != data || !f.OfModel || f.Words != nil):
		return refuse(`An exercise can pick the "highest" or the "lowest" of a number that each model has, and nothing else.`)
	case e.Tolerance != nil && (*e.Tolerance < 0 || *e.Tolerance > 0.5):
		return refuse("The tolerance is a share of the right answer, from 0 to 0.5: 0.01 is 1%%.")
	}
	return nil
}

// A Key is the right answer to an exercise: a Value, or the Options that are right.
type Key struct {
	// Text is the right answer in words.
	Text      string    `json:"text"`
	Value     *float64  `json:"value,omitempty"`
	Tolerance float64   `json:"tolerance"`
	Mistakes  []Mistake `json:"mistakes,omitempty"`
	Options   []Option  `json:"options,omitempty"`
	// Mark is there if an answer was given.
	Mark *Mark `json:"mark,omitempty"`

	// roundings of the Value are right too, even where they miss the tolerance.
	roundings []float64
	figure    Figure
	unit      section.Unit
}

// A Mistake is a usual slip, with the answer that it leads to.
type Mistake struct {
	Name     string  `json:"name"`
	Value    float64 `json:"value"`
	Text     string  `json:"text"`
	Feedback string  `json:"feedback"`
}

// A Mark is the verdict on a student's answer.
type Mark struct {
	Right    bool   `json:"right"`
	Mistake  string `json:"mistake,omitempty"`
	Feedback string `json:"feedback"`
}

// ChoiceKey is the key of an exercise that offers options.
func ChoiceKey(options []Option) *Key {
	var right []string
	for _, o := range options {
		if o.Right {
			right = append(right, o.Text)
		}
	}
	return &Key{Text: strings.Join(right, " or "), Options: options}
}

// key makes the key of a figure's value, which for a figure with Words is an index into them.
func (e *Exercise) key(value float64, unit section.Unit) (*Key, error) {
	f := e.figure()
	if !figure.Defined(value) {
		return nil, refuse("“%s” is not defined here, so there is no answer to check against.", f.Label)
	}
	if f.Words != nil {
		options := make([]Option, len(f.Words))
		for i, word := range f.Words {
			options[i] = Option{Text: word, Right: i == int(value)}
		}
		return ChoiceKey(options), nil
	}
	k := &Key{Text: f.text(value, unit), Value: &value, figure: f, unit: unit}
	if e.Tolerance != nil {
		k.Tolerance = *e.Tolerance
	} else if f.form != count { // a count must be exact
		k.Tolerance, k.roundings = usualTolerance, f.roundings(value)
	}
	return k, nil
}

// near allows for rounding where the tolerance, or the target, is zero.
func near(given, target, tolerance float64) bool {
	const rounding = 1e-9
	return math.Abs(given-target) <= (tolerance+rounding)*math.Abs(target)+rounding
}

// Judge marks an answer: the index of an option, or each number that the student's text can be read as.
func (k *Key) Judge(given []float64) {
	switch {
	case len(given) == 0:
	case k.Value == nil:
		k.Mark = k.markChoice(int(given[0]))
	default:
		k.Mark = k.markNumber(given)
	}
}

func (k *Key) markChoice(index int) *Mark {
	var chosen Option
	if index >= 0 && index < len(k.Options) {
		chosen = k.Options[index]
	}
	verdict := map[bool]string{true: "Right. ", false: "That is not it. "}[chosen.Right]
	return &Mark{Right: chosen.Right, Feedback: strings.TrimSpace(verdict + chosen.Feedback)}
}

// markNumber names the nearest of the mistakes that a wrong answer matches.
func (k *Key) markNumber(given []float64) *Mark {
	mark, nearest := &Mark{Feedback: "That is too low."}, math.Inf(1)
	if given[0] > *k.Value {
		mark.Feedback = "That is too high."
	}
	for _, x := range given {
		rounded := slices.ContainsFunc(k.roundings, func(short float64) bool { return near(x, short, 0) })
		if rounded || near(x, *k.Value, k.Tolerance) {
			return &Mark{Right: true, Feedback: "Right."}
		}
		for _, m := range k.Mistakes {
			if gap := math.Abs(x - m.Value); near(x, m.Value, k.Tolerance) && gap < nearest {
				nearest, mark = gap, &Mark{Mistake: m.Name, Feedback: m.Feedback}
			}
		}
	}
	return mark
}
