// Generated from the Go types by "go test ./internal/typescript -update". Do not edit.
// biome-ignore-all format: generated

/** The kind of each model option in the catalogue. */
export const optionKinds: Record<string, string> = {
  mean: "orders",
  params: "values",
  paths: "integer",
  diversified: "boolean",
  valuation: "choice",
  window: "integer",
  label: "text",
  nu: "number",
  scale: "choice",
  shape: "number",
  shrink: "boolean",
  quantile: "choice",
  decay: "number",
  resamples: "integer",
  tail: "number",
  exceedances: "integer",
  threshold: "number",
  block: "integer",
  lambda: "number",
  p: "integer",
  q: "integer",
  history: "integer",
  of: "models",
  var: "columns",
  es: "columns",
  form: "choice",
};
