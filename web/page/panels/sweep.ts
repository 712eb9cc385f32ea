import { css, html } from "lit";
import type { OfferedAxis, Preset, SweepOffer } from "../../engine/types.ts";
import { downloadButtons } from "../blocks/downloads.ts";
import { selectField, singleClick, textField } from "../controls/fields.ts";
import { customElement, Panel } from "../panel.ts";
import { Query } from "../state/asking/query.ts";
import { settingTable } from "../state/settings/labels.ts";
import { labelOf, modelsIn } from "../state/settings/models.ts";
import { readValues, writeValues } from "../state/settings/sweep.ts";
import { sameJson } from "../state/values.ts";

type Axis = Pick<OfferedAxis, "key" | "values">;

/** The presets, and what is varied over which values. */
@customElement("varlab-sweep")
export class Sweep extends Panel {
  static override styles = css`
    .presets { gap: 6px; }
    .presets button { font-size: 0.93em; }
    .presets [aria-pressed="true"] { border-color: var(--accent); color: var(--accent); }
    .axes { gap: 8px 16px; }
    .axis { display: flex; gap: 2px; align-items: end; min-width: 0; max-width: 100%; }
    .axis input { width: calc(var(--length) * 1ch + 18px); }
    .axis p { padding: 5px 0; }
    .axis button.quiet { flex: none; min-width: 28px; min-height: 32px; }
    .long { margin-left: auto; }
  `;

  private readonly offer = new Query<SweepOffer>(this, () => ({ view: "presets" }));

  private get axes(): Axis[] {
    const { sweep = [] } = this.lab.settings;
    return sweep.flatMap((axis) => Object.entries(axis).map(([key, values]) => ({ key, values })));
  }

  override render() {
    const { lab, axes } = this;
    const { presets = [], axes: offered = [] } = this.offer.value ?? {};
    const unused = offered.filter(({ key }) => !axes.some((axis) => axis.key === key));
    const add = (key: string) => this.write([...axes, ...unused.filter((axis) => axis.key === key)]);
    const choices = unused.map(({ key, label }): [string, string] => [key, label]);
    return html`<fieldset class="stack" aria-label="What to vary" ?disabled=${lab.isLocked("sweep")}>
      <div class="presets row" role="group" aria-label="Presets">${presets.map((preset) => this.preset(preset))}</div>
      <div class="axes row foot">
        ${axes.map((axis, i) => this.axis(axis, i, offered))}
        ${selectField({ label: "Vary", value: "" }, [["", axes.length > 0 ? "Also…" : "Choose what…"], ...choices], add)}
        <div class="long">${downloadButtons(this, "every figure", [["Long table as CSV", () => this.longTable()]])}</div>
      </div>
    </fieldset>`;
  }

  private preset({ label, sweep, choices }: Preset) {
    const { lab } = this;
    const apply = () => {
      const ownChoices = { ...lab.view.ownChoices, sweep: choices };
      lab.replace({ ...lab.inputs, settings: { ...lab.settings, sweep } }, { ownChoices });
    };
    return html`<button aria-pressed=${sameJson(lab.settings.sweep, sweep)} @click=${apply}>${label}</button>`;
  }

  private axis({ key, values }: Axis, i: number, offered: OfferedAxis[]) {
    const { lab, axes } = this;
    const option = lab.catalogue.options.find((option) => option.key === key);
    const label = offered.find((axis) => axis.key === key)?.label ?? settingTable[key]?.label ?? option?.label ?? key;
    const labels = (models: unknown) => modelsIn(models).map((model) => labelOf(model, lab.catalogue));
    const remove = () => this.write(axes.toSpliced(i, 1));
    const edit = (text?: string) =>
      text ? this.write(axes.with(i, { key, values: readValues(key, text) })) : remove();
    // A list of models is too much to type.
    const field =
      key === "models"
        ? html`<p>Only ${values.map((models) => labels(models).join(", ")).join("; ")}</p>`
        : textField({ label, value: writeValues(values), placeholder: "Values, parted by commas" }, edit);
    const length = Math.min(Math.max(writeValues(values).length, 18), 70);
    return html`<div class="axis" .style=${`--length: ${length}`}>
      ${field}<button class="quiet" aria-label="Remove ${label}" title="Remove" @click=${singleClick(remove)}>✕</button>
    </div>`;
  }

  private write(axes: Axis[]): void {
    this.lab.patch({ sweep: axes.length > 0 ? axes.map(({ key, values }) => ({ [key]: values })) : undefined });
  }

  private async longTable() {
    const { text } = await this.lab.ask<{ text: string }>({ view: "sweep-csv" });
    return { name: "varlab-sweep.csv", type: "text/csv", data: text };
  }
}
