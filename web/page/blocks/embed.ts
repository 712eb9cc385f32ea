import { html, nothing } from "lit";
import type { Panel } from "../panel.ts";

/** "Embed this" among the tools of a chart or table. The view that it stands in answers the event. */
export function embedButton(host: Panel & { embeddable: boolean }, { id, title }: { id: string; title: string }) {
  if (!host.embeddable) return nothing;
  const ask = () => host.dispatchEvent(new CustomEvent("embed-figure", { detail: { id, title } }));
  return html`<button class="quiet" aria-label="Embed ${title}" @click=${ask}>Embed</button>`;
}
