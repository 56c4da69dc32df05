// The animation: the line from above at one moment.

import { box, freshPen, rule, token, write } from "./canvas.js";
import { FAINT, GREY, INK, MUTED, STATE_COLOURS } from "./colours.js";
import { byId, clamp, figure, tipOnHover } from "./dom.js";
import { STATION_STATES, countBy, describeJob, inRework, spanAt, spansIn, stateAt } from "./timeline.js";

/** @import { Pen } from "./canvas.js" */
/** @import { Data, Job, Machine } from "./timeline.js" */
/** @import { Scene } from "./main.js" */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {{x: number, y: number, width: number, height: number, gates: number[], places: Point[][]}} Rack A place has one spot, and a lane several. */

const BELT = 58;
const RACKS = 140;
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
    const columns = Math.min(Math.max(buffer.sizes.length, ...buffer.lanes), Math.floor((Math.min(width, 800) - 40) / cell));
    const across = Math.max(columns * cell + 14, right - left + 40, 96);
    const height = (buffer.lanes.length || Math.ceil(buffer.sizes.length / columns)) * cell + 30;
    const x = clamp((left + right) / 2, across / 2, width - across / 2);
    const neighbours = racks.filter((other) => Math.abs(other.x - x) < (other.width + across) / 2 + 4);
    const top = Math.max(RACKS, ...neighbours.map((other) => other.y + other.height / 2 + 10));
    /** @param {number} column @param {number} row */
    const spot = (column, row) => ({ x: x + (column - (columns - 1) / 2) * cell, y: top + 7 + (row + 0.5) * cell });
    const places = [
      ...buffer.sizes.map((_, k) => [spot(k % columns, Math.floor(k / columns))]),
      // A lane is a row that jobs leave on the right.
      ...buffer.lanes.map((length, row) => Array.from({ length: Math.min(length, columns) }, (_, k) => spot(columns - 1 - k, row))),
    ];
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
      rack.places.forEach((spots, k) => {
        const [first, last] = [spots[0], spots[spots.length - 1]];
        box(pen, (first.x + last.x) / 2, first.y, first.x - last.x + size + 5, size + 5, "#ffffff", "#c3cad2");
        const stays = spansIn(timeline.places[b][k], time, time);
        const fit = stays.length > spots.length ? spots.length - 1 : stays.length;
        write(pen, fit < stays.length ? `+${stays.length - fit}` : (data.buffers[b].sizes[k] ?? ""), last.x, last.y, { size: 11, room: size });
        stays.slice(0, fit).forEach((stay, ahead) => targets.set(stay.job, spots[ahead]));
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
    /** @type {[number, number, number[], string][]} */
    const counters = [
      [24, BELT, timeline.launches, "started"],
      [width - 24, BELT, timeline.exits, "done"],
    ];
    if (timeline.scraps.length > 0) counters.push([width - 28, BELT + 40, timeline.scraps, "scrapped"]);
    for (const [x, y, moments, label] of counters) {
      write(pen, figure(countBy(moments, time)), x, y - 6, { colour: INK, size: 14, bold: true });
      write(pen, label, x, y + 10);
    }
  }

  /** @param {Pen} pen @param {Map<Job, Point>} targets */
  drawStations(pen, targets) {
    const { data, timeline, time } = this.scene;
    const { xs, pitch, station } = this.plan;
    xs.forEach((x, k) => {
      const track = timeline.tracks[k];
      write(pen, data.stops[k].name, x, 16, { colour: INK, size: 13, bold: true, room: Math.min(pitch - 6, station + 2 * SIDE) });
      box(pen, x, BELT, station, 56, "#ffffff");
      if (track.machines.length > 1) this.drawMachines(pen, track.machines, x);
      else this.drawMachine(pen, track.machines[0], x, targets);
      if (inRework(track, time) > 0) write(pen, `${figure(inRework(track, time))} in rework`, x, BELT + 57, { room: pitch - 6 });
    });
  }

  /** @param {Pen} pen @param {Machine} machine @param {number} x @param {Map<Job, Point>} targets */
  drawMachine(pen, machine, x, targets) {
    const { time } = this.scene;
    const { station } = this.plan;
    const state = stateAt(machine, time);
    const colour = state === "starved" ? GREY : STATE_COLOURS[state];
    box(pen, x, BELT, station, 56, `${colour}22`, colour, state === "starved" ? 1 : 2);
    write(pen, state, x, BELT + 41, { colour: state === "down" ? INK : MUTED, bold: state === "down" });
    const span = state === "starved" || state === "blocked" ? undefined : spanAt(machine[state], time);
    const left = x - station / 2 + 7;
    if (span) rule(pen, [left, BELT + 21, left + ((station - 14) * (time - span.from)) / (span.to - span.from), BELT + 21], colour, 3);
    const visit = spanAt(machine.visits, time);
    if (visit) targets.set(visit.job, { x, y: BELT });
  }

  /** Several machines are one box, with the number that hold a job and a bar of their states. @param {Pen} pen @param {Machine[]} machines @param {number} x */
  drawMachines(pen, machines, x) {
    const { time } = this.scene;
    const { station, pitch } = this.plan;
    const states = machines.map((machine) => stateAt(machine, time));
    /** @param {string} state */
    const count = (state) => states.filter((each) => each === state).length;
    box(pen, x, BELT, station, 56, `${GREY}22`, GREY, 1);
    write(pen, figure(machines.filter((machine) => spanAt(machine.visits, time)).length), x, BELT - 12, { colour: INK, size: 14, bold: true });
    write(pen, `of ${figure(machines.length)}`, x, BELT + 4, { room: station - 4 });
    write(pen, `${figure(count("working"))} working`, x, BELT + 41, { room: pitch - 6 });
    let left = x - station / 2 + 7;
    for (const state of STATION_STATES.filter(count)) {
      const right = left + ((station - 14) * count(state)) / machines.length;
      rule(pen, [left, BELT + 21, right, BELT + 21], STATE_COLOURS[state], 3);
      left = right;
    }
  }
}
