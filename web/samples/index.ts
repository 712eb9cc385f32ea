import type { InputFile, Settings } from "../engine/types.ts";
import franc from "./franc.csv";
import nyse from "./nyse.csv";
import sp500 from "./sp500.csv";
import swx from "./swx.csv";
import treasury from "./treasury.csv";

export interface Sample {
  id: string;
  title: string;
  description: string;
  /** Origin and licence, to be shown wherever the sample is. README.md in this folder has the details. */
  credit: string;
  files: InputFile[];
  settings: Settings;
}

/** The built-in data. The first is analysed when the page opens. */
export const samples: Sample[] = [
  {
    id: "sp500",
    title: "S&P 500, 2000–2020",
    description: "Daily highs, lows and closes of the index, with the crisis of 2008 and the crash of March 2020.",
    credit: "Yahoo Finance, by way of the npm package vega-datasets.",
    files: [{ name: "S&P 500.csv", data: sp500 }],
    settings: { portfolio: { value: 1_000_000 } },
  },
  {
    id: "nyse",
    title: "NYSE Composite, 1983–2002",
    description: "Daily closes of the New York Stock Exchange's index, with the crash of October 1987.",
    credit: "New York Stock Exchange, by way of the R package fBasics (Rmetrics), GPL-2.0-or-later.",
    files: [{ name: "NYSE.csv", data: nyse }],
    settings: { portfolio: { value: 1_000_000 } },
  },
  {
    id: "swx",
    title: "Swiss bonds, shares and property, 2000–2007",
    description: "A portfolio of three Swiss indices: bonds (SBI), shares (SPI) and property funds (SII).",
    credit: "Swiss Exchange indices, by way of the R package fPortfolio (Rmetrics), GPL-2.0-or-later.",
    files: [{ name: "SWX.csv", data: swx }],
    settings: { portfolio: { weights: { SBI: 0.4, SPI: 0.4, SII: 0.2 }, value: 1_000_000 } },
  },
  {
    id: "franc",
    title: "American shares in Swiss francs, 1996–2001",
    description: "The NYSE Composite in dollars, and the price of a dollar in francs at the close in New York.",
    credit: "By way of the R packages fBasics and timeSeries (Rmetrics), GPL-2.0-or-later.",
    files: [{ name: "NYSE and USDCHF.csv", data: franc }],
    settings: {
      portfolio: {
        currency: "CHF",
        rates: { USD: { series: "USDCHF" } },
        positions: [{ type: "asset", series: "NYSE", value: 1_000_000, currency: "USD" }],
      },
    },
  },
  {
    id: "treasury",
    title: "US Treasury yields, about 1979–1983",
    description: "Daily yields at 1, 3, 5 and 10 years, in percent. The source has no dates, so the days are numbered.",
    credit: "Federal Reserve release H.15, by way of the R package tseries, GPL-2.0.",
    files: [{ name: "Treasury.csv", data: treasury }],
    settings: {
      portfolio: {
        currency: "USD",
        curves: { Treasury: { yields: { 1: "1Y", 3: "3Y", 5: "5Y", 10: "10Y" }, par: true } },
        positions: [{ type: "bond", face: 1_000_000, coupon: 0.11, years: 7, curve: "Treasury" }],
      },
    },
  },
];
