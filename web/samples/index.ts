import type { InputFile, Settings } from "../engine/types.ts";
import nyse from "./nyse.csv";
import swx from "./swx.csv";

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
];
