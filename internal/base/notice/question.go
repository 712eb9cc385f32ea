package notice

import (
	"strings"

	"varlab/internal/base/list"
)

// A Spot is one thing in the data or the holdings that would change the figures, and that only the user can settle.
type Spot struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	// Chart shows the place, if it is one in a series.
	Chart   *Sketch  `json:"chart,omitempty"`
	Answers []Answer `json:"answers"`
}

// An Answer settles a Spot by giving a setting a value. That value includes the answers given before.
type Answer struct {
	Label   string `json:"label"`
	Setting string `json:"setting"`
	Value   any    `json:"value"`
}

// Ask gathers spots in one question, or returns nil if there are none.
// Its own setting and choices answer the first, for a program that takes them one at a time.
func Ask(spots []Spot) *Problem {
	if len(spots) == 0 {
		return nil
	}
	messages := list.Mapped(spots, func(spot Spot) string { return spot.Message })
	first := spots[0]
	question := &Problem{Code: first.Code, Message: strings.Join(messages, " "), Setting: first.Answers[0].Setting, Spots: spots}
	for _, answer := range first.Answers {
		if answer.Setting == question.Setting {
			question.Choices = append(question.Choices, Choice{answer.Label, answer.Value})
		}
	}
	return question
}
