package engine

import (
	"varlab/internal/base/notice"
	"varlab/internal/study/plan"
)

const megabyte = 1_000_000

// The figures behind the estimate. docs/performance.md sets it against what was measured.
const (
	// idleWorker is a worker that holds no data.
	idleWorker = 50 * megabyte
	// mostInWorker is what wasm can address, less the collector's headroom.
	mostInWorker = 3800 * megabyte
	// A step is large from here on, and the results of a plan are too many to keep.
	largeStep, mostKept = 32 * megabyte, 64 * megabyte
	// Every worker can afford a dataset up to this size.
	largeDataset = 160 * megabyte

	// Reading holds the text on both sides of the bridge and as cells, and each number several times over.
	readingPerByte, readingPerCell = 4, 42
	// A worker holds the numbers of the file and their returns, and for each day its date and its place.
	datasetPerValue, datasetPerDay = 16, 80
	// An answer's figures are in Go, in JavaScript as doubles and as a list, and in a chart. As text they take far more.
	answerPerFigure, textPerFigure = 14, 150
)

// A memory is the estimated bytes that a plan takes: Fixed, and PerWorker for each worker.
type memory struct {
	Fixed     int `json:"fixed"`
	PerWorker int `json:"perWorker"`
}

// A demand is what a plan needs beside its steps.
type demand struct {
	files   int // the page keeps them
	dataset int // in a worker
	answer  int
}

func sizeOf(files []file) (size int) {
	for _, f := range files {
		size += f.Size
	}
	return size
}

// readingPlan refuses nothing: only the reader can tell how many cells a file has, and it has limits of its own.
// Each further reading of all series, as a sweep of dates has, is kept and copied to the step that plans.
func readingPlan(steps []step, files []file, further int) (Reply, error) {
	needed := readingPerByte * sizeOf(files)
	for _, f := range files {
		needed += (readingPerCell + 3*8*further) * f.Cells
	}
	for i := range steps {
		steps[i].Large = needed > largeDataset
	}
	return Reply{Kind: "plan", value: workPlan{Steps: steps, Memory: memory{Fixed: needed, PerWorker: idleWorker}}}, nil
}

func (j *job) demand(base *plan.Study) demand {
	rows, perFigure := len(base.Data.Values[0]), answerPerFigure
	if j.view.Textual {
		perFigure = textPerFigure
	}
	d := demand{files: sizeOf(j.Files), dataset: rows * (datasetPerDay + datasetPerValue*len(base.Data.Values))}
	for _, p := range j.plans {
		d.answer += perFigure * p.Figures()
	}
	return d
}

// budget keeps a plan's memory low, estimates it, and refuses what no worker could hold. Wasm memory never
// shrinks, so the large steps all go to one worker. If the results are many, the disposable ones are not kept.
func (p *workPlan) budget(d demand) error {
	sizes, total := map[string]int{}, 0
	for _, s := range p.Steps {
		sizes[s.Key], total = s.size, total+s.size
	}
	var kept, mostRead, mostNeeded, inBlocks int
	for i := range p.Steps {
		s := &p.Steps[i]
		var read int
		for _, key := range s.Inputs {
			read += sizes[key]
		}
		needed := read + s.size + s.scratch
		if s.Blocks > 0 { // its scratch is that of every worker that gets a block
			needed, inBlocks = (read+s.size)/s.Blocks, max(inBlocks, s.scratch)
		}
		if s.stage == "" {
			needed += d.answer
		}
		s.Transient, s.Large = total > mostKept && s.stage.Disposable(), needed > largeStep || d.dataset > largeDataset
		if !s.Transient {
			kept += s.size
		}
		if s.Blocks == 0 {
			mostRead = max(mostRead, read)
		}
		mostNeeded = max(mostNeeded, needed)
	}
	held := d.dataset + inBlocks
	if worker := idleWorker + held + mostNeeded; worker > mostInWorker {
		return notice.Problemf("memory", "This would take about %.1f GB of memory in one piece, and a browser or Node gives at most 4 GB. Use fewer days, assets, models or levels.", float64(worker)/1e9).At("models")
	}
	// The inputs of a step are held by the scheduler, and copied for the worker.
	p.Memory = memory{Fixed: d.files + d.dataset/2 + kept + 2*mostRead + mostNeeded, PerWorker: idleWorker + held}
	if d.dataset > largeDataset {
		p.Memory = memory{Fixed: p.Memory.Fixed + held, PerWorker: idleWorker}
	}
	return nil
}
