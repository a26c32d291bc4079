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

const tabs = { situation: "Situation", enter: "Enter", detail: "Detail", changes: "Changes", log: "Log" };

/** @type {Record<string, (() => void) | undefined>} */
const shortcuts = {
  "/": () => byId("search").focus(),
  a: () => byId("actions").querySelector("button")?.focus(),
  d: () => openForm("blockade"),
  p: () => openForm("keepRunning"),
  w: openWhatIf,
  Escape: () => update({ chosen: null, tab: "situation" }),
};

connect();
startCaller();
[
  startHeader, startSearch, startShortcomings, startActions, startForms, startMap, startCharts, startSituation, startDetail, startHistory,
  startWhatIf,
].forEach((start) => start());

watch(["tab"], () => {
  showTabs(byId("side-tabs"), tabs, state.tab, (tab) => update({ tab }));
  for (const tab of Object.keys(tabs)) byId(`panel-${tab}`).hidden = tab !== state.tab;
});

for (const button of document.querySelectorAll("[data-enlarge]")) {
  button.addEventListener("click", () => {
    const [main, pane] = [/** @type {HTMLElement} */ (document.querySelector("main")), button.getAttribute("data-enlarge") ?? ""];
    main.dataset.enlarged = main.dataset.enlarged === pane ? "" : pane;
    button.ariaPressed = `${main.dataset.enlarged === pane}`;
  });
}

addEventListener("keydown", (event) => {
  const typing = event.target instanceof Element && event.target.matches("input:not([type=checkbox]), select") && event.key !== "Escape";
  const shortcut = shortcuts[event.key];
  if (!shortcut || typing || event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  shortcut();
});
