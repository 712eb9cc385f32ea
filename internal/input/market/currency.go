package market

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// listings gives, for a currency, the endings of tickers that are quoted in it:
// Yahoo's and Reuters' after a point, and Bloomberg's after a space.
var listings = map[string]string{
	"USD": ".US .N .O .OQ _US _UN _UW", "GBP": ".L .UK _LN", "JPY": ".T .JP _JP _JT", "CHF": ".SW .S .VX _SW _VX",
	"EUR": ".DE .F .PA .AS .BR .MI .MC .LS .HE .VI .IR .AT _GY _GR _FP _NA _BB _IM _SM _FH _AV",
	"SEK": ".ST _SS", "NOK": ".OL _NO", "DKK": ".CO _DC", "ISK": ".IC", "PLN": ".WA _PW", "CZK": ".PR", "HUF": ".BD", "TRY": ".IS",
	"CAD": ".TO .V _CN _CT", "AUD": ".AX _AU", "NZD": ".NZ", "HKD": ".HK _HK", "CNY": ".SS .SZ .SH _CH", "TWD": ".TW .TWO _TT",
	"KRW": ".KS .KQ _KS", "INR": ".NS .BO _IN", "SGD": ".SI _SP", "MYR": ".KL", "THB": ".BK", "IDR": ".JK",
	"BRL": ".SA _BZ", "MXN": ".MX _MM", "ZAR": ".JO _SJ", "ILS": ".TA",
}

// signs leaves out those that several currencies share, such as kr and ¥.
var signs = map[string]string{
	"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP", "C$": "CAD", "CA$": "CAD", "A$": "AUD", "AU$": "AUD", "HK$": "HKD", "NT$": "TWD", "R$": "BRL",
	"₹": "INR", "₩": "KRW", "원": "KRW", "円": "JPY", "₽": "RUB", "₺": "TRY", "₪": "ILS", "zł": "PLN", "Kč": "CZK",
}

// currencyCode returns the ISO code that a sign or code stands for, or "".
func currencyCode(text string) string {
	if len(text) == 3 && heading.IsTickerLike(text) && sheet.IsCurrency(text) {
		return cmp.Or(subunits[text], text)
	}
	return cmp.Or(subunits[text], signs[text])
}

// CurrencyOf returns the ISO code of a currency as the holdings name it, where pence count as pounds.
func CurrencyOf(name string) string { return cmp.Or(subunits[name], strings.ToUpper(name)) }

// currenciesOf returns a hint of each series' currency, or nil if there is none at all.
func currenciesOf(held []*series) []string {
	hints := make([]string, len(held))
	suffixed := false
	for i, x := range held {
		if x.use == asAsset && !x.isExchangeRate() {
			listed := listedIn(x.name)
			hints[i] = cmp.Or(currencyCode(x.writtenUnit()), listed)
			suffixed = suffixed || listed != "" && strings.Contains(x.name, ".")
		}
	}
	for i, x := range held {
		// Where tickers name their exchange, those that do not are American.
		if suffixed && hints[i] == "" && x.use == asAsset && heading.IsTickerLike(x.name) {
			hints[i] = "USD"
		}
	}
	if cmp.Or(hints...) == "" {
		return nil
	}
	return hints
}

// listedIn reads the currency from a ticker: VOLV-B.ST, SAP GY Equity or BTC-EUR.
func listedIn(name string) string {
	name, _, _ = strings.Cut(strings.TrimSuffix(name, " Equity"), " (")
	i := strings.LastIndexAny(name, ". -/")
	if i < 1 || name != strings.ToUpper(name) {
		return ""
	}
	if name[i] == '-' || name[i] == '/' {
		return currencyCode(name[i+1:])
	}
	ending := strings.Replace(name[i:], " ", "_", 1)
	for currency, endings := range listings {
		if slices.Contains(strings.Fields(endings), ending) {
			return currency
		}
	}
	return ""
}

// isExchangeRate reports whether the name of a series, or what stands above it, calls it one. Its returns are in no currency.
func (x *series) isExchangeRate() bool {
	return heading.Currencies(x.name) > 1 || slices.ContainsFunc(x.cellsAbove(x.column.index), func(cell string) bool {
		return strings.Contains(sheet.Fold(cell), "exchange rate")
	})
}

// cellsAbove returns those of a column over the data, apart from the header and the ticker.
func (x *series) cellsAbove(column int) (cells []string) {
	t := x.source.table
	for row := max(0, t.First-maxHeaderRows); row < t.First; row++ {
		if cell := t.Cell(row, column); row != x.source.headerRow && cell != x.column.ticker {
			cells = append(cells, cell)
		}
	}
	return cells
}

// writtenUnit returns the sign or code of a series' currency as the file writes it, or "".
// It looks in the cells, then in a column of currencies, the header, and the rows above the data.
func (x *series) writtenUnit() string {
	s, c := x.source, x.column
	i := slices.IndexFunc(x.group.rows, func(row int32) bool { return c.values[row] > 0 || c.values[row] < 0 })
	if i < 0 {
		return ""
	}
	row := int(x.group.rows[i])
	places := []string{strings.TrimFunc(s.cell(row, c), func(r rune) bool {
		return unicode.IsDigit(r) || unicode.IsSpace(r) || strings.ContainsRune(".,'()+-", r)
	})}
	for _, d := range s.columns {
		if len(s.picked) == 1 && d.typ == sheet.Text && d != s.ticker {
			places = append(places, s.cell(row, d))
		}
	}
	places = append(places, subunitIn(c.label))
	if words := strings.FieldsFunc(c.label, func(r rune) bool { return strings.ContainsRune(" ()[]", r) }); len(words) > 1 {
		places = append(places, words[len(words)-1])
	}
	places = append(places, x.cellsAbove(c.index)...)
	if len(s.picked) == 1 {
		places = append(append(places, x.cellsAbove(1)...), subunitIn(strings.Join(x.cellsAbove(0), " ")))
	}
	if i := slices.IndexFunc(places, func(text string) bool { return currencyCode(text) != "" }); i >= 0 {
		return places[i]
	}
	return ""
}
