import { h } from "./dom.js";
import { shortened } from "./lists.js";
import { clock, minutes, stationLink } from "./words.js";

/** The stations without trains, and the buses that they call for. @param {LostServiceView} lost */
export const lostServiceLists = ({ stations, buses }) => [
  list("unserved", "Stations without service", stations, stationRow),
  list("buses", "Buses called for", buses, ({ text }) => h("li", {}, text)),
];

/** @template T @param {string} id @param {string} title @param {T[]} items @param {(item: T) => Child} row */
const list = (id, title, items, row) =>
  items.length > 0 && [
    h("h3", { "data-key": id }, title),
    h("ul.list", { id, "data-key": `${id} list` }, shortened(id, items, row)),
  ];

/** @param {UnservedView} period */
const stationRow = ({ station, from, until }) =>
  h(
    "li",
    {},
    stationLink(station),
    ` ${clock(from)} to ${clock(until)}, `,
    h("b", {}, minutes((Date.parse(until) - Date.parse(from)) / 1000)),
  );
