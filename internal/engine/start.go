package engine

import (
	"encoding/json"
	"fmt"
	"maps"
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

// A Plan is the steps that lead to an answer.
type Plan struct {
	Steps   []Step   `json:"steps"`
	Warning *warning `json:"warning,omitempty"`
	Memory  memory   `json:"memory"`
}

// A Step is run as one Call, or as one for each of its Blocks.
type Step struct {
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

// start answers the questions that need no data, and plans the reading of the files for the rest.
func start(s spec) (any, error) {
	if s.Question.View == listsView {
		return planLists(s)
	}
	v, known := view.Find(*s.Question)
	if !known {
		return nil, fmt.Errorf("unknown view %q", s.Question.View)
	}
	if v.WithoutData != nil {
		if answer, err := v.WithoutData(s.Settings, *s.Question); answer != nil || err != nil {
			return answer, err
		}
	}
	asked, err := settings.Parse(s.Settings)
	switch {
	case err != nil:
		return nil, err
	case len(s.Files) == 0:
		return nil, notice.Problemf("empty", "There is no data: no file was given.")
	case v.OfFiles != nil:
		looking := readStep(spec{Op: "files", Files: s.Files, Question: s.Question}, asked.Request())
		looking.Key = "" // an answer is never kept
		return readingPlan([]Step{looking}, s.Files, 0), nil
	}
	variants, readings, err := readVariants(s, asked)
	if err != nil {
		return nil, err
	}
	steps := []Step{readStep(spec{Op: "read", Files: s.Files, Listed: s.Listed}, asked.Request())}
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
	steps = append(steps, Step{Spec: planning.String(), Data: planning.Data, Inputs: planning.Inputs, Cost: 1})
	return readingPlan(steps, s.Files, further), nil
}

// readStep completes the spec of a step that takes the files' bytes. Its key is the hash of that spec, which holds the files' own keys.
func readStep(reading spec, how market.Request) Step {
	reading.Request = &how
	keys := list.Mapped(reading.Files, func(f file) string { return f.Key })
	return Step{Key: plan.Hash(reading), Spec: reading.String(), Inputs: keys, Cost: 1}
}

// read keeps a refusal as its result, so that one combination of a sweep cannot stop the others.
func read(s spec, inputs [][]byte) ([]byte, error) {
	data, err := market.Read(withBytes(s.Files, inputs), *s.Request)
	if err == nil {
		data.Doubts = slices.Concat(s.Listed.Doubts, data.Doubts)
		data.Notes = slices.Concat(s.Listed.Notes, listing.Notes(s.Request.Input), data.Notes)
	}
	return plan.Encode(data, err)
}

func withBytes(files []file, inputs [][]byte) []market.File {
	whole := make([]market.File, len(files))
	for i, f := range files {
		whole[i] = market.File{Name: f.Name, Data: inputs[i]}
	}
	return whole
}

// readVariants returns the step that reads each combination of a sweep, if the view shows one.
// A series held alone keeps the dates that others lack, so each is read as in a run of its own.
func readVariants(s spec, asked settings.Settings) ([]settings.Variant, []Step, error) {
	if s.view().Sweep == 0 {
		return nil, nil, nil
	}
	variants, err := asked.Variants()
	reading := func(v settings.Variant) Step { return readStep(spec{Op: "read", Files: s.Files}, v.Settings.Request()) }
	return variants, list.Mapped(variants, reading), err
}

// Two questions ask for the listing itself. The first goes straight to the lists. The second looks for them only if
// the reading of the prices fails, and so costs nothing beside another question.
const listsView, listingView = "lists", "listing"

// remarks are what the lists add to the data that is read.
type remarks struct {
	Doubts []notice.Spot `json:"doubts,omitempty"`
	Notes  []notice.Note `json:"notes,omitempty"`
}

// planLists plans the reading of the lists of holdings, and then the question again. The engine comes here only once
// the reading of the prices has met a list, so files without one pay nothing.
func planLists(s spec) (any, error) {
	asked, err := settings.Parse(s.Settings)
	if err != nil {
		return nil, err
	}
	lists := readStep(spec{Op: "lists", Files: s.Files}, market.Request{Input: asked.Input})
	resuming := spec{Op: "resume", Files: s.Files, Settings: s.Settings, Question: s.Question}
	return readingPlan([]Step{lists, {Spec: resuming.String(), Inputs: []string{lists.Key}, Cost: 1}}, s.Files, 0), nil
}

// resume asks the question as if the lists had been typed into the settings, and were not among the files. Holdings
// that the settings state go before those of a list.
func resume(s spec, result []byte) (any, error) {
	var l listing.Listing
	if err := json.Unmarshal(result, &l); err != nil {
		return nil, err
	}
	asked, _ := settings.Parse(s.Settings) // planLists has checked them
	sized, problem := l.Sized(asked.Portfolio)
	if s.Question.View == listsView || s.Question.View == listingView {
		if l.Portfolio != nil && asked.Portfolio.Assets() == nil {
			l.Portfolio = &sized
		}
		return l, nil
	}
	files := slices.Clone(s.Files)
	for _, place := range slices.Backward(l.Places) {
		delete(asked.Input.Files, files[place].Name)
		files = slices.Delete(files, place, place+1)
	}
	switch {
	case len(files) == len(s.Files):
		panic("a list was met, and not found again")
	case len(files) == 0:
		return nil, l.Problem
	case s.view().OfData != nil:
	case asked.Portfolio.Assets() != nil:
		s.Listed.Notes = l.Overruled(asked.Portfolio)
	case l.Problem != nil:
		return nil, l.Problem
	case problem != nil:
		return nil, problem
	default:
		asked.Portfolio, s.Listed.Doubts = sized, l.Doubts
		maps.DeleteFunc(asked.Input.Match, func(name, _ string) bool { // an answer about an earlier list
			return !slices.ContainsFunc(l.Rows, func(row listing.Row) bool { return row.Name == name })
		})
		if l.Scale != nil {
			maps.Copy(l.Scale, asked.Input.Scale)
			asked.Input.Scale = l.Scale
		}
	}
	s.Files, s.Settings = files, strict.JSON(asked)
	return start(s)
}
