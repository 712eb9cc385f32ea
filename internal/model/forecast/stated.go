package forecast

import (
	"fmt"
	"maps"
	"slices"

	"varlab/internal/model"
)

// Stateable lists the parameters that may be stated for a cell of the grid, apart from those that have an option.
// For a model of each asset they depend on the assets' names.
func Stateable(cell model.Cell, options model.Options, assets []string) (names []string) {
	vol, rest := Compose(cell, options.With(model.Params.Key, nil))
	if vol.MultiAsset() {
		names = vol.Assets().Names(assets)
	} else {
		names = vol.Series().Stateable()
	}
	law := rest.Law(vol)
	all := slices.Concat(cell.Volatility.Options, cell.Shock.Options)
	return slices.DeleteFunc(append(names, law.Names...), func(name string) bool {
		gives := func(option model.Option) bool { return option.Gives(name) }
		return cancels(vol, law, name) != "" || slices.ContainsFunc(all, gives)
	})
}

// cancels says why a stated parameter would leave the forecast as it is; "" if it would not. Under a constant
// volatility some shocks take their location and scale from the returns, and only those notice a mean that is removed.
func cancels(vol Volatility, law model.Law, name string) string {
	ownScale, isMean := law.OfSample != nil || law.OwnScale, name == "mu"
	switch {
	case !vol.Definition().ConstantVolatility:
	case ownScale && (name == "sigma" || isMean && vol.unconditionalMean()):
		return "takes its location and scale from the returns themselves"
	case !ownScale && isMean && vol.Mean.Removed:
		return "leaves a removed mean out of the forecast"
	}
	return ""
}

// Check says why a cell of the grid is not defined under its options, in words that follow the model's name; nil if it
// is.
func Check(cell model.Cell, options model.Options) error {
	vol, rest := Compose(cell, options)
	if vol.Mean.Removed && vol.MultiAsset() {
		return fmt.Errorf(`has a mean for each asset, which cannot be removed. Use the mean %q`, model.ZeroMean)
	}
	stated := vol.Options.Params()
	if vol.MultiAsset() || len(stated) == 0 {
		return nil
	}
	law := rest.Law(vol)
	for _, name := range slices.Sorted(maps.Keys(stated)) {
		if why := cancels(vol, law, name); why != "" {
			return fmt.Errorf("%s, so a stated %s would change nothing", why, name)
		}
	}
	if err := vol.Series().CheckStated(); err != nil {
		return fmt.Errorf("cannot have those parameters: %w", err)
	}
	return nil
}
