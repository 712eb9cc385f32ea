/** Files that the build bundles as text. */
declare module "*.csv" {
  const text: string;
  export default text;
}

declare module "*.css" {
  const text: string;
  export default text;
}

/** Modules that web/build makes: the packed engine, the bundled workers, the opening answers and Go's loader. */
declare module "varlab:wasm" {
  const engine: string | import("./engine/packing/compile.ts").PackedEngine;
  export default engine;
}

declare module "varlab:unpacker" {
  const text: string;
  export default text;
}

declare module "varlab:worker" {
  const text: string;
  export default text;
}

declare module "varlab:opening" {
  /** JSON, by view. */
  const answers: Record<string, string>;
  export default answers;
}

declare module "varlab:wasm_exec";
