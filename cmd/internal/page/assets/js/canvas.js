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

/** @param {number} size @param {boolean} bold */
function font(size, bold) {
  return `${bold ? 700 : 400} ${size}px "Liberation Sans", Arial, sans-serif`;
}

const ruler = freshPen(document.createElement("canvas"), 1, 1);

/** @param {string} text @param {number} size */
export function textWidth(text, size, bold = false) {
  ruler.font = font(size, bold);
  return ruler.measureText(text).width;
}

/** The width of a digit, as a share of the font's size. */
const DIGIT = textWidth("0", 100) / 100;
/** So many digits tell apart the jobs in view, and leave a long id the same label in all places that have room. */
const MOST_DIGITS = 4;

/**
 * Writes text, shortened at its start if `tail` is set and otherwise at its end. A `halo` keeps it clear of the lines behind it.
 * @param {Pen} pen @param {string} text @param {number} x @param {number} y
 * @param {{align?: CanvasTextAlign, colour?: string, size?: number, bold?: boolean, room?: number, tail?: boolean, halo?: boolean}} [style]
 */
export function write(pen, text, x, y, { align = "center", colour = MUTED, size = 12, bold = false, room = Infinity, tail = false, halo = false } = {}) {
  pen.font = font(size, bold);
  pen.textAlign = align;
  pen.fillStyle = colour;
  for (const letters = [...text]; letters.length > 1 && pen.measureText(text).width > room; ) {
    letters.splice(tail ? 0 : -1, 1);
    text = tail ? `…${letters.join("")}` : `${letters.join("")}…`;
  }
  if (halo) {
    const { width } = pen.measureText(text);
    pen.clearRect(x - width / 2 - 3, y - size / 2 - 1, width + 6, size + 2);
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
  const size = Math.max(width, height) < 22 ? 8.5 : 9.5;
  const fit = Math.floor((width - 1.5) / (size * DIGIT));
  const label = letters.length <= fit ? id : (/\d+$/.exec(id)?.[0].slice(-Math.min(fit, MOST_DIGITS)) ?? letters.slice(0, fit).join(""));
  // Two characters of a longer id would be shared by many jobs in view.
  if (fit >= Math.min(3, letters.length) && height >= 12) write(pen, label, x, y + 0.5, { colour: inkOn(fill), size });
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

/** @param {string} ground @param {string} colour @param {number[]} slopes */
function hatching(ground, colour, slopes) {
  const tile = document.createElement("canvas");
  const pen = freshPen(tile, 6, 6);
  pen.fillStyle = ground;
  pen.fillRect(0, 0, 6, 6);
  for (const shift of [-6, 0, 6]) {
    for (const slope of slopes) rule(pen, [shift - 1, 3 + 4 * slope, shift + 7, 3 - 4 * slope], colour, slopes.length > 1 ? 1.2 : 2);
  }
  const pattern = /** @type {CanvasPattern} */ (pen.createPattern(tile, "repeat"));
  pattern.setTransform(new DOMMatrix().scale(6 / tile.width));
  return pattern;
}

/** Lost time has a texture, so that it never passes for a job. */
export const HATCHED = {
  setup: hatching("#fdf0d2", STATE_COLOURS.setup, [1]),
  blocked: hatching("#fbeef5", STATE_COLOURS.blocked, [-1]),
  down: hatching("#ffffff", INK, [1, -1]),
};

/**
 * Draws a stretch of lost time. Blocking can fill much of a chart, and so is thinner.
 * @param {Pen} pen @param {"setup" | "blocked" | "down"} state @param {number} left @param {number} y @param {number} width @param {number} height
 */
export function loss(pen, state, left, y, width, height) {
  const thickness = state === "blocked" ? height / 2 : height;
  pen.fillStyle = HATCHED[state];
  pen.fillRect(left, y - thickness / 2, width, thickness);
}

/**
 * Draws the head of an arrow that ends at a point, in a direction along one axis.
 * @param {Pen} pen @param {number} x @param {number} y @param {number} right @param {number} down @param {string} colour
 */
export function arrowhead(pen, x, y, right, down, colour) {
  pen.fillStyle = colour;
  pen.fill(new Path2D(`M${x} ${y}l${-7 * right - 4 * down} ${-7 * down - 4 * right}l${8 * down} ${8 * right}z`));
}

/** Marks a job that has been overtaken, at its corner. @param {Pen} pen @param {number} x @param {number} y */
export function overtakenMark(pen, x, y) {
  pen.beginPath();
  pen.arc(x, y, 3, 0, 2 * Math.PI);
  [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [INK, "#ffffff", 1.2];
  pen.fill();
  pen.stroke();
}
