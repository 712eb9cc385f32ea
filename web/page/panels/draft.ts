import { css, html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import { checkField, inputOf, moveButtons, singleClick, textField } from "../controls/fields.ts";
import { type Draft, type Item, numbersOf } from "../export/draft.ts";
import { revise } from "../export/pick.ts";
import { usualTitle } from "../export/report.ts";
import { customElement, Panel } from "../panel.ts";
import { showAgain } from "../state/opening/intake.ts";
import { listed } from "../state/values.ts";

const wordsField = (label: string, value: string | undefined, edit: (text?: string) => void) =>
  html`<label class="field"><span>${label}</span><textarea rows="2" .value=${value ?? ""}
    @change=${(event: Event) => edit(inputOf(event).value.trim() || undefined)}></textarea></label>`;

/** The report's title and author, and the tables and charts that were picked, in order. */
@customElement("varlab-draft")
export class DraftEditor extends Panel {
  static override styles = css`
    .pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(240px, 100%), 1fr)); gap: 8px 12px; }
    textarea { font: inherit; field-sizing: content; }
    li.stack { gap: 4px; padding: 10px 0; border-top: 1px solid var(--line); }
    li .row { gap: 0 8px; }
    li .moves { gap: 0; margin: 0 -6px; }
  `;

  @state() private removed?: { item: Item; index: number };

  private get items(): Item[] {
    return this.lab.view.report.items ?? [];
  }

  override render() {
    const { lab, items, removed } = this;
    const { title, author, introduction, explanations } = lab.view.report;
    const set = (key: keyof Draft) => (value: unknown) => revise(lab, { [key]: value });
    const numbers = numbersOf(items);
    const row = (item: Item, i: number) => this.item(item, i, numbers[i]);
    const putBack = html`<button class="quiet back" @click=${this.putBack}>Put it back</button>`;
    return html`<div class="stack">
      <div class="pair">
        ${textField({ label: "Title", value: title, placeholder: usualTitle }, set("title"))}
        ${textField({ label: "Author", value: author }, set("author"))}
      </div>
      ${wordsField("Introduction", introduction, set("introduction"))}
      <p class=${items.length > 0 ? "hint" : "note"}>
        ${items.length > 0 ? "Each stays as it was when you added it. To add more," : "Nothing is picked, so the report is a short one, of the overview. To make your own,"}
        choose <strong>Export</strong> beside any table or chart, and then <strong>Add to the report</strong>.
      </p>
      <ol class="plain" aria-label="Tables and charts of the report" ?hidden=${items.length === 0}>
        ${repeat(items, (item) => item.table ?? item.picture, row)}
      </ol>
      ${removed && html`<p class="hint">“${removed.item.caption}” was removed. ${putBack}</p>`}
      ${checkField({ label: "Formulas and assumptions in the methods", value: explanations }, set("explanations"))}
    </div>`;
  }

  private item(item: Item, i: number, number: string) {
    const { caption, comment, context, source, warnings } = item;
    const edit = (change: Partial<Item>) => this.write(this.items.with(i, { ...this.items[i], ...change }));
    const move = (items: Item[], to: number, button: string) => {
      this.write(items);
      this.focusOn(`li:nth-child(${to + 1}) ${button}`);
    };
    const remove = () => {
      this.removed = { item: this.items[i], index: i };
      this.write(this.items.toSpliced(i, 1));
      this.focusOn(".back");
    };
    const about = [source && `From ${listed(source.files)}.`, context, warnings.length > 0 && "With its warnings."];
    return html`<li class="stack" aria-label=${number}>
      <div class="row ends">
        <p><strong>${number}</strong> <span class="hint">${about.filter(Boolean).join(" ")}</span></p>
        <div class="row moves">
          ${moveButtons(() => this.items, i, move)}
          ${source ? html`<button class="quiet" @click=${() => showAgain(this.lab, source)}>Use its settings</button>` : nothing}
          <button class="quiet" @click=${singleClick(remove)}>Remove</button>
        </div>
      </div>
      <div class="pair">
        ${textField({ label: "Caption", value: caption }, (text) => edit({ caption: text ?? item.table?.title ?? caption }))}
        ${wordsField("Comment", comment, (comment) => edit({ comment }))}
      </div>
    </li>`;
  }

  private putBack(): void {
    if (!this.removed) return;
    const { item, index } = this.removed;
    this.removed = undefined;
    this.write(this.items.toSpliced(index, 0, item));
    this.focusOn(`li:nth-child(${Math.min(index + 1, this.items.length)}) input`);
  }

  private write(items: Item[]): void {
    revise(this.lab, { items });
  }
}
