// What a controller can enter. The names of the kinds and of their fields are those of the HTTP API.

/** @typedef {"station" | "stations" | "number" | "minutes" | "cause"} Sort */
/** @typedef {{ name: string, label: string, sort?: Sort, hint?: string, optional?: boolean }} Field */
/**
 * @typedef {{ group: "Disruption" | "Delay" | "Pin, or ask why not", label: string, fields: Field[], fixed?: object }}
 * Kind
 */

/** @param {string} name @param {string} label @param {Partial<Field>} [more] @returns {Field} */
const field = (name, label, more) => ({ name, label, ...more });

/** @param {string} name @param {string} label @param {string} [hint] Makes it optional. */
const station = (name = "station", label = "Station", hint) =>
  field(name, label, { sort: "station", hint, optional: hint !== undefined });

const train = field("train", "Train");
const platform = field("platform", "Platform");
const via = field("via", "Via", { sort: "stations", optional: true, hint: "to choose the way" });
const stretch = [station("from", "From"), station("to", "To"), via];
const any = { optional: true, hint: "any" };
const times = [
  field("until", "Expected until", { optional: true, hint: "12:30, or 45 min" }),
  field("start", "Since", { optional: true, hint: "now, or 10 min ago" }),
  field("cause", "Cause", { sort: "cause", optional: true, hint: "for the forecast" }),
];
const delay = [train, station(), field("minutes", "Minutes", { sort: "number" })];

/** @param {string} label @param {Field[]} fields @returns {Kind} */
const disruption = (label, ...fields) => ({ group: "Disruption", label, fields: [...fields, ...times] });

/** @param {string} label @param {Field[]} fields @param {object} [fixed] @returns {Kind} */
const pin = (label, fields, fixed) => ({ group: "Pin, or ask why not", label, fields, fixed });

/** @type {Record<string, Kind>} */
export const kinds = {
  blockade: disruption("Line blocked", ...stretch),
  trackClosure: disruption("One track closed", ...stretch, field("track", "Track", { sort: "number", hint: "1, 2…" })),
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
  order: pin("This order", [station(), field("first", "First"), field("second", "Then")]),
  connection: pin("Hold a connection", [
    station(),
    field("from", "From train"),
    field("to", "To train"),
    field("seconds", "Minutes", { sort: "minutes", optional: true, hint: "3" }),
  ]),
};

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

/** A form's values as the API takes them. @param {string} type @param {Record<string, string>} values */
export function bodyOf(type, values) {
  const given = kinds[type].fields
    .filter(({ name }) => name in values)
    .map(({ name, label, sort }) => [
      name,
      sort === "number"
        ? numberIn(values[name], label)
        : sort === "minutes"
          ? secondsIn(values[name], label)
          : sort === "stations"
            ? values[name].split(";").filter((part) => part.trim())
            : values[name],
    ]);
  return { type, ...Object.fromEntries(given), ...kinds[type].fixed };
}
