// The service worker. The network answers whenever it can; with no signal, the copies that were taken along do.

const worker = /** @type {any} */ (self);
/** @type {{ release: string, files: string[] }} The server puts these in front of this script. */
const { release, files } = worker.aerio;
const SHARED = `shared-${release}`;
const PATIENCE_MS = 5000;
const SILENCE_MS = 20000;

let silentSince = -Infinity;

worker.addEventListener("install", (/** @type {any} */ event) => {
  const fresh = files.map((file) => new Request(file, { cache: "no-cache" }));
  event.waitUntil(caches.open(SHARED).then((cache) => cache.addAll(fresh)).then(() => worker.skipWaiting()));
});

worker.addEventListener("activate", (/** @type {any} */ event) => {
  const outdated = (/** @type {string} */ name) => name.startsWith("shared-") && name !== SHARED;
  const tidied = caches.keys().then((names) => Promise.all(names.filter(outdated).map((name) => caches.delete(name))));
  event.waitUntil(tidied.then(() => worker.clients.claim()));
});

worker.addEventListener("fetch", (/** @type {any} */ event) => {
  const { request } = event;
  // A script's own requests have no destination, and must learn that there is no signal.
  if (request.method === "GET" && request.destination) event.respondWith(answer(request));
});

/** @param {Request} request */
async function answer(request) {
  const isPage = request.mode === "navigate";
  const copy = await caches.match(request, { ignoreVary: true });
  if (!copy) {
    return fetch(request).catch(async () => (isPage && (await caches.match("/offline/", { ignoreVary: true }))) || Response.error());
  }
  // On a weak signal, a page's files do not each wait their turn to fail.
  if (!isPage && performance.now() - silentSince < SILENCE_MS) return copy;
  /** @type {Promise<null>} */
  const timeUp = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, null));
  const response = await Promise.race([fetch(request).catch(() => null), timeUp]);
  const answered = response && response.status < 500;
  if (isPage) silentSince = answered ? -Infinity : performance.now();
  return answered ? response : copy;
}
