import { decide, patiently, post } from "./api.js";
import { byId, h, inputById, show, valuesOf } from "./dom.js";
import { numberIn } from "./kinds.js";
import { shortened } from "./lists.js";
import { update, watch } from "./state.js";
import { dayName, minutes, number, sentence, trainName } from "./words.js";

const dialog = /** @type {HTMLDialogElement} */ (byId("what-if"));
const [prices, comparison] = [/** @type {HTMLFormElement} */ (byId("prices")), byId("comparison")];

/** @type {{ list: "disruptions" | "ends" | "pins" | "absences", item: object, text: string }[]} */
let supposed = [];

/** Goes up whenever the question changes, so that the answer to an earlier one is dropped. */
let question = 0;

/** @type {Comparison | null} */
let compared = null;

const known = (/** @type {number} */ value) => (Number.isNaN(value) ? "–" : number(value));

/** @typedef {[string, (plan: Alternative) => number, (value: number) => string]} Measure */

/** These follow the trains' cost, where there are crews. @type {Measure[]} */
const crewMeasures = [
  ["Crews' cost", (plan) => plan.crews?.cost ?? NaN, known],
  ["Both together", (plan) => plan.cost + (plan.crews?.cost ?? NaN), known],
  ["Changed duties", (plan) => plan.crews?.changedDuties ?? NaN, known],
  ["Taxis", (plan) => plan.crews?.taxis ?? NaN, known],
  ["Overtime, min", (plan) => (plan.crews?.overtimeSeconds ?? NaN) / 60, known],
  ["Legs without a crew", (plan) => plan.crews?.uncoveredLegs ?? NaN, known],
];

/** @type {Measure[]} */
const measures = [
  ["Trains an hour late", (plan) => plan.shortcomings.anHourLate, number],
  ["Long holds on the line", (plan) => plan.shortcomings.heldLong, number],
  ["Units left on running lines", (plan) => plan.shortcomings.unitsLeft, number],
  ["Cost", (plan) => plan.cost, number],
  ["Cancelled legs", (plan) => plan.cancelledLegs, number],
  ["Delay in all", (plan) => plan.arrivalDelaySeconds, minutes],
  ["Worst delay", (plan) => plan.largestDelaySeconds, minutes],
  ["Turns", (plan) => plan.turns, number],
  ["Diversions", (plan) => plan.diversions, number],
  ["Empty runs", (plan) => plan.emptyRuns, number],
  ["Added stops", (plan) => plan.addedStops, number],
  ["Stations without service", (plan) => plan.unservedStations, number],
  ["Buses called for", (plan) => plan.buses, number],
  ["Changes", (plan) => plan.changes, number],
  ["Passengers affected", (plan) => plan.passengers?.affected ?? NaN, known],
  ["Their extra time, h", (plan) => Math.round(plan.passengers?.extraGeneralisedHours ?? NaN), known],
  ["Extra transfers", (plan) => plan.passengers?.extraTransfers ?? NaN, known],
  ["Reroutings", (plan) => plan.passengers?.reroutings ?? NaN, known],
  ["Stranded", (plan) => plan.passengers?.stranded ?? NaN, known],
];

export function startWhatIf() {
  byId("what-if-close").onclick = () => dialog.close();
  watch(["lengthened"], () => compared && show(comparison, table(compared)));
  prices.oninput = forget;
  prices.onsubmit = patiently(compare, (message) => show(comparison, h("p.notice", {}, sentence(message))));
}

/** @param {(typeof supposed)[0]["list"]} list @param {object} item @param {string} text */
export function suppose(list, item, text) {
  stopSupposing(item);
  supposed.push({ list, item, text });
  openWhatIf();
}

/** Drops what is supposed of the same thing, for whatever times. @param {object} item */
export function stopSupposing(item) {
  const subjectOf = (/** @type {object} */ one) =>
    JSON.stringify({ ...one, start: undefined, until: undefined }).toLowerCase();
  supposed = supposed.filter((one) => subjectOf(one.item) !== subjectOf(item));
}

/** Compares plans for things as they are. @param {string} [date] A later service day. */
export function comparePlans(date = "") {
  supposed = [];
  openWhatIf(date);
  prices.requestSubmit(/** @type {HTMLElement} */ (prices.querySelector(".primary")));
}

export function openWhatIf(date = "") {
  inputById("what-if-date").value = date;
  forget();
  dialog.showModal();
  /** @type {HTMLElement} */ (prices.querySelector(".primary")).focus();
}

function forget() {
  question++;
  compared = null;
  show(comparison);
  show(
    byId("supposed"),
    supposed.map((one) => h("li.row", {}, h("b", {}, one.text), h("button", { onclick: () => drop(one) }, "Remove"))),
    h(
      "li.muted",
      {},
      `${supposed.length > 0 ? "" : "Things as they are. "}Add a disruption or a pin with Try first, under Enter. ` +
        "Nothing changes until you adopt a plan. Other prices hold for this comparison only.",
    ),
  );
}

/** @param {(typeof supposed)[0]} one */
function drop(one) {
  supposed = supposed.filter((other) => other !== one);
  forget();
}

async function compare() {
  const asked = ++question;
  const { date, ...typed } = valuesOf(prices);
  const costs = Object.fromEntries(Object.entries(typed).map(([name, text]) => [name, numberIn(text, "A price")]));
  const lists = [...Map.groupBy(supposed, (one) => one.list)].map(([list, some]) => [
    list,
    some.map((one) => one.item),
  ]);
  show(comparison, h("p.muted", {}, "Planning on a copy of the live state…"));
  /** @type {Comparison} */
  const answer = await post("what-if", { ...Object.fromEntries(lists), costs, date });
  if (asked !== question) return;
  compared = answer;
  show(comparison, table(answer));
}

/** @param {Comparison} answer */
function table({ inForce, plans, remarks, date }) {
  const columns = [inForce, ...plans];
  const afterCost = measures.findIndex(([label]) => label === "Cost") + 1;
  const shown = measures.toSpliced(afterCost, 0, ...(plans[0].crews ? crewMeasures : []));
  /** @param {string} label @param {(plan: Alternative) => Child} cell */
  const row = (label, cell) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, label),
      columns.map((plan) => h("td", {}, cell(plan))),
    );
  return [
    date && h("h3", {}, `Plans for ${dayName(date)}`),
    remarks.map((remark) => h("p.notice", {}, remark)),
    plans.filter((plan) => !plan.stored).length === 1 && h("p.muted", {}, "Every aim led to much the same plan."),
    h(
      "table",
      {},
      h(
        "thead",
        {},
        h(
          "tr",
          {},
          h("td"),
          columns.map((plan) => h("th", {}, titleOf(plan, date))),
        ),
      ),
      h(
        "tbody",
        {},
        shown.map(([label, of, format]) =>
          row(label, (plan) =>
            plan.id && plans.length > 1 && plans.every((other) => of(other) >= of(plan))
              ? h("b", {}, format(of(plan)))
              : format(of(plan)),
          ),
        ),
        row("Most crowded by it", ({ passengers }) =>
          passengers?.loads
            .slice(0, 1)
            .map((load) => `${trainName(load.train)}: ${number(load.passengers)}, usually ${number(load.usual)}`),
        ),
        row("", (plan) => plan.id && adoptButton(plan, date)),
        row("Warnings", (plan) =>
          h(
            "ul",
            {},
            [...plan.warnings, ...(plan.noticeWaived ? ["Without notice"] : [])].map((warning) =>
              h("li", {}, h("span.tag.warning", {}, `⚠ ${warning}`)),
            ),
          ),
        ),
        row("Decisions", ({ id, decisions }) =>
          h(
            "ul",
            {},
            shortened(`decisions ${id}`, decisions, (text) => h("li", {}, sentence(text))),
          ),
        ),
      ),
    ),
    h(
      "p.muted",
      {},
      `${plans[0].passengers?.estimated ? "Passengers are estimated from the timetable, not counted. " : ""}` +
        "In their extra time waiting counts double, a transfer 5 minutes and a rerouting 10.",
    ),
  ];
}

/** @param {Alternative} plan @param {string | null} date */
function titleOf(plan, date) {
  if (!plan.id) return date ? "the timetable" : "in force now";
  return plan.stored ? `stored plan: ${plan.stored}` : plan.merits.join(", ") || "another plan";
}

/** @param {Alternative} plan @param {string | null} date */
const adoptButton = (plan, date) =>
  h("button.primary", { onclick: patiently(() => adopt(plan, date), refuse) }, date ? "Publish" : "Adopt");

/** @param {string} message */
const refuse = (message) => comparison.prepend(h("p.notice", {}, sentence(message)));

/** @param {Alternative} plan @param {string | null} date */
async function adopt(plan, date) {
  const done = date
    ? `Published. Its decisions will be pinned when ${dayName(date)} begins.`
    : "Adopted. Its decisions are pinned.";
  await decide("what-if/adopt", { plan: plan.id }, done);
  supposed = [];
  dialog.close();
  update({ tab: "situation" });
}
