package market

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/notice"
	"varlab/internal/sheet"
)

// A profile sums up how a series behaves.
type profile struct {
	count, negatives int
	beyondAll        int // values below -1
	lowest           float64
	size             float64 // the median of |x|, zeros aside
	// persistent is set for a level, whose steps are small beside its range. For
	// independent normal values the mean step is 1.41 mean deviations.
	persistent bool
}

func profileOf(x *series) (p profile) {
	var sum, steps, deviations, before float64
	var sizes []float64
	stride := len(x.group.rows)/200 + 1
	for _, row := range x.group.rows {
		v := x.column.values[row]
		if math.IsNaN(v) || v == 0 || isMissingCode(v) {
			continue
		}
		if p.count > 0 {
			steps += math.Abs(v - before)
		}
		if p.count%stride == 0 {
			sizes = append(sizes, math.Abs(v))
		}
		if v < 0 {
			p.negatives++
			p.lowest = min(p.lowest, v)
		}
		if v < -1 {
			p.beyondAll++
		}
		p.count, sum, before = p.count+1, sum+v, v
	}
	for _, row := range x.group.rows {
		if v := x.column.values[row]; !math.IsNaN(v) && v != 0 && !isMissingCode(v) {
			deviations += math.Abs(v - sum/float64(p.count))
		}
	}
	p.size, p.persistent = median(sizes), steps < 0.5*deviations
	return p
}

// median sorts values, and returns 0 if there are none.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// share returns the fraction of the values that pass a test.
func share[T any](values []T, test func(T) bool) float64 {
	passed := 0
	for _, v := range values {
		if test(v) {
			passed++
		}
	}
	return float64(passed) / float64(max(1, len(values)))
}

func likelyKind(x *series) string {
	c, p := x.column, profileOf(x)
	switch {
	case c.role.isPnL() && !c.percent:
		return PnL
	case c.role.isReturn() && (p.negatives > 0 || p.size <= 2 && !p.persistent):
		return Returns
	case c.percent && !p.persistent:
		return Returns
	case p.negatives*20 <= p.count, p.persistent, c.role.isClose() && c.exact && p.negatives*4 <= p.count:
		return Prices
	case c.currency || p.size > 15 || p.lowest < -100:
		return PnL
	}
	return Returns
}

// detectKind lets the series of each file vote, and requires the files to agree.
func detectKind(all []*series) (string, *notice.Problem) {
	kind := ""
	var first *source
	for _, own := range bySource(all) {
		votes := map[string]int{}
		for _, x := range own[:min(len(own), 50)] {
			votes[likelyKind(x)]++
		}
		winner := slices.MaxFunc(kinds, func(a, b string) int { return votes[a] - votes[b] })
		if kind != "" && winner != kind {
			return "", notice.Problemf("kind", "%s looks like %s but %s like %s, and the files must be of one kind. Replace one of them, or say which kind both are.",
				first.name, kindNames[kind], own[0].source.name, kindNames[winner]).At("input.kind", choicesOf(kinds)...)
		}
		kind, first = winner, own[0].source
	}
	return kind, nil
}

var kindNames = map[string]string{Prices: "prices", Returns: "returns", PnL: "profit and loss"}

// bySource cuts a list of series where the file changes.
func bySource(all []*series) (runs [][]*series) {
	for start, i := 0, 1; i <= len(all); i++ {
		if i == len(all) || all[i].source != all[start].source {
			runs, start = append(runs, all[start:i]), i
		}
	}
	return runs
}

// looksLikePercent judges the returns of one file. A typical move of 5% a day, or
// repeated losses of more than everything, are not believable as fractions.
func (r *reader) looksLikePercent(own []*series) bool {
	var sizes []float64
	for _, x := range own[:min(len(own), 50)] {
		p, label := profileOf(x), sheet.Fold(x.column.label)
		if strings.Contains(label, "%") || strings.Contains(label, "percent") || p.beyondAll > 1 && p.size > 0.02 && !r.isLog(x) {
			return true
		}
		sizes = append(sizes, p.size)
	}
	days := 1.0
	if g := own[0].group; g.dates != nil && len(g.rows) > 1 {
		days = max(1, float64(g.day(len(g.rows)-1)-g.day(0))/float64(len(g.rows)-1)*5/7)
	}
	return median(sizes) > 0.05*math.Sqrt(days)
}

// settleUnits decides for each file whether its returns are in percent, and
// returns what input.percent would have to be to give the same result.
func (r *reader) settleUnits() *notice.Problem {
	var decided *source
	bare := slices.ContainsFunc(r.held, func(x *series) bool { return !x.column.percent })
	r.percent = !bare
	for _, own := range bySource(r.held) {
		s := own[0].source
		own = slices.DeleteFunc(slices.Clone(own), func(x *series) bool { return x.column.percent })
		if s.input.Percent != nil {
			s.percent = *s.input.Percent
		} else {
			s.percent = len(own) == 0 || r.looksLikePercent(own)
		}
		// Beside bare numbers, input.percent is about those, and 1.5% is 0.015 regardless.
		s.signsCount = bare && r.request.Input.Files[s.name].Percent == nil
		if r.request.Input.Files[s.name].Percent != nil || len(own) == 0 && bare {
			continue
		}
		if decided != nil && decided.percent != s.percent {
			return s.own(notice.Problemf("percent", "Its returns look like %s, but those of %s like %s. Say which they are.",
				unitNames[s.percent], decided.name, unitNames[decided.percent]).
				At("input.percent", notice.Choice{Label: s.name + " is in percent", Value: true}, notice.Choice{Label: s.name + " is in fractions", Value: false}))
		}
		decided, r.percent = s, s.percent
	}
	if given := r.request.Input.Percent; given != nil {
		r.percent = *given
	}
	return nil
}

var unitNames = map[bool]string{true: "percent", false: "fractions"}

// divisor returns what the values of a column are divided by.
func (s *source) divisor(c *column, kind string) float64 {
	if kind == Returns && (s.percent || c.percent && s.signsCount) {
		return 100
	}
	return 1
}

// hasLosses reports whether a column of returns or P&L has losses positive.
func (s *source) hasLosses(c *column, kind string) bool {
	if kind == Prices {
		return false
	}
	if s.input.Losses != nil {
		return *s.input.Losses
	}
	return c.role == loss && c.exact
}

// noteKind says how the values were taken. It is the same whether the kind was
// detected or given, so that resolved settings reproduce a report.
func (r *reader) noteKind() {
	assets := slices.DeleteFunc(slices.Clone(r.held), func(x *series) bool { return x.use != asAsset })
	if len(assets) == 0 {
		return
	}
	r.notes = append(r.notes, notice.Notef("kind", "Read %s as %s.", notice.Listed(namesOf(assets), fewNames), kindNames[r.kind]).
		At("input.kind", choicesBut(kinds, r.kind)...))
	if r.kind != Returns {
		return
	}
	x := assets[0]
	divisor := x.source.divisor(x.column, r.kind)
	mixed := ""
	if slices.ContainsFunc(assets, func(y *series) bool { return y.source.divisor(y.column, r.kind) != divisor }) {
		mixed = fmt.Sprintf(" Not all series have that unit: some are in %s.", unitNames[divisor == 1])
	}
	how := map[bool]string{true: "in percent and divided by 100", false: "as they stand"}[divisor == 100]
	r.notes = append(r.notes, notice.Notef("percent", "Returns were taken %s, so a typical move of %s is %.3g%%.%s", how, x.name, profileOf(x).size/divisor*100, mixed).
		At("input.percent", unitChoice(!r.percent)))
}

func unitChoice(percent bool) notice.Choice {
	return notice.Choice{Label: "They are in " + unitNames[percent], Value: percent}
}
