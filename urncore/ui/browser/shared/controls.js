// What the sliders and the boxes of several views share.

import { around, find, pause } from "./dom.js";

const LONGEST_WAIT_MS = 20000;
/** @type {WeakSet<HTMLInputElement>} */
const beingTyped = new WeakSet();

/**
 * Readies a number box. It would drop what it does not know, and so read the page's own "−0.3" as 0.3, and "0,3" as 3.
 * @param {HTMLInputElement} box
 */
export function wireNumberBox(box) {
  box.addEventListener("beforeinput", (event) => {
    const given = event.data ?? "";
    const whole = box.step === "1";
    const plain = given.replace(/[−–]/g, "-").replace(",", whole ? "," : ".");
    if (plain === given) return;
    event.preventDefault();
    document.execCommand("insertText", false, plain);
  });
  box.addEventListener("input", () => beingTyped.add(box));
  for (const event of ["change", "blur"]) box.addEventListener(event, () => beingTyped.delete(box), true);
}

/**
 * Shows the value in a box or an output, unless that holds typing which has not been entered.
 * @type {(box: HTMLInputElement, value: number | string) => void}
 */
export function showValue(box, value) {
  if (!beingTyped.has(box)) box.value = String(value);
}

/**
 * The index of the value that lies nearest.
 * @type {(values: number[], wanted: number) => number}
 */
export function nearest(values, wanted) {
  const distances = values.map((value) => Math.abs(value - wanted));
  return distances.indexOf(Math.min(...distances));
}

/**
 * Calls `step` on every animation frame, until it returns false or is stopped.
 * @param {(secondsSinceStart: number) => boolean | void} step
 */
export function animate(step) {
  const start = performance.now();
  let handle = requestAnimationFrame(function tick() {
    if (step((performance.now() - start) / 1000) !== false) handle = requestAnimationFrame(tick);
  });
  return { stop: () => cancelAnimationFrame(handle) };
}

/**
 * A listener for clicks. One on a download also ends the typing in a box, whose value Python has yet to see. So the
 * click is held back, and given again once Python has answered and its run has ended.
 * @param {() => boolean} isUnanswered
 */
export function holdingDownloads(isUnanswered) {
  const isRunning = () => !find(document, "[data-test-script-state=notRunning]");
  return async (/** @type {MouseEvent} */ event) => {
    const key = around(event, '[class*="st-key-download_"]')?.className.match(/st-key-download_\S+/)[0];
    if (!key || !event.isTrusted || !(isUnanswered() || isRunning())) return;
    event.stopPropagation();
    const until = performance.now() + LONGEST_WAIT_MS;
    while ((isUnanswered() || isRunning()) && performance.now() < until) await pause(100);
    find(document, `.${key} button`)?.click();
  };
}
