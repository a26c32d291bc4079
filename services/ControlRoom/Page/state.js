/** @typedef {{ kind: "train" | "station" | "duty", id: string, call?: number }} Chosen */
/** @typedef {"situation" | "enter" | "detail" | "changes" | "log"} Tab */

/** What the page knows and what the controller has chosen. Change it through update. */
export const state = {
  /** @type {NetworkView | null} */ network: null,
  /** @type {Map<string, StationPoint>} */ stations: new Map(),
  /** By id, for the trains that people call something else. @type {Map<string, string>} */ trainNames: new Map(),
  /** @type {PlanView | null} */ plan: null,
  /** @type {StatusView | null} */ status: null,
  /** @type {Chosen | null} */ chosen: null,
  /** @type {Tab} */ tab: "situation",
  /** The ids of the stations in the form. @type {string[]} */ picked: [],
  /** A train whose route the diagram is to follow. @type {TrainView | null} */ along: null,
  /** The key of the list that was last made longer. */ lengthened: "",
  /** False for somebody who may only look. */ mayDecide: true,
  connected: true,
};

/** @typedef {keyof typeof state} Key */

/** @type {{ keys: Key[], react: () => void }[]} */
const watchers = [];

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  Object.assign(state, changes);
  for (const { keys, react } of watchers) {
    if (keys.some((key) => key in changes)) react();
  }
}

/** @param {Key[]} keys @param {() => void} react */
export function watch(keys, react) {
  watchers.push({ keys, react });
  react();
}

/** @param {Chosen} chosen */
export const choose = (chosen) => update({ chosen, tab: "detail" });

/** @param {string} id */
export const nameOf = (id) => state.stations.get(id)?.name ?? id;

/** @param {string} name @param {string} [value] Kept in this browser. Without a value it is read. */
export function remember(name, value) {
  if (value !== undefined) localStorage.setItem(`railops.1.${name}`, value);
  return localStorage.getItem(`railops.1.${name}`);
}
