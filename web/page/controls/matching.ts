import { css, html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { customElement, Panel } from "../panel.ts";
import { carryOver } from "../state/opening/carry.ts";
import { openData } from "../state/opening/intake.ts";
import { matchNames, namesOf, renameSeries, seriesNamedIn } from "../state/opening/series-names.ts";
import { changesIn, count, listed } from "../state/values.ts";
import { selectField } from "./fields.ts";

/** More names than this are no longer matched one by one. */
const mostAsked = 40;

const leftOut = "";

/** Asks what has become of the series that the settings name and the files lack. */
@customElement("varlab-matching")
export class Matching extends Panel {
  static override styles = css`.stack { gap: 8px; } p { max-width: none; }`;

  /** Every series that the files offer. */
  @property({ attribute: false }) series: string[] = [];

  @state() private picked = new Map<string, string>();

  private get names() {
    const named = seriesNamedIn(this.lab.settings);
    const missing = named.filter((name) => !this.series.includes(name));
    const free = this.series.filter((name) => !named.includes(name));
    const likely = matchNames(missing, free);
    if (missing.length === 1 && free.length === 1) likely.set(missing[0], free[0]);
    return { missing, free, answers: new Map([...likely, ...this.picked]), all: missing.length === named.length };
  }

  private apply(): void {
    const { settings } = this.lab;
    const { missing, answers } = this.names;
    const taken = [...answers.values()].filter((name) => name !== leftOut);
    const twice = taken.find((name, i) => taken.indexOf(name) !== i);
    this.refusal = twice && `“${twice}” is chosen twice. Each series can take the place of one other.`;
    if (twice) return;
    const rename = (name: string) => (missing.includes(name) ? answers.get(name) || undefined : name);
    this.lab.patch(changesIn(settings, renameSeries(settings, rename)));
  }

  private startAfresh(): void {
    const { lab } = this;
    lab.open({ ...lab.inputs, settings: carryOver(lab.inputs), deferred: undefined });
  }

  /** Someone who opens one updated file of several may have meant the others to stay. */
  private keepOthers() {
    const { lab } = this;
    const { files } = lab.inputs;
    const before = lab.lastGood && !lab.lastGood.sample ? lab.lastGood.files : [];
    const replaced = matchNames(namesOf(before), namesOf(files));
    const others = before.filter(({ name }) => !replaced.has(name));
    if (others.length === 0 || replaced.size === 0) return nothing;
    return html`<button @click=${() => openData(lab, [...files, ...others])}>Keep ${listed(namesOf(others))} open too</button>`;
  }

  override render() {
    const { missing, free, answers, all } = this.names;
    const question = (name: string) => {
      const field = { label: `In place of ${name}`, value: answers.get(name) ?? leftOut };
      const pick = (series: string) => (this.picked = new Map(this.picked).set(name, series));
      return selectField(field, [[leftOut, "Leave it out"], ...free], pick);
    };
    const asked = free.length > 0 ? missing.slice(0, mostAsked) : [];
    const unasked = asked.length > 0 ? missing.length - asked.length : 0;
    const held = seriesNamedIn({ portfolio: this.lab.settings.portfolio }).filter((name) => missing.includes(name));
    const ofHoldings = held.length === missing.length;
    const rest = ofHoldings
      ? !all && "The other holdings stay as you typed them."
      : "A model, benchmark or copy is left out with its series.";
    return html`<div class="stack">
      <p>Your ${ofHoldings ? "holdings" : "settings"} name ${listed(missing.map((name) => `“${name}”`))},
        which this data does not have.
        ${asked.length > 0 ? "Which series should be used instead?" : nothing}
        ${rest || nothing}</p>
      <div class="fields" ?hidden=${asked.length === 0}>${asked.map(question)}</div>
      ${unasked > 0 ? html`<p class="hint">The other ${count(unasked)} will be left out.</p>` : nothing}
      ${this.refusal ? html`<p class="error">${this.refusal}</p>` : nothing}
      <div class="row">
        <button class="primary" @click=${this.apply}>${asked.length > 0 ? "Use these series" : "Leave them out"}</button>
        ${this.keepOthers()}
        <button ?hidden=${held.length === 0} @click=${this.startAfresh}>Start without these holdings</button>
        <slot></slot>
      </div>
    </div>`;
  }
}
