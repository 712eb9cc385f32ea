package listing

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"varlab/internal/base/strict"
	"varlab/internal/input/market"
)

// history writes 90 days of prices that end on 2 January 2024, each at the given price.
func history(header string, last ...float64) string {
	text := "Date," + header + "\n"
	for back := 89; back >= 0; back-- {
		text += time.Date(2024, 1, 2-back, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		for i, price := range last {
			text += fmt.Sprintf(",%.4f", price*(1+0.01*math.Sin(float64(back*back*(i+1)))))
		}
		text += "\n"
	}
	return text
}

func file(name, text string) market.File { return market.File{Name: name, Data: []byte(text)} }

var (
	wide  = file("prices.csv", history("IBM,KO,BRK-B,SAP.DE,BP.L,S&P 500,Total", 84, 60, 350, 150, 450, 4700, 61))
	cola  = file("Coca-Cola Stock Price History.csv", history("Close", 60))
	euros = file("EURUSD=X.csv", history("Close", 1.1))
)

// outcome is the portfolio as JSON without its quotes, followed by the scales and the questions; or the problem.
func outcome(t *testing.T, list, input string, prices ...market.File) string {
	t.Helper()
	var in market.Input
	if err := json.Unmarshal([]byte("{"+input+"}"), &in); err != nil {
		t.Fatal(err)
	}
	if prices == nil {
		prices = []market.File{wide}
	}
	if data, err := os.ReadFile("testdata/" + list); err == nil {
		list = string(data)
	}
	l := Read(append(prices, file("list.csv", list)), in)
	if l.Files == nil {
		return "no list"
	} else if l.Problem != nil {
		return l.Problem.Setting + "! " + l.Problem.Message
	}
	text := strings.NewReplacer(`"`, "", `\u0026`, "&").Replace(string(strict.JSON(l.Portfolio)))
	if len(l.Scale) > 0 {
		text += fmt.Sprint(" ", l.Scale)
	}
	for _, spot := range l.Doubts {
		text += " " + spot.Code + "? " + spot.Message + " " + spot.Answers[0].Label
	}
	return text
}

// A wanted outcome is whole, unless "…" stands for parts of it.
type example struct{ list, input, want string }

func check(t *testing.T, examples []example, prices ...market.File) {
	t.Helper()
	for _, e := range examples {
		got := outcome(t, e.list, e.input, prices...)
		parts := strings.Split(e.want, "…")
		rest, fits := got, strings.HasPrefix(got, parts[0]) && strings.HasSuffix(got, parts[len(parts)-1])
		for _, part := range parts {
			var found bool
			_, rest, found = strings.Cut(rest, part)
			fits = fits && found
		}
		if !fits || len(parts) == 1 && got != e.want {
			t.Errorf("%q with {%s}\n got %s\nwant %s", e.list, e.input, got, e.want)
		}
	}
}

func TestBrokersExports(t *testing.T) {
	check(t, []example{
		{"fidelity.csv", "", "{positions:[{amount:500,group:Individual,name:SPAXX**,type:cash}," +
			"{group:Individual,series:IBM,shares:1200,type:asset},{group:Individual,series:BRK-B,shares:10,type:asset}," +
			"{amount:-120,group:Individual,name:Pending Activity,type:cash},{group:Retirement,series:KO,shares:50.125,type:asset}]}"},
		{"schwab.csv", "", "{shares:{BRK-B:10,IBM:1200,KO:-350},groups:{BRK-B:Individual ...123,IBM:Individual ...123,KO:Joint ...456}}"},
		{"interactive-brokers.csv", "", "{shares:{IBM:1200,KO:-350}} unmatched? …1 holding in list.csv: IBM 19JAN24 90 C.…"},
		{"interactive-brokers-flex.csv", "", "… unmatched? Some holdings are in USD, and the results are in EUR.…"},
		{"interactive-brokers-flex.csv", `"match": {"USD": ""}`, "{currency:EUR,positions:[" +
			"{currency:EUR,series:BRK-B,type:asset,value:3150},{currency:EUR,series:SAP.DE,shares:-10,type:asset}]}"},
		{"Ticker;Stück;Währung;Kurs;Wert in EUR\nIBM;10;USD;84,00;763,64", "", "{currency:USD,…}"},
		{"degiro-trades.csv", "", "{shares:{SAP.DE:6}}"},
		{"trading212-pie.csv", "", "{shares:{IBM:1.5,KO:0.25}}"},
		{"trading212-trades.csv", "", "{shares:{BP.L:150.5}} map[BP.L:0.01]"},
	})
	check(t, []example{{"degiro.csv", "", "{currency:EUR,rates:{USD:{series:EURUSD=X,inverse:true}},positions:[" +
		"{amount:150,currency:EUR,name:CASH…,type:cash},{currency:EUR,series:SAP.DE,shares:1200,type:asset}," +
		"{currency:USD,series:Coca-Cola Stock Price History,shares:30,type:asset}]}"}}, wide, cola, euros)
}

func TestValuesInTheAccountsCurrencyKeepTheirExchangeRisk(t *testing.T) {
	const list = "Ticker,Currency,Value (EUR)\nKO,USD,600\nSAP.DE,EUR,1500"
	check(t, []example{{list, "", "{currency:EUR,rates:{USD:{series:EURUSD=X,inverse:true}},positions:[" +
		"{currency:USD,series:KO,shares:11,type:asset},{currency:EUR,series:SAP.DE,shares:10,type:asset}]}"}}, wide, euros)
	check(t, []example{
		{list, "", "…unmatched? Some holdings are in USD, and the results are in EUR.…leave out that risk"},
		{list, `"match": {"USD": ""}`, "{currency:EUR,positions:[{currency:EUR,series:KO,shares:10,type:asset},…]}"},
	})
}

func TestTypedAndPastedLists(t *testing.T) {
	const shares, weights = "{shares:{IBM:1200,KO:-350}}", "{weights:{IBM:0.6,KO:0.4}}"
	check(t, []example{
		{"IBM 1200\nKO -350", "", shares},
		{"1200 IBM\n-350 ko\n", "", shares},
		{"My shares\n- 1200 shares of IBM\n- KO: (350)", "", shares},
		{"IBM\t1 200\r\nKO\t−350\r\nTotal\t850", "", shares},
		{"IBM,1200\nKO,-350", "", shares},
		{"IBM,KO\n1200,-350", "", shares},
		{"IBM, 1200\nKO; -350", "", shares},
		{"Symbol Shares\nIBM 1200\nKO -350", "", shares},
		{"IBM\t1200\t84.5\t101400\nKO\t-350\t60.1\t-21035", "", shares},
		{"IBM\t84.5\t1200\t101400\nKO\t60.1\t-350\t-21035", "", shares},
		{"Papír;Darab\nIBM;1200\nKO;-350", "", "input.files.list.csv.list! …"},
		{"Papír;Darab\nIBM;1200\nKO;-350", `"list": "shares"`, shares},
		{"IBM 1200 @ 84\nKO -350 @ 60", "", shares},
		{"Ticker,Amount,Price\nIBM,6000,84", "", "input.files.list.csv.list! …"},
		{"IBM 100", "", "{shares:{IBM:100}}"},
		{"S&P 500 100\n20 s&p 500", "", "{shares:{S&P 500:120}}"},
		{"IBM 60%\nKO 40%", "", weights},
		{"IBM 0.6\nKO 0,4", `"decimal": "point"`, "…Row 2 has \"0,4\" beside KO…"},
		{"IBM 0,6\nKO 0,4", "", weights},
		{"Asset,Weight\nIBM,60\nKO,40\nTotal,100", "", weights},
		{"Asset,Weight %\nIBM,0.6\nKO,0.4", "", weights},
		{"Asset,Weight\nIBM,50%\nKO,40%\nCash,10%", "", "{weights:{IBM:0.5,KO:0.4}}"},
		{"IBM 60\nKO 40", "", "input.files.list.csv.list! …"},
		{"IBM 60\nKO 40", `"files": {"list.csv": {"list": "weights"}}`, weights},
		{"IBM $6,000.00\nKO $4,000.00", "", "{weights:{IBM:0.6,KO:0.4},value:10000}"},
		{"Ticker,Amount\nIBM,6000\nKO,4000", "", "{weights:{IBM:0.6,KO:0.4},value:10000}"},
		{"Ticker,Amount\nIBM,6\nKO,40", "", "input.files.list.csv.list! …"},
		{"IBM 100\nKO many\nBRK-B 3", "", "! list.csv: Line 2 should be a name and a number…"},
		{"IBM,100,84\nKO,350,60", `"files": {"list.csv": {"list": "shares"}}`, "…which column…"},
	})
}

func TestThousandsAreNeverTakenForDecimals(t *testing.T) {
	const asked = "input.files.list.csv.decimal! …1.200 may have…"
	check(t, []example{
		{"IBM 1.200\nKO 350", "", asked},
		{"Name;Stück\nIBM;1.200\nKO;35", "", asked},
		{"IBM 1,200\nKO 3,500", "", "input.files.list.csv.decimal! …"},
		{"IBM 1.200\nKO 350", `"decimal": "comma"`, "{shares:{IBM:1200,KO:350}}"},
		{"IBM 1.200\nKO 3.25", "", "{shares:{IBM:1.2,KO:3.25}}"},
		{"Name;Stück;Kurs\nIBM;1.200;84,10", "", "{shares:{IBM:1200}}"},
		{"Name;Qty;Price;Value\nIBM;1.200;84;100800", "", "{shares:{IBM:1200}}"},
		{"Name;Qty;Price;Value\nIBM;1.200;84.00;100800.00", "", "{shares:{IBM:1200}}"},
		{"Name;Qty;Price;Value\nIBM;1.250;84;105", "", "{shares:{IBM:1.25}}"},
		{`<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet><Table>` +
			`<Row><Cell><Data Type="String">Name</Data></Cell><Cell><Data Type="String">Qty</Data></Cell></Row>` +
			`<Row><Cell><Data Type="String">IBM</Data></Cell><Cell><Data Type="Number">1.125</Data></Cell></Row>` +
			`</Table></Worksheet></Workbook>`, "", "{shares:{IBM:1.125}}"},
		{"Name,Qty\nIBM,\"1,200\"", "", "{shares:{IBM:1200}}"},
	})
}

func TestTotalsCashAndDamage(t *testing.T) {
	check(t, []example{
		{"Name,Value\nIBM,600\nTotal Shares,600\nKO,400\nKO Total,400\n,1000", "", "{weights:{IBM:0.6,KO:0.4},value:1000}"},
		{"Name,Qty,Price,Value\nIBM,5,84,420\nKO,5,60,300\nTotal,10,144,720", "", "{shares:{IBM:5,KO:5}}"},
		{"Name,Qty,Price,Value\nIBM,5,84,420\nKO,5,60,300\nTotal,10,61,610", "", "{shares:{IBM:5,KO:5,Total:10}}"},
		{"Name,Qty,Price\nIBM,5,84\nTotal,5,61", "", "{shares:{IBM:5,Total:5}}"},
		{"Name,Value\nIBM,600\nVanguard Total Bond,600", "", "…1 holding in list.csv: Vanguard Total Bond.…"},
		{"Name,Qty,Price\nIBM,5,84\nCash Cows ETF,5,50", "", "…1 holding in list.csv: Cash Cows ETF.…"},
		{"Name,Value\nIBM,5\nCash Cows ETF,50", "", "…1 holding in list.csv: Cash Cows ETF.…"},
		{"COP 100\nIBM 5\nUSD 300", "", "{positions:[{series:IBM,…{amount:300,name:USD,type:cash}]} …1 holding in list.csv: COP.…"},
		{"IBM 1O0\nKO 5\nBP 7", "", "! list.csv: Line 1 should be…"},
		{"Name,Qty\nIBM,5\nCash,700", "", "{positions:[{series:IBM,shares:5,type:asset},{amount:700,name:Cash,type:cash}]}"},
		{"Name,Qty,Value\nIBM,5,420\nKO,,600", "", "{shares:{IBM:5,KO:10}}"},
		{"Name,Qty,Side\nIBM,5,Long\nKO,7,Short", "", "{shares:{IBM:5,KO:-7}}"},
		{"Name,Qty,Rating\nIBM,5,Sell\nKO,7,Buy", "", "{shares:{IBM:5,KO:7}}"},
		{"Name,Qty\nIBM,5\n\nFund,Value\nKO,600", "", "{shares:{IBM:5,KO:10}}"},
		{"Name,Qty\nIBM,5\nKO,1O0\nBRK-B,1", "", "! list.csv: Row 3 has \"1O0\" beside KO…"},
		{"Name,Qty\nIBM,5\nKO,#REF!", "", "! list.csv: Row 3 has \"#REF!\"…"},
		{"Name,Qty\nIBM,5\nKO,n/a", "", "! list.csv: Row 3 has \"n/a\"…"},
		{"Name,Qty\nShares,\nIBM,5\nKO,0", "", "{shares:{IBM:5}}"},
		{"Name,Qty\nIBM,5\n,7\nKO,1", "", "! list.csv: Row 3 holds 7…"},
		{"Name,Qty\nIBM,5\nibm,-5", "", "…nothing is held…"},
	})
}

func TestGroups(t *testing.T) {
	check(t, []example{
		{"Portfolio,Stock,Shares\nB,KO,1\nA,IBM,2\n,BRK-B,3", "", "{shares:{BRK-B:3,IBM:2,KO:1},groups:{BRK-B:A,IBM:A,KO:B}}"},
		{"Account,Stock,Shares\nB,KO,1\nB,KO,2", "", "{shares:{KO:3}}"},
		{"Account,Stock,Value\nB,KO,1\nA,KO,2", "", "{positions:[{group:B,series:KO,type:asset,value:1},{group:A,series:KO,type:asset,value:2}]}"},
	})
	check(t, []example{{"IBM 7", "", "{shares:{IBM:7,KO:5},groups:{IBM:list,KO:pension}}"}}, wide, file("pension.txt", "KO 5"))
}

func TestTrades(t *testing.T) {
	const header = "Date,Action,Symbol,Quantity,Price\n"
	check(t, []example{
		{header + "2023-12-01,YOU BOUGHT IBM,IBM,10,84\n2023-12-02,Reinvest Shares,IBM,0.5,84\n2023-12-03,Dividend,IBM,10.5,1\n" +
			"2023-12-04,Sell,IBM,-3,84\n2023-12-05,Transfer in,KO,5,\n2023-12-06,Transfer out,KO,1,", "", "{shares:{IBM:7.5,KO:4}}"},
		{header + "2023-11-01,Buy,IBM,10,168\n2023-12-01,Stock Split,IBM,10,", "", "{shares:{IBM:20}}"},
		{header + "2023-11-01,Buy,IBM,10,168", "", "…price? IBM costs 168 in the list, and the series IBM stood on 2023-11-01 at…"},
		{header + "2003-11-01,Buy,IBM,10,8", "", "{shares:{IBM:10}}"},
		{header + "2023-12-01,Buy,GONE,10,5\n2023-12-02,Sell,GONE,10,6\n2023-12-03,Buy,KO,1,60", "", "{shares:{KO:1}}"},
		{header + "2023-12-01,Sell,IBM,10,84\n2023-12-02,Buy,KO,1,60", "", "…short? The trades sell more than they buy of IBM.…"},
		{header + "2023-12-01,Sell,IBM,10,84", `"confirmed": {"short": ["IBM"]}`, "{shares:{IBM:-10}}"},
		{header + "2023-12-01,Sell Short,IBM,10,84", "", "{shares:{IBM:-10}}"},
		{header + "2023-12-01,Buy,IBM,10,84\n2023-12-02,Merger,IBM,10,", "", "! list.csv: Row 3 says \"Merger\"…"},
		{"Date,Symbol,Shares,Price\n2023-12-01,IBM,10,84\n2023-12-02,IBM,-4,84", "", "{shares:{IBM:6}}"},
		{"Date,Symbol,Shares,Amount\n2023-12-01,IBM,10,-840\n2023-12-02,IBM,4,-336", "", "{shares:{IBM:14}}"},
		{"Date,Symbol,Shares,Amount\n2023-12-01,IBM,10,-840\n2023-12-02,IBM,4,336", "", "…which are sales…"},
		{"Date,Ticker,Shares\n2023-12-01,IBM,100\n2023-12-01,KO,50\n2023-12-29,IBM,120\n2023-12-29,KO,50", "", "…on several dates…"},
		{"Symbol,Date acquired,Shares\nIBM,2023-12-01,10\nIBM,2023-12-02,4", "", "{shares:{IBM:14}}"},
	})
}

func TestMatching(t *testing.T) {
	check(t, []example{
		{"brk.b 1\nNYSE:KO 2\nIBM US Equity 3\nSAP 4", "", "{shares:{BRK-B:1,IBM:3,KO:2,SAP.DE:4}}"},
		{"KO_US_EQ 1\nIBM.N 2", "", "{shares:{IBM:2,KO:1}}"},
		{"IBM 1\nBRK.A 2\nSAP.L 3\nZZZ 4", "", "{shares:{IBM:1}} unmatched? …3 holdings in list.csv: BRK.A, SAP.L and ZZZ.…Leave them out"},
		{"IBM 1\nZZZ 4", `"match": {"ZZZ": ""}`, "{shares:{IBM:1}}"},
		{"IBM 1\nZZZ 4", `"match": {"ZZZ": "gone"}`, "…unmatched?…"},
		{"ZZZ 4", `"match": {"ZZZ": ""}`, "input.match! Every holding…"},
		{"Name,Qty,Price\nBig Blue,10,84.5", "", "null unmatched? …leave it out. Leave it out"},
		{"Name,Qty,Price\nBig Blue,10,84.5", `"match": {"Big Blue": "IBM"}`, "{shares:{IBM:10}}"},
		{"Name,Qty,Price\nA fund,100,94", `"match": {"A fund": "S&P 500"}`, "{weights:{S&P 500:1},value:9400}"},
		{"Symbol,Name,Qty,Price,Value\nKO,Cola,1,60,60\n459200KC4,IBM CORP,10000,98,9800", "", "{shares:{KO:1}} unmatched? …459200KC4…"},
		{"Symbol,Type,Qty\nIBM,Stock,100\nIBM,Option,2", "", "{shares:{IBM:100}} unmatched? …IBM (contract)…"},
	})
	check(t, []example{{"SAP 4", "", "null unmatched? …SAP (which may be SAP.DE or SAP.US)…Use SAP.DE for SAP"}},
		file("two.csv", history("SAP.DE,SAP.US", 150, 165)))
	check(t, []example{{"Name,Qty,Price\nBig Blue,10,84.5", "", "null unmatched? …Go by the prices: IBM for Big Blue"}},
		file("IBM.csv", history("Close", 84)))
	named := strings.ReplaceAll(history("Close,ISIN,Name", 12), "\n2", ",NL0000000001,Tulip N.V.\n2")
	check(t, []example{
		{"AAPL 1\nD 2\nTULIP NV 3\nLOW 4", "", "{shares:{HistoricalData_AAPL_2024-01-02 (1):1,NL0000000001:3,d_us_d:2}} unmatched? …: LOW.…"},
	}, file("HistoricalData_AAPL_2024-01-02 (1).csv", history("Close,Low", 190, 170)), file("d_us_d.csv", history("Close", 47)),
		file("download.csv", strings.Replace(named, "Name,NL0000000001,Tulip N.V.", "Name", 1)))
}

func TestPricesAreCompared(t *testing.T) {
	check(t, []example{
		{"Name,Qty,Price\nIBM,10,95", "", "{shares:{IBM:10}}"},
		{"Name,Qty,Price\nIBM,10,168", "", "{shares:{IBM:10}} price? IBM costs 168 in the list, and the series IBM ends at 84.…"},
		{"Name,Qty,Value\nIBM,10,8400", "", "…price? IBM costs 840…"},
		{"Name,Qty,Price\nIBM,10,168\nKO,1,60", `"match": {"IBM": "IBM"}`, "{shares:{IBM:20,KO:1}}"},
		{"Name,Qty,Price\nIBM,10,168", `"confirmed": {"price": ["IBM"]}`, "{shares:{IBM:10}}"},
		{"Name,Qty,Price\nBP,10,£4.50", "", "{shares:{BP.L:10}} map[BP.L:0.01]"},
		{"Stock,Units held,Price (pence),Value (£)\nBP,10,450.00,45.00", "", "{shares:{BP.L:10}} map[BP.L:0.01]"},
		{"Stock,Units,Price (p)\nBP,10,450", "", "{shares:{BP.L:10}} map[BP.L:0.01]"},
		{"Name,Qty,Price,Currency\nBP,10,450,GBX", `"scale": {"BP.L": 0.01}`, "{shares:{BP.L:10}}"},
	})
}

func TestPricesAreNeverAList(t *testing.T) {
	rows := func(header, format string, n int, names ...string) string {
		text := header + "\n"
		for i := range n {
			day := time.Date(2023, 1, 1+i, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
			for _, name := range names {
				text += strings.NewReplacer("DAY", day, "ROW", fmt.Sprint(i+1), "NAME", name, "PRICE", fmt.Sprint(100+i%7, ".5")).Replace(format) + "\n"
			}
		}
		return text
	}
	for _, text := range []string{
		rows("Date,Ticker,Close,Volume", "DAY,NAME,PRICE,ROW00", 30, "A", "B"),
		rows("Symbol,Date,Close Price,No. of Shares", "NAME,DAY,PRICE,ROW00", 3, "A", "B"),
		strings.Repeat(rows("Symbol,Date,Price,Quantity", "NAME,DAY,PRICE,ROW00", 30, "A"), 2),
		rows("Date,Symbol,Price,Quantity", "DAY,NAME,PRICE,ROW00", 30, "A", "B"),
		rows("date,series,value", "DAY,NAME,PRICE", 2, "A", "B", "C"),
		rows("Date,Fund,Units,NAV,Value", "DAY,NAME,10,PRICE,1000", 30, "Growth"),
		rows("Date,Ticker,Close,Signal,Shares", "DAY,NAME,PRICE,Buy,10", 30, "A", "B"),
		rows("Time,Symbol,Side,Price,Qty", "2023-01-01 10:00:00,NAME,Sell,PRICE,ROW", 50, "BTC"),
		rows("Date,Shares,Bonds,Value", "DAY,PRICE,PRICE,PRICE", 30, ""),
		rows("Ticker,Value", "NAME,PRICE", 30, "A", "B"),
		rows("Name,Value", "Day ROW,PRICE", 30, ""),
		rows("", "WeekROW PRICE", 30, ""),
		rows("", "NAME ROW PRICE", 5, "jaan", "veebr", "mrts"),
		rows("", "PRICE USD", 30, ""),
		rows("Fund,Units\nGrowth,1000\n\nDate,NAV", "DAY,PRICE", 30, ""),
		rows("Name,Value\nFund,Growth\nShares,1000\nDate,Price,Remark", "DAY,PRICE,none", 30, ""),
		"Ticker,Close\nIBM,84\nKO,60",
		"Symbol,Open,High,Low,Close,No. of Shares\nIBM,84,85,83,84,91000\nKO,60,61,59,60,45000",
		"Error 404",
	} {
		if got := outcome(t, text, ""); got != "no list" {
			t.Errorf("%.80q is read as %.80s", text, got)
		}
	}
	check(t, []example{{"IBM 100\nKO 5", `"files": {"list.csv": {"list": "series"}}`, "no list"}})
}

func FuzzRead(f *testing.F) {
	samples, _ := os.ReadDir("testdata")
	for _, sample := range samples {
		data, _ := os.ReadFile("testdata/" + sample.Name())
		f.Add(data, false)
	}
	f.Add([]byte("IBM 1.200\n100 shares of KO\nCash $5"), true)
	f.Fuzz(func(t *testing.T, data []byte, isKnown bool) {
		var input market.Input
		if isKnown {
			input.Files = map[string]market.Input{"list": {List: "shares"}}
		}
		l := Read([]market.File{wide, euros, {Name: "list", Data: data}}, input)
		if _, err := json.Marshal(l); err != nil {
			t.Fatal(err)
		}
		if l.Files != nil && l.Problem == nil && l.Portfolio == nil && l.Doubts == nil {
			t.Fatal("a list gave no portfolio, no question and no problem")
		}
	})
}
