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
	vol := Volatility{Name: cell.Volatility.Name, Options: options.Only(cell.Volatility.Options...), Mean: options.Mean()}
	if cell.Volatility.Joint && cell.Shock.Family != nil {
		vol.Likelihood, vol.GivenTail = cell.Shock.Name, options.Number(cell.Shock.GivenBy)
	}
	if cell.Volatility.Draws { // the shock only reads the figures off its scenarios
		return vol, Cell{cell.Shock.Name, options.Only(model.Paths)}
	}
	return vol, Cell{cell.Shock.Name, options.Only(append(slices.Clip(cell.Shock.Options), model.Paths)...)}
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
