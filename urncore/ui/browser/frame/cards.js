// A step that has been seen is still in the page, hidden by the style sheet. This shows it without waiting for Python.

import { around, find, findAll } from "../shared/dom.js";

export default () => {
  const listening = new AbortController();
  const show = (event) => {
    const card = around(event, ".st-key-cards button")?.closest('[class*="st-key-card_"]');
    const step = card?.className.match(/st-key-card_(\w+)/)[1];
    if (!step || !find(document, `.st-key-step_${step}`)) return;
    for (const face of findAll(document, ".st-key-cards .face")) face.classList.toggle("chosen", card.contains(face));
  };
  document.addEventListener("click", show, { capture: true, signal: listening.signal });
  return () => listening.abort();
};
