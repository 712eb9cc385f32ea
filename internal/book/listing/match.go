package listing

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/series"
)

// exchanges matches what names an exchange in NYSE:KO, KO:XNYS, KO_US_EQ and KO US Equity.
var exchanges = sync.OnceValue(func() *regexp.Regexp {
	const names = `NYSE|NASDAQ|AMEX|ARCA|NYSEARCA|BATS|LSE|LON|ETR|XETRA|FRA|EPA|AMS|BIT|BME|STO|SWX|SIX|TSX|TSE|ASX|` +
		`NSE|BSE|HKG|US|X[A-Z]{3}`
	return regexp.MustCompile(`(?i)^(` + names + `) ?: ?|:(` + names + `)$|(_[A-Z]{2})?_EQ$| Equity$|\*+$`)
})

// inFileName matches the dates in the name of a download, and the number of a copy.
var inFileName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(19|20)\d\d([-_.]?\d\d){0,2}|\(\d+\)|(?i)[-_ ]\d+ ?(y|d|yr|years?)\b`)
})

// spareWords are those in the names of companies and of downloads that do not say which security it is.
const spareWords = ` inc incorporated corp corporation co company cos plc ltd limited ag se sa nv ab asa oyj spa the and
	holding holdings group common com ord shs reg stock st share shares price prices historical history data download
	quotes chart daily weekly monthly us d copy `

func squeezed(name string) string { return strings.Join(heading.Words(name), "") }

// root returns a name without its exchange and its spare words.
func root(name string) string {
	name = exchanges().ReplaceAllString(name, "")
	if upper := strings.ToUpper(name); series.ListedIn(upper) != "" && len(upper) == len(name) {
		if cut := strings.LastIndexAny(name, ". -/"); name[cut] == '.' || name[cut] == ' ' && name == upper {
			name = name[:cut]
		}
	}
	words := heading.Words(strings.NewReplacer("N.V.", "", "S.A.", "").Replace(name))
	spare := strings.Fields(spareWords)
	kept := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return slices.Contains(spare, word) })
	if len(kept) == 0 { // a ticker such as D
		kept = words[:min(1, len(words))]
	}
	return strings.Join(kept, "")
}

// likenesses are the ways in which two names can be the same, the strictest first.
var likenesses = []func(string) string{func(name string) string { return name }, strings.ToUpper, squeezed, root}

// match finds the series of each holding, and reads their prices.
func (m *matcher) match(files []market.File) (problem *notice.Problem) {
	request := market.Request{Input: m.input, NeedsPrices: slices.ContainsFunc(m.holdings, hasQuantity)}
	if m.offers, m.kind, problem = market.Offers(files, request); problem != nil {
		return problem
	}
	for _, o := range m.offers {
		if !o.IsSpare {
			m.Series = append(m.Series, o.Name)
		}
	}
	for _, h := range m.holdings {
		if name, given := m.input.Match[h.Name]; given {
			h.offer = m.offer(name)
			h.isChosen = h.offer != nil || name == ""
		}
	}
	for i, likeness := range likenesses {
		m.matchBy(likeness, i == 0)
	}
	// A series that is not held may have kept the others from being read.
	if slices.ContainsFunc(m.holdings, func(h *holding) bool { return h.offer != nil && h.offer.Prices == nil }) {
		for _, h := range m.named(func(h *holding) bool { return h.offer != nil }) {
			request.Assets = append(request.Assets, h.offer.Name)
		}
		again, kind, _ := market.Offers(files, request)
		for _, o := range again {
			if known := m.offer(o.Name); known != nil && o.Prices != nil {
				*known = o
			}
		}
		m.kind = kind
	}
	m.describe()
	return nil
}

func hasQuantity(h *holding) bool { return h.Quantity != 0 && !h.IsCash }

func (m *matcher) offer(name string) *market.Offer {
	if i := slices.IndexFunc(m.offers, func(o market.Offer) bool { return o.Name == name }); i >= 0 {
		return &m.offers[i]
	}
	return nil
}

// matchBy gives each open holding the one series that is like it. Its ticker is tried before its other names.
func (m *matcher) matchBy(likeness func(string) string, isExact bool) {
	byKey := map[string][]*market.Offer{}
	for i, o := range m.offers {
		names := []string{o.Name}
		if !isExact {
			names = slices.Concat(names, o.Aliases, []string{o.File, inFileName().ReplaceAllString(o.File, " ")})
		}
		for _, key := range slices.Compact(slices.Sorted(slices.Values(list.Mapped(names, likeness)))) {
			if key != "" && (isExact || !o.IsSpare) {
				byKey[key] = append(byKey[key], &m.offers[i])
			}
		}
	}
	for _, h := range m.holdings {
		for i, name := range append([]string{h.Name}, h.Aliases...) {
			if h.offer != nil || h.isChosen || h.rivals != nil || (h.IsContract || h.IsCash) && (i > 0 || !isExact) {
				break
			}
			found := slices.DeleteFunc(slices.Clone(byKey[likeness(name)]), func(o *market.Offer) bool {
				there, here := series.ListedIn(o.Name), cmp.Or(series.ListedIn(h.Name), h.Currency)
				return squeezed(o.Name) != squeezed(name) && there != "" && here != "" && there != here
			})
			if len(found) == 1 && !m.isTaken(found[0], h) {
				h.offer = found[0]
			} else if len(found) > 0 {
				h.rivals = list.Mapped(found, func(o *market.Offer) string { return o.Name })
			}
		}
	}
}

// isTaken reports whether a series is that of another security already, as of another class of the company's shares.
func (m *matcher) isTaken(o *market.Offer, h *holding) bool {
	return slices.ContainsFunc(m.holdings, func(other *holding) bool {
		return other.offer == o && !other.isChosen && squeezed(other.Name) != squeezed(h.Name) &&
			(other.Group == h.Group || root(other.Name) != root(h.Name))
	})
}

// describe fills the table of the matches, with a row for each name.
func (m *matcher) describe() {
	for _, first := range m.named(func(h *holding) bool { return !h.IsCash || h.offer != nil }) {
		var sum holding
		for _, h := range m.holdings {
			if h.Name == first.Name {
				sum.add(h.Line, false)
			}
		}
		row := Row{Name: first.Name, Held: plain(sum.Value) + " " + sum.Currency}
		if row.Held = strings.TrimSpace(row.Held); m.InWeights {
			row.Held = plain(100*sum.Weight) + "%"
		} else if first.Quantity != 0 {
			row.Held = plain(sum.Quantity) + map[bool]string{false: " shares", true: " units"}[first.IsContract]
		}
		if len(first.Aliases) > 0 {
			row.Description = first.Aliases[len(first.Aliases)-1]
		}
		if first.offer != nil {
			row.Series = &first.offer.Name
		} else if first.isChosen {
			row.Series = new("")
		}
		m.Rows = append(m.Rows, row)
	}
}

// askMissing names every holding that has no series. It suggests one whose last price is the list's, unless more
// series are left over than holdings: one of those would fit by chance.
func (m *matcher) askMissing() {
	const mostOffered = 6
	missing := m.named(func(h *holding) bool { return h.offer == nil && !h.isChosen && !h.IsCash })
	if missing == nil {
		return
	}
	var names, pairs []string
	likely := map[string]string{}
	free := slices.DeleteFunc(slices.Clone(m.offers), func(o market.Offer) bool {
		isHeld := func(h *holding) bool { return h.offer != nil && h.offer.Name == o.Name }
		return o.IsSpare || slices.ContainsFunc(m.holdings, isHeld)
	})
	for _, h := range missing {
		name := h.Name
		if h.rivals != nil {
			name += " (which may be " + strings.Join(h.rivals, " or ") + ")"
		} else if len(h.Aliases) > 0 {
			name += " (" + h.Aliases[len(h.Aliases)-1] + ")"
		}
		names = append(names, name)
		near := slices.DeleteFunc(slices.Clone(free), func(o market.Offer) bool {
			return h.IsContract || !isNear(h.price(), priceOn(&o, h.Day), 1.03)
		})
		if len(near) == 1 && !slices.Contains(slices.Collect(maps.Values(likely)), near[0].Name) {
			likely[h.Name], pairs = near[0].Name, append(pairs, near[0].Name+" for "+h.Name)
		}
	}
	var answers []notice.Answer
	if name, rivals := missing[0].Name, missing[0].rivals; rivals != nil {
		for _, rival := range rivals[:min(len(rivals), mostOffered)] {
			answers = append(answers, m.input.Rematch("Use "+rival+" for "+name, map[string]string{name: rival}))
		}
	} else if pairs != nil && len(free) <= len(missing) {
		answers = append(answers, m.input.Rematch("Go by the prices: "+notice.Some(pairs), likely))
	}
	message := fmt.Sprintf("No prices were found for %s in %s: %s. For each, add a file of its prices, match it to "+
		"another series, or leave it out.", notice.Counted(len(names), "holding"), notice.Some(m.Files), notice.And(names))
	m.ask("unmatched", message, append(answers, m.leaveOut(missing))...)
}
