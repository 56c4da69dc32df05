// Moments and lengths of time as people read them: by the plant's clocks if the scenario has any, else in hours and minutes if it has a unit.

import { clamp, figure } from "./dom.js";

/** @import { Data } from "./timeline.js" */
/** @typedef {{time: number, label: string, day?: string}} Tick */

const [MINUTE, HOUR, DAY] = [60, 3600, 86400];
const ROUND_SECONDS = [1, 2, 5, 10, 15, 30].flatMap((k) => [k, k * MINUTE]).concat([1, 2, 3, 6, 12, 24].map((k) => k * HOUR)).sort((a, b) => a - b);

/** @param {number} seconds */
function hoursText(seconds) {
  if (seconds < MINUTE) return `${figure(seconds)} s`;
  const whole = Math.round(seconds);
  /** @type {[number, string][]} */
  const parts = [[Math.floor(whole / HOUR), "h"], [Math.floor(whole / MINUTE) % 60, "min"], [whole % MINUTE, "s"]];
  return parts.flatMap(([count, unit]) => (count > 0 ? [`${figure(count)} ${unit}`] : [])).join(" ");
}

/** @param {Data} data @param {number} length */
export function lengthText(data, length) {
  return data.seconds ? hoursText(length * data.seconds) : figure(length);
}

// The seconds are local already, so they are read as UTC, whatever zone the reader is in.
const DATE = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", weekday: "short", day: "numeric", month: "short" });
const WEEKDAY = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", weekday: "short" });

/** @param {Data} data @param {number} local */
function dayText(data, local) {
  return (data.clock?.dated ? DATE : WEEKDAY).format(Math.round(local) * 1000).replace(",", "");
}

/** @param {number} local @param {boolean} withSeconds */
function timeOfDay(local, withSeconds) {
  return new Date(Math.round(local) * 1000).toISOString().slice(11, withSeconds ? 19 : 16);
}

/** @param {Data} data @param {number} time @param {boolean} [ending] At a break, tells when the work stopped and not when it went on. */
export function momentText(data, time, ending = false) {
  if (!data.clock) return lengthText(data, time);
  const { stretches } = data.clock;
  const next = stretches.findIndex(({ from }, k) => k > 0 && (ending ? from >= time : from > time));
  const { from, local } = stretches[(next < 0 ? stretches.length : next) - 1];
  const now = local + (time - from) * data.seconds;
  return `${dayText(data, now)} ${timeOfDay(now, true)}`;
}

/** Returns the least of 1, 2, 5, 10, 20 and so on, in both directions, that is large enough. @param {number} least */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** @param {number} step @param {number} from @param {number} to */
function multiples(step, from, to) {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.max(0, Math.floor(to / step) - first + 1) }, (_, k) => (first + k) * step + 0);
}

/**
 * Lays out a time axis. Its `jumps` are where the clocks skip a break or a night.
 * @param {Data} data @param {number} from @param {number} to @param {number} scale Pixels to a unit of time.
 * @returns {{title: string, ticks: Tick[], jumps: number[]}}
 */
export function timeAxis(data, from, to, scale) {
  const room = Math.max(data.clock ? 70 : 90, 10 * figure(Math.round(to)).length) / scale;
  const least = room * data.seconds;
  if (!data.seconds || (!data.clock && least < 1)) {
    const step = roundStep(room);
    const format = new Intl.NumberFormat("en", { maximumFractionDigits: clamp(-Math.floor(Math.log10(step)), 0, 9) });
    return { title: data.timeLabel, ticks: multiples(step, from, to).map((time) => ({ time, label: format.format(time) })), jumps: [] };
  }
  const step = ROUND_SECONDS.find((seconds) => seconds >= least) ?? DAY * roundStep(least / DAY);
  if (!data.clock) {
    const ticks = multiples(step, from * data.seconds, to * data.seconds).map((seconds) => ({ time: seconds / data.seconds, label: seconds ? hoursText(seconds) : "0" }));
    return { title: `${data.timeLabel.replace(/ \(.*/, "")} since the start`, ticks, jumps: [] };
  }
  const { stretches } = data.clock;
  /** @type {Tick[]} */
  const ticks = [];
  /** @type {number[]} */
  const jumps = [];
  let dayBefore = "";
  stretches.forEach((stretch, k) => {
    const [start, end] = [Math.max(from, stretch.from), Math.min(to, stretches[k + 1]?.from ?? to)];
    if (start >= end) return;
    if (start > from) jumps.push(start);
    const [first, last] = [start, end].map((time) => stretch.local + (time - stretch.from) * data.seconds);
    // A stretch may be shorter than a step, so its start is a tick too. The end of one is the start of the next.
    const locals = multiples(step, first, end < to ? last - 1 : last);
    for (const local of start === stretch.from && (locals[0] ?? Infinity) - first >= least ? [first, ...locals] : locals) {
      const time = stretch.from + (local - stretch.local) / data.seconds;
      if (time - (ticks.at(-1)?.time ?? -Infinity) < 0.9 * room) continue;
      const day = dayText(data, local);
      ticks.push({ time, label: timeOfDay(local, step < MINUTE), day: day === dayBefore ? undefined : day });
      dayBefore = day;
    }
  });
  // Lines as close as this would hide the bars.
  const dense = jumps.length > (to - from) * scale / 20;
  return { title: jumps.length === 0 ? "clock time" : `clock time, without breaks and nights${dense ? "" : " (dashed lines)"}`, ticks, jumps: dense ? [] : jumps };
}
