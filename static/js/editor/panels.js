/** The parts of the page that only show: networks, figures, budget bars, remarks and the state of saving. */

import { all, badgeFor, fill, one, setAttribute, setText, showList, stamp, svgFrom } from "./dom.js";

/** @import {Store} from "./store.js" */
/** @import {Badge, Path, Remark} from "./types.js" */

const rowPanes = all("[data-rows]");
const remarkLists = all("[data-remarks]");
const historyButtons = all("[data-command=undo], [data-command=redo]");

/**
 * @param {Store} store
 * @param {(remark: Pick<Remark, "table" | "row" | "field">) => void} goTo
 */
export function showPanels(store, goTo) {
  const { view } = store;
  const { network } = view;
  one("#editor").dataset.status = store.status;
  setAttribute(one("#editor"), "data-busy", store.queue.length > 0 && "true");
  one("#no-network").hidden = Boolean(network);
  one("#workspace").hidden = !network;
  one("#too-large").hidden = !network?.too_large;
  for (const part of rowPanes) part.hidden = Boolean(network?.too_large);
  showList(one("#saving"), [store.status], (status) => stamp(`saving-${status}`));
  showBadge("#study-verdict", view.networks.length ? view.verdict : null);
  showBadge("#network-verdict", network?.verdict);
  showBadge("#limits-verdict", network?.limits);
  fill(one("#figures"), network?.figures ?? {});
  showNetworks(store);
  showNotices(store);
  showList(one("#paths"), network?.paths ?? [], (path) => pathItem(path, goTo));
  one("#plots").hidden = !network?.plots.length;
  showList(one("#plots"), network?.plots ?? [], (plot) => {
    const item = stamp("plot-item", plot);
    item.append(svgFrom(plot.markup));
    return item;
  });
  for (const list of remarkLists) {
    const remarks = view.remarks.filter((each) => list.dataset.remarks.includes(each.kind));
    showList(list, remarks, (remark) => remarkItem(remark, store, goTo));
    const group = list.closest("[data-group]");
    group.hidden = !remarks.length;
    setText(one("[data-count]", group), String(remarks.length));
  }
  one("#passed").hidden = view.verdict.state !== "pass";
  one("#to-mend").hidden = one("#mending").hidden;
  showList(one("#legend"), network?.drawing ? [network.drawing.legend] : [], svgFrom);
  for (const button of historyButtons) {
    const steps = store.history[/** @type {"undo" | "redo"} */ (button.dataset.command)];
    setAttribute(button, "aria-disabled", !steps.length && !store.unsaved && "true");
  }
}

/**
 * @param {string} selector
 * @param {Badge | null | undefined} badge
 */
function showBadge(selector, badge) {
  showList(one(selector), badge ? [badge] : [], badgeFor);
}

/** @param {Store} store */
function showNetworks(store) {
  const networks = store.view.networks.map((each) => ({ ...each, current: each.id === store.view.network?.id }));
  showList(one("#networks"), networks, (network) => {
    const item = stamp("network-item", network);
    const button = one("button", item);
    button.prepend(badgeFor(network.verdict));
    setAttribute(button, "aria-current", network.current && "true");
    button.onclick = () => store.look(network.id);
    return item;
  });
}

/** @param {Store} store */
function showNotices(store) {
  showList(one("#trouble"), store.trouble && store.unsaved ? [store.trouble] : [], (trouble) =>
    stamp(`trouble-${trouble}`),
  );
  showList(one("#notes"), store.notes, (message) => stamp("note", { message }));
  showList(one("#parked"), store.parked, ({ action, message, canInsist }) => {
    const typed = action.edits.map((edit) => edit.text).filter((text) => text && !message.includes(text));
    const item = stamp("parked-item", { message, typed: typed.join(" · ").slice(0, 2000) });
    one("[data-insist]", item).hidden = !canInsist;
    one("[data-insist]", item).onclick = () => store.settle(action.key, true);
    one("[data-yield]", item).onclick = () => store.settle(action.key, false);
    return item;
  });
}

/**
 * @param {Path} path
 * @param {(remark: Pick<Remark, "table" | "row" | "field">) => void} goTo
 */
function pathItem(path, goTo) {
  const item = stamp("path-item", path);
  one("[data-worst]", item).hidden = !path.worst;
  one("button", item).onclick = () => goTo({ table: path.table, row: path.row, field: "node" });
  one(".bars", item).classList.toggle("split", path.bars.length > 1);
  for (const bar of path.bars) {
    const line = stamp("path-bar", bar);
    line.classList.toggle("broken", bar.broken);
    one(".bar", line).innerHTML = bar.markup;
    one(".bars", item).append(line);
  }
  return item;
}

/**
 * @param {Remark} remark
 * @param {Store} store
 * @param {(remark: Remark) => void} goTo
 */
function remarkItem(remark, store, goTo) {
  const item = stamp(`remark-${remark.kind}`, remark);
  const { fix } = remark;
  one("[data-go]", item).onclick = () => goTo(remark);
  one("[data-go]", item).disabled = !remark.table;
  one("[data-fix]", item).hidden = !fix;
  one("[data-fix]", item).onclick = () => fix && store.do([fix]);
  return item;
}
