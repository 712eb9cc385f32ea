package model

// Flags record what was unusual about one day's forecast.
type Flags uint16

// The flags.
const (
	KeptLast    Flags = 1 << iota // the fit failed, and the last good parameters stand in
	Simplified                    // the fit failed, and a simpler model stands in
	Substituted                   // the parameters broke down on this window, and EWMA stands in
	ShockFailed                   // the shock's own fit failed, and a simpler one stands in
	Shrunk                        // Cornish-Fisher was outside its domain, and was brought back
	Unshrunk                      // Cornish-Fisher was outside its domain, and was used as it stood
	Repaired                      // the covariance matrix was not positive semi-definite
	Singular                      // the covariance matrix is singular
	Flat                          // the window does not vary

	// Fallback marks the days on which the model asked for is not the one used.
	Fallback = KeptLast | Simplified | Substituted | ShockFailed
)

// If returns the flag if set, and else none.
func (f Flags) If(set bool) Flags {
	if set {
		return f
	}
	return 0
}
