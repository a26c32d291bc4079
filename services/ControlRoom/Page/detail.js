import { get, messageOf, oneAtATime } from "./api.js";
import { byId, h, show } from "./dom.js";
import { openForm } from "./forms.js";
import { choose, nameOf, state, update, watch } from "./state.js";
import { clock, sentence, trainLink } from "./words.js";

export const startDetail = () => watch(["plan", "chosen", "tab"], draw);

const draw = oneAtATime(async () => {
  const { chosen } = state;
  if (state.tab !== "detail") return;
  try {
    show(byId("panel-detail"), !chosen ? h("p.muted", {}, "Choose a train or a station: on the map, in a chart, or by searching.")
      : chosen.kind === "train" ? train(await get("train", { id: chosen.id, call: chosen.call }))
      : station(await get("station", { id: chosen.id })));
  } catch (error) {
    show(byId("panel-detail"), h("p.notice", {}, sentence(messageOf(error))));
  }
});

/** @param {string} label @param {string} type @param {Record<string, string>} values */
const opener = (label, type, values) => h("button", { onclick: () => openForm(type, values) }, `${label}…`);

/** @param {TrainView} view */
function train({ id, text, calls, traced, causes, origin }) {
  const ahead = nameOf((calls.find((call) => !call.past && !call.cancelled) ?? calls[0]).station);
  return [
    h("p", {}, h("b", {}, text)),
    h("div.row", {},
      h("button", { onclick: () => update({ along: { train: id } }) }, "Diagram"),
      opener("Delay", "lateDeparture", { train: id, station: ahead }),
      opener("Failed", "failedTrain", { train: id }),
      opener("Pin", "keepRunning", { train: id })),
    h("div", {}, causes.length > 0 && [
      h("p"),
      h("h3", {}, `Why it is late at ${nameOf(calls[traced].station)}`),
      h("ol.chain", {},
        causes.map(({ time, train, call, text }) => h("li", {}, h("time.muted", {}, clock(time)), " ", trainLink(train, call), ` ${text}`)),
        origin && h("li", {}, h("b", {}, `Cause: ${origin}`))),
    ]),
    h("table.calls", {},
      h("thead", {}, h("tr", {}, ["Station", "Arr", "Dep", "Late", "Pl"].map((heading) => h("th", {}, heading)))),
      h("tbody", {}, calls.map((call) => h(
        "tr", { class: `${looksOf(call)} ${causes.length > 0 && call.call === traced ? "traced" : ""}` },
        h("td.wide", {},
          h("button.link", { onclick: () => choose({ kind: "station", id: call.station }) }, nameOf(call.station)),
          call.unit && h("div.muted", {}, `unit ${call.unit}`)),
        time(call.arrival, call.dueArrival),
        time(call.departure, call.dueDeparture),
        delay(call),
        platform(call))))),
  ];
}

/** @param {StationView} view */
const station = ({ name, calls, towards }) => [
  h("p", {}, h("b", {}, name)),
  h("div.row", {},
    opener("Close a platform", "platformClosure", { station: name }),
    opener("Block from here", "blockade", { from: name }),
    opener("No turns", "noTurn", { station: name })),
  h("table.calls", {},
    h("thead", {}, h("tr", {}, ["Time", "Train", "To", "Late", "Pl"].map((heading) => h("th", {}, heading)))),
    h("tbody", {}, calls.map((call, place) => h(
      "tr", { class: looksOf(call) },
      time(call.departure ?? call.arrival, call.dueDeparture ?? call.dueArrival),
      h("td", {}, trainLink(call.train, call.call)),
      h("td.wide", {}, call.arrival && !call.departure ? `ends here${call.unit ? `, ${call.unit}` : ""}` : nameOf(towards[place])),
      delay(call),
      platform(call))))),
];

/** @param {CallView} call */
const looksOf = (call) => (call.cancelled ? "cancelled" : call.past ? "past" : call.passes ? "passes" : "");

/** @param {string | null} planned @param {string | null} due */
const time = (planned, due) =>
  h("td", { title: due && `Timetabled ${clock(due)}` }, planned ? clock(planned) : h("s.muted", {}, clock(due)));

/** @param {CallView} call */
const delay = ({ train: id, call, delaySeconds }) => h("td.delay", {}, delaySeconds >= 30 && h(
  "button.link", { title: "Why?", onclick: () => choose({ kind: "train", id, call }) }, `+${Math.round(delaySeconds / 60)}`));

/** @param {CallView} call */
const platform = ({ platform: used, duePlatform, cancelled }) =>
  h("td", {}, !cancelled && (used === duePlatform ? used : [h("s.muted", {}, duePlatform), " ", h("b", {}, used)]));
