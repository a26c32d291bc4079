import { byId, inputById, show, svg } from "./dom.js";
import { pickStation } from "./forms.js";
import { makeMovable, unit } from "./gestures.js";
import { isToCome } from "./live.js";
import { stationNames } from "./map-labels.js";
import { moveTrains, placeTrains } from "./map-trains.js";
import { choose, state, watch } from "./state.js";
import { count } from "./words.js";

/** @typedef {{ x: number, y: number }} Point */

const map = byId("map");
const crowd = 60;

/** The place in the middle, the pixels in one of the network's units, and who chose them. */
const view = { x: 0, y: 0, scale: 1, whole: 1, set: /** @type {"whole" | "following" | "by hand"} */ ("whole") };

/** By station, in pixels. @type {Point[]} */
let points = [];
let frame = 0;

/** Kept here, since asking an element for its size lays the page out. */
let [width, height, size] = [0, 0, 1];

/** What the lines and stations on show were drawn from. A new plan seldom changes it. */
let drawnFrom = "";

/** The last disruption that the map went to. @type {string | undefined} */
let followed;

export function startMap() {
  makeMovable(map, { pan, zoom, tap });
  byId("map-in").onclick = () => zoom(1.6, width / 2, height / 2);
  byId("map-out").onclick = () => zoom(1 / 1.6, width / 2, height / 2);
  byId("map-fit").onclick = fit;
  byId("zones").onchange = redraw;
  measure();
  new ResizeObserver(measure).observe(/** @type {Element} */ (map.parentElement));
  watch(["network"], fit);
  watch(["plan", "status", "picked", "tab"], redraw);
  watch(["status", "network"], followDisruptions);
  watch(["chosen"], reveal);
  setInterval(() => document.hidden || moveTrains(points), 250);
}

function measure() {
  [width, height, size] = [map.clientWidth, map.clientHeight, unit()];
  if (view.set === "whole") fit();
  else redraw();
}

/** Brings these stations into view. @param {string[]} ids */
export function frameStations(ids) {
  if (width === 0 || ids.length === 0) return;
  const stations = ids.flatMap((id) => state.stations.get(id) ?? []);
  const scale = centreOn(stations, 0.35);
  view.scale = Math.max(view.whole, Math.min(scale, (view.whole * Math.sqrt(state.stations.size)) / 3));
  view.set = "by hand";
  redraw();
}

function fit() {
  if (!state.network || width === 0) return;
  view.scale = view.whole = Math.min(centreOn(state.network.stations, 0.84), 1e6);
  view.set = "whole";
  redraw();
}

/** Returns the scale at which they fill that share of the map. @param {Point[]} places @param {number} share */
function centreOn(places, share) {
  const [xs, ys] = [places.map((place) => place.x), places.map((place) => place.y)];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  Object.assign(view, { x: (left + right) / 2, y: (top + bottom) / 2 });
  return share * Math.min(width / (right - left), height / (bottom - top));
}

/** @param {number} dx @param {number} dy */
function pan(dx, dy) {
  Object.assign(view, { x: view.x - dx / view.scale, y: view.y - dy / view.scale, set: "by hand" });
  redraw();
}

/** @param {number} factor @param {number} x @param {number} y */
function zoom(factor, x, y) {
  const [dx, dy] = [x - width / 2, y - height / 2];
  pan(-dx, -dy);
  view.scale = Math.min(Math.max(view.scale * factor, view.whole / 2), view.whole * 200);
  pan(dx, dy);
}

/** @param {Element} target */
function tap(target) {
  const read = (/** @type {string} */ name) => target.closest(`[${name}]`)?.getAttribute(name);
  const station = read("data-station") ?? read("data-name-of");
  const train = read("data-train");
  if (station && !pickStation(station)) choose({ kind: "station", id: station });
  if (train) choose({ kind: "train", id: train });
}

/** On a large network a disruption is a speck, so the map goes there, unless the controller has put it elsewhere. */
function followDisruptions() {
  const newest = state.status?.disruptions.findLast((disruption) => !disruption.cleared);
  if (view.set === "by hand" || state.stations.size <= crowd || width === 0 || newest?.id === followed) return;
  followed = newest?.id;
  if (!newest) return fit();
  frameStations(newest.stations);
  view.set = "following";
}

function reveal() {
  const { chosen, network, plan } = state;
  const place =
    chosen?.kind === "train"
      ? plan?.trains.find((train) => train.id === chosen.id)?.path[0][0]
      : network?.stations.findIndex((station) => station.id === chosen?.id);
  if (network && place !== undefined && points[place] && !isVisible(points[place]))
    frameStations([network.stations[place].id]);
  redraw();
}

function redraw() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(draw);
}

/** @param {Point} point */
const isVisible = ({ x, y }) => x > 0 && y > 0 && x < width && y < height;

/** @param {Point} one @param {Point} other */
const halfway = (one, other) => ({ x: (one.x + other.x) / 2, y: (one.y + other.y) / 2 });

/** @param {Point[]} along */
const pathOf = (along) => `M${along.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

function draw() {
  const { network, plan, status } = state;
  if (!network || !plan) return;
  const open = status?.disruptions.filter(({ cleared, stations }) => !cleared && stations.length > 0) ?? [];
  const picked = state.tab === "enter" ? state.picked : state.chosen?.kind === "station" ? [state.chosen.id] : [];
  const zones = inputById("zones").checked ? plan.zones : [];
  const room = ((view.scale / view.whole) * Math.min(width, height)) / Math.sqrt(network.stations.length);
  const marks = open.map((one) => [one.stations, one.closed, isToCome(one)]);
  const from = JSON.stringify([network.id, view, width, height, size, marks, picked, zones, plan.ways]);
  if (from !== drawnFrom) drawLines(network, open, picked, zones, room);
  drawnFrom = from;
  map.classList.toggle("picking", state.tab === "enter");
  placeTrains(plan.trains.filter(comesIntoView), Math.min(size * 1.2, Math.max(0.6, room / 35)), room > 55 * size);
  moveTrains(points);
}

/** Whether the box around its path meets the view, with room for its marker. @param {MovingTrain} train */
function comesIntoView({ path }) {
  const [places, margin] = [path.map(([station]) => points[station]), 20 * size];
  return (
    places.some(({ x }) => x > -margin) &&
    places.some(({ x }) => x < width + margin) &&
    places.some(({ y }) => y > -margin) &&
    places.some(({ y }) => y < height + margin)
  );
}

/**
 * @param {NetworkView} network
 * @param {DisruptionView[]} open
 * @param {string[]} picked
 * @param {number[]} zones By station, if shown.
 * @param {number} room Roughly the pixels between neighbouring stations.
 */
function drawLines(network, open, picked, zones, room) {
  points = network.stations.map(({ x, y }) => ({
    x: width / 2 + (x - view.x) * view.scale,
    y: height / 2 + (y - view.y) * view.scale,
  }));
  const placeOf = new Map(network.stations.map((station, place) => [station.id, points[place]]));
  const lines = Map.groupBy(network.sections, ({ from, to }) =>
    zones[from] && zones[from] === zones[to] ? `zone-${zones[from] % 4}` : "",
  );
  const radius = Math.min(3.5 * size, Math.max(1.3, room / 14));
  const visible = network.stations.filter((_, place) => isVisible(points[place]));
  const pointsOf = (/** @type {string[]} */ ids) => ids.flatMap((id) => placeOf.get(id) ?? []);
  const notable = new Set([...picked, ...open.flatMap(({ stations }) => [stations[0], stations[stations.length - 1]])]);
  const named = visible.map((station) => ({
    station,
    at: pointsOf([station.id])[0],
    notable: notable.has(station.id),
  }));
  const track = [...points, ...network.sections.map(({ from, to }) => halfway(points[from], points[to]))].filter(
    isVisible,
  );
  const gap = (visible.length > crowd ? 22 : 2) * size;
  byId("map-lines").replaceChildren();
  show(
    byId("map-lines"),
    zoneLabels(zones),
    [...lines].map(([zone, some]) =>
      svg("path.line", { class: zone, d: some.map(({ from, to }) => pathOf([points[from], points[to]])).join("") }),
    ),

    state.plan?.ways.map((way) => wayMark(way, pointsOf(way.stations))),

    // Names lie under the stations, so that one station's name never takes a click that is meant for another.
    (zones.length === 0 || radius > 2) && stationNames(named, track, { width, height, size, gap }),
    open.map((disruption) => disruptionMark(disruption, pointsOf(disruption.stations))),
    visible.map(({ id, name }) =>
      svg(
        "g",
        { "data-station": id, "data-tip": name, transform: `translate(${placeOf.get(id)?.x} ${placeOf.get(id)?.y})` },
        svg("circle", { r: radius + 4, fill: "transparent" }),
        (radius > 1.5 || picked.includes(id)) &&
          svg("circle.station", { r: radius, class: picked.includes(id) && "picked" }),
      ),
    ),
  );
}

/** @param {DisruptionView} disruption @param {Point[]} along */
function disruptionMark(disruption, along) {
  const { closed } = disruption;
  const { x, y } = halfway(along[(along.length - 1) >> 1], along[along.length >> 1]);
  const arm = 6 * size;
  const look = closed ? "closed" : "restricted";
  return svg(
    "g",
    { class: isToCome(disruption) && "to-come" },
    along.length > 1
      ? svg("path", { class: look, d: pathOf(along) })
      : svg("circle", { class: look, cx: x, cy: y, r: 1.5 * arm }),
    closed &&
      svg("path.cross", { d: `M${x - arm} ${y - arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}` }),
  );
}

/** @param {WayView} way @param {Point[]} along */
const wayMark = ({ kind, text, trains }, along) =>
  svg("path", {
    class: kind === "diversion" ? "diversion" : "empty-run",
    d: pathOf(along),
    "data-tip": `${text}: ${count(trains.length, "train")}`,
  });

/** @param {number[]} zones By station. */
const zoneLabels = (zones) =>
  [...Map.groupBy(zones.length > 0 ? points : [], (_, place) => zones[place])].map(([zone, some]) => {
    const mean = (/** @type {"x" | "y"} */ axis) => some.reduce((sum, point) => sum + point[axis], 0) / some.length;
    return svg("text.zone", { x: mean("x"), y: mean("y"), "text-anchor": "middle" }, `Zone ${zone}`);
  });
