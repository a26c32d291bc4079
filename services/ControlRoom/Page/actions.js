import { decide, patiently } from "./api.js";
import { foldedInstructions, hasDuties, sheetLink } from "./crews.js";
import { byId, h, inputById, show } from "./dom.js";
import { openForm } from "./forms.js";
import { now } from "./live.js";
import { nameOf, remember, state, watch } from "./state.js";
import { count, dutyLink, minutes, sentence, timeOf, trainLink, trainName } from "./words.js";

/** @typedef {{ id: string, members: ActionView[], pattern?: PatternView }} Item */

/** Rows are made a few at a time, as the end of the list comes near. */
const page = 8;
let shown = page;
const nearing = new IntersectionObserver((ends) => ends.some((end) => end.isIntersecting) && showMore(), {
  root: byId("actions"),
  rootMargin: "50%",
});

/** @type {Map<string, ActionView>} */
let actions = new Map();

/** By action, how far it has been dealt with. @type {Map<string, StatusView["marks"]>} */
let marks = new Map();

/** Waiting for approval. @type {ActionView[]} */
let pending = [];

export function startActions() {
  const [area, approval] = [inputById("area"), inputById("approval")];
  area.onchange = () => {
    remember("area", area.value);
    draw();
  };
  const kind = inputById("work-kind");
  kind.value = remember("work") ?? "";
  kind.onchange = () => {
    remember("work", kind.value);
    draw();
  };
  approval.onclick = patiently(() => decide("mode", { approval: !state.status?.approvalMode }));
  watch(["network"], () => {
    const areas = [...new Set(state.network?.stations.map((station) => station.area))].sort();
    area.replaceChildren(
      h("option", { value: "" }, "All areas"),
      ...areas.map((name) => h("option", { value: name }, name)),
    );
    area.value = areas.find((name) => name === remember("area")) ?? "";
  });
  watch(["plan", "status", "chosen", "trainNames"], draw);
  setInterval(draw, 5_000);
}

function showMore() {
  shown += page;
  draw();
}

function draw() {
  if (!state.plan) return;
  inputById("approval").checked = state.status?.approvalMode ?? false;
  actions = new Map(state.plan.actions.map((action) => [action.id, action]));
  marks = Map.groupBy(state.status?.marks ?? [], (mark) => mark.action);
  pending = state.status?.pending.flatMap((id) => actions.get(id) ?? []) ?? [];
  inputById("work-kind").hidden = !hasDuties();
  const items = itemsOf(state.plan, inputById("area").value, hasDuties() ? inputById("work-kind").value : "");
  show(byId("action-count"), items.filter((item) => next(item)).length || "");
  const focused = document.activeElement?.closest("#actions li.action");
  const following = focused?.nextElementSibling;
  show(
    byId("actions"),
    items.slice(0, shown).map(row),
    items.length === 0 && h("li.empty", {}, "Nothing to do here. Trains run as planned."),
    items.length > shown &&
      h("li.empty", { "data-key": "more" }, h("button", { onclick: showMore }, `${items.length - shown} more`)),
  );
  nearing.disconnect();
  if (items.length > shown) nearing.observe(/** @type {Element} */ (byId("actions").lastElementChild));

  // The keyboard goes on with the next action when its own has been dealt with.
  if (focused && document.activeElement === document.body)
    following?.querySelector("button")?.focus({ preventScroll: true });
}

/**
 * Most urgent first, and what is done last. A cancellation is told with its turn.
 * @param {PlanView} plan
 * @param {string} area
 * @param {string} kind "trains", "crews", or empty for both.
 */
function itemsOf(plan, area, kind) {
  const here = plan.actions
    .filter((action) => !area || state.stations.get(action.station)?.area === area)
    .filter((action) => !kind || kind === (action.duty === null ? "trains" : "crews"));
  const folded = new Set(here.flatMap(cutsOf));
  const listed = new Set(here.filter((action) => !folded.has(action)));
  /** @type {Item[]} */
  const items = [];
  for (const pattern of plan.patterns) {
    const members = pattern.actions.flatMap((id) => actions.get(id) ?? []).filter((action) => listed.has(action));
    if (members.length < 2) continue;
    members.forEach((action) => listed.delete(action));
    items.push({ id: pattern.id, members, pattern });
  }
  items.push(...[...listed].map((action) => ({ id: action.id, members: [action] })));
  return items
    .map((item) => ({ item, due: Date.parse(next(item)?.deadline ?? "9999") }))
    .sort((one, other) => one.due - other.due)
    .map(({ item }) => item);
}

/** @param {ActionView} action @param {string} wanted */
const marked = (action, wanted) => marks.get(action.id)?.find((mark) => mark.state === wanted);

/** @param {ActionView} action */
const isPending = (action) => pendingFor(action).length > 0;

/**
 * The decisions that hold it up: its own, or for a cancellation or an empty run those of its turns.
 * @param {ActionView} action
 */
const pendingFor = (action) => pending.filter((one) => one === action || one.with.includes(action.id));

/** The first that is still to do. @param {Item} item */
const next = (item) => item.members.find((action) => isPending(action) || !marked(action, "done"));

/** An empty run is approved with its turn too, but has a row of its own. @param {ActionView} action */
const cutsOf = (action) =>
  action.with.flatMap((id) => actions.get(id) ?? []).filter(({ kind }) => kind === "cancellation");

/** @param {ActionView} action */
const isChosen = ({ train, duty }) =>
  state.chosen?.kind === (duty === null ? "train" : "duty") && state.chosen.id === (duty ?? train);

/** @param {Item} item @returns {HTMLElement} */
function row(item) {
  const { members, pattern } = item;
  const first = next(item) ?? members[0];
  const left = (Date.parse(first.deadline) - now()) / 1000;
  const looks = {
    done: !next(item),
    overdue: !!next(item) && left < (isPending(first) ? 0 : -60),
    fresh: members.some((action) => !marks.get(action.id)?.some((mark) => mark.by)),
    pending: members.some(isPending),
    selected: !pattern && isChosen(first),
  };
  const due = looks.done
    ? "done"
    : left < -60
      ? `${minutes(-left)} ago`
      : looks.overdue
        ? "overdue"
        : left < 60
          ? "now"
          : minutes(left);
  return h(
    "li.action",
    {
      "data-key": item.id,
      "data-kind": first.kind,
      class: Object.entries(looks)
        .flatMap(([name, on]) => (on ? [name] : []))
        .join(" "),
    },
    h("div.when", {}, timeOf(first.deadline), h("span", {}, due)),
    h(
      "div",
      {},
      pattern ? patternText(pattern, first) : first.duty !== null ? dutyText(first, first.duty) : actionText(first),
      h("div.row", {}, tags(members)),
      buttons(item),
    ),
    pattern &&
      h(
        "details",
        {},
        h("summary", {}, `${count(members.length, "train")}; next ${trainName(first.train)}`),
        h(
          "ol",
          {},
          members.map((action) => row({ id: action.id, members: [action] })),
        ),
      ),
  );
}

/** @param {PatternView} pattern @param {ActionView} first */
const patternText = (pattern, first) => [
  h("p", {}, h("b", {}, sentence(pattern.text))),
  pattern.exceptions.length > 0 && h("p", {}, `Except: ${pattern.exceptions.join("; ")}`),
  h("p.why", {}, reasonOf(first)),
];

/** @param {ActionView} action */
const actionText = (action) => [
  h("p", {}, trainLink(action.train, action.call), " at ", h("b", {}, nameOf(action.station)), ` ${action.what}`),
  cutsText(action),
  h("p.why", {}, reasonOf(action)),
];

/** @param {ActionView} action @param {string} duty */
const dutyText = (action, duty) => [
  h(
    "p",
    {},
    dutyLink(duty),
    action.who && h("span.muted", {}, ` (${action.who})`),
    action.instructions.length > 0 ? [" at ", h("b", {}, nameOf(action.station))] : ` ${action.what}`,
  ),
  foldedInstructions(action.instructions),
  h("p.why", {}, reasonOf(action)),
];

/** @param {ActionView} action */
function cutsText(action) {
  const stretchOf = (/** @type {ActionView} */ cut) => [cut.station, cut.to ?? ""].map(nameOf).sort().join(" – ");
  const stretches = [...Map.groupBy(cutsOf(action), stretchOf)].map(
    ([stretch, cuts]) => `${cuts.map((cut) => trainName(cut.train)).join(" and ")}, ${stretch}`,
  );
  return stretches.length > 0 && h("p", {}, `Cancels ${stretches.join("; ")}`);
}

/**
 * The reason for a wait begins by saying how long and where, as the action has just done.
 * @param {ActionView} action
 */
function reasonOf({ kind, reason, station }) {
  const place = ` at ${nameOf(station)}`;
  const purpose =
    kind === "hold" && reason.includes(place)
      ? reason.slice(reason.indexOf(place) + place.length).replace(/^,? /, "")
      : "";
  return `${sentence(purpose || reason)}.`;
}

/** @param {ActionView[]} members */
function tags(members) {
  const warnings = new Set(
    members.flatMap((action) => [action, ...cutsOf(action)]).flatMap((action) => action.warnings),
  );
  const states = ["approved", "acknowledged", "done"].filter((wanted) =>
    members.every((action) => marked(action, wanted)),
  );
  const provisional =
    members[0].duty === null
      ? "It rests on a disruption's expected end"
      : "It is more than an hour ahead, and may not be needed after all";
  return [
    members.some(isPending) && h("span.tag.alarm", {}, "To approve"),
    members[0].kind === "undo" && h("span.tag.alarm", {}, "Undo"),
    [...warnings].map((warning) => h("span.tag.warning", {}, `⚠ ${warning}`)),
    members.some((action) => action.provisional) && h("span.tag", { title: provisional }, "Provisional"),
    states.map((wanted) => markTag(wanted, members)),
  ];
}

/**
 * An approval without an author is of what was announced in automatic mode.
 * @param {string} wanted
 * @param {ActionView[]} members
 */
function markTag(wanted, members) {
  const authors = [...new Set(members.map((action) => marked(action, wanted)?.by))].filter(Boolean);
  return authors.length > 0
    ? h("span.tag.chosen", {}, `✓ ${sentence(wanted)} by ${authors.join(" and ")}`)
    : h("span.tag", {}, "Announced before approval was on");
}

/** @param {Item} item */
function buttons({ members, pattern }) {
  const open = members.filter((action) => !marked(action, "done"));
  const [undecided, unseen] = [members.flatMap(pendingFor), open.filter((action) => !marked(action, "acknowledged"))];
  const all = pattern ? " all" : "";
  /**
   * One that has nothing left to do keeps its place, so that no other comes under the pointer or the focus.
   * @param {string} label @param {string} mark @param {ActionView[]} some
   */
  const button = (label, mark, some, tag = "button") =>
    h(
      tag,
      {
        "data-key": mark,
        "aria-disabled": `${!some.length}`,
        onclick: some.length > 0 && patiently(() => send(mark, some)),
      },
      label,
    );
  return h(
    "div.row",
    {},
    undecided.length > 0
      ? [
          button(`Approve${all}`, "approved", undecided, "button.primary"),
          button(`Reject${all}`, "rejected", members.filter(isPending)),
        ]
      : [
          button(`Acknowledge${all}`, "acknowledged", unseen),
          !pattern && (open.length > 0 ? button("Done", "done", open) : button("Reopen", "open", members)),
          members.every((action) => action.refusable) && button(`Refuse${all}`, "refused", open),
        ],
    !pattern && open.length > 0 && whyNot(members[0]),
    dutyButtons(members[0]),
  );
}

/**
 * A change that can be refused is one in which there was a choice, so it can be pinned too.
 * @param {ActionView} action
 */
function dutyButtons({ id, duty, refusable }) {
  const keep = () =>
    decide("crews/keep", { action: id }, "That is now pinned. The pin can be removed under Situation.");
  return duty !== null && [refusable && h("button", { onclick: patiently(keep) }, "Pin"), sheetLink(duty)];
}

/** @param {string} mark @param {ActionView[]} some */
async function send(mark, some) {
  const against = mark === "refused" || mark === "rejected";
  const cuts = against || mark === "approved" ? [] : some.flatMap(cutsOf).filter((cut) => goesWith(cut, mark, some));
  const seen = { with: some.flatMap((action) => action.with), version: state.plan?.version };
  await decide(
    "actions",
    { actions: [...some, ...cuts].map((action) => action.id), state: mark, ...seen, askFirst: true },
    against ? "That is now pinned, and a new plan is on its way. The pin can be removed under Situation." : undefined,
  );
}

/**
 * Whether marking some turns also marks one of their cancellations. It may be shared with the turn at its other end, so
 * it is only
 * moved on, and is reopened only when neither turn is done any longer.
 * @param {ActionView} cut @param {string} mark @param {ActionView[]} turns
 */
function goesWith(cut, mark, turns) {
  if (mark !== "open") return !marked(cut, "done") && !marked(cut, mark);
  const others = [...actions.values()].filter((turn) => turn.with.includes(cut.id) && !turns.includes(turn));
  return !!marked(cut, "done") && !others.some((turn) => marked(turn, "done"));
}

/** Opens the question that goes with the action. @param {ActionView} action */
function whyNot(action) {
  const [station, train, other] = [nameOf(action.station), trainName(action.train), trainName(action.other ?? "")];
  /** @type {Record<string, [string, Record<string, string>] | undefined>} */
  const questions = {
    turn: ["turn", { station, from: train }],
    cancellation: ["keepRunning", { train }],
    platform: ["platform", { station, train }],
    track: ["track", { station, train }],
    order: ["order", { station, first: other, second: train }],
    hold: ["order", { station, first: train }],
    diversion: ["noDiversion", { train }],
    emptyRun: ["noEmptyRun", { from: station, to: nameOf(action.to ?? "") }],
    addedStop: ["noAddedStop", { train, station }],
    uncoupling: ["stayCoupled", { train }],
  };

  // A portion that is cancelled or diverted must be there before it can be coupled.
  /** @type {typeof questions} */
  const aboutOther = {
    cancellation: ["keepRunning", { train: other, from: station }],
    diversion: ["noDiversion", { train: other }],
  };
  const question = action.owingTo ? aboutOther[action.owingTo] : questions[action.kind];
  return question && h("button", { onclick: () => openForm(...question) }, "Why not…?");
}
