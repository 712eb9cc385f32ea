package heading

import (
	"strings"
	"sync"
)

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
