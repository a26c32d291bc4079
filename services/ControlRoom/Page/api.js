import { byId, inputById } from "./dom.js";

let toastTimer = 0;

/** A refusal that names a field of the request. People know a field by its label, so the message leaves it out. */
class FieldError extends Error {
  /** @param {string} field Such as "disruption.via[0]". @param {string} cause */
  constructor(field, cause) {
    super(cause);
    this.key =
      field
        .replace(/\[\d+\]/g, "")
        .split(".")
        .at(-1) ?? "";
  }
}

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
  if (problem.field) throw new FieldError(problem.field, problem.cause);
  throw new Error(problem.detail ?? problem.title ?? `The control room answered ${response.status}.`);
}

/** @template T @param {string} path @param {Parameters<typeof urlOf>[1]} [query] @returns {Promise<T>} */
export const get = async (path, query) => (await fetchOk(urlOf(path, query))).json();

/** @template T @param {string} path @param {object} body @returns {Promise<T>} */
export const post = async (path, body) =>
  (
    await fetchOk(`api/${path}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    })
  ).json();

/**
 * A write in the controller's name. It passes on the answer's remarks, and its question if the body has askFirst.
 * @param {string} path
 * @param {object} body
 * @param {string} [done] What to say if it has changed something.
 * @returns {Promise<Taken>}
 */
export async function decide(path, body, done) {
  /** @type {Taken} */
  const taken = await post(path, { by: inputById("name").value, ...body });
  if (taken.question)
    return confirm(`${taken.question}\n\nGo ahead?`) ? decide(path, { ...body, askFirst: false }, done) : taken;
  const told = [...(taken.changed && done ? [done] : []), ...taken.remarks];
  if (told.length > 0) toast(told.join(" "), taken.remarks.length > 0);
  return taken;
}

/**
 * @param {unknown} error
 * @param {HTMLFormElement | null} [form] The one that was sent, which has the labels of its fields.
 */
export function messageOf(error, form) {
  if (!(error instanceof Error)) return `${error}`;
  const input = error instanceof FieldError ? form?.elements.namedItem(error.key) : null;
  const label = input instanceof HTMLInputElement && (input.ariaLabel ?? input.labels?.[0]?.textContent?.trim());
  return label ? `${label}: ${error.message}` : error.message.charAt(0).toUpperCase() + error.message.slice(1);
}

/** @param {string} text */
export function toast(text, problem = false) {
  const box = byId("toast");
  Object.assign(box, {
    textContent: text,
    className: problem ? "problem" : "",
    hidden: false,
    onclick: () => (box.hidden = true),
  });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (box.hidden = true), problem ? 12_000 : 4_000);
}

/**
 * A handler for a button or form whose work takes a moment. It cannot be set off twice, and it tells of what goes
 * wrong.
 * @param {(event: Event) => Promise<unknown>} work @param {(message: string) => void} [tell]
 */
export const patiently =
  (work, tell = (message) => toast(message, true)) =>
  async (/** @type {Event} */ event) => {
    event.preventDefault();
    const control = /** @type {Element} */ (
      event instanceof SubmitEvent ? (event.submitter ?? event.target) : event.currentTarget
    );

    // The second half of a double click may land on whatever has moved under the pointer.
    if (control.ariaBusy || (event instanceof MouseEvent && event.detail > 1)) return;
    control.ariaBusy = "true";
    try {
      await work(event);
    } catch (error) {
      tell(messageOf(error, control.closest("form")));
    } finally {
      control.ariaBusy = null;
    }
  };

/**
 * Wraps a task that shows the latest state. Calls that come while it runs make it run once more, so answers never
 * overtake each other.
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
