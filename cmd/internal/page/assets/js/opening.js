// The moment that the page opens on.

import { countBy, spanAt } from "./timeline.js";
import { frame } from "./zoom.js";

/** @import { Timeline } from "./timeline.js" */
/** @import { Scene } from "./main.js" */

/** So many jobs in the Gantt chart are still wide enough for their names. */
const JOBS_IN_VIEW = 27;
/** The machines are looked at only for so many moments, since there may be thousands of both. */
const SHORT_LIST = 50;

/**
 * Finds a moment at which many overtaken jobs wait in the buffers and the machines are busy, if possible after the line has filled and before it drains.
 * @param {Timeline} timeline @returns {{time: number, stop: number} | undefined}
 */
function mostResequencing({ tracks, launches, exits }) {
  const gates = tracks.flatMap(({ departures }, stop) => {
    const stays = departures.flatMap(({ stay }) => (stay?.overtaken === undefined ? [] : [{ from: stay.overtaken, to: stay.to }]));
    const [starts, ends] = [stays.map(({ from }) => from), stays.map(({ to }) => to)].map((moments) => moments.sort((a, b) => a - b));
    return stays.length > 0 ? [{ stop, starts, ends }] : [];
  });
  const [filled, draining] = [exits[0] ?? Infinity, launches.at(-JOBS_IN_VIEW) ?? launches.at(-1) ?? 0];
  const moments = gates.flatMap(({ stop, starts }) => starts.map((time) => {
    // The root prefers some jobs at each gate to many at one.
    const score = gates.reduce((sum, gate) => sum + Math.sqrt(countBy(gate.starts, time) - countBy(gate.ends, time)), 0);
    return { time, stop, score, filled: Number(score > 0 && filled <= time && time <= draining) };
  }));
  /** @type {(a: typeof moments[0], b: typeof moments[0]) => number} */
  const bestFirst = (a, b) => b.filled - a.filled || b.score - a.score;
  const shortList = moments.sort(bestFirst).slice(0, SHORT_LIST);
  for (const moment of shortList) {
    moment.score *= tracks.reduce((sum, { machines }) => sum + machines.filter(({ visits }) => spanAt(visits, moment.time)).length / machines.length, 0);
  }
  return shortList.sort(bestFirst)[0];
}

/**
 * Sets the moment and the Gantt chart's stretch of time. Without resequencing, that is once the line has filled up.
 * @param {Scene} scene @returns {number} The position in the order at which the jobs then change places.
 */
export function chooseOpening(scene) {
  const { exits, end, tracks } = scene.timeline;
  const found = mostResequencing(scene.timeline);
  scene.time = found?.time ?? Math.min(exits[9] ?? end, end / 2);
  const length = exits.length > JOBS_IN_VIEW ? (JOBS_IN_VIEW * (exits[exits.length - 1] - exits[0])) / exits.length || end : end;
  frame(scene, scene.time - length / 2, length);
  return found ? countBy(tracks[found.stop + 1].entries.map(({ time }) => time), found.time) : 0;
}
