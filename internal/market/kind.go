package market

import (
	"fmt"
	"slices"

	"varlab/internal/notice"
)

// Moves larger than these are amounts of money, and no returns in percent.
const (
	largestTypicalReturn = 15
	lowestReturn         = -100
)

func likelyKind(x *series) string {
	c, p := x.column, x.profile()
	switch {
	case c.Role.IsPnL() && !c.percent:
		return PnL
	case c.Role.IsReturn() && (p.Negatives > 0 || p.Size <= 2 && !p.Persistent):
		return Returns
	case c.percent && !p.Persistent:
		return Returns
	case p.IsPositive(), p.Persistent, c.Role.IsClose() && c.Exact && p.Negatives*4 <= p.Count:
		return Prices
	case c.currency || p.Size > largestTypicalReturn || p.Lowest < lowestReturn:
		return PnL
	}
	return Returns
}

// mostVoters is how many series of a file decide its kind and unit.
const mostVoters = 50

// detectKind lets the series of each file vote, and requires the files to agree.
func detectKind(all []*series) (string, *notice.Problem) {
	kind := ""
	var first *source
	for _, own := range bySource(all) {
		votes := map[string]int{}
		for _, x := range own[:min(len(own), mostVoters)] {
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
	r.notes = append(r.notes, notice.Notef("percent", "Returns were taken %s, so a typical move of %s is %.3g%%.%s", how, x.name, x.profile().Size/divisor*100, mixed).
		At("input.percent", unitChoice(!r.percent)))
}
