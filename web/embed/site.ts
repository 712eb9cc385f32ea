/** Where this copy of VaRlab lives, and its dealings with the page around it. */

/** Empty inside varlab.html. It can be read only while the script first runs. */
const scriptUrl = (document.currentScript as HTMLScriptElement | null)?.src ?? "";
const here = () => location.href.split("#")[0];

/** The address of another of the built files, or its bare name where VaRlab is not on the web. */
export function hostedUrl(name: "varlab.js" | "varlab.html"): string {
  const base = scriptUrl || here();
  if (!/^https?:/.test(base)) return name;
  // This very file may have been renamed.
  return name === (scriptUrl ? "varlab.js" : "varlab.html") ? base : new URL(name, base).href;
}

/** The page that a shared link opens. */
export function linkTarget(wholePage: boolean): string {
  if (wholePage && /^(https?|file):/.test(here())) return here();
  return scriptUrl.startsWith("file:") ? new URL("varlab.html", scriptUrl).href : hostedUrl("varlab.html");
}

/** Has the hosted page kept for offline use. A service worker can serve only its own folder, which is the script's. */
export function keepOffline(): void {
  if (!/^https?:/.test(scriptUrl) || new URL(".", scriptUrl).href !== new URL(".", here()).href) return;
  try {
    // If this fails, the page still works online.
    navigator.serviceWorker?.register("offline.js").catch(() => {});
  } catch {
    // A sandboxed frame may not even look at navigator.serviceWorker.
  }
}

/** Tells the page around a frame how tall it should be. Nothing else is ever posted to it. */
export function reportHeight(element: Element, signal: AbortSignal): void {
  if (window.parent === window) return;
  const height = () => Math.ceil(element.getBoundingClientRect().height);
  const observer = new ResizeObserver(() =>
    window.parent.postMessage({ type: "varlab:height", height: height() }, "*"),
  );
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
}

/** Waits until the element's children are parsed, and it is about to be seen. */
export async function scrolledIntoView(element: Element, signal: AbortSignal): Promise<void> {
  if (document.readyState === "loading") await new Promise((go) => document.addEventListener("DOMContentLoaded", go));
  const seen = await new Promise<IntersectionObserver>((resolve) => {
    const look = (entries: IntersectionObserverEntry[]) =>
      entries.some((one) => one.isIntersecting) && resolve(observer);
    const observer = new IntersectionObserver(look, { rootMargin: "200px" });
    observer.observe(element);
    signal.addEventListener("abort", () => resolve(observer));
  });
  seen.disconnect();
}
