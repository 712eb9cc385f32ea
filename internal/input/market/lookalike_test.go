package market

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/pick"
)

// A simulation holds the columns that vendors put in a file, by short names.
type simulation map[string][]float64

const simulatedRows = 300

var seeds = flag.Int("seeds", 2, "how many simulations each layout is tried on")

// simulate draws a share that pays a dividend every 60 rows, and what is said of it and around it.
func simulate(seed uint64) simulation {
	random, s := rand.New(rand.NewPCG(seed, 0)), simulation{}
	z := random.NormFloat64
	level := map[string]float64{
		"close": 80, "total": 80, "other": 45, "third": 150, "bonds": 10, "money": 100, "peg": 7.45, "penny": 0.6, "yield": 3,
		"vix": 20, "account": 1000, "premium": 0.02, "earnings": 5, "cpi": 127, "short": 9, "fx": 1.2,
	}
	walk := func(name string, move float64) float64 { level[name] *= math.Exp(move); return level[name] }
	for t := range simulatedRows {
		before, dividend, deposit := level["close"], 0.0, 0.0
		if t%60 == 30 {
			dividend, deposit = 0.8, 300
			walk("earnings", 0.08*float64(1-t/60%2*2))
		}
		night, day, market := 0.005*z(), 0.012*z(), 0.01*z()
		level["close"] -= dividend
		open := walk("close", night)
		high, low := open, open
		for range 8 {
			price := walk("close", day/8+0.003*z())
			high, low = max(high, price), min(low, price)
		}
		last := level["close"]
		gain := (last+dividend)/before - 1
		level["account"] = level["account"]*(1+gain) + deposit
		total := walk("total", math.Log1p(gain))
		level["peg"] += 0.3*(7.45-level["peg"]) + 0.001*z()
		if t == 0 || random.Float64() > 0.3 {
			level["thin"] = last * (1 + 0.003*z())
		}
		for name, v := range map[string]float64{
			"open": open, "high": high, "low": low, "close": last, "previous": before, "mean": (high + low + last) / 3, "total": total,
			"dividend": dividend, "gain": gain, "gain%": 100 * gain, "change": last/before - 1, "change%": 100 * (last/before - 1),
			"volume": math.Round(1e6 * math.Exp(0.5*z())), "cap": last * 9e5, "pe": last / level["earnings"], "dy": 320 / last,
			"code": 600000, "weekday": float64(t%5 + 1), "time": 1991 + float64(t)/260, "rf": 0.004 + 0.001*float64(t/21%4),
			"market": market, "market%": 100 * market, "smb%": 0.5 * z(), "hml%": 0.5 * z(),
			"other": walk("other", market+0.01*z()), "third": walk("third", market+0.01*z()), "otherDy": 200 / level["other"],
			"classB": last * (1 + 0.003*z()), "premium": last * (1 + walk("premium", 0.05*z())), "fund": last / 10 * (1 + 0.0003*z()),
			"bonds": walk("bonds", 0.002*z()), "money": walk("money", 0.0001), "peg": level["peg"], "penny": walk("penny", 0.04*z()),
			"yield": walk("yield", 0.015*z()), "vix": walk("vix", 0.05*z()), "cpi": walk("cpi", 0.003), "earnings": level["earnings"],
			"short": walk("short", 1-last/before), "fx": walk("fx", 0.005*z()), "real": last * 200 / level["cpi"],
			"account": level["account"], "deposit": deposit, "one": 1, "thin": level["thin"], "var": 0.03 + 0.005*math.Sin(float64(t)/9), "es": 0.04 + 0.005*math.Sin(float64(t)/9),
		} {
			s[name] = append(s[name], v)
		}
	}
	return s
}

func tradingDay(t int) time.Time { return time.Date(2021, 1, 4+t/5*7+t%5, 0, 0, 0, 0, time.UTC) }

// file writes the columns "Header=name" or "Header=name:decimals", after the dates.
func (s simulation) file(layout string) string {
	lines := []string{"Date"}
	for t := range simulatedRows {
		lines = append(lines, tradingDay(t).Format(time.DateOnly))
	}
	for entry := range strings.SplitSeq(layout, ",") {
		header, name, _ := strings.Cut(entry, "=")
		name, decimals, given := strings.Cut(name, ":")
		if !given {
			decimals = "2"
		}
		lines[0] += "," + header
		for t, v := range s[name] {
			lines[t+1] += fmt.Sprintf(",%."+decimals+"f", v)
		}
	}
	return strings.Join(lines, "\n")
}

// outcome writes the columns in use, and the code of each warning after a "!" and of each question after a "?".
func outcome(t *testing.T, text string, req Request) string {
	t.Helper()
	data, problem := read(t, filesOf(text), req)
	if problem != nil {
		return problem.Message
	}
	got := strings.Join(Preview(filesOf(text), req).Files[0].Chosen, ",")
	for _, note := range data.Notes {
		if note.Severity == notice.Warning {
			got += " !" + strings.Replace(note.Code, pick.DoubtCode, "ask", 1)
		}
	}
	for _, spot := range data.Doubts {
		got += " ?" + spot.Code
	}
	return got
}

func runLayouts(t *testing.T, layouts map[string]string) {
	for seed := range uint64(*seeds) {
		s := simulate(seed)
		for layout, want := range layouts {
			if got := outcome(t, s.file(layout), Request{}); got != want {
				t.Errorf("seed %d, %s: got %q, want %q", seed, layout, got, want)
			}
		}
	}
}

func TestWhatIsNoAssetIsLeftOut(t *testing.T) {
	runLayouts(t, map[string]string{
		"Kod=code:0,Nyit=open,Zar=close":                                                                 "Zar",
		"Vol1=volume:0,q=low,w=close,e=previous,r=open,u=high,y=mean":                                    "w",
		"Otevírací cena=open,Nejvyšší cena=high,Zavírací cena=close":                                     "Zavírací cena",
		"Open=open,High=high,Low=low,Zar=close,Wert=cap:0,Kurz=pe":                                       "Zar",
		"Avaa=open,Korkea=high,Sulje=close":                                                              "Sulje",
		"Hoch1=high,Tief1=low,Price=close":                                                               "Price",
		"q=open,w=high,e=low,r=close,u=total:4,y=volume:0":                                               "u",
		"A=close,A Dividend Yield=dy,B=other,B Dividend Yield=otherDy":                                   "A,B",
		"A=close,A(MV)=cap:0,A(DY)=dy":                                                                   "A",
		"Alpha=close,Wert=cap:0,Umsch=volume:0,Aussch=dividend,W=weekday":                                "Alpha",
		"Z=time:3,A=close,B=other,Const=one":                                                             "A,B",
		"SP500=close,VIX=vix":                                                                            "SP500",
		"Fund=close,10Y=yield":                                                                           "Fund",
		"Return=gain:6,RF=rf:3":                                                                          "Return",
		"SPX=close,SPX Total Return=total":                                                               "SPX Total Return",
		"Close=close,Total return index=total":                                                           "Total return index",
		"PRC=close,VOL=volume:0,RETX=change:6,RET=gain:6,sprtrn=market:6":                                "RET",
		"Opnprc=open,Clsprc=close,Dretnd=change:6,Dretwd=gain:6":                                         "Dretwd",
		"Value=account,Deposits=deposit,Delta in %=gain%":                                                "Delta in %",
		"BIDLO=low,ASKHI=high,PRC=close,RET=gain:6,BID=close,SHROUT=code:0,OPENPRC=open,vwretd=market:6": "RET",
		"Close=close,Return=change:6":                                                                    "Close",
		"Price=close,Open=open,High=high,Low=low,Change %=change%":                                       "Price",
		"SP500=close,Dividend=dividend,Earnings=earnings,Consumer Price Index=cpi,Long Interest Rate=yield,Real Price=real,PE10=pe": "SP500",
	})
}

func TestDoubtIsShown(t *testing.T) {
	runLayouts(t, map[string]string{
		"Mkt-RF=market%,SMB=smb%,HML=hml%,RF=rf:3": "Mkt-RF,SMB,HML !ask",
		"Markt=market%,Klein=smb%,Sicher=rf:3":     "Markt,Klein !ask",
		"Alpha=close,Udbytte=dy,Beta=other":        "Alpha,Beta !ask",
		"Alpha=close,Kgv=pe":                       "Alpha !ask",
		"Alpha=close,Beta=other,Gamma=smb%":        "Alpha,Beta !ask",
		"a1=open,a2=close,b1=other,b2=third":       "a2,b1,b2 !ask",
		"Felso=high,Zar=close":                     "Zar !ask",
		"q=open,w=high,e=low,r=close,Oel=other":    "r !ask",
		"rtn=gain:6,vwretd=market:6":               "rtn !ask",
		"SPY=close,SH=short":                       "SPY,SH !ask",
		"Dist=close,Acc=total":                     "Dist,Acc !ask",
		"DAX=close,FTSE=other,USD per GBP=fx:4":    "DAX,FTSE,USD per GBP !ask",
		"Erst=open,Hi1=high,Price=low,Zar=close":   "Price !ask",
		"Value=account,Deposits=deposit":           "Value",
		"Yield=yield":                              "Yield ?yield",
		"3M=yield,10Y=dy":                          "3M,10Y ?yield",
	})
}

func TestAssetsRemainAssets(t *testing.T) {
	layouts := map[string]string{}
	for _, layout := range []string{
		"Volvo A=close,Volvo B=classB", "Liquid=close,Thin=thin", "Common=close,Preferred=premium", "Index=close,Tracker=fund", "Index=close,Copy=close",
		"Dow Jones Industrial Average=close,DIA=fund:4", "Shares=close,High Yield=bonds,Money market=money:4", "Shares=close,Cash=one",
		"EURDKK=peg:4,EURUSD=fx:4", "Krone=peg:4", "Penny=penny,Blue chip=third", "3M=penny:3,RF=bonds,IBM=third", "High Dividend=other,Real Estate=third,Stocks=close",
		"Stock=gain:6,Market=market:6", "Lo 30=smb%,Med 40=hml%,Hi 30=market%,Lo PRIOR=gain%", "Stocks=market%,Bonds=smb%,Cash=rf:3",
		"Return 99=gain:6,Return 100=market:6",
	} {
		var headers []string
		for entry := range strings.SplitSeq(layout, ",") {
			header, _, _ := strings.Cut(entry, "=")
			headers = append(headers, header)
		}
		layouts[layout] = strings.Join(headers, ",")
	}
	runLayouts(t, layouts)
}

// Every order and subset of a bar, under headers that say nothing, gives the close.
func TestAnyBarGivesItsClose(t *testing.T) {
	for seed := range uint64(*seeds) {
		s, random := simulate(seed), rand.New(rand.NewPCG(seed, 1))
		for subset := 1; subset < 8; subset++ {
			entries := []string{"Zz=close"}
			for i, entry := range []string{"Qq=open", "Ww=high", "Ee=low"} {
				if subset>>i&1 == 1 {
					entries = slices.Insert(entries, random.IntN(len(entries)+1), entry)
				}
			}
			if got := outcome(t, s.file(strings.Join(entries, ",")), Request{}); strings.TrimSuffix(got, " !ask") != "Zz" {
				t.Errorf("seed %d, %v: got %q", seed, entries, got)
			}
		}
	}
}

func TestPricesAreKeptWhereTheyAreNeeded(t *testing.T) {
	s := simulate(1)
	crsp := s.file("PRC=close,RET=gain:6")
	for _, c := range []struct{ text, req string }{
		{crsp, `{"needsPrices":true}`}, {crsp, `{"changes":true}`}, {crsp, `{"input":{"kind":"prices"}}`}, {crsp + "=====" + s.file("Close=other"), ""},
	} {
		if got := outcome(t, c.text, requestOf(t, c.req)); got != "PRC" {
			t.Errorf("%s: got %q", c.req, got)
		}
	}
}

func TestEachAnswerEndsTheDoubt(t *testing.T) {
	text := simulate(1).file("Mkt-RF=market%,SMB=smb%,RF=rf:3")
	data, _ := read(t, filesOf(text), Request{})
	note := data.Notes[slices.IndexFunc(data.Notes, func(n notice.Note) bool { return n.Code == pick.DoubtCode })]
	if note.Setting != "input.columns" || len(note.Choices) < 3 {
		t.Fatalf("%+v", note)
	}
	for _, choice := range note.Choices {
		columns, _ := choice.Value.([]string)
		if got := outcome(t, text, Request{Input: Input{Columns: columns}}); !strings.HasPrefix(got, strings.Join(columns, ",")) || strings.Contains(got, "!ask") {
			t.Errorf("%s: got %q", choice.Label, got)
		}
	}
}

func TestForecastsAreOffered(t *testing.T) {
	for layout, want := range map[string]string{
		"Return=gain:6,VaR99=var:4,ES99=es:4":                  `[{"model":"given","label":"VaR99","var":{"0.99":"VaR99"},"es":{"0.99":"ES99"}}]`,
		"PnL=gain%,VaR 10d 1%=es:4,VaR 10d 2.5%=var:4":         `[{"model":"given","label":"10d","var":{"0.975":"VaR 10d 2.5%","0.99":"VaR 10d 1%"}}]`,
		"r=gain:6,HS_VaR_0.95=var:4,GARCH_VaR_0.95=es:4":       `[{"model":"given","label":"HS_VaR_0.95","var":{"0.95":"HS_VaR_0.95"}},{"model":"given","label":"GARCH_VaR_0.95","var":{"0.95":"GARCH_VaR_0.95"}}]`,
		"ret=gain:6,var=var:4,es=es:4":                         `[{"model":"given","label":"var","var":{"0.99":"var"},"es":{"0.99":"es"}}] and 2 more`,
		"Price=close,Open=open,High=high,Low=low,Var%=change%": "",
	} {
		data, problem := read(t, filesOf(simulate(1).file(layout)), Request{})
		if problem != nil || len(data.Names) != 1 {
			t.Fatalf("%s: %v", layout, problem)
		}
		got := ""
		if i := slices.IndexFunc(data.Notes, func(n notice.Note) bool { return n.Setting == "models" }); i >= 0 {
			first, _ := json.Marshal(data.Notes[i].Choices[0].Value)
			got = notice.ListedOf([]string{string(first)}, len(data.Notes[i].Choices), "")
		}
		if got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", layout, got, want)
		}
	}
}

func TestYearlyPricesAreNoVolumes(t *testing.T) {
	text, swings := "Year,Calm,Wild\n", []float64{1, 1.4, 0.9, 1.3, 1.05}
	for year := range 25 {
		text += fmt.Sprintf("%d,%.1f,%.1f\n", 2000+year, 50+3*float64(year)+math.Sin(float64(year)), 80*swings[year%len(swings)])
	}
	if got := outcome(t, text, Request{}); got != "Calm,Wild" {
		t.Errorf("got %s", got)
	}
}
