package engine

import (
	"encoding/json"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market"
	"varlab/internal/model/catalogue"
	"varlab/internal/study"
	"varlab/internal/view"
)

type plan struct {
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

	stage study.Stage
	// The estimated bytes of its result, and of what it needs on the way there.
	size, scratch int
}

func (s spec) String() string {
	text, err := json.Marshal(s)
	if err != nil {
		panic(err)
	}
	return string(text)
}

// start answers the questions that need no data, and plans the reading of the files for the rest.
func start(s spec) (Reply, error) {
	switch s.Question.View {
	case "catalogue":
		return encode("answer", catalogue.All())
	case "calculate":
		return calculate(s)
	case "lesson":
		return prepareLesson(s)
	case "step":
		return describeStep(s)
	case "exercise":
		if a, err := attemptIn(*s.Question); err != nil {
			return Reply{}, err
		} else if !a.needsData() {
			return answerWith(a.withoutData())
		}
	case "export":
		return answerWith(view.Export(*s.Question))
	case "help":
		return answerWith(view.Help(*s.Question))
	case "glossary":
		return encode("answer", view.Glossary())
	}
	settings, err := study.Parse(s.Settings)
	switch {
	case err != nil:
		return Reply{}, err
	case s.Question.View == "check":
		return encode("answer", struct{}{})
	case len(s.Files) == 0:
		return Reply{}, notice.Problemf("empty", "There is no data: no file was given.")
	}
	if s.Question.View == "preview" {
		preview := readStep("preview", s.Files, settings)
		preview.Key = ""
		return readingPlan([]step{preview}, s.Files, 0)
	}
	variants, readings, err := readVariants(s, settings)
	if err != nil {
		return Reply{}, err
	}
	steps := []step{readStep("read", s.Files, settings)}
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

func readStep(op string, files []file, settings study.Settings) step {
	request := spec{Op: op, Files: files, Request: new(settings.Request())}
	reading := step{Key: study.Hash(request), Spec: request.String(), Cost: 1}
	for _, f := range files {
		reading.Inputs = append(reading.Inputs, f.Key)
	}
	return reading
}

func answerWith[T any](answer T, err error) (Reply, error) {
	if err != nil {
		return Reply{}, err
	}
	return encode("answer", answer)
}

func read(s spec, inputs [][]byte) (Reply, error) {
	data, err := market.Read(withBytes(s.Files, inputs), *s.Request)
	if err != nil {
		return Reply{}, err
	}
	body, err := study.Encode(data)
	return Reply{Kind: "bytes", Body: body}, err
}

func withBytes(files []file, inputs [][]byte) []market.File {
	list := make([]market.File, len(files))
	for i, f := range files {
		list[i] = market.File{Name: f.Name, Data: inputs[i]}
	}
	return list
}
