package backtest

import (
	"cmp"
	"slices"

	"varlab/internal/figure"
)

// A Recommendation is the model whose figures to quote.
type Recommendation struct {
	// Model is an index into the models compared.
	Model int           `json:"model"`
	VaR   figure.Number `json:"var"`
	ES    figure.Number `json:"es"`
	// Reason says in whole sentences why this model, and what speaks against it.
	Reason string `json:"reason"`
	// Others is nil unless another model has figures without a warning.
	Others *Spread `json:"others,omitempty"`
}

// A Spread is how far the figures of several models lie apart.
type Spread struct {
	Models int   `json:"models"`
	VaR    Range `json:"var"`
	ES     Range `json:"es"`
}

// A Range runs from the lowest figure to the highest.
type Range struct {
	Low  figure.Number `json:"low"`
	High figure.Number `json:"high"`
}

// Recommend returns the Recommendation of Compare, without the cost of its tests.
// It is the best-ranked model that is neither rejected nor warned about; failing
// that, the best without a warning; failing that, the best that is not rejected.
// A model with no figure for the next period is taken only if none has one.
func Recommend(candidates []Candidate) Recommendation { return rank(candidates).recommend() }

func (e entry) is(other entry) bool { return e.index == other.index }
func (e entry) forecasts() bool     { return e.VaR.Defined() }
func (e entry) rejected() bool      { return e.Result.Verdict == Reject }

// warned takes a VaR without a finite ES to be a warning in itself.
func (e entry) warned() bool { return e.Warned || e.forecasts() && !e.ES.Defined() }

// preferring keeps the models that meet a wish, unless none does.
func (r ranking) preferring(wish func(entry) bool) ranking {
	if kept := r.where(wish); len(kept) > 0 {
		return kept
	}
	return r
}

func (r ranking) recommend() Recommendation {
	eligible := r.preferring(entry.forecasts).
		preferring(func(e entry) bool { return !e.warned() }).
		preferring(func(e entry) bool { return !e.rejected() })
	chosen, why, passedOver := r.choose(eligible)
	others := r.where(func(e entry) bool { return !e.is(chosen) && e.forecasts() && !e.warned() })
	return Recommendation{
		Model: chosen.index, VaR: chosen.VaR, ES: chosen.ES, Others: others.spread(),
		Reason: sentences(why, r.drawbacks(chosen), eligible.reservations(chosen), passedOver.setAside()),
	}
}

// choose takes the first of the eligible models, says why, and returns those that it
// passed over. Where the ranking would only reward the lowest VaR, it takes the middle.
func (r ranking) choose(eligible ranking) (chosen entry, why string, passedOver ranking) {
	chosen = eligible[0]
	switch {
	case len(r) == 1:
		return chosen, chosen.Label + " is the only model.", nil
	case r.unreliable() != "":
		chosen, why = eligible.middle()
		return chosen, why, r.where(func(e entry) bool { return !slices.ContainsFunc(eligible, e.is) })
	}
	passedOver = r[:slices.IndexFunc(r, chosen.is)]
	among := "of the " + counted(len(r), "model")
	if len(passedOver) > 0 {
		among = "of the models that are not set aside"
	}
	why = chosen.Label + " is the most accurate " + among + " (lowest quantile loss)."
	if chosen.Result.Violations == 0 {
		why += " It was never violated, so that says only that its VaR was low and has held so far."
	}
	tied := eligible[1:].where(func(e entry) bool { return compareLosses(chosen.loss, e.loss) == 0 })
	return chosen, sentences(why, tied.say("ties with it", "tie with it")), passedOver
}

// middle takes the median VaR, and of two the higher.
func (r ranking) middle() (entry, string) {
	byVaR := slices.SortedFunc(slices.Values(r), func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.VaR, b.VaR), b.index-a.index)
	})
	chosen := byVaR[len(byVaR)/2]
	place := "whose VaR lies in the middle"
	switch {
	case len(r) == 1:
		place = "the only one left"
	case !chosen.forecasts():
		place = "on no evidence"
	case len(r) == 2:
		place = "the more careful of two"
	}
	return chosen, "There are too few " + chosen.Series.noun() + "s to rank the models, so the choice is " + chosen.Label + ", " + place + "."
}

// setAside says why these models were passed over.
func (r ranking) setAside() string {
	warned := r.where(entry.warned)
	rejected := r.where(func(e entry) bool { return !e.warned() && e.rejected() })
	silent := r.where(func(e entry) bool { return !e.warned() && !e.rejected() })
	return sentences(
		rejected.say("is set aside for failing its backtest", "are set aside for failing their backtests"),
		warned.say("is set aside for a warning", "are set aside for their warnings"),
		silent.say("has no forecast for the next period", "have no forecast for the next period"),
	)
}

// drawbacks says where the chosen model falls short of what is wished for.
func (r ranking) drawbacks(chosen entry) string {
	var lines []string
	alone := len(r) == 1
	switch {
	case chosen.warned() && alone:
		lines = append(lines, "Its figures carry a warning.")
	case chosen.warned():
		lines = append(lines, "Its figures carry a warning, and no model has figures without one.")
	case !chosen.forecasts():
		lines = append(lines, "It has no forecast for the next period.")
	}
	switch {
	case chosen.rejected() && alone:
		lines = append(lines, "It fails its backtest.")
	case chosen.rejected() && len(r.where(entry.rejected)) == len(r):
		lines = append(lines, "Every model fails its backtest, this one too.")
	case chosen.rejected():
		lines = append(lines, "It fails its backtest, but so does every model with figures fit to quote.")
	case chosen.Series.Overlapping:
		lines = append(lines, "The periods overlap, so no model could be passed or rejected.")
	}
	return sentences(lines...)
}

// reservations tells of a pass that has doubts or a rejected ES, and points to
// the best of the eligible models that has neither.
func (r ranking) reservations(chosen entry) string {
	result := chosen.Result
	var doubt, shortfall, alternative string
	if names, _ := result.doubts(); len(names) > 0 && result.Verdict == Pass {
		doubt = "Its VaR is doubted by the " + testsNamed(names) + "."
	}
	if result.ESVerdict == Reject {
		shortfall = "Its ES is rejected."
	}
	clean := r.where(func(e entry) bool { return e.Result.ESVerdict == Pass && e.Result.Wording().Grade == Sound })
	if doubt+shortfall != "" && len(clean) > 0 {
		alternative = clean[0].Label + " is the most accurate model whose VaR and ES pass without a doubt."
	}
	return sentences(doubt, shortfall, alternative)
}

func (r ranking) spread() *Spread {
	if len(r) == 0 {
		return nil
	}
	s := &Spread{len(r), Range{r[0].VaR, r[0].VaR}, Range{r[0].ES, r[0].ES}}
	for _, e := range r {
		s.VaR, s.ES = s.VaR.including(e.VaR), s.ES.including(e.ES)
	}
	return s
}

func (r Range) including(x figure.Number) Range { return Range{min(r.Low, x), max(r.High, x)} }
