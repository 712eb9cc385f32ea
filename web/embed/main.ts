/** The entry of dist/varlab.js. */
import "../page/app.ts";
import { sharedEngine } from "../engine/analyze.ts";
import { samples } from "../samples/index.ts";

class VarLab extends HTMLElement {
  connectedCallback(): void {
    if (this.shadowRoot) return;
    const [{ id, files, settings }] = samples;
    const app = Object.assign(document.createElement("varlab-app"), {
      engine: sharedEngine(),
      sample: id,
      files,
      settings,
    });
    this.attachShadow({ mode: "open" }).append(app);
  }
}

customElements.define("var-lab", VarLab);
