package engine

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"varlab/internal/base/notice"
	"varlab/internal/input/market"
)

// Ask answers a question in this process, one step after another, as the
// scheduler in JavaScript does on its workers. Settings, question and answer are JSON.
func Ask(files []market.File, settings, question string) ([]byte, error) {
	reply := newRunner(files).ask(settings, question)
	if reply.Kind == "answer" {
		return reply.Body, nil
	}
	problem := &notice.Problem{}
	if err := json.Unmarshal(reply.Body, problem); err != nil || reply.Kind == "fault" {
		return nil, errors.New(string(reply.Body))
	}
	return nil, problem
}

type runner struct {
	engine  *Engine
	results map[string][][]byte // by key, then by block
	data    string
	files   []file
	done    []step
}

func newRunner(files []market.File) *runner {
	r := &runner{engine: New(), results: map[string][][]byte{}}
	for i, f := range files {
		r.files = append(r.files, file{Name: f.Name, Key: "file" + strconv.Itoa(i), Size: len(f.Data)})
		r.results[r.files[i].Key] = [][]byte{f.Data}
	}
	return r
}

func (r *runner) ask(settings, question string) Reply {
	list, _ := json.Marshal(r.files) // strings always marshal
	return r.run([]step{{Spec: fmt.Sprintf(`{"op":"start","files":%s,"settings":%s,"question":%s}`, list, settings, question)}})
}

func (r *runner) run(steps []step) Reply {
	var reply Reply
	for _, s := range steps {
		if s.Partial || r.results[s.Key] != nil {
			continue
		}
		r.done = append(r.done, s)
		for block := range max(1, s.Blocks) {
			if s.Blocks == 0 {
				block = -1
			}
			if reply = r.engine.Call(r.call(s, block)); reply.Kind != "bytes" {
				return r.follow(reply)
			}
			r.results[s.Key] = append(r.results[s.Key], reply.Body)
		}
	}
	return reply
}

func (r *runner) follow(reply Reply) Reply {
	var next plan
	if reply.Kind != "plan" {
		return reply
	}
	if err := json.Unmarshal(reply.Body, &next); err != nil {
		return failure(err)
	}
	return r.run(next.Steps)
}

func (r *runner) call(s step, block int) Call {
	call := Call{Spec: []byte(s.Spec), Block: block}
	if s.Data != "" && s.Data != r.data {
		call.Data, r.data = r.results[s.Data][0], s.Data
	}
	for _, key := range s.Inputs {
		if blocks := r.results[key]; block >= 0 && len(blocks) > 1 {
			call.Inputs = append(call.Inputs, bytes.Clone(blocks[block]))
		} else {
			call.Inputs = append(call.Inputs, bytes.Join(blocks, nil))
		}
	}
	return call
}
