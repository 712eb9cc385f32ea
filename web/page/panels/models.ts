import { css, html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { live } from "lit/directives/live.js";
import { cellContents, swatch } from "../blocks/cells.ts";
import { coloursOf } from "../blocks/colours.ts";
import "../blocks/fold.ts";
import type { Catalogue, CellVerdict, Entry, Option, Verdicts } from "../../engine/types.ts";
import { inputOf } from "../controls/fields.ts";
import { customElement, Panel } from "../panel.ts";
import { Query } from "../state/asking/query.ts";
import { entryOf, labelOf, type Model, modelsOf, optionsText } from "../state/settings/models.ts";
import { holdsMaturing } from "../state/settings/positions.ts";
import { sameJson } from "../state/values.ts";
import "./given.ts";
import "./grid.ts";
import "./help.ts";
import { optionControl, statedControl } from "./options.ts";

/** The named and the chosen models, the options of one, and then the grid. */
@customElement("varlab-models")
export class Models extends Panel {
  static override styles = css`
    ul { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(280px, 100%), 1fr)); gap: 6px; }
    li { position: relative; display: grid; border: 1px solid var(--line); border-radius: 6px; }
    li.ticked { border-color: var(--accent); }
    li label { display: grid; grid-template-columns: auto 1fr; gap: 1px 8px; align-content: start; padding: 6px 8px; }
    li input { margin-top: 2px; }
    li label > span { grid-column: 2; }
    li .name { padding-right: 56px; font-size: 0.93em; font-weight: 560; }
    li button { position: absolute; top: 3px; right: 3px; }
    .ticked .wrapped { min-height: 2lh; }
    .forecast { display: block; color: var(--ink); }
    [aria-busy="true"] .ticked .wrapped { opacity: 0.4; }
    .fields { grid-template-columns: repeat(auto-fit, minmax(160px, 1fr)); gap: 16px; }
    .members { grid-column: 1 / -1; }
    .orders { display: grid; grid-template-columns: 1fr 1fr; gap: 8px; }
  `;

  /** The index of the model whose options are open, or the name of one whose columns are yet to be chosen. */
  @state() private open?: number | string;

  private readonly verdicts = new Query<Verdicts>(this, () => this.lab.view.question("chosen"));
  /** The models that the verdicts on show are of. While a run goes on, the settings may have others. */
  private judged: Model[] = [];

  private verdictOn(model: Model): CellVerdict | undefined {
    const { problem, value } = this.verdicts;
    return problem ? undefined : value?.cells[this.judged.findIndex((other) => sameJson(other, model))];
  }

  private show(open: Models["open"]): void {
    const button = `[data-place="${this.open}"]`;
    this.open = open;
    void this.focusOn(open !== undefined ? ".card" : this.find(button) ? button : "li input");
  }

  private add(name: string): void {
    if (entryOf(name, this.lab.catalogue)?.readsFile) this.show(name);
    else this.lab.setModels([...this.lab.models, { model: name }]);
    this.requestUpdate();
  }

  private drop(unwanted: (model: Model, index: number) => boolean): void {
    const { lab } = this;
    const kept = lab.models.filter((model, i) => !unwanted(model, i));
    if (kept.length > 0) lab.setModels(kept);
    else lab.tell("At least one model is needed. Tick another before you untick this one.");
    this.open = undefined;
    this.requestUpdate();
  }

  override render() {
    const { lab, open, verdicts } = this;
    const { catalogue, models } = lab;
    if (!verdicts.outdated) this.judged = models;
    const isNamed = ({ famous, volatility }: Entry) => famous || !volatility;
    const isChosen = ({ name }: { name: string }) => models.some(({ model }) => model === name);
    const listed = [...catalogue.models.filter(isNamed), ...catalogue.models.filter((e) => !isNamed(e) && isChosen(e))];
    const items = listed.flatMap((entry) => {
      const places = models.flatMap(({ model }, i) => (model === entry.name ? [i] : []));
      return places.length > 0 ? places.map((place) => this.item(entry, place)) : this.item(entry);
    });
    const toggle = (name: string) => (isChosen({ name }) ? this.drop(({ model }) => model === name) : this.add(name));
    return html`<div class="stack wide">
      <div class="stack">
        <div>
          <h2>Choose models</h2>
          <p class="hint">${verdicts.value?.caption ?? "A ticked model shows its VaR and its verdict."}</p>
        </div>
        <ul class="plain" aria-label="Named and chosen models"
          aria-busy=${verdicts.outdated && verdicts.slow}>${items}</ul>
        ${open === undefined ? nothing : keyed(open, this.card(catalogue, open))}
      </div>
      <varlab-grid .lab=${lab} .toggle=${toggle} .verdictOn=${(model: Model) => this.verdictOn(model)}></varlab-grid>
    </div>`;
  }

  /** A model that is chosen has a place in the settings. Any other says what it is made of. */
  private item(entry: Entry, place = -1) {
    const { lab } = this;
    const { catalogue } = lab;
    const model: Model | undefined = lab.models[place];
    const label = model ? labelOf(model, catalogue) : entry.label;
    const tick = async (event: Event) => {
      const box = inputOf(event);
      if (model) this.drop((_, i) => i === place);
      else this.add(entry.name);
      await this.updateComplete;
      if (!box.isConnected) this.find("li:last-child input")?.focus();
    };
    const options = html`<button class="quiet" data-place=${place} aria-label="Options of ${label}"
      aria-expanded=${place === this.open} @click=${() => this.show(place === this.open ? undefined : place)}
      >Options</button>`;
    return html`<li class=${model ? "ticked" : ""}>
      <label>
        <input type="checkbox" aria-label=${label} aria-describedby="about-${entry.name}-${place}"
          .checked=${live(place >= 0)} ?disabled=${lab.isLocked("models")} @change=${tick} />
        <span class="name">${model ? swatch(coloursOf(lab)[place]) : nothing}${label}
          <span class="hint">${model && optionsText(model, catalogue)}</span></span>
        <span class="hint wrapped" id="about-${entry.name}-${place}"
          >${model ? this.result(model) : makeup(entry, catalogue)}</span>
      </label>
      ${model ? options : nothing}
    </li>`;
  }

  private result(model: Model) {
    const verdict = this.verdictOn(model);
    if (!verdict) return this.verdicts.problem ? "No result" : "Calculating…";
    const text = `VaR ${verdict.var}${verdict.warning ? ", not to be trusted" : ""}`;
    return html`<span class="forecast">${cellContents({ text, tone: verdict.warning ? "warn" : undefined })}</span>
      ${cellContents({ text: verdict.label ?? "", tone: verdict.tone })}`;
  }

  private card(catalogue: Catalogue, index: number | string) {
    const { lab } = this;
    const fresh = typeof index === "string";
    const model = fresh ? { model: index } : lab.models[index];
    if (!model) return nothing;
    const label = labelOf(model, catalogue);
    const verdict = this.verdictOn(model);
    const again = () => {
      lab.setModels([...lab.models, { ...model, label: undefined }]);
      this.show(lab.models.length - 1);
    };
    const help = () => html`<varlab-help .lab=${lab} .model=${model.model}></varlab-help>`;
    const saved = (event: CustomEvent<number>) => this.show(event.detail);
    const given = html`<varlab-given .lab=${lab} .name=${model.model} .index=${fresh ? lab.models.length : index}
      @given-saved=${saved}></varlab-given>`;
    return html`<div class="card stack" role="group" tabindex="-1" aria-label="Options of ${label}">
      <div class="row ends">
        <h3>${label}</h3>
        <div class="row">
          <button ?hidden=${fresh || lab.isLocked("models")} @click=${again}>Add again with other options</button>
          <button @click=${() => this.show(undefined)}>Close</button>
        </div>
      </div>
      ${entryOf(model.model, catalogue)?.readsFile ? given : nothing}
      ${fresh ? nothing : this.options(catalogue, model, index)}
      <p class="note" data-tone="warn" ?hidden=${!verdict?.warning}>${verdict?.warning}</p>
      <p ?hidden=${!verdict}>${verdict?.finding}</p>
      <varlab-fold summary="How it works" .body=${help}></varlab-fold>
    </div>`;
  }

  private options(catalogue: Catalogue, model: Model, index: number) {
    const { lab } = this;
    const entry = entryOf(model.model, catalogue);
    const all = (entry?.options ?? []).flatMap((key) => catalogue.options.filter((option) => option.key === key));
    const options = all.filter((option) => option.key in model || this.matters(option, entry?.simulates));
    const edit = (option: Option) => (value: unknown) =>
      lab.setModels(lab.models.with(index, withOption(model, option, value, catalogue)));
    // How much is simulated by default depends on the holdings, so the engine's own number stands in for the catalogue's.
    const running = lab.resolved && modelsOf(lab.resolved.settings)[index];
    const usual = ({ key, ofSimulation }: Option) =>
      ofSimulation ? (key in model ? undefined : (running?.[key] ?? entry?.defaults[key])) : entry?.defaults[key];
    const parameters = running?.model === model.model ? lab.resolved?.parameters[index] : undefined;
    const offered = (option: Option) => ({ ...option, words: entry?.words?.[option.key] ?? option.words });
    const control = (option: Option) =>
      option.kind === "values"
        ? statedControl(option, parameters ?? [], model[option.key], edit(option))
        : optionControl(lab, offered(option), model[option.key], usual(option), edit(option));
    return html`<fieldset class="fields" ?disabled=${lab.isLocked("models")}>
      ${options.map(control)}
    </fieldset>`;
  }

  /** Hides the options that would change nothing under the present settings. */
  private matters({ ofParts, ofPositions, ofSimulation }: Option, simulates = false): boolean {
    const { holdsSeveral, settings } = this.lab;
    const positions = settings.portfolio?.positions?.length ?? 0;
    if (ofParts) return holdsSeveral || positions > 1;
    if (ofPositions) return positions > 0;
    const matures = holdsMaturing(this.lab);
    const { scaling = "auto", horizon = 1 } = settings;
    return !ofSimulation || simulates || scaling === "simulate" || (scaling === "auto" && matures && horizon > 1);
  }
}

/** The volatility and the shock of a cell of the grid, or the first sentence on another model. */
function makeup({ name, volatility, shock }: Entry, { volatilities, shocks, others }: Catalogue): string | undefined {
  const part = (name?: string) => [...volatilities, ...shocks, ...others].find((each) => each.name === name);
  if (volatility) return `${part(volatility)?.label} × ${part(shock)?.label}`;
  return part(name)?.help.summary.split(/\.(?: |$)/)[0];
}

/** Setting an option unsets the others that say the same in another way. */
function withOption(model: Model, { key, oneOf }: Option, value: unknown, { options }: Catalogue): Model {
  const rivals = oneOf && value !== undefined ? options.filter((other) => other.oneOf === oneOf) : [];
  return { ...model, ...Object.fromEntries(rivals.map((rival) => [rival.key, undefined])), [key]: value };
}
