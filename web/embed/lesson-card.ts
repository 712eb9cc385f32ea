import { css, html, LitElement, nothing } from "lit";
import { define } from "../page/define.ts";
import { base } from "../page/styles/base.ts";
import type { PlainLesson } from "./lesson.ts";

/** The text of a lesson without steps, above the results. Fires "restart" when the student wants its data and settings back. */
class LessonCard extends LitElement {
  static override properties = { lesson: {}, departure: {} };
  static override styles = [
    base,
    css`
      .card { border-left: 4px solid var(--accent); background: var(--surface); }
      summary { color: inherit; }
      h2 { display: inline; }
      p { max-width: 80ch; }
      .answer > summary { color: var(--accent); }
    `,
  ];

  declare lesson: PlainLesson;
  /** How what is on the screen differs from what the text describes. */
  declare departure?: "data" | "settings";

  override render() {
    const { title, text, question, answer } = this.lesson;
    return html`<details class="card" open>
      <summary><h2>${title}</h2></summary>
      <div class="stack">
        ${text.map((paragraph) => html`<p>${paragraph}</p>`)}
        ${question ? html`<p><strong>Question.</strong> ${question}</p>` : nothing}
        ${answer ? html`<details class="answer"><summary>Show an answer</summary><p>${answer}</p></details>` : nothing}
        ${this.departure ? this.renderDeparture() : nothing}
      </div>
    </details>`;
  }

  private renderDeparture() {
    const data = this.departure === "data";
    return html`<div class="row">
      <span class="hint">The text describes ${data ? "other data than this" : "the lesson's own settings"}.</span>
      <button @click=${() => this.dispatchEvent(new Event("restart"))}>
        ${data ? "Use the lesson's data" : "Restore the lesson's settings"}
      </button>
    </div>`;
  }
}

define("varlab-lesson", LessonCard);
