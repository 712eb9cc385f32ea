package portfolio

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/instrument"
	"varlab/internal/input/market"
	"varlab/internal/input/market/request"
)

// A review holds what the checks of some holdings need.
type review struct {
	*Book
	holdings Holdings
	data     *market.Data
	input    market.Input
}

// checks find holdings that can be valued, but probably do not say what was meant.
var checks = []func(review) []notice.Spot{review.weights, review.currencies, review.strikes, review.factors}

// Doubts returns what the user must settle before any figure of the holdings is shown. They are those that b was opened on.
func (b *Book) Doubts(h Holdings, data *market.Data, input market.Input) (spots []notice.Spot) {
	for _, check := range checks {
		spots = append(spots, check(review{b, h, data, input})...)
	}
	return spots
}

// weights doubts those that would make a position over ten times its own value.
func (r review) weights() []notice.Spot {
	const mostGross, mostPercent = 10, 500
	h, total := r.holdings, gross(r.holdings.Weights)
	if total <= mostGross || r.data.Kind == market.PnL {
		return nil
	}
	divided := func(by float64) map[string]float64 {
		weights := maps.Clone(h.Weights)
		for name := range weights {
			weights[name] /= by
		}
		return weights
	}
	var answers []notice.Answer
	if total <= mostPercent {
		answers = append(answers, notice.Answer{Label: "They are in percent", Setting: "portfolio.weights", Value: divided(100)})
	}
	// The same position as was given, with its size in the value.
	amounts, label := h, "They are amounts of money"
	if amounts.Weights, amounts.Value = divided(total), new(total**cmp.Or(h.Value, new(1.0))); h.Value != nil {
		label = "They are multiples of the value"
	}
	return []notice.Spot{{
		Code:    "weights",
		Message: fmt.Sprintf("The weights make a position of %.6g times its value, since a weight of 1 is 100%%. Are they in percent?", total),
		Answers: append(answers, notice.Answer{Label: label, Setting: "portfolio", Value: amounts}),
	}}
}

// currencies doubts series that seem to be in different currencies, and that nothing converts.
func (r review) currencies() []notice.Spot {
	if r.data.Currencies == nil {
		return nil
	}
	var series, examples, foreign []string
	if r.ledger == nil {
		series = list.Picked(r.Names, r.PartsAtRisk())
	}
	for _, p := range r.Positions() {
		for _, factor := range p.Factors() {
			if factor.Role == instrument.Price && p.Currency == "" {
				series = append(series, factor.Series)
			}
		}
	}
	seen := map[string]bool{"": true}
	if r.Currency != "" {
		seen[market.CurrencyOf(r.Currency)], examples = true, []string{"the results are in " + r.Currency}
	}
	for _, name := range series {
		currency := r.data.Currencies[slices.Index(r.data.Names, name)]
		if currency != "" && !r.input.Confirms(request.DoubtCurrency, name) {
			foreign = append(foreign, name)
		}
		if !seen[currency] {
			seen[currency], examples = true, append(examples, name+" seems to be in "+currency)
		}
	}
	if len(examples) < 2 || foreign == nil {
		return nil
	}
	const mostExamples = 4
	return []notice.Spot{{
		Code: request.DoubtCurrency,
		Message: "The currencies differ: " + notice.Listed(examples, mostExamples) + ". To include the risk from exchange rates, " +
			"hold the series as positions, each with its currency and an exchange rate. Or is that risk to be left out?",
		Answers: []notice.Answer{r.input.Confirm("Leave it out, as if it were hedged", request.DoubtCurrency, foreign...)},
	}}
}

// strikes doubts an option whose strike is very far from the price of its underlying.
func (r review) strikes() (spots []notice.Spot) {
	const farthest = 4 // times the price, or that fraction of it: beyond all listed strikes
	for _, p := range r.Positions() {
		derivative, ok := p.Derivative()
		if !ok || r.input.Confirms(request.DoubtStrike, p.Name) {
			continue
		}
		if moneyness := derivative.Moneyness(); math.Abs(math.Log(moneyness)) > math.Log(farthest) {
			spots = append(spots, notice.Spot{
				Code:    request.DoubtStrike,
				Message: fmt.Sprintf("%s is struck at %.3g times the last price of its underlying. Correct the strike or the series, unless that is meant.", p.subject(), moneyness),
				Answers: []notice.Answer{r.input.Confirm("The strike is right", request.DoubtStrike, p.Name)},
			})
		}
	}
	return spots
}

// factors doubts the direction of each exchange rate, and the unit of each yield and volatility.
func (r review) factors() (spots []notice.Spot) {
	seen := map[instrument.Factor]bool{}
	for _, p := range r.Positions() {
		for _, factor := range p.Factors() {
			if seen[factor] || factor.Role == instrument.Price {
				continue
			}
			seen[factor] = true
			values := r.data.Values[slices.Index(r.data.Names, factor.Series)]
			spot := r.unit(factor, values)
			if factor.Role == instrument.ExchangeRate {
				spot = r.direction(factor, p.Currency)
			}
			if spot != nil {
				chart := notice.SketchOf(factor.Series, values, func(int) string { return "" }, notice.SketchPoints)
				spot.Message, spot.Chart = p.subject()+" "+spot.Message, &chart
				spots = append(spots, *spot)
			}
		}
	}
	return spots
}

// A series in percent that stays below the first of its bounds is more likely in fractions, and one that stays above the second a price.
var usualLevels = map[instrument.Role][2]float64{instrument.Yield: {0.2, 60}, instrument.Volatility: {1.5, 300}}

func (r review) unit(factor instrument.Factor, levels []float64) *notice.Spot {
	usual, inPercent := usualLevels[factor.Role]
	if !inPercent || r.input.Confirms(request.DoubtRole, factor.Series) {
		return nil
	}
	least, most := floats.Min(levels), floats.Max(levels)
	spot := &notice.Spot{
		Code:    request.DoubtRole,
		Message: fmt.Sprintf("takes %s as its %s in percent, but that series lies between %.4g and %.4g. ", factor.Series, factor.Role, least, most),
		Answers: []notice.Answer{r.input.Confirm("It is in percent", request.DoubtRole, factor.Series)},
	}
	switch {
	case most < usual[0] && least > 0:
		spot.Message += "Is it in fractions?"
		spot.Answers = slices.Insert(spot.Answers, 0, r.input.Rescale("It is in fractions", 100, factor.Series))
	case least > usual[1]:
		spot.Message += "It looks more like a price. Choose another series, unless that is meant."
	default:
		return nil
	}
	return spot
}

// direction reads the series' name. "USD per EUR" and the market's "EURUSD" are both the price of a euro.
func (r review) direction(rate instrument.Factor, currency string) *notice.Spot {
	name := strings.NewReplacer(" ", "", "_", "", "/", "", "-", "", ".", "").Replace(strings.ToUpper(rate.Series))
	priced, in := strings.ToUpper(currency), strings.ToUpper(r.Currency)
	if rate.Inverse {
		priced, in = in, priced
	}
	opposite := strings.Contains(name, in+priced) || strings.Contains(name, priced+"PER"+in)
	if r.Currency == "" || !opposite || r.input.Confirms(request.DoubtDirection, rate.Series) {
		return nil
	}
	turned := maps.Clone(r.holdings.Rates)
	turned[currency] = Rate{Series: rate.Series, Inverse: !rate.Inverse}
	return &notice.Spot{
		Code:    request.DoubtDirection,
		Message: fmt.Sprintf("takes %s as %s per %s, but its name suggests %[3]s per %[2]s. Which way is it quoted?", rate.Series, in, priced),
		Answers: []notice.Answer{
			{Label: priced + " per " + in, Setting: "portfolio.rates", Value: turned},
			r.input.Confirm(in+" per "+priced, request.DoubtDirection, rate.Series),
		},
	}
}
