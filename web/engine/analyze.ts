import packedEngine from "varlab:wasm";
import { engineLacks, tooOld } from "./browsers.ts";
import { checkFiles } from "./input.ts";
import { compileInWorker } from "./packing/compile.ts";
import { unpack } from "./packing/payload.ts";
import { Engine } from "./scheduler/engine.ts";
import type { AnalyzeOptions, Calculation, CalculatorProblem, InputFile, Report, Settings } from "./types.ts";
import { hostFor, node } from "./workers/threads.ts";

/** The page and the library carry the engine packed inside them. */
const platform = hostFor(async () => {
  const held = packedEngine;
  if (typeof held !== "string") return held.compiled.catch(() => compileInWorker(held.text));
  // Node has nothing else to do meanwhile.
  return node ? WebAssembly.compile(await unpack(held)) : compileInWorker(held);
});

let current: { engine: Engine; workers?: number } | undefined;
let previousFiles: InputFile[] = [];

/** The engine that `analyze` uses. A call with another number of workers replaces it. */
export function sharedEngine(workers?: number): Engine {
  if (!current || current.workers !== workers) {
    const lacking = engineLacks();
    if (lacking) throw new Error(tooOld(lacking));
    const engine = new Engine(platform, { workers });
    current?.engine.close();
    current = { engine, workers };
  }
  return current.engine;
}

function sameData(a: InputFile["data"], b: InputFile["data"]): boolean {
  if (typeof a === "string" || typeof b === "string") return a === b;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** A copy that the caller cannot change. The last call's copy serves again if it is equal, and its fits with it. */
function snapshot({ name, data }: InputFile): InputFile {
  const same = previousFiles.find((file) => file.name === name && sameData(file.data, data));
  return same ?? { name, data: typeof data === "string" ? data : new Uint8Array(data) };
}

export async function analyze(files: InputFile[], settings: Settings = {}, options?: AnalyzeOptions): Promise<Report> {
  const { workers, signal, onProgress, onNotice } = options ?? {};
  checkFiles(files);
  previousFiles = files.map(snapshot);
  return sharedEngine(workers).ask(previousFiles, settings, { view: "report" }, { signal, onProgress, onNotice });
}

export async function calculate(problem: CalculatorProblem): Promise<Calculation> {
  return sharedEngine(current?.workers).ask([], problem, { view: "calculate", format: "json" });
}
