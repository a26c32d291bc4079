import { patiently, post } from "./api.js";
import { byId, h, show } from "./dom.js";
import { now } from "./live.js";
import { remember, state, update, watch } from "./state.js";
import { clock, minutes, number, sentence } from "./words.js";

const speeds = [1, 15, 60, 240];

export function startHeader() {
  const root = document.documentElement;
  root.dataset.theme = remember("theme") ?? "";
  byId("theme").onclick = () => {
    const dark = root.dataset.theme
      ? root.dataset.theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = remember("theme", dark ? "light" : "dark") ?? "";
  };
  watch(["plan"], showIndicators);
  watch(["status"], showDemo);
  watch(["status"], showShadow);
  watch(["status", "connected"], showAlarms);
  setInterval(() => show(byId("clock"), state.plan ? clock(now(), true) : "--:--:--"), 200);
}

function showIndicators() {
  if (!state.plan || !state.network) return;
  const { mode, version, indicators } = state.plan;
  show(byId("railway"), state.network.name);
  byId("railway").title = state.network.name;
  /** @type {[label: string, value: Child, kind?: string][]} */
  const figures = [
    ["Mode", sentence(mode), mode],
    ["Plan", `${version}`, "version"],
    ["Late trains", toLateTrains(number(indicators.lateTrains))],
    ["Worst delay", toLateTrains(minutes(indicators.largestDelaySeconds))],
    ["Cancelled legs", number(indicators.cancelledLegs)],
    ["Turns", number(indicators.turns)],
    ["Back to timetable", clock(indicators.backToTimetable) || "–"],
    ["Cost today", number(indicators.cost)],
    ["Planned in", `${indicators.stepSeconds.toFixed(2)} s`],
  ];
  show(
    byId("indicators"),
    figures.map(([label, value, kind]) => h("div", { class: kind }, h("dt", {}, label), h("dd", {}, value))),
  );
}

/** @param {string} figure */
const toLateTrains = (figure) =>
  h("button.link", { title: "List the late trains", onclick: () => update({ chosen: null, tab: "detail" }) }, figure);

function showDemo() {
  const demo = state.status?.demo;
  if (!demo) return;
  const setSpeed = (/** @type {Event} */ event) =>
    post("demo/clock", { speed: +(/** @type {HTMLSelectElement} */ (event.target).value) });
  show(
    byId("demo"),
    h(
      "button",
      { onclick: patiently(() => post("demo/clock", { paused: !demo.paused })) },
      demo.paused ? "Resume" : "Pause",
    ),
    h(
      "select",
      { "aria-label": "Speed", onchange: patiently(setSpeed) },
      [...new Set([...speeds, demo.speed])]
        .sort((a, b) => a - b)
        .map((speed) => h("option", { value: speed, selected: speed === demo.speed, "data-key": speed }, `${speed}×`)),
    ),
  );
}

// Nothing waits for an approval while nobody acts on the plan.
function showShadow() {
  const shadow = state.status?.shadow ?? false;
  byId("shadow").hidden = !shadow;
  byId("approval-switch").hidden = shadow;
  show(byId("work-name"), shadow ? "Advice" : "Actions");
}

function showAlarms() {
  const lost = {
    severity: "alarm",
    text: "The connection to the control room is lost. What you see is not live. Trying again.",
  };
  const alarms = state.connected ? (state.status?.alarms ?? []) : [lost];
  document.body.classList.toggle("stale", !state.connected || (state.plan !== null && state.status?.now === null));
  const warning = alarms.some((alarm) => alarm.severity === "alarm") ? "⚠ " : "";
  document.title = `${warning}RailOps control room${state.status?.shadow ? " (shadow mode)" : ""}`;

  // Only a few fit, so each says how many there are to scroll through.
  show(
    byId("alarms"),
    alarms.map(({ severity, text }, place) =>
      h(
        "p",
        { class: severity, "data-place": alarms.length > 1 && `${place + 1} of ${alarms.length}` },
        h("b", {}, `${sentence(severity)}: `),
        text,
      ),
    ),
  );
}
