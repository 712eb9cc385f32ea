package attribution

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/book/instrument"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
)

func isUnheld(book *portfolio.Book, data *market.Data, name string) bool {
	known := slices.Contains(data.Available, name) || slices.Contains(data.Spare, name)
	return known && !slices.Contains(book.Names, name) && !book.Reads(name)
}

// takeUnheld removes from shocks that spread those to series that are not held, and returns them.
func (s *Scenarios) takeUnheld(book *portfolio.Book, data *market.Data) (unheld []ShockedAsset, err error) {
	s.Shocks = maps.Clone(s.Shocks)
	for _, name := range data.Names {
		move, shocked := s.Shocks[name]
		if !s.Spread || !shocked || !isUnheld(book, data, name) {
			continue
		}
		if move < -1 && book.Kind != portfolio.Change {
			return nil, tooDeep(name, move).At("stress.shocks")
		}
		unheld = append(unheld, ShockedAsset{Asset: name, Move: move})
		delete(s.Shocks, name)
	}
	return unheld, nil
}

// spread sets each move that was not given to its expectation, given the shocks s: Σ₂₁ Σ₁₁⁻¹ s, where Σ₁₁ is the last
// window's covariance of the shocked series and Σ₂₁ that of the others with them. No mean is added.
func spread(book *portfolio.Book, past Past, unheld []ShockedAsset, moves []float64, moved []bool) {
	history := book.History(past.First, book.Days()).Moves
	var shocks []float64
	var shocked [][]float64
	for _, given := range unheld {
		series := book.MovesOf(past.Data, slices.Index(past.Data.Names, given.Asset))
		shocks, shocked = append(shocks, given.Move), append(shocked, series[past.First:])
	}
	for i, move := range moves {
		if moved[i] {
			shocks, shocked = append(shocks, move), append(shocked, history[i])
		}
	}
	if shocks == nil || !slices.Contains(moved, false) {
		return
	}
	// The inverse is taken one principal component at a time. One without variance, as a copied series has, is left out.
	const rounding = 1e-6
	components, solution := principalComponents(shocked), make([]float64, len(shocks))
	for _, c := range components {
		if c.Sigma > rounding*components[0].Sigma {
			floats.AddScaled(solution, floats.Dot(c.Loadings, shocks)/(c.Sigma*c.Sigma), c.Loadings)
		}
	}
	mixed, roles := gainsOf(solution, shocked), book.Roles()
	for i := range moves {
		if moved[i] {
			continue
		}
		moves[i] = stat.Covariance(history[i], mixed, nil)
		if book.Kind != portfolio.Change && (roles == nil || roles[i] != instrument.Yield) {
			moves[i] = max(moves[i], -1) // a price stops at zero
		}
	}
}
