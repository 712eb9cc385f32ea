/** Finds the glossary's terms in a text. */

import { html } from "lit";
import type { Term } from "../../engine/types.ts";
import { glossary } from "../state/asking/shipped.ts";
import { capitalised } from "../state/values.ts";

/** Turns a text into what is shown. */
export type Marker = (text: string) => unknown;

export const unmarked: Marker = (text) => text;

const spellings = (name: string) => [name, capitalised(name)];
const byName = new Map(glossary.flatMap((term) => term.names.flatMap(spellings).map((name) => [name, term])));

// The longest first, so that "Conditional POT" wins over "POT".
const names = [...byName.keys()].sort((a, b) => b.length - a.length);
const escaped = names.map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));

/** Splitting a text at this puts the terms at the odd indices. */
const pattern = new RegExp(`(?<![\\p{L}\\d-])(${escaped.join("|")})(?![\\p{L}\\d-])`, "u");

/** A browser would break a date at its hyphens. */
function withWholeDates(text: string) {
  return text
    .split(/(\d{4}-\d\d-\d\d)/)
    .map((piece, i) => (i % 2 === 1 ? html`<span class="brief">${piece}</span>` : piece));
}

/** A marker that makes each term explain itself, the first time that it meets it. */
export function termMarker(): Marker {
  const seen = new Set<Term>();
  return (text) =>
    text.split(pattern).map((piece, i) => {
      const term = i % 2 === 1 ? byName.get(piece) : undefined;
      if (!term || seen.has(term)) return withWholeDates(piece);
      seen.add(term);
      return html`<varlab-term .meaning=${term.text}>${piece}</varlab-term>`;
    });
}

/** The terms that occur in a text, in the order of the alphabet. */
export function termsIn(text: string): Term[] {
  const found = new Set(text.split(pattern).flatMap((piece, i) => (i % 2 === 1 && byName.get(piece)) || []));
  return [...found].sort((a, b) => a.names[0].localeCompare(b.names[0], "en"));
}
