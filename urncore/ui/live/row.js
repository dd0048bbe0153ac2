// Charts side by side, each with its title and its caption.

class Row {
  constructor(root, paint) {
    Object.assign(this, { root, paint });
  }

  update({ data: { charts } }) {
    const sections = charts.map(({ key }) => this.root.querySelector(`[data-chart=${key}]`)?.parentElement ?? this.section(key));
    if (sections.length !== this.root.children.length || sections.some((section) => !section.isConnected)) {
      this.root.replaceChildren(...sections);
    }
    charts.forEach(({ title, caption, figure, margin }, index) => {
      const [heading, element, below] = sections[index].children;
      heading.textContent = title;
      below.textContent = element.ariaLabel = caption;
      element.dataset.margin = JSON.stringify(margin);
      this.paint(element, figure);
    });
  }

  section(key) {
    const section = document.createElement("section");
    section.innerHTML = '<h3></h3><div role="img"></div><p></p>';
    section.children[1].dataset.chart = key;
    return section;
  }

  stop() {}
}

export default (component) => mount(component, Row);
