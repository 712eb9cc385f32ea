/** The methods and the references of a report: those of its items, each said once. */
import { html, nothing } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Method } from "../../engine/section.ts";
import { listed } from "../state/values.ts";
import { type Item, numbersOf } from "./draft.ts";

function distinct<T>(values: T[]): T[] {
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}

export function methodsSections(items: Item[], explanations = false) {
  const numbers = numbersOf(items);
  const sourced = items.flatMap(({ source }, i) => (source ? { ...source.methods, number: numbers[i] } : []));
  if (sourced.length === 0) return nothing;
  type Sourced = (typeof sourced)[number];

  /** Names the items that something holds for, unless that is all of them. */
  const scope = (holds: (methods: Sourced) => boolean) => {
    const holders = sourced.filter(holds).map(({ number }) => number);
    return holders.length < sourced.length ? html`<em>${listed(holders)}.</em> ` : nothing;
  };
  const scoped = (of: (methods: Sourced) => string[]) =>
    distinct(sourced.flatMap(of)).map((text) => html`${scope((methods) => of(methods).includes(text))}${text}`);

  const paragraph = ({ name, text, mathml, more }: Method, whose: unknown = nothing) => html`<div class="method">
    <p>${name ? html`<strong>${name}.</strong> ` : nothing}${whose}${text} ${explanations ? more : nothing}</p>
    ${explanations && mathml ? html`<div class="formula scroll">${unsafeHTML(mathml)}</div>` : nothing}
  </div>`;

  // Two picks may have one name for models with different options.
  const models = distinct(sourced.flatMap(({ models }) => models));
  const ambiguous = ({ name }: Method) => models.filter((other) => other.name === name).length > 1;
  const model = (method: Method) =>
    paragraph(
      method,
      ambiguous(method)
        ? scope(({ models }) => models.some(({ name, text }) => name === method.name && text === method.text))
        : nothing,
    );
  const [made, parts] = [models.filter(({ mathml }) => !mathml), models.filter(({ mathml }) => mathml)];

  // Tests come in groups, each under the sentence that says how they count. That depends on the size of the tests.
  const groupsOf = ({ tests }: Sourced) =>
    tests.reduce<Method[][]>((groups, test) => {
      if (test.name && groups.length > 0) groups.at(-1)?.push(test);
      else groups.push([test]);
      return groups;
    }, []);
  const groups = distinct(sourced.flatMap(groupsOf));
  const group = ([lead, ...tests]: Method[]) => html`<div class=${tests.length > 0 ? "leads" : nothing}>
      ${paragraph(
        lead,
        scope((methods) => methods.tests.some(({ text }) => text === lead.text)),
      )}
    </div>
    ${tests.length > 0 ? html`<ul>${tests.map((test) => html`<li>${paragraph(test)}</li>`)}</ul>` : nothing}`;

  const notes = scoped(({ notes }) => notes);
  const references = distinct(sourced.flatMap(({ references }) => references)).sort((a, b) => a.localeCompare(b, "en"));
  return html`<section>
      <h2>Methods</h2>
      <h3>Data</h3>
      ${scoped(({ run }) => run.slice(0, 1)).map((text) => html`<p>${text}</p>`)}
      ${notes.length > 0 ? html`<ul class="small">${notes.map((text) => html`<li>${text}</li>`)}</ul>` : nothing}
      <h3>Forecasts</h3>
      <p>Value at Risk (VaR) at a level is that quantile of the forecast loss, and Expected Shortfall (ES) is the average of
        the quantiles above it.</p>
      ${scoped(({ run }) => run.slice(1)).map((text) => html`<p>${text}</p>`)}
      <h3>Models</h3>
      ${made.map(model)}
      <ul>${parts.map((part) => html`<li>${paragraph(part)}</li>`)}</ul>
      ${groups.length > 0 ? html`<h3>Tests</h3>${groups.map(group)}` : nothing}
    </section>
    <section class="references small" ?hidden=${references.length === 0}>
      <h2>References</h2>
      ${references.map((text) => html`<p>${text}</p>`)}
    </section>`;
}
