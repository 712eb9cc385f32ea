// Package engine is the one entry point to the statistics. It answers a question
// with a plan of steps, runs any one of them, and turns a panic into a reply.
// web/engine/protocol.ts describes the other end.
package engine

import (
	"encoding/json"
	"errors"
	"fmt"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/listing"
	"varlab/internal/input/market"
	"varlab/internal/input/statement"
	"varlab/internal/render/section"
	"varlab/internal/study"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/view"
	"varlab/internal/view/present"
)

// A Call is one step, or one block of a step.
type Call struct {
	Spec   []byte
	Block  int    // -1 for a step without blocks
	Data   []byte // the packed dataset; nil for the same as last time
	Inputs [][]byte
}

// A Reply is the result of a Call. Body is opaque for the kind "bytes", and otherwise JSON.
type Reply struct {
	Kind string // bytes, plan, answer, problem or fault
	Body []byte
	// Columns are the long lists of an answer, if the Engine sends them apart.
	Columns [][]float64
}

// An Engine is ready for use as its zero value. It remembers only the last dataset, and the last spec, which the blocks of a step share.
type Engine struct {
	// ColumnsApart has answers written by figure.MarshalApart.
	ColumnsApart bool

	data     *plan.Dataset
	refusal  error // why there is no data
	spec     spec
	specText string
}

// A spec is the JSON of Call.Spec. Op says which of the other fields matter.
type spec struct {
	Op       string            `json:"op"`
	Files    []file            `json:"files,omitempty"`
	Settings json.RawMessage   `json:"settings,omitempty"`
	Question *section.Question `json:"question,omitempty"`
	Request  *market.Request   `json:"request,omitempty"`
	Listed   remarks           `json:"listed,omitzero"`
	Data     string            `json:"data,omitempty"` // the key of the dataset
	Task     *plan.Task        `json:"task,omitempty"`
	Inputs   []string          `json:"inputs,omitempty"` // the keys of Call.Inputs
	Sweep    []report.Outline  `json:"sweep,omitempty"`
	Quickest int               `json:"quickest,omitempty"` // the number of models in a partial answer
}

func (s spec) String() string { return string(strict.JSON(s)) }

// view returns the view that the question names, which start has checked.
func (s spec) view() present.View {
	v, _ := view.Find(*s.Question)
	return v
}

type file struct {
	Name  string `json:"name"`
	Key   string `json:"key"`
	Size  int    `json:"size"`
	Cells int    `json:"cells"` // roughly
}

// Call runs one step.
func (e *Engine) Call(call Call) (reply Reply) {
	defer func() {
		if cause := recover(); cause != nil {
			reply = failure(fmt.Errorf("%v", cause))
		}
	}()
	result, err := e.dispatch(call)
	if err != nil {
		return failure(err)
	}
	switch result := result.(type) {
	case []byte:
		return Reply{Kind: "bytes", Body: result}
	case Plan:
		reply.Kind = "plan"
	default:
		reply.Kind = "answer"
	}
	if e.ColumnsApart {
		reply.Body, reply.Columns, err = figure.MarshalApart(result)
	} else {
		reply.Body, err = json.Marshal(result)
	}
	if err != nil {
		return failure(err)
	}
	return reply
}

// dispatch returns the bytes that a step results in, or a Plan, or else an answer.
func (e *Engine) dispatch(call Call) (any, error) {
	if call.Data != nil {
		e.data, e.refusal = plan.Decode(call.Data)
	}
	if text := string(call.Spec); text != e.specText {
		var parsed spec
		if err := json.Unmarshal(call.Spec, &parsed); err != nil {
			return nil, err
		}
		e.spec, e.specText = parsed, text
	}
	s, inputs := e.spec, map[string][]byte{}
	for i, key := range s.Inputs {
		inputs[key] = call.Inputs[i]
	}
	switch s.Op {
	case "start":
		return start(s)
	case "read":
		return read(s, call.Inputs)
	case "lists":
		return json.Marshal(listing.Read(withBytes(s.Files, call.Inputs), s.Request.Input))
	case "resume":
		return resume(s, call.Inputs[0])
	case "holdings":
		return []byte(s.Settings), nil
	case "files":
		return s.view().OfFiles(withBytes(s.Files, call.Inputs), *s.Request), nil
	case "plan":
		if problem, ok := errors.AsType[*notice.Problem](e.refusal); ok &&
			(problem.Code == statement.NoPrices || s.Question.View == listingView) {
			return planLists(s)
		} else if e.refusal != nil {
			return nil, e.refusal
		}
		return e.plan(s, inputs)
	case "task":
		if held := s.Task.Position; held != nil {
			if err := json.Unmarshal(inputs[held.HoldingsKey], &held.Holdings); err != nil {
				return nil, err
			}
		}
		return study.Run(e.data, *s.Task, call.Block, inputs)
	case "answer":
		return e.answer(s, inputs)
	}
	return nil, fmt.Errorf("unknown op %q", s.Op)
}

func failure(err error) Reply {
	kind := "problem"
	problem, ok := errors.AsType[*notice.Problem](err)
	if !ok {
		kind = "fault"
		problem = notice.Problemf("fault", "VaRlab met a fault of its own, not of your data (%v). Your files and settings are unchanged; other settings may avoid it.", err)
	}
	body, _ := json.Marshal(problem) // a Problem always marshals
	return Reply{Kind: kind, Body: body}
}
