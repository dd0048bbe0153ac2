// Saves a chart as a picture for a slide: on white, with its title, its key, and what it is of.

const SLIDE = { width: 960, height: 540, scale: 2 };

// A button in the chart's corner. It stands beside the chart, since nothing inside an image can be reached by keyboard.
export function pictureButton(element, save) {
  const button = Object.assign(document.createElement("button"), { className: "save", textContent: "Save picture", onclick: save });
  button.place = () => {
    button.style.left = `${element.offsetLeft + element.offsetWidth - button.offsetWidth}px`;
    button.style.top = `${element.offsetTop + element.offsetHeight - button.offsetHeight}px`;
  };
  button.onfocus = button.place;
  element.addEventListener("pointerenter", () => (button.place(), button.classList.add("offered")));
  element.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && button.classList.remove("offered"));
  element.parentElement.append(button);
  return button;
}

export function savePicture(Plotly, element, figure, { subject, stem }) {
  const asText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const title = element.dataset.title ?? element.closest("section")?.querySelector("h2, h3")?.textContent ?? element.ariaLabel;
  const model = window.urncoreModel;
  const about = subject ?? `κ = ${model.kappa}, N = ${model.n_steps}`;
  const layout = {
    ...structuredClone(figure.layout),
    title: { text: asText(title), subtitle: { text: asText(about) }, x: 0.03, y: 0.94, font: { size: 22 } },
    margin: { l: 70, r: 30, t: 125, b: 60 },
    font: { size: 15, color: "#1c2128" },
    paper_bgcolor: "white",
  };
  const filename = `${stem}_${element.dataset.name ?? element.dataset.chart}`;
  return Plotly.downloadImage({ data: structuredClone(figure.data), layout }, { format: "png", filename, ...SLIDE });
}
