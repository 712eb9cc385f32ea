package mle

// free marks a direction of the basis that no constraint holds.
const free = -1

// A face is the part of a region on which some constraints hold with equality.
// As in the simplex method it is kept as a basis: a free direction stays on the
// face, and a held one crosses its own constraint at unit rate and no other.
type face struct {
	region Region
	n      int
	basis  []float64
	heldBy []int
}

func newFace(region Region) face {
	n := len(region.Lower)
	return face{region: region, n: n, basis: make([]float64, n*n), heldBy: make([]int, n)}
}

func (f *face) direction(j int) []float64 { return row(f.basis, j, f.n) }

// moveTo makes f the face of the constraints that leave x at most margin.
func (f *face) moveTo(x []float64, margin float64) {
	clear(f.basis)
	for j := range f.heldBy {
		f.basis[j*f.n+j], f.heldBy[j] = 1, free
	}
	for c := range f.region.constraints() {
		if f.region.slack(c, x) <= margin {
			f.hold(c)
		}
	}
}

// hold adds constraint c, unless those already held imply it.
func (f *face) hold(c int) {
	pivot, pivotRate := free, 1e-12
	for j, holder := range f.heldBy {
		if rate := f.region.rate(c, f.direction(j)); holder == free && rate*rate > pivotRate*pivotRate {
			pivot, pivotRate = j, rate
		}
	}
	if pivot == free {
		return
	}
	crossing := f.direction(pivot)
	for i := range crossing {
		crossing[i] /= pivotRate
	}
	for j := range f.heldBy {
		if rate := f.region.rate(c, f.direction(j)); j != pivot && rate != 0 {
			addScaled(f.direction(j), -rate, crossing)
		}
	}
	f.heldBy[pivot] = c
}

// release frees one constraint that the slope pulls away from, if there is one.
func (f *face) release(slope []float64) bool {
	for j, holder := range f.heldBy {
		if holder != free && dot(f.direction(j), slope) < -1e-9 {
			f.heldBy[j] = free
			return true
		}
	}
	return false
}

// freeDirections appends the indexes of the directions along the face.
func (f *face) freeDirections(dst []int) []int {
	for j, holder := range f.heldBy {
		if holder == free {
			dst = append(dst, j)
		}
	}
	return dst
}

// reach returns the share of a move along the face that stays in the region,
// and the constraint that stops it, or free if none does.
func (f *face) reach(x, move []float64) (share float64, stop int) {
	share, stop = 1, free
	for c := range f.region.constraints() {
		if rate := f.region.rate(c, move); rate > 1e-13 {
			if slack := f.region.slack(c, x); slack < share*rate {
				share, stop = max(slack, 0)/rate, c
			}
		}
	}
	return share, stop
}
