// The one way in which scripts change the address.

import { around } from "./dom.js";

const EMBEDDING = ["embed", "embed_options"]; // Streamlit's own, which Python never sees
const STEPPING_KEYS = /^(Arrow|Page|Home|End)/;

/** The slider or box that is being stepped by keyboard, and whether that has made its entry in the history. */
const stepping = { control: /** @type {Element} */ (null), hasEntry: false };

/** @param {string | Record<string, string>} query */
export function withoutEmbedding(query) {
  return String(new URLSearchParams([...new URLSearchParams(query)].filter(([name]) => !EMBEDDING.includes(name))));
}

/**
 * Makes one entry in the history, unless `replace` is set or the address is the same.
 * @param {string | URL} link
 */
export function setAddress(link, { replace = false } = {}) {
  const address = new URL(link, location.href);
  address.search = withoutEmbedding(address.search);
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (EMBEDDING.includes(name)) address.searchParams.append(name, value);
  }
  history[replace || address.href === location.href ? "replaceState" : "pushState"](history.state, "", address);
}

/**
 * Streamlit then opens the address, as it does after Back.
 * @type {typeof setAddress}
 */
export function visit(link, options) {
  stepping.control = null;
  setAddress(link, options);
  dispatchEvent(new PopStateEvent("popstate"));
}

/** Makes a run of arrow keys on one control one entry, as a drag is. Streamlit would push one for each press. */
export function mergeKeyboardSteps() {
  const push = history.pushState.bind(history);
  history.pushState = (...entry) => {
    if (stepping.control && stepping.hasEntry) return history.replaceState(...entry);
    stepping.hasEntry = true;
    push(...entry);
  };
  const noteKey = (/** @type {KeyboardEvent} */ event) => {
    if (event.key === "Tab" || event.key === "Shift") return; // the last press may not have been answered yet
    const control = STEPPING_KEYS.test(event.key) ? around(event, "[type=range], [type=number]") : null;
    if (control !== stepping.control) Object.assign(stepping, { control, hasEntry: false });
  };
  document.addEventListener("keydown", noteKey, true);
  for (const event of ["pointerdown", "popstate"]) addEventListener(event, () => (stepping.control = null), true);
}
