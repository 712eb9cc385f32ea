package engine

import (
	"fmt"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/listing"
	"varlab/internal/input/market"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
	"varlab/internal/view"
)

type workPlan struct {
	Steps   []step   `json:"steps"`
	Warning *warning `json:"warning,omitempty"`
	Memory  memory   `json:"memory"`
}

type step struct {
	Key     string   `json:"key"`
	Spec    string   `json:"spec"`
	Data    string   `json:"data,omitempty"`
	Inputs  []string `json:"inputs,omitempty"`
	Blocks  int      `json:"blocks,omitempty"`
	Cost    float64  `json:"cost"`
	Partial bool     `json:"partial,omitempty"`
	// Transient and Large are set by budget.
	Transient bool `json:"transient,omitempty"`
	Large     bool `json:"large,omitempty"`

	stage plan.Stage
	// The estimated bytes of its result, and of what it needs on the way there.
	size, scratch int
}

func (s spec) String() string { return string(strict.JSON(s)) }

// start answers the questions that need no data, and plans the reading of the files for the rest.
func start(s spec) (Reply, error) {
	if s.Question.View == listsView {
		return planLists(s)
	}
	v, known := view.Find(*s.Question)
	if !known {
		return Reply{}, fmt.Errorf("unknown view %q", s.Question.View)
	}
	if v.WithoutData != nil {
		if answer, err := v.WithoutData(s.Settings, *s.Question); answer != nil || err != nil {
			return answerWith(answer, err)
		}
	}
	asked, err := settings.Parse(s.Settings)
	switch {
	case err != nil:
		return Reply{}, err
	case len(s.Files) == 0:
		return Reply{}, notice.Problemf("empty", "There is no data: no file was given.")
	case v.OfFiles != nil:
		looking := readStep(spec{Op: "files", Files: s.Files, Question: s.Question}, asked.Request())
		looking.Key = "" // an answer is never kept
		return readingPlan([]step{looking}, s.Files, 0)
	}
	variants, readings, err := readVariants(s, asked)
	if err != nil {
		return Reply{}, err
	}
	steps := []step{readStep(spec{Op: "read", Files: s.Files, Listed: s.Listed}, asked.Request())}
	planning := spec{Op: "plan", Files: s.Files, Settings: s.Settings, Question: s.Question, Data: steps[0].Key}
	further := 0
	for i, reading := range readings {
		if !slices.Contains(planning.Inputs, reading.Key) {
			steps, planning.Inputs = append(steps, reading), append(planning.Inputs, reading.Key)
			if len(variants[i].Settings.Request().Assets) == 0 {
				further++
			}
		}
	}
	return readingPlan(append(steps, step{Spec: planning.String(), Data: planning.Data, Inputs: planning.Inputs, Cost: 1}), s.Files, further)
}

// readStep completes the spec of a step that takes the files' bytes. Its key is the hash of that spec, which holds the files' own keys.
func readStep(request spec, how market.Request) step {
	request.Request = &how
	keys := list.Mapped(request.Files, func(f file) string { return f.Key })
	return step{Key: plan.Hash(request), Spec: request.String(), Inputs: keys, Cost: 1}
}

func answerWith(answer any, err error) (Reply, error) {
	return Reply{Kind: "answer", value: answer}, err
}

// read keeps a refusal as its result, so that one combination of a sweep cannot stop the others.
func read(s spec, inputs [][]byte) (Reply, error) {
	data, err := market.Read(withBytes(s.Files, inputs), *s.Request)
	if err == nil {
		data.Doubts = slices.Concat(s.Listed.Doubts, data.Doubts)
		data.Notes = slices.Concat(s.Listed.Notes, listing.Notes(s.Request.Input), data.Notes)
	}
	body, err := plan.Encode(data, err)
	return Reply{Kind: "bytes", Body: body}, err
}

func withBytes(files []file, inputs [][]byte) []market.File {
	whole := make([]market.File, len(files))
	for i, f := range files {
		whole[i] = market.File{Name: f.Name, Data: inputs[i]}
	}
	return whole
}
