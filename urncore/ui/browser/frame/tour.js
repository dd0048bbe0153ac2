// The tour's strip, and the keys that a presenter's clicker sends.

import { visit } from "../shared/history.js";

const STRIDES = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1 };
const TYPING = "textarea, input[type=number], input[type=text]:not([role=combobox]), [role=combobox][aria-expanded=true]";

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
  for (const open of document.querySelectorAll("[data-testid=stPopoverButton][aria-expanded=true]")) open.click();
  dispatchEvent(new Event("urncore-stop")); // charts forget what was dragged
  visit(stop.links[number - 1]);
}

// Arrow keys belong to a box that is typed in, and to a control that was reached by Tab.
// A slider that was dragged keeps the focus too, but must not swallow the clicker.
function listenToKeys(strip, signal) {
  let tabbed = false;
  addEventListener("pointerdown", () => (tabbed = false), { capture: true, signal });
  addEventListener("keydown", (event) => {
    const { key, target, altKey, ctrlKey, metaKey, shiftKey, repeat } = event;
    tabbed ||= key === "Tab";
    if (!strip.stop || !STRIDES[key] || altKey || ctrlKey || metaKey || shiftKey) return;
    const taken = target.matches(TYPING) || (tabbed && target !== document.body && !strip.contains(target));
    if (key.startsWith("Arrow") ? taken : target.matches("textarea")) return;
    event.preventDefault();
    event.stopPropagation();
    if (!repeat) move(strip.stop, STRIDES[key]);
  }, { capture: true, signal });
}

export default ({ parentElement, data: { stop } }) => {
  const strip = parentElement.querySelector(".tour");
  const part = (name) => strip.querySelector(`[data-part=${name}]`);
  const button = (action) => strip.querySelector(`[data-action=${action}]`);
  Object.assign(strip, { stop, hidden: !stop });
  strip.dataset.stop = stop?.toTry ? stop.title : "";
  if (!strip.listening || strip.listening.signal.aborted) listenToKeys(strip, (strip.listening = new AbortController()).signal);
  if (stop) {
    const last = stop.number === stop.links.length;
    part("title").textContent = `${stop.title}.`;
    part("says").textContent = stop.says;
    part("try").textContent = stop.toTry ? `Try: ${stop.toTry}` : "";
    part("count").textContent = `${stop.number} of ${stop.links.length}`;
    Object.assign(button("return"), { hidden: Boolean(stop.toTry), onclick: () => move(stop, 0) });
    Object.assign(button("back"), { disabled: stop.number === 1, onclick: () => move(stop, -1) });
    Object.assign(button("next"), { textContent: last ? "Finish" : "Next", onclick: () => move(stop, 1) });
    const show = () => document.querySelector(stop.where)?.scrollIntoView({ block: "center", behavior: "smooth" });
    Object.assign(button("show"), { hidden: !(stop.toTry && stop.where), onclick: show });
    button("leave").onclick = leave;
  }
  return () => strip.listening.abort();
};
