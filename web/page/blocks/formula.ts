import { unsafeHTML } from "lit/directives/unsafe-html.js";
import temml from "temml";

/**
 * TeX as MathML. The TeX may come from a saved file. That is safe, because Temml escapes all text, and without its
 * option `trust` it refuses the commands that write an image or a link to another page.
 */
export function formula(tex: string) {
  // The text around a formula writes ε, where TeX would draw ϵ.
  const macros = { "\\epsilon": "\\varepsilon" };
  return unsafeHTML(temml.renderToString(tex, { displayMode: true, macros }));
}
