import { startActions } from "./actions.js";
import { startCaller } from "./caller.js";
import { startCharts } from "./charts.js";
import { startDetail } from "./detail.js";
import { byId, showTabs } from "./dom.js";
import { openForm, startForms } from "./forms.js";
import { startHeader } from "./header.js";
import { startHistory } from "./history.js";
import { connect } from "./live.js";
import { startMap } from "./map.js";
import { startSearch } from "./search.js";
import { startShortcomings } from "./shortcomings.js";
import { startSituation } from "./situation.js";
import { state, update, watch } from "./state.js";
import { openWhatIf, startWhatIf } from "./what-if.js";

/** @type {Record<import("./state.js").Tab, string>} */
const tabs = { situation: "Situation", enter: "Enter", detail: "Detail", changes: "Changes", log: "Log" };

/** @type {Record<string, (() => void) | undefined>} */
const shortcutsToDecide = { d: () => openForm("blockade"), p: () => openForm("keepRunning"), w: openWhatIf };

/** @type {Record<string, (() => void) | undefined>} */
const shortcuts = {
  "/": () => byId("search").focus(),
  a: () => byId("actions").querySelector("button")?.focus(),
  l: () => update({ chosen: null, tab: "detail" }),
  Escape: () => update({ chosen: null, tab: "situation" }),
};

connect();
startCaller();
[
  startHeader,
  startSearch,
  startShortcomings,
  startActions,
  startForms,
  startMap,
  startCharts,
  startSituation,
  startDetail,
  startHistory,
  startWhatIf,
].forEach((start) => start());

watch(["tab", "mayDecide"], () => {
  const offered = Object.entries(tabs).filter(([tab]) => state.mayDecide || tab !== "enter");
  showTabs(byId("side-tabs"), Object.fromEntries(offered), state.tab, (tab) => update({ tab }));
  for (const tab of Object.keys(tabs)) byId(`panel-${tab}`).hidden = tab !== state.tab;
});

// On a narrow screen the panel that answers a click may be far from it.
watch(["tab"], () => state.tab === "situation" || byId("side").scrollIntoView({ block: "nearest" }));

for (const button of document.querySelectorAll("[data-enlarge]")) {
  button.addEventListener("click", () => {
    const [main, pane] = [
      /** @type {HTMLElement} */ (document.querySelector("main")),
      button.getAttribute("data-enlarge") ?? "",
    ];
    main.dataset.enlarged = main.dataset.enlarged === pane ? "" : pane;
    button.ariaPressed = `${main.dataset.enlarged === pane}`;
  });
}

addEventListener("keydown", (event) => {
  const typing =
    event.target instanceof Element &&
    event.target.matches("input:not([type=checkbox]), select") &&
    event.key !== "Escape";
  const shortcut = shortcuts[event.key] ?? (state.mayDecide && shortcutsToDecide[event.key]);
  if (!shortcut || typing || event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]"))
    return;
  event.preventDefault();
  shortcut();
});
