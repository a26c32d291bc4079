import { arrange, byId, svg } from "./dom.js";
import { now } from "./live.js";
import { state } from "./state.js";
import { minutes, trainName } from "./words.js";

/** Shape and size say as much as colour does. */
const looks = [
  { from: 300, name: "very-late", shape: "M8 0L0 6L-6 0L0-6z" },
  { from: 60, name: "late", shape: "M6 0L-4 5V-5z" },
  { from: -Infinity, name: "on-time", shape: "M4.5 0L-3 3.2V-3.2z" },
];
const emptyLook = { name: "empty", shape: "M6 0L3 3.5H-4V-3.5H3z" };
const mostLabels = 8;

/** @typedef {{ train: MovingTrain, group: Element, shape: Element, key: string, drawn: string }} Marker */

/** @type {Marker[]} */
let markers = [];
let scale = 1;

/**
 * Gives each train a marker, or leaves it the one that it has. The latest lie on top.
 * @param {MovingTrain[]} some @param {number} size @param {boolean} roomy Names them too.
 */
export function placeTrains(some, size, roomy) {
  const trains = some.toSorted((one, other) => one.delaySeconds - other.delaySeconds);
  const kept = new Map(markers.map((marker) => [marker.key, marker]));
  scale = size;
  markers = trains.map((train, place) => {
    const { id, delaySeconds, empty } = train;
    const look = empty ? emptyLook : (looks.find(({ from }) => delaySeconds >= from) ?? looks[0]);
    const selected = state.chosen?.kind === "train" && state.chosen.id === id;
    const named = selected || (roomy && look === looks[0] && place >= trains.length - mostLabels);
    const name = trainName(id);
    const lateness = delaySeconds < 60 ? "on time" : `${minutes(delaySeconds)} late`;
    const tip = `${name}, ${empty ? "empty" : lateness}`;
    const key = `${look.name} ${selected} ${named} ${size} ${id} ${tip}`;
    const old = kept.get(key);
    if (old && kept.delete(key)) return { ...old, train };
    const shape = svg("path", { d: look.shape, class: look.name });
    const group = svg(
      "g.train",
      { "data-train": id, "data-tip": tip, class: selected && "selected" },
      shape,
      named &&
        svg(
          "text",
          { x: 9 * size, y: -6 * size },
          delaySeconds < 60 ? name : `${name} +${Math.round(delaySeconds / 60)}`,
        ),
    );
    return { train, group, shape, key, drawn: "" };
  });
  arrange(
    byId("map-trains"),
    markers.map((marker) => marker.group),
  );
}

/** Puts each train where the plan has it at this moment. @param {{ x: number, y: number }[]} points By station. */
export function moveTrains(points) {
  const time = (now() - Date.parse(state.plan?.now ?? "")) / 1000;
  for (const marker of markers) {
    const { path } = marker.train;
    const leg = Math.max(
      1,
      path.findIndex(([, arrival], place) => place > 0 && (arrival > time || place === path.length - 1)),
    );
    const [[origin, , left], [destination, arrives]] = [path[leg - 1], path[leg]];
    const [from, to] = [points[origin], points[destination]];
    if (!from || !to) continue;
    const share = Math.min(1, Math.max(0, (time - left) / Math.max(1, arrives - left)));
    const angle = Math.atan2(to.y - from.y, to.x - from.x);

    // Each keeps to its right, so that two that meet are both seen.
    const x = from.x + share * (to.x - from.x) - 4 * scale * Math.sin(angle);
    const y = from.y + share * (to.y - from.y) + 4 * scale * Math.cos(angle);
    const present = time >= path[0][1] && time <= path[path.length - 1][2];
    const drawn = present ? `translate(${x.toFixed(1)} ${y.toFixed(1)})` : "scale(0)";
    if (drawn === marker.drawn) continue;
    marker.drawn = drawn;
    marker.group.setAttribute("transform", drawn);
    marker.shape.setAttribute("transform", `rotate(${(angle * 180) / Math.PI}) scale(${scale})`);
  }
}
