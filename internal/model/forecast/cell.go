package forecast

import (
	"slices"

	"varlab/internal/model"
	"varlab/internal/model/catalogue"
)

// A Cell is a shock with the options that bear on it.
type Cell struct {
	Shock   string
	Options model.Options `json:",omitempty"`
}

// Compose splits a cell of the grid with its resolved options into the volatility model, whose fit other cells may share, and the rest.
func Compose(cell model.Cell, options model.Options) (Volatility, Cell) {
	vol := Volatility{Name: cell.Volatility.Name, Mean: options.Mean()}
	own := slices.Concat(model.MeanParams, cell.Volatility.Params)
	rest := options.Only(model.Paths)
	if !cell.Volatility.Draws { // where the shock only reads the figures off the scenarios
		kept := append(slices.Clip(cell.Shock.Options), model.Paths)
		rest = options.Stating(cell.Shock.Params, kept...).Restated(cell.Shock.Params, kept)
	}
	if family := cell.Shock.Family; cell.Volatility.Joint && family != nil {
		vol.Likelihood, vol.GivenTail = cell.Shock.Name, rest.Params()[family.Parameters[0].Name]
		for _, p := range family.Parameters[1:] {
			own = append(own, model.Param{Name: p.Name})
		}
	}
	if vol.zeroMean() { // a shock with a location of its own must know
		rest[model.Mean.Key] = model.ZeroMean
	}
	vol.Options = options.Stating(own, cell.Volatility.Options...)
	return vol, Cell{cell.Shock.Name, rest}
}

// Definition returns the shock's.
func (c Cell) Definition() *model.Shock { return catalogue.Must(catalogue.Shocks, c.Shock) }

// Law returns a fresh law of the shock on a volatility model.
func (c Cell) Law(vol Volatility) model.Law { return c.Definition().Law(c.Options, vol.Definition()) }

// PerUnit returns the cell for a position that is size times smaller.
func (c Cell) PerUnit(vol Volatility, size float64) Cell {
	for _, option := range c.Definition().Options {
		if option.IsLoss && c.Options.Has(option) && vol.Definition().ConstantVolatility {
			c.Options = c.Options.With(option.Key, c.Options.Number(option)/size)
		}
	}
	return c
}
