package backtest

import (
	"fmt"
	"slices"
	"strings"
)

type entry struct {
	*Standing
	*Result
}

// A ranking lists models from the first to the last, and puts that into words.
type ranking []entry

func (r ranking) where(keep func(entry) bool) ranking {
	return slices.DeleteFunc(slices.Clone(r), func(e entry) bool { return !keep(e) })
}

// names lists the models, or the first few of many.
func (r ranking) names() string {
	const most = 5
	var names []string
	for i, e := range r {
		if i == most-1 && len(r) > most {
			names = append(names, fmt.Sprintf("%d others", len(r)-i))
			break
		}
		names = append(names, e.Label)
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// subject is the names followed by the form of a verb that agrees with them.
func (r ranking) subject(singular, plural string) string {
	if len(r) == 1 {
		return r.names() + " " + singular
	}
	return r.names() + " " + plural
}

func (r ranking) summary(size float64) []string {
	if len(r) == 0 || r[0].Days == 0 {
		return []string{noDays}
	}
	passing := r.where(func(e entry) bool { return e.Verdict == Pass })
	lines := slices.Concat([]string{r.verdicts(passing), passing.cheapest()}, r.faults(), r.accuracy(size))
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" })
}

func (r ranking) verdicts(passing ranking) string {
	switch {
	case r[0].Verdict == Untested:
		return "No model can be passed or rejected. " + r[0].Tests.Kupiec.Reason
	case len(passing) == 0:
		return "No model passes the backtest."
	case len(passing) == len(r) && len(r) > 1:
		return "Every model passes the backtest."
	}
	return passing.subject("passes", "pass") + " the backtest."
}

func (r ranking) cheapest() string {
	if len(r) < 2 {
		return ""
	}
	least := r.where(func(e entry) bool { return e.MeanVaR == r[0].MeanVaR })
	if len(least) == len(r) {
		return "They tie up the same capital."
	}
	line := "Of these, " + least.subject("ties", "tie") + " up the least capital"
	if next := r[len(least)]; r[0].MeanVaR > 0 {
		saving := fmt.Sprintf("%.1f%%", 100*(1-r[0].MeanVaR/next.MeanVaR))
		if saving == "0.0%" {
			saving = "only just"
		}
		line += ": the mean VaR is " + saving + " below that of " + next.Label
	}
	return line + "."
}

func (r ranking) faults() (lines []string) {
	for _, fault := range []struct {
		Fault
		words string
	}{
		{TooMany, "too many violations"}, {TooFew, "too few violations"},
		{Clustered, "violations that come in clusters"}, {TooEven, "violations that are too evenly spread"},
		{RateAndTiming, "violations whose number and timing together are beyond chance"},
	} {
		if failed := r.where(func(e entry) bool { return e.Fault == fault.Fault }); len(failed) > 0 {
			lines = append(lines, failed.subject("has", "have")+" "+fault.words+".")
		}
	}
	return lines
}

// accuracy tells what the quantile loss and its confidence set say.
func (r ranking) accuracy(size float64) []string {
	if len(r) < 2 {
		return nil
	}
	best := r.where(func(e entry) bool { return e.Quantile.Best })
	peers := r.where(func(e entry) bool { return e.Quantile.InSet && !e.Quantile.Best })
	line := "By quantile loss " + best.names() + " is the most accurate"
	set := fmt.Sprintf(" (the %.4g%% model confidence set).", 100*(1-size))
	switch {
	case !best[0].Quantile.SetP.Defined():
		return []string{line + ", but the difference is not tested.", best[0].Quantile.Reason}
	case len(peers) == 0:
		return []string{line + ", and by more than chance" + set}
	case len(peers) == len(r)-1:
		return []string{line + ", but the data cannot tell any of the models apart" + set}
	}
	return []string{line + ", but the data cannot tell it from " + peers.names() + set}
}
