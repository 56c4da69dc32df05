// The rows of the Gantt chart. Many machines or places are folded into one row that shows how many are in use.

import { figure } from "./dom.js";
import { STATION_STATES, capacityOf, machineName } from "./timeline.js";

/** @import { Data, Span, State, Timeline } from "./timeline.js" */
/** @typedef {{name: string, states: [State, Span[]][], takes: number}} Member A machine, place, lane or bay, and how many jobs it takes. */
/**
 * @typedef {object} ChartRow
 * @property {string} name
 * @property {boolean} place It is not a row of machines.
 * @property {Member[]} members
 * @property {{top: number, note: string}} [level] For a row that holds several jobs at once: how many fill its height.
 */

/** More machines or places than these take the eye off the rest of the line. */
const MOST_SINGLE = 6;
/** Keeps an unfolded chart within the size that a browser can draw. */
const MOST_UNFOLDED = 64;

/** Returns the most jobs that were held at once. @param {Member[]} members */
function peakOf(members) {
  const spans = members.flatMap(({ states }) => states[0][1]);
  const [starts, ends] = [Float64Array.from(spans, ({ from }) => from).sort(), Float64Array.from(spans, ({ to }) => to).sort()];
  let peak = 0;
  for (let started = 0, ended = 0; started < starts.length; started++) {
    while (ends[ended] <= starts[started]) ended++;
    peak = Math.max(peak, started + 1 - ended);
  }
  return peak;
}

/** A buffer is scaled to its peak, since a large one may never be near full. @param {string} name @param {boolean} place @param {Member[]} members @returns {ChartRow} */
function foldedRow(name, place, members) {
  const top = place ? peakOf(members) : members.length;
  const [count, plural] = [figure(top), top === 1 ? "" : "s"];
  const note = place ? `up to ${count} job${plural}` : `${count} machine${plural}`;
  return { name, place, members, level: { top: Math.max(1, top), note: top > 0 ? note : "always empty" } };
}

/** @param {string} name @param {boolean} place @param {Member[]} members @param {number} singles How many get a row of their own. */
function rowsOf(name, place, members, singles) {
  /** @type {ChartRow[]} */
  const rows = members.slice(0, singles).map((member) => (member.takes > 1 ? foldedRow(member.name, place, [member]) : { name: member.name, place, members: [member] }));
  if (members.length > singles) rows.push(foldedRow(singles > 0 ? `${name}, the rest` : name, place, members.slice(singles)));
  return rows;
}

/**
 * Lists the parts of the line in the order in which a job meets them. A large buffer has only the places that were used.
 * @param {Data} data @param {Timeline} timeline @param {boolean} unfolded @returns {ChartRow[]}
 */
export function chartRowsOf(data, timeline, unfolded) {
  /** @param {boolean} few */
  const singles = (few) => (unfolded || few ? MOST_UNFOLDED : 0);
  /** @param {string} name @param {Span[]} stays @param {State} state @param {number} takes @returns {Member} */
  const holder = (name, stays, state, takes) => ({ name, states: [[state, stays]], takes });
  return data.stops.flatMap((stop, k) => {
    const { machines, bays, returns } = timeline.tracks[k];
    /** @type {Member[]} */
    const members = machines.map((machine, m) => ({ name: machineName(data, k, m), states: STATION_STATES.map((state) => [state, machine[state]]), takes: 1 }));
    const wayBack = `back to ${stop.name}`;
    const rows = [
      ...(returns.some(({ from, to }) => to > from) ? [foldedRow(wayBack, true, [holder(wayBack, returns, "parked", Infinity)])] : []),
      ...rowsOf(stop.name, false, members, singles(machines.length <= MOST_SINGLE)),
      ...rowsOf(`${stop.name} rework`, true, bays.map((stays, bay) => holder(`${stop.name} bay ${bay + 1}`, stays, "rework", 1)), singles(bays.length === 1)),
    ];
    if (stop.buffer < 0 || data.stops.findIndex((other) => other.buffer === stop.buffer) < k) return rows;
    const buffer = data.buffers[stop.buffer];
    const few = buffer.lanes.length === 0 && capacityOf(buffer) <= MOST_SINGLE;
    const places = timeline.places[stop.buffer].map((stays, at) => holder(`${buffer.name} ${at + 1}`, stays, "parked", buffer.lanes[at] ?? 1));
    const shown = places.filter(({ states }, at) => few || at === 0 || states[0][1].length > 0);
    return [...rows, ...rowsOf(buffer.name, true, shown, singles(few))];
  });
}
