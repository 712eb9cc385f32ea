package market

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"golang.org/x/text/encoding/htmlindex"
)

// underHeader returns a file whose column i, after the dates, holds i+0.5 and i+0.75.
func underHeader(header string) string {
	text := header
	for row, fraction := range []string{"5", "75"} {
		text += fmt.Sprintf("\n2024-01-%d", 15+row)
		for i := range strings.Count(header, ";") {
			text += fmt.Sprintf(";%d.%s", i+1, fraction)
		}
	}
	return text
}

func chosen(files []File) string {
	return strings.Join(Preview(files, Request{}).Files[0].Chosen, ";")
}

func TestHeaders(t *testing.T) {
	for header, want := range map[string]string{
		"Date;Open;High;Low;Close;Adj Close;Volume":                                         "Adj Close",
		"date;close;high;low;open;volume;adjClose;adjHigh;adjLow;adjOpen;adjVolume;divCash": "adjClose",
		"date;close;high;low;ADJ_HIGH;ADJ_LOW;ADJ_OPEN;ADJ_CLOSE;ADJ_FACTOR":                "ADJ_CLOSE",
		"date;1. open;2. high;3. low;4. close;5. adjusted close;6. volume":                  "5. adjusted close",
		"Date;Prev Close;Open;High;Low;Last;Close;VWAP;Volume;Turnover":                     "Close",
		"Date;OPEN;HIGH;LOW;PREV. CLOSE;ltp;close;vwap;52W H;52W L":                         "close",
		"trade_date;open;high;low;pre_close;close;change;pct_chg;vol":                       "close",
		"Date;Previous Day Close;Close Price;Total Traded Quantity":                         "Close Price",
		"Dates;PX_OPEN;PX_LAST;PX_VOLUME":                                                   "PX_LAST",
		"Date;Open;High;Low;Close;Volume;Dividends;Stock Splits":                            "Close",
		"Date;Close;SMA20;RSI;Benchmark close":                                              "Close",
		"Date;Strike price;High;Low;Official close":                                         "Official close",
		"Trade Date;Index Value;Net Change;High;Low":                                        "Index Value",
		"Date;Bid;Ask;Mid":                    "Mid",
		"Date;NAV;Shares Outstanding":         "NAV",
		"Date;NAV per Share;Total Net Assets": "NAV per Share",
		"Date;SPI;Volume":                     "SPI",
		"Date;Volume BTC;BTC":                 "BTC",
		"Date;Data":                           "Data",
		"Date;Price;Return":                   "Price",
		"Date;SPI;SPI return":                 "SPI",
		"Date;AAPL;LOW;MSFT;NAV;IBM":          "AAPL;LOW;MSFT;NAV;IBM",
		"Date;AAPL;LOW":                       "AAPL;LOW",
		"Date;High Yield;Low Vol;Dow Jones Industrial Average":              "High Yield;Low Vol;Dow Jones Industrial Average",
		"Date;Gold price;Silver price;SP500":                                "Gold price;Silver price;SP500",
		"Date;Time Warner;NTT Data;Open Text":                               "Time Warner;NTT Data;Open Text",
		"Date;1 Mo;3 Mo;1 Yr;10 Yr":                                         "1 Mo;3 Mo;1 Yr;10 Yr",
		"Date;1 Month;3 Month;1 Year;10 Year":                               "1 Month;3 Month;1 Year;10 Year",
		"Date;USD;JPY;NOK":                                                  "USD;JPY;NOK",
		"Date;Stock;Index":                                                  "Stock;Index",
		"Date;Stock price;Index price":                                      "Stock price;Index price",
		"Date;Stock A;Stock B;Asset 1":                                      "Stock A;Stock B;Asset 1",
		"Date;Fund NAV;Benchmark":                                           "Fund NAV;Benchmark",
		"Date;Price 1;Price 2":                                              "Price 1;Price 2",
		"Date;Close;Close.1":                                                "Close;Close.1",
		"Date;A.Open;A.Close;B.Open;B.Close":                                "A.Close;B.Close",
		"Date;Close_x;Close_y":                                              "Close_x;Close_y",
		"Date;LOW.Open;LOW.Close;LOW.Adjusted;T.Open;T.Close;T.Adjusted":    "LOW.Adjusted;T.Adjusted",
		"Date;Close_AAPL;Close_MSFT;Volume_AAPL;Volume_MSFT":                "Close_AAPL;Close_MSFT",
		"Datum;Erster;Hoch;Tief;Schlusskurs;Stuecke;Volumen":                "Schlusskurs",
		"Datum;Schluss Vortag;Eröffnung;Schluss":                            "Schluss",
		"Date;Ouverture;Plus haut;Plus bas;Clôture;Cours de clôture ajusté": "Cours de clôture ajusté",
		"Fecha;Cierre anterior;Apertura;Cierre;Cierre ajustado":             "Cierre ajustado",
		"Data;Apertura;Massimo;Minimo;Chiusura;Volumi":                      "Chiusura",
		"Datum;Openingskoers;Slotkoers":                                     "Slotkoers",
		"Dato;Kjøper;Selger;Siste;Høy;Lav":                                  "Siste",
		"Date;Close*;Adj Close**":                                           "Adj Close**",
	} {
		if got := chosen(filesOf(underHeader(header))); got != want {
			t.Errorf("%s: chose %q, want %q", header, got, want)
		}
	}
}

func TestCodePages(t *testing.T) {
	for _, c := range []struct {
		page, header, want string
	}{
		{"windows-1252", "Datum;Högsta;Stängningskurs;Omsättning", "Stängningskurs"},
		{"windows-1252", "Date;Société Générale;Nestlé", "Société Générale;Nestlé"},
		{"windows-1250", "Data;Otwarcie;Najwyższy;Zamknięcie", "Zamknięcie"},
		{"windows-1251", "Дата;Откр.;Цена закрытия;Объём", "Цена закрытия"},
		{"windows-1253", "Ημερομηνία;Άνοιγμα;Κλείσιμο", "Κλείσιμο"},
		{"windows-1254", "Tarih;Açılış;Kapanış", "Kapanış"},
		{"macintosh", "Date;Ouverture;Clôture", "Clôture"},
		{"gbk", "日期;前收盘价(元);开盘价(元);收盘价(元);成交量", "收盘价(元)"},
		{"gbk", "日期;贵州茅台;招商银行", "贵州茅台;招商银行"},
		{"shift_jis", "日付;始値;高値;安値;終値;出来高;調整後終値", "調整後終値"},
		{"euc-kr", "일자;종가;대비;시가;고가;저가;거래량", "종가"},
	} {
		e, _ := htmlindex.Get(c.page)
		text, err := e.NewEncoder().String(underHeader(c.header))
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(Preview(filesOf(text), Request{Input: Input{Encoding: c.page}}).Files[0].Chosen, ";"); got != c.want {
			t.Errorf("%s: chose %q, want %q", c.header, got, c.want)
		}
	}
}

func TestCloseIsFoundWithoutHeader(t *testing.T) {
	bars := [][4]float64{{10, 12, 9, 11.5}, {11.5, 13, 10, 10.5}, {10.4, 11, 8, 9}, {9, 12.5, 8.5, 12}, {12.1, 14, 11, 11.2}, {11.2, 12, 10, 11.8}}
	for _, order := range [][4]int{{0, 1, 2, 3}, {3, 1, 2, 0}, {0, 3, 1, 2}} {
		var text string
		for i, bar := range bars { // newest first
			text = fmt.Sprintf("2024-01-%d,%v,%v,%v,%v,%d\n", 15+i, bar[order[0]], bar[order[1]], bar[order[2]], bar[order[3]], 900+i*i) + text
		}
		data, problem := read(t, filesOf(text), Request{})
		if want := "prices 2024-01-15..2024-01-20 a[11.5 10.5 9 12 11.2 11.8]"; problem != nil || summary(data) != want {
			t.Errorf("order %v: got %v, %v", order, data, problem)
		}
	}
}

func TestCompanionsOfAPriceAreLeftOut(t *testing.T) {
	price := func(t int) float64 { return 100 + math.Sin(float64(t*t)) }
	var returns, volumes, rates string
	for t := 1; t <= 20; t++ {
		returns += fmt.Sprintf("\n2024-01-%02d,%.3f,%.5f", t, price(t), price(t)/price(t-1)-1)
		volumes += fmt.Sprintf("\n2024-01-%02d,%.4f,%d", t, price(t), 1000+t*t%7*900)
		rates += fmt.Sprintf("\n2024-01-%02d,%.4f,%.4f,%.4f", t, price(t)/1e4, price(t+7)-100, price(t+30)-100)
	}
	for text, want := range map[string]string{"Date,SPX,r" + returns: "SPX", volumes: "Column 2", "Date,RF,SMB,HML" + rates: "SMB;HML"} {
		if got := chosen(filesOf(text)); got != want {
			t.Errorf("chose %q, want %q", got, want)
		}
	}
	if got := Preview(filesOf("Date,SPX,r"+returns), Request{Input: Input{Kind: Returns}}).Files[0].Chosen; len(got) != 1 || got[0] != "r" {
		t.Errorf("chose %q as returns", got)
	}
}

var kindExamples = []example{
	{"fractions", "x\n0.01\n-0.02\n0.005", "", "returns a[0.01 -0.02 0.005]"},
	{"percent by size", "x\n1\n-2\n0.5", "", "returns a[0.01 -0.02 0.005]"},
	{"percent by sign", "x\n0,01 %\n−0,02 %\n0", "", "returns a[0.0001 -0.0002 0]"},
	{"percent by header", "Return (%)\n0.01\n-0.02", "", "returns a[0.0001 -0.0002]"},
	{"as they stand", "x\n1\n-2\n0.5", `{"input":{"percent":false}}`, "returns a[1 -2 0.5]"},
	{"monthly fractions", "2024-01-31,0.08\n2024-02-29,-0.11\n2024-03-31,0.09", "", "returns 2024-01-31..2024-03-31 a[0.08 -0.11 0.09]"},
	{"signs beside fractions", "A,B\n1%,0.01\n-2%,-0.02", "", "returns A[0.01 -0.02] B[0.01 -0.02]"},
	{"first return missing", "x\nNA\n0.01\n-0.02", `{"input":{"columns":["x"]}}`, "returns x[0.01 -0.02]"},
	{"missing codes", "x\n-99.99\n1\n-999\n-2", "", "returns a[0.01 -0.02]"},
	{"missing codes among losses", "x\n-99.99\n1\n-999\n-2", `{"input":{"losses":true}}`, "returns a[-0.01 0.02]"},
	{"amounts", "x\n1200\n(350.5)\n-80", "", "pnl a[1200 -350.5 -80]"},
	{"currency", "x\n$1.20\n-$3.50\n($0.80)", "", "pnl a[1.2 -3.5 -0.8]"},
	{"P&L by header", "Daily P/L\n1\n0\n2", "", "pnl a[1 0 2]"},
	{"losses", "Loss\n1\n-3\n2", "", "pnl a[-1 3 -2]"},
	{"losses denied", "Loss\n1\n-3\n2", `{"input":{"losses":false}}`, "pnl a[1 -3 2]"},
	{"returns asked for", "Date,Close,Return\n2024-01-15,10,\n2024-01-16,11,0.01\n2024-01-17,10,-0.02", `{"input":{"kind":"returns"}}`, "returns 2024-01-16..2024-01-17 a[0.01 -0.02]"},
	{"returns beside a forecast", "Return,VaR 99%\n0.01,0.02\n-0.02,0.021", "", "returns a[0.01 -0.02]"},
	{"extra columns", "Value,Return,Limit\n100,1,2\n101,-2,\n99,1,0", `{"extra":["Limit"]}`, "returns a[0.01 -0.02 0.01] +[0.02 NaN 0]"},
	{"extra in another file", "Date,PnL\n2024-01-15,5\n2024-01-16,-7=====Date,V\n2024-01-16,6\n2024-01-17,8", `{"extra":["V"]}`, "pnl 2024-01-15..2024-01-16 a[5 -7] +[NaN 6]"},
	{"zero and missing prices", "Date,Close\n2024-01-11,0\n2024-01-12,#N/A N/A\n" + body + "2024-01-18,.\n2024-01-19,closed", "", plain},
	{"a spread through zero", "Close\n2\n1\n0\n-1\n1\n2", `{"changes":true}`, "prices a[2 1 0 -1 1 2]"},
	{"empty adjusted close", "Date,Close,Adj Close\n2024-01-15,10.5,\n2024-01-16,11.25,\n2024-01-17,10.75,", "", plain},
}

const (
	gappy = "Date,A,B\n2024-01-12,9,\n2024-01-15,1,5\n2024-01-16,2,\n2024-01-17,3,7\n2024-01-18,4,"
	twice = "Date,Close\n2024-01-15,1\n2024-01-16,2\n2024-01-16,3\n2024-01-17,4\n2024-01-17,4"
)

var alignExamples = []example{
	{"common dates", gappy, "", threeDays + "A[1 3] B[5 7]"},
	{"carried forward", gappy, `{"input":{"fillForward":true}}`, threeDays + "A[1 2 3] B[5 5 7]"},
	{"not held costs nothing", gappy, `{"assets":["A"]}`, "prices 2024-01-12..2024-01-18 A[9 1 2 3 4]"},
	{"gap in returns", "A,B\n0.01,-0.02\n-0.01,\n0.02,0.01", "", "returns A[0.01 0.0098] B[-0.02 0.01]"},
	{"two files", body + "=====Datum;Kurs\n17.01.2024;2,5\n15.01.2024;1,5", "", threeDays + "a[10.5 10.75] b[1.5 2.5]"},
	{"the same header twice", "Date,Close\n" + body + "=====Date,Close\n" + body, `{"input":{"columns":["close"]}}`, plain + " b[10.5 11.25 10.75]"},
	{"held by its header", "Date,OBX\n" + body, `{"assets":["OBX"]}`, threeDays + "OBX[10.5 11.25 10.75]"},
	{"one file corrected", "1/2/2024,1\n1/3/2024,2=====2/1/2024,3\n3/1/2024,4", `{"input":{"dateOrder":"mdy","files":{"b.csv":{"dateOrder":"dmy"}}}}`, "prices 2024-01-02..2024-01-03 a[1 2] b[3 4]"},
	{"columns of one file", "Date,Open,Close\n2024-01-15,1,2\n2024-01-16,3,4=====" + body, `{"input":{"files":{"a.csv":{"columns":["Open"]}}}}`, "prices 2024-01-15..2024-01-16 Open[1 3] b[10.5 11.25]"},
	{"one file in percent", "x\n0.01\n-0.02=====x\n1\n-2", `{"input":{"files":{"b.csv":{"percent":true}}}}`, "returns a[0.01 -0.02] b[0.01 -0.02]"},
	{"joined", "2024-01-16,11.25\n2024-01-17,10.75=====2024-01-15,10.5\n2024-01-16,11.25", `{"input":{"join":true}}`, plain},
	{"last duplicate", twice, "", threeDays + "a[1 3 4]"},
	{"first duplicate", twice, `{"input":{"duplicates":"first"}}`, threeDays + "a[1 2 4]"},
	{"summed duplicates", twice, `{"input":{"duplicates":"sum"}}`, threeDays + "a[1 5 8]"},
	{"unreadable skipped", "Date,Close\n2024-01-12,1O.2\n2024-01-32,4\n" + body, `{"input":{"skipUnreadable":true}}`, plain},
}

func TestKinds(t *testing.T)     { runExamples(t, kindExamples) }
func TestAlignment(t *testing.T) { runExamples(t, alignExamples) }
