// Holds the page still while Streamlit replaces its content, and shows the way to what lies below the fold.

import { find, findAll } from "../shared/dom.js";

const HOLD_MS = 20000;
const CONTROLS = "summary, [data-testid=stElementContainer]";

/** @param {Component} component */
export default ({ parentElement }) => {
  const main = find(document, "[data-testid=stMain]");
  const page = main && find(main, "[data-testid=stMainBlockContainer]");
  const more = find(parentElement, ".more");
  if (!page?.firstElementChild || !more) return; // another version of Streamlit, with other markup
  const below = () => findAll(page, '.below, [class*="st-key-below"]').find((part) => part.offsetParent);
  const listening = new AbortController();
  const on = (target, events, act) =>
    events.split(" ").forEach((name) => target.addEventListener(name, act, { capture: true, passive: true, signal: listening.signal }));
  let held = null;

  // The page never becomes shorter than what is in view, so the browser has no cause to scroll it.
  function prop(top = main.scrollTop) {
    page.style.minHeight = top > 0 ? `${Math.floor(top + main.clientHeight)}px` : "";
    more.hidden = !(below()?.getBoundingClientRect().top > innerHeight - 40) || top > 60;
    const words = below()?.matches(".mechanism") ? "See the urn ↓" : "More below ↓";
    if (more.textContent !== words) more.textContent = words;
  }

  // Whatever grows or shrinks above the control that was used last, that control stays where it was.
  function keep() {
    if (held?.control.offsetParent && performance.now() < held.until) {
      const shift = held.control.getBoundingClientRect().top - held.top;
      if (Math.abs(shift) >= 1) {
        const top = main.scrollTop + shift;
        prop(top);
        main.scrollTop = top;
        held.scrolled = main.scrollTop;
      }
    }
    prop();
  }

  on(page, "pointerdown keydown", ({ target }) => {
    // The toolbar and the tour's strip have nothing above them, and a link is meant to move the page.
    const used = target.closest("button, input, label, summary") && !target.closest(".st-key-toolbar, .st-key-tour, .more, .sliders");
    const control = used && target.closest(CONTROLS);
    held = control ? { control, top: control.getBoundingClientRect().top, scrolled: main.scrollTop, until: performance.now() + HOLD_MS } : null;
    main.style.overflowAnchor = held ? "none" : "";
  });
  on(main, "scroll", ({ target }) => {
    if (target !== main) return;
    if (held && Math.abs(main.scrollTop - held.scrolled) > 1) [held, main.style.overflowAnchor] = [null, ""]; // the visitor's own
    prop();
  });
  on(page, "drop", () => (held = null));
  on(window, "resize", () => prop());
  more.onclick = () => below().scrollIntoView({ behavior: "smooth" });
  const sizes = new ResizeObserver(keep);
  sizes.observe(page.firstElementChild);
  return () => {
    listening.abort();
    sizes.disconnect();
  };
};
