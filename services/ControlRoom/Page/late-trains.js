import { h } from "./dom.js";
import { shortened } from "./lists.js";
import { minutes, number, stationLink, timeOf, trainLink } from "./words.js";

/**
 * Those that count as late in the day's figures, and then the others that are behind.
 * @param {DelayedTrain[]} trains
 */
export function lateTrains(trains) {
  const late = trains.filter((train) => train.late);
  const slightly = trains.filter((train) => !train.late);
  return [
    h("h3", {}, `Late trains (${number(late.length)})`),
    late.length > 0 ? table("late trains", late) : h("p.muted", {}, "No arrival to come is 3 min late or more."),
    slightly.length > 0 && [
      h("h3", {}, `Less than 3 min late (${number(slightly.length)})`),
      table("slightly late trains", slightly),
    ],
    h("p.muted", {}, "Choose a train or a station here, on the map, in a chart, or by searching."),
  ];
}

/** @param {string} key @param {DelayedTrain[]} trains */
function table(key, trains) {
  const [rows, more] = shortened(key, trains, row, "p");
  return [
    h(
      "table.calls",
      { "data-key": key, "aria-label": key },
      h(
        "thead",
        {},
        h(
          "tr",
          {},
          ["Train", "Late", "Latest at", "Arr"].map((heading) => h("th", {}, heading)),
        ),
      ),
      h("tbody", {}, rows),
    ),
    more,
  ];
}

/** @param {DelayedTrain} train */
const row = ({ train, line, call, station, arrival, delaySeconds, late }) =>
  h(
    "tr",
    { "data-key": train },
    h("td.train", {}, trainLink(train, call), line && h("span.muted", {}, ` ${line}`)),
    h("td", {}, late ? h("b", {}, `+${minutes(delaySeconds)}`) : `+${delaySeconds} s`),
    h("td.wide", {}, stationLink(station)),
    h("td", {}, timeOf(arrival)),
  );
