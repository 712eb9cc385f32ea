import { css, unsafeCSS } from "lit";

/**
 * Text colours have a contrast of 4.5 or more on every ground, and model colours of 3 or more.
 * The models' hues follow Okabe and Ito's and Paul Tol's palettes for colour-blind readers.
 */
export const palette = {
  light: {
    ink: "#1b2430",
    muted: "#566170",
    surface: "#ffffff",
    ground: "#f5f6f8",
    line: "#dfe3e8",
    edge: "#838d9a",
    accent: "#1a5c9e",
    good: "#17693f",
    warn: "#835400",
    bad: "#b3261e",
    shade: "#e9edf2",
    "model-0": "#0072b2",
    "model-1": "#d55e00",
    "model-2": "#009468",
    "model-3": "#b8569a",
    "model-4": "#332288",
    "model-5": "#a87700",
    "model-6": "#2f93c9",
    "model-7": "#882255",
    "model-8": "#6b7a1e",
    "model-9": "#5f6b76",
  },
  dark: {
    ink: "#e6eaf0",
    muted: "#a3adbb",
    surface: "#181d25",
    ground: "#11151b",
    line: "#2c3440",
    edge: "#6f7b8b",
    accent: "#84bcf5",
    good: "#6fd39b",
    warn: "#ecc05c",
    bad: "#ff958c",
    shade: "#262e3a",
    "model-0": "#56b4e9",
    "model-1": "#f08a4b",
    "model-2": "#2fc79b",
    "model-3": "#e09cc4",
    "model-4": "#a79bf5",
    "model-5": "#e8c547",
    "model-6": "#a8e2f2",
    "model-7": "#f2788f",
    "model-8": "#b5c45a",
    "model-9": "#aab4be",
  },
};

export type Scheme = keyof typeof palette;

export const modelColours = Object.keys(palette.light).filter((name) => name.startsWith("model-")).length;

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
