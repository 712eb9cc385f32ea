// Package enginetest runs the engine's steps for tests, as the scheduler in JavaScript does on its workers.
package enginetest

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/engine"
	"varlab/internal/input/market"
	"varlab/internal/view"
)

// Ask answers a question in this process, one step after another. Settings, question and answer are JSON.
func Ask(files []market.File, settings, question string) ([]byte, error) {
	reply := NewRunner(files).Ask(settings, question)
	if reply.Kind == "answer" {
		return reply.Body, nil
	}
	problem := &notice.Problem{}
	if err := json.Unmarshal(reply.Body, problem); err != nil || reply.Kind == "fault" {
		return nil, errors.New(string(reply.Body))
	}
	return nil, problem
}

// A Runner keeps the results of its steps from one question to the next.
type Runner struct {
	Results map[string][][]byte // by key, then by block
	Done    []engine.Step

	engine *engine.Engine
	data   string
	files  []map[string]any
}

// NewRunner returns one that has run nothing yet.
func NewRunner(files []market.File) *Runner {
	r := &Runner{engine: new(engine.Engine), Results: map[string][][]byte{}}
	for _, f := range files {
		key := fmt.Sprintf("%x", sha256.Sum256(f.Data))
		r.files = append(r.files, map[string]any{"name": f.Name, "key": key, "size": len(f.Data)})
		r.Results[key] = [][]byte{f.Data}
	}
	return r
}

// Ask returns the last reply to a question.
func (r *Runner) Ask(settings, question string) engine.Reply {
	list, _ := json.Marshal(r.files) // strings always marshal
	spec := fmt.Sprintf(`{"op":"start","files":%s,"settings":%s,"question":%s}`, list, settings, question)
	return r.run([]engine.Step{{Spec: spec}})
}

func (r *Runner) run(steps []engine.Step) engine.Reply {
	var reply engine.Reply
	for _, s := range steps {
		if s.Partial || r.Results[s.Key] != nil {
			continue
		}
		r.Done = append(r.Done, s)
		for block := range max(1, s.Blocks) {
			if s.Blocks == 0 {
				block = -1
			}
			if reply = r.engine.Call(r.call(s, block)); reply.Kind != "bytes" {
				return r.follow(reply)
			}
			r.Results[s.Key] = append(r.Results[s.Key], reply.Body)
		}
	}
	return reply
}

func (r *Runner) follow(reply engine.Reply) engine.Reply {
	var next engine.Plan
	if reply.Kind != "plan" {
		r.data = "" // a call that failed may not have kept its dataset
		return reply
	}
	if err := json.Unmarshal(reply.Body, &next); err != nil {
		panic(err)
	}
	return r.run(next.Steps)
}

func (r *Runner) call(s engine.Step, block int) engine.Call {
	call := engine.Call{Spec: []byte(s.Spec), Block: block}
	if s.Data != "" && s.Data != r.data {
		call.Data, r.data = r.Results[s.Data][0], s.Data
	}
	for _, key := range s.Inputs {
		if blocks := r.Results[key]; block >= 0 && len(blocks) > 1 {
			call.Inputs = append(call.Inputs, bytes.Clone(blocks[block]))
		} else {
			call.Inputs = append(call.Inputs, bytes.Join(blocks, nil))
		}
	}
	return call
}

// StudyViews returns the names of the views that run a study, in the order of the alphabet.
func StudyViews() []string {
	names := []string{"methods"}
	for _, views := range view.Registry {
		for name, v := range views {
			if v.Needs != nil && v.WithoutData == nil {
				names = append(names, name)
			}
		}
	}
	return slices.Sorted(slices.Values(names))
}
