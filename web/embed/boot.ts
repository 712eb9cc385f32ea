/**
 * The one plain script of varlab.html. It unpacks the calculator's script, which the page's policy knows by its
 * hash, and runs it.
 */
import "./gate.ts";
import { messageOf } from "../engine/errors.ts";
import { unpack } from "../engine/payload.ts";

unpack(document.getElementById("packed-script")?.textContent ?? "").then(
  (code) => {
    const script = document.createElement("script");
    script.text = new TextDecoder().decode(code);
    document.head.append(script);
    script.remove();
  },
  (error) => {
    document.body.textContent = `VaRlab could not start (${messageOf(error)}). The file may be cut short.`;
  },
);
