package engine

import (
	"encoding/json"
	"maps"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/listing"
	"varlab/internal/input/market"
	"varlab/internal/study/settings"
)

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
