import { type Subject, shownIn, type Tool } from "../blocks/tool.ts";
import { viewNames } from "../names.ts";
import { calculation } from "../state/settings/stated.ts";
import { controlsOf } from "./controls.ts";
import { allows, type Embedding } from "./spec.ts";

/** "Embed this" in the menu of a chart or table, wherever the section "Report" offers it for the whole. */
export function embedTool(subject: Subject): Tool[] {
  const { lab, origin, block } = subject;
  if (!origin || !lab.panels.includes("export") || ![calculation, ...viewNames].includes(origin.view)) return [];
  const run = () => {
    const [{ view, section }, { id, title }] = [origin, shownIn(block)];
    const asked = lab.view.question(view);
    const chosen = (section.choosers ?? []).filter((one) => one.key in asked && allows(one, String(asked[one.key])));
    const choices = Object.fromEntries(chosen.map(({ key }) => [key, String(asked[key])]));
    const offered = controlsOf(lab, view, section.choosers);
    const detail: Embedding = { widget: { view, figure: id, controls: [], choices }, title, offered };
    subject.dispatchEvent(new CustomEvent("varlab-embed", { detail, bubbles: true, composed: true }));
    return undefined;
  };
  return [{ label: "Embed this…", run }];
}
