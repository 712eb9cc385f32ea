/** What a chart is drawn on, and its colours there. */
import { modelColours, palette, type Scheme } from "../styles/tokens.ts";

export interface Surface {
  scheme: Scheme;
  width: number;
  /** Set for an image, which starts so far below its title and legend, and has no slider. */
  top?: number;
}

/** Replaces each "var(--name)" by its colour. Model colours repeat once they run out. */
export function paint(text: string, scheme: Scheme): string {
  const colours: Record<string, string> = palette[scheme];
  return text.replace(/var\(--([a-z]+)(?:-(\d+))?\)/g, (_, name, index) =>
    index === undefined ? colours[name] : colours[`${name}-${index % modelColours}`],
  );
}
