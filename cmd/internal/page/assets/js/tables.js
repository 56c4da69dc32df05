// The tables that say in words what the canvases show.

import { byId, element, figure } from "./dom.js";
import { inRework, machineName, spanAt, spansIn, stateAt } from "./timeline.js";

/** @import { Scene } from "./main.js" */
/** @typedef {{caption: string, header: string[], words: number, rows: string[][]}} Table */

const MOST_ROWS = 300;

/**
 * Fills a folded table if it is open. Closed, it costs the animation nothing.
 * @param {string} id @param {() => Table} make
 */
export function fillTable(id, make) {
  const fold = byId(id, HTMLDetailsElement);
  if (!fold.open) return;
  const { caption, header, words, rows } = make();
  /** @param {"th" | "td"} tag @param {string[]} cells */
  const row = (tag, cells) => element("tr", ...cells.map((text, k) => Object.assign(element(tag, text), { className: k < words ? "word" : "" })));
  const title = rows.length > MOST_ROWS ? `${caption} (the first ${MOST_ROWS} rows)` : caption;
  const body = element("tbody", ...rows.slice(0, MOST_ROWS).map((cells) => row("td", cells)));
  fold.lastElementChild?.replaceChildren(element("table", element("caption", title), element("thead", row("th", header)), body));
}

/** @param {Scene} scene @returns {Table} */
export function floorTable({ data, timeline, chartRows, time }) {
  const rows = data.stops.flatMap((stop, k) => {
    const track = timeline.tracks[k];
    const riders = spansIn(track.rides, time, time).map((ride) => ride.job.id);
    const conveyor = [`conveyor after ${stop.name}`, `carries ${riders.length}`, riders.slice(0, 20).join(", ")];
    const own = track.machines.map((machine, m) => [machineName(data, k, m), stateAt(machine, time), spanAt(machine.visits, time)?.job.id ?? ""]);
    if (inRework(track, time) > 0) own.push([`rework of ${stop.name}`, `holds ${inRework(track, time)}`, ""]);
    return riders.length > 0 ? [...own, conveyor] : own;
  });
  data.buffers.forEach(({ name, lanes }, b) => {
    lanes.forEach((_, k) => {
      const held = spansIn(timeline.places[b][k], time, time).map((stay) => stay.job.id);
      rows.push([`${name}, lane ${k + 1}`, `holds ${held.length}`, held.slice(0, 20).join(", ")]);
    });
  });
  for (const chartRow of chartRows.filter((each) => each.place)) {
    const stay = spanAt(chartRow.states[0][1], time);
    rows.push([chartRow.name, stay ? "parked" : "free", stay?.job.id ?? ""]);
  }
  return { caption: `The line at ${figure(time)} ${data.unit}`, header: ["where", "state", "jobs"], words: 3, rows };
}

/** @param {Scene} scene @returns {Table} */
export function ganttTable({ data, chartRows, from, to }) {
  const bars = chartRows.flatMap((chartRow) =>
    chartRow.states.flatMap(([state, spans]) => spansIn(spans, from, to).slice(0, MOST_ROWS + 1).map((span) => ({ chartRow, state, span }))),
  );
  bars.sort((a, b) => a.span.from - b.span.from);
  const rows = bars.slice(0, MOST_ROWS + 1).map(({ chartRow, state, span }) => {
    return [chartRow.name, state, span.job.id, figure(span.from), Number.isFinite(span.to) ? figure(span.to) : ""];
  });
  return { caption: `The bars in view, by ${data.timeLabel}`, header: ["where", "state", "job", "from", "to"], words: 3, rows };
}
