import { decide, get, messageOf, oneAtATime, patiently } from "./api.js";
import { byId, h, show, valuesOf } from "./dom.js";
import { shortened } from "./lists.js";
import { nameOf, state, watch } from "./state.js";
import { clock, number, signed, trainLink } from "./words.js";

const linesAtOnce = 200;

/** How many versions back to compare with. */
let back = 1;

/** The log as far back as it has been read, newest first. @type {{ lines: AuditView[], whole: boolean }} */
let log = { lines: [], whole: true };

export function startHistory() {
  watch(["plan", "tab", "lengthened", "trainNames"], drawChanges);
  watch(["status", "tab"], followLog);
  byId("note").onsubmit = patiently(async (event) => {
    await decide("notes", valuesOf(event.target));
    /** @type {HTMLFormElement} */ (event.target).reset();
  });
}

/** @param {Retiming} retiming */
export const retimingRow = ({ train, station, seconds }) =>
  h("li", {}, trainLink(train), ` ${signed(seconds / 60)} min at ${nameOf(station)}`);

const drawChanges = oneAtATime(async () => {
  if (state.tab !== "changes" || !state.plan) return;
  const chooseBack = (/** @type {Event} */ event) => (
    (back = +(/** @type {HTMLSelectElement} */ (event.target).value)),
    drawChanges()
  );
  const since = h(
    "label",
    {},
    "Since ",
    h(
      "select",
      { onchange: chooseBack },
      [1, 5, 15, 60].map((versions) =>
        h(
          "option",
          { value: versions, selected: versions === back },
          versions === 1 ? "the last version" : `${versions} versions ago`,
        ),
      ),
    ),
  );
  const body = await get("changes", { since: Math.max(0, state.plan.version - back) }).then(changes, (error) =>
    h("p.notice", {}, messageOf(error)),
  );
  show(byId("panel-changes"), since, body);
});

/** @param {ChangesView} view */
function changes({ since, version, costBefore, cost, announced, withdrawn, altered, retimed }) {
  /** @template T @param {string} title @param {T[]} items @param {(item: T) => Child} row */
  const list = (title, items, row) =>
    items.length > 0 && [
      h("h3", {}, `${title} (${number(items.length)})`),
      h("ul.list", {}, shortened(title, items, row)),
    ];
  /** @param {ChangedAction} action */
  const replaced = ({ deadline, text, instead }) =>
    h("li", {}, h("time", {}, clock(deadline)), " ", h("s", {}, text), h("p", {}, `Now ${instead}.`));
  return [
    h("p", {}, `Plan ${since} to ${version}: cost ${number(cost)} (${signed(cost - costBefore)})`),
    announced.length + withdrawn.length + altered.length + retimed.length === 0 &&
      h("p.muted", {}, "No action is new, altered or withdrawn, and no train has moved by a minute."),
    list("Withdrawn", withdrawn, replaced),
    list("Altered", altered, replaced),
    list("New", announced, ({ deadline, text }) => h("li", {}, h("time", {}, h("b", {}, clock(deadline))), ` ${text}`)),
    list("Other times", retimed, retimingRow),
  ];
}

/** @param {string} [before] The id of a line. @returns {Promise<AuditView[]>} */
const readLog = (before) => get("audit", { before, most: linesAtOnce });

/**
 * Puts the newest lines on top of those that have been read. If they do not reach down to those, it starts anew from
 * them.
 */
const followLog = oneAtATime(async () => {
  if (state.tab !== "log") return;
  try {
    const newest = await readLog();
    const joint = log.lines.findIndex((line) => line.id === newest.at(-1)?.id);
    log =
      joint < 0 || newest.length < linesAtOnce
        ? { lines: newest, whole: newest.length < linesAtOnce }
        : { lines: [...newest, ...log.lines.slice(joint + 1)], whole: log.whole };
    drawLog();
  } catch (error) {
    drawLog(messageOf(error));
  }
});

async function readOlder() {
  const oldest = log.lines.at(-1)?.id;
  const older = await readLog(oldest);
  if (log.lines.at(-1)?.id === oldest) log = { lines: [...log.lines, ...older], whole: older.length < linesAtOnce };
  drawLog();
}

/** @param {string} [trouble] */
function drawLog(trouble) {
  /** @param {AuditView} line */
  const row = ({ id, time, by, text, note }) =>
    h(
      "li",
      { "data-key": id },
      h("time.muted", {}, clock(time, true)),
      " ",
      h("b", {}, by),
      ` ${text}`,
      note && h("p.muted", {}, note),
    );
  show(
    byId("log"),
    trouble && h("li.notice", {}, trouble),
    log.lines.map(row),
    !log.whole &&
      h("li.more", { "data-key": "older" }, h("button", { onclick: patiently(readOlder) }, "Show older lines")),
  );
}
