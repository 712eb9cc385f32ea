import type { Lab } from "../lab.ts";
import { openFiles, openText } from "./intake.ts";

/** Takes the files that are dropped on an element, and the files or cells that are pasted into it. */
export function takeDrops(host: HTMLElement & { lab: Lab; widget?: object }, show: (hovering: boolean) => void): void {
  const isOpen = () => !host.widget && !host.lab.isLocked("data");
  const take = (data: DataTransfer | null) => data?.files.length && isOpen() && openFiles(host.lab, [...data.files]);
  const drag = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // Even when locked: otherwise the browser would leave the page to show the file.
    event.preventDefault();
    show(event.type === "dragover" && isOpen());
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) host.addEventListener(type, drag);
  host.addEventListener("drop", (event) => take(event.dataTransfer));
  host.addEventListener("paste", (event) => {
    const [target] = event.composedPath();
    if (!isOpen() || (target instanceof Element && target.matches("input, textarea"))) return;
    const text = event.clipboardData?.getData("text/plain") ?? "";
    // A spreadsheet puts a picture of the cells beside their text, so text comes first.
    if (/[\r\n]/.test(text.trim())) void openText(host.lab, text);
    else take(event.clipboardData);
  });
}
