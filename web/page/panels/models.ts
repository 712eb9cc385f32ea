import { css, html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { swatch } from "../blocks/cells.ts";
import { coloursOf } from "../blocks/colours.ts";
import "../blocks/fold.ts";
import { define } from "../define.ts";
import { Panel } from "../panel.ts";
import type { Catalogue, Option, Part } from "../state/answers.ts";
import { labelOf, type Model, optionsText } from "../state/models.ts";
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
      .orders { display: grid; grid-template-columns: 1fr 1fr; gap: 8px; }
    `,
  ];

  /** The index of the model whose options are open, or "given" while a new one of those is set up. */
  @state() private open?: number | "given";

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
    if (!catalogue) return nothing;
    const chip = (
      model: Model,
      i: number,
    ) => html`<button aria-expanded=${i === open} @click=${() => this.show(i === open ? undefined : i)}>
      ${swatch(coloursOf(this.lab)[i])}${labelOf(model, catalogue)} <span class="hint">${optionsText(model, catalogue)}</span>
    </button>`;
    const outsider = ({
      name,
      label,
      help,
    }: Part) => html`<button class="quiet" title=${help.summary} ?disabled=${lab.isLocked("models")}
      @click=${() => (name === "given" ? this.show("given") : this.add({ model: name }))}>+ ${label}</button>`;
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

  private card(catalogue: Catalogue, index: number | "given") {
    const { lab } = this;
    const model = index === "given" ? { model: index } : lab.models[index];
    if (!model) return nothing;
    const label = labelOf(model, catalogue);
    const help = () => html`<varlab-help .lab=${lab} .model=${model.model}></varlab-help>`;
    const saved = (event: CustomEvent<number>) => this.show(event.detail);
    const given = html`<varlab-given .lab=${lab} .index=${index === "given" ? lab.models.length : index}
      @given-saved=${saved}></varlab-given>`;
    return html`<div class="card stack" role="group" tabindex="-1" aria-label="Options of ${label}">
      <div class="row ends">
        <h3>${label} <span class="hint">${model.model}</span></h3>
        <div class="row">
          ${index === "given" || lab.isLocked("models") ? nothing : this.actions(model, index)}
          <button @click=${() => this.show(undefined)}>Close</button>
        </div>
      </div>
      ${model.model === "given" ? given : nothing}
      ${index === "given" ? nothing : this.options(catalogue, model, index)}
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
    const entry = catalogue.models.find(({ name }) => name === model.model);
    const options = catalogue.options.filter(
      ({ key }) => entry?.options.includes(key) && (key in model || this.matters(key, model)),
    );
    const edit = (key: string) => (value: unknown) =>
      lab.setModels(lab.models.with(index, withOption(model, key, value)));
    const control = (option: Option) =>
      optionControl(option, model[option.key], entry?.defaults[option.key], edit(option.key));
    return html`<fieldset class="fields" ?disabled=${lab.isLocked("models")}>
      ${options.map(control)}
    </fieldset>`;
  }

  /** Hides the options that would change nothing under the present settings. */
  private matters(key: string, { model }: Model): boolean {
    const { lab } = this;
    if (key === "diversified") return lab.holdsSeveral;
    if (key === "paths") return model.endsWith("/montecarlo") || lab.settings.scaling === "simulate";
    return true;
  }
}

/** Three ways to say where a Pareto tail starts, of which a model takes one. */
const tailStarts = ["tail", "exceedances", "threshold"];

function withOption(model: Model, key: string, value: unknown): Model {
  const rivals = tailStarts.includes(key) && value !== undefined ? tailStarts : [];
  return { ...model, ...Object.fromEntries(rivals.map((rival) => [rival, undefined])), [key]: value };
}

define("varlab-models", Models);
