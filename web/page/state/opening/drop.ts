import type { ReactiveController, ReactiveControllerHost } from "lit";
import type { Lab } from "../lab.ts";
import { openFiles, openText } from "./intake.ts";

/** Takes the files that are dropped on its host, and the files or cells that are pasted into it. */
export class DropTarget implements ReactiveController {
  /** Files are being dragged over the host. */
  hovering = false;

  constructor(private readonly host: ReactiveControllerHost & HTMLElement & { lab: Lab; widget?: object }) {
    host.addController(this);
    host.addEventListener("dragover", (event) => this.drag(event, true));
    host.addEventListener("dragleave", (event) => this.drag(event, false));
    host.addEventListener("drop", (event) => this.drop(event));
    host.addEventListener("paste", (event) => this.paste(event));
  }

  hostDisconnected(): void {
    this.hovering = false;
  }

  private get open(): boolean {
    return !this.host.widget && !this.host.lab.isLocked("data");
  }

  private drag(event: DragEvent, over: boolean): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // Even when locked: otherwise the browser would leave the page to show the file.
    event.preventDefault();
    if (this.hovering === (over && this.open)) return;
    this.hovering = over && this.open;
    this.host.requestUpdate();
  }

  private drop(event: DragEvent): void {
    this.drag(event, false);
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0 && this.open) void openFiles(this.host.lab, files);
  }

  private paste(event: ClipboardEvent): void {
    const [target] = event.composedPath();
    if (!this.open || (target instanceof Element && target.matches("input, textarea"))) return;
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const files = [...(event.clipboardData?.files ?? [])];
    // A spreadsheet puts a picture of the cells beside their text, so text comes first.
    if (/[\r\n]/.test(text.trim())) void openText(this.host.lab, text);
    else if (files.length > 0) void openFiles(this.host.lab, files);
  }
}
