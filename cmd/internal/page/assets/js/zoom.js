// Zooming, panning and reading the Gantt chart, by mouse and by keyboard.

import { byId, clamp, onKeys, showTip, tipOnHover } from "./dom.js";

/** @import { Gantt } from "./gantt.js" */
/** @import { Scene } from "./main.js" */

/**
 * Shows a stretch of time, moved if need be to lie within the run.
 * @param {Scene} scene @param {number} from @param {number} length
 */
export function frame(scene, from, length) {
  const end = scene.timeline.end || 1;
  length = clamp(length, end / 1e7, end);
  scene.from = clamp(from, 0, end - length);
  scene.to = scene.from + length;
}

/** @param {Scene} scene @param {Gantt} gantt @param {() => void} redraw */
export function wireZoom(scene, gantt, redraw) {
  const canvas = gantt.canvas;
  const length = () => scene.to - scene.from;
  /** @param {number} from @param {number} newLength */
  const show = (from, newLength) => {
    frame(scene, from, newLength);
    redraw();
  };
  const focus = () => (scene.from <= scene.time && scene.time <= scene.to ? scene.time : scene.from + length() / 2);
  /** @param {number} factor @param {number} around The time that stays where it is. */
  const zoom = (factor, around = focus()) => show(around - (around - scene.from) * factor, length() * factor);
  const [zoomIn, zoomOut, zoomAll] = [() => zoom(0.5), () => zoom(2), () => show(0, Infinity)];
  byId("zoom-in", HTMLButtonElement).addEventListener("click", zoomIn);
  byId("zoom-out", HTMLButtonElement).addEventListener("click", zoomOut);
  byId("zoom-all", HTMLButtonElement).addEventListener("click", zoomAll);

  let chartRow = -1;
  /** @param {number} step */
  const read = (step) => {
    chartRow = clamp(chartRow + step, 0, scene.chartRows.length - 1);
    scene.time = focus();
    redraw();
    showTip(canvas, gantt.xOf(scene.time), gantt.yOf(chartRow), gantt.describe(chartRow, scene.time));
  };
  onKeys(canvas, {
    "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: zoomAll,
    ArrowLeft: () => show(scene.from - length() / 5, length()),
    ArrowRight: () => show(scene.from + length() / 5, length()),
    Home: () => show(0, length()),
    End: () => show(Infinity, length()),
    ArrowUp: () => read(-1),
    ArrowDown: () => read(1),
    Escape: () => showTip(canvas, 0, 0, ""),
  });

  // The plain wheel keeps scrolling the page. A pinch on a touchpad arrives with Ctrl.
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(2 ** clamp(event.deltaY / 100, -1, 1), gantt.timeAt(event.offsetX));
  }, { passive: false });

  let grip = { x: 0, from: 0, dragged: false };
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    grip = { x: event.offsetX, from: scene.from, dragged: false };
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    grip.dragged ||= Math.abs(event.offsetX - grip.x) > 3;
    if (grip.dragged) show(grip.from - (event.offsetX - grip.x) / gantt.scale, length());
  });
  canvas.addEventListener("click", (event) => {
    if (grip.dragged) return;
    scene.time = clamp(gantt.timeAt(event.offsetX), scene.from, scene.to);
    redraw();
  });
  tipOnHover(canvas, (x, y) => gantt.describe(gantt.rowAt(y), gantt.timeAt(x)));
}
