// The test form on site: its timers, and a copy of all that was typed, kept on the phone until the server has it.

const RETRY_MS = 15000;

const form = /** @type {HTMLFormElement} */ (document.getElementById("pressure-test"));
const storageKey = `pressure-test ${form.dataset.user} ${location.pathname}${location.search}`;
const part = (/** @type {string} */ name) => /** @type {HTMLElement} */ (form.querySelector(`[data-${name}]`));
const fields = /** @type {HTMLInputElement[]} */ ([...form.elements]).filter(
  (field) => field.name && field.type !== "file" && field.name !== "csrfmiddlewaretoken",
);

/** @type {Record<string, number>} When each running timer began. A clock time survives a locked screen and a reload. */
let started = {};
let unsent = false;
let sending = false;

function keep() {
  const values = fields.filter((field) => field.type !== "checkbox" || field.checked).map((field) => [field.name, field.value]);
  try {
    localStorage.setItem(storageKey, JSON.stringify({ values, started, unsent }));
  } catch {
    // Without storage the form still holds its values for as long as it is open.
  }
}

function forget() {
  try {
    localStorage.removeItem(storageKey);
  } catch {
    // Nothing was kept.
  }
}

function restore() {
  let kept;
  try {
    kept = JSON.parse(localStorage.getItem(storageKey) ?? "null");
  } catch {
    return;
  }
  if (!kept) return;
  const values = new URLSearchParams(kept.values);
  for (const field of fields) {
    if (field.type === "checkbox") field.checked = values.getAll(field.name).includes(field.value);
    else if (field.name !== "properties") field.value = values.get(field.name) ?? field.value;
  }
  ({ started, unsent } = kept);
  form.querySelector("details:has(:checked)")?.setAttribute("open", "");
  part("restored").hidden = false;
}

/** @param {HTMLElement} timer */
function runTimer(timer) {
  const name = timer.dataset.timer ?? "";
  const [display, reached, start, stop] = /** @type {HTMLCollectionOf<HTMLElement>} */ (timer.children);
  const seconds = () => Math.max(0, Math.floor((Date.now() - started[name]) / 1000));
  const show = () => {
    const running = name in started;
    start.hidden = running;
    stop.hidden = !running;
    if (!running) return;
    display.textContent = [Math.floor(seconds() / 60), seconds() % 60].map((count) => String(count).padStart(2, "0")).join(":");
    const enough = seconds() >= Number(timer.dataset.minutes) * 60;
    if (enough && reached.hidden && navigator.userActivation?.hasBeenActive) navigator.vibrate?.(400);
    reached.hidden = !enough;
  };
  start.addEventListener("click", () => {
    started[name] = Date.now();
    keep();
    show();
    stop.focus();
  });
  stop.addEventListener("click", () => {
    // Rounded down, so that a test never looks longer than it was.
    const minutes = Math.floor(seconds() / 6) / 10;
    const field = /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
    field.value = minutes.toLocaleString(document.documentElement.lang, { useGrouping: false });
    show();
    delete started[name];
    keep();
    show();
    start.focus();
  });
  timer.hidden = false;
  show();
  setInterval(show, 500);
}

/** @param {Record<string, string[]>} errors by field name */
function showRefusal(errors) {
  for (const field of form.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
  const lines = Object.entries(errors).map(([name, messages]) => {
    const field = form.querySelector(`[name="${name}"]`);
    field?.setAttribute("aria-invalid", "true");
    const label = field?.closest(".field")?.querySelector("legend, label")?.textContent;
    return Object.assign(document.createElement("p"), { textContent: [label, messages.join(" ")].filter(Boolean).join(": ") });
  });
  part("refused").replaceChildren(...lines);
  part("refused").hidden = lines.length === 0;
}

async function send() {
  if (sending) return;
  sending = unsent = true;
  keep();
  showRefusal({});
  try {
    const response = await fetch(location.href, { method: "POST", body: new FormData(form), headers: { Accept: "application/json" } });
    if (response.status >= 500) throw new Error(response.statusText);
    const answer = await response.json();
    unsent = false;
    if (answer.next) {
      forget();
      location.assign(answer.next);
      return;
    }
    showRefusal(answer.errors ?? { "": [answer.detail] });
    keep();
  } catch {
    // Still unsent. The form's entry id lets it be sent again without being recorded twice.
  }
  sending = false;
  part("unsent").hidden = !unsent;
}

restore();
for (const timer of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll("[data-timer]"))) runTimer(timer);
form.addEventListener("input", () => {
  // Readings that are being edited must not go out half typed.
  unsent = false;
  part("unsent").hidden = true;
  keep();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  send();
});
part("forget").addEventListener("click", () => {
  forget();
  location.assign(location.href);
});
addEventListener("online", () => unsent && send());
setInterval(() => unsent && send(), RETRY_MS);
if (unsent) send();
