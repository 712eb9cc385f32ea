/** What can be done with a table or a chart: one menu beside its title. */
import { css, html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { messageOf } from "../../engine/errors.ts";
import { addToReport } from "../export/pick.ts";
import { Panel } from "../panel.ts";
import { base } from "../styles/base.ts";
import { embedTool } from "../widget/embed-tool.ts";
import { downloads } from "./downloads.ts";
import { type ExhibitBlock, type Origin, type Subject, shownIn, type Tool } from "./tool.ts";

/** The entries of the menu, in order. Each gives those of its tools that suit the table or chart. */
const menu: ((subject: Subject) => Tool[])[] = [addToReport, downloads, embedTool];

const entryHeight = 34;
const outcomeMilliseconds = 4000;

/** A table or a chart, under its title and its tools. */
export abstract class Exhibit extends Panel {
  static override styles = [
    base,
    css`
      .stack { gap: 4px; }
      .row.ends { gap: 0 16px; }
      .tools { display: flex; align-items: center; margin: 0 -6px; font-size: 0.92em; white-space: nowrap; }
      .tools > button:not(:hover, :focus-visible, [aria-expanded="true"]) { color: var(--muted); }
      .tools > select { min-height: 26px; padding: 0 2px; border: 0; color: var(--muted); font-size: 0.9em; font-weight: 520; field-sizing: content; }
      .tools > [role="status"] { margin-right: 6px; color: var(--good); font-size: 0.9em; }
      [popover] {
        position: absolute;
        inset: auto;
        width: 17em;
        margin: 0;
        padding: 4px;
        border: 1px solid var(--edge);
        border-radius: 8px;
        background: var(--surface);
        box-shadow: 0 6px 20px rgb(10 14 20 / 0.18);
      }
      [popover] button { display: block; width: 100%; border: 0; font-weight: 400; text-align: left; }
    `,
  ];

  @property({ attribute: false }) origin?: Origin;
  @state() private outcome?: string;

  abstract get block(): ExhibitBlock;

  protected caption(first: unknown = nothing) {
    const { title } = shownIn(this.block);
    const entry = (tool: Tool) => html`<button @click=${() => this.use(tool)}>${tool.label}</button>`;
    return html`<div class="row ends">
      <h3>${title}</h3>
      <div class="tools">
        <span role="status">${this.outcome}</span>
        ${first}
        <button class="quiet" popovertarget="menu" aria-label="Export ${title}"><span>Export</span><span aria-hidden="true"> ▾</span></button>
        <div id="menu" popover role="group" aria-label="Export" @beforetoggle=${this.place}>
          ${menu.flatMap((tools) => tools(this)).map(entry)}
        </div>
      </div>
    </div>`;
  }

  /** Hangs the menu under its button, or over it where only that has room. */
  private place({ target }: Event): void {
    const { style, childElementCount, previousElementSibling: button } = target as HTMLElement;
    const { top = 0, right = 0, bottom = 0 } = button?.getBoundingClientRect() ?? {};
    const height = entryHeight * childElementCount;
    const over = bottom + height > innerHeight && top > height;
    style.top = `${scrollY + (over ? top : bottom)}px`;
    style.translate = over ? "0 -100%" : "";
    style.left = `max(${scrollX + 8}px, ${right + scrollX}px - 17em)`;
  }

  private async use({ run }: Tool): Promise<void> {
    this.find("[popover]")?.hidePopover();
    try {
      this.outcome = await run();
      setTimeout(() => {
        this.outcome = undefined;
      }, outcomeMilliseconds);
    } catch (error) {
      this.lab.tell(`“${shownIn(this.block).title}” was not exported. ${messageOf(error)}`, "bad");
    }
  }
}
