/** Shows what is about to leave under the rule of privacy.ts, with a box to tick for each thing that it holds back. */
import { html, nothing, type ReactiveControllerHost } from "lit";
import { checkField } from "../controls/fields.ts";
import { listed } from "../state/values.ts";
import type { Consent } from "./privacy.ts";

interface Contents {
  /** Sentences on what goes in whatever is ticked. */
  holds: string;
  /** What the ticks apply to, if that is not the whole. */
  subject?: string;
  /** From secretsIn. */
  secrets: string[];
  /** The names of the files that can go in. */
  files?: string[];
}

/** A long list is still shown far enough to be recognised. */
const mostListed = 30;

export class ConsentForm {
  given: Consent = {};

  /** What was listed when the ticks were made. */
  private shown: string[] = [];

  constructor(private readonly host: ReactiveControllerHost) {}

  render({ holds, subject = "It", secrets, files = [] }: Contents) {
    // The user agreed only to what was listed, so a box is unticked when its list gains something.
    const isNew = (item: string) => !this.shown.includes(item);
    if (secrets.some(isNew)) this.given = { ...this.given, holdings: false };
    if (files.some(isNew)) this.given = { ...this.given, data: false };
    this.shown = [...secrets, ...files];

    const consent = this.given;
    const box = (key: keyof Consent, name: string, items: string[]) => {
      const label = `${name}: ${listed([...new Set(items)], mostListed)}`;
      const tick = (on: boolean) => {
        this.given = { ...this.given, [key]: on };
        this.host.requestUpdate();
      };
      return items.length > 0 ? checkField({ label, value: consent[key] }, tick) : nothing;
    };
    const withheld = [
      ...(secrets.length > 0 && !consent.holdings ? ["your holdings and names"] : []),
      ...(files.length > 0 && !consent.data ? ["your data"] : []),
    ];
    const leaves = (secrets.length > 0 && consent.holdings) || (files.length > 0 && consent.data);
    return html`<div class="field" role="group" aria-label="What goes in">
    <p class=${leaves ? "note" : "hint"} data-tone=${leaves ? "warn" : nothing} role="status">${holds}
      ${withheld.length > 0 ? `${subject} leaves out ${withheld.join(", and ")}.` : nothing}
      ${leaves ? "Whoever gets it can read what you have ticked." : nothing}</p>
    ${box("holdings", "Include my holdings and names", secrets)} ${box("data", "Include my data", files)}
  </div>`;
  }
}
