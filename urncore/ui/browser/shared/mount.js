// Joins a view to Streamlit, and gives it the means to draw.

import { element, find, findAll } from "./dom.js";
import { Painter } from "./painter.js";
import { loadPlotly } from "./plotly.js";

/** @type {WeakMap<HTMLElement, {view: View, painter: Painter}>} */
const mounted = new WeakMap();

/** Once on a page, above the first charts that are in sight. */
function sayChartsAreMissing() {
  const first = findAll(document, ".live").find((root) => root.offsetParent);
  const words = "The charts cannot be drawn in full, because plotly.js did not load from this server. Reload the page to try again.";
  find(document, ".no-charts")?.remove();
  first?.before(element("p", { className: "no-charts", role: "alert" }, words));
}

/**
 * Streamlit calls a component again whenever its data or the theme changes; the view is built only once.
 * @param {Component<{plotly: string, pictures: PictureName}>} component
 * @param {ViewClass} View
 */
export function mount(component, View) {
  const root = find(component.parentElement, ".live");
  if (!mounted.has(root)) {
    const painter = new Painter(root);
    mounted.set(root, { painter, view: new View(root, painter.paint.bind(painter)) });
    root.ariaBusy = "true";
    (View.drawsCharts === false ? Promise.resolve() : loadPlotly(component.data.plotly))
      .then((Plotly) => painter.start(Plotly), sayChartsAreMissing)
      .then(() => (root.ariaBusy = "false"));
  }
  const { view, painter } = mounted.get(root);
  painter.pictureName = () => view.pictureName?.() ?? component.data.pictures;
  // Streamlit would put an error in the view's place for good. This way the next data is drawn.
  root.classList.remove("broken");
  try {
    view.update(component);
  } catch (error) {
    root.classList.add("broken");
    console.error(error);
  }
  return () => {
    view.stop?.();
    painter.close();
  };
}
