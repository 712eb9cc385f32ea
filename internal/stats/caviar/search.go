package caviar

import (
	"cmp"
	"math"
	"slices"
)

// The profile has a kink wherever its vertex changes, and many local minima.
// The search lays a grid over it and then, again and again, halves the gaps
// beside the lowest points, so that it follows several valleys at once.
const gridStep = 0.125 // in memory: from β₂ = 0.9 to 0.912

// followed is how many of the lowest points have their gaps halved, in each round.
var followed = [...]int{8, 6, 4, 3, 2, 2, 1, 1, 1, 1, 1, 1}

// search returns the lowest point of the profile between two persistences.
func (p *profile) search(least, most float64) point {
	from, to := -math.Log1p(-least), -math.Log1p(-most)
	gaps := math.Ceil((to - from) / gridStep)
	step := (to - from) / max(gaps, 1)
	points := make([]point, 0, 128)
	near := point{b: vector{1}, basis: p.lastThree()} // a constant VaR at the window's quantile
	for i := range int(gaps) + 1 {
		near = p.at(from+float64(i)*step, near)
		points = append(points, near)
	}
	byLoss := func(a, b point) int { return cmp.Compare(a.loss, b.loss) }
	for _, count := range followed {
		slices.SortStableFunc(points, byLoss)
		points, step = points[:min(count, len(points))], step/2
		for _, low := range points {
			for _, memory := range [2]float64{low.memory - step, low.memory + step} {
				known := slices.ContainsFunc(points, func(q point) bool { return math.Abs(q.memory-memory) < step/2 })
				if !known && memory > from && memory < to {
					points = append(points, p.at(memory, low))
				}
			}
		}
	}
	return slices.MinFunc(points, byLoss)
}
