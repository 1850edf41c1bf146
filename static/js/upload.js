// A file's form previews on every change.

const chooser = /** @type {HTMLInputElement} */ (document.getElementById("id_file"));
const outcome = /** @type {HTMLElement} */ (document.getElementById("outcome"));

// A mended file has its old name, and choosing the same name again would be no change.
chooser.addEventListener("click", () => {
  chooser.value = "";
  // The answers about the last file go with it.
  outcome.replaceChildren();
});

chooser.form?.addEventListener("htmx:beforeRequest", (event) => {
  if (!chooser.files?.length) event.preventDefault();
});
