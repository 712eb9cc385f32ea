// Package heading reads what a column's header says, in the main European languages,
// Chinese, Japanese and Korean. It is evidence, which the values may overrule.
package heading

import (
	"strings"
	"sync"
	"unicode"

	"varlab/internal/input/sheet"
)

// A Heading is what a header says.
type Heading struct {
	Role   Role
	Phrase string // the words that gave the role
	// Exact is set when every word is known, as in "Average price" but not in
	// "Dow Jones Industrial Average".
	Exact bool
	// Subject is what remains of the header of a price or return: AAPL in AAPL.Close.
	Subject string
}

type token struct {
	text       string // folded
	start, end int    // in the header
	Role       Role
}

// tokenize cuts a header at punctuation, at changes of case, and between letters
// and digits. Each Chinese, Japanese or Korean character is a token.
func tokenize(header string) (tokens []token) {
	start, before := -1, ' '
	for i, r := range header + " " {
		inWord := unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
		boundary := !inWord || r >= 0x2e80 || before >= 0x2e80 ||
			unicode.IsDigit(r) != unicode.IsDigit(before) || unicode.IsUpper(r) && unicode.IsLower(before)
		if start >= 0 && boundary {
			tokens, start = append(tokens, token{text: sheet.Fold(header[start:i]), start: start, end: i}), -1
		}
		if start < 0 && inWord {
			start = i
		}
		before = r
	}
	return tokens
}

// Parse reads a header.
func Parse(header string) (m Heading) {
	header = sheet.Shorten(header)
	tokens := tokenize(header)
	markPhrases(tokens, &m)
	m.Exact = len(tokens) > 0
	from, to, afterField, isRange := -1, 0, false, Unknown
	for _, t := range tokens {
		isNumber := sheet.HasDigit(t.text)
		plain := t.Role == filler || isNumber && len(t.text) <= 2 || afterField && sheet.IsCurrency(t.text)
		m.Exact = m.Exact && (plain || t.Role != Unknown)
		afterField = afterField || t.Role != Unknown
		if t.Role.IsOfBar() {
			isRange = t.Role
		}
		if !plain && !describes(t.Role, m.Role) {
			if from < 0 {
				from = t.start
			}
			to = t.end
		}
	}
	if from >= 0 {
		m.Subject = header[from:to]
	}
	switch {
	case isDeflated(header, tokens):
		m.Role, m.Exact = Measure, true
	case isForecast(tokens, header):
		m.Role, m.Exact = Forecast, true
	case m.Role == Adjusted && isRange != Unknown && m.Subject != strings.ToUpper(m.Subject):
		m.Role = isRange
	case isTimeOfField(tokens) && m.Exact:
		m.Role = Date
	case isRange != Unknown && (m.Role == Volume || m.Role == Measure): // "Low Vol", "High Yield"
		m.Exact = false
	case m.Role >= Date && !m.Exact, m.Role == filler, m.Role >= Year && m.Role <= Day && sheet.HasDigit(header):
		m.Role = Unknown
	}
	return m
}

// markPhrases gives each token the role of the longest phrase that starts with or
// covers it, and m the role that wins.
func markPhrases(tokens []token, m *Heading) {
	const longest = 5
	for i := 0; i < len(tokens); {
		phrase, found, length := "", "", 1
		for n := 1; n <= longest && i+n <= len(tokens); n++ {
			if phrase += tokens[i+n-1].text; vocabulary()[phrase] != Unknown {
				found, length = phrase, n
			}
		}
		r := vocabulary()[found]
		if r != Unknown && (m.Role == Unknown || r < m.Role) {
			m.Role, m.Phrase = r, found
		}
		for ; length > 0; i, length = i+1, length-1 {
			tokens[i].Role = r
		}
	}
}

// describes reports whether a word belongs to the name of a field, as "price"
// does in "Closing price", and not to the name of a security.
func describes(word, field Role) bool {
	if word == field || word == Price || word == Day {
		return true
	}
	return field == Adjusted && (word == Close || word == Last) || field == Close && word == Last
}

// isForecast recognises VaR, VaR99 and ES_0.975, but not the "Var%" of a variation.
func isForecast(tokens []token, header string) bool {
	var letters string
	for _, t := range tokens {
		if sheet.HasDigit(t.text) {
			return letters == "var" || letters == "es" || letters == "cvar"
		}
		letters += t.text
	}
	return strings.Contains(header, "VaR")
}

// isDeflated recognises "Real price", but not "Real estate".
func isDeflated(header string, tokens []token) bool {
	if len(tokens) < 2 || tokens[0].text != "real" {
		return false
	}
	rest := Parse(header[tokens[1].start:])
	return rest.Exact && rest.Role.IsField()
}

// isTimeOfField recognises "Open time" and "Last trade date".
func isTimeOfField(tokens []token) bool {
	n := len(tokens)
	return n > 1 && (tokens[n-1].Role == Date || tokens[n-1].Role == Clock) && tokens[n-1].text != "data"
}

// IsClose reports whether r may be the price at the end of a day.
func (r Role) IsClose() bool { return r == Adjusted || r == Close || r == Last || r == Price }

// IsOfBar reports whether r is another price of the day.
func (r Role) IsOfBar() bool { return r >= Open && r <= Quote }

// IsReturn reports whether r is a return of either kind.
func (r Role) IsReturn() bool { return r == Return || r == LogReturn }

// IsPnL reports whether r is an amount gained or lost.
func (r Role) IsPnL() bool { return r == Profit || r == Loss }

// IsCalendar reports whether r is a date or a part of one.
func (r Role) IsCalendar() bool { return r >= Date && r <= Day }

// IsTicker reports whether r names a security.
func (r Role) IsTicker() bool { return r == Symbol || r == Title }

// IsField reports whether r says what was measured of a security.
func (r Role) IsField() bool { return r != Unknown && r < Date }

// MayBeDate reports whether the header speaks of time. "Data" does in several languages, and is anything at all in English.
func (h Heading) MayBeDate() bool { return h.Role.IsCalendar() && h.Phrase != "data" }

// A Role is what a header says of its column. Where a header has words of
// several roles the first here wins, so "Previous close" is not a close.
type Role uint8

// The roles.
const (
	Unknown Role = iota
	Previous
	Volume
	Forecast // a VaR or ES forecast
	Change
	Measure // a dividend, an average, a ratio
	LogReturn
	Return
	Profit
	Loss
	Adjusted
	Close
	Last
	Open
	High
	Low
	Quote // a bid or an ask
	Price
	Date
	Clock
	Year
	Month
	Day
	Counter
	Symbol
	Title // the name of a security
	filler
)

// phrases are folded as by sheet.Fold, and written without their spaces and punctuation.
var phrases = map[Role]string{
	Previous: `prev previous prior yesterday preclose lclose vortag vortages schlussvortag precedent veille anterior precedente vorige
		foregaende poprzedni odniesienia предыдущая пред 前收 昨收 前日 전일`,
	Volume: `volume vol volumen volym volumi wolumen volyymi vaihto turnover umsatz omsattning oms omsetning omsaetning omzet obrot
		hacim trades tradecount numtrades numberof noof quantity qty stuck stucke amount traded transactions negocios
		объем оборот 成交 交易量 出来高 売買 거래량 거래대금 tickvol`,
	Forecast: `cvar valueatrisk expectedshortfall shortfall`,
	Change: `change chg chng pct pctchg var variation variacion variacao variazione veranderung anderung zmiana forandring endring
		fark изм изменение 涨跌 漲跌 前日比 대비 등락률`,
	Measure: `dividend dividends dividende dividendos div split splits stocksplits capitalgains coefficient factor ratio average avg vwap wap waprice
		mean genomsnittspris snitt medio moyen marketcap mktcap capitalization openinterest openint oi shares shrout outstanding netassets aum
		spread yield pe eps count ignore flag decimals multiplier unitmult squared cpi consumerpriceindex inflation earnings cape mv
		marketvalue cumulative cumulated 换手率 总市值 流通市值 振幅 均价`,
	LogReturn: `logreturn logreturns logret lnreturn`,
	Return:    `return returns ret retx rets rtn dlyret mthret rendite renditen rendement rendimiento rendimento retorno rentabilidad avkastning afkast tuotto zwrot stopazwrotu getiri доходность 收益率 回报率 収益率 수익률`,
	Profit:    `pnl pl pandl profit profits profitandloss profitloss gainloss guv gewinn resultat resultado 盈亏 損益 손익`,
	Loss:      `loss losses verlust verluste perte pertes perdida perdita`,
	Adjusted: `adj adjusted adjclose adjustedclose closeadj bereinigt bereinigter angepasst ajuste ajustee ajustado ajustada aj aggiustata rettificata
		rettificato aangepast justerad justert skorygowany duzeltilmis скорр 复权 調整後 수정`,
	Close: `close closing closeprice clos clot prccd cls closingprice schluss schlusskurs schlusspreis cloture fermeture cierre fechamento fecho chiusura slot slotkoers
		sluitkoers stangning stangn stangningskurs slutkurs sluttkurs luk lukke slutt lukkekurs paatos paatoskurssi zamkniecie zamkniecia
		zaverecny zaver zaro zaroar inchidere kapanis закрытие закрытия κλεισιμο 收盘 收盤 終値 종가`,
	Last: `last pxlast ltp settle settlement nav navpershare navperunit netassetvalue letzter zuletzt dernier ultimo ultima laatste senaste senast siste sidste seneste
		viimeisin ostatnio ostatni simdi son последняя посл 最新 单位净值 基準価額 현재가`,
	Open: `open opening eroffnung eroffnungskurs erster ouverture ouv apertura abertura openingskoers oppning oppningskurs apning apningskurs abning abningskurs aabning avaus otwarcie otwarcia
		acilis открытие открытия откр 开盘 開盤 始値 시가`,
	High: `high highest hi max maximum askhi hoch tageshoch hochst haut maximo maxima massimo hoog hoogste hogsta hogstakurs hoy hoyeste hoj hojeste ylin najwyzszy
		maksymalny yuksek макс максимум 最高 高値 고가`,
	Low: `low lowest lo min minimum bidlo tief tagestief tiefst bas minimo minima laag laagste lagsta lagstakurs lav laveste alin najnizszy
		minimalny dusuk мин минимум 最低 安値 저가`,
	Quote: `bid ask offer geld brief`,
	Price: `price prices px prc dlyprc mthprc kurs preis cours prix precio preco prezzo koers prijs pris kurssi hinta cena cotacao cotizacion quotazione fiyat
		цена курс 价格 价 價 価格 株価 가격`,
	Date: `date dates datetime timestamp unix epoch dt tradedate caldt dlycaldt mthcaldt datadate yyyymmdd dtyyyymmdd period datum data fecha dato paiva paivamaara
		pvm tarih seance periode дата ημερομηνια 日期 交易日 日付 年月日 날짜 일자`,
	Clock:   `time zeit uhrzeit heure hora ora tijd tid czas время 时间 時間 시간`,
	Year:    `year yr jahr annee ano anno jaar ar rok год 年`,
	Month:   `month mon monat mois mes mese maand manad miesiac месяц 月`,
	Day:     `day tag jour dia giorno dag dzien день 日`,
	Counter: `index idx unnamed no nr n t i x id obs observation row rownames sno srno week 序号`,
	Symbol:  `ticker tickers symbol symbols tic ric isin cusip permno code tscode secid wkn simbolo symbole codigo тикер 代码 コード 종목코드`,
	Title:   `name names security instrument stock asset company fund nom nombre nome nazwa 名称 銘柄 종목명`,
	filler: `of the and in at for per de du del di da do daily total net official value level simple log day trade trading exchange local
		utc gmt ms unadjusted plus 股票 证券 额 幅 量 金额 值`,
}

var vocabulary = sync.OnceValue(func() map[string]Role {
	roles := map[string]Role{}
	for r := filler; r > Unknown; r-- {
		for phrase := range strings.FieldsSeq(phrases[r]) {
			roles[phrase] = r
		}
	}
	return roles
})
