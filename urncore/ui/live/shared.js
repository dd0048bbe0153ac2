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

const SETTLE_MS = 250;
const MARGIN = { l: 62, r: 14, t: 30, b: 46 };

// Draws figures in the page's theme. A patch holds the keys of each trace, and of the layout, that differ.
function painter(Plotly, root) {
  const config = { displayModeBar: false, responsive: true };
  return (element, figure, patch = { data: [], layout: {} }) => {
    const { color, fontFamily } = getComputedStyle(root);
    const layout = structuredClone({ ...figure.layout, ...patch.layout });
    layout.font = { ...layout.font, color, family: fontFamily };
    // Fixed margins and axes keep the charts still, and let a finger scroll the page from one.
    layout.margin = { ...MARGIN };
    layout.dragmode = false;
    for (const [key, axis] of Object.entries(layout)) {
      if (/^[xy]axis/.test(key)) Object.assign(axis, { automargin: false, fixedrange: true });
    }
    const data = figure.data.map((trace, index) => ({ ...trace, ...patch.data[index], uid: `_${index}` }));
    const outline = JSON.stringify([layout, data.map(({ mode }) => mode)]);
    const redraw = () => element.isConnected && Plotly.react(element, data, layout, config);
    element.querySelector(".sketch")?.remove();
    clearTimeout(element.settling);
    if (outline === element.outline && slide(element, data)) element.settling = setTimeout(redraw, SETTLE_MS);
    else redraw();
    element.outline = outline;
  };
}

// Plotly takes some 25 ms to redraw a chart, too long for three in a drag. While the axes hold still, this moves the
// lines and markers that it has drawn; Plotly redraws once the movement pauses. False if that cannot be done.
function slide(element, data) {
  return data.every((trace, index) => {
    const group = element.querySelector(`.scatterlayer .trace${trace.uid}`);
    const [xAxis, yAxis] = ["xaxis", (trace.yaxis ?? "y").replace("y", "yaxis")].map((name) => element._fullLayout?.[name]);
    const [line, fill, marker] = [".js-line", ".js-fill", ".point"].map((query) => group?.querySelector(query));
    if (!xAxis?.c2p || !(line || marker) || !trace.y.length || (trace.mode.includes("markers") && !marker)) return false;
    const points = trace.y.map((y, at) => `${xAxis.c2p(trace.x[at])},${yAxis.c2p(y, true)}`);
    line?.setAttribute("d", `M${points.join("L")}`);
    fill?.setAttribute("d", `M${points.join("L")}V${yAxis.c2p(0, true)}H${xAxis.c2p(trace.x[0])}Z`);
    if (marker) {
      const markers = marker.parentNode;
      while (markers.children.length < points.length) markers.append(marker.cloneNode());
      while (markers.children.length > points.length) markers.lastChild.remove();
      points.forEach((point, at) => markers.children[at].setAttribute("transform", `translate(${point})`));
    }
    return Object.assign(element.data[index], { x: trace.x, y: trace.y });
  });
}

// The bare curves, to look at while plotly.js loads, which takes a second or two.
function sketch(element, { data, layout }) {
  const [width, height] = [element.clientWidth - MARGIN.l - MARGIN.r, layout.height - MARGIN.t - MARGIN.b];
  const share = ({ type, range: [from, to], domain: [low, high] = [0, 1] }, value) =>
    low + ((high - low) * ((type === "log" ? Math.log10(value || 1e-300) : value) - from)) / (to - from);
  const lines = data.map(({ x, y, yaxis = "y", line }) => {
    const vertical = layout[yaxis.replace("y", "yaxis")];
    const points = y.map((value, at) => [width * share(layout.xaxis, x[at]), height * (1 - share(vertical, value))]);
    return `<polyline points="${points}" fill="none" stroke="${line.color}" stroke-width="${line.width}"/>`;
  });
  const place = `position: absolute; margin: ${MARGIN.t}px 0 0 ${MARGIN.l}px`;
  element.innerHTML = `<svg class="sketch" width="${width}" height="${height}" style="${place}">${lines.join("")}</svg>`;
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
function mount(component, View, delayMs = 0) {
  const root = component.parentElement.querySelector(".live");
  root.view ??= loadPlotly(component.data.plotly)
    .then((Plotly) => new Promise((resolve) => setTimeout(resolve, delayMs, Plotly)))
    .then((Plotly) => ({ Plotly, view: new View(root, painter(Plotly, root)) }));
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
