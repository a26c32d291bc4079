import { decide, patiently, post } from "./api.js";
import { hasDuties } from "./crews.js";
import { byId, h, show, valuesOf } from "./dom.js";
import { retimingRow } from "./history.js";
import { bodyOf, isOfCrews, kinds } from "./kinds.js";
import { shortened } from "./lists.js";
import { nameOf, state, update, watch } from "./state.js";
import { stopSupposing, suppose } from "./what-if.js";
import { count, minutes, number, sentence, signed } from "./words.js";

const panel = byId("panel-enter");

/** A form's buttons, the main one first. */
const wishes = {
  Disruption: { enter: "Declare", try: "Try first" },
  Delay: { enter: "Enter the delay" },
  "Pin, or ask why not": { ask: "Why not?", enter: "Pin it", try: "Try first" },
  "Pattern for a line": { ask: "Why not?", enter: "Pin it", try: "Try first" },
  Crew: { enter: "Report", try: "Try first" },
  "Pin a duty": { ask: "Why not?", enter: "Pin it" },
};

/** The field that a click on the map fills in. @type {HTMLInputElement | null} */
let picking = null;

/** The answer that the form shows, if it is to a why-not. @type {WhyNot | null} */
let answered = null;

export function startForms() {
  watch(["lengthened"], () => answered && show(byId("answer"), explain(answered)));
  watch(["network"], () =>
    show(
      byId("stations"),
      state.network?.stations.map(({ name }) => h("option", { value: name })),
    ),
  );
  watch(["plan"], offerCrews);
  build("blockade", {});
}

/** The form may have been built before the first plan said whether there are duties. */
function offerCrews() {
  for (const group of panel.querySelectorAll("optgroup")) {
    group.hidden = group.disabled = isOfCrews(/** @type {import("./kinds.js").Group} */ (group.label)) && !hasDuties();
  }
}

/** @param {string} type One of the kinds. @param {Record<string, string>} [values] */
export function openForm(type, values = {}) {
  update({ tab: "enter" });
  build(type, values);
  const inputs = [...panel.querySelectorAll("input")];
  (
    inputs.find((input) => input.required && !input.value) ??
    /** @type {HTMLElement} */ (panel.querySelector(".primary"))
  ).focus();
}

/** False unless the form is open and has a field for a station. @param {string} id */
export function pickStation(id) {
  if (state.tab !== "enter" || !picking) return false;

  // Two stations may share a name.
  picking.value = state.network?.stations.filter(({ name }) => name === nameOf(id)).length === 1 ? nameOf(id) : id;
  aim(
    stationInputs().find(
      (input) => (input.required || (input.name === "to" && picking?.name === "from")) && !input.value,
    ) ?? picking,
  );
  return true;
}

const stationInputs = () => [
  .../** @type {NodeListOf<HTMLInputElement>} */ (panel.querySelectorAll("input[list=stations]")),
];

/** @param {HTMLInputElement | null} input */
function aim(input) {
  picking = input;
  const typed = stationInputs().map(
    (one) => (one.classList.toggle("picking", one === input), one.value.trim().toLowerCase()),
  );
  const named = state.network?.stations.filter(
    ({ id, name }) => typed.includes(name.toLowerCase()) || typed.includes(id.toLowerCase()),
  );
  update({ picked: named?.map(({ id }) => id) ?? [] });
}

/** @param {string} type @param {Record<string, string>} values */
function build(type, values) {
  const { group, fields } = kinds[type];
  answered = null;
  const answer = h("div", { id: "answer", "aria-live": "polite" });
  const tell = (/** @type {string} */ message) => show(answer, h("p.notice", {}, sentence(withLabels(message))));
  const groups = [...Map.groupBy(Object.entries(kinds), ([, kind]) => kind.group)];
  const form = h(
    "form.fields",
    { onsubmit: patiently((event) => submit(type, event, answer), tell), autocomplete: "off" },
    h(
      "label",
      {},
      "What",
      h(
        "select",
        { "aria-label": "What", onchange: changeKind },
        groups.map(([label, some]) =>
          h(
            "optgroup",
            { label },
            some.map(([name, kind]) => h("option", { value: name, selected: name === type }, kind.label)),
          ),
        ),
      ),
    ),
    fields.map(({ name, label, sort, hint, optional }) =>
      h(
        "label",
        {},
        label,
        h("input", {
          name,
          type: sort === "flag" && "checkbox",
          value: values[name],
          required: !optional,
          placeholder: hint ?? (sort === "station" && "type, or pick on the map"),
          list: sort === "cause" ? "causes" : (sort === "station" || sort === "stations") && "stations",
          inputmode: (sort === "number" || sort === "minutes") && "decimal",
        }),
      ),
    ),
    h("label", {}, "Note", h("input", { name: "note", placeholder: "for the log", maxlength: 2000 })),
    h(
      "div.row",
      {},
      Object.entries(type === "crewBack" ? { enter: "Report" } : wishes[group]).map(([value, text], place) =>
        h(place ? "button" : "button.primary", { value }, text),
      ),
    ),
    answer,
  );
  form.oninput = () => aim(picking);
  panel.replaceChildren(form);
  offerCrews();
  stationInputs().forEach((input) => (input.onfocus = () => aim(input)));
  aim(stationInputs().find((input) => !input.value) ?? null);

  /** @param {Event} event */
  function changeKind(event) {
    const chosen = /** @type {HTMLSelectElement} */ (event.target).value;
    const alike = kinds[chosen].fields.filter(({ name, sort }) =>
      fields.some((old) => old.name === name && old.sort === sort),
    );
    const typed = valuesOf(form);
    build(chosen, Object.fromEntries(alike.map(({ name }) => [name, typed[name]])));
    panel.querySelector("select")?.focus();
  }
}

/** @param {string} type @param {Event} event @param {HTMLElement} answer */
async function submit(type, event, answer) {
  const { group, label, fields } = kinds[type];
  const values = valuesOf(event.target);
  const [body, note] = [bodyOf(type, values), values.note];
  const wish = /** @type {SubmitEvent} */ (event).submitter?.getAttribute("value");
  answered = null;
  show(answer, h("p.muted", {}, "Working it out…"));
  if (wish === "ask") {
    answered = /** @type {WhyNot} */ (await post(isOfCrews(group) ? "crews/why-not" : "why-not", body));
    return show(answer, explain(answered));
  }
  if (wish === "try") {
    const given = fields
      .filter(({ name }) => name in values)
      .map((one) => one.label.toLowerCase() + (one.sort === "flag" ? "" : ` ${values[one.name]}`));
    if (group === "Disruption" && !values.until) throw new Error("Say until when, to try it out.");
    suppose(
      group === "Disruption" ? "disruptions" : group === "Crew" ? "absences" : "pins",
      body,
      `${label}: ${given.join(", ")}`,
    );
    return show(answer);
  }
  const [path, write] = writeOf(type, body);
  const taken = await decide(path, { ...write, note }, "Taken. A new plan is on its way.");
  if (!taken.changed) return show(answer, h("h3", {}, "Nothing has changed"), notices(taken.remarks));
  stopSupposing(body);
  build(type, {});
  update({ tab: "situation" });
}

/**
 * The route that takes an entry, and what it is sent.
 * @param {string} type @param {object} body @returns {[string, object]}
 */
function writeOf(type, body) {
  switch (kinds[type].group) {
    case "Disruption":
      return ["disruptions", { disruption: body }];
    case "Delay":
      return ["delays", body];
    case "Crew":
      return type === "crewBack" ? ["crews/back", body] : ["crews/absences", { absence: body }];
    case "Pin a duty":
      return ["crews/pins", { pin: body }];
    default:
      return ["pins", { pin: body, askFirst: true }];
  }
}

/** A message may advise another kind of entry, by the API's name for it. @param {string} message */
const withLabels = (message) =>
  message.replace(/\ba ([a-z]+[A-Z][a-z]+)\b/g, (words, type) =>
    Object.hasOwn(kinds, type) ? `“${kinds[type].label}”` : words,
  );

/** @param {string[]} remarks */
const notices = (remarks) => remarks.map((remark) => h("p.notice", {}, remark));

/** @param {WhyNot} why */
function explain(why) {
  const { text, extraCost, extraForCrews, conflict, extraCancelledLegs, retimed, changes, remarks, hasEffect } = why;
  if (extraCost === null) return [h("h3", {}, "It cannot be done"), h("p.notice", {}, conflict)];
  if (!hasEffect) return [h("h3", {}, "It has no effect"), notices(remarks)];
  const total = extraCost + (extraForCrews?.cost ?? 0);
  const price =
    total > 0
      ? `It costs ${number(total)} more`
      : total < 0
        ? `It saves ${number(-total)}, by changing what has been announced`
        : "It costs nothing more";
  const way = extraCancelledLegs > 0 ? "more" : "fewer";
  const legs = extraCancelledLegs && `, with ${count(Math.abs(extraCancelledLegs), "leg")} ${way} cancelled`;
  return [
    h("h3", {}, "It can be done"),
    h("p", {}, `If ${text}: `, h("b", {}, `${price}${legs || ""}.`)),
    extraForCrews &&
      h("p", {}, `Trains ${signed(extraCost)}; crews ${signed(extraForCrews.cost)}${crewChanges(extraForCrews)}.`),
    notices(remarks),
    h(
      "ul.list",
      {},
      shortened("why not: changes", changes, (change) => h("li", {}, change)),
    ),
    h("ul.list", {}, shortened("why not: times", retimed, retimingRow)),
  ];
}

/** @param {CrewsView} extra */
function crewChanges({ changedDuties, taxis, overtimeSeconds }) {
  const parts = [
    changedDuties && `changed duties ${signed(changedDuties)}`,
    taxis && `taxis ${signed(taxis)}`,
    Math.abs(overtimeSeconds) >= 60 &&
      `overtime ${overtimeSeconds < 0 ? "−" : "+"}${minutes(Math.abs(overtimeSeconds))}`,
  ].filter(Boolean);
  return parts.length > 0 ? ` (${parts.join(", ")})` : "";
}
