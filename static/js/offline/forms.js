// A form with data-outbox keeps what is typed into it, and goes to the server through the outbox.

import { announce, clockFields, contact, entries, flush, send } from "./outbox.js";
import { get, put, remove } from "./store.js";

/**
 * @typedef {import("./store.js").Entry} Entry
 * @typedef {import("./store.js").Fields} Fields
 */

const RETRY_MS = 15000;

/** Version 4. `crypto.randomUUID` is missing over plain HTTP. */
function newId() {
  const digit = (/** @type {string} */ mask) => (+mask ^ (crypto.getRandomValues(new Uint8Array(1))[0] & (15 >> (+mask / 4)))).toString(16);
  return "10000000-1000-4000-8000-100000000000".replace(/[018]/g, digit);
}

/** @param {HTMLFormElement} form */
export async function keepForm(form) {
  const url = location.pathname + location.search;
  const part = (/** @type {string} */ name) => /** @type {HTMLElement} */ (form.querySelector(`[data-${name}]`));
  const controls = /** @type {HTMLInputElement[]} */ ([...form.elements]).filter((each) => each.name && each.type !== "submit");
  // Other hidden fields say which study the page was made for, so they are never put back.
  const typed = controls.filter((each) => each.type !== "hidden" || "kept" in each.dataset);
  const isChoice = (/** @type {HTMLInputElement} */ each) => ["checkbox", "radio"].includes(each.type);
  /** The refused entry that is being corrected keeps its place in the queue. @type {Entry | undefined} */
  let corrected;
  /** One that the phone had no room for, and that lives only in this page. @type {Entry | undefined} */
  let unkept;
  let busy = false;

  /** @returns {Fields} */
  function fields() {
    const filled = [...new FormData(form)].filter(([, value]) => typeof value === "string" || value.size);
    return filled.filter(([name]) => name !== "csrfmiddlewaretoken");
  }

  /** Photos are kept apart, so that a keystroke does not write them again. @param {boolean} photos */
  async function keepDraft(photos) {
    const own = fields().filter(([, value]) => (typeof value !== "string") === photos);
    try {
      await put("drafts", { id: photos ? `${url} photos` : url, fields: await copied(own) });
    } catch {
      part("full").hidden = false;
    }
  }

  const forgetDraft = () => Promise.all([remove("drafts", url), remove("drafts", `${url} photos`)]).catch(() => null);

  /** @param {Fields} kept */
  function restore(kept) {
    for (const control of typed) {
      const values = kept.filter(([name]) => name === control.name).map(([, value]) => value);
      if (isChoice(control)) control.checked = values.includes(control.value);
      else if (control.type === "file") {
        const chosen = new DataTransfer();
        for (const file of values) chosen.items.add(/** @type {File} */ (file));
        control.files = chosen.files;
      } else if (values.length) control.value = String(values[0]);
      if (control.type !== "hidden" && values.some(Boolean) && control.tagName !== "SELECT") control.closest("details")?.setAttribute("open", "");
    }
    dispatchEvent(new Event("change"));
  }

  /** @param {Record<string, string[]>} errors by field name */
  function showRefusal(errors) {
    for (const control of controls) {
      if (!(control.name in errors)) control.removeAttribute("aria-invalid");
      else {
        control.setAttribute("aria-invalid", "true");
        control.closest("details")?.setAttribute("open", "");
      }
    }
    const lines = Object.values(errors).flat().map((line) => Object.assign(document.createElement("p"), { textContent: line }));
    part("refused").replaceChildren(...lines);
    part("refused").hidden = !lines.length;
  }

  function startAfresh() {
    form.reset();
    for (const control of typed) if (control.type === "hidden") control.value = "";
    part("restored").hidden = true;
    dispatchEvent(new Event("change"));
  }

  /** @returns {Promise<Entry>} */
  async function newEntry() {
    const data = new FormData(form);
    const subjects = data.getAll(form.dataset.subjects ?? "").map(String);
    const ticked = controls.filter((each) => each.name === form.dataset.subjects && each.checked);
    const label = [form.dataset.outbox, ...ticked.map((each) => each.closest("label")?.textContent?.trim())].join(" · ");
    const last = (await entries().catch(() => [])).at(-1);
    // A corrected entry was made when it was first recorded.
    const clock = clockFields().map(([name, now]) => corrected?.fields.find(([kept]) => kept === name) ?? [name, now]);
    const own = fields().filter(([name]) => !clock.some(([taken]) => taken === name));
    const order = corrected?.order ?? (last?.order ?? 0) + 1;
    return { id: corrected?.id ?? newId(), user: document.body.dataset.user ?? "", order, url, label, subjects, fields: /** @type {Fields} */ ([...(await copied(own)), ...clock]) };
  }

  /** @param {Entry} entry */
  async function sendUnkept(entry) {
    const session = await contact();
    const tried = session ? await send(entry, session) : entry;
    unkept = tried.answer || tried.errors ? undefined : entry;
    part("full").hidden = !unkept;
    showRefusal(tried.errors ?? {});
    if (!tried.answer) return;
    await forgetDraft();
    location.assign(tried.answer.next);
  }

  async function submit() {
    showRefusal({});
    part("recorded").hidden = true;
    const entry = { ...(await newEntry()), ...(unkept && { id: unkept.id }) };
    try {
      await put("entries", entry);
    } catch {
      return sendUnkept(entry);
    }
    unkept = undefined;
    part("full").hidden = true;
    await forgetDraft();
    await flush();
    const tried = await get("entries", entry.id);
    if (tried?.answer) {
      await remove("entries", entry.id);
      location.assign(tried.answer.next);
    } else if (tried?.errors) {
      showRefusal(tried.errors);
      if (corrected) return;
      await Promise.all([keepDraft(false), keepDraft(true)]);
      await remove("entries", entry.id);
      announce();
    } else {
      corrected = undefined;
      history.replaceState(null, "", url);
      startAfresh();
      part("recorded").hidden = false;
      part("recorded").scrollIntoView({ block: "center" });
    }
  }

  async function submitOnce() {
    if (busy) return;
    busy = form.inert = true;
    try {
      await submit();
    } finally {
      busy = form.inert = false;
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submitOnce();
  });
  form.addEventListener("input", (event) => {
    // What is being edited must not go out half typed.
    unkept = undefined;
    keepDraft(/** @type {HTMLInputElement} */ (event.target).type === "file");
  });
  part("forget").addEventListener("click", () => forgetDraft().then(startAfresh));
  addEventListener("beforeunload", (event) => unkept && event.preventDefault());
  addEventListener("online", () => unkept && submitOnce());
  setInterval(() => unkept && submitOnce(), RETRY_MS);

  async function openKept() {
    const asked = await get("entries", location.hash.slice(1));
    if (asked?.errors) {
      corrected = asked;
      restore(asked.fields);
      showRefusal(asked.errors);
      return;
    }
    const [draft, photos] = await Promise.all([get("drafts", url), get("drafts", `${url} photos`)]);
    if (!draft && !photos) return;
    restore([...(draft?.fields ?? fields()), ...(photos?.fields ?? [])]);
    part("restored").hidden = false;
  }

  addEventListener("hashchange", openKept);
  await openKept().catch(() => null);
  form.dataset.ready = "";
}

/**
 * A chosen file is only a pointer to the camera's own, which the phone may delete.
 * @param {Fields} fields
 * @returns {Promise<Fields>}
 */
function copied(fields) {
  const copy = async (/** @type {File} */ file) => new File([await file.arrayBuffer()], file.name, { type: file.type });
  return Promise.all(fields.map(async ([name, value]) => [name, typeof value === "string" ? value : await copy(value)]));
}
