/** Copying a selection needs no permission, so unlike the clipboard API it works in a sandboxed frame. */
export function copyFrom(box: HTMLTextAreaElement): string {
  box.select();
  return document.execCommand("copy") ? "Copied." : "The text is selected: press Ctrl+C or ⌘C.";
}
