package plan

import (
	"fmt"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/diagnose"
)

// A Position says which returns a model sees: those of the holdings, of one part of them, or of one risk factor.
type Position struct {
	Returns string
	// Holdings are of unit size. A book of many parts has thousands of steps, and a copy in each would take
	// gigabytes. So a task's JSON has only their key, and the engine sends them once, as the result of a step.
	Holdings    portfolio.Holdings `json:"-"`
	HoldingsKey string
	Regime      string
	Asset       int                 `json:",omitempty"` // counted from 1, for one of the book's parts alone
	Driver      int                 `json:",omitempty"` // counted from 1, for the series of one of its drivers
	Valuation   portfolio.Valuation `json:",omitempty"`
}

func (p *Position) hold(holdings portfolio.Holdings) {
	p.Holdings, p.HoldingsKey = holdings, Hash(holdings)
}

// Open returns the book of a position, and the notes on its holdings.
func (d *Dataset) Open(p Position) (*portfolio.Book, []notice.Note, error) {
	view := p
	p.Asset, p.Driver, p.Valuation = 0, 0, ""
	whole, err := remember(&d.books, Hash(p), func() (opened, error) {
		book, notes, err := portfolio.Open(d.only(p.Holdings.Assets()), p.Returns, p.Holdings)
		if err == nil && p.Regime != "all" {
			book, notes = keepRegime(book, p.Regime, d.Period.Noun(), notes)
		}
		return opened{book, notes}, err
	})
	if err != nil {
		return nil, nil, err
	}
	return view.Of(whole.book), whole.notes, nil
}

// addFactors gives a volatility model the returns of the series that it lists, on the days of a position's book.
func (d *Dataset) addFactors(vol *forecast.Volatility, book *portfolio.Book, p Position) error {
	if vol.Factors = nil; vol.Name == "" {
		return nil
	}
	p.Asset = 0
	whole, _, err := d.Open(p)
	for _, name := range model.SeriesNamed(vol.Definition().Options, vol.Options) {
		if i := slices.Index(whole.Names, name); i >= 0 { // as the holdings take it, which for a yield is by differences
			vol.Factors = append(vol.Factors, whole.Returns[i])
			continue
		}
		// An exchange rate is read as a level even where the rest are returns.
		if !slices.Contains(d.Names, name) || d.Kind != market.Prices && slices.Contains(p.Holdings.Needs().Factors, name) {
			return notice.Problemf("model", "There are no returns of the factor %.80q.", name).At("models")
		}
		own, _, err := portfolio.Open(d.only([]string{name}), p.Returns, portfolio.Holdings{})
		if err != nil {
			return err
		}
		vol.Factors = append(vol.Factors, list.Mapped(book.Rows, func(row int) float64 {
			day, _ := slices.BinarySearch(own.Rows, row)
			return own.Returns[0][day]
		}))
	}
	return err
}

// Of returns the position's part of a whole book, under its valuation.
func (p Position) Of(whole *portfolio.Book) *portfolio.Book {
	if p.Driver > 0 {
		return whole.Driver(p.Driver - 1)
	}
	if p.Asset > 0 {
		whole = whole.Asset(p.Asset - 1)
	}
	return whole.Valued(p.Valuation)
}

// Valued returns the position under the valuation that a model's options ask for.
func (p Position) Valued(options model.Options) Position {
	if p.Valuation = portfolio.Valuation(options.Word(model.Valuation)); p.Valuation == portfolio.Full {
		p.Valuation = ""
	}
	return p
}

// only narrows the data to the named series, which are sorted; none means all that are held.
func (d *Dataset) only(names []string) *market.Data {
	var held []int
	for i, name := range d.Names {
		if _, found := slices.BinarySearch(names, name); found || len(names) == 0 && i < len(d.Names)-d.NotHeld {
			held = append(held, i)
		}
	}
	narrow := *d.Data
	narrow.Names, narrow.Values, narrow.Currencies = list.Picked(d.Names, held), list.Picked(d.Values, held), list.Picked(d.Currencies, held)
	for _, beside := range narrow.Beside() {
		*beside = list.Picked(*beside, held)
	}
	return &narrow
}

func keepRegime(book *portfolio.Book, regime, noun string, notes []notice.Note) (*portfolio.Book, []notice.Note) {
	marked := diagnose.Regimes(book.Series())
	for day, extreme := range marked {
		marked[day] = extreme == (regime == "extreme")
	}
	kept := book.Keep(marked)
	return kept, append(notes, notice.Warnf("regime",
		"Only the %d of %d %ss in %s markets are used, joined end to end. The label uses hindsight, so nobody could have run this backtest at the time.",
		kept.Days(), book.Days(), noun, regime))
}

// NoteSingular tells when tomorrow's window cannot tell the assets apart. It is
// asked once a Report, as the check costs assets² × days.
func (s *Study) NoteSingular() []notice.Note {
	names, from, to := s.Book.Names, s.WindowStart(), s.Book.Days()
	if len(names) == 1 || s.onlyGiven() {
		return nil
	}
	const effect = "The covariance matrix is singular: this portfolio has a forecast, but some mixes of the assets would look free of risk."
	if len(names) >= to-from {
		return []notice.Note{notice.Notef("singular", "There are %d assets and only %s in the window. %s", len(names), s.counted(to-from), effect)}
	}
	redundant, _ := remember(&s.Data.redundant, Hash(s.Position, from), func() ([]int, error) {
		return covariance.Redundant(s.Book.AssetWindow(from, to)), nil
	})
	if len(redundant) == 0 {
		return nil
	}
	subject := names[redundant[0]] + " is"
	if len(redundant) > 1 {
		subject = fmt.Sprintf("%s and %d more series are each", names[redundant[0]], len(redundant)-1)
	}
	return []notice.Note{notice.Notef("singular", "Over the last window, %s constant, or a copy or combination of other series. %s", subject, effect)}
}
