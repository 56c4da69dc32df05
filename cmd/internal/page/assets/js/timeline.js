// Reads the event log of a run, whose format eventlog.go describes, into spans of time.

/**
 * @typedef {object} Data What player.go wrote.
 * @property {string} unit
 * @property {string} timeLabel
 * @property {string[]} traits
 * @property {{name: string, travel: number, buffer: number}[]} stops
 * @property {{name: string, sizes: string[]}[]} buffers
 * @property {{policy: string, events: string}[]} runs
 * @property {number} first
 */

/** @typedef {{id: string, traits: string[], last?: Span}} Job `last` is its latest span. */
/** @typedef {{from: number, to: number, job: Job}} Span `to` is infinite if the event log ended first. */
/** @typedef {"working" | "setup" | "blocked" | "down" | "parked"} State */

/**
 * In each list, both the starts and the ends ascend.
 * @typedef {Record<"visits" | "rides" | "working" | "setup" | "blocked" | "down", Span[]> & {parked: Set<Job>}} Track
 * @typedef {{jobs: Job[], tracks: Track[], places: Span[][][], end: number}} Timeline
 */

const [ENTER, SETUP, START, FINISH, FAIL, REPAIR, LEAVE, PARK] = [0, 1, 2, 3, 4, 5, 6, 7];
const TICKS_PER_UNIT = 1e6;

/** @param {Data} data @param {number} run @returns {Promise<Timeline>} */
export async function loadTimeline(data, run) {
  const text = atob(data.runs[run].events);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return readEvents(data, await new Response(unpacked).json());
}

/** @param {Data} data @param {any[]} events @returns {Timeline} */
function readEvents(data, events) {
  /** @type {Track[]} */
  const tracks = data.stops.map(() => ({ visits: [], rides: [], working: [], setup: [], blocked: [], down: [], parked: new Set() }));
  /** @type {Span[][][]} */
  const places = data.buffers.map((buffer) => buffer.sizes.map(() => []));
  /** @type {Map<number, Job>} */
  const jobs = new Map();
  let ticks = 0;
  let now = 0;
  /** Ends what the job was doing, and begins the next thing. @param {Job} job @param {Span[]} [list] */
  const proceed = (job, list) => {
    if (job.last) job.last.to = now;
    job.last = list && { from: now, to: Infinity, job };
    if (job.last) list?.push(job.last);
  };
  for (let at = 0; events[at] !== null; ) {
    const code = events[at++];
    const stop = events[at++];
    const track = tracks[stop];
    ticks += events[at++];
    now = ticks / TICKS_PER_UNIT;
    if (code === ENTER) {
      const number = events[at++];
      if (stop === 0) jobs.set(number, { id: events[at][0], traits: events[at++].slice(1), last: undefined });
      const job = /** @type {Job} */ (jobs.get(number));
      proceed(job);
      track.visits.push({ from: now, to: Infinity, job });
      continue;
    }
    const visit = track.visits[track.visits.length - 1];
    const job = visit.job;
    if (code === SETUP) {
      const from = ticks - events[at++];
      track.setup.push({ from: from / TICKS_PER_UNIT, to: (from + events[at++]) / TICKS_PER_UNIT, job });
    } else if (code === START || code === REPAIR) {
      proceed(job, track.working);
    } else if (code === FAIL) {
      proceed(job, track.down);
    } else if (code === FINISH) {
      proceed(job, track.blocked);
    } else if (code === LEAVE || code === PARK) {
      visit.to = now;
      if (job.last?.from === now) track.blocked.pop();
      if (code === PARK) track.parked.add(job);
      const onward = stop + 1 < tracks.length ? track.rides : undefined;
      proceed(job, code === PARK ? places[data.stops[stop].buffer][events[at++]] : onward);
    }
  }
  return { jobs: [...jobs.values()], tracks, places, end: now };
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

/** @param {Track} track @param {number} time */
export function stateAt(track, time) {
  return STATION_STATES.find((state) => spanAt(track[state], time)) ?? "starved";
}

/** @param {Data} data @param {Job} job */
export function describeJob(data, job) {
  const traits = data.traits.flatMap((trait, k) => (job.traits[k] ? [`${trait}: ${job.traits[k]}`] : []));
  return [`Job ${job.id}`, ...traits].join("\n");
}

/** @typedef {{name: string, place: boolean, states: [State, Span[]][]}} ChartRow */

/**
 * Lists the stations, each buffer's places after its first gate. A large buffer has rows only for the places that were used.
 * @param {Data} data @param {Timeline} timeline @returns {ChartRow[]}
 */
export function chartRowsOf(data, timeline) {
  return data.stops.flatMap((stop, k) => {
    /** @type {ChartRow[]} */
    const chartRows = [{ name: stop.name, place: false, states: STATION_STATES.map((state) => [state, timeline.tracks[k][state]]) }];
    if (stop.buffer < 0 || data.stops.findIndex((other) => other.buffer === stop.buffer) < k) return chartRows;
    timeline.places[stop.buffer].forEach((stays, place, all) => {
      const name = `${data.buffers[stop.buffer].name} ${place + 1}`;
      if (stays.length > 0 || all.length <= 12) chartRows.push({ name, place: true, states: [["parked", stays]] });
    });
    return chartRows;
  });
}
