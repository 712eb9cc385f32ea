/**
 * The service worker of the hosted page. It keeps VaRlab's own files and nothing else, and it asks the network
 * first, so a new release shows at the next visit.
 */
interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const worker = self as unknown as {
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
  skipWaiting(): Promise<void>;
  clients: { claim(): Promise<void> };
};

const folder = new URL(".", location.href).href;
const files = ["", "varlab.js"].map((name) => folder + name);
const openCache = () => caches.open(`varlab ${folder}`);

async function respond(request: Request, file: string): Promise<Response> {
  const cache = await openCache();
  const fresh = await fetch(request).catch(() => undefined);
  // A full disk must not stop a page that has just arrived.
  if (fresh?.ok && !fresh.redirected) cache.put(file, fresh.clone()).catch(() => {});
  if (fresh && fresh.status < 500) return fresh;
  return (await cache.match(file)) ?? fresh ?? Response.error();
}

worker.addEventListener("install", (event) => {
  const kept = openCache().then((cache) => cache.addAll(files));
  event.waitUntil(kept.then(() => worker.skipWaiting()));
});

worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));

worker.addEventListener("fetch", (event) => {
  const file = event.request.url.replace(/(index\.html)?([?#].*)?$/, "");
  if (event.request.method === "GET" && files.includes(file)) event.respondWith(respond(event.request, file));
});

export {};
