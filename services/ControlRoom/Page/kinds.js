// What a controller can enter. The names of the kinds and of their fields are those of the HTTP API.

/** @typedef {"station" | "stations" | "number" | "minutes" | "cause" | "flag"} Sort */
/** @typedef {{ name: string, label: string, sort?: Sort, hint?: string, optional?: boolean }} Field */
/** @typedef {"Disruption" | "Delay" | "Pin, or ask why not" | "Pattern for a line" | "Crew" | "Pin a duty"} Group */
/** @typedef {{ group: Group, label: string, fields: Field[], fixed?: object }} Kind */

/** @param {string} name @param {string} label @param {Partial<Field>} [more] @returns {Field} */
const field = (name, label, more) => ({ name, label, ...more });

/** @param {string} name @param {string} label @param {string} [hint] Makes it optional. */
const station = (name = "station", label = "Station", hint) =>
  field(name, label, { sort: "station", hint, optional: hint !== undefined });

const train = field("train", "Train");
const platform = field("platform", "Platform");
const track = field("track", "Track", { sort: "number", hint: "1, 2…" });
const via = field("via", "Via", { sort: "stations", optional: true, hint: "to choose the way" });
const stretch = [station("from", "From"), station("to", "To"), via];
const any = { optional: true, hint: "any" };
const times = [
  field("until", "Expected until", { optional: true, hint: "12:30, or 45 min" }),
  field("start", "Since", { optional: true, hint: "10 min ago, or a date" }),
  field("cause", "Cause", { sort: "cause", optional: true, hint: "for the forecast" }),
];
const line = field("line", "Line");
const otherWay = field("via", "By way of", { sort: "stations", optional: true, hint: "one or more, with ; between" });
const ends = [station("from", "From"), station("to", "To")];
const start = field("start", "From time", { optional: true, hint: "now" });
const period = [start, field("end", "Until", { hint: "12:30, or 45 min" })];
const delay = [train, station(), field("minutes", "Minutes", { sort: "number" })];
const duty = field("duty", "Duty");
const work = [duty, train, station("from", "From", "its start"), station("to", "To", "its end")];

/** @param {string} label @param {Field[]} fields @returns {Kind} */
const disruption = (label, ...fields) => ({ group: "Disruption", label, fields: [...fields, ...times] });

/** @param {string} label @param {Field[]} fields @param {object} [fixed] @returns {Kind} */
const pin = (label, fields, fixed) => ({ group: "Pin, or ask why not", label, fields, fixed });

/** @param {string} label @param {string} action @param {Field[]} fields @returns {Kind} */
const pattern = (label, action, ...fields) => ({
  group: "Pattern for a line",
  label,
  fields: [line, ...fields, ...period],
  fixed: { type: "line", action },
});

/** @type {Record<string, Kind>} */
export const kinds = {
  blockade: disruption("Line blocked", ...stretch),
  trackClosure: disruption("One track closed", ...stretch, track),
  speedRestriction: disruption(
    "Speed restriction",
    ...stretch,
    field("extraSeconds", "Minutes a leg", { sort: "minutes" }),
  ),
  stationClosure: disruption("Station closed", station()),
  platformClosure: disruption("Platform closed", station(), platform),
  failedTrain: disruption(
    "Train failed",
    train,
    station("station", "At", "where it was last reported"),
    station("after", "Or after", "on the line"),
    field("leavesService", "Leaves service", { sort: "flag", optional: true }),
  ),
  lateDeparture: { group: "Delay", label: "Leaves late", fields: delay },
  longerRun: { group: "Delay", label: "Takes longer to the next station", fields: delay },
  longerDwell: { group: "Delay", label: "Stands longer", fields: delay },
  keepRunning: pin("Keep a train running", [
    train,
    station("from", "From", "its start"),
    station("to", "To", "its end"),
  ]),
  cancellation: pin("Cancel a train", [
    train,
    station("from", "From", "the next station that it leaves"),
    station("to", "To", "its end"),
  ]),
  turn: pin("Turn a train", [station(), field("from", "Train"), field("to", "Into")]),
  noTurn: pin("Do not turn there", [station(), { ...train, ...any }, field("line", "Line", any)]),
  platform: pin("This platform", [train, station(), platform]),
  otherPlatform: pin("Not this platform", [train, station(), platform], { type: "platform", forbidden: true }),
  track: pin("This track", [train, station("station", "Leaving"), track]),
  otherTrack: pin("Not this track", [train, station("station", "Leaving"), track], { type: "track", forbidden: true }),
  order: pin("This order", [station(), field("first", "First"), field("second", "Then")]),
  connection: pin("Hold a connection", [
    station(),
    field("from", "From train"),
    field("to", "To train"),
    field("seconds", "Minutes", { sort: "minutes", optional: true, hint: "3" }),
  ]),
  diversion: pin("Divert a train", [train, ...ends, otherWay]),
  otherDiversion: pin("Not this diversion", [train, ...ends, otherWay], { type: "diversion", forbidden: true }),
  noDiversion: pin("Do not divert", [
    { ...train, ...any },
    { ...line, ...any },
  ]),
  emptyRun: pin("Run a unit empty", [...ends, field("stock", "Type of unit", { optional: true }), start]),
  noEmptyRun: pin("No empty run there", ends, { type: "emptyRun", forbidden: true }),
  addedStop: pin("Add a stop", [train, station()]),
  noAddedStop: pin("No added stop", [train, station()], { type: "addedStop", forbidden: true }),
  runAlone: pin("Run a portion on its own", [train]),
  stayCoupled: pin("Keep a portion coupled", [train], { type: "runAlone", forbidden: true }),
  lineTurns: pattern("Turn a line", "turn", station("station", "Turns at"), station("to", "Cancelled to"), {
    ...platform,
    ...any,
  }),
  lineCancelled: pattern("Cancel a line", "cancel", station("station", "Between"), station("to", "And")),
  lineThinned: pattern(
    "Run every second train",
    "everySecond",
    station("station", "Between", "its whole way"),
    station("to", "And", "its whole way"),
  ),
  lineDiverted: pattern("Divert a line", "divert", station("station", "Between"), station("to", "And"), otherWay),
  lineCalls: pattern("Add a stop to a line", "call", station()),
  crewMissing: { group: "Crew", label: "Somebody is missing", fields: [duty] },
  crewLate: {
    group: "Crew",
    label: "Somebody is late",
    fields: [duty, field("until", "Until", { hint: "12:30, or 45 min" })],
  },
  crewBack: { group: "Crew", label: "Somebody is back", fields: [duty] },
  dutyWorks: { group: "Pin a duty", label: "Work a train", fields: work },
  dutyDoesNotWork: {
    group: "Pin a duty",
    label: "Do not work a train",
    fields: work,
    fixed: { forbidden: true },
  },
};

/** @param {Group} group */
export const isOfCrews = (group) => group === "Crew" || group === "Pin a duty";

/** Accepts a decimal comma. @param {string} text @param {string} label */
export function numberIn(text, label) {
  if (!/^\d+([.,]\d{1,2})?$/.test(text)) throw new Error(`${label}: '${text}' is not a number such as 5 or 2.5`);
  return Number(text.replace(",", "."));
}

/**
 * The API would state its limit in seconds, which is not what was typed.
 * @param {string} minutes
 * @param {string} label
 */
function secondsIn(minutes, label) {
  const seconds = Math.round(60 * numberIn(minutes, label));
  if (seconds > 48 * 3600) throw new Error(`${label}: it may be at most 2,880`);
  return seconds;
}

/** @param {Field} field @param {string} text */
function valueOf({ label, sort }, text) {
  if (sort === "number") return numberIn(text, label);
  if (sort === "minutes") return secondsIn(text, label);
  if (sort === "stations") return text.split(";").filter((part) => part.trim());
  return sort === "flag" ? true : text;
}

/** A form's values as the API takes them. @param {string} type @param {Record<string, string>} values */
export function bodyOf(type, values) {
  const given = kinds[type].fields
    .filter(({ name }) => name in values)
    .map((one) => [one.name, valueOf(one, values[one.name])]);

  // What is said of crews has a route for each kind, and so no type.
  return { ...(!isOfCrews(kinds[type].group) && { type }), ...Object.fromEntries(given), ...kinds[type].fixed };
}
