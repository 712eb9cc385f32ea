package engine

import (
	"fmt"
	"math"
)

type warning struct {
	Message string `json:"message"`
	Refit   int    `json:"refit,omitempty"`
}

const minute = 60_000 // milliseconds

// warn announces a job of minutes, and offers a refit that would bring its fits down to about a third of one.
func warn(steps []step, refit int) *warning {
	total, fitting := 0.0, 0.0
	for _, s := range steps {
		if total += s.Cost; s.stage.Refits() {
			fitting += s.Cost
		}
	}
	if total <= minute {
		return nil
	}
	w := &warning{Message: fmt.Sprintf("This run is long: roughly %s of computing, shared between the processor's cores.", minutes(total))}
	if fitting < total/2 {
		w.Message += " Fewer days, assets, paths or resamples would shorten it."
		return w
	}
	for _, days := range []int{5, 10, 20, 60, 125, 250} {
		if days > refit {
			if w.Refit = days; fitting*float64(refit)/float64(days) <= minute/3 {
				break
			}
		}
	}
	if w.Refit > 0 {
		w.Message += fmt.Sprintf(" Refitting every %d days would make it roughly %s.", w.Refit, minutes(total-fitting*(1-float64(refit)/float64(w.Refit))))
	}
	return w
}

func minutes(milliseconds float64) string {
	if milliseconds < 1.5*minute {
		return fmt.Sprintf("%.0f seconds", 10*math.Ceil(milliseconds/10_000))
	}
	return fmt.Sprintf("%.0f minutes", milliseconds/minute)
}
