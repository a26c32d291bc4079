import { byId } from "./dom.js";

/**
 * Lets a drawing be moved and zoomed by mouse, finger and keyboard. Distances are in pixels from its corner.
 * @param {HTMLElement} element
 * @param {{ pan(dx: number, dy: number): void, zoom(factor: number, x: number, y: number): void, tap(target: Element):
 * void }} view
 */
export function makeMovable(element, view) {
  element.addEventListener("pointerdown", (down) => {
    let [last, moved] = [down, false];
    const dragging = new AbortController();
    const options = { signal: dragging.signal };
    addEventListener(
      "pointermove",
      (move) => {
        moved ||= Math.hypot(move.clientX - down.clientX, move.clientY - down.clientY) > 4;
        if (!moved) return;
        view.pan(move.clientX - last.clientX, move.clientY - last.clientY);
        last = move;
      },
      options,
    );
    addEventListener("pointercancel", () => dragging.abort(), options);
    addEventListener(
      "pointerup",
      () => {
        dragging.abort();
        if (!moved && down.target instanceof Element) view.tap(down.target);
      },
      options,
    );
  });
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const { left, top } = element.getBoundingClientRect();
      view.zoom(
        Math.exp(-Math.sign(event.deltaY) * Math.min(0.25, Math.abs(event.deltaY) / 300)),
        event.clientX - left,
        event.clientY - top,
      );
    },
    { passive: false },
  );
  element.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
    const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
    if ((!move && !factor) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (move) view.pan(move[0], move[1]);
    if (factor) view.zoom(factor, element.clientWidth / 2, element.clientHeight / 2);
  });
  showTips(element);
}

/** The size of a pixel of the laptop layout on this screen. */
export const unit = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 13;

/** @param {HTMLElement} element */
function showTips(element) {
  const tip = byId("tip");
  element.addEventListener("pointerleave", () => (tip.hidden = true));
  element.addEventListener("pointermove", ({ target, clientX, clientY }) => {
    const text = target instanceof Element ? target.closest("[data-tip]")?.getAttribute("data-tip") : null;
    Object.assign(tip, { hidden: !text, textContent: text ?? "" });
    tip.style.left = `${Math.min(clientX + 14, innerWidth - tip.offsetWidth)}px`;
    tip.style.top = `${Math.min(clientY + 14, innerHeight - tip.offsetHeight)}px`;
  });
}
