package heading

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"varlab/internal/base/list"
	"varlab/internal/input/sheet"
)

// matcher compiles a pattern when it is first needed, and matches it with folded text.
func matcher(pattern string) func(text string) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	return func(text string) bool { return compiled().MatchString(strings.ReplaceAll(sheet.Fold(text), "_", " ")) }
}

var (
	// The words for a yield, the benchmark rates, the tickers of FRED and Yahoo, and a bare maturity such as 10Y or US10Y.
	speaksOfYield = matcher(`yield|\b(yld|ytm|dy)\b|interest rate|rente\b|ranta\b|zins|umlaufrendite|\btaux d.int|\btasa de int|利率|利回り|금리` +
		`|[a-z]ibor|\b(sofr|sonia|estr|eonia|effr|dff|fedfunds|t.?bill)\b|\^(tnx|tyx|fvx|irx)` +
		`|\b(dgs|gs|dtb|tb|tcm|dfii|sveny|usgg)\d|^([a-z]{2})?\d+(\.\d+)? ?(m|mo|months?|y|yr|years?)$` +
		`|\b(cmt|repo|ois|saron|tona|corra|tsy|ust|jgb)\b|\b(policy|bank|base|discount|deposit|lending|overnight|swap|funds|mortgage|prime|cash|call|bill|spot \d+\w) rates?\b`)
	speaksOfYears = matcher(`\d[ -]?(y|yr|years?|yt|j|jahre|ans)\b`)
	speaksOfFund  = matcher(`high.?yield|\b(etf|fund|fonds?|trust|nav|ucits|ishares|acc|dist|futures?)\b`)

	// NamesRiskFree reports whether a header is that of the risk-free rate.
	NamesRiskFree = matcher(`^(rf|rfree|r f)$|risk.?free|risikofri|risikolos`)
	// NamesVolatility reports whether a header is that of an implied volatility.
	NamesVolatility = matcher(`^\W?(vix|vxn|vstoxx|v2x|vdax)(cls| index| close)?$|implied.?vol`)
	// NamesBenchmark reports whether a header is one of the market's returns that CRSP puts beside a share's.
	NamesBenchmark = matcher(`^([ev]wret[dx]|sprtrn)$`)
	// NamesCash reports whether a header is that of a holding which may well stand still.
	NamesCash = matcher(`\b(cash|kasse|kontant\w*|liquidit\w*)\b`)

	// NamesContract reports whether a header is that of a futures contract or its expiry.
	NamesContract = matcher(`\b(contract|kontrakt|contrat|contrato|front.month|expiry|expiration|delivery|verfall|echeance|vencimento)\b|合约|限月`)
	// IsContractCode reports whether a cell is a futures code: a root with a month's letter and a year, or with a year and a month.
	IsContractCode   = matcher(`^(\d?[a-z][a-z0-9]{0,2} ?[fghjkmnquvxz]\d{1,4}|[a-z]{1,3}\d{2}(0[1-9]|1[0-2]))([ .][a-z]+)?$`)
	speaksOfPayments = matcher(`deposit|withdraw|contribut|invested|cash.?flow|\b(net.?)?(in|out)?flows?\b|\bcost\b|paid.in|book.value|transfer|principal` +
		`|einzahl|auszahl|einlage|entnahme|investiert|einstand|insattning|uttag|indskud|innskudd|storting|versement|apport|aport[ae]|入金|出金|成本|本金`)
	// NamesQuantity reports whether a header is that of a number of shares.
	NamesQuantity = matcher(`\b(quantity|qty|shares|units|anzahl|stuck|menge|antal|antall|aantal|quantite|cantidad|quantidade|quantita)\b|数量|股数`)
	// NamesSide reports whether a cell says that something was bought or sold.
	NamesSide = matcher(`^(b|s|bot|sld)$|\b(buy|sell|bought|sold|purchase|sale|(ver)?kauf|achat|vente|compra|venta|venda|acquisto|vendita|(ver)?koop|kop|kob|kjop|salj|salg)\b|买入|卖出|買付|売却`)

	speaksOfTotalReturn = matcher(`\b(tot(al)?.?ret(urn)?|return ind|tri?|ri|nr)(\b|ex)`)
)

// NamesYield reports whether a header speaks of a yield or a maturity, and not of a fund.
// 3M is a company unless it stands among other maturities.
func NamesYield(name string, amongYields bool) bool {
	return (speaksOfYield(name) || speaksOfYears(name)) && !speaksOfFund(name) && (amongYields || !strings.EqualFold(name, "3M"))
}

// IsFileOfYields reports whether the name of a file says so of its one column. The years in "Ford 5Y" are those of its history.
func IsFileOfYields(name, header string) bool {
	return speaksOfYield(name) && NamesYield(name, false) && (header == "" || Parse(header).Exact && !speaksOfFund(header))
}

// NamesPayments reports whether a header speaks of money paid into an account or out of it. COST is a ticker.
func NamesPayments(header string) bool { return speaksOfPayments(header) && !IsTickerLike(header) }

var maturityInName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)(\d+)[ -]?([ym])|dgs(\d+)$`) })

// Maturity returns the years in the name of a yield, such as CMT_10Y or 6M, or 0.
func Maturity(name string) float64 {
	found := maturityInName().FindStringSubmatch(name)
	if found == nil {
		return 0
	}
	count, _ := strconv.ParseFloat(found[1]+found[3], 64)
	if strings.EqualFold(found[2], "m") {
		return count / 12
	}
	return count
}

// Words returns the words of a header, folded.
func Words(header string) []string {
	return list.Mapped(tokenize(sheet.Shorten(header)), func(t token) string { return t.text })
}

// Currencies counts the currencies that a header names. An exchange rate has two, as in EURUSD or USD per GBP.
func Currencies(header string) (n int) {
	for _, word := range Words(header) {
		if len(word) == 6 && sheet.IsCurrency(word[:3]) && sheet.IsCurrency(word[3:]) {
			n += 2
		} else if len(word) == 3 && sheet.IsCurrency(word) {
			n++
		}
	}
	return n
}

// IsTotalReturnOf reports whether a header names a total return index, and no other security than price does.
func IsTotalReturnOf(header, price string) bool {
	allowed := slices.Concat(Words(price), strings.Fields("total tot return ret index ind tr tri ri nr net gross level value"))
	return speaksOfTotalReturn(header) && !speaksOfTotalReturn(price) &&
		!slices.ContainsFunc(Words(header), func(word string) bool { return !slices.Contains(allowed, word) })
}

// NamesShortfall reports whether the header of a forecast is that of an ES.
func NamesShortfall(header string) bool {
	all := Words(header)
	joined := strings.Join(all, "")
	has := func(word string) bool { return strings.Contains(joined, word) }
	return slices.Contains(all, "es") || slices.ContainsFunc([]string{"cvar", "tvar", "etl", "shortfall"}, has)
}

var numberInHeader = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)(\d*[.,]?\d+) ?(d\b|d_|-?days?)?`) })

// Level returns the confidence level in the header of a forecast, or 0, and the header
// without it. 99% is written 99, 0.99, 1% or 0.01, and 97.5% also 975.
func Level(header string) (level float64, rest string) {
	rest = header
	for _, at := range numberInHeader().FindAllStringSubmatchIndex(header, -1) {
		digits := strings.ReplaceAll(header[at[2]:at[3]], ",", ".")
		v, _ := strconv.ParseFloat(digits, 64)
		inPercent := strings.HasPrefix(header[at[1]:], "%")
		if v < 1 && !inPercent || v > 900 && v < 1000 {
			v *= map[bool]float64{true: 100, false: 0.1}[v < 1]
		} else if v == 10 && !inPercent || at[4] >= 0 {
			continue // days
		}
		for _, usual := range []float64{0.9, 0.95, 0.975, 0.98, 0.99, 0.995, 0.999} {
			if off := min(math.Abs(v-100*usual), math.Abs(100-v-100*usual)); off < 1e-9 && (level == 0 || v > 50) {
				level, rest = usual, header[:at[0]]+header[at[1]:]
			}
		}
	}
	return level, rest
}

// ModelOf returns what is left of a forecast's header without its measure and level: "garch" of "VaR99 GARCH".
func ModelOf(header string) string {
	_, rest := Level(header)
	return strings.NewReplacer("valueatrisk", "", "expectedshortfall", "", "cvar", "", "tvar", "", "var", "").
		Replace(strings.Join(slices.DeleteFunc(Words(rest), func(word string) bool { return word == "es" || word == "etl" }), ""))
}

// IsTickerLike reports whether a header is up to four capitals.
func IsTickerLike(header string) bool {
	return header != "" && len(header) <= 4 && strings.Trim(header, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
}
