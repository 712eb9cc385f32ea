import type { ReactiveController, ReactiveControllerHost } from "lit";
import { appAround, exhibitsIn } from "./scene.ts";

const gap = 12;

/** Scrolls a step's chart or table into view once it is drawn, and leaves the page alone once the reader takes over. */
export class Spotlight implements ReactiveController {
  private wanted?: { id?: string };
  private connection?: AbortController;

  constructor(private readonly host: ReactiveControllerHost & HTMLElement) {
    host.addController(this);
  }

  hostConnected(): void {
    this.connection = new AbortController();
    const options = { signal: this.connection.signal, passive: true, capture: true };
    const app = appAround(this.host);
    app.addEventListener("varlab-drawn", () => this.scroll(), options);
    const growth = new ResizeObserver(() => this.scroll());
    growth.observe(app);
    options.signal.addEventListener("abort", () => growth.disconnect());
    // Answering the question, while the chart is still on its way, is not taking over.
    const release = (event: Event) => {
      if (event.type === "wheel" || !event.composedPath().includes(this.host)) this.wanted = undefined;
    };
    for (const type of ["wheel", "pointerdown", "keydown"]) window.addEventListener(type, release, options);
  }

  hostDisconnected(): void {
    this.connection?.abort();
  }

  /** Without an id, the first chart. */
  aim(id?: string): void {
    this.wanted = { id };
    this.scroll();
  }

  private scroll(): void {
    requestAnimationFrame(() => {
      if (!this.wanted || !this.host.isConnected) return;
      const { id } = this.wanted;
      const exhibits = exhibitsIn(appAround(this.host));
      const target = exhibits.find(({ chart, table }) => (id ? (chart ?? table)?.id === id : chart));
      if (!target) return;
      // On a narrow screen the step lies over the top of the results.
      const card = this.host.getBoundingClientRect();
      const covers = card.right > target.getBoundingClientRect().left;
      target.style.scrollMargin = `${gap + (covers ? card.height : 0)}px 0 ${gap}px`;
      target.scrollIntoView({ block: covers ? "start" : "nearest" });
    });
  }
}
