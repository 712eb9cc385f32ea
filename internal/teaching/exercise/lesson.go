// Package exercise gives a lesson's steps the numbers of a student's seed, works out the
// right answer to each exercise, and recognises the usual mistakes. docs/lessons.md has the format.
package exercise

import (
	"cmp"
	"encoding/json"
	"maps"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/study/settings"
	"varlab/internal/teaching/calculator"
)

// Version is that of the lessons that have steps.
const Version = 2

const maxSteps = 100

type object = map[string]any

// A Step is as the lecturer wrote it. Its Settings replace the lesson's key by key, and null removes one.
type Step struct {
	Text        string            `json:"text"`
	Question    string            `json:"question,omitempty"`
	Answer      string            `json:"answer,omitempty"`
	Settings    object            `json:"settings"`
	Problem     object            `json:"problem,omitempty"`
	View        string            `json:"view,omitempty"`
	Choices     map[string]string `json:"choices,omitempty"`
	Show        string            `json:"show,omitempty"`
	AfterAnswer bool              `json:"afterAnswer,omitempty"`
	Vary        map[string]Range  `json:"vary,omitempty"`
	Exercise    *Exercise         `json:"exercise,omitempty"`
}

// Prepare returns the steps as the student with this seed meets them: each with
// whole settings, and with its numbers drawn and written into the text.
func Prepare(lesson []byte, seed string) ([]Step, error) {
	var outline struct {
		Settings json.RawMessage   `json:"settings"`
		Steps    []json.RawMessage `json:"steps"`
	}
	if json.Unmarshal(lesson, &outline) != nil || len(outline.Steps) == 0 || len(outline.Steps) > maxSteps {
		return nil, refuse("A lesson needs a list of 1 to %d steps.", maxSteps)
	}
	steps := make([]Step, len(outline.Steps))
	for i, text := range outline.Steps {
		var err error
		if steps[i], err = ReadStep(outline.Settings, text); err == nil {
			err = steps[i].prepare(seed)
		}
		if err != nil {
			return nil, refuse("Step %d: %v", i+1, err)
		}
	}
	return steps, nil
}

// ReadStep decodes a step, and lays its settings over the lesson's.
func ReadStep(asked, text []byte) (Step, error) {
	var s Step
	whole := object{}
	if err := cmp.Or(strict.Decode(asked, settings.Version, &whole), strict.Decode(text, Version, &s)); err != nil {
		return s, err
	}
	maps.Copy(whole, s.Settings)
	maps.DeleteFunc(whole, func(_ string, value any) bool { return value == nil })
	s.Settings = whole
	return s, nil
}

func (s *Step) prepare(seed string) error {
	switch {
	case strings.TrimSpace(s.Text) == "":
		return refuse("It needs a text.")
	case s.Question == "" && (s.Exercise != nil || s.AfterAnswer || s.Answer != ""):
		return refuse("It has an answer, or waits for one, so it needs a question.")
	}
	numbers := s.Numbers()
	if err := cmp.Or(s.check(), s.vary(numbers, seed)); err != nil {
		return err
	}
	var pairs []string
	for _, n := range numbers {
		pairs = append(pairs, "{"+n.Name+"}", n.text())
	}
	fill := strings.NewReplacer(pairs...).Replace
	s.Text, s.Question, s.Answer = fill(s.Text), fill(s.Question), fill(s.Answer)
	return nil
}

// check finds what is wrong without the data.
func (s *Step) check() error {
	if _, err := settings.Parse(marshal(s.Settings)); err != nil {
		return err
	}
	if s.Problem != nil {
		answer, err := calculator.Solve(marshal(s.Problem))
		if err == nil && s.Exercise != nil {
			_, err = s.Exercise.ofAnswer(answer)
		}
		return err
	}
	if s.Exercise != nil {
		return s.Exercise.check(data)
	}
	return nil
}

// Figures are those that an exercise of this step may ask for: of its kind of problem, or else of the data.
func (s *Step) Figures() []Figure {
	var p calculator.Problem
	if s.Problem == nil || json.Unmarshal(marshal(s.Problem), &p) != nil {
		return figuresFrom(data)
	}
	return figuresFrom(p.Kind())
}

func marshal(value any) []byte {
	text, _ := json.Marshal(value) // it came from JSON
	return text
}

func refuse(format string, args ...any) error { return notice.Problemf("lesson", format, args...) }
