package market

import (
	"strings"
	"testing"
)

// Most fixtures hold these three prices.
const (
	threeDays = "prices 2024-01-15..2024-01-17 "
	plain     = threeDays + "a[10.5 11.25 10.75]"
	thousands = threeDays + "a[1210.5 1211.25 998.75]"
	undated   = "prices a[10.5 11.25 10.75]"
	body      = "2024-01-15,10.5\n2024-01-16,11.25\n2024-01-17,10.75\n"
)

var textExamples = []example{
	{"comma", "Date,Close\n" + body, "", plain},
	{"no header", body, "", plain},
	{"old Mac line ends", "Date,Close\r2024-01-15,10.5\r2024-01-16,11.25\r2024-01-17,10.75", "", plain},
	{"tabs", "Date\tClose\r\n2024-01-15\t10,5\r\n2024-01-16\t11,25\r\n2024-01-17\t10,75\r\n", "", plain},
	{"sep line", "sep=;\nDatum;Kurs;\n15.01.2024;1.210,50;\n16.01.2024;1.211,25;\n17.01.2024;998,75;\n", "", thousands},
	{"markdown", "```\n| Date | Close |\n|---|--:|\n| 2024-01-15 | 10.5 |\n| 2024-01-16 | 11.25 |\n| 2024-01-17 | 10.75 |\n```", "", plain},
	{"spaces", "Date Adj Close\n2024-01-15 00:00:00 10.5\n2024-01-16 00:00:00 11.25\n2024-01-17 00:00:00 10.75\n", "", plain},
	{"spaces and decimal commas", "2024-01-15 10,5\n2024-01-16 11,25\n2024-01-17 10,75\n", "", plain},
	{"spaces for a tab, late in the file", "Date\tOpen\tClose\n" + strings.Repeat("20240115\t9\t10.5\n", 500) + "20240116   9\t\t11.25\n20240117\t9 10.75\n", "", plain},
	{"NumPy", "# Day Close\n1.0e+00 1.05e+01\n2.0e+00 1.125e+01\n3.0e+00 1.075e+01", "", undated},
	{"aligned columns", "Date          Closing price\nJan 15, 2024   1,210.50\nJan 16, 2024   1,211.25\nJan 17, 2024     998.75\n", "", thousands},
	{"printed data frame", "             Open  Close\nDate\n2024-01-15  10.00  10.50\n2024-01-16  10.40  11.25\n2024-01-17  11.20  10.75\n\n[3 rows x 2 columns]", "", plain},
	{"each line in quotes", "\"Date,Close\"\n\"2024-01-15,10.5\"\n\"2024-01-16,11.25\"\n\"2024-01-17,10.75\"\n", "", plain},
	{"header over two lines", "\"Date \n\",\"Close \nPrice\"\n" + body, "", plain},
	{"stray quote", "\"Prices of 5 disks\nDate,Close\n" + body, "", plain},
	{"formula quotes", "Date,Close\n=\"2024-01-15\",=\"10.5\"\n=\"2024-01-16\",=\"11.25\"\n=\"2024-01-17\",=\"10.75\"", "", plain},
	{"one column", "10.5\n11.25\n10.75", "", undated},
	{"one column, decimal commas", "Kurs\n10,5\n11,25\n10,75", "", undated},
	{"one column, decimal commas, no header", "10,5\n11,25\n10,75", "", undated},
	{"one column, two words", "Closing price\n1 210,5\n1 211,25\n998,75", "", "prices a[1210.5 1211.25 998.75]"},
	{"count and whole price", "1,105\n2,112\n3,107", "", "prices a[105 112 107]"},
	{"compact date and whole price", "20240115,105\n20240116,112\n20240117,107", "", threeDays + "a[105 112 107]"},
	{"thousands proved elsewhere", "Data,Último,Var%\n17/01/2024,119.380,\"-0,11%\"\n16/01/2024,119.508,\"0,20%\"\n15/01/2024,120.586,\"1,00%\"", "", threeDays + "a[120586 119508 119380]"},
	{"thousands proved by size", "Date;Close\n2024-01-15;998\n2024-01-16;1.002\n2024-01-17;1.010", "", threeDays + "a[998 1002 1010]"},
	{"three decimals", "Date,Rate\n2024-01-15,1.095\n2024-01-16,1.087\n2024-01-17,1.088", "", threeDays + "a[1.095 1.087 1.088]"},
	{"quoted thousands", "Date,Close\n2024-01-15,\"35,901\"\n2024-01-16,\"35,619\"\n2024-01-17,\"35,477\"", "", threeDays + "a[35901 35619 35477]"},
	{"decimal given", "Date\tClose\n2024-01-15\t35,901\n2024-01-16\t35,619\n2024-01-17\t35,477", `{"input":{"decimal":"comma"}}`, threeDays + "a[35.901 35.619 35.477]"},
	{"separator given", "10,5\n11,25\n10,75", `{"input":{"separator":"comma"}}`, "prices Column 1[10 11 10] Column 2[5 25 75]"},
}

var layoutExamples = []example{
	{"titles and footer", "Prices, daily\nExported,2024-02-01\nRows,3\n\nDate,Close\n" + body + "\nTotal,32.5\nSource: exchange, 2024", "", plain},
	{"a date as title", "2024-02-01\nDate,Close\n" + body, "", plain},
	{"ticker in the metadata", "Symbol,ABB\nCurrency,CHF\nDate,Close\n" + body, "", threeDays + "ABB[10.5 11.25 10.75]"},
	{"units row", "Date,SPI,SBI\n,CHF,CHF\n2024-01-15,1.5,2\n2024-01-16,1.6,3", "", "prices 2024-01-15..2024-01-16 SPI[1.5 1.6] SBI[2 3]"},
	{"header repeated", "Date,Close\n2024-01-15,10.5\n\n,\nDate,Close\n2024-01-16,11.25\n2024-01-17,10.75", "", plain},
	{"second table", "Prices\nDate,Close\n" + body + "\nDividends\nDate,Amount\n2024-01-16,0.3\n2024-01-18,0.3", "", plain},
	{"second table, same header", "Value weighted\n,A\n" + body + "\nEqual weighted\n,A\n2024-01-15,1\n2024-01-16,2", "", plain},
	{"months, then years", ",Mkt\n202401,1.5\n202402,-2.5\n202403,3\n\nAnnual\n,Mkt\n2023,20.1\n2024,-8.3", "", "returns 2024-01-01..2024-03-01 a[0.015 -0.025 0.03]"},
	{"summary below no dates", "Day,Price\n1,10.5\n2,11.25\n3,10.75\nMean,10.83", "", undated},
	{"summary beside no dates", "Name,Price\nx,10.5\ny,11.25\nz,10.75\nTotal,32.5", "", undated},
	{"margin of empty cells", ",,\n,Date,Close\n,2024-01-15,10.5\n,2024-01-16,11.25\n,2024-01-17,10.75", "", plain},
	{"notes beside the table", "Date,SPI,,,\n2024-01-15,10.5,,mean,10.83\n2024-01-16,11.25,,sd,0.38\n2024-01-17,10.75,,,", "", plain},
	{"R write.csv", "\"\",\"date\",\"x\"\n\"1\",2024-01-15,10.5\n\"2\",2024-01-16,11.25\n\"3\",2024-01-17,10.75", "", plain},
	{"R write.table", "\"Date\" \"Open\" \"Close\"\n\"1\" 2024-01-15 9 10.5\n\"2\" 2024-01-16 9.5 11.25\n\"3\" 2024-01-17 9 10.75", "", plain},
	{"R row names", "Open,Close\n2024-01-15,9,10.5\n2024-01-16,9.5,11.25\n2024-01-17,9,10.75", "", plain},
	{"R time series", "time,DAX\n1991.496,10.5\n1991.500,11.25\n1991.504,10.75", "", undated},
	{"pandas without names", ",0\n0,10.5\n1,11.25\n2,10.75", "", undated},
	{"pandas index", "Unnamed: 0,Date,SPI\n7,2024-01-15,10.5\n8,2024-01-16,11.25\n9,2024-01-17,10.75", "", plain},
	{"prices that count", "Date,Index\n2024-01-15,100\n2024-01-16,101.5\n2024-01-17,102", "", threeDays + "a[100 101.5 102]"},
	{"numbers as names", "Date,7203,6758\n20240115,1.5,2\n20240116,1.6,3", "", "prices 2024-01-15..2024-01-16 7203[1.5 1.6] 6758[2 3]"},
	{"yfinance", "Price,Close,Close,Volume,Volume\nTicker,LOW,BA,LOW,BA\nDate,,,,\n2024-01-15,1.5,2,9,9\n2024-01-16,1.6,3,9,9", "", "prices 2024-01-15..2024-01-16 LOW[1.5 1.6] BA[2 3]"},
	{"yfinance, one ticker", "Price,Close,Volume\nTicker,BA,BA\nDate,,\n2024-01-15,1.5,9\n2024-01-16,1.6,9", "", "prices 2024-01-15..2024-01-16 BA[1.5 1.6]"},
	{"yfinance by ticker", "Ticker,A,A,B,B\nPrice,Open,Close,Open,Close\nDate,,,,\n2024-01-15,1,2,3,4\n2024-01-16,5,6,7,8", `{"input":{"columns":["Open"]}}`, "prices 2024-01-15..2024-01-16 A[1 5] B[3 7]"},
	{"merged cells", ",Close,,Volume,\nDate,A,B,A,B\n2024-01-15,1.5,2,9,9\n2024-01-16,1.6,3,9,9", "", "prices 2024-01-15..2024-01-16 A[1.5 1.6] B[2 3]"},
	{"side by side", "IBM US,,,SAP GY,\nDate,PX_LAST,,Date,PX_LAST\n2024-01-12,9,,2024-01-15,20\n2024-01-15,10,,2024-01-16,21\n2024-01-16,11,,,", "", "prices 2024-01-15..2024-01-16 IBM US[10 11] SAP GY[20 21]"},
	{"side by side, other names", "d1,IBM,d2,SAP\n2024-01-12,9.5,2024-01-15,20\n2024-01-15,10,2024-01-16,22\n2024-01-16,11,2024-01-17,21", "", "prices 2024-01-15..2024-01-16 IBM[10 11] SAP[20 22]"},
	{"a second date", "Expiry,Date,Settle\n2024-03-15,2024-01-15,10.5\n2024-03-15,2024-01-16,11.25\n2024-03-15,2024-01-17,10.75", "", plain},
	{"years across", "Firm,2021,2022,2023,2024,2025\nA,1,2,4,3,5\nB,5,7,6,8,9", "", "prices 2021-01-01..2025-01-01 A[1 2 4 3 5] B[5 7 6 8 9]"},
	{"averages below", "Year,Return\n2021,0.1\n2022,-0.2\n2023,0.15\n\nGeometric mean\n2021-2023,0.01\n2-year average,-0.03", "", "returns 2021-01-01..2023-01-01 a[0.1 -0.2 0.15]"},
	{"block of metadata", "Units,USD,JPY,AED\n\nSource,Bank,Bank,Bank\nPublished,03-Feb-2024,03-Feb-2024,01-Oct-2020\nSeries ID,FXA,FXB,FXC\n15-Jan-2024,0.6,88,\n16-Jan-2024,0.7,89,", "", "prices 2024-01-15..2024-01-16 FXA[0.6 0.7] FXB[88 89]"},
	{"Danish", "Dato;Åbning;Høj;Luk\n2024-01-15;10;12;10,5\n2024-01-16;11;12;11,25\n2024-01-17;11;13;10,75", "", plain},
	{"dates across", "Name,2024-01-15,2024-01-16,2024-01-17\nA,1,2,4\nB,5,7,6", "", threeDays + "A[1 2 4] B[5 7 6]"},
	{"long", "date,symbol,sector,close\n2024-01-15,A,x,1\n2024-01-15,NA,x,2\n2024-01-16,A,x,3\n2024-01-16,NA,x,4", "", "prices 2024-01-15..2024-01-16 A[1 3] NA[2 4]"},
	{"long, no hint", "2024-01-15,A,1\n2024-01-16,A,3\n2024-01-15,B,2\n2024-01-16,B,4", `{"input":{"columns":["B"]}}`, "prices 2024-01-15..2024-01-16 B[2 4]"},
	{"long, numbered", "PERMNO,date,PRC,VOL\n10107,20240115,1,9\n10107,20240116,3,9\n14593,20240115,2,9\n14593,20240116,4,9", "", "prices 2024-01-15..2024-01-16 10107[1 3] 14593[2 4]"},
	{"long, numbered under any header", "Stkcd,Trddt,Cls\n000001,2024-01-15,1\n600000,2024-01-15,2\n000001,2024-01-16,3\n600000,2024-01-16,4", "", "prices 2024-01-15..2024-01-16 000001[1 3] 600000[2 4]"},
	{"stacked header", ",S&P,,Consumer,,Real\n,Comp.,Dividend,Price Index,Real,Total Return\nDate,P,D,CPI,Price,Price\n2024-01-15,10.5,1,3,21,22\n2024-01-16,11.25,2,4,23,24\n2024-01-17,10.75,3,5,22,23", `{"input":{"columns":["Real Price"]}}`, threeDays + "Real Price[21 23 22]"},
	{"long, named once", "Ticker,Date,Close\nA,2024-01-15,1\n,2024-01-16,3\nB,2024-01-15,2\n,2024-01-16,4", "", "prices 2024-01-15..2024-01-16 A[1 3] B[2 4]"},
	{"long, no dates", "Stock,Price\nA,1\nA,3\nB,2\nB,4", "", "prices A[1 3] B[2 4]"},
	{"renamed ticker", "Date,Ticker,Close\n2024-01-15,FB,10.5\n2024-01-16,META,11.25\n2024-01-17,META,10.75", "", plain},
	{"dividend rows", "Date\tOpen\tClose*\nJan 17, 2024\t1\t10.75\nJan 16, 2024\t0.24 Dividend\nJan 16, 2024\t1\t11.25\nJan 15, 2024\t1\t10.5", "", plain},
	{"newest first, told", "10.75\n11.25\n10.5", `{"input":{"newestFirst":true}}`, undated},
	{"header row given", "Date,A\n2024-01-12,1\nDate,B\n" + body, `{"input":{"headerRow":3,"columns":["B"]}}`, threeDays + "B[10.5 11.25 10.75]"},
	{"numeric header given", "2023,2024\n1.5,2\n1.6,4", `{"input":{"headerRow":1}}`, "prices 2023[1.5 1.6] 2024[2 4]"},
	{"dates set aside", "Date,Close\n" + body, `{"input":{"dateColumn":""}}`, undated},
}

var dateExamples = []example{
	{"zone", "Date,Close\n2024-01-15 00:00:00+09:00,10.5\n2024-01-16T23:00:00-05:00,11.25\n2024-01-17T00:00:00.000Z,10.75", "", plain},
	{"month first", "1/17/2024 16:00:00,10.75\n1/16/2024 16:00:00,11.25\n1/15/2024 16:00:00,10.5", "", plain},
	{"order given", "1/2/2024,1\n2/2/2024,2", `{"input":{"dateOrder":"dmy"}}`, "prices 2024-02-01..2024-02-02 a[1 2]"},
	{"short year last", "15.01.24,10.5\n16.01.24,11.25\n17.01.24,10.75", "", plain},
	{"short year first", "24/01/15,10.5\n24/01/16,11.25\n24/01/17,10.75", "", plain},
	{"across 2000", "30-Dec-99,1\n03-Jan-00,2", "", "prices 1999-12-30..2000-01-03 a[1 2]"},
	{"from the 1930s", "12/31/35,1\n12/31/60,2\n12/31/80,3\n12/31/00,4\n12/31/05,5", "", "prices 1935-12-31..2005-12-31 a[1 2 3 4 5]"},
	{"serials", "Date,Close\n45306,10.5\n45307,11.25\n45308,10.75", "", plain},
	{"serials, no header", "45306\t10.5\n45307\t11.25\n45308\t10.75", "", plain},
	{"epoch", "t,c\n1705276800000,10.5\n1705363200000,11.25\n1705449600000,10.75", "", plain},
	{"epoch at midnight in Tokyo", "time,c\n1705244400,10.5\n1705330800,11.25\n1705417200,10.75", "", plain},
	{"midnight in Sydney, in UTC", "2024-01-14T13:00:00Z,10.5\n2024-01-15T13:00:00Z,11.25\n2024-01-16T13:00:00Z,10.75", "", plain},
	{"midnight in London, as the clocks change", "2024-10-20 23:00:00+00:00,1\n2024-10-24 23:00:00+00:00,2\n2024-10-28 00:00:00+00:00,3", "", "prices 2024-10-21..2024-10-28 a[1 2 3]"},
	{"a close in New York, in UTC", "2024-01-12T21:00:00Z,1\n2024-01-15T21:00:00Z,2", "", "prices 2024-01-12..2024-01-15 a[1 2]"},
	{"a Sunday's close in Riyadh", "2024-01-14T15:00:00+03:00,1\n2024-01-15T15:00:00+03:00,2", "", "prices 2024-01-14..2024-01-15 a[1 2]"},
	{"Japan's eras", "H31.4.26,1\nR1.5.7,2\nR1/5/8,3", "", "prices 2019-04-26..2019-05-08 a[1 2 3]"},
	{"Japan's eras in words", "平成31年4月26日,1\n令和元年5月7日,2", "", "prices 2019-04-26..2019-05-07 a[1 2]"},
	{"eight digits, no header", "25012024;1\n26012024;3\n29012024;2\n30012024;4\n31012024;3\n01022024;5\n02022024;4\n05022024;6\n06022024;5\n07022024;7", "", "prices 2024-01-25..2024-02-07 a[1 3 2 4 3 5 4 6 5 7]"},
	{"day and month mislabelled", "Day Mon Year SPI\n1 29 2024 1.5\n1 30 2024 2.5\n1 31 2024 2\n2 1 2024 3\n2 2 2024 4", "", "prices 2024-01-29..2024-02-02 a[1.5 2.5 2 3 4]"},
	{"ticks of an exchange", "Time,Price,Qty,Side\n" + strings.Repeat("2024-01-15 10:00,1,5,buy\n", 20) + strings.Repeat("2024-01-16 10:00,2,5,sell\n", 20), "", "prices 2024-01-15..2024-01-16 a[1 2]"},
	{"six digits", "<DATE>,<CLOSE>\n240115,10.5\n240116,11.25\n240117,10.75", "", plain},
	{"eight digits, day first", "Date,Close\n15012024,10.5\n16012024,11.25\n17012024,10.75", "", plain},
	{"three columns", "Year,Month,Day,SPI\n2024,1,15,10.5\n2024,1,16,11.25\n2024,1,17,10.75", "", plain},
	{"three columns, named month", "Year,Month,Day,SPI\n2024,Jan,15,10.5\n2024,Jan,16,11.25\n2024,Jan,17,10.75", "", plain},
	{"parts in any order", "a b c SPI\n1 2024 29 1.5\n1 2024 30 2.5\n1 2024 31 2\n2 2024 1 3\n2 2024 2 4", "", "prices 2024-01-29..2024-02-02 a[1.5 2.5 2 3 4]"},
	{"parts with a short year", "29 12 99 1.5\n30 12 99 2.5\n3 1 0 2\n4 1 0 3\n5 1 0 4", "", "prices 1999-12-29..2000-01-05 a[1.5 2.5 2 3 4]"},
	{"first of each month", "2023 1 10 1.5\n2023 1 11 2.5\n2023 1 12 2\n2024 1 1 3\n2024 1 2 4", "", "prices 2023-10-01..2024-02-01 a[1.5 2.5 2 3 4]"},
	{"year and month with a point", "Date,P\n1990.08,1.5\n1990.09,2.5\n1990.1,2\n1990.11,3\n1990.12,4\n1991.01,5", "", "prices 1990-08-01..1991-01-01 a[1.5 2.5 2 3 4 5]"},
	{"quarters", "Year,Qtr,SPI\n2023,2,1.5\n2023,3,2.5\n2023,4,2\n2024,1,3\n2024,2,4", "", "prices 2023-04-01..2024-04-01 a[1.5 2.5 2 3 4]"},
	{"compact under any header", "Kod,Namn,MDATE,Close\n9999,X,20240115,10.5\n9999,X,20240116,11.25\n9999,X,20240117,10.75", "", plain},
	{"days by months", "Index 2024\nDia;Jan;Fev;Mar;Abr\n1;;2,5;4;\n2;1,5;3;;5", "", "prices 2024-01-02..2024-04-02 a[1.5 2.5 3 4 5]"},
	{"years by months", "Year,Sep,Oct,Nov,Dec,YTD\n2023,,1%,-2%,3%,2%\n2022,1%,2%,-1%,,2%", "", "returns 2022-09-01..2023-12-01 a[0.01 0.02 -0.01 0.01 -0.02 0.03]"},
	{"years", "Year,SPI\n2024,3\n2023,1\n2022,2", "", "prices 2022-01-01..2024-01-01 a[2 1 3]"},
	{"months", "Month,SPI\n2024-01,1\n2024M02,2\nMar 2024,3", "", "prices 2024-01-01..2024-03-01 a[1 2 3]"},
	{"weekday beside the date", "Day,Date,SPI\nMon,2024-01-15,10.5\nTue,2024-01-16,11.25\nWed,2024-01-17,10.75", "", plain},
	{"levels that look like serials", "Nikkei,Dow\n35901,37592\n35619,37361\n35477,37266", "", "prices Nikkei[35901 35619 35477] Dow[37592 37361 37266]"},
	{"intraday prices", "2024-01-16 16:00,11.25\n2024-01-16 09:00,9\n2024-01-15 4:00 PM,10.5\n2024-01-15 9:00 AM,8", "", "prices 2024-01-15..2024-01-16 a[10.5 11.25]"},
	{"time in its own column", "<TICKER>,<PER>,<DATE>,<TIME>,<CLOSE>\nX,5,20240115,160000,2\nX,5,20240115,93000,1\nX,5,20240116,93000,3", "", "prices 2024-01-15..2024-01-16 X[2 3]"},
	{"intraday returns", "Time,Return\n2024-01-15 10:00,0.01\n2024-01-15 11:00,-0.02\n2024-01-16 10:00,0.01", "", "returns 2024-01-15..2024-01-16 a[-0.0102 0.01]"},
	{"intraday P&L", "Time,P&L\n2024-01-15 10:00,100\n2024-01-15 11:00,-30\n2024-01-16 10:00,5", "", "pnl 2024-01-15..2024-01-16 a[70 5]"},
	{"range", "Date,Close\n2024-01-12,x1\n" + body + "2024-01-18,-3", `{"from":"2024-01-15","to":"2024-01-17"}`, plain},
}

func TestText(t *testing.T)   { runExamples(t, textExamples) }
func TestShapes(t *testing.T) { runExamples(t, layoutExamples) }
func TestDates(t *testing.T)  { runExamples(t, dateExamples) }
