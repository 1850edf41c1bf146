// The test form's timers. Each keeps its start and end in the form, so it survives a closed browser.

const form = /** @type {HTMLFormElement} */ (document.getElementById("pressure-test"));
const field = (/** @type {string} */ name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** @param {HTMLElement} timer */
function runTimer(timer) {
  const name = timer.dataset.timer ?? "";
  const [minutes, began, ended] = [name, `${name}_began`, `${name}_ended`].map(field);
  const [display, reached, start, stop] = /** @type {HTMLElement[]} */ ([...timer.children]);
  const seconds = () => (began.value ? Math.max(0, Math.floor(((Number(ended.value) || Date.now()) - Number(began.value)) / 1000)) : 0);
  const enough = () => Boolean(began.value) && seconds() >= Number(timer.dataset.minutes) * 60;
  const show = () => {
    const running = Boolean(began.value) && !ended.value;
    start.hidden = running;
    stop.hidden = !running;
    display.textContent = [Math.floor(seconds() / 60), seconds() % 60].map((count) => String(count).padStart(2, "0")).join(":");
    if (running && enough() && reached.hidden && navigator.userActivation?.hasBeenActive) navigator.vibrate?.(400);
    reached.hidden = !enough();
  };
  const changed = (/** @type {HTMLElement} */ next) => {
    minutes.dispatchEvent(new Event("input", { bubbles: true }));
    show();
    next.focus();
  };
  start.addEventListener("click", () => {
    if (enough() && !confirm(timer.dataset.again)) return;
    [began.value, ended.value, minutes.value] = [String(Date.now()), "", ""];
    changed(stop);
  });
  stop.addEventListener("click", () => {
    if (!enough() && !confirm(timer.dataset.short)) return;
    ended.value = String(Date.now());
    // Rounded down, so that a test never looks longer than it was.
    minutes.value = (Math.floor(seconds() / 6) / 10).toLocaleString(document.documentElement.lang, { useGrouping: false });
    changed(start);
  });
  timer.hidden = false;
  show();
  addEventListener("change", show);
  setInterval(show, 500);
}

for (const timer of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll("[data-timer]"))) runTimer(timer);
