package mle

// free marks a direction of the basis that no constraint holds.
const free = -1

// An activeSet is the constraints of a region that hold with equality. As in the
// simplex method it is kept as a basis: a free direction keeps them all, and a
// held one crosses its own constraint at unit rate and no other.
type activeSet struct {
	Region Region
	n      int
	basis  []float64
	heldBy []int
}

func (a *activeSet) direction(j int) []float64 { return row(a.basis, j, a.n) }

// moveTo activates just the constraints that leave x at most margin.
func (a *activeSet) moveTo(x []float64, margin float64) {
	clear(a.basis)
	for j := range a.heldBy {
		a.basis[j*a.n+j], a.heldBy[j] = 1, free
	}
	for c := range a.Region.constraints() {
		if a.Region.slack(c, x) <= margin {
			a.hold(c)
		}
	}
}

// hold adds constraint c, unless those already held imply it.
func (a *activeSet) hold(c int) {
	pivot, pivotRate := free, 1e-12
	for j, holder := range a.heldBy {
		if rate := a.Region.rate(c, a.direction(j)); holder == free && rate*rate > pivotRate*pivotRate {
			pivot, pivotRate = j, rate
		}
	}
	if pivot == free {
		return
	}
	crossing := a.direction(pivot)
	for i := range crossing {
		crossing[i] /= pivotRate
	}
	for j := range a.heldBy {
		if rate := a.Region.rate(c, a.direction(j)); j != pivot && rate != 0 {
			addScaled(a.direction(j), -rate, crossing)
		}
	}
	a.heldBy[pivot] = c
}

// release frees one constraint that the slope pulls away from, if there is one.
func (a *activeSet) release(slope []float64) bool {
	for j, holder := range a.heldBy {
		if holder != free && dot(a.direction(j), slope) < -1e-9 {
			a.heldBy[j] = free
			return true
		}
	}
	return false
}

// reach returns the share of a free move that stays in the region,
// and the constraint that stops it, or free if none does.
func (a *activeSet) reach(x, move []float64) (share float64, stop int) {
	share, stop = 1, free
	for c := range a.Region.constraints() {
		if rate := a.Region.rate(c, move); rate > 1e-13 {
			if slack := a.Region.slack(c, x); slack < share*rate {
				share, stop = max(slack, 0)/rate, c
			}
		}
	}
	return share, stop
}
