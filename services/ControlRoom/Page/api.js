import { byId, inputById } from "./dom.js";

let toastTimer = 0;

/** @param {string} path @param {Record<string, string | number | string[] | undefined>} [query] */
export function urlOf(path, query = {}) {
  const pairs = Object.entries(query).flatMap(([name, value]) => [value ?? []].flat().map((one) => [name, `${one}`]));
  return `api/${path}?${new URLSearchParams(pairs)}`;
}

/** Throws an error whose message is for the controller. @param {string} url @param {RequestInit} [request] */
export async function fetchOk(url, request) {
  const response = await fetch(url, request).catch(() => {
    throw new Error("The control room cannot be reached.");
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new Error(problem.detail ?? problem.title ?? `The control room answered ${response.status}.`);
}

/** @template T @param {string} path @param {Parameters<typeof urlOf>[1]} [query] @returns {Promise<T>} */
export const get = async (path, query) => (await fetchOk(urlOf(path, query))).json();

/** @template T @param {string} path @param {object} body @returns {Promise<T>} */
export const post = async (path, body) =>
  (await fetchOk(`api/${path}`, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) })).json();

/** A write in the controller's name. @param {string} path @param {object} body */
export const decide = (path, body) => post(path, { by: inputById("name").value, ...body });

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : `${error}`);

/** @param {string} text */
export function toast(text, problem = false) {
  const box = byId("toast");
  Object.assign(box, { textContent: text, className: problem ? "problem" : "", hidden: false, onclick: () => (box.hidden = true) });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (box.hidden = true), problem ? 12_000 : 4_000);
}

/**
 * A handler for a button or form whose work takes a moment. It cannot be set off twice, and it tells of what goes wrong.
 * @param {(event: Event) => Promise<unknown>} work @param {(message: string) => void} [tell]
 */
export const patiently = (work, tell = (message) => toast(message, true)) => async (/** @type {Event} */ event) => {
  event.preventDefault();
  const control = /** @type {Element} */ (event instanceof SubmitEvent ? (event.submitter ?? event.target) : event.currentTarget);

  // The second half of a double click may land on whatever has moved under the pointer.
  if (control.ariaBusy || (event instanceof MouseEvent && event.detail > 1)) return;
  control.ariaBusy = "true";
  try {
    await work(event);
  } catch (error) {
    tell(messageOf(error));
  } finally {
    control.ariaBusy = null;
  }
};

/**
 * Wraps a task that shows the latest state. Calls that come while it runs make it run once more, so answers never overtake each other.
 * @param {() => Promise<void>} task
 */
export function oneAtATime(task) {
  let [running, again] = [false, false];
  return async () => {
    again = true;
    if (running) return;
    running = true;
    try {
      while (again) {
        again = false;
        await task();
      }
    } finally {
      running = false;
    }
  };
}
