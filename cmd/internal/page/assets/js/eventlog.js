// Reads the event log of a run, whose format eventlog.go describes, into spans of time.

import { spansIn } from "./timeline.js";

/** @import { Data, Job, Machine, Span, Timeline, Track } from "./timeline.js" */

const [ENTER, SETUP, START, FINISH, FAIL, REPAIR, LEAVE, PARK, REWORK, RETURN, SCRAP] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const TICKS_PER_UNIT = 1e6;

/** What a machine holds that fails while it is empty. @type {Job} */
const NO_JOB = { id: "", traits: [] };

/** @param {Data} data @param {number} run @returns {Promise<Timeline>} */
export async function loadTimeline(data, run) {
  const text = atob(data.runs[run].events);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return readEvents(data, await new Response(unpacked).json());
}

/** Turns the events of one machine into its spans. */
class MachineLog {
  /** @type {Machine} */
  spans = { visits: [], working: [], setup: [], blocked: [], down: [] };
  job = NO_JOB;
  /** What it does while it is up. @type {"working" | "setup" | "blocked" | undefined} */
  phase;
  isDown = false;
  /** The list whose last span is still open. @type {Span[] | undefined} */
  open;

  /** Ends the open span, and begins the one for the present state. @param {number} now */
  turn(now) {
    const last = this.open?.at(-1);
    if (last) last.to = now;
    if (last?.from === now && this.open !== this.spans.working) this.open?.pop();
    this.open = this.isDown ? this.spans.down : this.phase && this.spans[this.phase];
    this.open?.push({ from: now, to: Infinity, job: this.job });
  }

  /** @param {typeof this.phase} phase @param {number} now */
  begin(phase, now) {
    this.phase = phase;
    this.turn(now);
  }

  /** @param {Job} job @param {number} now */
  take(job, now) {
    this.job = job;
    this.spans.visits.push({ from: now, to: Infinity, job });
  }

  /** @param {number} now */
  release(now) {
    this.spans.visits[this.spans.visits.length - 1].to = now;
    this.job = NO_JOB;
    this.begin(undefined, now);
  }

  /** One that started early is over by now, and paused while the machine was down. @param {number} from @param {number} to @param {number} now */
  setUp(from, to, now) {
    if (to > now) return this.begin("setup", now);
    for (const down of spansIn(this.spans.down, from, to).filter((span) => span.from < to)) {
      if (down.from > from) this.spans.setup.push({ from, to: down.from, job: this.job });
      from = Math.min(to, down.to);
    }
    this.spans.setup.push({ from, to, job: this.job });
  }
}

/** @param {Data} data @param {any[]} events @returns {Timeline} */
function readEvents(data, events) {
  const logs = data.stops.map((stop) => Array.from({ length: stop.machines }, () => new MachineLog()));
  /** @type {Track[]} */
  const tracks = logs.map((own) => ({ machines: own.map((log) => log.spans), rides: [], entries: [], departures: [], bays: [], returns: [], scrapped: { jobs: [], times: [] } }));
  const places = data.buffers.map((buffer) => [...buffer.sizes, ...buffer.lanes].map(() => /** @type {Span[]} */ ([])));
  /** @type {Timeline} */
  const timeline = { jobs: [], tracks, places, launches: [], exits: [], scraps: [], end: 0 };
  /** @type {Map<number, Job>} */
  const jobs = new Map();
  let ticks = 0;
  let now = 0;
  /** Ends the job's rework, ride or stay, and begins the next, if any. @param {Job} job @param {Span[]} [list] */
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
    const log = logs[stop][events[at++]];
    const number = code === ENTER || !log ? events[at++] : -1;
    if (code === ENTER && !jobs.has(number)) {
      jobs.set(number, { id: events[at][0], traits: events[at++].slice(1), last: undefined, departure: undefined });
      timeline.launches.push(now);
    }
    const job = jobs.get(number) ?? log.job;
    if (code === ENTER) {
      proceed(job);
      log.take(job, now);
      if (job.departure) job.departure.onward = track.entries.length;
      job.departure = undefined;
      track.entries.push({ job, time: now });
    } else if (code === SETUP) {
      const from = ticks - events[at++];
      log.setUp(from / TICKS_PER_UNIT, (from + events[at++]) / TICKS_PER_UNIT, now);
    } else if (code === START || code === FINISH) {
      log.begin(code === START ? "working" : "blocked", now);
    } else if (code === FAIL || code === REPAIR) {
      log.isDown = code === FAIL;
      log.turn(now);
    } else if (code !== RETURN) {
      log?.release(now);
    }
    if (code === REWORK) {
      proceed(job, (track.bays[events[at++]] ??= []));
    } else if (code === RETURN) {
      proceed(job, tracks[data.stops[stop].backTo].returns);
    } else if (code === SCRAP) {
      timeline.scraps.push(now);
      track.scrapped.jobs.push(job);
      track.scrapped.times.push(now);
    } else if (code === LEAVE && stop + 1 === tracks.length) {
      proceed(job);
      timeline.exits.push(now);
    } else if (code === LEAVE || code === PARK) {
      proceed(job, code === PARK ? places[data.stops[stop].buffer][events[at++]] : track.rides);
      job.departure = { job, stay: code === PARK ? job.last : undefined, onward: undefined };
      track.departures.push(job.departure);
    }
  }
  // Jobs that are sent back at the same moment may go on in another order.
  for (const { returns } of tracks) returns.sort((a, b) => a.from - b.from || Number(a.to > b.to) - Number(a.to < b.to));
  for (let k = 0; k + 1 < tracks.length; k++) markOvertaken(tracks[k], tracks[k + 1]);
  return { ...timeline, jobs: [...jobs.values()], end: now };
}

/** @param {Track} before @param {Track} after */
function markOvertaken(before, after) {
  let firstOfLater = Infinity;
  for (let k = before.departures.length - 1; k >= 0; k--) {
    const { stay, onward = Infinity } = before.departures[k];
    if (stay && firstOfLater < onward) stay.overtaken = after.entries[firstOfLater].time;
    firstOfLater = Math.min(firstOfLater, onward);
  }
}
