import { type Subject, shownIn, type Tool } from "../blocks/tool.ts";
import { viewNames } from "../names.ts";
import { calculation } from "../state/settings/stated.ts";
import { embeddingOf } from "./figures.ts";

/** "Embed this" in the menu of a chart or table, wherever the section "Report" offers it for the whole. */
export function embedTool(subject: Subject): Tool[] {
  const { lab, origin, block } = subject;
  if (!origin || !lab.panels.includes("export") || ![calculation, ...viewNames].includes(origin.view)) return [];
  const run = () => {
    const detail = embeddingOf(lab, origin, shownIn(block));
    subject.dispatchEvent(new CustomEvent("varlab-embed", { detail, bubbles: true, composed: true }));
    return undefined;
  };
  return [{ label: "Embed this…", run }];
}
