import { appAround, exhibitsIn } from "./scene.ts";

const gap = 12;

/**
 * Gives a function that scrolls a chart or table into view once it is drawn: without an id, the first chart. The page
 * is left alone once the reader takes over. `card` shows the step.
 */
export function spotlight(card: HTMLElement, signal: AbortSignal): (id?: string) => void {
  const app = appAround(card);
  let wanted: { id?: string } | undefined;
  const scroll = () => {
    if (!wanted || signal.aborted) return;
    const { id } = wanted;
    const target = exhibitsIn(app).find(({ chart, table }) => (id ? (chart ?? table)?.id === id : chart));
    if (!target) return;
    // On a narrow screen the step lies over the top of the results.
    const { right, height } = card.getBoundingClientRect();
    const covers = right > target.getBoundingClientRect().left;
    target.style.scrollMargin = `${gap + (covers ? height : 0)}px 0 ${gap}px`;
    target.scrollIntoView({ block: covers ? "start" : "nearest" });
  };
  const scrollSoon = () => requestAnimationFrame(scroll);
  const options = { signal, passive: true, capture: true };
  app.addEventListener("varlab-drawn", scrollSoon, options);
  const growth = new ResizeObserver(scrollSoon);
  growth.observe(app);
  signal.addEventListener("abort", () => growth.disconnect());
  // Answering the question, while the chart is still on its way, is not taking over.
  const release = (event: Event) => {
    if (event.type === "wheel" || !event.composedPath().includes(card)) wanted = undefined;
  };
  for (const type of ["wheel", "pointerdown", "keydown"]) window.addEventListener(type, release, options);
  return (id) => {
    wanted = { id };
    scrollSoon();
  };
}
