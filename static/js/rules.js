// Shows a table's rows with only the conditions on which it depends, and asks before unsaved typing is left.

function showChosenConditions() {
  for (const box of document.querySelectorAll("input[name=depends]")) {
    if (!(box instanceof HTMLInputElement)) continue;
    for (const part of document.querySelectorAll(`[data-condition="${box.value}"]`)) {
      part.toggleAttribute("hidden", !box.checked);
    }
  }
}

let unsaved = false;
const form = document.querySelector("form[data-unsaved]");
form?.addEventListener("input", () => {
  unsaved = true;
  showChosenConditions();
});
form?.addEventListener("submit", () => (unsaved = false));
window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
showChosenConditions();
