// Loads the outbox only in a browser that keeps something, or on a page that offers to.

let keeping = false;
try {
  keeping = Object.keys(localStorage).some((key) => /^(offline-owner|pressure-test )/.test(key));
} catch {
  // Storage is switched off, so nothing is kept.
}

if (keeping || document.querySelector("form[data-outbox], [data-take-along], #bundles")) {
  import("./status.js").then(({ start }) => start(keeping));
}
