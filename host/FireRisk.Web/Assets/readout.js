// Names the measured point that is nearest to a pointer or a finger on a chart.
"use strict";

const readout = Object.assign(document.createElement("div"), { id: "readout", hidden: true, ariaHidden: true });
document.body.append(readout);

function showReadout(event) {
  const plot = event.target.closest?.(".plot[data-readout]:not([data-readout=''])");
  readout.hidden = !plot;
  if (!plot) {
    return;
  }
  const box = plot.querySelector(".area").getBoundingClientRect();
  const points = plot.dataset.readout.split("\n").map(line => line.split("\t")).map(([across, down, text]) => ({
    x: box.left + box.width * parseFloat(across) / 100,
    y: box.top + box.height * Math.min(1, Math.max(0, parseFloat(down) / 100)),
    text,
  }));
  const distance = point => Math.abs(point.x - event.clientX);
  const nearest = points.reduce((best, point) => distance(point) < distance(best) ? point : best);
  readout.dataset.text = nearest.text;
  readout.style.left = `${nearest.x + scrollX}px`;
  readout.style.top = `${nearest.y + scrollY}px`;
  readout.style.setProperty("--shift", `${100 * (box.left - nearest.x) / box.width}%`);
}

document.addEventListener("pointermove", showReadout);
document.addEventListener("pointerdown", showReadout);
