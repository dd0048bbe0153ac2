// Helpers for both live components; each is sent to the browser with this file in front of it.

function loadPlotly(url) {
  // Streamlit sets window.Plotly too, on pages where it draws charts, so this copy is kept under its own name.
  window.urncorePlotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = url;
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      delete window.urncorePlotly;
      reject(new Error("plotly.js did not load"));
    };
    document.head.append(script);
  });
  return window.urncorePlotly;
}

// Draws figures in the page's theme. A patch holds the keys of each trace, and of the layout, that differ.
function painter(Plotly, root) {
  const config = { displayModeBar: false, responsive: true };
  return (element, figure, patch = { data: [], layout: {} }) => {
    const { color, fontFamily } = getComputedStyle(root);
    const layout = structuredClone({ ...figure.layout, ...patch.layout });
    layout.font = { ...layout.font, color, family: fontFamily };
    // Fixed margins and axes keep a redraw cheap, and let a finger scroll the page from a chart.
    layout.margin = { l: 62, r: 14, t: 30, b: 46 };
    layout.dragmode = false;
    for (const [key, axis] of Object.entries(layout)) {
      if (/^[xy]axis/.test(key)) Object.assign(axis, { automargin: false, fixedrange: true });
    }
    const data = figure.data.map((trace, index) => ({ ...trace, ...patch.data[index] }));
    Plotly.react(element, data, layout, config);
  };
}

// Calls step(seconds since the start) on every animation frame, until it returns false or stop() is called.
function animate(step) {
  const start = performance.now();
  let handle = requestAnimationFrame(function tick() {
    if (step((performance.now() - start) / 1000) !== false) handle = requestAnimationFrame(tick);
  });
  return { stop: () => cancelAnimationFrame(handle) };
}

// Streamlit calls a component again whenever its data or the theme changes; the view is built only once.
function mount(component, View) {
  const root = component.parentElement.querySelector(".live");
  root.view ??= loadPlotly(component.data.plotly).then((Plotly) => ({ Plotly, view: new View(root, painter(Plotly, root)) }));
  root.view.then(({ view }) => {
    view.update(component);
    root.inert = false;
  });
  return () =>
    root.view.then(({ Plotly, view }) => {
      view.stop();
      for (const chart of root.querySelectorAll(".js-plotly-plot")) Plotly.purge(chart);
    });
}
