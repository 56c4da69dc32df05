// A run as spans of time, and what they say of one moment.

/**
 * @typedef {object} Data What player.go wrote.
 * @property {string} unit
 * @property {number} seconds The length of the unit, or 0.
 * @property {{dated: boolean, stretches: {from: number, local: number}[]} | null} clock
 * @property {string} timeLabel
 * @property {string[]} traits
 * @property {{trait: number, colours: Colour[], other: Colour}[]} palettes
 * @property {{name: string, travel: number, capacity: number, buffer: number, machines: number, bays: number, backTo: number, scrap: boolean}[]} stops
 * @property {{name: string, sizes: string[], lanes: number[], inline: boolean}[]} buffers
 * @property {{policy: string, events: string}[]} runs
 * @property {number} first
 * @property {number} pallets
 */

/** @typedef {{value: string, fill: string, share: number}} Colour */
/** @typedef {{id: string, traits: string[], last?: Span, departure?: Departure}} Job `last` is its latest span off the machines. */
/** @typedef {{job: Job, stay?: Span, onward?: number}} Departure `stay` is that in a buffer, and `onward` its position in the next stop's order of entry. */
/** @typedef {{from: number, to: number, job: Job, overtaken?: number}} Span `to` is infinite if the event log ended first. A stay in a buffer has the moment at which it was first `overtaken`. */
/** @typedef {"working" | "setup" | "blocked" | "down" | "parked" | "rework"} State */

/**
 * In each list of spans, both the starts and the ends ascend.
 * @typedef {Record<"visits" | "working" | "setup" | "blocked" | "down", Span[]>} Machine
 * @typedef {object} Track What happened at one stop.
 * @property {Machine[]} machines
 * @property {Span[]} rides On the conveyor after it.
 * @property {{job: Job, time: number}[]} entries
 * @property {Departure[]} departures
 * @property {Span[][]} bays As many as were in use at once.
 * @property {Span[]} returns On the way back to this stop.
 * @property {{jobs: Job[], times: number[]}} scrapped
 */

/**
 * @typedef {object} Timeline
 * @property {Job[]} jobs
 * @property {Track[]} tracks
 * @property {Span[][][]} places By buffer, and by place or lane.
 * @property {number[]} launches
 * @property {number[]} exits
 * @property {number[]} scraps
 * @property {number} end
 */

/** Counts the moments up to the time. @param {number[]} moments @param {number} time */
export function countBy(moments, time) {
  let low = 0;
  for (let high = moments.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (moments[middle] > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Returns the index of the first span that ends after the time. @param {Span[]} spans @param {number} time */
export function firstAfter(spans, time) {
  let low = 0;
  for (let high = spans.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (spans[middle].to > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Returns the spans that reach into a stretch of time. @param {Span[]} spans @param {number} from @param {number} to */
export function spansIn(spans, from, to) {
  const first = firstAfter(spans, from);
  let last = first;
  while (last < spans.length && spans[last].from <= to) last++;
  return spans.slice(first, last);
}

/** @param {Span[]} spans @param {number} time @returns {Span | undefined} */
export function spanAt(spans, time) {
  const span = spans[firstAfter(spans, time)];
  return span?.from <= time ? span : undefined;
}

/** A setup counts before blocking, since a job without work may wait on a station during one. */
export const STATION_STATES = /** @type {const} */ (["down", "setup", "working", "blocked"]);

/** @param {Machine} machine @param {number} time */
export function stateAt(machine, time) {
  return STATION_STATES.find((state) => spanAt(machine[state], time)) ?? "starved";
}

/** @param {Data} data @param {Job} job */
export function describeJob(data, job) {
  if (!job.id) return "";
  const traits = data.traits.flatMap((trait, k) => (job.traits[k] ? [`${trait}: ${job.traits[k]}`] : []));
  return [`Job ${job.id}`, ...traits].join("\n");
}

/** @param {Data} data @param {number} stop @param {number} machine */
export function machineName(data, stop, machine) {
  const { name, machines } = data.stops[stop];
  return machines > 1 ? `${name} ${machine + 1}` : name;
}

/** Returns how many jobs a buffer takes. @param {Data["buffers"][0]} buffer */
export function capacityOf({ sizes, lanes }) {
  return lanes.reduce((sum, length) => sum + length, sizes.length);
}

/** Returns the spans that are under way in any of the lists. @param {Span[][]} lists @param {number} time */
export function heldIn(lists, time) {
  return lists.flatMap((spans) => spansIn(spans, time, time));
}

/** @param {Timeline} timeline @param {number} time */
export function inLine({ launches, exits, scraps }, time) {
  return countBy(launches, time) - countBy(exits, time) - countBy(scraps, time);
}

/** Reports whether a job that came later has gone on before this one. @param {Span} stay @param {number} time */
export function isOvertaken(stay, time) {
  return (stay.overtaken ?? Infinity) <= time;
}
