// The strokes that all canvases share.

import { INK, MUTED, STATE_COLOURS, inkOn } from "./colours.js";

/** @typedef {CanvasRenderingContext2D} Pen */

/**
 * Sizes and clears a canvas. It has at least two dots to a pixel, so that it prints sharply, unless it is huge.
 * @param {HTMLCanvasElement} canvas @param {number} width @param {number} height @returns {Pen}
 */
export function freshPen(canvas, width, height) {
  const scale = Math.min(Math.max(2, devicePixelRatio), 16000 / Math.max(width, height));
  const [across, down] = [Math.round(width * scale), Math.round(height * scale)];
  if (canvas.width !== across || canvas.height !== down) {
    [canvas.width, canvas.height] = [across, down];
    [canvas.style.width, canvas.style.height] = [`${width}px`, `${height}px`];
  }
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.setTransform(scale, 0, 0, scale, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.textBaseline = "middle";
  return pen;
}

/**
 * Writes text, shortened at its start if `tail` is set and otherwise at its end.
 * @param {Pen} pen @param {string} text @param {number} x @param {number} y
 * @param {{align?: CanvasTextAlign, colour?: string, size?: number, bold?: boolean, room?: number, tail?: boolean}} [style]
 */
export function write(pen, text, x, y, { align = "center", colour = MUTED, size = 12, bold = false, room = Infinity, tail = false } = {}) {
  pen.font = `${bold ? 700 : 400} ${size}px "Liberation Sans", Arial, sans-serif`;
  pen.textAlign = align;
  pen.fillStyle = colour;
  for (const letters = [...text]; letters.length > 1 && pen.measureText(text).width > room; ) {
    letters.splice(tail ? 0 : -1, 1);
    text = tail ? `…${letters.join("")}` : `${letters.join("")}…`;
  }
  pen.fillText(text, x, y);
}

/**
 * Draws a rounded box around a centre.
 * @param {Pen} pen @param {number} x @param {number} y @param {number} width @param {number} height
 * @param {string | CanvasPattern} fill @param {string} [edge] @param {number} [edgeWidth]
 */
export function box(pen, x, y, width, height, fill, edge, edgeWidth = 1) {
  pen.beginPath();
  pen.roundRect(x - width / 2, y - height / 2, width, height, Math.min(7, width / 6, height / 6));
  pen.fillStyle = fill;
  pen.fill();
  if (!edge) return;
  pen.strokeStyle = edge;
  pen.lineWidth = edgeWidth;
  pen.stroke();
}

/**
 * Draws a job. Ids tend to differ in their last characters, so those are the ones shown.
 * @param {Pen} pen @param {string} id @param {string} fill @param {number} x @param {number} y @param {number} width @param {number} height
 */
export function token(pen, id, fill, x, y, width, height) {
  box(pen, x, y, width, height, fill, MUTED, 0.75);
  const letters = [...id];
  const fit = Math.floor((width - 3) / 5.6);
  const label = letters.length <= fit ? id : (/\d+$/.exec(id)?.[0].slice(-fit) ?? letters.slice(0, fit).join(""));
  if (fit >= 2 && height >= 12) write(pen, label, x, y + 0.5, { colour: inkOn(fill), size: 10 });
}

/**
 * Draws a straight line.
 * @param {Pen} pen @param {[number, number, number, number]} ends @param {string} colour @param {number} width @param {number[]} [dashes]
 */
export function rule(pen, [x1, y1, x2, y2], colour, width, dashes = []) {
  pen.beginPath();
  pen.moveTo(x1, y1);
  pen.lineTo(x2, y2);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.stroke();
  pen.setLineDash([]);
}

/** @param {string} ground @param {string} colour @param {boolean} crossed */
function hatching(ground, colour, crossed) {
  const tile = document.createElement("canvas");
  const pen = freshPen(tile, 6, 6);
  pen.fillStyle = ground;
  pen.fillRect(0, 0, 6, 6);
  for (const shift of [-6, 0, 6]) {
    rule(pen, [shift - 1, 7, shift + 7, -1], colour, crossed ? 1.2 : 2);
    if (crossed) rule(pen, [shift - 1, -1, shift + 7, 7], colour, 1.2);
  }
  const pattern = /** @type {CanvasPattern} */ (pen.createPattern(tile, "repeat"));
  pattern.setTransform(new DOMMatrix().scale(6 / tile.width));
  return pattern;
}

const HATCHED = { setup: hatching("#fdf0d2", STATE_COLOURS.setup, false), down: hatching("#ffffff", INK, true) };

/**
 * Draws a stretch of lost time. Each kind has a texture or a shape, so that none passes for a job.
 * @param {Pen} pen @param {"setup" | "blocked" | "down"} state @param {number} left @param {number} y @param {number} width @param {number} height
 */
export function loss(pen, state, left, y, width, height) {
  const thickness = state === "blocked" ? height / 3 : height;
  pen.fillStyle = state === "blocked" ? STATE_COLOURS.blocked : HATCHED[state];
  pen.fillRect(left, y - thickness / 2, width, thickness);
}
