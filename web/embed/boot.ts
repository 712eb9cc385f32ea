/**
 * The one plain script of varlab.html. It unpacks the calculator's script, which the page's policy knows by its
 * hash, and runs it.
 */
import "./gate.ts";
import { messageOf } from "../engine/errors.ts";
import { compileInWorker, type PackedEngine } from "../engine/packing/compile.ts";
import { unpack } from "../engine/packing/payload.ts";

// A worker cannot start while the page is busy. So it is started first, before the page draws its first screen.
const started = new Promise<void>((resolve) => {
  const engine = document.getElementById("packed-engine") as PackedEngine;
  engine.compiled = compileInWorker(engine.text, resolve);
  engine.compiled.catch(() => resolve()); // the calculator tries again, and shows the error
});

Promise.all([unpack(document.getElementById("packed-script")?.textContent ?? ""), started]).then(
  ([code]) => {
    const script = document.createElement("script");
    script.text = new TextDecoder().decode(code);
    document.head.append(script);
    script.remove();
  },
  (error) => {
    document.body.textContent = `VaRlab could not start (${messageOf(error)}). The file may be cut short.`;
  },
);
