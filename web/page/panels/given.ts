import { html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import type { Reading } from "../../engine/types.ts";
import { checkField, inputOf, selectField, singleClick } from "../controls/fields.ts";
import { customElement, Panel } from "../panel.ts";
import { Query } from "../state/asking/query.ts";
import type { Model } from "../state/settings/models.ts";
import { levelAdvice, parseLevel, toPercent, unlessEmpty } from "../state/values.ts";

/** One level's forecasts: the level as typed, and the names of its columns. */
interface Line {
  level: string;
  var: string;
  es: string;
}

type Columns = Record<string, string> | undefined;

/** Sets up the model that backtests the file's own VaR and ES columns. Fires "given-saved" with its index. */
@customElement("varlab-given")
export class Given extends Panel {
  /** The catalogue's name of the model. */
  @property() name = "";
  /** Where the model stands in the settings; just past the end for a new one. */
  @property({ type: Number }) index = 0;

  @state() private lines: Line[] = [];
  @state() private alone = true;

  private readonly preview = new Query<Reading>(this, () => ({ view: "preview" }));

  private get model(): Model | undefined {
    return this.lab.models[this.index];
  }

  override willUpdate(): void {
    if (this.hasUpdated) return;
    const risks = this.model?.var as Columns;
    const shortfalls = this.model?.es as Columns;
    this.alone = !this.model || this.lab.models.length === 1;
    this.lines = Object.entries(risks ?? { "0.99": "" }).map(([level, column]) => ({
      level: `${toPercent(Number(level))}%`,
      var: column,
      es: shortfalls?.[level] ?? "",
    }));
  }

  private save(): void {
    const { lab, lines, index } = this;
    const levels = lines.map(({ level }) => parseLevel(level)).filter((level) => level !== undefined);
    this.refusal = mistakeIn(lines, levels);
    if (this.refusal) return;
    const columns = (key: "var" | "es") =>
      unlessEmpty(Object.fromEntries(lines.map((line, i) => [levels[i], line[key] || undefined])));
    const model = { ...this.model, model: this.name, var: columns("var"), es: columns("es") };
    const also = lab.isLocked("levels") ? {} : { levels: levels.toSorted((a, b) => a - b) };
    lab.setModels(this.alone ? [model] : lab.models.toSpliced(index, 1, model), also);
    this.dispatchEvent(new CustomEvent("given-saved", { detail: this.alone ? 0 : index }));
  }

  override render() {
    const offered = this.preview.value?.files.flatMap((file) => file.offered) ?? [];
    const names = [...new Set([...offered, ...this.lines.flatMap((line) => [line.var, line.es])])].filter(Boolean);
    const addLine = () => (this.lines = [...this.lines, { level: "", var: "", es: "" }]);
    const setAlone = (alone: boolean) => (this.alone = alone);
    return html`<fieldset class="stack" ?disabled=${this.lab.isLocked("models")}>
      <p>Say which columns hold forecasts from another tool. Each is tested against the outcome in its own row.</p>
      ${this.lines.map((line, i) => this.line(line, i, names))}
      ${checkField({ label: "Test them alone, so that no rows are spent on a window", value: this.alone }, setAlone)}
      ${this.refusalNote()}
      <div class="row">
        <button class="primary" @click=${this.save}>Backtest these columns</button>
        <button @click=${addLine}>Add a level</button>
      </div>
    </fieldset>`;
  }

  private line(line: Line, i: number, names: string[]) {
    const edit = (change: Partial<Line>) => (this.lines = this.lines.with(i, { ...this.lines[i], ...change }));
    const remove = () => (this.lines = this.lines.toSpliced(i, 1));
    const column = (key: "var" | "es", label: string, none: string) =>
      selectField({ label, value: line[key] }, [["", none], ...names], (name) => edit({ [key]: name }));
    return html`<div class="row foot" role="group" aria-label="Forecasts ${i + 1}">
      <label class="field"><span>Level</span>
        <input type="text" size="7" .value=${live(line.level)}
          @input=${(event: Event) => edit({ level: inputOf(event).value })} />
      </label>
      ${column("var", "VaR column", "Choose…")} ${column("es", "ES column", "None")}
      ${this.lines.length > 1 ? html`<button @click=${singleClick(remove)}>Remove this level</button>` : nothing}
    </div>`;
  }
}

function mistakeIn(lines: Line[], levels: number[]): string | undefined {
  if (levels.length < lines.length) return levelAdvice;
  if (new Set(levels).size < levels.length) return "Give each level only once.";
  if (lines.some((line) => !line.var)) return "Choose a VaR column for each level.";
  return undefined;
}
