// The moment that the page opens on.

import { countBy } from "./timeline.js";
import { frame } from "./zoom.js";

/** @import { Timeline } from "./timeline.js" */
/** @import { Scene } from "./main.js" */

/** So many jobs in the Gantt chart are still wide enough for their names. */
const JOBS_IN_VIEW = 27;

/**
 * Finds the moment at which most overtaken jobs wait in the buffers. One at which the whole line is at work is preferred.
 * @param {Timeline} timeline @returns {{time: number, stop: number} | undefined}
 */
function mostResequencing({ tracks, launches, exits }) {
  const gates = tracks.flatMap(({ departures }, stop) => {
    const stays = departures.flatMap(({ stay }) => (stay?.overtaken === undefined ? [] : [{ from: stay.overtaken, to: stay.to }]));
    const [starts, ends] = [stays.map(({ from }) => from), stays.map(({ to }) => to)].map((moments) => moments.sort((a, b) => a - b));
    return stays.length > 0 ? [{ stop, starts, ends }] : [];
  });
  const [filled, draining] = [exits[0] ?? Infinity, launches.at(-1) ?? 0];
  /** @type {{time: number, stop: number, score: number, atWork: number} | undefined} */
  let best;
  for (const { stop, starts } of gates) {
    for (const time of starts) {
      // The root prefers some jobs at each gate to many at one.
      const score = gates.reduce((sum, gate) => sum + Math.sqrt(countBy(gate.starts, time) - countBy(gate.ends, time)), 0);
      const atWork = Number(score > 0 && filled <= time && time <= draining);
      if (!best || (atWork - best.atWork || score - best.score) > 0) best = { time, stop, score, atWork };
    }
  }
  return best;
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
