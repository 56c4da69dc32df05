// The order in which jobs reach each gate, above the order in which they go on.

import { freshPen, rule, token, write } from "./canvas.js";
import { INK, STATE_COLOURS } from "./colours.js";
import { byId, element, figure, tipOnHover } from "./dom.js";
import { describeJob } from "./timeline.js";

/** @import { Job } from "./timeline.js" */
/** @import { Scene } from "./main.js" */
/** @import { Table } from "./tables.js" */

const INDENT = 52;
const CELL = 26;
const STUB = 12;
const ROWS = [16, 76];

export class Orders {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.slider = byId("position", HTMLInputElement);
    this.gates = scene.data.stops.flatMap((stop, k) => (stop.buffer < 0 ? [] : [{ stop: k, caption: element("figcaption"), canvas: element("canvas") }]));
    byId("orders", HTMLElement).hidden = this.gates.length === 0;
    for (const { stop, caption, canvas } of this.gates) {
      canvas.setAttribute("role", "img");
      canvas.setAttribute("aria-label", `Order before and after the gate at ${scene.data.stops[stop].name}`);
      byId("gates", HTMLElement).append(element("figure", caption, canvas));
      tipOnHover(canvas, (x, y) => {
        const visit = this.inView(stop, y < (ROWS[0] + ROWS[1]) / 2 ? 0 : 1)[Math.floor((x - INDENT) / CELL)];
        return visit ? describeJob(scene.data, visit.job) : "";
      });
    }
  }

  get count() {
    return Math.floor((this.scene.width - INDENT) / CELL);
  }

  /** @param {number} stop @param {number} side 0 is before the gate, and 1 after it. */
  inView(stop, side) {
    const { tracks } = this.scene.timeline;
    return (side ? tracks[stop + 1].entries : tracks[stop].departures).slice(this.slider.valueAsNumber, this.slider.valueAsNumber + this.count);
  }

  /** Counts how often the value that jobs are coloured by changes. @param {{job: Job}[]} visits */
  changes(visits) {
    const { palette } = this.scene;
    return visits.filter((visit, k) => k > 0 && palette.value(visit.job) !== palette.value(visits[k - 1].job)).length;
  }

  /** @param {number} stop */
  caption(stop) {
    const { data, timeline, palette } = this.scene;
    const [before, after] = timeline.tracks.slice(stop, stop + 2);
    const parked = data.buffers[data.stops[stop].buffer].inline
      ? `Every job passes through the buffer. Jobs overtaken there: ${figure(before.departures.filter(({ stay }) => stay?.overtaken !== undefined).length)}`
      : `Jobs parked: ${figure(before.departures.filter(({ stay }) => stay).length)}`;
    let changes = `${figure(this.changes(before.departures))} before, ${figure(this.changes(after.entries))} after`;
    // Machines that each keep to one value make the order as a whole change at almost every job.
    if (after.machines.length > 1) {
      const own = after.machines.reduce((sum, machine) => sum + this.changes(machine.visits), 0);
      changes += `, and ${figure(own)} on the ${after.machines.length} machines of ${data.stops[stop + 1].name}, counted for each by itself`;
    }
    return `Gate after ${data.stops[stop].name}. ${parked}. Changes of ${palette.name}: ${changes}.`;
  }

  fitSlider() {
    this.slider.max = String(Math.max(0, Math.max(...this.scene.timeline.tracks.map((track) => track.departures.length)) - this.count));
  }

  /** Puts a position in the middle. @param {number} position */
  centre(position) {
    this.fitSlider();
    this.slider.value = String(position - Math.floor(this.count / 2));
  }

  draw() {
    this.fitSlider();
    for (const { stop, caption, canvas } of this.gates) {
      caption.textContent = this.caption(stop);
      this.drawGate(canvas, stop);
    }
  }

  /** @param {HTMLCanvasElement} canvas @param {number} stop */
  drawGate(canvas, stop) {
    const { data, timeline, palette, width } = this.scene;
    const { inline } = data.buffers[data.stops[stop].buffer];
    const pen = freshPen(canvas, width, 126);
    const first = this.slider.valueAsNumber;
    /** @param {number} position */
    const xOf = (position) => INDENT + (position - first + 0.5) * CELL;
    pen.save();
    pen.clip(new Path2D(`M${INDENT} 0h${this.count * CELL}v126H${INDENT}z`));
    const [top, bottom] = [ROWS[0] + 11, ROWS[1] - 11];
    timeline.tracks[stop].departures.forEach(({ stay, onward: to }, from) => {
      if (to === undefined) return;
      const [fromShown, toShown] = [from, to].map((position) => position >= first && position < first + this.count);
      const parked = inline ? stay?.overtaken !== undefined : stay;
      const [colour, weight, lean] = [parked ? INK : STATE_COLOURS.starved, parked ? 1.2 : 1.5, STUB * Math.sign(to - from)];
      // Behind a large store, whole lines to jobs out of view would blacken the strip.
      if (fromShown && toShown) rule(pen, [xOf(from), top, xOf(to), bottom], colour, weight);
      else if (fromShown) rule(pen, [xOf(from), top, xOf(from) + lean, top + STUB / 2], colour, weight);
      else if (toShown) rule(pen, [xOf(to) - lean, bottom - STUB / 2, xOf(to), bottom], colour, weight);
    });
    pen.restore();
    ROWS.forEach((y, side) => {
      write(pen, side ? "after" : "before", INDENT - 8, y, { align: "right", colour: INK });
      this.inView(stop, side).forEach(({ job }, k) => token(pen, job.id, palette.of(job), xOf(first + k), y, CELL - 3, 22));
    });
    this.inView(stop, 0).forEach((_, k) => {
      if (k === 0 || (k > 1 && (first + k + 1) % 5 === 0)) write(pen, figure(first + k + 1), xOf(first + k), 99, { size: 11 });
    });
    write(pen, `position in the order; a dark line is a job that was ${inline ? "overtaken" : "parked"}, and a short one leads out of view`, (INDENT + width) / 2, 117, { room: width - INDENT });
  }

  /** @returns {Table} */
  table() {
    const { data, palette } = this.scene;
    const header = ["position", ...this.gates.flatMap(({ stop }) => [`at ${data.stops[stop].name}`, `on to ${data.stops[stop + 1].name}`])];
    const columns = this.gates.flatMap(({ stop }) => [this.inView(stop, 0), this.inView(stop, 1)]);
    const rows = (columns[0] ?? []).map((_, k) => [
      figure(this.slider.valueAsNumber + k + 1),
      ...columns.map((visits) => (visits[k] ? `${visits[k].job.id} (${palette.value(visits[k].job)})` : "")),
    ]);
    return { caption: "The orders in view", header, words: header.length, rows };
  }
}
