/** The keys for undo and redo, the keys that a host must not see, and the question before work is lost. */
import type { Direction } from "../page/state/history.ts";
import type { Lab } from "../page/state/lab.ts";

/** Where the keys belong to the text being typed, or the page behind is out of reach. */
const ownUndo = "dialog, textarea, input:is([type=text], [type=search], :not([type]))";

function directionOf(event: KeyboardEvent): Direction | undefined {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return undefined;
  // On a keyboard without Latin letters, shortcuts go by the place of the key.
  const key = (/^[ -~]$/.test(event.key) ? event.key : event.code.replace("Key", "")).toLowerCase();
  if (key === "z") return event.shiftKey ? "redo" : "undo";
  return key === "y" && event.ctrlKey && !event.shiftKey ? "redo" : undefined;
}

/** `scope` is the element itself on another's page, whose keys are left alone. */
export function listenForUndo(lab: Lab, scope: GlobalEventHandlers, signal: AbortSignal): void {
  const press = (event: KeyboardEvent) => {
    const direction = directionOf(event);
    if (!direction || event.defaultPrevented) return;
    if (event.composedPath().some((node) => node instanceof Element && node.matches(ownUndo))) return;
    event.preventDefault();
    event.stopPropagation();
    lab.undoOrRedo(direction);
  };
  scope.addEventListener("keydown", press, { signal });
}

const controls = 'input, select, textarea, button, summary, a[href], dialog, [tabindex="0"]:not([role="group"])';

/** A box that only holds the focus, after a click on plain text, has no use for keys unless it scrolls. */
function takesKeys(node: EventTarget): boolean {
  if (!(node instanceof Element)) return false;
  const scrolls = node.scrollHeight > node.clientHeight || node.scrollWidth > node.clientWidth;
  return node.matches(controls) || (scrolls && node.matches('[tabindex="0"]'));
}

/**
 * Keeps the keys typed in our controls from the host page's shortcuts. To the host their target is the element, which
 * is no input, so slides would turn and a manual would leave the page. Tab passes, for a host that traps the focus.
 */
export function keepKeys(element: HTMLElement, signal: AbortSignal): void {
  const keep = (event: KeyboardEvent) => {
    const path = event.composedPath();
    const inside = path.slice(0, path.indexOf(element));
    if (inside.some(takesKeys) && event.key !== "Tab") event.stopPropagation();
  };
  for (const type of ["keydown", "keypress", "keyup"] as const) element.addEventListener(type, keep, { signal });
}

export function askBeforeLeaving(atRisk: () => boolean, signal: AbortSignal): void {
  const leave = (event: BeforeUnloadEvent) => {
    if (!atRisk()) return;
    event.preventDefault();
    // Chrome and Edge before 119 ask only if this is set.
    event.returnValue = true;
  };
  window.addEventListener("beforeunload", leave, { signal });
}
