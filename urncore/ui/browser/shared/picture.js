// Saves a chart as a picture for a slide: on white, with its title, its key, and what it is of.

import { element } from "./dom.js";

const SLIDE = { width: 960, height: 540, scale: 2 };

/** A button in the chart's corner. It stands beside the chart, since nothing inside an image can be reached by keyboard. */
export class PictureButton {
  /**
   * @param {ChartElement} chart
   * @param {() => void} save
   */
  constructor(chart, save) {
    this.chart = chart;
    this.button = element("button", { className: "save", onclick: save }, "Save picture");
    this.button.onfocus = () => {
      this.place();
      this.button.scrollIntoView({ block: "nearest" });
    };
    chart.addEventListener("pointerenter", () => {
      this.place();
      this.button.classList.add("offered");
    });
    chart.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && this.button.classList.remove("offered"));
    chart.parentElement.append(this.button);
  }

  place() {
    const { chart, button } = this;
    button.style.left = `${chart.offsetLeft + chart.offsetWidth - button.offsetWidth}px`;
    button.style.top = `${chart.offsetTop + chart.offsetHeight - button.offsetHeight}px`;
  }
}

/** @type {(Plotly: any, chart: ChartElement, figure: Figure, name: PictureName) => void} */
export function savePicture(Plotly, chart, figure, { subject, stem }) {
  const asText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const title = chart.dataset.title ?? chart.closest("section")?.querySelector("h2, h3")?.textContent ?? chart.ariaLabel;
  const layout = {
    ...structuredClone(figure.layout),
    title: { text: asText(title), subtitle: { text: asText(subject) }, x: 0.03, y: 0.94, font: { size: 22 } },
    margin: { l: 70, r: 30, t: 125, b: 60 },
    font: { size: 15, color: "#1c2128" },
    paper_bgcolor: "white",
  };
  const filename = `${stem}_${chart.dataset.name ?? chart.dataset.chart}`;
  Plotly.downloadImage({ data: structuredClone(figure.data), layout }, { format: "png", filename, ...SLIDE });
}
