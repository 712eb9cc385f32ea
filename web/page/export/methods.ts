/** The methods and the references of a report: those of its items, each said once. */
import { html, nothing } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Method } from "../../engine/types.ts";
import { formula } from "../blocks/formula.ts";
import { listed } from "../state/values.ts";
import { type Item, numbersOf, type SavedMethod } from "./draft.ts";

const formulaOf = ({ tex, mathml }: SavedMethod) => (tex ? formula(tex) : mathml && unsafeHTML(mathml));
const hasFormula = ({ tex, mathml }: SavedMethod) => Boolean(tex || mathml);

/** Methods are compared without their formulas, since one may be saved as MathML and the same one as TeX. */
function distinct<T>(values: T[]): T[] {
  const words = (key: string, value: unknown) => (key === "tex" || key === "mathml" ? undefined : value);
  return [...new Map(values.map((value) => [JSON.stringify(value, words), value])).values()];
}

/** "Tables 1 and 3 and Figure 2". */
function named(numbers: string[]): string {
  const kinds = ["Table", "Figure"].flatMap((kind) => {
    const own = numbers.filter((number) => number.startsWith(kind)).map((number) => number.split(" ")[1]);
    return own.length > 0 ? `${kind}${own.length > 1 ? "s" : ""} ${listed(own, own.length)}` : [];
  });
  return kinds.join(", and ");
}

export function methodsSections(items: Item[], explanations = false) {
  const numbers = numbersOf(items);
  const sourced = items.flatMap(({ source }, i) => (source ? { ...source.methods, number: numbers[i] } : []));
  if (sourced.length === 0) return nothing;
  type Sourced = (typeof sourced)[number];

  /** Names the items that something holds for, unless that is all of them. */
  const whose = (holds: (methods: Sourced) => boolean) => {
    const holders = sourced.filter(holds).map(({ number }) => number);
    return holders.length < sourced.length ? `${named(holders)}. ` : "";
  };
  const scope = (holds: (methods: Sourced) => boolean) => html`<em>${whose(holds)}</em>`;

  /** One paragraph has the sentences that are true of all items. The others are grouped by the items that they are true of. */
  const scoped = (of: (methods: Sourced) => string[]) => {
    const paragraphs = new Map<string, string[]>([["", []]]);
    for (const sentence of distinct(sourced.flatMap(of))) {
      const holders = whose((methods) => of(methods).includes(sentence));
      paragraphs.set(holders, [...(paragraphs.get(holders) ?? []), sentence]);
    }
    return [...paragraphs].map(([holders, sentences]) =>
      sentences.length > 0 ? html`<p><em>${holders}</em>${sentences.join(" ")}</p>` : nothing,
    );
  };

  const paragraph = (method: Method, whose: unknown = nothing) => html`<div class="method">
    <p>${method.name ? html`<strong>${method.name}.</strong> ` : nothing}${whose}${method.text} ${explanations ? method.more : nothing}</p>
    ${explanations && hasFormula(method) ? html`<div class="formula scroll">${formulaOf(method)}</div>` : nothing}
  </div>`;

  const models = distinct(sourced.flatMap(({ models }) => models));
  const uses = (method: Method) => (methods: Sourced) =>
    methods.models.some(({ name, text }) => name === method.name && text === method.text);
  const model = (method: Method) => paragraph(method, scope(uses(method)));
  const [made, parts] = [models.filter((model) => !hasFormula(model)), models.filter(hasFormula)];

  // Tests come in groups, each under the sentence that says how they count. That depends on the size of the tests.
  const groupsOf = ({ tests }: Sourced) =>
    tests.reduce<Method[][]>((groups, test) => {
      if (test.name && groups.length > 0) groups.at(-1)?.push(test);
      else groups.push([test]);
      return groups;
    }, []);
  const groups = distinct(sourced.flatMap(groupsOf));
  const rivalled = (tests: Method[]) =>
    tests.length > 0 && groups.filter(([, first]) => first?.name === tests[0].name).length > 1;
  const group = ([lead, ...tests]: Method[]) => html`<div class=${tests.length > 0 ? "leads" : nothing}>
      ${paragraph(lead, rivalled(tests) ? scope((methods) => methods.tests.some(({ text }) => text === lead.text)) : nothing)}
    </div>
    ${tests.length > 0 ? html`<ul>${tests.map((test) => html`<li>${paragraph(test)}</li>`)}</ul>` : nothing}`;

  const references = distinct(sourced.flatMap(({ references }) => references)).sort((a, b) => a.localeCompare(b, "en"));
  return html`<section>
      <h2>Methods</h2>
      <h3>Data</h3>
      ${scoped(({ data }) => data)}${scoped(({ notes }) => notes)}
      <h3>Forecasts</h3>
      <p>Value at Risk (VaR) at a level is that quantile of the forecast loss, and Expected Shortfall (ES) is the average of
        the quantiles above it.</p>
      ${scoped(({ design }) => design)}
      ${models.length > 0 ? html`<h3>Models</h3>${made.map(model)}<ul>${parts.map((part) => html`<li>${paragraph(part)}</li>`)}</ul>` : nothing}
      ${groups.length > 0 ? html`<h3>Tests</h3>${groups.map(group)}` : nothing}
    </section>
    <section class="references small" ?hidden=${references.length === 0}>
      <h2>References</h2>
      ${references.map((text) => html`<p>${text}</p>`)}
    </section>`;
}
