package forecast

import (
	"varlab/internal/covariance"
	"varlab/internal/volatility"
)

// Flags record what was unusual about one day's forecast.
type Flags uint16

// The flags.
const (
	KeptLast    Flags = 1 << iota // the fit failed, and the last good parameters stand in
	Simplified                    // the fit failed, and a simpler model stands in
	Substituted                   // the parameters broke down on this window, and EWMA stands in
	ShockFailed                   // the shock's own fit failed, and a simpler one stands in
	Shrunk                        // Cornish-Fisher was outside its domain
	Repaired                      // the covariance matrix was not positive semi-definite
	Singular                      // the covariance matrix is singular
	Flat                          // the window does not vary

	// Fallback marks the days on which the model asked for is not the one used.
	Fallback = KeptLast | Simplified | Substituted | ShockFailed
)

func flagIf(set bool, flag Flags) Flags {
	if set {
		return flag
	}
	return 0
}

func fitFlags(status volatility.Status) Flags {
	return flagIf(status == volatility.KeptLast, KeptLast) | flagIf(status == volatility.Simplified, Simplified)
}

func filterFlags(f covariance.Forecast) Flags {
	return flagIf(f.Substituted, Substituted) | flagIf(f.Repaired, Repaired) | flagIf(f.Singular, Singular) | flagIf(f.Sigma == 0, Flat)
}
