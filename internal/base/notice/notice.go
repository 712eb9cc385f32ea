// Package notice holds what the engine tells the user in words: notes beside a
// result, and problems that stop one.
package notice

import (
	"fmt"
	"strings"

	"varlab/internal/base/list"
)

// A Note reports a guess, a fallback or an oddity. Code is stable, for
// programs; Message is for people.
type Note struct {
	Code     string   `json:"code"`
	Message  string   `json:"message"`
	Severity Severity `json:"severity"`
	// Setting and Choices are as in a Problem: what would correct the guess.
	Setting string   `json:"setting,omitempty"`
	Choices []Choice `json:"choices,omitempty"`
	// Model is the index of the model that the note is about, if it is about one.
	Model *int `json:"model,omitempty"`
}

// Severity says whether a note gives cause to doubt the figures.
type Severity string

// The severities.
const (
	Info    Severity = "info"
	Warning Severity = "warning" // the figures may be wrong
)

// Notef formats a routine Note.
func Notef(code, format string, args ...any) Note {
	return Note{Code: code, Message: fmt.Sprintf(format, args...), Severity: Info}
}

// Warnf formats a Note that the figures may be wrong.
func Warnf(code, format string, args ...any) Note {
	return Note{Code: code, Message: fmt.Sprintf(format, args...), Severity: Warning}
}

// At names the setting that answers n, and the values to offer for it.
func (n Note) At(setting string, choices ...Choice) Note {
	n.Setting, n.Choices = setting, choices
	return n
}

// On makes n a note on one model, whose label then opens the message.
func (n Note) On(model int, label string) Note {
	n.Model, n.Message = &model, label+": "+n.Message
	return n
}

// Same reports whether two notes say the same.
func (n Note) Same(other Note) bool { return n.Message == other.Message }

// A Problem is an error in the user's files or settings. Its message names the
// cause, the place and the remedy. Any other error is a fault of the engine.
type Problem struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	// Setting is the dotted path of the setting that is wrong or would help.
	Setting string `json:"setting,omitempty"`
	// Choices are values of Setting that the page offers as answers.
	Choices []Choice `json:"choices,omitempty"`
	// Spots are the parts of a question about doubtful data, each with its own answers.
	Spots []Spot `json:"spots,omitempty"`
}

// A Choice is one answer to a Problem or a Note.
type Choice struct {
	Label string `json:"label"`
	Value any    `json:"value"`
}

// Problemf formats a Problem.
func Problemf(code, format string, args ...any) *Problem {
	return &Problem{Code: code, Message: fmt.Sprintf(format, args...)}
}

// At names the setting that answers p, and the values to offer for it.
func (p *Problem) At(setting string, choices ...Choice) *Problem {
	p.Setting, p.Choices = setting, choices
	return p
}

func (p *Problem) Error() string { return p.Message }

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
	question := Problemf(first.Code, "%s", strings.Join(messages, " ")).At(first.Answers[0].Setting)
	question.Spots = spots
	for _, answer := range first.Answers {
		if answer.Setting == question.Setting {
			question.Choices = append(question.Choices, Choice{answer.Label, answer.Value})
		}
	}
	return question
}
