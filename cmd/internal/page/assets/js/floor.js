// The animation: the line from above at one moment.

import { box, freshPen, rule, token, write } from "./canvas.js";
import { FAINT, GREY, INK, MUTED, STATE_COLOURS } from "./colours.js";
import { byId, clamp, figure, tipOnHover } from "./dom.js";
import { describeJob, firstAfter, spanAt, spansIn, stateAt } from "./timeline.js";

/** @import { Pen } from "./canvas.js" */
/** @import { Data, Job } from "./timeline.js" */
/** @import { Scene } from "./main.js" */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {{x: number, y: number, width: number, height: number, gates: number[], places: Point[]}} Rack */

const BELT = 58;
const RACKS = 126;
const SIDE = 64;

/** Works out where the stations and buffers stand. @param {Data} data @param {number} room */
function floorPlan(data, room) {
  const count = data.stops.length;
  const station = count > 6 ? 44 : 76;
  const size = count > 6 ? 20 : 28;
  const pitch = Math.max(station + size + 8, (room - 2 * SIDE - station) / Math.max(1, count - 1));
  const width = Math.max(room, Math.floor(2 * SIDE + station + pitch * (count - 1)));
  const xs = data.stops.map((_, k) => (width - pitch * (count - 1)) / 2 + k * pitch);
  /** @type {Rack[]} */
  const racks = [];
  for (const [b, buffer] of data.buffers.entries()) {
    const gates = xs.filter((_, k) => data.stops[k].buffer === b).map((x) => x + pitch / 2);
    const [left, right, cell] = [gates[0], gates[gates.length - 1], size + 10];
    const columns = Math.min(buffer.sizes.length, Math.floor((Math.min(width, 800) - 40) / cell));
    const across = Math.max(columns * cell + 14, right - left + 40, 96);
    const height = Math.ceil(buffer.sizes.length / columns) * cell + 30;
    const x = clamp((left + right) / 2, across / 2, width - across / 2);
    const neighbours = racks.filter((other) => Math.abs(other.x - x) < (other.width + across) / 2 + 4);
    const top = Math.max(RACKS, ...neighbours.map((other) => other.y + other.height / 2 + 10));
    const places = buffer.sizes.map((_, k) => ({ x: x + ((k % columns) - (columns - 1) / 2) * cell, y: top + 7 + (Math.floor(k / columns) + 0.5) * cell }));
    racks.push({ x, y: top + height / 2, width: across, height, gates, places });
  }
  return { room, width, height: Math.max(RACKS - 14, ...racks.map((rack) => rack.y + rack.height / 2 + 4)), xs, pitch, station, size, racks };
}

export class Floor {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.canvas = byId("floor", HTMLCanvasElement);
    this.plan = floorPlan(scene.data, scene.width);
    /** @type {Map<Job, Point>} */
    this.drawn = new Map();
    tipOnHover(this.canvas, (x, y) => {
      const under = [...this.drawn].find(([, at]) => Math.max(Math.abs(at.x - x), Math.abs(at.y - y)) <= this.plan.size / 2);
      return under ? describeJob(scene.data, under[0]) : "";
    });
  }

  /**
   * Most moves take no simulated time, so while playing a job covers only a share of its way in each frame.
   * @param {number} share
   */
  draw(share) {
    const { data, palette, width } = this.scene;
    if (this.plan.room !== width) this.plan = floorPlan(data, width);
    const pen = freshPen(this.canvas, this.plan.width, this.plan.height);
    /** @type {Map<Job, Point>} */
    const targets = new Map();
    this.drawRacks(pen, targets);
    this.drawBelt(pen, targets);
    this.drawStations(pen, targets);
    for (const [job, target] of targets) {
      const before = this.drawn.get(job) ?? { x: SIDE, y: BELT };
      const at = { x: before.x + share * (target.x - before.x), y: before.y + share * (target.y - before.y) };
      targets.set(job, at);
      token(pen, job.id, palette.of(job), at.x, at.y, this.plan.size, this.plan.size);
    }
    this.drawn = targets;
  }

  /** @param {Pen} pen @param {Map<Job, Point>} targets */
  drawRacks(pen, targets) {
    const { data, timeline, time } = this.scene;
    const { racks, size } = this.plan;
    for (const rack of racks) for (const x of rack.gates) rule(pen, [x, BELT, x, rack.y], GREY, 2, [4, 3]);
    racks.forEach((rack, b) => {
      box(pen, rack.x, rack.y, rack.width, rack.height, FAINT);
      write(pen, data.buffers[b].name, rack.x, rack.y + rack.height / 2 - 12, { colour: INK, room: rack.width - 8 });
      rack.places.forEach((at, k) => {
        box(pen, at.x, at.y, size + 5, size + 5, "#ffffff", "#c3cad2");
        write(pen, data.buffers[b].sizes[k], at.x, at.y, { size: 11, room: size });
        const stay = spanAt(timeline.places[b][k], time);
        if (stay) targets.set(stay.job, at);
      });
    });
  }

  /** @param {Pen} pen @param {Map<Job, Point>} targets */
  drawBelt(pen, targets) {
    const { data, timeline, time } = this.scene;
    const { xs, station, size, width } = this.plan;
    rule(pen, [SIDE - 12, BELT, width - SIDE + 12, BELT], STATE_COLOURS.starved, 10);
    for (let k = 0; k + 1 < xs.length; k++) {
      const [start, end] = [xs[k] + (station + size) / 2 + 3, xs[k + 1] - (station + size) / 2 - 3];
      const riders = spansIn(timeline.tracks[k].rides, time, time);
      const fit = 1 + Math.floor((end - start + 3) / (size + 2));
      riders.slice(0, fit).forEach((ride, ahead) => {
        const way = data.stops[k].travel > 0 ? (time - ride.from) / data.stops[k].travel : 1;
        targets.set(ride.job, { x: Math.min(start + way * (end - start), end - ahead * (size + 2)), y: BELT });
      });
      if (riders.length > fit) write(pen, `+${figure(riders.length - fit)}`, start, BELT - size / 2 - 9, { size: 11 });
    }
    const visits = timeline.tracks[0].visits;
    const next = firstAfter(visits, time);
    /** @type {[number, number, string][]} */
    const counters = [
      [24, next + (visits[next]?.from <= time ? 1 : 0), "started"],
      [width - 24, firstAfter(timeline.tracks[xs.length - 1].visits, time), "done"],
    ];
    for (const [x, count, label] of counters) {
      write(pen, figure(count), x, BELT - 6, { colour: INK, size: 14, bold: true });
      write(pen, label, x, BELT + 10);
    }
  }

  /** @param {Pen} pen @param {Map<Job, Point>} targets */
  drawStations(pen, targets) {
    const { data, timeline, time } = this.scene;
    const { xs, pitch, station } = this.plan;
    xs.forEach((x, k) => {
      const track = timeline.tracks[k];
      const state = stateAt(track, time);
      const colour = state === "starved" ? GREY : STATE_COLOURS[state];
      box(pen, x, BELT, station, 56, "#ffffff");
      box(pen, x, BELT, station, 56, `${colour}22`, colour, state === "starved" ? 1 : 2);
      write(pen, data.stops[k].name, x, 16, { colour: INK, size: 13, bold: true, room: Math.min(pitch - 6, station + 2 * SIDE) });
      write(pen, state, x, BELT + 41, { colour: state === "down" ? INK : MUTED, bold: state === "down" });
      const span = state === "starved" || state === "blocked" ? undefined : spanAt(track[state], time);
      const left = x - station / 2 + 7;
      if (span) rule(pen, [left, BELT + 21, left + ((station - 14) * (time - span.from)) / (span.to - span.from), BELT + 21], colour, 3);
      const visit = spanAt(track.visits, time);
      if (visit) targets.set(visit.job, { x, y: BELT });
    });
  }
}
