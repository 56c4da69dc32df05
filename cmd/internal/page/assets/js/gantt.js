// The Gantt chart: a row for each machine and each place.

import { freshPen, loss, rule, token, write } from "./canvas.js";
import { FAINT, GREY, INK, MUTED, STATE_COLOURS } from "./colours.js";
import { byId, clamp, figure } from "./dom.js";
import { describeJob, firstAfter, spansIn } from "./timeline.js";

/** @import { Pen } from "./canvas.js" */
/** @import { ChartRow } from "./timeline.js" */
/** @import { Scene } from "./main.js" */

const LABELS = 104;
const AXIS = 44;
const HEAD = 8;

export class Gantt {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.canvas = byId("gantt", HTMLCanvasElement);
    /** The chart without its cursor, so that playing does not draw every bar in every frame. */
    this.backdrop = document.createElement("canvas");
  }

  get rowHeight() {
    return clamp(Math.floor(640 / this.scene.chartRows.length), 14, 28);
  }

  get bottom() {
    return HEAD + this.rowHeight * this.scene.chartRows.length;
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
    return HEAD + (chartRow + 0.5) * this.rowHeight;
  }

  /** @param {number} y */
  rowAt(y) {
    return Math.floor((y - HEAD) / this.rowHeight);
  }

  drawBars() {
    const pen = freshPen(this.backdrop, this.scene.width, this.bottom + AXIS);
    const crowded = this.crowded;
    this.scene.chartRows.forEach((chartRow, k) => {
      pen.fillStyle = FAINT;
      if (chartRow.place) pen.fillRect(0, this.yOf(k) - this.rowHeight / 2, this.xOf(Infinity), this.rowHeight);
      write(pen, chartRow.name, LABELS - 8, this.yOf(k), { align: "right", colour: chartRow.place ? MUTED : INK, bold: !chartRow.place, room: LABELS - 10, tail: chartRow.place });
    });
    this.drawAxis(pen);
    this.scene.chartRows.forEach((chartRow, k) => (crowded ? this.drawShares(pen, chartRow, this.yOf(k)) : this.drawSpans(pen, chartRow, this.yOf(k))));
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

  /** @param {Pen} pen */
  drawAxis(pen) {
    const { data, from, to } = this.scene;
    const least = Math.max(80, 10 * figure(Math.round(to)).length) / this.scale;
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
    const format = new Intl.NumberFormat("en", { maximumFractionDigits: clamp(Math.round(-Math.log10(power)), 0, 9) });
    for (let k = 0, first = Math.ceil(from / step); (first + k) * step <= to; k++) {
      const x = this.xOf((first + k) * step);
      rule(pen, [x, HEAD, x, this.bottom + 4], STATE_COLOURS.starved, 1);
      write(pen, format.format((first + k) * step), x, this.bottom + 14);
    }
    rule(pen, [LABELS, this.bottom, this.xOf(to), this.bottom], GREY, 1);
    write(pen, data.timeLabel, this.xOf((from + to) / 2), this.bottom + 33);
  }

  /** @param {Pen} pen @param {ChartRow} chartRow @param {number} y */
  drawSpans(pen, chartRow, y) {
    const { from, to, palette } = this.scene;
    const height = this.rowHeight - (chartRow.place ? 9 : 6) * (this.rowHeight / 28);
    for (const [state, spans] of chartRow.states) {
      for (const span of spansIn(spans, from, to)) {
        const left = this.xOf(span.from);
        const width = this.xOf(span.to) - left;
        // A setup that costs money but no time still gets a mark.
        if (state === "setup" && (span.to - span.from) * this.scale < 2) rule(pen, [left, y - this.rowHeight / 2, left, y + this.rowHeight / 2], STATE_COLOURS.setup, 2);
        else if (state !== "working" && state !== "parked") loss(pen, state, left, y, width, height);
        else if (width > 0) token(pen, span.job.id, palette.of(span.job), left + width / 2, y, width, height);
      }
    }
  }

  /** Stacks, in each narrow column, the share of its time that went to each state. @param {Pen} pen @param {ChartRow} chartRow @param {number} y */
  drawShares(pen, chartRow, y) {
    const { from, to } = this.scene;
    const [column, height, scale] = [3, this.rowHeight - 3, this.scale];
    const stacked = new Float64Array(Math.ceil(((to - from) * scale) / column));
    const order = Object.keys(STATE_COLOURS);
    for (const [state, spans] of [...chartRow.states].sort((a, b) => order.indexOf(a[0]) - order.indexOf(b[0]))) {
      const shares = new Float64Array(stacked.length);
      for (const span of spansIn(spans, from, to)) {
        const left = ((Math.max(span.from, from) - from) * scale) / column;
        const right = ((Math.min(span.to, to) - from) * scale) / column;
        for (let k = Math.floor(left); k < right; k++) shares[k] += Math.min(right, k + 1) - Math.max(left, k);
      }
      pen.fillStyle = STATE_COLOURS[state];
      shares.forEach((share, k) => {
        stacked[k] += share;
        if (share > 0) pen.fillRect(LABELS + k * column, y + height / 2 - stacked[k] * height, column, share * height);
      });
    }
  }

  /** Says what a row holds at a time, or returns "" outside the chart. @param {number} index @param {number} time */
  describe(index, time) {
    const { data, chartRows, from, to } = this.scene;
    const chartRow = chartRows[index];
    if (!chartRow || time < from || time > to) return "";
    for (const reach of [0, 2 / this.scale]) {
      for (const [state, spans] of chartRow.states) {
        const [span] = spansIn(spans, time - reach, time + reach);
        if (!span) continue;
        const until = Number.isFinite(span.to) ? ` to ${figure(span.to)} ${data.unit}, for ${figure(span.to - span.from)} ${data.unit}` : ` ${data.unit}`;
        return `${chartRow.name}: ${state}\nfrom ${figure(span.from)}${until}\n${describeJob(data, span.job)}`;
      }
    }
    return `${chartRow.name}: ${chartRow.place ? "free" : "starved"}`;
  }
}
