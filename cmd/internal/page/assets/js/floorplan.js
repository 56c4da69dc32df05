// Where the parts of the line stand in the animation. Stations and inline buffers are in one row, and all else hangs below it.

import { textWidth } from "./canvas.js";
import { clamp } from "./dom.js";

/** @import { Data, Timeline } from "./timeline.js" */
/** @typedef {{x: number, y: number, width: number, height: number}} Box Around its centre. */
/** @typedef {{width: number, height: number, slots: Box[]}} Shape A slot is a machine, place, lane or bay, relative to the centre. A block has none. */
/**
 * @typedef {Box & Shape & {kind: "station" | "buffer" | "bays" | "scrap", index: number, name: string, room: number, gates: number[]}} Part
 * `index` is that of its stop or buffer, and `room` the width for its name. A part below the line is joined to it at its `gates`.
 */
/** @typedef {{stop: number, left: number, right: number}} Belt */
/** @typedef {{stop: number, sources: Part[], x: number, y: number}} Loop The way back to a stop runs at `y`, and joins the line at `x`. */
/** @typedef {{width: number, height: number, size: number, y: number, parts: Part[], belts: Belt[], loops: Loop[]}} FloorPlan `size` is that of a job, and `y` where the line runs. */

/** The room at each end for the counters. */
export const MARGIN = 58;
/** More machines, places or bays than these are one block with its fill level. */
const MOST_SLOTS = 64;
const MOST_LANES = 12;
/** So many machines stand one above the other, each with its progress. */
export const MOST_STACKED = 5;
/** A longer lane shows its jobs closer together. */
const LANE_JOBS = 8;
const [LARGEST_JOB, SMALLEST_JOB] = [28, 12];
const LINK = 14;
/** The height of a line of text above or below a part. */
const TEXT = 15;

/** @type {Shape} */
const BLOCK = { width: 104, height: 112, slots: [] };

/** Fills columns from the top. @param {number} count @param {number} rows @param {number} width @param {number} height @returns {Shape} */
function grid(count, rows, width, height) {
  const columns = Math.ceil(count / rows);
  const slots = Array.from({ length: count }, (_, k) => {
    return { x: (Math.floor(k / rows) - (columns - 1) / 2) * width, y: ((k % rows) - (rows - 1) / 2) * height, width: width - 1, height: height - 1 };
  });
  return { width: columns * width + 8, height: rows * height + 8, slots };
}

/** In the line, width is scarce, and below it height. @param {number} count @param {number} size @param {boolean} inLine */
function cells(count, size, inLine) {
  if (count > MOST_SLOTS) return BLOCK;
  if (!inLine) return grid(count, Math.ceil(count / 10), size + 5, size + 5);
  const least = Math.ceil(Math.sqrt(count));
  const rows = [least, least + 1, least + 2].find((each) => each <= 8 && count % each === 0) ?? least;
  return grid(count, rows, size + 4, size + 4);
}

/** @param {number} machines @param {number} size @returns {Shape} */
function stationShape(machines, size) {
  if (machines > MOST_STACKED) return cells(machines, size, true);
  const width = Math.max(50, 2.4 * size);
  if (machines > 1) return grid(machines, machines, width - 6, size + 14);
  return { width, height: size + 38, slots: [{ x: 0, y: 0, width, height: size + 38 }] };
}

/** @param {Data["buffers"][0]} buffer @param {number} size @returns {Shape} */
function bufferShape({ sizes, lanes, inline }, size) {
  if (lanes.length === 0) return cells(sizes.length, size, inline);
  if (lanes.length > MOST_LANES) return BLOCK;
  const longest = Math.max(...lanes);
  const widthOf = (/** @type {number} */ length) => Math.max(1, length * Math.min(1, LANE_JOBS / longest)) * (size + 2) + 2;
  const shape = grid(lanes.length, lanes.length, widthOf(longest) + 1, size + 8);
  return { ...shape, slots: shape.slots.map((slot, k) => ({ ...slot, x: (slot.width - widthOf(lanes[k])) / 2, width: widthOf(lanes[k]), height: size + 4 })) };
}

/** @param {Part["kind"]} kind @param {number} index @param {string} name @param {Shape} shape @returns {Part} */
function newPart(kind, index, name, shape) {
  // A long name pushes the neighbours aside, and a very long one is cut.
  const room = Math.max(shape.width, Math.min(textWidth(name, 13, true) + 1, 120));
  return { kind, index, name, ...shape, x: 0, y: 0, room, gates: [] };
}

/** Lays out the row for one size of job. Conveyors share the width that is left. @param {Data} data @param {number} size @param {number} room */
function lineUp(data, size, room) {
  /** @type {{part: Part, gap: number, stretch: number, belt: boolean}[]} */
  const row = data.stops.flatMap((stop, k) => {
    const [station, buffer] = [newPart("station", k, stop.name, stationShape(stop.machines, size)), data.buffers[stop.buffer]];
    const link = { gap: LINK, stretch: 0.5, belt: false };
    if (k + 1 === data.stops.length) return [{ part: station, gap: 0, stretch: 0, belt: false }];
    if (buffer?.inline) return [{ part: station, ...link }, { part: newPart("buffer", stop.buffer, buffer.name, bufferShape(buffer, size)), ...link }];
    const jobs = stop.capacity < 0 ? 4 : stop.capacity;
    return [{ part: station, gap: Math.max(buffer ? 36 : LINK, Math.sqrt(Math.min(jobs, 16)) * (size + 2) + 8), stretch: clamp(jobs, 1, 10), belt: true }];
  });
  row.forEach((item, k) => {
    const next = row[k + 1]?.part;
    if (next) item.gap = Math.max(item.gap, (item.part.room - item.part.width + next.room - next.width) / 2 + 10);
  });
  const least = Math.ceil(row.reduce((sum, { part, gap }) => sum + part.width + gap, 2 * MARGIN));
  const [spare, stretches] = [Math.max(0, room - least), row.reduce((sum, { stretch }) => sum + stretch, 0)];
  /** @type {Belt[]} */
  const belts = [];
  let left = MARGIN + (stretches > 0 ? 0 : spare / 2);
  for (const { part, gap, stretch, belt } of row) {
    part.x = left + part.width / 2;
    left += part.width + gap + (stretch && (spare * stretch) / stretches);
    if (belt) belts.push({ stop: part.index, left: part.x + part.width / 2, right: left });
  }
  return { size, width: Math.max(room, least), parts: row.map(({ part }) => part), belts };
}

/** Returns where a part ends, with the text below it. @param {Part} part */
function footOf(part) {
  return part.y + part.height / 2 + (part.kind === "station" && part.slots.length === 1 ? 0 : 2 * TEXT + 4);
}

/** Puts a part below its gates, as high as there is room. @param {FloorPlan} plan @param {Part} part @param {number[]} gates @param {number} [shift] */
function hang(plan, part, gates, shift = 0) {
  const [left, right] = [gates[0], gates[gates.length - 1]];
  part.gates = gates;
  part.width = Math.max(part.width, right - left + 24);
  part.room = Math.max(part.room, part.width, part.kind === "scrap" ? 0 : 76);
  part.x = clamp((left + right) / 2 + shift, part.room / 2, plan.width - part.room / 2);
  const above = plan.parts.filter((other) => Math.abs(other.x - part.x) < (other.room + part.room) / 2);
  part.y = Math.max(plan.y + 56, ...above.map((other) => footOf(other) + (other.gates.length > 0 ? 8 : 24))) + part.height / 2;
  plan.parts.push(part);
}

/** @param {Data} data @param {Timeline} timeline @param {number} room @returns {FloorPlan} */
export function floorPlan(data, timeline, room) {
  let row = lineUp(data, LARGEST_JOB, room);
  while (row.width > room && row.size > SMALLEST_JOB) row = lineUp(data, row.size - 1, room);
  const y = (data.pallets ? 30 : 0) + TEXT + 8 + Math.max(...row.parts.map(({ height }) => height)) / 2;
  for (const part of row.parts) part.y = y;
  /** @type {FloorPlan} */
  const plan = { ...row, y, height: 0, loops: [] };
  const { size, parts, belts } = plan;
  const stations = parts.filter(({ kind }) => kind === "station");
  data.stops.forEach((stop, k) => {
    const { x } = stations[k];
    // The bays and the bin keep clear of a way that meets the line behind the station.
    const binSide = data.buffers[stop.buffer]?.inline === false || data.stops.some(({ backTo }) => backTo === k + 1) ? -1 : 1;
    const bays = stop.bays < 0 ? Math.max(1, timeline.tracks[k].bays.length) : stop.bays;
    if (bays > 0) {
      const part = newPart("bays", k, "rework", bays <= 10 ? grid(bays, Math.ceil(bays / 5), size + 5, size + 5) : cells(bays, size, false));
      hang(plan, part, [x - (stop.scrap ? 12 * binSide : 0)], binSide < 0 ? 18 - part.width / 2 : 0);
    }
    if (stop.scrap) hangScrap(plan, k, x, binSide);
  });
  data.buffers.forEach((buffer, b) => {
    const gates = belts.filter(({ stop }) => data.stops[stop].buffer === b).map(({ left, right }) => (left + right) / 2);
    if (!buffer.inline) hang(plan, newPart("buffer", b, buffer.name, bufferShape(buffer, size)), gates);
  });
  plan.height = Math.max(y + 56, ...parts.map(footOf)) + 2;
  stations.forEach((station, stop) => {
    const sources = parts.filter(({ kind, index }) => kind === "bays" && data.stops[index].backTo === stop);
    if (sources.length === 0) return;
    // A job that goes back counts as finished at the station before, and so passes the conveyor and the gate there.
    const before = stations[stop - 1];
    plan.loops.push({ stop, sources, x: before ? before.x + before.width / 2 + LINK / 2 : station.x - station.width / 2 - LINK / 2, y: plan.height + size / 2 + 4 });
    plan.height += size + TEXT + 10;
  });
  return plan;
}

/** The bin stands beside the station's bays, if it has any. @param {FloorPlan} plan @param {number} stop @param {number} x @param {number} side */
function hangScrap(plan, stop, x, side) {
  const bin = newPart("scrap", stop, "scrap", grid(1, 1, plan.size + 5, plan.size + 5));
  const bays = plan.parts.find(({ kind, index }) => kind === "bays" && index === stop);
  hang(plan, bin, [bays ? bays.x + side * ((bays.room + bin.room) / 2 + 10) : x]);
  bin.gates = [bays ? x + 12 * side : x];
}
