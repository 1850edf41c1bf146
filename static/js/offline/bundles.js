// Taking pages along, and keeping the copies fresh.

import { all, put, remove } from "./store.js";

/** @typedef {import("./store.js").Bundle} Bundle */

const FRESH_MS = 3600_000;

/**
 * @param {Cache} cache
 * @param {string} url
 * @returns {Promise<string[]>} The pictures on it.
 */
async function keep(cache, url) {
  const response = await fetch(url, { cache: "no-store" });
  if (response.redirected || response.status >= 500) throw new Error(`${url} did not open.`);
  if (!response.ok) {
    // That step is done, or no longer this person's.
    await cache.delete(url, { ignoreVary: true });
    return [];
  }
  await cache.put(url, response.clone());
  if (!response.headers.get("Content-Type")?.startsWith("text/html")) return [];
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return [...page.querySelectorAll("main img[src^='/']")].map((picture) => picture.getAttribute("src") ?? "");
}

/** Lets this page open again with no signal, with the files that it needs. */
export async function install() {
  const registration = await navigator.serviceWorker.register("/service-worker.js");
  if (!registration.installing) await registration.update();
  const { installing } = registration;
  await new Promise((resolve, reject) => {
    if (!installing) resolve(null);
    installing?.addEventListener("statechange", () => {
      if (installing.state === "activated") resolve(null);
      if (installing.state === "redundant") reject(new Error("The shared files could not be kept."));
    });
  });
}

/**
 * Throws if the signal or the space runs out; what was kept before stays.
 * @param {Bundle} bundle
 * @param {(done: number) => void} [progress] from 0 to 1
 */
export async function takeAlong(bundle, progress) {
  await install();
  const cache = await caches.open("pages");
  const wanted = new Set(["/offline/", ...bundle.pages]);
  let done = 0;
  for (const url of wanted) {
    for (const picture of await keep(cache, url)) wanted.add(picture);
    progress?.(++done / wanted.size);
  }
  await put("bundles", { ...bundle, pages: [...wanted].slice(1), at: Date.now(), stale: [] });
}

/** @param {Bundle} bundle */
export async function leaveBehind(bundle) {
  const cache = await caches.open("pages");
  await Promise.all(bundle.pages.map((url) => cache.delete(url, { ignoreVary: true })));
  await remove("bundles", bundle.id);
}

/** Takes again what a new release, a sent entry or an hour has outdated. @param {string} release */
export async function refresh(release) {
  for (const bundle of await all("bundles")) {
    const old = Math.abs(Date.now() - bundle.at) > FRESH_MS && bundle.pages.includes(location.pathname);
    if (old || bundle.release !== release) await takeAlong({ ...bundle, release });
    else if (bundle.stale?.length) {
      const cache = await caches.open("pages");
      const changed = bundle.pages.filter((url) => url === bundle.id || bundle.stale?.some((subject) => url.includes(subject)));
      for (const url of changed) await keep(cache, url);
      await put("bundles", { ...bundle, stale: [] });
    }
  }
}
