package market

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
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

// findOtherKind doubts a kind that was detected, where the series does not behave like it.
func (r *reader) findOtherKind(x *series) []spot {
	const (
		fewest, fewestToWander = 30, 100     // values
		wildestMove, calmMove  = 0.25, 0.005 // the typical move of any daily price, and of a calm one, in logs
	)
	p, what := x.profile(), ""
	switch {
	case r.request.Input.Kind != "" || x.use != asAsset || p.Count < fewest:
	case r.kind == Prices:
		// A pegged rate also goes nowhere, but its steps are small.
		typical := x.typicalMove()
		wild := typical > wildestMove*math.Sqrt(max(1, x.group.daysARow()))
		if x.measure == byRatio && (wild || typical > calmMove && p.Count >= fewestToWander && p.Memoryless) {
			what = "does not move like a price"
		}
	case p.Persistent && p.Size > 1:
		what = "moves like a price or a running total, and not like " + kindNames[r.kind]
	case p.Negatives == 0 && r.kind == Returns && p.Size > 0.5*x.source.divisor(x.column, r.kind):
		what = "is never negative, though a return of 1% is written 0.01 and not 1.01"
	}
	if what == "" {
		return nil
	}
	return []spot{{whole: true, what: what}}
}

func (r *reader) kindAnswers([]*series) (answers []notice.Answer) {
	for _, kind := range kinds {
		answers = append(answers, notice.Answer{Label: labels[kind], Setting: "input.kind", Value: kind})
	}
	return answers
}
