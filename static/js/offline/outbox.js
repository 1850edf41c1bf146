// Sends what was recorded, oldest first. The server knows each entry by its id, so sending one twice does no harm.

import { OWNER, all, put, wipe } from "./store.js";

/**
 * @typedef {import("./store.js").Entry} Entry
 * @typedef {{ user: string, token: string, now: number, release: string, behind: number }} Session
 */

const CLOCK = "offline-clock";
const CONTACT_MS = 8000;
const UPLOAD_MS = 180000;

/** @type {{ link: "unknown" | "up" | "down" | "signed-out" }} */
export const state = { link: "unknown" };

export const announce = () => dispatchEvent(new Event("outbox"));

export const entries = async () => (await all("entries")).sort((one, other) => one.order - other.order);

/** @returns {Promise<Session | null>} Null with no signal. */
export async function contact() {
  /** @type {Session} */
  let session;
  try {
    session = await (await fetch("/offline/session/", { signal: AbortSignal.timeout(CONTACT_MS) })).json();
  } catch {
    state.link = "down";
    return null;
  }
  session.behind = session.now - Date.now();
  state.link = session.user ? "up" : "signed-out";
  try {
    const owner = localStorage.getItem(OWNER);
    if (session.user && owner && session.user !== owner) await wipe();
    else if (owner) localStorage.setItem(CLOCK, JSON.stringify({ behind_then: session.behind, last_contact: session.now }));
  } catch {
    // A phone that keeps nothing can still send.
  }
  return session;
}

/** What lets the server tell the true time of an entry, whatever the phone's clock says. @returns {[string, string][]} */
export function clockFields() {
  let known = {};
  try {
    known = JSON.parse(localStorage.getItem(CLOCK) ?? "{}");
  } catch {
    // The clock's error at the time of sending will do.
  }
  return Object.entries({ ...known, made_at: Date.now() }).map(([name, value]) => [name, String(value)]);
}

/**
 * @param {Entry} entry
 * @param {Session} session
 * @returns {Promise<Entry>} With the answer, or the errors, or neither if it must be tried again.
 */
export async function send(entry, session) {
  if (session.user !== entry.user) return entry;
  const body = new FormData();
  for (const [name, value] of entry.fields) body.append(name, value);
  body.set("entry", entry.id);
  body.set("behind_now", String(session.behind));
  const headers = { Accept: "application/json", "X-CSRFToken": session.token };
  try {
    const response = await fetch(entry.url, { method: "POST", body, headers, signal: AbortSignal.timeout(UPLOAD_MS) });
    if (response.status >= 500 || [401, 429].includes(response.status)) return entry;
    const answer = await response.json();
    if (response.ok) return { ...entry, fields: [], answer };
    return { ...entry, errors: answer.errors ?? { "": [answer.detail] } };
  } catch {
    return entry;
  }
}

/** The form for a single test kept what it could not send in localStorage. @param {string} user */
export async function adoptSingleTests(user) {
  for (const key of Object.keys(localStorage)) {
    const [kind, owner, url] = key.split(" ");
    if (kind !== "pressure-test" || owner !== user) continue;
    const { values, unsent } = JSON.parse(localStorage[key]);
    const sent = new URLSearchParams(values);
    const label = [sent.get("tested_on"), `${sent.get("start_mbar")} mbar`].join(" · ");
    if (unsent) await put("entries", { id: sent.get("entry") ?? "", user, order: 0, url, label, subjects: sent.getAll("properties"), fields: values });
    localStorage.removeItem(key);
  }
}

async function sendAll() {
  const session = await contact();
  if (!session?.user) return session;
  // A later test must not overtake an earlier one of the same property.
  const held = new Set();
  for (let entry of await entries()) {
    if (!entry.answer && !entry.errors && !entry.subjects.some((subject) => held.has(subject))) {
      entry = await send(entry, session);
      await put("entries", entry);
      for (const bundle of entry.answer ? await all("bundles") : []) {
        if (bundle.pages.includes(entry.url)) await put("bundles", { ...bundle, stale: [...(bundle.stale ?? []), ...entry.subjects] });
      }
    }
    if (!entry.answer) for (const subject of entry.subjects) held.add(subject);
  }
  return session;
}

/** One tab at a time. @returns {Promise<Session | null>} */
export async function flush() {
  try {
    return await (navigator.locks ? navigator.locks.request("outbox", sendAll) : sendAll());
  } finally {
    announce();
  }
}
