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
	"varlab/internal/input/market"
	"varlab/internal/input/statement"
	"varlab/internal/render/section"
	"varlab/internal/study"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/view"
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

	value any // what Call has yet to write to Body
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
	reply, err := e.dispatch(call)
	switch {
	case err != nil || reply.value == nil:
	case e.ColumnsApart:
		reply.Body, reply.Columns, err = figure.MarshalApart(reply.value)
	default:
		reply.Body, err = json.Marshal(reply.value)
	}
	if err != nil {
		return failure(err)
	}
	return reply
}

func (e *Engine) dispatch(call Call) (Reply, error) {
	if call.Data != nil {
		e.data, e.refusal = plan.Decode(call.Data)
	}
	if text := string(call.Spec); text != e.specText {
		var parsed spec
		if err := json.Unmarshal(call.Spec, &parsed); err != nil {
			return Reply{}, err
		}
		e.spec, e.specText = parsed, text
	}
	s := e.spec
	switch s.Op {
	case "start":
		return start(s)
	case "read":
		return read(s, call.Inputs)
	case "lists":
		return readLists(s, call.Inputs)
	case "resume":
		return resume(s, call.Inputs[0])
	case "holdings":
		return Reply{Kind: "bytes", Body: s.Settings}, nil
	case "files":
		v, _ := view.Find(*s.Question)
		return answerWith(v.OfFiles(withBytes(s.Files, call.Inputs), *s.Request), nil)
	case "plan":
		if problem, ok := errors.AsType[*notice.Problem](e.refusal); ok &&
			(problem.Code == statement.NoPrices || s.Question.View == listingView) {
			return planLists(s)
		} else if e.refusal != nil {
			return Reply{}, e.refusal
		}
		return e.plan(s, byKey(s.Inputs, call.Inputs))
	case "task":
		return e.runTask(*s.Task, call.Block, byKey(s.Inputs, call.Inputs))
	case "answer":
		return e.answer(s, byKey(s.Inputs, call.Inputs))
	}
	return Reply{}, fmt.Errorf("unknown op %q", s.Op)
}

func (e *Engine) runTask(task plan.Task, block int, inputs map[string][]byte) (Reply, error) {
	if held := task.Position; held != nil {
		if err := json.Unmarshal(inputs[held.HoldingsKey], &held.Holdings); err != nil {
			return Reply{}, err
		}
	}
	body, err := study.Run(e.data, task, block, inputs)
	return Reply{Kind: "bytes", Body: body}, err
}

func byKey(keys []string, inputs [][]byte) map[string][]byte {
	results := map[string][]byte{}
	for i, key := range keys {
		results[key] = inputs[i]
	}
	return results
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
