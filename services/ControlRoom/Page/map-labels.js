import { svg } from "./dom.js";

/** @typedef {{ x: number, y: number }} Point */
/** @typedef {{ station: StationPoint, at: Point, notable: boolean }} Named */
/** @typedef {Point & { halfWidth: number }} Spot The middle of a name. */

const mostNames = 120;

/** Half the height of a name, and of the width of a letter, in pixels of the laptop layout. */
const [halfHeight, halfLetter] = [5.5, 3.3];

/**
 * Names go first to what matters now, then to the busiest stations. Each takes the free side of its station where it hides least track.
 * @param {Named[]} stations Those in view. @param {Point[]} track Places along the lines in view.
 * @param {{ width: number, height: number, size: number, gap: number }} map The gap is kept between names that are not notable.
 */
export function stationNames(stations, track, { width, height, size, gap }) {
  const weight = (/** @type {Named} */ one) => (one.notable ? Infinity : one.station.calls);
  /** @type {Spot[]} */
  const taken = [];
  return stations.toSorted((one, other) => weight(other) - weight(one) || 0).slice(0, mostNames).map(({ station, at, notable }) => {
    const free = spotsAround(at, station.name.length * halfLetter * size).filter((spot) => isFree(spot, notable ? 0 : gap));
    const best = free.map((spot) => ({ spot, hidden: trackUnder(spot) })).sort((one, other) => one.hidden - other.hidden)[0]?.spot;
    if (!best) return null;
    taken.push(best);
    const attributes = { x: best.x, y: best.y, dy: "0.35em", "text-anchor": "middle", "data-name-of": station.id };
    return svg("text", { ...attributes, class: notable && "strong" }, station.name);
  });

  /** Above, below, to the right and to the left, as far as the map has room. @param {Point} at @param {number} halfWidth */
  function spotsAround({ x, y }, halfWidth) {
    const middle = Math.max(halfWidth, Math.min(x, width - halfWidth));
    const aside = halfWidth + 9 * size;
    return [{ x: middle, y: y - 13 * size }, { x: middle, y: y + 13 * size }, { x: x + aside, y }, { x: x - aside, y }]
      .filter((spot) => spot.x >= halfWidth && spot.x <= width - halfWidth)
      .filter((spot) => spot.y >= halfHeight * size && spot.y <= height - halfHeight * size)
      .map((spot) => ({ ...spot, halfWidth }));
  }

  /** @param {Spot} spot @param {number} clear */
  function isFree({ x, y, halfWidth }, clear) {
    return taken.every((other) =>
      Math.abs(other.x - x) > other.halfWidth + halfWidth + clear || Math.abs(other.y - y) > 2 * halfHeight * size + clear);
  }

  /** @param {Spot} spot */
  function trackUnder({ x, y, halfWidth }) {
    return track.filter((point) => Math.abs(point.x - x) < halfWidth + 2 * size && Math.abs(point.y - y) < (halfHeight + 2) * size).length;
  }
}
