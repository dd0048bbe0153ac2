// Shows a term's definition on hover, focus or tap. One box serves the page, so that no card or chart can clip it.

import { find } from "../shared/dom.js";

const EDGE = 8;

/** @param {Component} component */
export default ({ parentElement }) => {
  const box = find(parentElement, ".definition");
  const listening = new AbortController();
  const on = (type, handler) => document.addEventListener(type, handler, { capture: true, passive: true, signal: listening.signal });

  const show = (term) => {
    if (!term) return box.matches(":popover-open") && box.hidePopover();
    box.textContent = term.getAttribute("aria-description");
    if (!box.matches(":popover-open")) box.showPopover();
    const { left } = term.getBoundingClientRect();
    const { top, bottom } = (term.closest(".face") ?? term).getBoundingClientRect(); // clear of a card's figures
    const fitsBelow = bottom + box.offsetHeight + 2 * EDGE < innerHeight;
    box.style.left = `${Math.max(Math.min(left, innerWidth - box.offsetWidth - EDGE), EDGE)}px`;
    box.style.top = `${fitsBelow ? bottom + EDGE / 2 : top - box.offsetHeight - EDGE / 2}px`;
  };
  // A card's button lies over its face, so there the term is not what the pointer touches.
  const termAt = ({ target, clientX, clientY }) => {
    const card = target.closest?.('[class*="st-key-card_"]');
    const under = card ? document.elementsFromPoint(clientX, clientY) : [target];
    return under.map((element) => element.closest?.(".term")).find(Boolean);
  };

  on("pointermove", (event) => show(event.buttons ? null : termAt(event)));
  on("pointerup", (event) => show(termAt(event)));
  on("focusin", ({ target }) => target.matches(".term, :focus-visible") && show(target.closest(".term")));
  on("keydown", ({ key }) => key === "Escape" && show(null));
  on("scroll", () => show(find(document, ".term:focus-visible")));
  return () => listening.abort();
};
