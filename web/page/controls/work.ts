import { css, html, nothing } from "lit";
import { messageOf } from "../../engine/errors.ts";
import { offerFile } from "../export/offer.ts";
import { workspaceFile } from "../export/workspace-file.ts";
import { customElement, Panel } from "../panel.ts";
import type { Direction } from "../state/history.ts";
import type { Inputs } from "../state/inputs.ts";
import { namesOf } from "../state/opening/series-names.ts";
import { settingTable } from "../state/settings/labels.ts";
import type { DeviceMemory } from "../state/unsaved.ts";
import { changesIn, listed } from "../state/values.ts";
import { checkField } from "./fields.ts";

const moves = {
  undo: { label: "Undo", arrow: "↶", keys: "Control+Z Meta+Z" },
  redo: { label: "Redo", arrow: "↷", keys: "Control+Shift+Z Control+Y Meta+Shift+Z" },
};

/** What differs between two states, as in "Window and Position". */
function change(a: Inputs, b: Inputs): string {
  if (a.lesson !== b.lesson) return "Lesson";
  if (a.files !== b.files) return "Data";
  if (a.problem !== b.problem) return "Calculator";
  const changes = changesIn(a.settings, b.settings);
  const keys = Object.keys(settingTable).filter((key) => key in changes);
  return listed(keys.map((key) => settingTable[key].label)) || "Settings";
}

/** Undo and redo, and the two ways to keep one's work. */
@customElement("varlab-work")
export class Work extends Panel {
  static override styles = css`
    .moves { gap: 0 2px; margin-inline: -6px; }
    .moves button:last-child { margin-left: auto; }
  `;

  protected override readonly followsRuns = true;

  private save(): void {
    const { lab } = this;
    try {
      const inputs = lab.inputsToSave;
      offerFile(this, workspaceFile({ inputs, view: lab.view.snapshot }));
      lab.unsaved.workspaceSaved(inputs);
      const [saved, unread] = [inputs, lab.inputs].map(({ files }) => listed(namesOf(files)));
      if (inputs.files !== lab.inputs.files)
        lab.tell(`The workspace holds your work on ${saved}, since ${unread} could not be read yet.`);
    } catch (error) {
      lab.tell(`The workspace was not saved. ${messageOf(error)}`, "bad");
    }
  }

  override render() {
    const { device } = this.lab.unsaved;
    return html`<div role="group" aria-label="Your work">
      <div class="row moves">
        ${this.move("undo")}${this.move("redo")}
        <button class="quiet" ?hidden=${this.lab.isLocked("data")} @click=${this.save}
          title="One file with the data, the settings and the view. Drop it here to bring them back.">Save workspace</button>
      </div>
      ${device ? this.memory(device) : nothing}
    </div>`;
  }

  /** The button has aria-disabled and not disabled, which would take the focus away from it. */
  private move(direction: Direction) {
    const { lab } = this;
    const { label, arrow, keys } = moves[direction];
    const step = lab.history.next(direction);
    return html`<button class="quiet" aria-disabled=${!step} aria-keyshortcuts=${keys}
      title=${step ? `${label}: ${change(step.inputs, lab.inputs)}` : `Nothing to ${direction}`}
      @click=${() => lab.undoOrRedo(direction)}><span aria-hidden="true">${arrow} </span>${label}</button>`;
  }

  private memory(device: DeviceMemory) {
    const { on, others, forbidden } = device;
    const field = {
      label: "Remember on this device",
      hint: "Keeps your files, settings and view in this browser, unencrypted, until you erase them.",
      value: on,
      disabled: forbidden,
    };
    const erase = () => {
      this.find("input")?.focus();
      device.eraseAll();
    };
    const ours = "This browser keeps your files, settings and view, unencrypted. Whoever uses it can open them.";
    const theirs = `It ${on ? "also " : ""}keeps work from ${others} other ${others === 1 ? "page or link" : "pages or links"}.`;
    return html`${checkField(field, (wanted) => (wanted ? device.start() : device.stop()))}
      <p class="hint" aria-live="polite">
        ${forbidden ? "The browser allows this page no storage." : nothing}
        ${on ? ours : nothing} ${others > 0 ? (on ? theirs : theirs.replace("It", "This browser")) : nothing}
        ${on || others > 0 ? html`<button class="quiet" @click=${erase}>Erase what is kept</button>` : nothing}
      </p>`;
  }
}
