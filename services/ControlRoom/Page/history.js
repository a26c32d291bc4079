import { decide, get, messageOf, oneAtATime, patiently } from "./api.js";
import { byId, h, show, valuesOf } from "./dom.js";
import { nameOf, state, watch } from "./state.js";
import { clock, number, sentence, signed, trainLink } from "./words.js";

const mostRetimed = 40;

/** How many versions back to compare with. */
let back = 1;

export function startHistory() {
  watch(["plan", "tab"], drawChanges);
  watch(["plan", "status", "tab"], drawLog);
  byId("note").onsubmit = patiently(async (event) => {
    await decide("notes", valuesOf(event.target));
    /** @type {HTMLFormElement} */ (event.target).reset();
    await drawLog();
  });
}

const drawChanges = oneAtATime(async () => {
  if (state.tab !== "changes" || !state.plan) return;
  const chooseBack = (/** @type {Event} */ event) => ((back = +(/** @type {HTMLSelectElement} */ (event.target).value)), drawChanges());
  const since = h("label", {}, "Since ", h("select", { onchange: chooseBack }, [1, 5, 15, 60].map((versions) =>
    h("option", { value: versions, selected: versions === back }, versions === 1 ? "the last version" : `${versions} versions ago`))));
  const body = await get("changes", { since: Math.max(0, state.plan.version - back) })
    .then(changes, (error) => h("p.notice", {}, sentence(messageOf(error))));
  show(byId("panel-changes"), since, body);
});

/** @param {ChangesView} view */
function changes({ since, version, costBefore, cost, announced, withdrawn, retimed }) {
  /** @param {string} title @param {HTMLElement[]} rows */
  const list = (title, rows) => rows.length > 0 && [h("h3", {}, title), h("ul.list", {}, rows)];
  return [
    h("p", {}, `Plan ${since} to ${version}: cost ${number(cost)} (${signed(cost - costBefore)})`),
    announced.length + withdrawn.length + retimed.length === 0
      && h("p.muted", {}, "No action is new or withdrawn, and no train has moved by a minute."),
    list("Withdrawn", withdrawn.map(({ deadline, text }) => h("li", {}, h("time", {}, clock(deadline)), " ", h("s", {}, text)))),
    list("New", announced.map(({ deadline, text }) => h("li", {}, h("time", {}, h("b", {}, clock(deadline))), ` ${text}`))),
    list(`Other times (${retimed.length})`, retimed.slice(0, mostRetimed).map(({ train, station, seconds }) =>
      h("li", {}, trainLink(train), ` ${signed(seconds / 60)} min at ${nameOf(station)}`))),
  ];
}

const drawLog = oneAtATime(async () => {
  if (state.tab !== "log") return;
  /** @param {AuditView} line */
  const row = ({ time, by, text, note }) =>
    h("li", {}, h("time.muted", {}, clock(time, true)), " ", h("b", {}, by), ` ${text}`, note && h("p.muted", {}, note));
  show(byId("log"), await get("audit").then(
    (/** @type {AuditView[]} */ lines) => lines.map(row), (error) => h("li.notice", {}, sentence(messageOf(error)))));
});
