// The animation: the line from above at one moment.

import { HATCHED, arrowhead, box, freshPen, overtakenMark, rule, token, write } from "./canvas.js";
import { GREY, INK, MUTED, STATE_COLOURS } from "./colours.js";
import { byId, clamp, figure, tipOnHover } from "./dom.js";
import { MARGIN, MOST_STACKED, floorPlan } from "./floorplan.js";
import { STATION_STATES, capacityOf, countBy, describeJob, heldIn, inLine, isOvertaken, spanAt, spansIn, stateAt } from "./timeline.js";

/** @import { Pen } from "./canvas.js" */
/** @import { Box, Part } from "./floorplan.js" */
/** @import { Job, Machine, Span } from "./timeline.js" */
/** @import { Scene } from "./main.js" */
/** @typedef {{x: number, y: number, width: number, overtaken?: boolean, hidden?: boolean}} Spot A job in a block is `hidden` once it has got there. */

/** An empty slot is grey and has no edge, so that it does not pass for a white job. */
const EMPTY = "#e9edf1";
const FRAME = "#c3cad2";
const MACHINE_FILLS = { ...HATCHED, working: "#dcecf6", starved: EMPTY };
/** A job in a queue is at least so many pixels wide. */
const THINNEST = 3;

export class Floor {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.canvas = byId("floor", HTMLCanvasElement);
    this.plannedFor = { timeline: scene.timeline, width: scene.width };
    this.plan = floorPlan(scene.data, scene.timeline, scene.width);
    /** @type {Map<Job, Spot>} */
    this.spots = new Map();
    tipOnHover(this.canvas, (x, y) => {
      const under = [...this.spots].find(([, at]) => !at.hidden && Math.abs(at.x - x) <= at.width / 2 && Math.abs(at.y - y) <= this.plan.size / 2);
      return under ? describeJob(scene.data, under[0]) : "";
    });
  }

  /**
   * Most moves take no simulated time, so while playing a job covers only a share of its way in each frame.
   * @param {number} share
   */
  draw(share) {
    const { data, timeline, palette, width } = this.scene;
    if (this.plannedFor.width !== width || this.plannedFor.timeline !== timeline) [this.plan, this.plannedFor] = [floorPlan(data, timeline, width), { timeline, width }];
    const { plan, spots: before } = this;
    const pen = freshPen(this.canvas, plan.width, plan.height);
    this.spots = new Map();
    this.drawEnds(pen);
    this.drawLoops(pen);
    for (const part of plan.parts) this.drawGates(pen, part);
    this.drawBelts(pen);
    for (const part of plan.parts) this.drawPart(pen, part);
    for (const [job, spot] of this.spots) {
      const from = before.get(job) ?? { x: MARGIN, y: plan.y };
      const [right, down] = [(1 - share) * (from.x - spot.x), (1 - share) * (from.y - spot.y)];
      [spot.x, spot.y] = [spot.x + right, spot.y + down];
      if (spot.hidden && Math.hypot(right, down) < plan.size) continue;
      token(pen, job.id, palette.of(job), spot.x, spot.y, spot.width, plan.size);
      if (spot.overtaken) overtakenMark(pen, spot.x + spot.width / 2 - 2.5, spot.y - plan.size / 2 + 2.5);
    }
  }

  /** Draws the line itself, its counters, and the way of the empty pallets. @param {Pen} pen */
  drawEnds(pen) {
    const { data, timeline, time } = this.scene;
    const { width, y } = this.plan;
    const [left, right] = [MARGIN / 2 - 5, width - MARGIN / 2 + 5];
    rule(pen, [MARGIN - 12, y, width - MARGIN + 6, y], STATE_COLOURS.starved, 8);
    arrowhead(pen, width - MARGIN + 12, y, 1, 0, GREY);
    for (const [x, moments, label] of /** @type {const} */ ([[left, timeline.launches, "started"], [right, timeline.exits, "done"]])) {
      write(pen, figure(countBy(moments, time)), x, y - 6, { colour: INK, size: 14, bold: true });
      write(pen, label, x, y + 10);
    }
    if (!data.pallets) return;
    const used = inLine(timeline, time);
    this.drawWay(pen, `M${right} ${y - 20}V12H${left}V${y - 24}`);
    arrowhead(pen, left, y - 18, 0, 1, GREY);
    write(pen, `pallets: ${figure(used)} of ${figure(data.pallets)} in use`, width / 2, 12, { halo: true, colour: used < data.pallets ? MUTED : INK, bold: used >= data.pallets });
    const room = width / 2 - 130;
    const step = clamp(room / data.pallets, THINNEST, 8);
    const free = Math.min(data.pallets - used, Math.floor(room / step));
    pen.clearRect(left + 8, 7, step * free, 10);
    pen.fillStyle = GREY;
    for (let k = 0; k < free; k++) pen.fillRect(left + 8 + step * k, 7, 0.6 * step, 10);
  }

  /** @param {Pen} pen @param {string} path */
  drawWay(pen, path) {
    [pen.strokeStyle, pen.lineWidth] = [GREY, 1.5];
    pen.setLineDash([4, 3]);
    pen.stroke(new Path2D(path));
    pen.setLineDash([]);
  }

  /** @param {Pen} pen */
  drawLoops(pen) {
    const { data, timeline, time } = this.scene;
    for (const { stop, sources, x, y } of this.plan.loops) {
      const right = Math.max(...sources.map((bays) => bays.x));
      this.drawWay(pen, `${sources.map((bays) => `M${bays.x} ${bays.y}V${y}`).join("")}H${x}V${this.plan.y + 10}`);
      arrowhead(pen, x, this.plan.y + 5, 0, -1, GREY);
      const waiting = spansIn(timeline.tracks[stop].returns, time, time);
      write(pen, `back to ${data.stops[stop].name}${waiting.length > 0 ? `: ${figure(waiting.length)} waiting` : ""}`, Math.max(70, (x + right) / 2), y + this.plan.size / 2 + 7, { size: 11, room: Math.max(140, right - x) });
      this.queue(waiting, Math.max(right, x + this.plan.size + 2), x, y, waiting.length);
    }
  }

  /** Joins a part to the line, with an arrow each way if jobs come back there. @param {Pen} pen @param {Part} part */
  drawGates(pen, part) {
    const { data } = this.scene;
    const top = part.y - part.height / 2;
    const station = this.plan.parts.find(({ kind, index }) => kind === "station" && index === part.index);
    for (const x of part.gates) {
      const end = clamp(x, part.x - part.width / 2 + 8, part.x + part.width / 2 - 8);
      const foot = end === x ? x : part.x;
      this.drawWay(pen, `M${x} ${this.plan.y}V${top - 12}H${foot}V${top}`);
      arrowhead(pen, foot, top, 0, 1, GREY);
      if (part.kind === "buffer") arrowhead(pen, x, this.plan.y + 5, 0, -1, GREY);
      else if (station && part.kind === "bays" && data.stops[part.index].backTo < 0) arrowhead(pen, x, station.y + station.height / 2 + 1, 0, -1, GREY);
    }
  }

  /** @param {Pen} pen */
  drawBelts(pen) {
    const { data, timeline, time } = this.scene;
    const { belts, y, size } = this.plan;
    for (const { stop, left, right } of belts) {
      const { capacity, travel } = data.stops[stop];
      const riders = spansIn(timeline.tracks[stop].rides, time, time);
      this.queue(riders, left + 3, right - 3, y, capacity, travel);
      const count = capacity > 0 ? `${figure(riders.length)} of ${figure(capacity)}` : figure(riders.length);
      if (capacity > 0 || riders.length > 0) write(pen, count, (left + right) / 2, y - size / 2 - 9, { size: 10.5, room: right - left - 2 });
    }
  }

  /**
   * Lines jobs up from the end of a way. Where they do not fit, they are drawn narrower, and at last left to the count.
   * @param {Span[]} spans @param {number} start @param {number} end @param {number} y @param {number} capacity @param {number} [travel]
   */
  queue(spans, start, end, y, capacity, travel = 0) {
    const { time } = this.scene;
    const [length, direction] = [Math.abs(end - start), Math.sign(end - start)];
    // Sized for a full queue, the jobs keep their width as others come and go.
    const step = clamp(length / Math.max(1, spans.length, Math.min(capacity, length / 12)), THINNEST, this.plan.size + 2);
    const shown = Math.min(spans.length, Math.floor(length / step + 1e-6));
    let limit = length;
    spans.forEach((span, ahead) => {
      const travelled = travel > 0 ? step + ((length - step) * (time - span.from)) / travel : length;
      const front = ahead < shown ? clamp(travelled, (shown - ahead) * step, limit) : step;
      limit = front - step;
      const width = step - Math.min(2, step / 8);
      this.spots.set(span.job, { x: start + direction * (front - step / 2), y, width, overtaken: isOvertaken(span, time), hidden: ahead >= shown });
    });
  }

  /** @param {Pen} pen @param {Part} part */
  drawPart(pen, part) {
    const below = part.gates.length > 0;
    const single = part.kind === "station" && part.slots.length === 1;
    if (!single) box(pen, part.x, part.y, part.width, part.height, "#ffffff", part.kind === "station" ? STATE_COLOURS.working : FRAME, 1.3);
    const slots = part.slots.map((slot) => ({ ...slot, x: part.x + slot.x, y: part.y + slot.y }));
    const notes = { station: this.drawStation, buffer: this.drawBuffer, bays: this.drawBays, scrap: this.drawScrap }[part.kind].call(this, pen, part, slots);
    const foot = part.y + part.height / 2 + 10;
    write(pen, part.name, part.x, below ? foot : part.y - part.height / 2 - 11, { colour: INK, size: below ? 12 : 13, bold: true, room: part.room, halo: true });
    (below ? [notes.join(", ")] : notes).forEach((note, k) => write(pen, note, part.x, foot + 14 * (k + Number(below)), { size: 11, room: Math.max(part.room + 8, below ? 130 : part.slots.length > MOST_STACKED || part.slots.length === 0 ? 112 : 72), halo: true }));
  }

  /** Each of these four draws what a part holds, and returns its captions. @param {Pen} pen @param {Part} part @param {Box[]} slots */
  drawStation(pen, part, slots) {
    const { timeline, time } = this.scene;
    const { machines } = timeline.tracks[part.index];
    slots.forEach((slot, m) => this.drawMachine(pen, machines[m], slot, machines.length));
    if (machines.length === 1) return [];
    if (slots.length === 0) this.drawBlock(pen, part, heldIn(machines.map(({ visits }) => visits), time), machines.length);
    const states = machines.map((machine) => stateAt(machine, time));
    const count = (/** @type {string} */ state) => states.filter((each) => each === state).length;
    const lost = STATION_STATES.filter((state) => state !== "working" && count(state) > 0);
    return [`${figure(count("working"))}${machines.length > MOST_STACKED ? ` of ${figure(machines.length)}` : ""} working`, lost.map((state) => `${figure(count(state))} ${state}`).join(", ")].filter(Boolean);
  }

  /** @param {Pen} pen @param {Part} part @param {Box[]} slots */
  drawBuffer(pen, part, slots) {
    const { data, timeline, time } = this.scene;
    const [buffer, places] = [data.buffers[part.index], timeline.places[part.index]];
    const held = this.drawHolders(pen, part, slots, places, capacityOf(buffer), buffer);
    const overtaken = held.filter((stay) => isOvertaken(stay, time)).length;
    return [`${figure(held.length)} of ${figure(capacityOf(buffer))}`, ...(overtaken > 0 ? [`${figure(overtaken)} overtaken`] : [])];
  }

  /** @param {Pen} pen @param {Part} part @param {Box[]} slots */
  drawBays(pen, part, slots) {
    const [limit, { bays }] = [this.scene.data.stops[part.index].bays, this.scene.timeline.tracks[part.index]];
    const held = figure(this.drawHolders(pen, part, slots, bays, Math.max(limit, bays.length)).length);
    return [limit > 0 ? `${held} of ${figure(limit)} bay${limit > 1 ? "s" : ""}` : `${held} in bays`];
  }

  /** The bin shows the job that was scrapped last. @param {Pen} pen @param {Part} part @param {Box[]} slots */
  drawScrap(pen, part, [{ x, y, width, height }]) {
    const { jobs, times } = this.scene.timeline.tracks[part.index].scrapped;
    const count = countBy(times, this.scene.time);
    box(pen, x, y, width, height, EMPTY);
    if (count > 0) this.spots.set(jobs[count - 1], { x, y, width: this.plan.size });
    return [figure(count)];
  }

  /**
   * Draws places, lanes or bays, and returns the stays under way.
   * @param {Pen} pen @param {Part} part @param {Box[]} slots @param {Span[][]} stays @param {number} capacity @param {{sizes: string[], lanes: number[]}} [buffer]
   */
  drawHolders(pen, part, slots, stays, capacity, buffer) {
    const { time } = this.scene;
    const held = heldIn(stays, time);
    if (slots.length === 0) this.drawBlock(pen, part, held, capacity);
    slots.forEach(({ x, y, width, height }, k) => {
      box(pen, x, y, width, height, EMPTY);
      if (buffer?.sizes[k]) write(pen, buffer.sizes[k], x, y, { size: 11, room: width });
      this.queue(spansIn(stays[k] ?? [], time, time), x - width / 2 + 1, x + width / 2 - 1, y, buffer?.lanes[k] ?? 1);
    });
    return held;
  }

  /** Fills a block from the bottom, with a column as wide as its share for each colour. @param {Pen} pen @param {Part} part @param {Span[]} held @param {number} capacity */
  drawBlock(pen, { x, y, ...outer }, held, capacity) {
    const { palette } = this.scene;
    const [width, height] = [outer.width - 10, outer.height - 10];
    const counts = palette.fills.map(() => 0);
    for (const { job } of held) {
      counts[palette.rank(job)]++;
      this.spots.set(job, { x, y, width: this.plan.size, hidden: true });
    }
    pen.fillStyle = EMPTY;
    pen.fillRect(x - width / 2, y - height / 2, width, height);
    const level = Math.max(held.length > 0 ? 2 : 0, (height * held.length) / capacity);
    let left = x - width / 2;
    counts.forEach((count, rank) => {
      if (count === 0) return;
      pen.fillStyle = palette.fills[rank];
      pen.fillRect(left, y + height / 2 - level, (width * count) / held.length, level);
      left += (width * count) / held.length;
    });
    [pen.strokeStyle, pen.lineWidth] = [MUTED, 0.75];
    pen.strokeRect(x - width / 2, y + height / 2 - level, width, level);
    write(pen, `${Math.floor((100 * held.length) / capacity)}% full`, x, y - height / 2 + 13, { colour: INK, bold: true, halo: true });
  }

  /** @param {Pen} pen @param {Machine} machine @param {Box} slot @param {number} machines How many the station has. */
  drawMachine(pen, machine, { x, y, width, height }, machines) {
    const { time } = this.scene;
    const state = stateAt(machine, time);
    const colour = state === "starved" ? GREY : STATE_COLOURS[state];
    const roomy = machines <= MOST_STACKED;
    box(pen, x, y, width, height, MACHINE_FILLS[state], machines === 1 || state in HATCHED ? colour : undefined, machines === 1 && state !== "starved" ? 1.8 : 1);
    if (machines === 1) write(pen, state, x, y + height / 2 - 9, { size: 10, colour: INK, halo: state in HATCHED });
    const span = state === "starved" || state === "blocked" || !roomy ? undefined : spanAt(machine[state], time);
    const [left, top] = [x - width / 2 + 5, y - height / 2 + (machines === 1 ? 9 : 3.5)];
    if (span) rule(pen, [left, top, left + ((width - 10) * (time - span.from)) / (span.to - span.from), top], colour, machines === 1 ? 3 : 2);
    const visit = spanAt(machine.visits, time);
    if (visit) this.spots.set(visit.job, { x, y: y + (roomy && machines > 1 ? 1.5 : 0), width: this.plan.size });
  }
}
