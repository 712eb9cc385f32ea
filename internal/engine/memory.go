package engine

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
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

func sizeOf(files []file) (size int) {
	for _, f := range files {
		size += f.Size
	}
	return size
}

// readingPlan refuses nothing: only the reader can tell how many cells a file has, and it has limits of its own.
// Each further reading of all series, as a sweep of dates has, is kept and copied to the step that plans.
func readingPlan(steps []Step, files []file, further int) Plan {
	needed := readingPerByte * sizeOf(files)
	for _, f := range files {
		needed += (readingPerCell + 3*8*further) * f.Cells
	}
	for i := range steps {
		steps[i].Large = needed > largeDataset
	}
	return Plan{Steps: steps, Memory: memory{Fixed: needed, PerWorker: idleWorker}}
}

// budget keeps a plan's memory low, estimates it, and refuses what no worker could hold. Wasm memory never
// shrinks, so the large steps all go to one worker. If the results are many, the disposable ones are not kept.
func (j *job) budget() (memory, error) {
	values, perFigure := j.base.Data.Values, answerPerFigure
	if j.view.Textual {
		perFigure = textPerFigure
	}
	dataset, answer := len(values[0])*(datasetPerDay+datasetPerValue*len(values)), 0
	for _, p := range j.plans {
		answer += perFigure * p.Figures()
	}
	sizes, total := map[string]int{}, 0
	for _, s := range j.steps {
		sizes[s.Key], total = s.size, total+s.size
	}
	var kept, mostRead, mostNeeded, inBlocks int
	for i := range j.steps {
		s := &j.steps[i]
		var read int
		for _, key := range s.Inputs {
			read += sizes[key]
		}
		needed := read + s.size + s.scratch
		if s.Blocks > 0 { // its scratch is that of every worker that gets a block
			needed, inBlocks = (read+s.size)/s.Blocks, max(inBlocks, s.scratch)
		}
		if s.stage == "" {
			needed += answer
		}
		s.Transient, s.Large = total > mostKept && s.stage.Disposable(), needed > largeStep || dataset > largeDataset
		if !s.Transient {
			kept += s.size
		}
		if s.Blocks == 0 {
			mostRead = max(mostRead, read)
		}
		mostNeeded = max(mostNeeded, needed)
	}
	// A large answer is slow to draw and takes much memory, so only the first partial one is kept.
	later := slices.IndexFunc(j.steps, func(s Step) bool { return s.Partial }) + 1
	isTooLarge := func(s Step) bool { return s.Partial && answer > largeStep }
	j.steps = append(j.steps[:later], slices.DeleteFunc(j.steps[later:], isTooLarge)...)

	held := dataset + inBlocks
	if worker := idleWorker + held + mostNeeded; worker > mostInWorker {
		return memory{}, notice.Problemf("memory", "This would take about %.1f GB of memory in one piece, and a "+
			"browser or Node gives at most 4 GB. Use fewer days, assets, models or levels.", float64(worker)/1e9).
			At("models")
	}
	// The page keeps the files. The inputs of a step are held by the scheduler, and copied for the worker.
	fixed := sizeOf(j.Files) + dataset/2 + kept + 2*mostRead + mostNeeded
	if dataset > largeDataset {
		return memory{Fixed: fixed + held, PerWorker: idleWorker}, nil
	}
	return memory{Fixed: fixed, PerWorker: idleWorker + held}, nil
}

type warning struct {
	Message string `json:"message"`
	Refit   int    `json:"refit,omitempty"`
}

const minute = 60_000 // milliseconds

// warn announces a job of minutes, and offers a refit that would bring its fits down to about a third of one.
func warn(steps []Step, refit int) *warning {
	total, fitting := 0.0, 0.0
	for _, s := range steps {
		if total += s.Cost; s.stage.Refits() {
			fitting += s.Cost
		}
	}
	if total <= minute {
		return nil
	}
	w := &warning{Message: fmt.Sprintf("This run is long: roughly %s of computing, shared between the processor's cores.", minutes(total))}
	if fitting < total/2 {
		w.Message += " Fewer days, assets, paths or resamples would shorten it."
		return w
	}
	for _, days := range []int{5, 10, 20, 60, 125, 250} {
		if days > refit {
			if w.Refit = days; fitting*float64(refit)/float64(days) <= minute/3 {
				break
			}
		}
	}
	if w.Refit > 0 {
		w.Message += fmt.Sprintf(" Refitting every %d days would make it roughly %s.", w.Refit, minutes(total-fitting*(1-float64(refit)/float64(w.Refit))))
	}
	return w
}

func minutes(milliseconds float64) string {
	if milliseconds < 1.5*minute {
		return fmt.Sprintf("%.0f seconds", 10*math.Ceil(milliseconds/10_000))
	}
	return fmt.Sprintf("%.0f minutes", milliseconds/minute)
}
