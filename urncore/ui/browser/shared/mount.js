// Joins a view to Streamlit, and gives it the means to draw.

import { Painter } from "./painter.js";
import { loadPlotly } from "./plotly.js";

// Once on a page, above the first charts that are in sight.
function sayChartsAreMissing() {
  const first = [...document.querySelectorAll(".live")].find((root) => root.offsetParent);
  const textContent = "The charts cannot be drawn in full, because plotly.js did not load from this server. Reload the page to try again.";
  document.querySelector(".no-charts")?.remove();
  first?.before(Object.assign(document.createElement("p"), { className: "no-charts", role: "alert", textContent }));
}

// Streamlit calls a component again whenever its data or the theme changes; the view is built only once.
export function mount(component, View, delayMs = 0) {
  const root = component.parentElement.querySelector(".live");
  if (!root.view) {
    const painter = (root.painter = new Painter(root));
    root.view = new View(root, painter.paint.bind(painter));
    root.ariaBusy = "true";
    (View.drawsCharts === false ? Promise.resolve() : loadPlotly(component.data.plotly))
      .then((Plotly) => new Promise((resolve) => setTimeout(resolve, delayMs, Plotly)))
      .then((Plotly) => painter.start(Plotly), sayChartsAreMissing)
      .then(() => (root.ariaBusy = "false"));
  }
  root.painter.pictures = component.data.pictures;
  // Streamlit would put an error in the view's place for good. This way the next data is drawn.
  root.classList.remove("broken");
  try {
    root.view.update(component);
  } catch (error) {
    root.classList.add("broken");
    console.error(error);
  }
  return () => {
    root.view.stop();
    root.painter.close();
  };
}
