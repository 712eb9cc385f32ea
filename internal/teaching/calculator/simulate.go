package calculator

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/list"
	"varlab/internal/stats/shock"
)

// A book with curvature or several lognormal prices has no closed form.
const (
	paths = 200_000
	// batches are independent samples, whose spread gives the sampling error.
	batches = 10
	// highestSimulatedLevel leaves 20 paths in the tail of each batch.
	highestSimulatedLevel = 0.999
	maxSimulatedPositions = 30
)

// rootAndLead returns a matrix with root × rootᵀ the correlations, and the direction
// of the normal draws in which the linear part of the loss changes.
func (b *Book) rootAndLead() (root *mat.Dense, lead []float64) {
	n := len(b.Holdings)
	var eigen mat.EigenSym
	eigen.Factorize(b.Correlation, true) // it has been factorised once already
	root, lead, values := &mat.Dense{}, make([]float64, n), eigen.Values(nil)
	eigen.VectorsTo(root)
	for i, h := range b.Holdings {
		for j, value := range values {
			root.Set(i, j, root.At(i, j)*math.Sqrt(max(value, 0)))
			lead[j] += h.Exposure * h.Deviation * root.At(i, j)
		}
	}
	if floats.Norm(lead, 2) == 0 {
		lead[n-1] = 1 // the first principal component
	}
	floats.Scale(1/floats.Norm(lead, 2), lead)
	return root, lead
}

// losses returns each holding's loss on each path, batch after batch. Within a batch the draws
// along the lead are stratified, which removes most of the sampling error of a nearly linear book.
func (b *Book) losses() [][]float64 {
	const size = paths / batches
	root, lead := b.rootAndLead()
	student, isT := b.Shock.(shock.Student)
	rng, normal := rand.New(rand.NewPCG(1, 1)), make([]float64, len(lead))
	chiSquared := distuv.ChiSquared{K: student.Nu, Src: rng}
	losses := list.Mapped(b.Holdings, func(Holding) []float64 { return make([]float64, paths) })
	for path := range paths {
		for j := range normal {
			normal[j] = rng.NormFloat64()
		}
		along := shock.Normal{}.Quantile((float64(path%size) + min(max(rng.Float64(), inputError), 1-inputError)) / size)
		floats.AddScaled(normal, along-floats.Dot(normal, lead), lead)
		if isT {
			floats.Scale(math.Sqrt((student.Nu-2)/chiSquared.Rand()), normal)
		}
		for i, h := range b.Holdings {
			losses[i][path] = h.Loss(floats.Dot(root.RawRowView(i), normal))
		}
	}
	return losses
}

func (a *Answer) simulate() error {
	b, p := a.Book, a.Problem
	switch {
	case len(b.Holdings) > maxSimulatedPositions:
		return refuse("positions", "With a gamma, a convexity or lognormal prices the loss is simulated, for at most %d positions.", maxSimulatedPositions)
	case slices.Max(p.Levels) > highestSimulatedLevel:
		return refuse("levels", "With a gamma, a convexity or several lognormal prices the loss is simulated, at levels up to %g%%.", 100*highestSimulatedLevel)
	case p.Nu != nil && *p.Nu <= 4:
		return refuse("nu", "With a gamma or a convexity the loss is simulated, and a squared move of a t has no variance unless ν is above 4. Raise ν.")
	}
	losses, total := b.losses(), make([]float64, paths)
	for _, own := range losses {
		floats.Add(total, own)
	}
	whole := shock.Simulated(slices.Clone(total))
	b.LossCDF, b.Paths = shock.Empirical{Sorted: slices.Sorted(slices.Values(total))}.CDF, paths
	for _, level := range p.Levels {
		// A component is the holding's average loss on the paths near the VaR, or on those beyond it.
		const near = 0.2 // of the tail's probability, on either side
		low, high := shock.Quantile(whole, level-near*(1-level)), shock.Quantile(whole, level+near*(1-level))
		risk := LevelRisk{Risk: riskOf(whole, level), StdError: samplingError(total, level)}
		ofVaR := averageLosses(losses, total, low, high, risk.VaR)
		ofES := averageLosses(losses, total, risk.VaR, math.Inf(1), risk.ES)
		for i, h := range b.Holdings {
			alone := h.exactRisk(b.Shock, level)
			if h.Curvature != 0 {
				alone = riskOf(shock.Simulated(slices.Clone(losses[i])), level)
			}
			risk.Positions = append(risk.Positions, PositionRisk{p.Positions[i].Name, alone, &Risk{ofVaR[i], ofES[i]}})
		}
		a.addRisk(level, risk)
	}
	return nil
}

func riskOf(d shock.Distribution, level float64) Risk {
	valueAtRisk, shortfall := d.Risk(level)
	return Risk{valueAtRisk, shortfall}
}

func samplingError(total []float64, level float64) *Risk {
	var valuesAtRisk, shortfalls []float64
	for batch := range slices.Chunk(total, paths/batches) {
		risk := riskOf(shock.Simulated(slices.Clone(batch)), level)
		valuesAtRisk, shortfalls = append(valuesAtRisk, risk.VaR), append(shortfalls, risk.ES)
	}
	return &Risk{stat.StdDev(valuesAtRisk, nil) / math.Sqrt(batches), stat.StdDev(shortfalls, nil) / math.Sqrt(batches)}
}

// averageLosses returns each holding's average loss on the paths whose total lies in a range.
// What they then miss of the target is shared in proportion to their sizes.
func averageLosses(losses [][]float64, total []float64, from, to, target float64) []float64 {
	within, _ := floats.Find(nil, func(loss float64) bool { return loss >= from && loss <= to }, total, -1)
	means := list.Mapped(losses, func(own []float64) float64 { return stat.Mean(list.Picked(own, within), nil) })
	if missing, gross := target-floats.Sum(means), floats.Norm(means, 1); gross > 0 {
		floats.AddScaled(means, missing/gross, list.Mapped(means, math.Abs))
	}
	return means
}
