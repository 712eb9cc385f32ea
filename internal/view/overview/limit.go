package overview

import (
	"slices"

	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
)

// limit sets each period's VaR, and then the next, against the user's limit. It is nil unless that is on this very VaR.
func (f focus) limit() *report.Monitor {
	limit := f.Settings.Limit
	if limit == nil || limit.Level != f.level.Level || limit.Horizon != f.Settings.Horizon || f.level.Side != settings.Loss {
		return nil
	}
	allowed, _ := report.Allowed(*limit, f.Book, f.Periods) // the Portfolio section gives the reason if there is none
	if allowed == nil {
		return nil
	}
	return report.NewMonitor(f.Book, f.Periods, append(slices.Clone(f.level.VaR.Values), float64(f.level.Next.VaR)), allowed)
}

func (f focus) limitRemark(b *section.Blocks) {
	switch m := f.limit(); {
	case m == nil:
	case m.Breached:
		b.Note(export.Bad, "This VaR is above your limit of %s.", section.Amount(f.unit, m.Limit))
	default:
		b.Text("This VaR is within your limit of %s.", section.Amount(f.unit, m.Limit))
	}
}
