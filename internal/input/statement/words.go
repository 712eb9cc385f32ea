package statement

import (
	"slices"
	"strings"
	"sync"

	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// A role is what a column holds. Where a header has words of several roles the first here wins, so "Cost price" is
// no price and "Account name" names no security.
type role uint8

const (
	unknown role = iota
	fee
	other // known, and of no use here
	rate
	date
	weight
	price
	value
	quantity
	category
	side
	group
	symbol
	title
	amount  // money or a quantity
	holding // a quantity, or the name of a security
	currency
	homeValue // the value in the account's own currency; no word says so
	roles
)

// headerWords are folded as by sheet.Fold. A phrase is written without its spaces.
var headerWords = map[role]string{
	fee: `fee fees commission commissions comm proceeds orderid tradeid gebuhren provision transactiekosten courtage
		frais comision`,
	other: `cost costs basis gain loss change chg chng pl pnl unrealized unrealised realized result profit average avg
		prior previous invested dividend dividends yield return accrued tax outstanding traded volume underlying strike
		paid purchase acquired bought buyprice buydate openprice opendate entry field rating ratings recommendation
		signal exchange einstand einstandskurs einstandswert kaufkurs kaufwert kaufpreis kaufdatum gav pru`,
	rate: `fxratetobase`,
	date: `date datum data fecha dato time timestamp handelstag 日期 日付`,
	weight: `weight weights weighting allocation percent percentage pct gewicht gewichtung anteil poids peso weging vikt
		andel 权重`,
	price: `price close closing last nav kurs schlusskurs preis koers slotkoers prijs cours prix cloture precio prezzo
		preco pris cena 价格 現在値`,
	value: `value val mv marketvalue exposure notional balance worth money wert kurswert marktwert depotwert betrag waarde
		bedrag valeur valorisation montant valor importe valore controvalore importo varde marknadsvarde verdi vaerdi
		belopp wartosc 市值 評価額`,
	quantity: `quantity qty shares units nominal anzahl stuck stucke stuckzahl stk menge aantal antal antall quantite qte
		cantidad titulos quantidade quantita liczba ilosc suma 数量 股数`,
	category: `assetclass assettype assetcategory securitytype sectype instrumenttype`,
	side: `action side type buysell longshort direction transaction transactions activity transcode typ aktion
		transaktion transaktionstyp richtung sens operation tipo`,
	group: `portfolio account group book desk strategy depot konto gruppe portefeuille rekening compte cuenta cartera
		conto portafoglio`,
	symbol: `symbol symbols ticker tickers code isin cusip sedol wkn ric epic slice symbool symbole simbolo kurzel 代码
		コード`,
	title: `name description security stock share instrument product asset company fund investment series coin produkt
		produit producto prodotto produto wertpapier bezeichnung aktie titel titre nom nombre nome naam namn navn nazwa
		名称 銘柄`,
	amount:   `amount amounts size`,
	holding:  `holding holdings position positions held bestand positie innehav`,
	currency: `currency ccy wahrung valuta devise divisa moneda waluta`,
}

var vocabulary = sync.OnceValue(func() map[string]role {
	known := map[string]role{}
	for r, words := range headerWords {
		for word := range strings.FieldsSeq(words) {
			known[word] = r
		}
	}
	return known
})

// roleOf returns what the words of a header say.
func roleOf(header string) (found role) {
	const longestPhrase = 3
	if strings.Contains(header, "%") {
		found = weight
	}
	words := heading.Words(header)
	for i := range words {
		for n := 1; n <= longestPhrase && i+n <= len(words); n++ {
			if r := vocabulary()[strings.Join(words[i:i+n], "")]; r != unknown && (found == unknown || r < found) {
				found = r
			}
		}
	}
	return found
}

// says reports whether a cell has one of some words.
func says(cell, words string) bool {
	return slices.ContainsFunc(heading.Words(cell), func(word string) bool { return isAmong(word, words) })
}

func isAmong(word, words string) bool { return slices.Contains(strings.Fields(words), word) }

const (
	totalWords = `total totals subtotal sum summe zwischensumme gesamt gesamtsumme gesamtwert totaal totale totalt summa
		somme suma razem`
	cashWords = `cash sweep pending mmkt liquiditat liquidites liquidity barbestand guthaben verrechnungskonto kasse
		kontanter likvida efectivo contanti`
	derivativeWords = "option options opt fop future futures fut warrant warrants"
)

// namesCash reports whether the name of a holding is that of money. Two stars mark the fund that cash is swept into.
func namesCash(name string) bool {
	return says(name, cashWords) && !says(name, "etf ucits inc corp plc ltd") ||
		strings.HasSuffix(name, "**") && name[0] != '*' ||
		strings.Contains(sheet.Fold(name), "money market")
}

// isCode reports whether a word is the code of a currency.
func isCode(word string) bool {
	return len(word) == 3 && word[:2] == strings.ToUpper(word[:2]) && sheet.IsCurrency(word)
}

// An action is what a row of a list of trades does to a holding.
type action uint8

const (
	unnamed action = iota
	buys
	sells
	shorts
	splits  // adds the quantity, which may be negative
	cancels // takes away the old shares of a split
	pays    // moves money and no shares, even if the row has a quantity
)

const (
	buyWords = `buy bought bot purchase long cover reinvest reinvestment reinvested kauf sparplan einbuchung achat compra
		acquisto koop aankoop kop kopt kob kjop kupno`
	sellWords = `sell sold sld sale redemption verkauf ausbuchung vente venta venda vendita verkoop salj salt salg
		sprzedaz`
	tradeWords = buyWords + " " + sellWords
	payWords   = `dividend dividends dividende div interest fee fees tax utdelning ausschuttung coupon`
)

// actionOf reads a cell such as "Market sell" or "YOU BOUGHT BEST BUY", where the first such word counts.
func actionOf(cell string) action {
	words := heading.Words(cell)
	first := slices.IndexFunc(words, func(word string) bool { return isAmong(word, tradeWords) })
	joined := strings.Join(words, "")
	switch {
	case first >= 0 && isAmong(words[first], buyWords), joined == "b", joined == "买入", joined == "買付":
		return buys
	case says(cell, "short") && len(words) <= 2, joined == "selltoopen":
		return shorts
	case first >= 0, joined == "s", joined == "卖出", joined == "売却":
		return sells
	case says(cell, "split") && says(cell, "close"):
		return cancels
	case says(cell, "split"), joined == "stockdividend", joined == "stockdistribution":
		return splits
	case says(cell, "transfer transferred delivery journal journaled") && says(cell, "out outbound"):
		return sells
	case says(cell, "transfer transferred delivery journal journaled"):
		return buys
	case says(cell, payWords):
		return pays
	}
	return unnamed
}
