import { get, messageOf, oneAtATime } from "./api.js";
import { crewList, dutyDetail } from "./crews.js";
import { byId, h, show } from "./dom.js";
import { openForm } from "./forms.js";
import { lateTrains } from "./late-trains.js";
import { lengthOf, moreRow } from "./lists.js";
import { now } from "./live.js";
import { choose, nameOf, state, update, watch } from "./state.js";
import { clock, minutes, sentence, stationLink, timeOf, trainLink, trainName } from "./words.js";

/** A train that is at a station for longer than this, in milliseconds, is said to stand there. */
const longStay = 5 * 60_000;

/** A longer chain behind a wait is folded, so that the train's other waits and its calls stay in sight. */
const mostLinks = 3;

const panel = byId("panel-detail");

/** What the panel is about, and what it last showed of that. */
let shown = { subject: "", content: /** @type {() => Child} */ (() => null) };

export const startDetail = () => watch(["plan", "chosen", "tab", "lengthened", "connected"], draw);

const draw = oneAtATime(async () => {
  const { chosen } = state;
  if (state.tab !== "detail") return;
  const subject = `${chosen?.kind} ${chosen?.id}`;
  if (subject !== shown.subject) {
    shown = { subject, content: () => null };
    panel.scrollTop = 0;
  }
  let notice = null;
  try {
    shown.content = await contentFor(chosen);
  } catch (error) {
    notice = h("p.notice", { "data-key": "notice" }, sentence(messageOf(error)));
  }
  const back = h("button.link.back", { "data-key": "back", onclick: () => update({ chosen: null }) }, "‹ Late trains");
  show(panel, notice, chosen && back, shown.content());
});

/** @param {typeof state.chosen} chosen @returns {Promise<() => Child>} */
async function contentFor(chosen) {
  if (!chosen) return lateTrains.bind(null, await get("late-trains"));
  if (chosen.kind === "train") return train.bind(null, await get("train", { id: chosen.id, call: chosen.call }));
  if (chosen.kind === "duty") return dutyDetail.bind(null, await get("crews/duty", { id: chosen.id }));
  return station.bind(null, await get("station", { id: chosen.id, most: lengthOf(`station ${chosen.id}`) }));
}

/** @param {string} label @param {string} type @param {Record<string, string>} values */
const opener = (label, type, values) => h("button.controls", { onclick: () => openForm(type, values) }, `${label}…`);

/** @param {TrainView} view */
function train(view) {
  const { id, text, calls, traced, causes, way, warnings, crew } = view;
  const name = trainName(id);
  const ahead = nameOf((calls.find((call) => !call.past && !call.cancelled) ?? calls[0]).station);
  return [
    h("p", {}, h("b", {}, text)),
    (way || warnings.length > 0) &&
      h(
        "p.way",
        {},
        way && `${way.text} `,
        warnings.map((warning) => h("span.tag.warning", {}, `⚠ ${warning}`)),
      ),
    h(
      "div.row",
      {},
      h("button", { onclick: () => update({ along: view }) }, "Diagram"),
      opener("Delay", "lateDeparture", { train: name, station: ahead }),
      opener("Failed", "failedTrain", { train: name }),
      opener("Pin", "keepRunning", { train: name }),
      opener("Divert", "diversion", { train: name }),
    ),
    crewList(crew),
    h(
      "div",
      {},
      causes.length > 0 && [
        h("p"),
        h("h3", {}, `Why it is late at ${nameOf((calls.find(({ call }) => call === traced) ?? calls[0]).station)}`),
        h("ol.chain", {}, causes.map(wait)),
      ],
    ),
    h(
      "table.calls",
      {},
      h(
        "thead",
        {},
        h(
          "tr",
          {},
          ["Station", "Arr", "Dep", "Late", "Pl"].map((heading) => h("th", {}, heading)),
        ),
      ),
      h(
        "tbody",
        {},
        calls.map((call, place) =>
          h(
            "tr",
            { class: `${looksOf(call)} ${causes.length > 0 && call.call === traced ? "traced" : ""}` },
            h("td.wide", {}, stationLink(call.station), notes(call, calls[place - 1])),
            time(call.arrival, call.dueArrival),
            time(call.departure, call.dueDeparture),
            delay(call),
            platform(call),
          ),
        ),
      ),
    ),
  ];
}

/**
 * What is unusual at a call. A coupling is told where it begins and ends.
 * @param {CallView} call @param {CallView} [before]
 */
function notes(call, before) {
  const coupled = before?.coupledWith ?? [];
  const joining = call.coupledWith.filter((id) => !coupled.includes(id));
  const parting = call.departure ? coupled.filter((id) => !call.coupledWith.includes(id)) : [];
  return [
    likely(call),
    call.unit && `unit ${call.unit}`,
    call.diverted && "diverted",
    call.addedStop && "added stop",
    joining.length > 0 && `leaves coupled with ${joining.map(trainName).join(" and ")}`,
    parting.length > 0 && `divides from ${parting.map(trainName).join(" and ")}`,
  ].map((note) => note && h("div.muted", {}, note));
}

/**
 * The plan has the best that a train can do. What passengers are told is shown where that differs.
 * @param {CallView} call
 */
function likely({ expected, uncertaintySeconds, passes, arrival, departure }) {
  if (expected === null || passes) return false;
  const planned = arrival !== null && Date.parse(arrival) > now() ? arrival : departure;
  const differs = planned === null || Math.abs(Date.parse(expected) - Date.parse(planned)) >= 60_000;
  const either = Math.max(1, Math.round(uncertaintySeconds / 60));
  return differs && `expected ${clock(expected)}\u00a0±\u00a0${either}\u00a0min`;
}

/** @param {CauseView} cause */
const link = ({ time, train, call, text }) => [
  h("time.muted", {}, clock(time)),
  " ",
  trainLink(train, call),
  ` ${text}`,
];

/** One of a train's waits, and below it what led to that. @param {CauseView} cause */
function wait(cause) {
  const earlier = cause.behind.map((one) => h("li.muted", {}, link(one)));
  const folded = h(
    "li",
    {},
    h("details", {}, h("summary", {}, `Through ${earlier.length} other waits`), h("ol", {}, earlier)),
  );
  return h(
    "li",
    {},
    link(cause),
    h("ol", {}, earlier.length > mostLinks ? folded : earlier, h("li", {}, h("b", {}, `Cause: ${cause.origin}`))),
  );
}

/** @param {StationView} view */
const station = ({ id, name, calls, towards, thereFrom, more }) => [
  h("p", {}, h("b", {}, name)),
  h(
    "div.row",
    {},
    opener("Close a platform", "platformClosure", { station: name }),
    opener("Block from here", "blockade", { from: name }),
    opener("No turns", "noTurn", { station: name }),
  ),
  h(
    "table.calls",
    {},
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        ["Time", "Train", "To", "Late", "Pl"].map((heading) => h("th", {}, heading)),
      ),
    ),
    h(
      "tbody",
      {},
      calls.map((call, place) =>
        h(
          "tr",
          { class: looksOf(call) },
          time(call.departure ?? call.arrival, call.dueDeparture ?? call.dueArrival),
          h("td.train", {}, trainLink(call.train, call.call)),
          h(
            "td.wide",
            {},
            call.arrival && !call.departure
              ? `ends here${call.unit ? `, ${call.unit}` : ""}`
              : stationLink(towards[place]),
            stay(call, thereFrom[place]),
            notes({ ...call, unit: null }),
          ),
          delay(call),
          platform(call),
        ),
      ),
    ),
  ),
  calls.length === 0 && h("p.muted", {}, "No train is still to come today."),
  moreRow(`station ${id}`, more, "p"),
];

/** Says why a train that leaves late is early in the list. @param {CallView} call @param {string} from */
function stay({ departure }, from) {
  const length = Date.parse(departure ?? from) - Date.parse(from);
  const word = Date.parse(from) <= now() ? "since" : "from";
  return length > longStay && h("div.muted", {}, `stands ${minutes(length / 1000)}, ${word} ${clock(from)}`);
}

/** @param {CallView} call */
const looksOf = (call) => (call.cancelled ? "cancelled" : call.past ? "past" : call.passes ? "passes" : "");

/** @param {string | null} planned @param {string | null} due */
const time = (planned, due) =>
  h("td", { title: due && `Timetabled ${clock(due)}` }, planned ? timeOf(planned) : h("s.muted", {}, timeOf(due)));

/** @param {CallView} call */
const delay = ({ train: id, call, delaySeconds }) =>
  h(
    "td.delay",
    {},
    delaySeconds >= 30 &&
      h(
        "button.link",
        { title: "Why?", onclick: () => choose({ kind: "train", id, call }) },
        `+${Math.round(delaySeconds / 60)}`,
      ),
  );

/** @param {CallView} call */
const platform = ({ platform: used, duePlatform, cancelled }) =>
  h("td", {}, !cancelled && (used === duePlatform ? used : [h("s.muted", {}, duePlatform), " ", h("b", {}, used)]));
