import { svg } from "./dom.js";

/** @typedef {{ x: number, y: number }} Point */
/** @typedef {{ station: StationPoint, at: Point, notable: boolean }} Named */
/** @typedef {Point & { halfWidth: number }} Spot The middle of a name. */

const mostNames = 120;

/** Half the height of a name, and of the width of a letter, in pixels of the laptop layout. */
const [halfHeight, halfLetter] = [5.5, 3.3];

/**
 * Names go first to what matters now, then to the busiest stations. Each takes the free side of its station where it
 * hides least track.
 * @param {Named[]} stations Those in view. @param {Point[]} track Places along the lines in view.
 * @param {{ width: number, height: number, size: number, gap: number }} map The gap is kept between names that are not
 * notable.
 */
export function stationNames(stations, track, { width, height, size, gap }) {
  const weight = (/** @type {Named} */ one) => (one.notable ? Infinity : one.station.calls);
  /** @type {Spot[]} */
  const taken = [];
  return stations
    .toSorted((one, other) => weight(other) - weight(one) || 0)
    .slice(0, mostNames)
    .map(({ station, at, notable }) => {
      const halfWidth = station.name.length * halfLetter * size;

      // Beside its station, a name that lies along the line would seem to be that of a neighbour.
      const spots = [
        ...spotsAboveAndBelow(at, halfWidth),
        ...spotsBeside(at, halfWidth).filter((spot) => trackUnder(spot, 3 * size) === 0),
      ];
      const free = spots.filter((spot) => isInView(spot) && isFree(spot, notable ? 0 : gap));
      const best = free
        .map((spot) => ({ spot, hidden: trackUnder(spot) }))
        .sort((one, other) => one.hidden - other.hidden)[0]?.spot;
      if (!best) return null;
      taken.push(best);
      const attributes = { x: best.x, y: best.y, dy: "0.35em", "text-anchor": "middle", "data-name-of": station.id };
      return svg("text", { ...attributes, class: notable && "strong" }, station.name);
    });

  /** @param {Point} at @param {number} halfWidth */
  function spotsAboveAndBelow({ x, y }, halfWidth) {
    const withinEdges = Math.max(halfWidth, Math.min(x, width - halfWidth));
    return [-13, 13].map((down) => ({ x: withinEdges, y: y + down * size, halfWidth }));
  }

  /** @param {Point} at @param {number} halfWidth */
  function spotsBeside({ x, y }, halfWidth) {
    return [1, -1].map((side) => ({ x: x + side * (halfWidth + 9 * size), y, halfWidth }));
  }

  /** @param {Spot} spot */
  function isInView({ x, y, halfWidth }) {
    return x >= halfWidth && x <= width - halfWidth && y >= halfHeight * size && y <= height - halfHeight * size;
  }

  /** @param {Spot} spot @param {number} clear */
  function isFree({ x, y, halfWidth }, clear) {
    return taken.every(
      (other) =>
        Math.abs(other.x - x) > other.halfWidth + halfWidth + clear ||
        Math.abs(other.y - y) > 2 * halfHeight * size + clear,
    );
  }

  /** @param {Spot} spot @param {number} margin Counts the track that is this near as well. */
  function trackUnder({ x, y, halfWidth }, margin = 0) {
    const [across, down] = [halfWidth + 2 * size + margin, (halfHeight + 2) * size + 2 * margin];
    return track.filter((point) => Math.abs(point.x - x) < across && Math.abs(point.y - y) < down).length;
  }
}
