// Saves each answer as it is given, and shows what the server now asks. A field that stays is never replaced, so none loses what is being typed.

const form = /** @type {HTMLFormElement} */ (document.getElementById("facts"));
const status = /** @type {HTMLElement} */ (document.getElementById("saving"));

/** Answers that the server has not accepted yet. @type {Map<string, string>} */
const unsaved = new Map();
let sending = Promise.resolve();

form.addEventListener("change", (event) => {
  const field = /** @type {HTMLInputElement} */ (event.target);
  if ("forButton" in field.dataset) return;
  unsaved.set(field.name, field.type === "checkbox" && !field.checked ? "" : field.value);
  sending = sending.then(() => send());
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const button = /** @type {HTMLButtonElement | null} */ (event.submitter);
  const newRoom = /** @type {HTMLInputElement | null} */ (form.querySelector("#new-room"));
  const pressed = newRoom && document.activeElement === newRoom ? newRoom.closest(".row")?.querySelector("button") : button;
  if (pressed?.dataset.ask && !confirm(pressed.dataset.ask)) return;
  /** @type {Record<string, string>} */
  const act = pressed?.name ? { [pressed.name]: pressed.value, "new-room": newRoom?.value ?? "" } : {};
  sending = sending.then(() => send(act));
});

// A click on a link ends the edit of a field, whose answer must arrive before the next page is made.
document.addEventListener("click", async (event) => {
  const link = /** @type {Element} */ (event.target).closest("a");
  if (!link || !unsaved.size || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  await sending;
  location.assign(link.href);
});

addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());

for (const name of ["focusin", "pointerover"]) {
  form.addEventListener(name, (event) => markDistance(/** @type {Element} */ (event.target)));
}

/** @param {Record<string, string>} [act] A button that was pressed. It is sent once, and never again by itself. */
async function send(act = {}) {
  const sent = new Map(unsaved);
  const body = new URLSearchParams([...sent, ...Object.entries(act), ["csrfmiddlewaretoken", form.csrfmiddlewaretoken.value]]);
  status.textContent = form.dataset.saving ?? "";
  try {
    const response = await fetch(location.href, { method: "POST", body });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (!response.ok || !page.getElementById("facts")) return fail(page.getElementById("refusal")?.textContent);
    for (const [name, value] of sent) {
      const refused = page.getElementById(name)?.getAttribute("aria-invalid") === "true";
      if (!refused && unsaved.get(name) === value) unsaved.delete(name);
    }
    show(page);
  } catch {
    fail();
  }
}

/** @param {string | null} [reason] */
function fail(reason) {
  const words = Object.assign(document.createElement("span"), { className: "error-text" });
  words.textContent = reason || (form.dataset.failed ?? "");
  status.replaceChildren(words);
}

/** @param {Document} page */
function show(page) {
  for (const fresh of /** @type {NodeListOf<HTMLElement>} */ (page.querySelectorAll("[data-shape]"))) reshape(fresh);
  for (const fresh of page.querySelectorAll("[data-shown], [data-live], #saving")) {
    const shown = document.getElementById(fresh.id);
    shown?.toggleAttribute("hidden", fresh.hasAttribute("hidden"));
    // What is answered during this visit stays in view, and what opens again comes into view.
    if (!fresh.hasAttribute("data-settled")) shown?.removeAttribute("data-settled");
    if (!fresh.hasAttribute("data-shown") && shown && shown.innerHTML !== fresh.innerHTML) update(shown, fresh);
  }
  for (const fresh of /** @type {NodeListOf<HTMLInputElement>} */ (page.querySelectorAll("#facts :is(input, select)[id]"))) {
    const field = /** @type {HTMLInputElement | null} */ (document.getElementById(fresh.id));
    if (!field) continue;
    if (fresh.ariaInvalid) field.ariaInvalid = fresh.ariaInvalid;
    if (unsaved.has(field.name) || isBeingTyped(field)) continue;
    if (field.type === "radio" || field.type === "checkbox") field.checked = fresh.checked;
    else field.value = fresh.value;
  }
  if (document.activeElement) markDistance(document.activeElement);
}

/** @param {HTMLInputElement} field */
function isBeingTyped(field) {
  return field === document.activeElement && !("forButton" in field.dataset);
}

/**
 * Rooms and openings come and go. Those that stay are left alone, and a field that is made anew keeps its focus.
 * @param {HTMLElement} fresh
 */
function reshape(fresh) {
  const shown = document.getElementById(fresh.id);
  if (!shown || shown.dataset.shape === fresh.dataset.shape) return;
  const active = /** @type {HTMLInputElement} */ (document.activeElement);
  const hadFocus = shown.contains(active);
  shown.dataset.shape = fresh.dataset.shape;
  const parts = [...fresh.children].map((part) => document.getElementById(part.id) ?? document.importNode(part, true));
  for (const part of [...shown.children]) if (!parts.includes(part)) part.remove();
  parts.forEach((part, index) => shown.children[index] === part || shown.insertBefore(part, shown.children[index] ?? null));
  if (hadFocus && !active.isConnected) (document.getElementById(active.id) ?? shown.querySelector("select"))?.focus();
}

/**
 * A link stays the same element, or it would lose the focus and a click under way.
 * @param {Element} shown @param {Element} fresh
 */
function update(shown, fresh) {
  if (fresh.querySelector("button, table")) return shown.replaceChildren(...fresh.childNodes);
  const links = shown.querySelectorAll("a");
  const freshLinks = fresh.querySelectorAll("a");
  if (!links.length || links.length !== freshLinks.length) return shown.replaceChildren(...fresh.childNodes);
  links.forEach((link, index) => {
    link.setAttribute("href", freshLinks[index].getAttribute("href") ?? "");
    if (link.innerHTML !== freshLinks[index].innerHTML) link.replaceChildren(...freshLinks[index].childNodes);
  });
}

/** @param {Element} target */
function markDistance(target) {
  const row = /** @type {HTMLElement | null} */ (target.closest(".distance"));
  for (const marked of form.querySelectorAll("g.marked")) marked.classList.remove("marked");
  row?.closest(".terminal")?.querySelector(`g[data-letter="${row.dataset.letter}"]`)?.classList.add("marked");
}
