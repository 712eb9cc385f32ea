import { css, unsafeCSS } from "lit";

/**
 * Text colours have a contrast of 4.5 or more on every ground, and model colours of 3 or more.
 * The models' hues follow Okabe and Ito's and Paul Tol's palettes for colour-blind readers.
 */
const colours = {
  ink: { light: "#1b2430", dark: "#e6eaf0" },
  muted: { light: "#566170", dark: "#a3adbb" },
  surface: { light: "#ffffff", dark: "#181d25" },
  ground: { light: "#f5f6f8", dark: "#11151b" },
  line: { light: "#dfe3e8", dark: "#2c3440" },
  edge: { light: "#838d9a", dark: "#6f7b8b" },
  accent: { light: "#1a5c9e", dark: "#84bcf5" },
  good: { light: "#17693f", dark: "#6fd39b" },
  warn: { light: "#835400", dark: "#ecc05c" },
  bad: { light: "#b3261e", dark: "#ff958c" },
  shade: { light: "#e9edf2", dark: "#262e3a" },
  "model-0": { light: "#0072b2", dark: "#56b4e9" },
  "model-1": { light: "#d55e00", dark: "#f08a4b" },
  "model-2": { light: "#009468", dark: "#2fc79b" },
  "model-3": { light: "#b8569a", dark: "#e09cc4" },
  "model-4": { light: "#332288", dark: "#a79bf5" },
  "model-5": { light: "#a87700", dark: "#e8c547" },
  "model-6": { light: "#2f93c9", dark: "#a8e2f2" },
  "model-7": { light: "#882255", dark: "#f2788f" },
  "model-8": { light: "#6b7a1e", dark: "#b5c45a" },
  "model-9": { light: "#5f6b76", dark: "#aab4be" },
};

export type Scheme = "light" | "dark";

function coloursIn(scheme: Scheme) {
  const entries = Object.entries(colours).map(([name, pair]) => [name, pair[scheme]]);
  return Object.fromEntries(entries) as Record<keyof typeof colours, string>;
}

export const palette = { light: coloursIn("light"), dark: coloursIn("dark") };

export const modelColours = Object.keys(colours).filter((name) => name.startsWith("model-")).length;

function variables(scheme: Scheme) {
  const lines = Object.entries(palette[scheme]).map(([name, colour]) => `--${name}: ${colour};`);
  return unsafeCSS(`color-scheme: ${scheme}; ${lines.join(" ")}`);
}

export const tokens = css`
  [data-scheme="light"] { ${variables("light")} }
  [data-scheme="dark"] { ${variables("dark")} }
  [data-scheme] {
    color: var(--ink);
    font: 0.9375em / 1.5 Inter, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif;
    -webkit-text-size-adjust: 100%;
  }
`;
