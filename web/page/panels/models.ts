import { css, html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { swatch } from "../blocks/cells.ts";
import { coloursOf } from "../blocks/colours.ts";
import "../blocks/fold.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import type { Catalogue, Entry, Option, Part } from "../state/asking/answers.ts";
import { entryOf, labelOf, type Model, modelsOf, optionsText } from "../state/settings/models.ts";
import { holdsMaturing } from "../state/settings/positions.ts";
import { base } from "../styles/base.ts";
import "./given.ts";
import "./grid.ts";
import "./help.ts";
import { optionControl } from "./options.ts";

/** The grid, and under it the chosen models with their options. */
class Models extends Panel {
  static override styles = [
    base,
    css`
      :host { padding-bottom: 24px; border-bottom: 1px solid var(--line); }
      .chosen button[aria-expanded="true"] { border-color: var(--accent); box-shadow: inset 0 0 0 1px var(--accent); }
      .chosen button { text-align: left; overflow-wrap: anywhere; }
      .fields { grid-template-columns: repeat(auto-fill, minmax(160px, 1fr)); gap: 16px; }
      .members { grid-column: 1 / -1; }
      .orders { display: grid; grid-template-columns: 1fr 1fr; gap: 8px; }
    `,
  ];

  /** The index of the model whose options are open, or the name of one whose columns are yet to be chosen. */
  @state() private open?: number | string;

  private show(open: Models["open"]): void {
    this.open = open;
    void this.focusOn(open === undefined ? ".chosen button" : ".card");
  }

  private add(model: Model): void {
    this.lab.setModels([...this.lab.models, model]);
    this.show(this.lab.models.length - 1);
  }

  override render() {
    const { lab, open } = this;
    const { catalogue, models } = lab;
    const chip = (model: Model, i: number) =>
      html`<button aria-expanded=${i === open} @click=${() => this.show(i === open ? undefined : i)}>
        ${swatch(coloursOf(lab)[i])}${labelOf(model, catalogue)} <span class="hint">${optionsText(model, catalogue)}</span>
      </button>`;
    const outsider = ({ name, label, help }: Part) =>
      html`<button class="quiet" title=${help.summary} ?disabled=${lab.isLocked("models")}
        @click=${() => (entryOf(name, catalogue)?.readsFile ? this.show(name) : this.add({ model: name }))}>+ ${label}</button>`;
    return html`<div class="stack wide">
      <varlab-grid .lab=${lab} @model-options=${(event: CustomEvent<number>) => this.show(event.detail)}></varlab-grid>
      <div class="stack">
        <div class="row ends">
          <h3>Chosen models <span class="hint">Open one for its options and its formula.</span></h3>
          <div>${catalogue.others.map(outsider)}</div>
        </div>
        <div class="chosen row" role="group" aria-label="Chosen models">${models.map(chip)}</div>
        ${open === undefined ? nothing : keyed(open, this.card(catalogue, open))}
      </div>
    </div>`;
  }

  private card(catalogue: Catalogue, index: number | string) {
    const { lab } = this;
    const fresh = typeof index === "string";
    const model = fresh ? { model: index } : lab.models[index];
    if (!model) return nothing;
    const label = labelOf(model, catalogue);
    const help = () => html`<varlab-help .lab=${lab} .model=${model.model}></varlab-help>`;
    const saved = (event: CustomEvent<number>) => this.show(event.detail);
    const given = html`<varlab-given .lab=${lab} .name=${model.model} .index=${fresh ? lab.models.length : index}
      @given-saved=${saved}></varlab-given>`;
    return html`<div class="card stack" role="group" tabindex="-1" aria-label="Options of ${label}">
      <div class="row ends">
        <h3>${label}</h3>
        <div class="row">
          ${fresh || lab.isLocked("models") ? nothing : this.actions(model, index)}
          <button @click=${() => this.show(undefined)}>Close</button>
        </div>
      </div>
      ${entryOf(model.model, catalogue)?.readsFile ? given : nothing}
      ${fresh ? nothing : this.options(catalogue, model, index)}
      <varlab-fold summary="How it works" .body=${help}></varlab-fold>
    </div>`;
  }

  private actions(model: Model, index: number) {
    const { lab } = this;
    const remove = () => {
      lab.setModels(lab.models.toSpliced(index, 1));
      this.show(undefined);
    };
    return html`<button @click=${() => this.add({ ...model, label: undefined })}>Add again with other options</button>
      <button ?disabled=${lab.models.length === 1} @click=${remove}>Remove</button>`;
  }

  private options(catalogue: Catalogue, model: Model, index: number) {
    const { lab } = this;
    const entry = entryOf(model.model, catalogue);
    const options = catalogue.options.filter(
      (option) => entry?.options.includes(option.key) && (option.key in model || this.matters(option, entry)),
    );
    const edit = (option: Option) => (value: unknown) =>
      lab.setModels(lab.models.with(index, withOption(model, option, value, catalogue)));
    // How much is simulated by default depends on the holdings, so the engine's own number stands in for the catalogue's.
    const running = lab.resolved && modelsOf(lab.resolved.settings)[index];
    const usual = ({ key, ofSimulation }: Option) =>
      ofSimulation ? (key in model ? undefined : (running?.[key] ?? entry?.defaults[key])) : entry?.defaults[key];
    const control = (option: Option) => optionControl(lab, option, model[option.key], usual(option), edit(option));
    return html`<fieldset class="fields" ?disabled=${lab.isLocked("models")}>
      ${options.map(control)}
    </fieldset>`;
  }

  /** Hides the options that would change nothing under the present settings. */
  private matters({ ofParts, ofPositions, ofSimulation }: Option, { simulates = false }: Entry): boolean {
    const { holdsSeveral, settings } = this.lab;
    const positions = settings.portfolio?.positions?.length ?? 0;
    if (ofParts) return holdsSeveral || positions > 1;
    if (ofPositions) return positions > 0;
    const matures = holdsMaturing(this.lab);
    const { scaling = "auto", horizon = 1 } = settings;
    return !ofSimulation || simulates || scaling === "simulate" || (scaling === "auto" && matures && horizon > 1);
  }
}

/** Setting an option unsets the others that say the same in another way. */
function withOption(model: Model, { key, oneOf }: Option, value: unknown, { options }: Catalogue): Model {
  const rivals = oneOf && value !== undefined ? options.filter((other) => other.oneOf === oneOf) : [];
  return { ...model, ...Object.fromEntries(rivals.map((rival) => [rival.key, undefined])), [key]: value };
}

define("varlab-models", Models);
