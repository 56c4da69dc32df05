// The Gantt chart: the rows of rows.js over a stretch of time.

import { HATCHED, freshPen, loss, rule, token, write } from "./canvas.js";
import { lengthText, momentText, timeAxis } from "./clock.js";
import { FAINT, GREY, INK, MUTED, STATE_COLOURS } from "./colours.js";
import { byId, clamp, figure } from "./dom.js";
import { describeJob, firstAfter, heldIn, spansIn } from "./timeline.js";

/** @import { Pen } from "./canvas.js" */
/** @import { ChartRow } from "./rows.js" */
/** @import { Scene } from "./main.js" */

const LABELS = 116;
const AXIS = 50;
const HEAD = 8;
/** The height of a row that holds several jobs at once. */
const LEVEL_ROW = 40;

export class Gantt {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.canvas = byId("gantt", HTMLCanvasElement);
    /** The chart without its cursor, so that playing does not draw every bar in every frame. */
    this.backdrop = document.createElement("canvas");
    /** Where each row begins, and the last one ends. */
    this.tops = [HEAD];
  }

  get bottom() {
    return this.tops[this.tops.length - 1];
  }

  /** Pixels to a unit of time. */
  get scale() {
    return (this.scene.width - LABELS - 16) / (this.scene.to - this.scene.from);
  }

  /** Whether jobs are too narrow to draw one by one. */
  get crowded() {
    const { timeline, from, to, width } = this.scene;
    return timeline.tracks.flatMap((track) => track.machines).some(({ visits }) => firstAfter(visits, to) - firstAfter(visits, from) > width / 4);
  }

  /** @param {number} time */
  xOf(time) {
    return LABELS + (clamp(time, this.scene.from, this.scene.to) - this.scene.from) * this.scale;
  }

  /** @param {number} x */
  timeAt(x) {
    return this.scene.from + (x - LABELS) / this.scale;
  }

  /** @param {number} chartRow */
  yOf(chartRow) {
    return (this.tops[chartRow] + this.tops[chartRow + 1]) / 2;
  }

  /** @param {number} y */
  rowAt(y) {
    return this.tops.findIndex((top) => top > y) - 1;
  }

  drawBars() {
    const { chartRows, width } = this.scene;
    const single = clamp(Math.floor(640 / chartRows.length), 14, chartRows.some(({ level }) => level) ? 24 : 28);
    this.tops = [HEAD];
    for (const { level } of chartRows) this.tops.push(this.bottom + (level ? LEVEL_ROW : single));
    const pen = freshPen(this.backdrop, width, this.bottom + AXIS);
    const crowded = this.crowded;
    chartRows.forEach(({ name, place, level }, k) => {
      pen.fillStyle = FAINT;
      if (place) pen.fillRect(0, this.tops[k], this.xOf(Infinity), this.tops[k + 1] - this.tops[k]);
      write(pen, name, LABELS - 8, this.yOf(k) - (level ? 7 : 0), { align: "right", colour: place ? MUTED : INK, bold: !place, room: LABELS - 10, tail: /\d$/.test(name) });
      if (level) write(pen, level.note, LABELS - 8, this.yOf(k) + 8, { align: "right", size: 10.5, room: LABELS - 10 });
    });
    const jumps = this.drawAxis(pen);
    chartRows.forEach((chartRow, k) => {
      if (crowded || chartRow.level) this.drawShares(pen, chartRow, this.yOf(k), this.tops[k + 1] - this.tops[k], !crowded);
      else this.drawSpans(pen, chartRow, this.yOf(k), single);
    });
    for (const time of jumps) rule(pen, [this.xOf(time), HEAD, this.xOf(time), this.bottom + 4], INK, 1, [4, 3]);
  }

  drawCursor() {
    const { width, time, from, to } = this.scene;
    const pen = freshPen(this.canvas, width, this.bottom + AXIS);
    pen.drawImage(this.backdrop, 0, 0, width, this.bottom + AXIS);
    if (time < from || time > to) return;
    const x = this.xOf(time);
    rule(pen, [x, 0, x, this.bottom], "#ffffff", 3.5);
    rule(pen, [x, 0, x, this.bottom], INK, 1.5);
    pen.fillStyle = INK;
    pen.fill(new Path2D(`M${x - 5} 0h10l-5 8z`));
  }

  /** Returns the moments at which the clocks jump. @param {Pen} pen */
  drawAxis(pen) {
    const { data, from, to, width } = this.scene;
    const { title, ticks, jumps } = timeAxis(data, from, to, this.scale);
    for (const { time, label, day } of ticks) {
      const x = this.xOf(time);
      rule(pen, [x, HEAD, x, this.bottom + 4], STATE_COLOURS.starved, 1);
      write(pen, label, Math.min(x, width - 3.2 * label.length), this.bottom + 14);
      if (day) write(pen, day, Math.min(x, width - 3.2 * day.length), this.bottom + 27, { size: 11, colour: INK });
    }
    rule(pen, [LABELS, this.bottom, this.xOf(to), this.bottom], GREY, 1);
    write(pen, title, this.xOf((from + to) / 2), this.bottom + (data.clock ? 42 : 33));
    return jumps;
  }

  /** @param {Pen} pen @param {ChartRow} chartRow @param {number} y @param {number} rowHeight */
  drawSpans(pen, chartRow, y, rowHeight) {
    const { from, to, palette } = this.scene;
    const height = rowHeight - (chartRow.place ? 9 : 6) * (rowHeight / 28);
    for (const [state, spans] of chartRow.members[0].states) {
      for (const span of spansIn(spans, from, to)) {
        const left = this.xOf(span.from);
        const width = this.xOf(span.to) - left;
        // A setup that costs money but no time still gets a mark.
        if (state === "setup" && (span.to - span.from) * this.scale < 2) rule(pen, [left, y - rowHeight / 2, left, y + rowHeight / 2], STATE_COLOURS.setup, 2);
        else if (isLoss(state)) loss(pen, state, left, y, width, height);
        else if (width > 0) token(pen, span.job.id, palette.of(span.job), left + width / 2, y, width, height);
      }
    }
  }

  /**
   * Stacks, in each narrow column, the share of the row that went to each state, or to each colour of job and each loss.
   * @param {Pen} pen @param {ChartRow} chartRow @param {number} y @param {number} rowHeight @param {boolean} byColour
   */
  drawShares(pen, chartRow, y, rowHeight, byColour) {
    const { from, to, palette } = this.scene;
    const [column, height, scale] = [byColour ? 1 : 3, rowHeight - (byColour ? 6 : 3), this.scale];
    const columns = Math.ceil(((to - from) * scale) / column);
    // At the bottom, white would make the other colours seem to float.
    const jobFills = [...palette.fills].sort((a, b) => Number(a === "#ffffff") - Number(b === "#ffffff"));
    const fills = byColour ? [...jobFills, ...Object.values(HATCHED)] : Object.values(STATE_COLOURS);
    const layers = new Map(fills.map((fill) => [fill, new Float64Array(columns)]));
    for (const [state, spans] of chartRow.members.flatMap(({ states }) => states)) {
      for (const span of spansIn(spans, from, to)) {
        const shares = /** @type {Float64Array} */ (layers.get(!byColour ? STATE_COLOURS[state] : isLoss(state) ? HATCHED[state] : palette.of(span.job)));
        const left = ((Math.max(span.from, from) - from) * scale) / column;
        const right = ((Math.min(span.to, to) - from) * scale) / column;
        for (let k = Math.floor(left); k < right; k++) shares[k] += Math.min(right, k + 1) - Math.max(left, k);
      }
    }
    const [stacked, unit, base] = [new Float64Array(columns), height / (chartRow.level?.top ?? 1), y + height / 2];
    for (const [fill, shares] of layers) {
      pen.fillStyle = fill;
      pen.beginPath();
      shares.forEach((share, k) => {
        stacked[k] += share;
        if (share > 0) pen.rect(LABELS + k * column, base - stacked[k] * unit, column, share * unit);
      });
      pen.fill();
    }
    if (!byColour) return;
    // White jobs would not show without an outline.
    [pen.strokeStyle, pen.lineWidth] = [MUTED, 0.75];
    pen.stroke(new Path2D(`M${LABELS} ${base}${Array.from(stacked, (jobs, k) => `V${base - jobs * unit}H${LABELS + k + 1}`).join("")}V${base}z`));
  }

  /** Says what a row holds at a time, or returns "" outside the chart. @param {number} index @param {number} time */
  describe(index, time) {
    const { data, chartRows, from, to } = this.scene;
    const chartRow = chartRows[index];
    if (!chartRow || time < from || time > to) return "";
    if (chartRow.level) return this.describeLevel(chartRow, time);
    for (const reach of [0, 2 / this.scale]) {
      for (const [state, spans] of chartRow.members[0].states) {
        const [span] = spansIn(spans, time - reach, time + reach);
        if (!span) continue;
        const until = Number.isFinite(span.to) ? ` to ${momentText(data, span.to, true)}, for ${lengthText(data, span.to - span.from)}` : "";
        return `${chartRow.name}: ${state}\nfrom ${momentText(data, span.from)}${until}\n${describeJob(data, span.job)}`;
      }
    }
    return `${chartRow.name}: ${chartRow.place ? "free" : "starved"}`;
  }

  /** @param {ChartRow} chartRow @param {number} time */
  describeLevel({ name, place, members }, time) {
    const counts = members[0].states.flatMap(([state], k) => {
      const count = heldIn(members.map(({ states }) => states[k][1]), time).length;
      return count > 0 ? [place ? `holds ${figure(count)}` : `${figure(count)} ${state}`] : [];
    });
    return `${name}: ${counts.join(", ") || "empty"}\nat ${momentText(this.scene.data, time)}`;
  }
}

/** @param {string} state @returns {state is keyof typeof HATCHED} */
function isLoss(state) {
  return state in HATCHED;
}
