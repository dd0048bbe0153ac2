// One walk beside its urn, and many walks piling up. The walks are simulated in Python.

const BALLS = 100;
const PILE_SECONDS = 7;

class Mechanism {
  constructor(root, paint) {
    Object.assign(this, { root, paint, players: {} });
    this.balls = this.addBalls(root.querySelector("svg"));
    this.button("walk").onclick = () => this.playWalk();
    this.button("pile").onclick = () => this.playPile();
    this.button("step").onclick = () => {
      this.stop("walk");
      this.showWalk((this.step + 1) % (this.length + 1));
    };
    this.button("another").onclick = () => {
      this.stop("walk");
      this.walk = (this.walk + 1) % this.data.walks.length;
      this.showWalk(0);
      this.playWalk();
    };
  }

  button(action) {
    return this.root.querySelector(`[data-action=${action}]`);
  }

  // A sunflower spiral packs the balls evenly; they are filled from the bottom up.
  addBalls(svg) {
    const spots = Array.from({ length: BALLS }, (_, index) => {
      const [radius, angle] = [8.2 * Math.sqrt(index + 0.5), index * 2.39996];
      return { cx: 100 + radius * Math.cos(angle), cy: 124 + radius * Math.sin(angle), r: 5.8 };
    });
    return spots.sort((a, b) => b.cy - a.cy).map((spot) => {
      const ball = document.createElementNS(svg.namespaceURI, "circle");
      for (const [name, value] of Object.entries(spot)) ball.setAttribute(name, value);
      return svg.appendChild(ball);
    });
  }

  update({ data }) {
    if (data.id !== this.data?.id) {
      this.stop();
      const length = data.walks[0].length - 1;
      Object.assign(this, { length, step: length, walk: 0, piled: data.bins.length });
    }
    this.data = data;
    this.root.querySelector("[data-rule]").textContent = data.rule;
    this.showWalk(this.step);
    this.showPile(this.piled);
  }

  showWalk(step) {
    this.step = step;
    const share = this.data.shares[this.walk][step];
    const y = this.data.walks[this.walk].slice(0, step + 1);
    this.balls.forEach((ball, index) => ball.classList.toggle("up", index < Math.round(share * BALLS)));
    this.root.querySelector("figcaption").textContent = `Step ${step}, x = ${String(y[step]).replace("-", "−")}\nChance of up: ${(100 * share).toFixed(1)}% ${["▼", "", "▲"][1 + Math.sign(share - 0.5)]}`;
    this.paint(this.root.querySelector("[data-chart=walk]"), this.data.walk, { data: [{ y }] });
  }

  showPile(count) {
    this.piled = count;
    const y = Array(this.length + 1).fill(0);
    for (const bin of this.data.bins.slice(0, count)) y[bin] += 1;
    this.root.querySelector("output").textContent = `${count.toLocaleString("en")} of ${this.data.bins.length.toLocaleString("en")} walks`;
    this.paint(this.root.querySelector("[data-chart=pile]"), this.data.pile, { data: [{ y }] });
  }

  playWalk() {
    const from = this.step % this.length;
    const perSecond = Math.max(2.5, this.length / 10);
    this.toggle("walk", (seconds) => {
      const step = Math.min(from + Math.floor(seconds * perSecond), this.length);
      if (step !== this.step) this.showWalk(step);
      return step < this.length;
    });
  }

  playPile() {
    const total = this.data.bins.length;
    const from = Math.sqrt((this.piled % total) / total);
    this.toggle("pile", (seconds) => {
      // Slow at first, so that single walks can be seen to land.
      this.showPile(Math.min(Math.floor(total * (from + seconds / PILE_SECONDS) ** 2), total));
      return this.piled < total;
    });
  }

  toggle(action, step) {
    if (this.players[action]) return this.stop(action);
    this.button(action).ariaPressed = "true";
    this.players[action] = animate((seconds) => step(seconds) || (this.stop(action), false));
  }

  stop(...actions) {
    for (const action of actions.length ? actions : Object.keys(this.players)) {
      this.players[action]?.stop();
      delete this.players[action];
      this.button(action).ariaPressed = "false";
    }
  }
}

// The delay lets the main charts reach the screen first.
export default (component) => mount(component, Mechanism, 400);
