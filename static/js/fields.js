// Fields speak the page's language and not the browser's, and a secret is copied with one press.

function nameChosenFiles() {
  for (const picker of document.querySelectorAll(".picker")) {
    const shown = /** @type {HTMLElement} */ (picker.querySelector("[data-none]"));
    shown.textContent = picker.querySelector("input")?.files?.[0]?.name ?? "";
  }
}

for (const name of ["change", "click", "pageshow"]) addEventListener(name, nameChosenFiles);

/** @type {Set<HTMLInputElement>} */
const reworded = new Set();

/** @param {Event} event */
function reword(event) {
  const field = /** @type {HTMLInputElement} */ (event.target);
  const { missing, noAddress } = document.body.dataset;
  const words = field.validity.valueMissing ? missing : field.type === "email" && field.validity.typeMismatch && noAddress;
  if (!words) return;
  field.setCustomValidity(words);
  reworded.add(field);
}

// A field stays invalid for as long as it has our words, and a script may fill it, so any click clears them too.
function clearWords() {
  for (const field of reworded) field.setCustomValidity("");
  reworded.clear();
}

addEventListener("invalid", reword, true);
for (const name of ["input", "click"]) addEventListener(name, clearWords, true);

for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-copy]"))) {
  button.addEventListener("click", async () => {
    const source = /** @type {HTMLElement} */ (document.getElementById(button.dataset.copy ?? ""));
    getSelection()?.selectAllChildren(source);
    // Plain HTTP has no clipboard, so there the selection is all.
    if (!navigator.clipboard) return;
    await navigator.clipboard.writeText(source.textContent);
    button.textContent = button.dataset.done ?? "";
  });
}
