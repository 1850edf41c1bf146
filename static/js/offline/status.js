// Shows on every page what is still unsent, sends it when there is a signal, and guards signing out.

import { install, leaveBehind, refresh, takeAlong } from "./bundles.js";
import { keepForm } from "./forms.js";
import { adoptSingleTests, announce, contact, entries, flush, state } from "./outbox.js";
import { all, keepFor, put, remove, wipe } from "./store.js";

/** @typedef {import("./store.js").Entry} Entry */

const RETRY_MS = 15000;

const user = document.body.dataset.user ?? "";
const box = /** @type {HTMLElement} */ (document.getElementById("outbox"));
const form = /** @type {HTMLFormElement | null} */ (document.querySelector("form[data-outbox]"));
const within = (/** @type {ParentNode} */ parent, /** @type {string} */ name) => /** @type {HTMLElement} */ (parent.querySelector(`[data-${name}]`));
const copyOf = (/** @type {string} */ id) => /** @type {HTMLElement} */ (/** @type {HTMLTemplateElement} */ (document.getElementById(id)).content.children[0].cloneNode(true));
const when = (/** @type {number} */ time) => new Date(time).toLocaleString("el", { dateStyle: "short", timeStyle: "short", hour12: false });

/** @param {Entry} entry */
function lineOf(entry) {
  const line = copyOf(entry.answer ? "entry-sent" : entry.errors ? "entry-refused" : "entry-waiting");
  within(line, "label").textContent = entry.label;
  if (entry.answer) {
    line.classList.add(entry.answer.tone);
    within(line, "outcome").textContent = entry.answer.outcome;
    within(line, "label").setAttribute("href", entry.answer.next);
  } else if (entry.errors) {
    within(line, "outcome").textContent = Object.values(entry.errors).flat().join(" ");
    within(line, "open").setAttribute("href", `${entry.url}#${entry.id}`);
    within(line, "again").addEventListener("click", () => put("entries", { ...entry, errors: undefined }).then(sync));
  }
  const discard = within(line, "discard");
  discard?.addEventListener("click", () => {
    if (!discard.dataset.discard || confirm(discard.dataset.discard)) remove("entries", entry.id).then(sync);
  });
  return line;
}

let shown = "";

async function show() {
  const [kept, bundles] = await Promise.all([entries(), all("bundles")]);
  const now = JSON.stringify([state.link, kept.map((entry) => [entry.id, entry.errors, entry.answer]), bundles]);
  if (now === shown) return;
  shown = now;
  const unsent = kept.filter((entry) => !entry.answer);
  const lines = user ? kept.map(lineOf) : [];
  if (state.link === "signed-out" && unsent.length) lines.unshift(copyOf("signed-out"));
  if (state.link === "down") lines.unshift(copyOf("no-signal"));
  box.replaceChildren(...lines);
  box.hidden = !lines.length;
  for (const entry of user && !form ? kept : []) if (entry.answer?.tone === "pass") put("entries", { ...entry, told: true });
  for (const mark of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-unsent-for]"))) {
    mark.hidden = !unsent.some((entry) => entry.subjects.includes(mark.dataset.unsentFor ?? ""));
  }
  for (const place of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-take-along]"))) {
    const taken = bundles.find((bundle) => bundle.id === within(place, "page").dataset.page);
    within(place, "taken").hidden = !taken;
    if (taken) within(place, "when").textContent = when(taken.at);
  }
  const list = user ? document.getElementById("bundles") : null;
  list?.replaceChildren(
    ...bundles.map((bundle) => {
      const line = copyOf("bundle");
      Object.assign(within(line, "label"), { textContent: bundle.name, href: bundle.id });
      within(line, "when").textContent = when(bundle.at);
      within(line, "discard").addEventListener("click", () => leaveBehind(bundle).then(announce));
      return line;
    }),
  );
  document.getElementById("no-bundles")?.toggleAttribute("hidden", Boolean(list?.children.length));
}

let syncing = false;

async function sync() {
  if (syncing) return;
  syncing = true;
  try {
    const session = await flush();
    if (session?.user) await refresh(session.release);
  } catch {
    // The signal or the space ran out. All that was kept stays, and the next round tries again.
  }
  syncing = false;
  announce();
}

/** @param {HTMLElement} place */
function offerToTake(place) {
  const button = /** @type {HTMLButtonElement} */ (place.querySelector("button"));
  const progress = /** @type {HTMLProgressElement} */ (place.querySelector("progress"));
  const pages = [.../** @type {NodeListOf<HTMLElement>} */ (place.querySelectorAll("[data-page]"))].map((each) => each.dataset.page ?? "");
  place.hidden = false;
  if (!navigator.serviceWorker) {
    within(place, "insecure").hidden = false;
    button.hidden = true;
  }
  button.addEventListener("click", async () => {
    button.disabled = within(place, "failed").hidden = true;
    progress.hidden = false;
    try {
      await keepFor(user);
      navigator.storage.persist?.();
      const release = (await contact())?.release ?? "";
      await takeAlong({ id: pages[0], name: place.dataset.takeAlong ?? "", pages, release, at: 0 }, (done) => (progress.value = done));
    } catch {
      within(place, "failed").hidden = false;
    }
    button.disabled = false;
    progress.hidden = true;
    announce();
  });
}

/** @param {HTMLFormElement} leaving */
async function signOut(leaving) {
  const session = await contact();
  // With no signal the session would live on, and the next person would be signed in as this one.
  if (!session) return alert(box.dataset.needsSignal);
  await flush();
  const unsent = (await entries()).filter((entry) => !entry.answer).length + (await all("drafts")).length;
  // The editor keeps its own unsent edits there.
  const edits = Object.keys(localStorage).some((key) => !key.startsWith("offline-"));
  if ((unsent || edits) && !confirm(box.dataset.unsentWork)) return;
  await wipe();
  /** @type {HTMLInputElement} */ (leaving.elements.namedItem("csrfmiddlewaretoken")).value = session.token;
  leaving.submit();
}

/** @param {boolean} keeping Whether something was kept already. */
export async function start(keeping) {
  if (user && (keeping || form)) await keepFor(user).then(() => adoptSingleTests(user)).catch(() => null);
  addEventListener("outbox", () => show().catch(() => null));
  for (const place of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-take-along]"))) offerToTake(place);
  for (const leaving of /** @type {NodeListOf<HTMLFormElement>} */ (document.querySelectorAll(`form[action="${box.dataset.signOut}"]`))) {
    leaving.addEventListener("submit", (event) => {
      event.preventDefault();
      signOut(leaving).catch(() => leaving.submit());
    });
  }
  // Good news is told on one page. Any other stays until it is dismissed.
  for (const entry of await entries().catch(() => [])) if (entry.told) await remove("entries", entry.id);
  if (form) await keepForm(form);
  announce();
  addEventListener("online", sync);
  addEventListener("offline", sync);
  setInterval(async () => {
    if (state.link === "down" || (await entries().catch(() => [])).some((entry) => !entry.answer && !entry.errors)) sync();
  }, RETRY_MS);
  if (keeping || form) await sync();
}
