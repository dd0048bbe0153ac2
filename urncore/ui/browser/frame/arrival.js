// What a visitor expects of a change of page: it opens at its top, the phone's menu closes, and the theme holds.

import { around, find } from "../shared/dom.js";
import { mergeKeyboardSteps } from "../shared/history.js";

// Streamlit stores the theme under the path that the tab was loaded with, so each other path needs a copy.
function shareTheme(paths) {
  const nameFor = (path) => `stActiveTheme-${path}-v2`;
  const own = nameFor(new URL(performance.getEntriesByType("navigation")[0].name).pathname);
  const folder = new URL(".", location.href).pathname;
  let shared = localStorage.getItem(own);
  const copy = () => {
    if (localStorage.getItem(own) === shared) return;
    shared = localStorage.getItem(own);
    for (const path of ["", ...paths]) localStorage.setItem(nameFor(folder + path), shared);
  };
  for (const event of ["click", "keyup"]) addEventListener(event, () => setTimeout(copy), true);
  addEventListener("pagehide", copy);
}

// Streamlit does this only for a browser that calls itself mobile. There it toggles the menu, so it has to go first.
function closeMenuOnChoosing() {
  const close = () => find(document, "[data-collapsed=false] [data-testid=stSidebarCollapseButton] button")?.click();
  addEventListener("click", (event) => {
    if (around(event, "[data-testid=stSidebarNavLink]")) setTimeout(close);
  }, true);
}

// Streamlit asks about the internet, or says to run a script that the visitor has never heard of.
function explainLostServer() {
  const app = find(document, "[data-test-connection-state]");
  const mark = () => document.body.classList.toggle("server-lost", app.dataset.testConnectionState !== "CONNECTED");
  if (app) new MutationObserver(mark).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

/** @param {Component<{place: string, paths: string[]}>} component */
export default ({ data: { place, paths } }) => {
  const first = window.urncorePlace === undefined;
  if (!first && window.urncorePlace !== place) find(document, "[data-testid=stMain]")?.scrollTo(0, 0);
  window.urncorePlace = place;
  if (!first) return;
  closeMenuOnChoosing();
  explainLostServer();
  mergeKeyboardSteps();
  try {
    shareTheme(paths);
  } catch {
    // Storage is turned off, and no theme is kept at all.
  }
};
