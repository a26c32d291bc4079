import { fetchOk, oneAtATime, urlOf } from "./api.js";
import { checkCaller } from "./caller.js";
import { state, update } from "./state.js";

/** In milliseconds: how often the control room has news, and how long it may be silent. */
const [beat, silence] = [500, 4_000];

/** The railway's clock as last heard, and when that was on this machine. */
let heard = { time: 0, at: 0, rate: 0 };
let shown = 0;
let lastStatus = "";
let queue = Promise.resolve();

/** While it has failed, the page asks for what the socket would send. Not every proxy passes WebSockets. */
let socketFailed = false;

/**
 * The railway's time in milliseconds. It runs on for a moment between messages, but never backwards, and stops without
 * them.
 */
export function now() {
  const time = heard.time + heard.rate * Math.min(performance.now() - heard.at, 700);
  shown = Math.abs(time - shown) > 2_000 * Math.max(1, heard.rate) || heard.rate === 0 ? time : Math.max(shown, time);
  return shown || Date.parse(state.plan?.now ?? "");
}

/** It has been declared ahead of its start. @param {DisruptionView} disruption */
export const isToCome = ({ start }) => Date.parse(start) > now() + 60_000;

/** Follows the control room for good, and says when it cannot be heard. */
export function connect() {
  listen();
  setInterval(() => socketFailed && ask(), beat);
}

function listen() {
  const socket = new WebSocket(new URL("api/live", location.href.replace(/^http/, "ws")));
  let watchdog = setTimeout(fail, silence);
  socket.onclose = fail;
  socket.onmessage = ({ data }) => {
    socketFailed = false;
    clearTimeout(watchdog);
    watchdog = setTimeout(fallSilent, silence);
    queue = queue
      .then(() => take(JSON.parse(data)))
      .catch((error) => {
        console.error(error);
        fail();
      });
  };

  function fallSilent() {
    update({ connected: false });
    fail();
  }

  function fail() {
    if (!socket.onclose) return;
    clearTimeout(watchdog);
    socket.onclose = socket.onmessage = null;
    socket.close();
    const askingWorks = socketFailed && state.connected;
    socketFailed = true;
    setTimeout(listen, askingWorks ? 15_000 : 1_000);
  }
}

const ask = oneAtATime(async () => {
  try {
    /** @type {StatusView} */
    const status = await fetchJson(urlOf("status"));
    const isNews = status.planVersion !== null && status.planVersion !== state.plan?.version;
    const plan = isNews ? await fetchJson(urlOf("plan"), 5 * silence) : undefined;
    if (socketFailed) await take({ plan, status });
  } catch {
    if (socketFailed && state.connected) update({ connected: false });
    checkCaller();
  }
});

/** @param {string} url @param {number} patience In milliseconds. */
const fetchJson = async (url, patience = silence) =>
  (await fetchOk(url, { signal: AbortSignal.timeout(patience) })).json();

/** @param {{ plan?: PlanView, status?: StatusView }} message */
async function take({ plan, status }) {
  if (!state.connected) update({ connected: true });
  if (plan) await takePlan(plan);
  if (!status) return;
  if (status.now) heard = { time: Date.parse(status.now), at: performance.now(), rate: status.rate };
  const rest = JSON.stringify({ ...status, now: status.now !== null });
  if (rest !== lastStatus) update({ status });
  lastStatus = rest;
}

/** A plan is shown together with the network and the trains' names that it is for. @param {PlanView} plan */
async function takePlan(plan) {
  /** @type {Partial<typeof state>} */
  const changes = { plan };
  if (plan.network !== state.network?.id) {
    /** @type {NetworkView} */
    const network = await fetchJson(urlOf("network"), 5 * silence);

    // The timetable has changed again meanwhile, and a plan for it is on its way.
    if (network.id !== plan.network) return;
    changes.network = network;
    changes.stations = new Map(network.stations.map((station) => [station.id, station]));
  }
  if (plan.trainList !== state.plan?.trainList) {
    changes.trainNames = new Map(Object.entries(await fetchJson(urlOf("train-names"), 5 * silence)));
  }
  update(changes);
}
