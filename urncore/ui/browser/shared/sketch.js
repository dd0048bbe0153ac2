// The bare curves, which follow the sliders while plotly.js loads. That takes a second or two.

/** @type {(element: ChartElement, figure: Figure) => void} */
export function sketch(element, { data, layout }) {
  if (!layout.xaxis.range || !layout.yaxis.range || typeof layout.xaxis.range[0] !== "number") return;
  const { l, r, t, b } = layout.margin;
  const [width, height] = [layout.width - l - r, layout.height - t - b];
  const share = ({ type, range: [from, to], domain: [low, high] = [0, 1] }, value) =>
    low + ((high - low) * ((type === "log" ? Math.log10(value || 1e-300) : value) - from)) / (to - from);
  const lines = data.filter(({ line }) => line).map(({ x, y, yaxis = "y", mode, line, marker }) => {
    const vertical = layout[yaxis.replace("y", "yaxis")];
    const points = y.map((value, at) => [width * share(layout.xaxis, x[at]), height * (1 - share(vertical, value))]);
    const [path, size] = mode === "markers" ? [`${points.join("h0M")}h0`, marker.size] : [points.join("L"), line.width];
    return y.length ? `<path d="M${path}" fill="none" stroke="${line.color}" stroke-width="${size}" stroke-linecap="round"/>` : "";
  });
  const place = `position: absolute; margin: ${t}px 0 0 ${l}px`;
  element.innerHTML = `<svg class="sketch" width="${width}" height="${height}" style="${place}">${lines.join("")}</svg>`;
}
