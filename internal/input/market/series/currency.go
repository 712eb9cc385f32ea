package series

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// Subunits gives the currency of each hundredth in which prices are quoted: pence, South Africa's cents, agorot and American cents.
var Subunits = map[string]string{"GBX": "GBP", "GBp": "GBP", "gbx": "GBP", "pence": "GBP", "Pence": "GBP", "ZAc": "ZAR", "ZAC": "ZAR", "ILA": "ILS", "USX": "USD", "USd": "USD"}

// subunitIn returns the word of a header or a title that names a subunit, or "". GBX is also a ticker, so it must follow another word.
func subunitIn(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ()[],:", r) })
	for i, word := range words {
		if rest, ok := strings.CutSuffix(word, "_gbx"); ok && rest != "" || word == "p" && strings.Contains(text, "(p)") {
			return "GBX"
		}
		if i > 0 && Subunits[word] != "" {
			return word
		}
	}
	return ""
}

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

// signs gives the currency of a sign. It leaves out those that several share, such as kr and ¥.
var signs = map[string]string{
	"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP", "C$": "CAD", "CA$": "CAD", "A$": "AUD", "AU$": "AUD", "HK$": "HKD", "NT$": "TWD", "R$": "BRL",
	"₹": "INR", "₩": "KRW", "원": "KRW", "円": "JPY", "₽": "RUB", "₺": "TRY", "₪": "ILS", "zł": "PLN", "Kč": "CZK",
}

// CurrencyCode returns the ISO code that a sign or code stands for, or "".
func CurrencyCode(text string) string {
	if len(text) == 3 && heading.IsTickerLike(text) && sheet.IsCurrency(text) {
		return cmp.Or(Subunits[text], text)
	}
	return cmp.Or(Subunits[text], signs[text])
}

// CurrenciesOf returns a hint of each series' currency, or nil if there is none at all.
func CurrenciesOf(held []*Series) []string {
	hints := make([]string, len(held))
	suffixed := false
	for i, x := range held {
		if x.Use == AsAsset && !x.isExchangeRate() {
			listed := ListedIn(x.Name)
			hints[i] = cmp.Or(CurrencyCode(x.WrittenUnit()), listed)
			suffixed = suffixed || listed != "" && strings.Contains(x.Name, ".")
		}
	}
	for i, x := range held {
		// Where tickers name their exchange, those that do not are American.
		if suffixed && hints[i] == "" && x.Use == AsAsset && heading.IsTickerLike(x.Name) {
			hints[i] = "USD"
		}
	}
	if cmp.Or(hints...) == "" {
		return nil
	}
	return hints
}

// ListedIn reads the currency from a ticker: VOLV-B.ST, SAP GY Equity or BTC-EUR.
func ListedIn(name string) string {
	name, _, _ = strings.Cut(strings.TrimSuffix(name, " Equity"), " (")
	i := strings.LastIndexAny(name, ". -/")
	if i < 1 || name != strings.ToUpper(name) {
		return ""
	}
	if name[i] == '-' || name[i] == '/' {
		return CurrencyCode(name[i+1:])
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
func (x *Series) isExchangeRate() bool {
	return heading.Currencies(x.Name) > 1 || slices.ContainsFunc(x.cellsAbove(x.Column.Index), func(cell string) bool {
		return strings.Contains(sheet.Fold(cell), "exchange rate")
	})
}

// cellsAbove returns the cells of a column above the data, apart from the header and the ticker.
func (x *Series) cellsAbove(column int) (cells []string) {
	t := x.Source.Table
	for row := max(0, t.First-source.MaxHeaderRows); row < t.First; row++ {
		if cell := t.Cell(row, column); row != x.Source.HeaderRow && cell != x.Column.Ticker {
			cells = append(cells, cell)
		}
	}
	return cells
}

// WrittenUnit returns the sign or code of a series' currency as the file writes it, or "".
// It looks in the cells, then in a column of currencies, the header, and the rows above the data.
func (x *Series) WrittenUnit() string {
	s, c := x.Source, x.Column
	i := slices.IndexFunc(x.Group.Rows, func(row int32) bool { return c.Values[row] > 0 || c.Values[row] < 0 })
	if i < 0 {
		return ""
	}
	row := int(x.Group.Rows[i])
	places := []string{strings.TrimFunc(s.Cell(row, c), func(r rune) bool {
		return unicode.IsDigit(r) || unicode.IsSpace(r) || strings.ContainsRune(".,'()+-", r)
	})}
	for _, d := range s.Columns {
		if len(s.Picked) == 1 && d.Type == sheet.Text && d != s.Ticker {
			places = append(places, s.Cell(row, d))
		}
	}
	places = append(places, subunitIn(c.Label))
	if words := strings.FieldsFunc(c.Label, func(r rune) bool { return strings.ContainsRune(" ()[]", r) }); len(words) > 1 {
		places = append(places, words[len(words)-1])
	}
	places = append(places, x.cellsAbove(c.Index)...)
	if len(s.Picked) == 1 {
		places = append(append(places, x.cellsAbove(1)...), subunitIn(strings.Join(x.cellsAbove(0), " ")))
	}
	return source.First(places, func(text string) bool { return CurrencyCode(text) != "" })
}
