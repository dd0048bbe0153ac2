// What the sliders and the boxes of several views share.

// A number box drops what it does not know, and so would read the page's own "−0.3" as 0.3, and "0,3" as 3.
export function acceptPrintedNumbers(box) {
  box.addEventListener("beforeinput", (event) => {
    const given = event.data ?? "";
    const whole = box.step === "1";
    const plain = given.replace(/[−–]/g, "-").replace(",", whole ? "," : ".");
    if (plain === given) return;
    event.preventDefault();
    document.execCommand("insertText", false, plain);
  });
}

export function nearest(values, wanted) {
  const distances = values.map((value) => Math.abs(value - wanted));
  return distances.indexOf(Math.min(...distances));
}

// Calls step(seconds since the start) on every animation frame, until it returns false or stop() is called.
export function animate(step) {
  const start = performance.now();
  let handle = requestAnimationFrame(function tick() {
    if (step((performance.now() - start) / 1000) !== false) handle = requestAnimationFrame(tick);
  });
  return { stop: () => cancelAnimationFrame(handle) };
}
