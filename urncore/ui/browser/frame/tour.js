// The tour's strip, and the keys that a presenter's clicker sends.

import { find, findAll, findButton } from "../shared/dom.js";
import { visit } from "../shared/history.js";

const STRIDES = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1 };
const TYPING = "textarea, input[type=number], input[type=text]:not([role=combobox]), [role=combobox][aria-expanded=true]";

/**
 * @typedef {object} Stop From `ui/frame/tour.py`.
 * @property {number} number From 1.
 * @property {string[]} links Of every stop.
 * @property {string} title
 * @property {string} says
 * @property {string | null} toTry Null if the page has left the stop.
 * @property {string[]} where Selectors of the control to try, and of what it moves.
 */

/** @type {Stop | null} */
let current = null;
/** @type {AbortController} */
let listening;

function leave() {
  const address = new URL(location.href);
  address.searchParams.delete("tour");
  visit(address);
}

// From the address, not from the strip, so that two quick presses go two stops.
function move(stop, stride) {
  const number = Number(new URLSearchParams(location.search).get("tour") ?? stop.number) + stride;
  // Past the end is Finish, but only once the last stop is on the screen.
  if (number > stop.links.length && stop.number === stop.links.length) leave();
  if (!stop.links[number - 1]) return;
  for (const open of findAll(document, "[data-testid=stPopoverButton][aria-expanded=true]")) open.click();
  dispatchEvent(new Event("urncore-stop")); // charts forget what was dragged
  visit(stop.links[number - 1]);
}

// Arrow keys belong to a box that is typed in, and to a control that was reached by Tab.
// A slider that was dragged keeps the focus too, but must not swallow the clicker.
function listenToKeys(strip, signal) {
  let tabbed = false;
  addEventListener("pointerdown", () => (tabbed = false), { capture: true, signal });
  addEventListener("keydown", (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    const { key, altKey, ctrlKey, metaKey, shiftKey, repeat } = event;
    tabbed ||= key === "Tab";
    if (!current || !STRIDES[key] || altKey || ctrlKey || metaKey || shiftKey) return;
    const taken = target.matches(TYPING) || (tabbed && target !== document.body && !strip.contains(target));
    if (key.startsWith("Arrow") ? taken : target.matches("textarea")) return;
    event.preventDefault();
    event.stopPropagation();
    if (!repeat) move(current, STRIDES[key]);
  }, { capture: true, signal });
}

/**
 * Scrolls the upper of the parts to the top, under whatever is pinned there. A part that is pinned is in sight anyway.
 * @param {string[]} where
 */
function bringIntoView(where) {
  const isPinned = (part) => part && (getComputedStyle(part).position === "sticky" || isPinned(part.parentElement));
  const parts = where.map((query) => find(document, query)).filter((part) => part && !isPinned(part));
  parts.sort((one, other) => one.getBoundingClientRect().top - other.getBoundingClientRect().top);
  parts[0]?.scrollIntoView({ behavior: "smooth" });
}

// What else is pinned to the top has to leave room for the strip.
function shareHeight(strip, signal) {
  const sizes = new ResizeObserver(() => document.documentElement.style.setProperty("--strip", `${strip.offsetHeight}px`));
  sizes.observe(strip);
  signal.onabort = () => sizes.disconnect();
}

/** @param {Component<{stop: Stop | null}>} component */
export default ({ parentElement, data: { stop } }) => {
  const strip = find(parentElement, ".tour");
  const part = (name) => find(strip, `[data-part=${name}]`);
  const button = (action) => findButton(strip, action);
  current = stop;
  strip.hidden = !stop;
  strip.dataset.stop = stop?.toTry ? stop.title : "";
  if (!listening || listening.signal.aborted) {
    listening = new AbortController();
    listenToKeys(strip, listening.signal);
    shareHeight(strip, listening.signal);
  }
  if (stop) {
    const last = stop.number === stop.links.length;
    part("title").textContent = `${stop.title}.`;
    part("says").textContent = stop.says;
    part("try").textContent = stop.toTry ? `Try: ${stop.toTry}` : "";
    part("count").textContent = `${stop.number} of ${stop.links.length}`;
    Object.assign(button("return"), { hidden: Boolean(stop.toTry), onclick: () => move(stop, 0) });
    Object.assign(button("back"), { disabled: stop.number === 1, onclick: () => move(stop, -1) });
    Object.assign(button("next"), { textContent: last ? "Finish" : "Next", onclick: () => move(stop, 1) });
    Object.assign(button("show"), { hidden: !stop.toTry, onclick: () => bringIntoView(stop.where) });
    button("leave").onclick = leave;
  }
  return () => listening.abort();
};
