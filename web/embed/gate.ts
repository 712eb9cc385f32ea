/**
 * In a browser that is too old, says so in every <var-lab> and stops the script that imports this first. The pages
 * also run it alone, as ES5, for browsers that cannot parse their other scripts.
 */
import { pageLacks, tooOld } from "../engine/browsers.ts";

function tell(element: Element, message: string): void {
  if (element.textContent === message) return;
  element.textContent = message;
  element.setAttribute("role", "alert");
  // Unlike a style attribute, this passes any Content-Security-Policy.
  (element as HTMLElement).style.cssText +=
    ";display:block;padding:16px;background:#f5f6f8;color:#1b2430;font:16px/1.5 system-ui,sans-serif";
}

function tellAll(message: string): void {
  Array.prototype.forEach.call(document.querySelectorAll("var-lab"), (element) => tell(element, message));
}

function refuse(feature: string | undefined): void {
  if (!feature) return;
  tellAll(tooOld(feature));
  // Elements may follow the script.
  new MutationObserver(() => tellAll(tooOld(feature))).observe(document, { childList: true, subtree: true });
  throw new Error(tooOld(feature));
}

refuse(pageLacks());
