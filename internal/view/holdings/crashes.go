package holdings

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/stats/covariance"
	"varlab/internal/study/plan"
)

// jointCrashes shows how often a pair falls together, beside what each copula expects.
func jointCrashes(b *section.Blocks, st *plan.Study, names []string, tail *covariance.JointTail) {
	if tail == nil {
		return
	}
	days, noun := float64(st.Book.Days()), st.Noun()
	b.Heading("Joint crashes")
	b.Text("Over all %s, the ranks of what the holdings gain from %s and from %s give both copulas the correlation %s, "+
		"and the t copula ν = %s. Far in the tail the Gaussian copula lets the two crash apart, and the t copula together.",
		notice.Counted(st.Book.Days(), noun), names[0], names[1],
		figure.Fixed(tail.Correlation, 2), figure.Fixed(tail.Nu, 1))
	about := chart.About{
		ID:          "joint-tail",
		Title:       fmt.Sprintf("When %s has one of its worst %ss, how often %s does too", names[0], noun, names[1]),
		Description: "Points for the data, and a line for each copula. The rarest crashes are on the left.",
	}
	alone := list.Mapped(tail.Shares, func(share float64) float64 { return share * days })
	given := func(both []float64) []float64 { return floats.DivTo(make([]float64, len(both)), both, alone) }
	x := chart.Axis{Name: fmt.Sprintf("Share of the %ss that count as the worst", noun), Format: chart.Percent}
	b.Chart(chart.XY(about, x, tail.Shares, chart.Axis{Name: "Both crash", Format: chart.Percent}).
		Points("Actual", given(tail.Actual), chart.Ink).
		Line("Gaussian copula", given(tail.Gaussian), chart.Model(1)).
		Line("t copula", given(tail.Student), chart.Model(2)).
		Line("If independent", tail.Shares, chart.Muted, chart.Thin))

	table := b.NewTable("joint-crashes", fmt.Sprintf("The number of %ss on which both crash", noun),
		"Both among their worst", "Actual", "Gaussian copula", "t copula", "If independent")
	for _, share := range []float64{0.1, 0.05, 0.02, 0.01} {
		i := slices.Index(tail.Shares, share)
		table.Add(section.PercentCell(share, 0), section.CountCell(int(tail.Actual[i])), section.FixedCell(tail.Gaussian[i], 1),
			section.FixedCell(tail.Student[i], 1), section.FixedCell(share*alone[i], 1))
	}
}
