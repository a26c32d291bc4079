import { decide, patiently, urlOf } from "./api.js";
import { h } from "./dom.js";
import { openForm } from "./forms.js";
import { now } from "./live.js";
import { nameOf, state } from "./state.js";
import { clock, count, dutyLink, minutes, number, sentence, stationLink, timeOf, trainLink } from "./words.js";

const firstInstructions = 3;

/** Only a controller's plan has the roster. */
export const hasDuties = () => !!state.plan?.roster;

/** No real duties are public, so the demo's are made up. */
export const generatedNote = () =>
  !!state.status?.demo && h("p.muted", { "data-key": "generated" }, "The demo's duties are generated, not real ones.");

/** @param {string} duty */
export const sheetLink = (duty) => h("a", { href: urlOf("crews/sheet", { id: duty }), target: "_blank" }, "Sheet");

/** @param {string[]} instructions */
const instructionList = (instructions) =>
  h(
    "ol.instructions",
    {},
    instructions.map((instruction) => h("li", {}, sentence(instruction))),
  );

/** Only what comes first is in sight, so that one duty does not fill the list. @param {string[]} instructions */
export function foldedInstructions(instructions) {
  const later = instructions.length > firstInstructions + 1 ? instructions.slice(firstInstructions) : [];
  return [
    instructionList(instructions.slice(0, instructions.length - later.length)),
    later.length > 0 &&
      h("details.later", {}, h("summary", {}, `${later.length} more to tell`), instructionList(later)),
  ];
}

/** For the situation: what the plan asks of the crews and, for a controller, who is missing or late. */
export function crewSituation() {
  const [crews, absences] = [state.plan?.crews, state.status?.absences ?? []];
  return (
    (crews || absences.length > 0) && [
      h("h3", { "data-key": "crews" }, "Crews"),
      crews && h("p", { id: "crew-figures", "data-key": "crew figures" }, figuresOf(crews)),
      generatedNote(),
      h(
        "div.row.controls",
        { "data-key": "crew buttons" },
        h("button", { onclick: () => openForm("crewMissing") }, "Missing…"),
        h("button", { onclick: () => openForm("crewLate") }, "Late…"),
        absences.length === 0 && h("span.muted", {}, "Nobody is reported."),
      ),
      h("ul.list", { id: "absences", "data-key": "absences" }, absences.map(absenceRow)),
    ]
  );
}

/** @param {CrewsView} crews */
const figuresOf = ({ changedDuties, taxis, overtimeSeconds, cost }) =>
  `${number(changedDuties)} changed ${changedDuties === 1 ? "duty" : "duties"}, ${count(taxis, "taxi")}, ` +
  `${minutes(overtimeSeconds)} of overtime. They cost ${number(cost)} today, beside the trains.`;

/** @param {AbsenceView} absence */
const absenceText = ({ until }) => (until === null ? "missing" : `late until ${clock(until)}`);

/** @param {string} duty */
const backButton = (duty) =>
  h("button", { onclick: patiently(() => decide("crews/back", { duty }, "Taken. A new plan is on its way.")) }, "Back");

/** @param {AbsenceView} absence */
const absenceRow = (absence) =>
  h(
    "li",
    { "data-key": absence.duty },
    dutyLink(absence.duty),
    `: ${absenceText(absence)}`,
    h("div.row", {}, h("span.muted", {}, `${absence.by}, ${clock(absence.given)}`), backButton(absence.duty)),
  );

/** Who works a train. @param {WorkerView[]} crew */
export const crewList = (crew) =>
  crew.length > 0 &&
  h(
    "ul.crew",
    { "aria-label": "Crew" },
    crew.map(({ duty, role, person, from, to, isNew }) =>
      h(
        "li",
        {},
        dutyLink(duty),
        ` (${[role, person].filter(Boolean).join(", ")}), ${nameOf(from)} to ${nameOf(to)} `,
        isNew && h("span.tag.warning", {}, "New"),
      ),
    ),
  );

/** @param {DutyView} view */
export function dutyDetail(view) {
  const { id, role, person, base, standBy, entries, planned, instructions, reason } = view;
  const absence = state.status?.absences.find(({ duty }) => duty === id);
  const opener = (/** @type {string} */ label, /** @type {string} */ type) =>
    h("button", { onclick: () => openForm(type, { duty: id }) }, `${label}…`);
  const facts = [person, role, `base ${nameOf(base)}`, standBy && "stand-by"].filter(Boolean).join(", ");
  return [
    h(
      "p",
      {},
      h("b", {}, `Duty ${id}`),
      `, ${facts} `,
      absence && h("span.tag.alarm", {}, sentence(absenceText(absence))),
    ),
    h(
      "div.row",
      {},
      absence ? backButton(id) : opener("Missing", "crewMissing"),
      opener("Late", "crewLate"),
      opener("Pin", "dutyWorks"),
      sheetLink(id),
    ),
    h(
      "div.duty",
      {},
      instructions.length > 0 && [h("h3", {}, "To tell"), instructionList(instructions)],
      reason !== null && h("p.muted", {}, `${sentence(reason)}.`),
      h("h3", {}, reason === null ? "As planned" : "The whole duty"),
      entryTable(view, entries, absence?.until === null ? null : view.overtimeSeconds),
      planned.length > 0 && h("details", {}, h("summary", {}, "As it was planned"), entryTable(view, planned, 0)),
    ),
    generatedNote(),
  ];
}

/**
 * @param {DutyView} duty
 * @param {DutyEntryView[]} entries
 * @param {number | null} overtime In seconds. It is null for a person who is missing, and so does not sign off.
 */
function entryTable({ from, start, to, end }, entries, overtime) {
  /** @param {string} label @param {string} station @param {string} time @param {Child} [note] */
  const signing = (label, station, time, note) =>
    h("tr", {}, h("td", {}, timeOf(time)), h("td"), h("td.wide", {}, `${label} at `, stationLink(station), note));
  const seconds = 60 * Math.floor((overtime ?? 0) / 60);
  const late = seconds > 0 && h("span.tag.warning", {}, `${minutes(seconds)} late`);
  return h(
    "table.calls",
    {},
    h(
      "tbody",
      {},
      signing("Sign on", from, start),
      entries.map(entryRow),
      overtime !== null &&
        signing("Sign off", to, new Date(Date.parse(end) + 1000 * overtime).toISOString(), [" ", late]),
    ),
  );
}

/** @param {DutyEntryView} entry */
function entryRow({ kind, train, to, start, end, isNew }) {
  const what = { work: "Work ", ride: "Ride on ", taxi: "Taxi", break: "Break" }[kind];
  return h(
    "tr",
    { class: Date.parse(end) <= now() && "past" },
    h("td", {}, timeOf(start)),
    h("td", {}, timeOf(end)),
    h(
      "td.wide",
      {},
      what,
      train !== null && trainLink(train),
      kind === "break" ? " at " : " to ",
      stationLink(to),
      " ",
      isNew && h("span.tag.warning", {}, "New"),
    ),
  );
}
