// A run as spans of time, and what they say of one moment.

/**
 * @typedef {object} Data What player.go wrote.
 * @property {string} unit
 * @property {string} timeLabel
 * @property {string[]} traits
 * @property {{name: string, travel: number, buffer: number, machines: number}[]} stops
 * @property {{name: string, sizes: string[], lanes: number[], inline: boolean}[]} buffers
 * @property {{policy: string, events: string}[]} runs
 * @property {number} first
 * @property {number} mostRows
 */

/** @typedef {{id: string, traits: string[], last?: Span, departure?: Departure}} Job `last` is its latest span off the machines. */
/** @typedef {{job: Job, parked: boolean, onward?: number}} Departure `onward` is its position in the next stop's order of entry. */
/** @typedef {{from: number, to: number, job: Job}} Span `to` is infinite if the event log ended first. */
/** @typedef {"working" | "setup" | "blocked" | "down" | "parked"} State */

/**
 * In each list of spans, both the starts and the ends ascend.
 * @typedef {Record<"visits" | "working" | "setup" | "blocked" | "down", Span[]>} Machine
 * @typedef {object} Track What happened at one stop.
 * @property {Machine[]} machines
 * @property {Span[]} rides On the conveyor after it.
 * @property {{job: Job}[]} entries
 * @property {Departure[]} departures
 * @property {number[]} reworkStarts The moments at which a job went into a bay.
 * @property {number[]} reworkEnds And at which one went on, from there or from the way back.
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

/** @param {Track} track @param {number} time */
export function inRework(track, time) {
  return countBy(track.reworkStarts, time) - countBy(track.reworkEnds, time);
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

/** @typedef {{name: string, place: boolean, states: [State, Span[]][]}} ChartRow */

/**
 * Lists the machines, and each buffer's places after its first gate. A large buffer has rows only for the places that were used.
 * @param {Data} data @param {Timeline} timeline @returns {ChartRow[]}
 */
export function chartRowsOf(data, timeline) {
  return data.stops.flatMap((stop, k) => {
    /** @type {ChartRow[]} */
    const chartRows = timeline.tracks[k].machines.slice(0, data.mostRows).map((machine, m) => {
      return { name: machineName(data, k, m), place: false, states: STATION_STATES.map((state) => [state, machine[state]]) };
    });
    if (stop.buffer < 0 || data.stops.findIndex((other) => other.buffer === stop.buffer) < k) return chartRows;
    const { name, sizes } = data.buffers[stop.buffer];
    const most = chartRows.length + data.mostRows;
    sizes.forEach((_, place) => {
      const stays = timeline.places[stop.buffer][place];
      if (chartRows.length < most && (stays.length > 0 || sizes.length <= 12)) chartRows.push({ name: `${name} ${place + 1}`, place: true, states: [["parked", stays]] });
    });
    return chartRows;
  });
}
