import { fetchOk, messageOf, oneAtATime, urlOf } from "./api.js";
import { crewFooter, crewQuery, startCrewFilter, stickyTimes } from "./crew-chart.js";
import { hasDuties } from "./crews.js";
import { byId, h, inputById, show, showTabs, svg, valuesOf } from "./dom.js";
import { makeMovable, unit } from "./gestures.js";
import { now } from "./live.js";
import { choose, nameOf, state, watch } from "./state.js";
import { sentence, trainName } from "./words.js";

/** @typedef {{ name: string, via?: string[], train?: string }} Corridor */

const minute = 60_000;
const chart = byId("chart");

/** Without a start it follows the present moment. */
const usualFrame = { start: /** @type {number | null} */ (null), span: 100 * minute };
const frame = { ...usualFrame };

/** @type {"diagram" | "platforms" | "duties" | "crews/chart" | "blocking-times"} */
let kind = "diagram";

/** What the controller has asked for; null follows the disruptions. @type {Corridor | null} */
let corridor = null;

/** What the chart on show is of, whatever its times. */
let drawnSubject = "";

/** The moment at which the chart on show has its line for the present. */
let drawnAt = 0;

/** The room for it, in the laptop layout's pixels. Asking an element for its size lays the page out. */
const room = { width: 0, height: 0 };

export function startCharts() {
  const [corridors, own, station] = [inputById("corridor"), byId("own-corridor"), inputById("chart-station")];
  makeMovable(chart, { pan, zoom, tap });
  byId("chart-in").onclick = () => zoom(1.5);
  byId("chart-out").onclick = () => zoom(1 / 1.5);
  byId("chart-now").onclick = () => ((frame.start = null), redraw());
  station.onchange = redraw;
  startCrewFilter(redraw);
  corridors.onchange = () => {
    own.hidden = corridors.value !== "own";
    const listed = state.plan?.corridors[+corridors.value];
    if (listed) follow({ name: listed.name });
    else own.querySelector("input")?.focus();
  };
  own.onsubmit = (event) => {
    event.preventDefault();
    const { from, to } = valuesOf(own);
    own.hidden = true;
    follow({ name: `${from} – ${to}`, via: [from, to] });
  };
  new ResizeObserver(() => {
    Object.assign(room, {
      width: Math.round(chart.clientWidth / unit()),
      height: Math.round(chart.clientHeight / unit()),
    });
    redraw();
  }).observe(chart);
  watch(["plan", "connected"], redraw);
  watch(["along"], () => state.along && followTrain(state.along));
  watch(["chosen"], () => {
    highlight();
    if (state.chosen?.kind !== "station") return;
    station.value = nameOf(state.chosen.id);
    if (corridor?.train) Object.assign(frame, usualFrame);
    if (kind !== "blocking-times" || !detailed().includes(station.value)) kind = "platforms";
    redraw();
  });
  setInterval(movePresent, 250);
}

/** @param {Corridor} wanted */
function follow(wanted) {
  // The hours of one train's run are of no use for another corridor.
  if (corridor?.train && !wanted.train) Object.assign(frame, usualFrame);
  corridor = wanted;
  kind = "diagram";
  redraw();
}

/** @param {TrainView} train */
function followTrain({ id, diagram }) {
  frame.start = Date.parse(diagram.start);
  frame.span = Date.parse(diagram.end) - frame.start;
  follow({ name: `Along ${trainName(id)}`, train: id });
  byId("chart-pane").scrollIntoView({ block: "nearest" });
}

const detailed = () => state.network?.stations.filter((station) => station.detailed).map(({ name }) => name) ?? [];

const startOfFrame = () => frame.start ?? Math.floor((now() - frame.span / 4) / minute) * minute;

/** The time axis of the chart on show, in the picture's own units. */
function drawnAxis() {
  const data = /** @type {SVGElement | null} */ (chart.querySelector(".axis"))?.dataset;
  const left = Number(data?.left ?? 0);
  return { left, width: Number(data?.right ?? chart.clientWidth) - left, span: 1000 * Number(data?.span ?? 1) };
}

/** The same in pixels. */
function axis() {
  const [picture, { left, width }] = [chart.querySelector("svg"), drawnAxis()];
  const pixels = picture ? picture.clientWidth / picture.viewBox.baseVal.width : 1;
  return { left: left * pixels, width: width * pixels };
}

/** @param {number} dx @param {number} dy */
function pan(dx, dy) {
  chart.scrollTop -= dy;
  if (dx === 0) return;
  frame.start = startOfFrame() - (dx / axis().width) * frame.span;
  redraw();
}

/** @param {number} factor @param {number} [x] */
function zoom(factor, x) {
  const span = Math.min(Math.max(frame.span / factor, 10 * minute), 720 * minute);
  const share = x === undefined ? 0.25 : Math.max(0, (x - axis().left) / axis().width);
  if (x !== undefined || frame.start !== null) frame.start = startOfFrame() + share * (frame.span - span);
  frame.span = span;
  redraw();
}

/** @param {Element} target */
function tap(target) {
  const train = target.closest("[data-train]")?.getAttribute("data-train");
  const station = target.closest("[data-name-of]")?.getAttribute("data-name-of");
  const duty = target.closest("[data-duty]")?.getAttribute("data-duty");
  if (train) choose({ kind: "train", id: train });
  else if (duty) choose({ kind: "duty", id: duty });
  if (station) choose({ kind: "station", id: station });
}

const redraw = oneAtATime(async () => {
  const { plan } = state;
  if (!plan || room.width === 0) return;
  const listed = plan.corridors.find(({ name }) => name === corridor?.name) ?? plan.corridors[0];
  const own = corridor?.via || corridor?.train ? corridor : null;
  showControls(plan, own, listed);
  const start = startOfFrame();
  const query = {
    start: new Date(start).toISOString(),
    end: new Date(start + frame.span).toISOString(),
    width: Math.min(4000, Math.max(400, room.width)),
    height: Math.min(4000, Math.max(100, room.height)),
  };
  const subject =
    kind === "diagram"
      ? { via: own ? own.via : listed?.stations, train: own?.train }
      : kind === "duties"
        ? {}
        : kind === "crews/chart"
          ? crewQuery()
          : { station: inputById("chart-station").value };
  const wanted = urlOf(kind, subject);
  try {
    const response = await fetchOk(urlOf(kind, { ...query, ...subject }));
    const duties = response.headers.get("X-Total-Count");
    const picture = prepared(await response.text());
    if (duties === null) chart.replaceChildren(picture);
    else chart.replaceChildren(stickyTimes(picture), picture, crewFooter(Number(duties)));
    drawnSubject = wanted;
    drawnAt = Date.parse(plan.now);
    chart.dataset.version = `${plan.version}`;
    highlight();
    movePresent();
    show(byId("chart-notice"));
  } catch (error) {
    const kept = drawnSubject === wanted ? ` This is the chart of plan ${chart.dataset.version}.` : "";
    show(byId("chart-notice"), h("p.notice", {}, `${sentence(messageOf(error)).replace(/\.$/, "")}.${kept}`));
  }

  // The last picture is kept, since without the server it is all that a controller has. It must not pass for another,
  // though.
  chart.classList.toggle("withheld", drawnSubject !== wanted);
});

/** @param {PlanView} plan @param {Corridor | null} own @param {PlanView["corridors"][0] | undefined} listed */
function showControls(plan, own, listed) {
  const [corridors, station] = [inputById("corridor"), inputById("chart-station")];
  const usual = { diagram: "Time–distance", platforms: "Platforms", duties: plan.crews ? "Units" : "Duties" };
  if (kind === "crews/chart" && !hasDuties()) kind = "diagram";
  const tabs = {
    ...usual,
    ...(hasDuties() && { "crews/chart": "Crews" }),
    ...(detailed().length > 0 && { "blocking-times": "Blocking times" }),
  };
  showTabs(byId("chart-tabs"), tabs, kind, (tab) => {
    // A blocking time lasts about a minute, which a wide frame would hide.
    if (tab === "blocking-times") frame.span = Math.min(frame.span, 30 * minute);
    if (tab === "blocking-times" && !detailed().includes(station.value)) station.value = detailed()[0];

    // A change to a duty runs over hours, which no other chart should inherit.
    if (tab === "crews/chart") frame.span = Math.max(frame.span, Math.min(360, room.width / 2) * minute);
    else if (kind === "crews/chart") frame.span = Math.min(frame.span, usualFrame.span);
    kind = tab;
    redraw();
  });
  [corridors.hidden, station.hidden] = [kind !== "diagram", kind !== "platforms" && kind !== "blocking-times"];
  byId("crew-filter").hidden = kind !== "crews/chart";
  if (kind !== "diagram") byId("own-corridor").hidden = true;
  if (kind === "platforms" && !station.value) {
    station.value = nameOf(plan.actions.find((action) => action.kind === "turn")?.station ?? listed?.stations[0] ?? "");
  }
  show(
    corridors,
    plan.corridors.map(({ name }, place) => h("option", { value: place }, name)),
    own && h("option", { value: "kept" }, own.name),
    h("option", { value: "own" }, "Another corridor…"),
  );
  if (byId("own-corridor").hidden)
    corridors.value = own ? "kept" : `${listed ? plan.corridors.indexOf(listed) : "own"}`;
}

/** The browser's own tooltips are slow to come, and a thin line is hard to point at. @param {string} source */
function prepared(source) {
  const picture = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  for (const title of picture.querySelectorAll("title")) {
    title.parentElement?.setAttribute("data-tip", title.textContent ?? "");
    const named = kind === "diagram" && state.network?.stations.filter(({ name }) => name === title.textContent);
    if (named && named.length === 1) title.closest("text")?.setAttribute("data-name-of", named[0].id);
    title.remove();
  }
  for (const line of picture.querySelectorAll(".train polyline")) {
    line.before(svg("polyline.reach", { points: line.getAttribute("points") }));
  }
  return picture;
}

function highlight() {
  const train = state.chosen?.kind === "train" ? state.chosen.id : null;
  for (const drawn of chart.querySelectorAll("[data-train]")) {
    drawn.classList.toggle("selected", drawn.getAttribute("data-train") === train);
  }
  const duty = state.chosen?.kind === "duty" ? state.chosen.id : null;
  for (const row of chart.querySelectorAll("[data-duty]")) {
    row.classList.toggle("selected", row.getAttribute("data-duty") === duty);
  }
}

function movePresent() {
  const [line, { width, span }] = [chart.querySelector(".present"), drawnAxis()];
  const shift = `translate(${Math.round(((now() - drawnAt) / span) * width)} 0)`;

  // Even the same value would have the chart painted again.
  if (line && line.getAttribute("transform") !== shift) line.setAttribute("transform", shift);
}
