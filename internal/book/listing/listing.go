// Package listing turns the lists of holdings among the files into a portfolio. It adds up their lines (net.go),
// finds the series of each holding (match.go), compares the prices (prices.go), and states the result in the simplest
// form that can hold it (portfolio.go). What it cannot settle, it asks.
package listing

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/instrument"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/input/statement"
)

// A Listing is what the lists among the files hold, and how that was matched to the series.
type Listing struct {
	// Files are the names of the lists, and Places their indices among all the files.
	Files  []string `json:"files,omitempty"`
	Places []int    `json:"places,omitempty"`
	// InWeights says that the lists give no size of their own.
	InWeights bool  `json:"inWeights,omitempty"`
	Rows      []Row `json:"rows,omitempty"`
	// Series are those that a holding can be matched to.
	Series []string `json:"series,omitempty"`
	// Portfolio has the holdings that have a series. Scale is for the series that the lists show to be in pence or not.
	Portfolio *portfolio.Holdings `json:"portfolio,omitempty"`
	Scale     map[string]float64  `json:"scale,omitempty"`
	// Doubts must be settled before the Portfolio is right. With a Problem there is none.
	Doubts  []notice.Spot   `json:"doubts,omitempty"`
	Problem *notice.Problem `json:"problem,omitempty"`
}

// A Row is a name in the lists, with its series.
type Row struct {
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
	// Held is its size in words, such as "1,200 shares".
	Held string `json:"held"`
	// Series is absent while it is an open question, and "" for a holding that is left out.
	Series *string `json:"series,omitempty"`
}

// A matcher holds what is known while a Listing is made.
type matcher struct {
	Listing
	input    market.Input
	holdings []*holding
	isTrades bool
	offers   []market.Offer
	kind     string // of the series
	home     string // the currency of the account, and later that of the results
}

// Read finds the lists among the files, and matches them to the series in the others.
func Read(files []market.File, input market.Input) Listing {
	m := &matcher{input: input, Listing: Listing{Scale: map[string]float64{}}}
	var lists []*statement.Statement
	var others []market.File
	for i, file := range files {
		if s := statement.Open(file, input); s != nil && (len(files) > 1 || len(input.Columns) == 0) {
			lists, m.Files, m.Places = append(lists, s), append(m.Files, file.Name), append(m.Places, i)
		} else {
			others = append(others, file)
		}
	}
	if lists == nil {
		return m.Listing
	}
	if m.Problem = m.net(lists); others == nil {
		m.Problem = lists[0].NeedsPrices()
	} else if m.Problem == nil {
		m.Problem = m.match(others)
	}
	if m.Problem == nil {
		m.askMissing()
		m.askShort()
		m.comparePrices()
		m.Problem = m.build()
	}
	return m.Listing
}

// Sized returns the portfolio of the lists, worth the value that the settings give. Only weights can take one.
func (l Listing) Sized(given portfolio.Holdings) (portfolio.Holdings, *notice.Problem) {
	if l.Portfolio == nil {
		return given, nil
	}
	h := *l.Portfolio
	if h.Ageing, h.DaysPerYear = given.Ageing, given.DaysPerYear; h.Weights != nil {
		h.Rebalance = given.Rebalance
	}
	switch {
	case given.Value != nil && !l.InWeights, given.Rebalance != "" && h.Weights == nil,
		given.Groups != nil && h.Positions != nil:
		return h, notice.Problemf("portfolio", "The holdings come from %s, and the value, the rebalancing or the groups "+
			"in the settings do not suit that list. Remove them.", notice.Some(l.Files)).
			At("portfolio", notice.Choice{Label: "Use the list as it is", Value: struct{}{}})
	case h.Positions == nil:
		if h.Value = cmp.Or(given.Value, h.Value); given.Groups != nil {
			h.Groups = given.Groups
		}
	case given.Value != nil:
		h.Positions = list.Mapped(h.Positions, func(t instrument.Terms) instrument.Terms { // made from weights
			t = maps.Clone(t)
			t["value"] = tidy(valueOf(t) * *given.Value)
			return t
		})
	}
	return h, nil
}

func valueOf(position instrument.Terms) float64 {
	value, _ := position["value"].(float64)
	return value
}

// Overruled returns the note that the settings have other holdings than the lists, if they have.
func (l Listing) Overruled(given portfolio.Holdings) []notice.Note {
	if l.InWeights && given.Positions != nil && l.Portfolio != nil && l.Portfolio.Positions != nil {
		given.Value = new(valueOf(given.Positions[0]) / valueOf(l.Portfolio.Positions[0]))
	}
	sized, _ := l.Sized(given)
	if given.Positions != nil {
		given.Value = nil
	}
	note := notice.Notef("list", "The holdings in the settings are used, and not those in %s.", notice.Some(l.Files))
	if slices.ContainsFunc(l.Rows, func(r Row) bool { return r.Series == nil }) {
		note.Message, note.Severity = note.Message+" Some of those have no prices.", notice.Warning
	} else if l.Problem != nil || bytes.Equal(strict.JSON(sized), strict.JSON(given)) {
		return nil
	}
	return []notice.Note{note}
}

// Notes tell what the user's answers leave out of the holdings. They rest on the settings alone, so that a Report
// has them even when its settings are run again without the list.
func Notes(input market.Input) []notice.Note {
	isMatched := func(name string) bool { return input.Match[name] != "" }
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(input.Match)), isMatched)
	if len(names) == 0 {
		return nil
	}
	note := notice.Notef("left-out", "The figures leave out the risk of %s, as you chose.", notice.Some(names))
	return []notice.Note{note}
}

// askShort doubts a list of trades that sells what it never bought.
func (m *matcher) askShort() {
	short := m.named(func(h *holding) bool {
		return m.isTrades && h.offer != nil && h.Quantity < 0 && !h.IsShortSale && !m.input.Confirms(doubtShort, h.Name)
	})
	if short == nil {
		return
	}
	message := fmt.Sprintf("The trades sell more than they buy of %s. If earlier trades are missing, add them, "+
		"or open a list of today's holdings. Or are these short positions?", notice.And(namesOf(short)))
	m.ask(doubtShort, message, m.input.Confirm("They are short", doubtShort, namesOf(short)...), m.leaveOut(short))
}

func (m *matcher) ask(code, message string, answers ...notice.Answer) {
	m.Doubts = append(m.Doubts, notice.Spot{Code: code, Message: message, Answers: answers})
}

// named returns the holdings that pass a test, one for each name.
func (m *matcher) named(test func(*holding) bool) (found []*holding) {
	seen := map[string]bool{}
	for _, h := range m.holdings {
		if !seen[h.Name] && test(h) {
			found, seen[h.Name] = append(found, h), true
		}
	}
	return found
}

func namesOf(holdings []*holding) []string {
	return list.Mapped(holdings, func(h *holding) string { return h.Name })
}

func (m *matcher) leaveOut(holdings []*holding) notice.Answer {
	none := map[string]string{}
	for _, h := range holdings {
		none[h.Name] = ""
	}
	if len(none) == 1 {
		return m.input.Rematch("Leave it out", none)
	}
	return m.input.Rematch("Leave them out", none)
}
