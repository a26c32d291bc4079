import { decide, patiently } from "./api.js";
import { crewSituation } from "./crews.js";
import { byId, h, show, valuesOf } from "./dom.js";
import { feedList } from "./feeds.js";
import { forecastOf } from "./forecast.js";
import { openForm } from "./forms.js";
import { isToCome } from "./live.js";
import { lostServiceLists } from "./lost-service.js";
import { frameStations } from "./map.js";
import { publishedList } from "./published.js";
import { state, watch } from "./state.js";
import { comparePlans, openWhatIf, stopSupposing, suppose } from "./what-if.js";
import { clock, count, dayName, sentence, stationLink, trainLink } from "./words.js";

export const startSituation = () => watch(["status", "plan", "mayDecide", "lengthened"], draw);

function draw() {
  const { disruptions = [], pins = [], feeds = [], causes = [], published = [] } = state.status ?? {};
  const adopted = pins.filter((pin) => pin.adopted);
  show(
    byId("causes"),
    causes.map((value) => h("option", { value })),
  );
  show(
    byId("panel-situation"),
    h(
      "div.row.controls",
      { "data-key": "buttons" },
      h("button.primary", { onclick: () => openForm("blockade") }, "Disruption…"),
      h("button", { onclick: () => openForm("lateDeparture") }, "Delay…"),
      h("button", { onclick: () => openForm("keepRunning") }, "Pin…"),
      h("button", { onclick: () => openWhatIf() }, "What if…"),
    ),
    h("h3", { "data-key": "disruptions" }, "Disruptions"),
    disruptions.length === 0 && h("p.muted", {}, "None."),
    disruptions.toSorted((one, other) => +!!one.cleared - +!!other.cleared).map(card),
    state.plan && lostServiceLists(state.plan.lostService),
    publishedList(published),
    crewSituation(),
    h("h3", { "data-key": "pins" }, "Pins"),
    pins.length === 0 && h("p.muted", {}, "None. A pin keeps a decision in every later plan, or out of it."),
    h(
      "ul.list",
      { "data-key": "pin list" },
      pins.filter((pin) => !pin.adopted).map((pin) => pinRow(sentence(pin.text), [pin])),
      adopted.length > 0 &&
        pinRow(
          h(
            "details",
            {},
            h("summary", {}, `${count(adopted.length, "decision")} of an adopted plan`),
            adopted.map((pin) => h("p", {}, sentence(pin.text))),
          ),
          adopted,
        ),
    ),
    feedList(feeds),
    h("p", { "data-key": "links" }, h("a", { href: "api/report", target: "_blank" }, "Printable report")),
  );
}

/** @param {Child} text @param {PinView[]} pins */
const pinRow = (text, pins) =>
  h(
    "li",
    { "data-key": pins[0].adopted ? "adopted" : pins[0].id },
    text,
    h(
      "div.row",
      {},
      h("span.muted", {}, `${pins[0].by}, ${clock(pins[0].given)}`),
      h(
        "button.controls",
        { onclick: patiently(() => decide("pins/remove", { pins: pins.map((pin) => pin.id) })) },
        "Remove",
      ),
    ),
  );

/** @param {DisruptionView} disruption */
function card(disruption) {
  const {
    id,
    text,
    stations,
    start,
    expectedEnd,
    overruns,
    by,
    changedBy,
    cleared,
    inside,
    estimated,
    cause,
    crewArrived,
  } = disruption;
  const title = h(
    "p",
    {},
    h("button.link", { title: "Show on the map", onclick: () => frameStations(stations) }, text),
  );
  const key = { "data-key": `disruption ${id}` };
  const facts = [wayOf(stations), causeOf(disruption)];
  if (cleared)
    return h("div.card.over", key, title, facts, h("p", {}, `${clock(start)} to ${clock(cleared)}, cleared`));
  const clear = async () =>
    confirm(`Clear this? Trains will be sent through.\n\n${text}`) && decide("disruptions/clear", { id });
  return h(
    "div.card",
    key,
    title,
    facts,
    h(
      "p",
      {},
      `${isToCome(disruption) ? "Not yet: from" : "Since"} ${clock(start)}, expected until `,
      h("b", {}, clock(expectedEnd) || "?"),
      h(
        "span.muted",
        {},
        `${overruns > 0 ? `, overrun ${count(overruns, "time")}` : ""} · declared by ${by}`,
        changedBy && `, changed by ${changedBy}`,
      ),
    ),
    inside.length > 0 &&
      h(
        "ul.list",
        { "data-key": "inside", "aria-label": "Trains inside" },
        inside.map((train) => insideRow(id, train)),
      ),
    plansRow(disruption),
    forecastOf(disruption),
    h(
      "form.row.controls",
      { "data-key": "end", onsubmit: patiently(moveEnd), autocomplete: "off" },
      h("input", {
        name: "until",
        placeholder: "New end",
        "aria-label": "New end",
        title: "12:30, or 45 min",
        required: true,
      }),
      h("button", { value: "change" }, "Change"),
      h("button", { value: "try" }, "Try"),
      h("button", { type: "button", onclick: patiently(clear) }, "Clear"),
    ),
    h(
      "form.row.controls",
      { "data-key": "findings", onsubmit: patiently(giveCause), autocomplete: "off" },
      h("input", {
        name: "cause",
        list: "causes",
        placeholder: cause ? "Other cause" : "Cause",
        "aria-label": "Cause found",
        required: true,
      }),
      h("button", {}, "Set"),
      !crewArrived && learning("Crew arrived", { crewArrived: "now" }),
      estimated && learning("Use forecast", {}),
    ),
  );

  /** @param {string} label @param {object} findings */
  function learning(label, findings) {
    const onclick = patiently(() => decide("disruptions/findings", { id, ...findings }));
    return h("button", { type: "button", "data-key": label, onclick }, label);
  }

  /** @param {Event} event */
  async function giveCause(event) {
    const form = /** @type {HTMLFormElement} */ (event.target);
    await decide("disruptions/findings", { id, ...valuesOf(form) });
    form.reset();
  }

  /** @param {Event} event */
  async function moveEnd(event) {
    const form = /** @type {HTMLFormElement} */ (event.target);
    const { until } = valuesOf(form);
    const trying = /** @type {SubmitEvent} */ (event).submitter?.getAttribute("value") === "try";
    if (trying) suppose("ends", { id, until }, `${text} until ${until}`);
    else await decide("disruptions/end", { id, until }).then(() => stopSupposing({ id }));
    form.reset();
  }
}

/** The comparisons that a disruption calls for. @param {DisruptionView} disruption */
function plansRow({ storedPlans, laterDates, afterToday }) {
  return h(
    "div",
    { "data-key": "plans" },
    storedPlans.length > 0 &&
      h("p.stored", {}, h("span.muted", {}, "Stored plans: "), h("b", {}, storedPlans.join("; "))),
    h(
      "div.row.controls",
      {},
      storedPlans.length > 0 && !afterToday && h("button.primary", { onclick: () => comparePlans() }, "Compare plans…"),
      laterDates.map((date) => h("button", { onclick: () => comparePlans(date) }, `Plan ${dayName(date)}…`)),
    ),
  );
}

/** Two stations may be joined by several lines, so the card says which is meant. @param {string[]} stations */
const wayOf = (stations) =>
  stations.length > 1 &&
  h(
    "p.way",
    { "data-key": "way" },
    h("span.muted", {}, "Way: "),
    stations.map((id, place) => [place > 0 && " – ", stationLink(id)]),
  );

/** @param {DisruptionView} disruption */
const causeOf = ({ cause, crewArrived }) =>
  h(
    "p.cause",
    { "data-key": "cause" },
    h("span.muted", {}, "Cause: "),
    cause ? h("b", {}, cause) : "not given",
    crewArrived && `. The crew arrived at ${clock(crewArrived)}`,
  );

/** @param {string} id Of the blockade. @param {InsideView} inside */
function insideRow(id, { train, place, state: fate }) {
  /** @param {string} label @param {boolean} trapped */
  const button = (label, trapped) =>
    h(
      "button",
      {
        disabled: !state.mayDecide,
        "aria-pressed": `${fate === (trapped ? "trapped" : "runningOn")}`,
        onclick: patiently(() => decide("disruptions/trains", { id, train, trapped })),
      },
      label,
    );
  return h(
    "li",
    { "data-key": train },
    h("p", {}, trainLink(train), ` is inside, ${place}`),
    h(
      "div.row",
      {},
      button("Runs on", false),
      button("Trapped", true),
      fate === "held" && h("span.tag.alarm", {}, "Held"),
    ),
  );
}
