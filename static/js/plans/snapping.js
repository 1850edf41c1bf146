/** The ends of a plan's lines, and the directions of its walls. */

/** @import {Point} from "../editor/types.js" */
/** @typedef {{width: number, walls: number[], snaps: number[]}} Snaps In the picture's pixels. */

/** @type {Map<string, Promise<Snaps | null>>} */
const loaded = new Map();

/**
 * @param {string} picture Its address.
 * @returns {Promise<Snaps | null>} Null if the project does not have it.
 */
export function loadSnaps(picture) {
  const fetched = () =>
    fetch(`${picture}snaps/`, { headers: { Accept: "application/json" } })
      .then((response) => (response.ok ? response.json() : null))
      .catch(() => (loaded.delete(picture), null));
  if (!loaded.has(picture)) loaded.set(picture, fetched());
  return /** @type {Promise<Snaps | null>} */ (loaded.get(picture));
}

/**
 * A plain loop is quick enough: 40,000 points take a fraction of a frame.
 * @param {number[]} snaps
 * @param {Point} point
 * @param {number} reach
 * @returns {Point | null}
 */
export function nearestSnap(snaps, [x, y], reach) {
  let [best, least] = [-1, reach * reach];
  for (let at = 0; at < snaps.length; at += 2) {
    const distance = (snaps[at] - x) ** 2 + (snaps[at + 1] - y) ** 2;
    if (distance < least) [best, least] = [at, distance];
  }
  return best < 0 ? null : [snaps[best], snaps[best + 1]];
}

/**
 * The point nearest to `point` on a line from `start` that runs along a wall, or square to one.
 * @param {Point} start
 * @param {Point} point
 * @param {number[]} walls Degrees, anticlockwise, with y growing downward.
 * @returns {Point}
 */
export function alongWalls(start, point, walls) {
  const [x, y] = [point[0] - start[0], point[1] - start[1]];
  const ways = walls.flatMap((degrees) => [degrees, degrees + 90]).map((degrees) => turned([1, 0], degrees));
  const reach = (/** @type {Point} */ way) => way[0] * x + way[1] * y;
  const way = ways.reduce((best, each) => (Math.abs(reach(each)) > Math.abs(reach(best)) ? each : best));
  return [start[0] + way[0] * reach(way), start[1] + way[1] * reach(way)];
}

/**
 * @param {Point} way
 * @param {number} degrees
 * @returns {Point}
 */
export function turned([x, y], degrees) {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [x * cos + y * sin, y * cos - x * sin];
}

/**
 * @param {Point} a
 * @param {Point} b
 */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
